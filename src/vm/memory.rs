//! The machine's registers, call frames and arrays, and the limits on them.

use super::code::{Address, Bytecode};
use super::value::Value;
use crate::check::Type;
use crate::syntax::tree::Scalar;

pub(super) const MAX_CALL_DEPTH: usize = 1_000_000;
pub(super) const MAX_BYTES: usize = 2 << 30;

/// Code whose calls all need fewer registers than this runs with no bounds checks on them. For that, the
/// stack always has this many past the start of the current call.
pub(super) const NARROW_WINDOW: usize = 1 << 16;

impl Bytecode {
    pub(super) fn is_narrow(&self) -> bool {
        self.main_frame.max(self.largest_frame) < NARROW_WINDOW
    }
}

/// Where a call goes back to.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Frame {
    pub(super) resume: u32,
    pub(super) base: u32,
}

impl Frame {
    pub(super) fn call(self) -> Address {
        Address::from_raw(self.resume - 1)
    }
}

/// An array as a register holds it. All zeros is an empty one.
#[derive(Clone, Copy)]
pub(super) struct Array(pub(super) u64);

impl Array {
    #[inline]
    pub(super) fn start(self) -> usize {
        (self.0 >> 32) as usize
    }

    #[inline]
    pub(super) fn length(self) -> u64 {
        self.0 & u64::from(u32::MAX)
    }

    /// Where an element of `width` bytes lies in the heap. A negative index looks huge.
    #[inline]
    pub(super) fn locate(self, index: u64, width: usize) -> Option<usize> {
        (index < self.length()).then(|| self.start() + index as usize * width)
    }
}

fn width(element: Scalar) -> usize {
    if element == Scalar::Bool { 1 } else { 8 }
}

/// The limit on memory was reached, or the system had less than that to give.
pub(super) struct Exhausted;

/// What a prompt keeps from one entry to the next.
#[derive(Debug, Default)]
pub(crate) struct Memory {
    pub(super) registers: Vec<u64>,
    /// Only those below the current depth are live.
    pub(super) frames: Vec<Frame>,
    /// Arrays end in the reverse order of their making, so they form a stack.
    pub(super) heap: Vec<u8>,
}

impl Memory {
    /// Drops all but the top-level variables.
    pub(super) fn keep_globals(&mut self, code: &Bytecode) {
        self.registers.truncate(code.globals.len());
        self.frames = Vec::new();
        let ends = code.globals.iter().zip(&self.registers).filter_map(|(element, &bits)| {
            Some(Array(bits).start() + Array(bits).length() as usize * width((*element)?))
        });
        self.heap.truncate(ends.max().unwrap_or(0));
    }

    /// The top-level variable in this register: its value, or its first few elements and its length.
    pub(crate) fn global(&self, register: usize, ty: Type) -> String {
        const MAX_SHOWN: u64 = 10;
        let bits = self.registers.get(register).copied().unwrap_or(0);
        let Type::Array(element) = ty else {
            return Value(bits, ty.scalar().unwrap_or(Scalar::Int)).to_string();
        };
        let array = Array(bits);
        let mut shown = Vec::new();
        for at in (0..MAX_SHOWN).filter_map(|index| array.locate(index, width(element))) {
            let mut bytes = [0; 8];
            bytes[..width(element)].copy_from_slice(&self.heap[at..at + width(element)]);
            shown.push(Value(u64::from_le_bytes(bytes), element).to_string());
        }
        if array.length() > MAX_SHOWN {
            shown.push(format!("… {} in all", array.length()));
        }
        format!("[{}]", shown.join(", "))
    }

    fn room(&self) -> usize {
        MAX_BYTES.saturating_sub(self.heap.len() + 8 * (self.registers.len() + self.frames.len()))
    }

    /// Makes room for this many registers and frames, and for some more if the limit allows.
    pub(super) fn reserve_calls(&mut self, registers: usize, frames: usize) -> Result<(), Exhausted> {
        let registers = registers + NARROW_WINDOW;
        let needed =
            registers.saturating_sub(self.registers.len()) + frames.saturating_sub(self.frames.len());
        let spare = (self.room() / 8).checked_sub(needed).ok_or(Exhausted)? / 2;
        let with_spare = |count: usize| count + (count / 4 + 64).min(spare);
        if self.registers.is_empty() && registers < 2 * NARROW_WINDOW {
            // Zeroed pages cost nothing until they are used, so a short program starts at once.
            self.registers = vec![0; with_spare(registers)];
        } else if registers > self.registers.len() {
            grow(&mut self.registers, with_spare(registers))?;
        }
        if frames > self.frames.len() {
            grow(&mut self.frames, with_spare(frames).min(MAX_CALL_DEPTH))?;
        }
        Ok(())
    }

    /// `live` is how many registers and frames are in use; the rest is given back if need be.
    pub(super) fn new_array(
        &mut self,
        length: u64,
        element: Scalar,
        live: (usize, usize),
    ) -> Result<Array, Exhausted> {
        let bytes = usize::try_from(length)
            .ok()
            .and_then(|length| length.checked_mul(width(element)))
            .ok_or(Exhausted)?;
        if bytes > self.room() {
            self.registers.truncate(live.0 + NARROW_WINDOW);
            self.registers.shrink_to_fit();
            self.frames.truncate(live.1);
        }
        if bytes > self.room() {
            return Err(Exhausted);
        }
        let start = self.heap.len();
        grow(&mut self.heap, start + bytes)?;
        Ok(Array((start as u64) << 32 | length))
    }
}

fn grow<T: Clone + Default>(store: &mut Vec<T>, length: usize) -> Result<(), Exhausted> {
    if length > store.capacity() {
        store.try_reserve_exact(length + length / 8 - store.len()).map_err(|_| Exhausted)?;
    }
    store.resize(length, T::default());
    Ok(())
}
