//! How a text is to be read: as a program, a lone expression, or one entry of the prompt a line.

use std::sync::Arc;

use calc_lr_base::source::{Patch, Span};

use super::errors::SyntaxError;
use super::lexer::Lexer;
use super::parser::{self, Form};
use super::repair::Reach;
use super::token::{Kind, T, Token};
use super::tree::{Conventions, Tree};

/// Recovery starts afresh for each entry, so a text with more broken lines is taken as one program.
const MAX_REFUSED_LINES: usize = 100;

/// Where a text comes from, which decides what it may be besides a program.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mode {
    /// Only a program.
    #[default]
    Program,
    /// A program, or one entry a line.
    File,
    /// After `-e`: as a file, or a lone expression.
    Text,
    /// At the prompt: as after `-e`, and an assignment declares a new name.
    Prompt,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct ParseOptions {
    pub(crate) mode: Mode,
    /// Names need no declarations, and `=` assigns and compares.
    pub(crate) is_untyped: bool,
    /// The entries that a prompt has accepted.
    pub(crate) earlier: Arc<Tree>,
    /// The offset at which the new text starts, after those entries.
    pub(crate) start: usize,
    /// The places of each `/` that an edit wrote for `div` or `//`, in order. These were meant to drop
    /// their remainders, so no later edit may convert their operands.
    pub(crate) whole_divisions: Vec<usize>,
    pub(crate) conventions: Conventions,
}

impl ParseOptions {
    /// The options for the text that `patch` makes of `text`.
    pub(crate) fn after(&self, text: &str, patch: &Patch) -> Self {
        let mut whole_divisions: Vec<usize> =
            self.whole_divisions.iter().map(|&at| patch.forward(at)).collect();
        for (edit, placed) in patch.edits().iter().zip(patch.placed()) {
            let old = &text[edit.span().range()];
            let is_whole = old.contains("//")
                || old
                    .split(|sign: char| !sign.is_alphanumeric())
                    .any(|word| word.eq_ignore_ascii_case("div"))
                || edit.span().range().any(|at| self.whole_divisions.binary_search(&at).is_ok());
            if is_whole {
                whole_divisions.extend(edit.text().match_indices('/').map(|(at, _)| placed.start + at));
            }
        }
        whole_divisions.sort_unstable();
        Self { whole_divisions, ..self.clone() }
    }

    /// The earlier entries with those of `text`, and the syntax errors in source order.
    pub(crate) fn parse(&self, text: &str) -> (Tree, Vec<SyntaxError>) {
        let is_typed_in = matches!(self.mode, Mode::Text | Mode::Prompt);
        let whole = Span::new(self.start, text.len());
        let form = if is_typed_in { form_of(text, whole) } else { Form::Program };
        let (tree, errors) = self.parse_entries(text, [(whole, form)], self.mode == Mode::Prompt);
        if errors.is_empty() || self.mode == Mode::Program {
            return (tree, errors);
        }
        match entry_lines(text, self.start) {
            Some(lines) if lines.len() > 1 || !is_typed_in => self.parse_entries(text, lines, true),
            _ => (tree, errors),
        }
    }

    fn parse_entries(
        &self,
        text: &str,
        entries: impl IntoIterator<Item = (Span, Form)>,
        keeps_answers: bool,
    ) -> (Tree, Vec<SyntaxError>) {
        let mut tree = Tree::clone(&self.earlier);
        let mut errors = Vec::new();
        tree.first_new_entry = tree.entries.len();
        tree.whole_divisions.clone_from(&self.whole_divisions);
        tree.conventions = self.conventions;
        for (span, form) in entries {
            errors.extend(parser::parse(&text[..span.end()], span.start(), form, self.is_untyped, &mut tree));
            if keeps_answers {
                tree.keep_answer();
            }
        }
        errors.sort_by_key(|error| error.span().start());
        // A malformed token in a wrong place is found both by the repair and by its production.
        errors.dedup_by_key(|error| error.span().start());
        (tree, errors)
    }
}

/// Text that reads better as an expression than as statements is one.
fn form_of(text: &str, span: Span) -> Form {
    let text = &text[..span.end()];
    let start = span.start();
    let reach = |form| parser::reach(text, start, form);
    let holds_statement = || Lexer::new(text, start).any(|token| token.kind.is_statement_word());
    if !holds_statement() && reach(Form::Expression) > reach(Form::Statements) {
        Form::Expression
    } else {
        Form::Statements
    }
}

