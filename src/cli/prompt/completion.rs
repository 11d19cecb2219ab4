//! Tab completion of names, keywords, commands and the file after `:load`.

use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::validate::Validator;
use rustyline::{Context, Helper};

use crate::syntax::token::Kind;

const COMMANDS: [&str; 7] = ["help", "load", "quit", "reset", "tree", "type", "vars"];

pub(super) struct Completion {
    words: Vec<String>,
}

impl Completion {
    pub(super) fn new(mut words: Vec<String>) -> Self {
        words.extend(Kind::all().filter(|kind| kind.is_keyword()).map(|keyword| keyword.name().to_owned()));
        words.sort();
        words.dedup();
        Self { words }
    }
}

impl Completer for Completion {
    type Candidate = Pair;

    fn complete(&self, line: &str, cursor: usize, _: &Context) -> rustyline::Result<(usize, Vec<Pair>)> {
        if line.starts_with(":load ") {
            return FilenameCompleter::new().complete_path(line, cursor);
        }
        let before = line[..cursor]
            .trim_end_matches(|character: char| character.is_alphanumeric() || character == '_');
        let typed = &line[before.len()..cursor];
        let words =
            if before == ":" { COMMANDS.to_vec() } else { self.words.iter().map(String::as_str).collect() };
        let matches = words.into_iter().filter(|word| word.starts_with(typed));
        Ok((
            before.len(),
            matches.map(|word| Pair { display: word.into(), replacement: word.into() }).collect(),
        ))
    }
}

impl Hinter for Completion {
    type Hint = String;
}

impl Highlighter for Completion {}

impl Validator for Completion {}

impl Helper for Completion {}
