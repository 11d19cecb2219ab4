//! Why a shape was not written.

use std::io;

use crate::text::thousands;

#[derive(Debug)]
pub enum RenderError {
    /// Too large to read: the limit, and the unit that it counts.
    TooLarge(usize, &'static str),
    Output(io::Error),
}

impl From<io::Error> for RenderError {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

impl RenderError {
    pub fn check(size: usize, limit: usize, unit: &'static str) -> Result<(), Self> {
        if size > limit { Err(Self::TooLarge(limit, unit)) } else { Ok(()) }
    }

    pub fn limit_words(limit: usize, unit: &str) -> String {
        format!("this is too large to read: the limit is {} {unit}", thousands(limit))
    }
}
