//! Running a program on the streams that a front provides.

use crate::pipeline::{Checked, RunError};
use crate::vm::{Console, Limits, Memory};

#[derive(Debug)]
pub enum Ending {
    /// It ran to its end, or was interrupted.
    Finished,
    /// It has errors, and did not start.
    Refused,
    Stopped(RunError),
}

pub fn run(checked: &Checked, limits: Limits, console: Console) -> Ending {
    run_in(&mut Memory::default(), checked, limits, console)
}

pub(super) fn run_in(memory: &mut Memory, checked: &Checked, limits: Limits, console: Console) -> Ending {
    let Ok(program) = checked.compile_within(limits) else { return Ending::Refused };
    match program.run_in(memory, console) {
        Ok(()) => Ending::Finished,
        Err(error) => Ending::Stopped(error),
    }
}
