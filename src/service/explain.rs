//! The rule behind a diagnostic's code, from the manual's page of codes.

use std::fmt;

use calc_lr_base::diagnostic::Code;
use calc_lr_base::text::{closest, quote};

const PAGE: &str = include_str!("../../docs/codes.md");

/// The section on `code`, as Markdown.
pub fn explain(code: &str) -> Result<&'static str, UnknownCode> {
    let section = PAGE.split("\n## ").skip(1).find(|section| section.lines().next() == Some(code));
    section.map(str::trim_end).ok_or_else(|| UnknownCode(code.to_owned()))
}

#[derive(Debug)]
pub struct UnknownCode(String);

impl fmt::Display for UnknownCode {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let codes: Vec<&str> = Code::ALL.iter().map(|code| code.as_str()).collect();
        write!(out, "there is no code {}; ", quote(&self.0))?;
        match closest(&self.0, codes.iter().copied()) {
            Some(close) => write!(out, "did you mean `{close}`?"),
            None => write!(out, "the codes are {}", codes.join(", ")),
        }
    }
}
