//! `grammar coverage` and `generate`.

use std::io::{self, Write};

use calc_lr_base::diagnostic::{Code, Diagnostic};
use calc_lr_base::render::write_json_list;
use calc_lr_base::source::Source;
use calc_lr_base::text::{count, excerpt, picture, visible};
use serde_json::json;

use super::answer::{Answer, Diagnostics};
use super::grammar::Grammar;
use super::parse::scan_and_parse;
use super::print::{Print, PrintError, Printer};
use crate::model::error::GrammarError;
use crate::model::method::Method;
use crate::parse::Parser;
use crate::sentences::coverage::Coverage as UsedAlternatives;
use crate::sentences::sampler::Sampler;
use crate::tokens::scanner::Scanner;
use crate::tokens::spelling::Spelt;

/// Which alternatives some inputs use. Inputs are added one at a time, so that only one is ever held.
pub struct Coverage<'a> {
    source: &'a Source,
    scanner: Scanner<'a>,
    parser: Parser<'a>,
    alternatives: UsedAlternatives<'a>,
    required_percent: f64,
}

/// The verdict is whether at least `required_percent` of the alternatives are used.
pub fn coverage<'a>(
    grammar: &'a Grammar,
    method: Option<Method>,
    required_percent: f64,
) -> Answer<'a, Coverage<'a>> {
    Answer::of(|messages| {
        let parser = grammar.checked_parser(method, messages)?;
        let scanner = grammar.scanner(parser.grammar())?;
        let alternatives = UsedAlternatives::new(parser.grammar());
        Ok(Coverage { source: grammar.source, scanner, parser, alternatives, required_percent })
    })
}

impl Coverage<'_> {
    /// A refused input adds nothing.
    pub fn add<'i>(&mut self, input: &'i Source) -> Answer<'i, ()> {
        Answer::of(|_| {
            let (run, error) = scan_and_parse(&mut self.scanner, &mut self.parser, input)?;
            if let Some(error) = error {
                return Err(Diagnostics::one(input, error).into());
            }
            self.alternatives.record(run.forest.nodes.iter().filter_map(|node| node.production));
            Ok(())
        })
    }
}

impl Print for Coverage<'_> {
    fn print(self, printer: &mut Printer) -> Result<(), PrintError> {
        let source = self.source;
        let used = self.alternatives.used();
        let total = self.alternatives.total();
        let unused = self.alternatives.unused().into_iter().map(|alternative| {
            let written = &self.parser.grammar().alternatives[alternative];
            let text = match source.slice(written.span) {
                // An empty alternative has the span of the sign before it.
                "=>" | "|" | "->" | "→" | "::=" | ":" => "ε",
                text => text,
            };
            (source.position(written.span.start()), &written.rule, excerpt(text))
        });
        if printer.is_json() {
            let fields = json!({ "used": used, "total": total, "percent": self.alternatives.percent() });
            let entries = unused.map(|(at, rule, text)| {
                json!({ "line": at.line, "column": at.column, "rule": rule, "alternative": text })
            });
            return printer.write(|out| Ok(write_json_list(out, fields, "unused", entries)?));
        }
        printer.write(|out| {
            for (at, rule, text) in unused {
                writeln!(out, "{}:{}: unused: {} → {text}", visible(source.name()), at.line, visible(rule))?;
            }
            // Rounded down, so that 100% means all.
            let percent = (self.alternatives.percent() * 10.0).floor() / 10.0;
            Ok(writeln!(out, "{used} of {total} alternatives used ({percent}%)")?)
        })
    }

    fn passes(&self) -> bool {
        self.alternatives.percent() >= self.required_percent
    }
}

#[derive(Clone, Copy, Default)]
pub struct GenerateOptions {
    /// How many random sentences. `None` for a small set that uses every alternative.
    pub count: Option<usize>,
    /// The same seed gives the same sentences.
    pub seed: u64,
    /// Print a carriage return as a picture, since on a terminal it would hide the text before it.
    pub pictures_carriage_returns: bool,
}

/// Sentences of a grammar, each made when it is asked for.
pub struct Sentences<'a> {
    grammar: &'a Grammar<'a>,
    sampler: Sampler<'a>,
    remaining: usize,
    pictures_carriage_returns: bool,
    /// Why it ended early.
    error: Option<GrammarError>,
}

pub fn generate<'a>(grammar: &'a Grammar, options: GenerateOptions) -> Answer<'a, Sentences<'a>> {
    Answer::of(|messages| {
        let augmented = grammar.bottom_up()?;
        let mut sampler = Sampler::new(augmented, options.seed).map_err(|error| grammar.refuse(error))?;
        if options.count.is_none() {
            sampler.plan_cover().map_err(|limit| grammar.refuse(limit))?;
        }
        if augmented.has_precedence() {
            let left_out = sampler.restrict_to(grammar.checked_parser(None, messages)?);
            if left_out > 0 {
                let sentences = count(left_out, "sentence");
                let message = format!("{sentences} left out, which precedence makes the parser refuse");
                messages.add(grammar.source, [Diagnostic::note(Code::Conflict, augmented.span(), message)]);
            }
        }
        Ok(Sentences {
            grammar,
            remaining: options.count.unwrap_or(sampler.planned()),
            sampler,
            pictures_carriage_returns: options.pictures_carriage_returns,
            error: None,
        })
    })
}

impl Iterator for Sentences<'_> {
    type Item = Spelt;

    fn next(&mut self) -> Option<Spelt> {
        self.remaining = self.remaining.checked_sub(1)?;
        match self.sampler.sentence() {
            Ok(sentence) => Some(sentence),
            Err(error) => {
                self.error = Some(error);
                self.remaining = 0;
                None
            }
        }
    }
}

impl Sentences<'_> {
    /// Returns whether it wrote a control character as its picture.
    fn write_text(&mut self, out: &mut dyn Write) -> io::Result<bool> {
        let kept: &[char] = if self.pictures_carriage_returns { &['\n', '\t'] } else { &['\n', '\t', '\r'] };
        let mut has_pictures = false;
        while let Some(Spelt { text, takes_line_end }) = self.next() {
            let shown: String =
                text.chars().map(|each| if kept.contains(&each) { each } else { picture(each) }).collect();
            has_pictures |= shown != text;
            out.write_all(shown.as_bytes())?;
            let needs_separator = self.remaining > 0 && !shown.ends_with('\n');
            if takes_line_end || needs_separator {
                writeln!(out)?;
            }
        }
        Ok(has_pictures)
    }
}

impl Print for Sentences<'_> {
    fn print(mut self, printer: &mut Printer) -> Result<(), PrintError> {
        let has_pictures = if printer.is_json() {
            let texts = self.by_ref().map(|sentence| sentence.text.into());
            printer.write(|out| Ok(write_json_list(out, json!({}), "sentences", texts)?))?;
            false
        } else {
            printer.write(|out| Ok(self.write_text(out)?))?
        };
        let outcome = match self.error {
            Some(error) => Err(printer.refuse(self.grammar.refuse(error))),
            None => Ok(()),
        };
        if has_pictures {
            printer.note(
                "note: control characters are shown as pictures; `--format json` gives them as they are",
            );
        }
        outcome
    }
}
