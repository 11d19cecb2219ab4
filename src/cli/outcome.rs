//! How a command ends.

use std::io::{self, Write};
use std::process::ExitCode;

use calc_lr_base::text::visible;

pub(super) type Outcome = Result<Status, Failure>;

/// Over several files, the greatest wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Status {
    Success = 0,
    Refused = 1,
    Unusable = 2,
    RunTimeError = 3,
}

impl Status {
    pub(super) fn of(is_well: bool) -> Self {
        if is_well { Self::Success } else { Self::Refused }
    }
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(status as u8)
    }
}

/// What keeps a command from doing its work.
#[derive(Debug)]
pub(super) enum Failure {
    Usage(String),
    Unreadable(String, io::Error),
    Unwritable(String, io::Error),
    Output(io::Error),
    /// There is a result, but it is too large to show.
    Unshown(String),
    /// Diagnostics have been printed.
    Reported(Status),
}

impl Failure {
    pub(super) fn report(self) -> Status {
        let (status, heading) = if matches!(self, Self::Unshown(_)) {
            (Status::Refused, "error[limit]")
        } else {
            (Status::Unusable, "error")
        };
        let message = match self {
            Self::Reported(status) => return status,
            Self::Output(error) if error.kind() == io::ErrorKind::BrokenPipe => return Status::Success,
            Self::Output(error) => format!("cannot write the output: {}", cause(&error)),
            Self::Unreadable(name, error) => format!("cannot read {name}: {}", cause(&error)),
            Self::Unwritable(name, error) => format!("cannot write {name}: {}", cause(&error)),
            Self::Usage(message) | Self::Unshown(message) => message,
        };
        to_stderr(&format!("{heading}: {}\n", visible(&message)));
        status
    }
}

fn cause(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or(&text).to_owned()
}

/// If this fails, there is nowhere left to say so.
pub(super) fn to_stderr(text: &str) {
    let lines: Vec<_> = text.split('\n').map(visible).collect();
    let _ = io::stderr().write_all(lines.join("\n").as_bytes());
}
