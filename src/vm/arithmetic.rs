//! Operations that can fail. `None` means that the result is no int, or no finite real.

use crate::check::RealFunction;

/// Zero times infinity is NaN. This test is shorter than that of `is_finite`.
#[inline]
pub(super) fn finite(value: f64) -> Option<f64> {
    (!(value * 0.0).is_nan()).then_some(value)
}

/// Most divisions have small operands, for which the processor's 32-bit division is faster.
#[inline]
fn both_small(left: i64, right: i64) -> bool {
    (left | right) as u64 >> 32 == 0
}

#[inline]
pub(super) fn divide(left: i64, right: i64) -> Option<i64> {
    if both_small(left, right) {
        (left as u32).checked_div(right as u32).map(i64::from)
    } else {
        left.checked_div(right)
    }
}

#[inline]
pub(super) fn modulo(left: i64, right: i64) -> Option<i64> {
    if both_small(left, right) {
        (left as u32).checked_rem(right as u32).map(i64::from)
    } else {
        (right != 0).then(|| left.wrapping_rem(right))
    }
}

/// A shift rounds down, so a negative number is first raised to round towards zero.
#[inline]
pub(super) fn divide_by_power_of_two(value: i64, power: u32) -> i64 {
    (value + ((value >> 63) & ((1 << power) - 1))) >> power
}

pub(super) fn int_power(base: i64, exponent: i64) -> Option<i64> {
    // Past 64 only 0, 1 and -1 have a power that fits, and for them only the parity counts.
    let exponent = if exponent > 64 { 64 + exponent % 2 } else { exponent };
    base.checked_pow(u32::try_from(exponent).ok()?)
}

pub(super) fn real_power_of_int(base: f64, exponent: i64) -> Option<f64> {
    // A large exponent loses its parity as a real.
    let size = base.abs().powf(exponent as f64);
    finite(if base.is_sign_negative() && exponent % 2 != 0 { -size } else { size })
}

#[inline]
pub(super) fn truncate(value: f64) -> Option<i64> {
    (i64::MIN as f64..-(i64::MIN as f64)).contains(&value).then_some(value as i64)
}

#[inline]
pub(super) fn apply(function: RealFunction, value: f64) -> Option<f64> {
    finite(match function {
        RealFunction::Sqrt => value.sqrt(),
        RealFunction::Sin => value.sin(),
        RealFunction::Cos => value.cos(),
        RealFunction::Tan => value.tan(),
        RealFunction::Atan => value.atan(),
        RealFunction::Exp => value.exp(),
        RealFunction::Ln => value.ln(),
        RealFunction::Floor => value.floor(),
        RealFunction::Ceil => value.ceil(),
        RealFunction::Round => value.round(),
    })
}
