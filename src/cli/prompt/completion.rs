//! Tab completion of names, keywords, commands and the file after `:load`.

use std::env;
use std::path::{Path, PathBuf};

use rustyline::completion::{Completer, FilenameCompleter, Pair, unescape};
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::validate::Validator;
use rustyline::{Context, Helper};

const COMMANDS: [&str; 7] = ["help", "load", "quit", "reset", "tree", "type", "vars"];

const INDENT: &str = "  ";

pub(super) struct Completion {
    /// Sorted.
    pub(super) words: Vec<String>,
}

impl Completer for Completion {
    type Candidate = Pair;

    fn complete(&self, line: &str, cursor: usize, _: &Context) -> rustyline::Result<(usize, Vec<Pair>)> {
        if line.starts_with(":load ") {
            return FilenameCompleter::new().complete_path(line, cursor);
        }
        // With no word before it, a tab is indentation. Offering to list every name would swallow pasted input.
        if !line[..cursor].ends_with(|last: char| last.is_alphanumeric() || last == '_') && line != ":" {
            return Ok((cursor, vec![Pair { display: String::new(), replacement: INDENT.into() }]));
        }
        let before = line[..cursor]
            .trim_end_matches(|character: char| character.is_alphanumeric() || character == '_');
        let typed = &line[before.len()..cursor];
        let words =
            if before == ":" { COMMANDS.to_vec() } else { self.words.iter().map(String::as_str).collect() };
        let matches = words.into_iter().filter(|word| word.starts_with(typed));
        let mut pairs: Vec<Pair> =
            matches.map(|word| Pair { display: word.into(), replacement: word.into() }).collect();
        if let [only] = &mut pairs[..]
            && only.replacement == typed
        {
            only.replacement.push(' ');
        }
        Ok((before.len(), pairs))
    }
}

/// The file meant by what follows `:load`: as typed, or else without the quotes and escapes of completion.
pub(super) fn file_named(typed: &str) -> PathBuf {
    if Path::new(typed).exists() {
        return typed.into();
    }
    let escape = if cfg!(unix) { Some('\\') } else { None };
    let name = match typed.split_at_checked(1) {
        Some(("'", quoted)) => quoted.strip_suffix('\'').unwrap_or(quoted).into(),
        Some(("\"", quoted)) => unescape(quoted.strip_suffix('"').unwrap_or(quoted), escape),
        _ => unescape(typed, escape),
    };
    match (name.strip_prefix("~/"), env::home_dir()) {
        (Some(rest), Some(home)) => home.join(rest),
        _ => PathBuf::from(&*name),
    }
}

impl Hinter for Completion {
    type Hint = String;
}

impl Highlighter for Completion {}

impl Validator for Completion {}

impl Helper for Completion {}
