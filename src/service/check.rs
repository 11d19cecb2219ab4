//! Checking a program, fixing it, and reading it for an editor.

use calc_lr_base::diagnostic::{Diagnostic, Format};
use calc_lr_base::navigation::Navigator;
use calc_lr_base::source::{Patch, Source};

use crate::assist::fix::fix_all;
use crate::assist::navigation::ProgramNavigator;
use crate::assist::reports::reports;
use crate::pipeline::{Checked, Parsed};
use crate::syntax::{Mode, ParseOptions};

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    pub mode: Mode,
    /// Names need no declarations, and `=` assigns and compares.
    pub is_untyped: bool,
}

impl Options {
    pub(super) fn for_parser(self) -> ParseOptions {
        ParseOptions { mode: self.mode, is_untyped: self.is_untyped, ..ParseOptions::default() }
    }
}

pub fn check(source: Source, options: Options) -> Checked {
    Parsed::new(source, options.for_parser()).check()
}

impl Checked {
    /// The errors and the warnings, in source order. The human formats join the repeats of one problem.
    ///
    /// Each is worded, and its fix is tried, when the iterator comes to it.
    #[doc(hidden)]
    pub fn reports(&self, format: Format) -> impl ExactSizeIterator<Item = Diagnostic> {
        reports(self.diagnosis(), format)
    }
}

pub struct Fixed {
    pub before: Checked,
    /// The edits to the text of `before`. `None` if no fix holds.
    pub patch: Option<Patch>,
    pub after: Checked,
}

/// Applies every fix that holds.
pub fn fix(source: Source, options: Options) -> Fixed {
    let before = check(source, options);
    match fix_all(before.diagnosis()) {
        Some(fixed) => Fixed { before, patch: Some(fixed.patch), after: Checked::new(fixed.diagnosis) },
        None => Fixed { after: before.clone(), before, patch: None },
    }
}

/// Answers an editor's questions about the program.
pub fn navigator(source: Source, options: Options) -> Box<dyn Navigator> {
    Box::new(ProgramNavigator::new(source, options.for_parser()))
}