/// The lines of a text that is no program, if they were meant as one entry each.
///
/// That is so if some lines are expressions and every line parses alone. If a line does not, the text is refused
/// either way. It then counts as entries only if most lines are expressions, and no word such as `write` occurs.
fn entry_lines(text: &str, start: usize) -> Option<Vec<(Span, Form)>> {
    let has_words = Lexer::new(text, start).any(|token| token.kind.is_statement_keyword());
    let mut lines = Vec::new();
    let mut refused = 0;
    for span in token_lines(text, start) {
        let form = form_of(text, span);
        refused += usize::from(parser::reach(&text[..span.end()], span.start(), form) != Reach::Accepted);
        let is_miswritten = form == Form::Expression && is_miswritten_statement(text, span, has_words);
        let max_refused = if has_words { 0 } else { MAX_REFUSED_LINES };
        if is_miswritten || refused > max_refused {
            return None;
        }
        lines.push((span, form));
    }
    let expressions = lines.iter().filter(|&&(_, form)| form == Form::Expression).count();
    (expressions > 0 && (refused == 0 || expressions * 2 > lines.len())).then_some(lines)
}

/// `--x` and `x //= 2` are habits. Among statements, `x == 5` and `x <- 5` were meant as `x := 5`.
fn is_miswritten_statement(text: &str, line: Span, is_among_statements: bool) -> bool {
    let mut depth = 0;
    let mut tokens = Lexer::new(&text[..line.end()], line.start());
    let is_past_index = |token: &Token| {
        depth += i32::from(token.is(T!["["])) - i32::from(token.is(T!["]"]));
        depth == 0 && !token.is(T!["]"])
    };
    let starts_with_name = tokens.next().is_some_and(|first| first.is(T![Id]));
    let after_name = text[tokens.find(is_past_index).map_or(line.end(), |next| next.span.start())..]
        .trim_start_matches(' ');
    let assigns = after_name.starts_with("//=")
        || is_among_statements && ["==", "<-"].iter().any(|sign| after_name.starts_with(sign));
    starts_with_name && assigns
        || text[line.range()].strip_prefix("--").is_some_and(|name| name.starts_with(char::is_alphabetic))
}

/// For each line that has tokens, the span from its first to its last.
fn token_lines(text: &str, start: usize) -> impl Iterator<Item = Span> {
    let mut spans = Lexer::new(text, start).map(|token| token.span).peekable();
    std::iter::from_fn(move || {
        let mut line = spans.next()?;
        while let Some(next) = spans.next_if(|next| !text[line.end()..next.start()].contains('\n')) {
            line = line.to(next);
        }
        Some(line)
    })
}

/// Whether `text` stops in the middle of a construct: it is valid so far, or a block is still open.
pub fn is_unfinished(text: &str) -> bool {
    match parser::reach(text, 0, form_of(text, Span::new(0, text.len()))) {
        Reach::Token(at) => {
            text[at..].starts_with("/*")
                || (text.contains('\n') || text.trim_end().ends_with(['{', ':'])) && awaits_closer(text)
        }
        Reach::EndOfText => true,
        Reach::Accepted => false,
    }
}

/// Whether a block is still open. The prompt reads on, so that the rest of a refused block does not run
/// by itself. An empty last line ends the wait.
fn awaits_closer(text: &str) -> bool {
    let count = |wanted: fn(Kind) -> bool| Lexer::new(text, 0).filter(|token| wanted(token.kind)).count();
    let header_dos = count(|kind| kind == T!["do"]).min(count(Kind::takes_do));
    let openers = count(Kind::is_block_opener) - header_dos;
    let is_given_up = text.rsplit('\n').next().is_some_and(|last| last.trim().is_empty());
    let closers = count(Kind::is_block_closer);
    let is_open = match (text.matches('{').count(), text.matches('}').count()) {
        (0, _) => {
            openers > closers || closers == 0 && text.lines().any(|line| line.trim_end().ends_with(':'))
        }
        (opened, closed) => opened > closed,
    };
    is_open && !is_given_up
}
