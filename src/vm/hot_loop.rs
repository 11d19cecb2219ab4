//! The instructions that need nothing but memory, run as fast as safe Rust allows.

use std::convert::Infallible;

use super::arithmetic::{apply, divide, finite, int_power, modulo, real_power_of_int, truncate};
use super::code::Instr;
use super::memory::{Array, Frame, Memory};
use crate::syntax::tree::Packed;

/// Where the machine is.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Cursor {
    pub(super) next: usize,
    /// The first register of the current call.
    pub(super) base: usize,
    pub(super) depth: usize,
    /// How many steps may pass before the machine looks at its limit again.
    pub(super) fuel: u64,
}

/// Runs until an instruction fails or needs more than this loop has: input, output, more memory
/// or more fuel. That instruction has had no effect, and is the cursor's next.
pub(super) fn run(code: &[Instr], memory: &mut Memory, cursor: Cursor) -> Cursor {
    let mut at = cursor;
    spin(code, memory, &mut at);
    Cursor { next: at.next - 1, ..at }
}

#[inline(always)]
fn spin(code: &[Instr], memory: &mut Memory, at: &mut Cursor) -> Option<Infallible> {
    let Memory { registers: stack, frames, heap } = memory;
    let (stack, frames) = (&mut stack[..], &mut frames[..]);
    let mut window = &mut stack[at.base..];

    macro_rules! bits {
        ($reg:expr) => {
            window[$reg.index()]
        };
    }
    macro_rules! int {
        ($reg:expr) => {
            (bits!($reg) as i64)
        };
    }
    macro_rules! real {
        ($reg:expr) => {
            f64::from_bits(bits!($reg))
        };
    }
    macro_rules! jump_if {
        ($condition:expr, $to:expr) => {
            if $condition {
                at.next = $to.index();
                // Keeps this a branch that the processor predicts, not a move that it waits for.
                std::hint::black_box(());
            }
        };
    }

    loop {
        let instr = &code[at.next];
        at.next += 1;
        match *instr {
            Instr::Move(to, from) => bits!(to) = bits!(from),
            Instr::Load(to, Packed(value)) => bits!(to) = value,
            Instr::GetGlobal(to, global) => {
                let value = stack[global.index()];
                window = &mut stack[at.base..];
                bits!(to) = value;
            }
            Instr::SetGlobal(global, from) => {
                let value = bits!(from);
                stack[global.index()] = value;
                window = &mut stack[at.base..];
            }

            Instr::AddInt(to, a, b) => bits!(to) = int!(a).checked_add(int!(b))? as u64,
            Instr::AddConst(to, a, amount) => bits!(to) = int!(a).checked_add(amount.into())? as u64,
            Instr::SubInt(to, a, b) => bits!(to) = int!(a).checked_sub(int!(b))? as u64,
            Instr::MulInt(to, a, b) => bits!(to) = int!(a).checked_mul(int!(b))? as u64,
            Instr::DivInt(to, a, b) => bits!(to) = divide(int!(a), int!(b))? as u64,
            Instr::ModInt(to, a, b) => bits!(to) = modulo(int!(a), int!(b))? as u64,
            Instr::PowInt(to, a, b) => bits!(to) = int_power(int!(a), int!(b))? as u64,
            Instr::MinInt(to, a, b) => bits!(to) = int!(a).min(int!(b)) as u64,
            Instr::MaxInt(to, a, b) => bits!(to) = int!(a).max(int!(b)) as u64,
            Instr::NegInt(to, a) => bits!(to) = int!(a).checked_neg()? as u64,
            Instr::AbsInt(to, a) => bits!(to) = int!(a).checked_abs()? as u64,

            Instr::AddReal(to, a, b) => bits!(to) = finite(real!(a) + real!(b))?.to_bits(),
            Instr::SubReal(to, a, b) => bits!(to) = finite(real!(a) - real!(b))?.to_bits(),
            Instr::MulReal(to, a, b) => bits!(to) = finite(real!(a) * real!(b))?.to_bits(),
            Instr::DivReal(to, a, b) => bits!(to) = finite(real!(a) / real!(b))?.to_bits(),
            Instr::PowReal(to, a, b) => bits!(to) = finite(real!(a).powf(real!(b)))?.to_bits(),
            Instr::PowRealInt(to, a, b) => bits!(to) = real_power_of_int(real!(a), int!(b))?.to_bits(),
            Instr::MinReal(to, a, b) => bits!(to) = if real!(b) < real!(a) { bits!(b) } else { bits!(a) },
            Instr::MaxReal(to, a, b) => bits!(to) = if real!(b) > real!(a) { bits!(b) } else { bits!(a) },
            Instr::NegReal(to, a) => bits!(to) = (-real!(a)).to_bits(),
            Instr::AbsReal(to, a) => bits!(to) = real!(a).abs().to_bits(),
            Instr::Apply(to, a, function) => bits!(to) = apply(function, real!(a))?.to_bits(),
            Instr::Float(to, a) => bits!(to) = (int!(a) as f64).to_bits(),
            Instr::Trunc(to, a) => bits!(to) = truncate(real!(a))? as u64,

            Instr::Jump(to) => at.next = to.index(),
            Instr::IfLess(a, b, to) => jump_if!(int!(a) < int!(b), to),
            Instr::IfAtMost(a, b, to) => jump_if!(int!(a) <= int!(b), to),
            Instr::IfEqual(a, b, to) => jump_if!(int!(a) == int!(b), to),
            Instr::IfUnequal(a, b, to) => jump_if!(int!(a) != int!(b), to),
            Instr::IfLessConst(a, bound, to) => jump_if!(int!(a) < bound.into(), to),
            Instr::IfGreaterConst(a, bound, to) => jump_if!(int!(a) > bound.into(), to),
            Instr::IfEqualConst(a, bound, to) => jump_if!(int!(a) == i64::from(bound), to),
            Instr::IfUnequalConst(a, bound, to) => jump_if!(int!(a) != i64::from(bound), to),
            Instr::IfLessReal(a, b, to) => jump_if!(real!(a) < real!(b), to),
            Instr::IfAtMostReal(a, b, to) => jump_if!(real!(a) <= real!(b), to),
            Instr::IfEqualReal(a, b, to) => jump_if!(real!(a) == real!(b), to),
            Instr::IfUnequalReal(a, b, to) => jump_if!(real!(a) != real!(b), to),
            Instr::CountUp(counter, bound, to) => {
                if int!(counter) < int!(bound) {
                    bits!(counter) = (int!(counter) + 1) as u64;
                    at.next = to.index();
                }
            }
            Instr::CountDown(counter, bound, to) => {
                if int!(counter) > int!(bound) {
                    bits!(counter) = (int!(counter) - 1) as u64;
                    at.next = to.index();
                }
            }

            Instr::Free(array) => heap.truncate(Array(bits!(array)).start()),
            Instr::Length(to, array) => bits!(to) = Array(bits!(array)).length(),
            Instr::GetWord(to, array, index) => {
                let word = heap.get(Array(bits!(array)).locate(bits!(index), 8)?..)?.first_chunk()?;
                bits!(to) = u64::from_le_bytes(*word);
            }
            Instr::SetWord(from, array, index) => {
                let word = heap.get_mut(Array(bits!(array)).locate(bits!(index), 8)?..)?.first_chunk_mut()?;
                *word = bits!(from).to_le_bytes();
            }
            Instr::GetByte(to, array, index) => {
                bits!(to) = heap[Array(bits!(array)).locate(bits!(index), 1)?].into()
            }
            Instr::SetByte(from, array, index) => {
                heap[Array(bits!(array)).locate(bits!(index), 1)?] = bits!(from) as u8
            }

            Instr::Call(first, needed, entry) => {
                window = window.get_mut(first.index()..).filter(|rest| rest.len() >= needed as usize)?;
                *frames.get_mut(at.depth)? = Frame { resume: at.next as u32, base: at.base as u32 };
                (at.next, at.base, at.depth) = (entry.index(), at.base + first.index(), at.depth + 1);
            }
            Instr::Return(result) => {
                window[0] = bits!(result);
                at.leave_call(frames);
                window = &mut stack[at.base..];
            }
            Instr::ReturnNothing => {
                at.leave_call(frames);
                window = &mut stack[at.base..];
            }
            Instr::Step => at.fuel = at.fuel.checked_sub(1)?,

            Instr::NewArray(..) | Instr::Read(..) | Instr::Write(..) | Instr::WriteText(..) | Instr::Halt => {
                return None;
            }
        }
    }
}

impl Cursor {
    #[inline(always)]
    fn leave_call(&mut self, frames: &[Frame]) {
        self.depth -= 1;
        (self.next, self.base) = (frames[self.depth].resume as usize, frames[self.depth].base as usize);
    }
}
