//! Runs the instructions that need nothing but memory, as fast as safe Rust allows.
//!
//! Choosing the code for an instruction costs more than running it. So the likely pairs of instructions have
//! code of their own, and one choice runs both. The second keeps its address: a jump can land on it, and it
//! fails just as it would alone.

use std::cell::Cell;
use std::hint::{black_box, cold_path};

use super::code::{Bytecode, Instr};
use super::memory::Memory;
use super::operands::{Operand, Operands};
use super::processor::{Cursor, Flow, Narrow, Processor};

/// An instruction as the loop reads it.
struct Slot {
    /// Which pair this instruction and the next make.
    pair: u16,
    words: [u32; 3],
}

pub(super) struct HotLoop<'c> {
    instrs: &'c [Instr],
    /// One for each address, and one more to end the last pair. `None` if the code needs wide windows.
    slots: Option<Vec<Slot>>,
}

impl<'c> HotLoop<'c> {
    pub(super) fn new(code: &'c Bytecode) -> Self {
        let encoded = || code.instrs.iter().chain(&[Instr::Halt; 2]).map(|&instr| encode(instr));
        let slots = encoded().zip(encoded().skip(1)).map(|((first, words), (second, _))| {
            let second = if is_pair(first, second) { second } else { Common::Other };
            Slot { pair: pair_number(first as u16, second as u16), words }
        });
        Self { instrs: &code.instrs.raw, slots: code.is_narrow().then(|| slots.collect()) }
    }

    /// Runs until an instruction fails or needs more than this loop has: input, output, more memory or more
    /// fuel. That instruction has had no effect, and is the cursor's next.
    pub(super) fn run(&self, memory: &mut Memory, at: Cursor) -> Cursor {
        match &self.slots {
            Some(slots) => run_pairs(slots, self.instrs, memory, at),
            None => run_singly(self.instrs, memory, at),
        }
    }
}

fn run_singly(instrs: &[Instr], memory: &mut Memory, at: Cursor) -> Cursor {
    let Some(mut cpu) = Processor::<[Cell<u64>]>::new(memory, at) else { return at };
    while cpu.execute(&instrs[cpu.at.next]).is_some() {}
    cpu.at
}

#[inline(never)]
fn run_pairs(slots: &[Slot], instrs: &[Instr], memory: &mut Memory, at: Cursor) -> Cursor {
    let (Some(mut cpu), Some(last)) = (Processor::new(memory, at), slots.len().checked_sub(1)) else {
        return at;
    };
    // Two slices of one length, so that one bounds check covers both slots.
    let (firsts, seconds) = (&slots[..last], &slots[1..]);
    while cpu.at.next < last
        && run_pair(&firsts[cpu.at.next], &seconds[cpu.at.next], instrs, &mut cpu).is_some()
    {}
    cold_path();
    cpu.at
}

const fn pair_number(first: u16, second: u16) -> u16 {
    first * (Common::Other as u16 + 1) + second
}

/// Gives a pair's number a name that can stand in a pattern.
struct Pair<const FIRST: u16, const SECOND: u16>;

impl<const FIRST: u16, const SECOND: u16> Pair<FIRST, SECOND> {
    const NUMBER: u16 = pair_number(FIRST, SECOND);
}

/// Makes `Common`, `encode`, a function to run each of these instructions from its slot, and `run_pair`.
macro_rules! common {
    ($($name:ident($($operand:ident),*))*; first: $($first:ident)*; second: $seconds:tt) => {
        #[derive(Clone, Copy)]
        enum Common { $($name,)* Other }

        fn encode(instr: Instr) -> (Common, [u32; 3]) {
            let mut operands = Operands::default();
            let kind = match instr {
                $(Instr::$name($($operand),*) => {
                    $($operand.put(&mut operands);)*
                    Common::$name
                })*
                _ => Common::Other,
            };
            (kind, operands.words)
        }

        #[allow(non_snake_case)]
        impl Slot {$(
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn $name(&self, cpu: &mut Processor<Narrow>) -> Option<Flow> {
                let mut operands = Operands::of(self.words);
                $(let $operand = Operand::take(&mut operands);)*
                cpu.$name(&Instr::$name($($operand),*))
            }
        )*}

        common!(@pairs [$($name)*] $($first $seconds)*);
    };
    (@pairs [$($single:ident)*] $($first:ident [$($second:ident)*])*) => {
        fn is_pair(first: Common, second: Common) -> bool {
            matches!((first, second), $((Common::$first, $(Common::$second)|*))|*)
        }

        #[inline(always)]
        fn run_pair(first: &Slot, second: &Slot, instrs: &[Instr], cpu: &mut Processor<Narrow>) -> Option<()> {
            match first.pair {
                $($(Pair::<{ Common::$first as u16 }, { Common::$second as u16 }>::NUMBER => {
                    if first.$first(cpu)? == Flow::Continued {
                        second.$second(cpu)?;
                        // Keeps the compiler from joining the identical ends of pairs, which would cost jumps.
                        black_box(());
                    }
                })*)*
                $(Pair::<{ Common::$single as u16 }, { Common::Other as u16 }>::NUMBER => _ = first.$single(cpu)?,)*
                _ => _ = cpu.execute(instrs.get(cpu.at.next)?)?,
            }
            Some(())
        }
    };
}

// The time to compile `run_pair` grows much faster than the number of pairs, so the two lists are kept short.
common! {
    Move(to, from) Load(to, value) GetGlobal(to, global)
    AddInt(to, a, b) AddConst(to, a, b) SubInt(to, a, b) MulInt(to, a, b) DivInt(to, a, b) ModInt(to, a, b)
    DivPowerOfTwo(to, a, b) ModPowerOfTwo(to, a, b)
    AddReal(to, a, b) SubReal(to, a, b) MulReal(to, a, b) DivReal(to, a, b)
    Jump(to) CountUp(counter, bound, to) Call(first, needed, to) Return(result)
    IfLess(a, b, to) IfAtMost(a, b, to) IfEqual(a, b, to) IfUnequal(a, b, to)
    IfLessConst(a, b, to) IfGreaterConst(a, b, to) IfEqualConst(a, b, to) IfUnequalConst(a, b, to)
    IfLessReal(a, b, to) IfAtMostReal(a, b, to)
    GetWord(to, array, index) SetWord(from, array, index) GetByte(to, array, index) SetByte(from, array, index);
    first:
        Move AddInt AddConst SubInt MulInt ModInt DivPowerOfTwo ModPowerOfTwo AddReal SubReal MulReal
        GetWord SetWord GetByte SetByte;
    second: [
        Move AddInt AddConst MulInt AddReal SubReal MulReal GetWord SetWord
        Jump CountUp Call Return IfLess IfAtMost IfLessConst IfGreaterConst IfEqualConst IfUnequalConst IfAtMostReal
    ]
}
