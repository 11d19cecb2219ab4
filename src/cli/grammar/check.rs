//! `grammar check`: once, with `--fix`, or with `--watch`.

use std::io::{self, IsTerminal};
use std::time::Duration;
use std::{fs, thread};

use calc_lr_base::source::Source;
use calc_lr_base::text::visible;
use calc_lr_workbench::service::{self, CheckOptions};

use super::args::Check;
use super::front::Front;
use crate::cli::outcome::{Failure, Outcome, to_stderr};
use crate::cli::output::print;
use crate::cli::reporter::{Reporter, switch_to_ansi};
use crate::cli::rewrite::Rewritable;

const WATCH_INTERVAL: Duration = Duration::from_millis(100);
const CLEAR_SCREEN: &str = "\x1b[2J\x1b[H";

impl Check {
    pub(super) fn run(&self, front: &mut Front) -> Outcome {
        if self.watch {
            return self.watch(front);
        }
        let source =
            if self.fix { self.fix(front.reporter)? } else { self.plain.which.source(front.reporter)? };
        self.report(&source, front)
    }

    fn options(&self, reporter: Reporter) -> CheckOptions<'_> {
        CheckOptions {
            start: self.plain.which.start.as_deref(),
            method: self.method,
            resolved: self.resolved,
            counts: reporter.is_json(),
        }
    }

    fn report(&self, source: &Source, front: &mut Front) -> Outcome {
        front.print(service::check(source, &self.plain.which.options(), self.options(front.reporter)))
    }

    /// Makes the fixes in the file, and returns its new text.
    fn fix(&self, reporter: Reporter) -> Result<Source, Failure> {
        let which = &self.plain.which;
        if which.built_in_name().is_some() {
            return Err(Failure::Usage(
                "`--fix` rewrites a file; `calc-lr grammar list NAME` prints a copy of a built-in grammar"
                    .into(),
            ));
        }
        let (file, source) = Rewritable::open(&which.grammar, reporter)?;
        let Some(fixed) = service::fix(&source, &which.options(), self.options(reporter)) else {
            return Ok(source);
        };
        file.rewrite(&source, &fixed.patch, reporter)?;
        for title in &fixed.titles {
            to_stderr(&format!("fixed: {}\n", visible(title)));
        }
        Ok(fixed.source)
    }

    /// Compares the file's contents, which works however an editor saves, and whatever the clock's resolution.
    fn watch(&self, front: &mut Front) -> Outcome {
        let which = &self.plain.which;
        if which.built_in_name().is_some() || !which.grammar.is_file() {
            return Err(Failure::Usage("`--watch` needs a file".into()));
        }
        let mut checked = None;
        let mut previous = fs::read(&which.grammar).ok();
        loop {
            let current = fs::read(&which.grammar).ok();
            // A save in progress is left to finish.
            if current.is_some() && current == previous && current != checked {
                checked.clone_from(&current);
                if !front.reporter.is_json() {
                    print(if io::stdout().is_terminal() && switch_to_ansi() { CLEAR_SCREEN } else { "\n" })?;
                }
                match which.source(front.reporter).and_then(|source| self.report(&source, front)) {
                    Err(failure @ Failure::Output(_)) => return Err(failure),
                    outcome => outcome.unwrap_or_else(Failure::report),
                };
            }
            previous = current;
            thread::sleep(WATCH_INTERVAL);
        }
    }
}
