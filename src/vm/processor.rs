//! What each instruction that needs only memory does. One that fails has no effect, and gives `None`.

use std::cell::Cell;

use super::arithmetic::{
    apply, divide, divide_by_power_of_two, finite, int_power, modulo, real_power_of_int, truncate,
};
use super::code::{Address, Instr, Reg};
use super::memory::{Array, Frame, Memory, NARROW_WINDOW};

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

/// The registers of one call.
pub(super) trait Window {
    /// `None` if the stack has no room for a call that needs so many.
    fn of(rest_of_stack: &[Cell<u64>], needed: usize) -> Option<&Self>;

    fn register(&self, register: Reg) -> &Cell<u64>;
}

/// A 16-bit index cannot leave this window, so it needs no check.
pub(super) type Narrow = [Cell<u64>; NARROW_WINDOW];

impl Window for Narrow {
    #[inline(always)]
    fn of(rest_of_stack: &[Cell<u64>], _: usize) -> Option<&Self> {
        rest_of_stack.first_chunk()
    }

    #[inline(always)]
    fn register(&self, register: Reg) -> &Cell<u64> {
        &self[register.raw() as u16 as usize]
    }
}

impl Window for [Cell<u64>] {
    fn of(rest_of_stack: &[Cell<u64>], needed: usize) -> Option<&Self> {
        (rest_of_stack.len() >= needed).then_some(rest_of_stack)
    }

    fn register(&self, register: Reg) -> &Cell<u64> {
        &self[register.index()]
    }
}

pub(super) struct Processor<'m, W: Window + ?Sized> {
    pub(super) at: Cursor,
    window: &'m W,
    globals: &'m W,
    stack: &'m [Cell<u64>],
    frames: &'m mut [Frame],
    heap: &'m mut [u8],
}

/// Whether the instruction after this one comes next.
#[derive(PartialEq, Eq)]
pub(super) enum Flow {
    Continued,
    Jumped,
}

impl<'m, W: Window + ?Sized> Processor<'m, W> {
    #[inline(always)]
    pub(super) fn new(memory: &'m mut Memory, at: Cursor) -> Option<Self> {
        let stack = Cell::from_mut(&mut memory.registers[..]).as_slice_of_cells();
        let (window, globals) = (W::of(&stack[at.base..], 0)?, W::of(stack, 0)?);
        Some(Self { at, window, globals, stack, frames: &mut memory.frames, heap: &mut memory.heap })
    }

    #[inline(always)]
    fn bits(&self, register: Reg) -> u64 {
        self.window.register(register).get()
    }

    #[inline(always)]
    fn int(&self, register: Reg) -> i64 {
        self.bits(register) as i64
    }

    #[inline(always)]
    fn real(&self, register: Reg) -> f64 {
        f64::from_bits(self.bits(register))
    }

    #[inline(always)]
    fn advance(&mut self) -> Flow {
        self.at.next += 1;
        Flow::Continued
    }

    #[inline(always)]
    fn set(&mut self, register: Reg, bits: u64) -> Flow {
        self.window.register(register).set(bits);
        self.advance()
    }

    #[inline(always)]
    fn set_int(&mut self, register: Reg, value: i64) -> Flow {
        self.set(register, value as u64)
    }

    #[inline(always)]
    fn set_real(&mut self, register: Reg, value: f64) -> Flow {
        self.set(register, value.to_bits())
    }

    #[inline(always)]
    fn jump(&mut self, to: Address) -> Flow {
        self.at.next = to.index();
        Flow::Jumped
    }

    #[inline(always)]
    fn jump_if(&mut self, condition: bool, to: Address) -> Flow {
        if !condition {
            return self.advance();
        }
        // Keeps this a branch, which the CPU can predict. A conditional move would make it wait.
        std::hint::black_box(());
        self.jump(to)
    }

    #[inline(always)]
    fn count(&mut self, counter: Reg, step: i64, goes_on: bool, top: Address) -> Flow {
        if !goes_on {
            return self.advance();
        }
        self.window.register(counter).set((self.int(counter) + step) as u64);
        self.jump(top)
    }

