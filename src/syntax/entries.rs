//! How a text is to be read: as a program, a lone expression, or one entry of the prompt a line.

use std::sync::Arc;

use calc_lr_base::source::{Patch, Span};

use super::errors::SyntaxError;
use super::lexer::Lexer;
use super::parser::{self, Form};
use super::repair::Reach;
use super::token::{T, Token};
use super::tree::{Conventions, Tree};

/// Recovery starts afresh for each entry, so a text with more broken lines is taken as one program.
const MOST_REFUSED_LINES: usize = 100;

/// Where a text comes from, which decides what it may be besides a program.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Mode {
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
pub(crate) struct Reading {
    pub(crate) mode: Mode,
    /// Names need no declarations, and `=` assigns and compares.
    pub(crate) is_untyped: bool,
    /// The entries that a prompt has accepted.
    pub(crate) earlier: Arc<Tree>,
    /// Where the text after those starts.
    pub(crate) start: usize,
    /// The places of each `/` that an edit wrote for `div` or `//`, in order. These were meant to drop
    /// their remainders, so no later edit may convert their operands.
    pub(crate) whole_divisions: Vec<usize>,
    pub(crate) conventions: Conventions,
}

impl Reading {
    pub(crate) fn new(mode: Mode, is_untyped: bool) -> Self {
        Self { mode, is_untyped, ..Self::default() }
    }

    /// For the text that `patch` makes of `text`.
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
            whole_divisions
                .extend(edit.text().match_indices('/').filter(|_| is_whole).map(|(at, _)| placed.start + at));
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
        let (mut tree, mut errors) = (Tree::clone(&self.earlier), Vec::new());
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
    let (text, start) = (&text[..span.end()], span.start());
    let reach = |form| parser::reach(text, start, form);
    let holds_statement = || Lexer::new(text, start, None).any(|token| token.kind.is_statement_word());
    if !holds_statement() && reach(Form::Expression) > reach(Form::Statements) {
        Form::Expression
    } else {
        Form::Statements
    }
}

/// The lines of a text that is no program, if they were meant as one entry each.
///
/// They were if some are expressions and each parses alone. If one does not, the text is refused either
/// way, and is taken as entries only if most are expressions and it has no `write` or other such word.
fn entry_lines(text: &str, start: usize) -> Option<Vec<(Span, Form)>> {
    let is_word = |token: Token| token.kind.is_keyword() && token.kind.is_statement_word();
    let has_words = Lexer::new(text, start, None).any(is_word);
    let (mut lines, mut refused) = (Vec::new(), 0);
    for span in token_lines(text, start) {
        let form = form_of(text, span);
        refused += usize::from(parser::reach(&text[..span.end()], span.start(), form) != Reach::Accepted);
        let is_slip = form == Form::Expression && is_miswritten_statement(text, span, has_words);
        if is_slip || refused > if has_words { 0 } else { MOST_REFUSED_LINES } {
            return None;
        }
        lines.push((span, form));
    }
    let expressions = lines.iter().filter(|line| line.1 == Form::Expression).count();
    (expressions > 0 && (refused == 0 || expressions * 2 > lines.len())).then_some(lines)
}

/// `--x` and `x //= 2` are habits. Among statements, `x == 5` and `x <- 5` are slips for `x := 5`.
fn is_miswritten_statement(text: &str, line: Span, is_among_statements: bool) -> bool {
    let mut depth = 0;
    let mut tokens = Lexer::new(&text[..line.end()], line.start(), None);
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

/// From the first token to the last, of each line that has any.
fn token_lines(text: &str, start: usize) -> impl Iterator<Item = Span> {
    let mut spans = Lexer::new(text, start, None).map(|token| token.span).peekable();
    std::iter::from_fn(move || {
        let mut line = spans.next()?;
        while let Some(next) = spans.next_if(|next| !text[line.end()..next.start()].contains('\n')) {
            line = line.to(next);
        }
        Some(line)
    })
}

/// Whether `text` stops in the middle of a construct: it is sound so far, or a block is still open.
pub(crate) fn is_unfinished(text: &str) -> bool {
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
    let count = |kinds: &[_]| Lexer::new(text, 0, None).filter(|token| kinds.contains(&token.kind)).count();
    let headers = count(&[T!["if"], T!["while"], T!["for"], T!["func"]]);
    let loops = count(&[T!["do"]]).saturating_sub(count(&[T!["while"], T!["for"]]));
    let is_given_up = text.rsplit('\n').next().is_some_and(|last| last.trim().is_empty());
    let closers = count(&[T!["end"], T!["fi"], T!["od"]]);
    let is_open = match (text.matches('{').count(), text.matches('}').count()) {
        (0, _) => {
            headers + loops > closers
                || closers == 0 && text.lines().any(|line| line.trim_end().ends_with(':'))
        }
        (opened, closed) => opened > closed,
    };
    is_open && !is_given_up
}
