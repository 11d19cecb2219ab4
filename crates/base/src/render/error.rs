//! Why a shape was not written.

use std::io;

use crate::text::thousands;

#[derive(Debug)]
pub enum RenderError {
    /// Too large to read: the limit, and what it counts.
    TooLarge(usize, &'static str),
    Output(io::Error),
}

impl From<io::Error> for RenderError {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

impl RenderError {
    pub fn check(size: usize, most: usize, what: &'static str) -> Result<(), Self> {
        if size > most { Err(Self::TooLarge(most, what)) } else { Ok(()) }
    }

    pub fn limit_words(most: usize, what: &str) -> String {
        format!("this is too large to read: the limit is {} {what}", thousands(most))
    }
}