    #[inline(always)]
    fn element<const WIDTH: usize>(&mut self, array: Reg, index: Reg) -> Option<&mut [u8; WIDTH]> {
        let start = Array(self.bits(array)).locate(self.bits(index), WIDTH)?;
        self.heap.get_mut(start..start + WIDTH)?.try_into().ok()
    }

    #[inline(always)]
    fn call(&mut self, first: Reg, needed: u32, entry: Address) -> Option<Flow> {
        let base = self.at.base + first.index();
        let window = W::of(self.stack.get(base..)?, needed as usize)?;
        *self.frames.get_mut(self.at.depth)? =
            Frame { resume: self.at.next as u32 + 1, base: self.at.base as u32 };
        (self.window, self.at.base, self.at.depth) = (window, base, self.at.depth + 1);
        Some(self.jump(entry))
    }

    #[inline(always)]
    fn leave_call(&mut self) -> Option<Flow> {
        let Frame { resume, base } = *self.frames.get(self.at.depth.wrapping_sub(1))?;
        self.window = W::of(self.stack.get(base as usize..)?, 0)?;
        (self.at.base, self.at.depth) = (base as usize, self.at.depth - 1);
        Some(self.jump(Address::from_raw(resume)))
    }
}

/// Makes a method of each instruction, under its name, and `execute` to choose among them.
macro_rules! instructions {
    ($cpu:ident; $($name:ident $(($($operand:ident),*))? => $effect:expr,)*) => {
        #[allow(non_snake_case)]
        impl<W: Window + ?Sized> Processor<'_, W> {
            $(
                #[cfg_attr(not(debug_assertions), inline(always))]
                pub(super) fn $name(&mut self, instr: &Instr) -> Option<Flow> {
                    let ($cpu, &Instr::$name $(($($operand),*))?) = (self, instr) else { return None };
                    Some($effect)
                }
            )*

            #[inline(always)]
            pub(super) fn execute(&mut self, instr: &Instr) -> Option<Flow> {
                match instr {
                    $(Instr::$name { .. } => self.$name(instr),)*
                    Instr::NewArray(..) | Instr::Free(_) | Instr::Read(..) | Instr::Write(..) | Instr::WriteText(..) | Instr::Halt => None,
                }
            }
        }
    };
}

