//! How a value prints.

use std::fmt;

use crate::syntax::tree::Scalar;

/// A register's bits, printed as the language prints that type.
pub(super) struct Value(pub(super) u64, pub(super) Scalar);

impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.1 {
            Scalar::Int => write!(out, "{}", self.0 as i64),
            Scalar::Real => write!(out, "{:?}", f64::from_bits(self.0)),
            Scalar::Bool => write!(out, "{}", self.0 != 0),
        }
    }
}
