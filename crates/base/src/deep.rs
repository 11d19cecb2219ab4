//! Recursion whose depth a stated limit bounds, made safe on any thread's stack.

/// Runs `step`, first moving to a fresh stack segment if little of this one is left.
pub fn deeper<R>(step: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(128 << 10, 4 << 20, step)
}