instructions! { cpu;
    Move(to, from) => cpu.set(to, cpu.bits(from)),
    Load(to, value) => cpu.set(to, value.0),
    GetGlobal(to, global) => cpu.set(to, cpu.globals.register(global).get()),
    SetGlobal(global, from) => {
        cpu.globals.register(global).set(cpu.bits(from));
        cpu.advance()
    },

    AddInt(to, a, b) => cpu.set_int(to, cpu.int(a).checked_add(cpu.int(b))?),
    AddConst(to, a, amount) => cpu.set_int(to, cpu.int(a).checked_add(amount.into())?),
    SubInt(to, a, b) => cpu.set_int(to, cpu.int(a).checked_sub(cpu.int(b))?),
    MulInt(to, a, b) => cpu.set_int(to, cpu.int(a).checked_mul(cpu.int(b))?),
    DivInt(to, a, b) => cpu.set_int(to, divide(cpu.int(a), cpu.int(b))?),
    ModInt(to, a, b) => cpu.set_int(to, modulo(cpu.int(a), cpu.int(b))?),
    DivPowerOfTwo(to, a, power) => cpu.set_int(to, divide_by_power_of_two(cpu.int(a), power)),
    ModPowerOfTwo(to, a, power) => cpu.set_int(to, cpu.int(a) - (divide_by_power_of_two(cpu.int(a), power) << power)),
    PowInt(to, a, b) => cpu.set_int(to, int_power(cpu.int(a), cpu.int(b))?),
    MinInt(to, a, b) => cpu.set_int(to, cpu.int(a).min(cpu.int(b))),
    MaxInt(to, a, b) => cpu.set_int(to, cpu.int(a).max(cpu.int(b))),
    NegInt(to, a) => cpu.set_int(to, cpu.int(a).checked_neg()?),
    AbsInt(to, a) => cpu.set_int(to, cpu.int(a).checked_abs()?),

    AddReal(to, a, b) => cpu.set_real(to, finite(cpu.real(a) + cpu.real(b))?),
    SubReal(to, a, b) => cpu.set_real(to, finite(cpu.real(a) - cpu.real(b))?),
    MulReal(to, a, b) => cpu.set_real(to, finite(cpu.real(a) * cpu.real(b))?),
    DivReal(to, a, b) => cpu.set_real(to, finite(cpu.real(a) / cpu.real(b))?),
    PowReal(to, a, b) => cpu.set_real(to, finite(cpu.real(a).powf(cpu.real(b)))?),
    PowRealInt(to, a, b) => cpu.set_real(to, real_power_of_int(cpu.real(a), cpu.int(b))?),
    MinReal(to, a, b) => cpu.set(to, cpu.bits(if cpu.real(b) < cpu.real(a) { b } else { a })),
    MaxReal(to, a, b) => cpu.set(to, cpu.bits(if cpu.real(b) > cpu.real(a) { b } else { a })),
    NegReal(to, a) => cpu.set_real(to, -cpu.real(a)),
    AbsReal(to, a) => cpu.set_real(to, cpu.real(a).abs()),
    Apply(to, a, function) => cpu.set_real(to, apply(function, cpu.real(a))?),
    Float(to, a) => cpu.set_real(to, cpu.int(a) as f64),
    Trunc(to, a) => cpu.set_int(to, truncate(cpu.real(a))?),

    Jump(to) => cpu.jump(to),
    IfLess(a, b, to) => cpu.jump_if(cpu.int(a) < cpu.int(b), to),
    IfAtMost(a, b, to) => cpu.jump_if(cpu.int(a) <= cpu.int(b), to),
    IfEqual(a, b, to) => cpu.jump_if(cpu.int(a) == cpu.int(b), to),
    IfUnequal(a, b, to) => cpu.jump_if(cpu.int(a) != cpu.int(b), to),
    IfLessConst(a, bound, to) => cpu.jump_if(cpu.int(a) < bound.into(), to),
    IfGreaterConst(a, bound, to) => cpu.jump_if(cpu.int(a) > bound.into(), to),
    IfEqualConst(a, bound, to) => cpu.jump_if(cpu.int(a) == i64::from(bound), to),
    IfUnequalConst(a, bound, to) => cpu.jump_if(cpu.int(a) != i64::from(bound), to),
    IfLessReal(a, b, to) => cpu.jump_if(cpu.real(a) < cpu.real(b), to),
    IfAtMostReal(a, b, to) => cpu.jump_if(cpu.real(a) <= cpu.real(b), to),
    IfEqualReal(a, b, to) => cpu.jump_if(cpu.real(a) == cpu.real(b), to),
    IfUnequalReal(a, b, to) => cpu.jump_if(cpu.real(a) != cpu.real(b), to),
    CountUp(counter, bound, top) => cpu.count(counter, 1, cpu.int(counter) < cpu.int(bound), top),
    CountDown(counter, bound, top) => cpu.count(counter, -1, cpu.int(counter) > cpu.int(bound), top),

    Length(to, array) => cpu.set(to, Array(cpu.bits(array)).length()),
    GetWord(to, array, index) => {
        let word = *cpu.element(array, index)?;
        cpu.set(to, u64::from_le_bytes(word))
    },
    SetWord(from, array, index) => {
        *cpu.element(array, index)? = cpu.bits(from).to_le_bytes();
        cpu.advance()
    },
    GetByte(to, array, index) => {
        let [byte] = *cpu.element(array, index)?;
        cpu.set(to, byte.into())
    },
    SetByte(from, array, index) => {
        *cpu.element(array, index)? = [cpu.bits(from) as u8];
        cpu.advance()
    },

    Call(first, needed, entry) => cpu.call(first, needed, entry)?,
    Return(result) => {
        cpu.window.register(Reg::from_raw(0)).set(cpu.bits(result));
        cpu.leave_call()?
    },
    ReturnNothing => cpu.leave_call()?,
    Step => {
        cpu.at.fuel = cpu.at.fuel.checked_sub(1)?;
        cpu.advance()
    },
}
