//! Recursion whose depth a stated limit bounds, made safe on any thread's stack.

use std::cell::Cell;

/// This many levels fit on any stack, so a short program is spared the cost of finding the stack's end.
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
