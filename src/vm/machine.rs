//! Runs bytecode: all that the hot loop leaves to it.

use std::fmt;
use std::io::{self, BufWriter, Read, Write};
use std::sync::atomic::{AtomicBool, Ordering};

use super::code::{Address, Bytecode, Instr, Reg};
use super::errors::{Cause, MachineError};
use super::hot_loop::HotLoop;
use super::input::{self, Words};
use super::memory::{Array, Exhausted, MAX_CALL_DEPTH, Memory};
use super::processor::Cursor;
use super::value::Value;
use crate::syntax::tree::{NameId, Scalar, Tree};

/// How many steps pass between two looks at the interrupt flag.
const STEPS_BETWEEN_LOOKS: u64 = 16;

#[doc(hidden)]
pub struct Console<'a> {
    pub input: &'a mut dyn Read,
    pub output: &'a mut dyn Write,
    /// Whether each line must show at once.
    pub flush_lines: bool,
    /// Called with the variable's name before waiting for input.
    pub prompt: &'a mut dyn FnMut(&str),
}

/// What can stop a run. A step is a loop iteration or a call.
#[derive(Clone, Copy, Debug, Default)]
#[doc(hidden)]
pub struct Limits {
    pub max_steps: Option<u64>,
    /// The run ends soon after this is set.
    pub interrupt: Option<&'static AtomicBool>,
}

impl Limits {
    pub(crate) fn counts_steps(self) -> bool {
        self.max_steps.is_some() || self.interrupt.is_some()
    }
}

/// Why a run stopped early.
pub(crate) enum Halt {
    Error(MachineError),
    Interrupted,
    Input(io::Error),
    Output(io::Error),
}

/// Runs `code`. Afterwards `memory` holds the top-level variables, however the run ended.
pub(crate) fn run(
    code: &Bytecode,
    tree: &Tree,
    memory: &mut Memory,
    console: Console,
    limits: Limits,
) -> Result<(), Halt> {
    let mut machine = Machine {
        code,
        tree,
        memory,
        at: Cursor::default(),
        words: Words::new(console.input),
        output: BufWriter::with_capacity(1 << 16, console.output),
        flush_lines: console.flush_lines,
        prompt: console.prompt,
        limits,
        steps_granted: 0,
    };
    let outcome = machine.run();
    let flushed = machine.output.flush().map_err(Halt::Output);
    drop(machine);
    memory.keep_globals(code);
    flushed.and(outcome)
}

struct Machine<'a, 'c> {
    code: &'a Bytecode,
    /// Only for the names of the variables that are read.
    tree: &'a Tree,
    memory: &'a mut Memory,
    at: Cursor,
    words: Words<'c>,
    output: BufWriter<&'c mut dyn Write>,
    flush_lines: bool,
    prompt: &'c mut dyn FnMut(&str),
    limits: Limits,
    steps_granted: u64,
}

impl Machine<'_, '_> {
    fn run(&mut self) -> Result<(), Halt> {
        self.reserve(self.code.main_frame, 0)?;
        let hot_loop = HotLoop::new(self.code);
        loop {
            self.at = hot_loop.run(self.memory, self.at);
            match self.code.instrs[self.at.next] {
                Instr::Halt => return Ok(()),
                Instr::Write(from, scalar, ends_line) => {
                    self.write(Value(self.get(from), scalar), ends_line)?
                }
                Instr::WriteText(text, ends_line) => self.write(&self.code.texts[text], ends_line)?,
                Instr::Read(to, scalar, name) => self.read(to, scalar, name)?,
                Instr::NewArray(to, size, element) => self.new_array(to, size, element)?,
                Instr::Free(array) => {
                    let start = Array(self.get(array)).start();
                    self.memory.heap.truncate(start)
                }
                Instr::Call(..) if self.at.depth == MAX_CALL_DEPTH => {
                    return Err(self.error(Cause::CallDepth));
                }
                Instr::Call(first, needed, _) => {
                    self.reserve(self.at.base + first.index() + needed as usize, self.at.depth + 1)?;
                    continue;
                }
                Instr::Step => {
                    self.refuel()?;
                    continue;
                }
                failed => return Err(self.error(Cause::of(failed, |register| self.get(register)))),
            }
            self.at.next += 1;
        }
    }

    fn get(&self, register: Reg) -> u64 {
        self.memory.registers[self.at.base + register.index()]
    }

    fn set(&mut self, register: Reg, bits: u64) {
        self.memory.registers[self.at.base + register.index()] = bits;
    }

    fn error(&self, cause: Cause) -> Halt {
        let calls = self.memory.frames[..self.at.depth].iter().rev().map(|frame| frame.call()).collect();
        Halt::Error(MachineError { at: Address::new(self.at.next), cause, calls })
    }

    fn reserve(&mut self, registers: usize, frames: usize) -> Result<(), Halt> {
        self.memory.reserve_calls(registers, frames).map_err(|Exhausted| self.error(Cause::Memory))
    }

    fn new_array(&mut self, to: Reg, size: Reg, element: Scalar) -> Result<(), Halt> {
        let size = self.get(size) as i64;
        let length = u64::try_from(size).map_err(|_| self.error(Cause::NegativeSize(size)))?;
        let live = (self.code.main_frame.max(self.at.base + self.code.largest_frame), self.at.depth);
        let array =
            self.memory.new_array(length, element, live).map_err(|Exhausted| self.error(Cause::Memory))?;
        self.set(to, array.0);
        Ok(())
    }

    fn refuel(&mut self) -> Result<(), Halt> {
        if self.limits.interrupt.is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            return Err(Halt::Interrupted);
        }
        let left = self.limits.max_steps.unwrap_or(u64::MAX) - self.steps_granted;
        if left == 0 {
            return Err(self.error(Cause::Steps(self.steps_granted)));
        }
        self.at.fuel = if self.limits.interrupt.is_some() { left.min(STEPS_BETWEEN_LOOKS) } else { left };
        self.steps_granted += self.at.fuel;
        Ok(())
    }

    fn write(&mut self, value: impl fmt::Display, ends_line: bool) -> Result<(), Halt> {
        write!(self.output, "{value}{}", if ends_line { '\n' } else { ' ' }).map_err(Halt::Output)?;
        if ends_line && self.flush_lines { self.output.flush().map_err(Halt::Output) } else { Ok(()) }
    }

    fn read(&mut self, to: Reg, scalar: Scalar, name: NameId) -> Result<(), Halt> {
        let word = loop {
            match self.words.next_buffered() {
                Some(word) => break word,
                None if self.words.is_exhausted() => return Err(self.error(Cause::EndOfInput(name))),
                None => {
                    self.output.flush().map_err(Halt::Output)?;
                    (self.prompt)(self.tree.name(name));
                    self.words.refill().map_err(Halt::Input)?;
                }
            }
        };
        let bits = input::parse(&word, scalar)
            .map_err(|why| self.error(Cause::BadInput { word, scalar, name, why }))?;
        self.set(to, bits);
        Ok(())
    }
}
