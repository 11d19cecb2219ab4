//! Recursion whose depth a stated limit bounds, made safe on any thread's stack.

use std::cell::Cell;

/// Finding the end of the stack takes a twentieth of a short program's time, and this many levels fit on any.
const UNCHECKED_LEVELS: usize = 8;

thread_local!(static DEPTH: Cell<usize> = const { Cell::new(0) });

/// Runs `step`, first moving to a fresh stack segment if little of this one is left.
pub fn deeper<R>(step: impl FnOnce() -> R) -> R {
    let depth = DEPTH.replace(DEPTH.get() + 1);
    let result =
        if depth < UNCHECKED_LEVELS { step() } else { stacker::maybe_grow(128 << 10, 4 << 20, step) };
    DEPTH.set(depth);
    result
}
