//! An instruction's operands as three plain words. The hot loop knows which instruction it has, so reading
//! them back takes no test.

use super::code::{Address, Reg};
use crate::syntax::tree::Packed;

/// Puts words in, or takes them out, from the first on.
#[derive(Default)]
pub(super) struct Operands {
    pub(super) words: [u32; 3],
    next: usize,
}

impl Operands {
    #[inline(always)]
    pub(super) fn of(words: [u32; 3]) -> Self {
        Self { words, next: 0 }
    }

    #[inline(always)]
    fn next_word(&mut self) -> &mut u32 {
        self.next += 1;
        &mut self.words[self.next - 1]
    }
}

pub(super) trait Operand {
    fn put(self, operands: &mut Operands);

    fn take(operands: &mut Operands) -> Self;
}

macro_rules! one_word {
    ($($ty:ty: $to_word:expr, $of_word:expr;)*) => {$(
        impl Operand for $ty {
            fn put(self, operands: &mut Operands) {
                *operands.next_word() = $to_word(self);
            }

            #[inline(always)]
            fn take(operands: &mut Operands) -> Self {
                $of_word(*operands.next_word())
            }
        }
    )*};
}

one_word! {
    Reg: Reg::raw, Reg::from_raw_unchecked;
    Address: Address::raw, Address::from_raw_unchecked;
    i32: i32::cast_unsigned, u32::cast_signed;
    u32: u32::from, u32::from;
}

impl Operand for Packed<u64> {
    fn put(self, operands: &mut Operands) {
        (self.0 as u32).put(operands);
        ((self.0 >> 32) as u32).put(operands);
    }

    #[inline(always)]
    fn take(operands: &mut Operands) -> Self {
        Self(u64::from(u32::take(operands)) | u64::from(u32::take(operands)) << 32)
    }
}
