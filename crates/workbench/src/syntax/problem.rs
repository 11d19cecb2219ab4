//! What a lexer or a parser can find wrong with a grammar's text, and how each problem reads.

use calc_lr_base::diagnostic::{Code, Diagnostic, Explanation};
use calc_lr_base::source::{Edit, Source, Span};
use calc_lr_base::text::{closest, join_words, quote};
use lalrpop_util::ParseError;

use super::lalrpop::Hint;
use super::loose::LooseError;
use super::quoting::unescape;
use crate::limits::TooLarge;

#[derive(Clone, Debug)]
pub enum SyntaxProblem {
    Unexpected {
        /// Empty at the end of the text.
        span: Span,
        /// The parsers' terminals are named for this: `a name` is shown bare, and `;` in backticks.
        expected: Vec<String>,
        hint: Option<Hint>,
        /// It stands in a Rust type or pattern, and the rest of its item was read.
        is_in_rust: bool,
    },
    /// The opener, and what it opens.
    Unclosed(Span, &'static str),
    /// A string that holds an unknown escape.
    BadEscape(Span),
    /// An escape that LALRPOP does not know.
    LalrpopEscape {
        escape: Span,
        string: Span,
    },
    MissingArrow(Span),
    ArrowInBody(Span),
    UnknownDirective(Span),
    /// A directive of a Yacc file that is not known. This is the only warning.
    IgnoredDirective(Span),
    NoRulesSection,
    /// What not even the loose reading takes.
    Unreadable(LooseError, Span),
    TooLarge(TooLarge),
}

impl From<TooLarge> for SyntaxProblem {
    fn from(limit: TooLarge) -> Self {
        Self::TooLarge(limit)
    }
}

impl<T> From<ParseError<usize, T, Self>> for SyntaxProblem {
    fn from(error: ParseError<usize, T, Self>) -> Self {
        let (span, expected) = match error {
            ParseError::User { error } => return error,
            ParseError::UnrecognizedToken { token: (start, _, end), expected } => {
                (Span::new(start, end), expected)
            }
            ParseError::UnrecognizedEof { location, expected } => (Span::empty(location), expected),
            ParseError::ExtraToken { token: (start, _, end) } => (Span::new(start, end), Vec::new()),
            ParseError::InvalidToken { location } => (Span::empty(location), Vec::new()),
        };
        Self::unexpected(span, &Vec::from_iter(expected.iter().map(|terminal| terminal.trim_matches('"'))))
    }
}

impl SyntaxProblem {
    pub(crate) fn unexpected(span: Span, expected: &[&str]) -> Self {
        let expected = expected.iter().map(ToString::to_string).collect();
        Self::Unexpected { span, expected, hint: None, is_in_rust: false }
    }

    /// For the error of a parser that was given only a part of the text. What it took for the end is `next`, and
    /// the terminals in `unhelpful` are not named as expected.
    pub(super) fn in_part(mut self, next: Option<Span>, unhelpful: &[&str]) -> Self {
        if let Self::Unexpected { span, expected, .. } = &mut self {
            expected.retain(|terminal| !unhelpful.contains(&terminal.as_str()));
            if span.range().is_empty() {
                *span = next.unwrap_or(*span);
            }
        }
        self
    }

    pub(crate) fn span(&self) -> Span {
        match *self {
            Self::Unexpected { span, .. }
            | Self::Unclosed(span, _)
            | Self::BadEscape(span)
            | Self::LalrpopEscape { escape: span, .. }
            | Self::MissingArrow(span)
            | Self::ArrowInBody(span)
            | Self::UnknownDirective(span)
            | Self::IgnoredDirective(span)
            | Self::Unreadable(_, span)
            | Self::TooLarge(TooLarge(_, span)) => span,
            Self::NoRulesSection => Span::default(),
        }
    }

    pub(crate) fn is_error(&self) -> bool {
        !matches!(self, Self::IgnoredDirective(_))
    }

    /// Whether the generator refuses the file for it, although there is no doubt about the grammar.
    pub(crate) fn leaves_grammar_clear(&self, source: &Source) -> bool {
        match *self {
            Self::Unexpected { is_in_rust, .. } => is_in_rust,
            Self::LalrpopEscape { string, .. } => unescape(source.slice(string)).is_some(),
            _ => false,
        }
    }

    pub(crate) fn explain(&self, source: &Source) -> Explanation {
        let span = self.span();
        let text = quote(source.slice(span));
        let error = |message: String| Diagnostic::error(Code::Syntax, span, message);
        let diagnostic = match self {
            Self::Unexpected { expected, hint, .. } => {
                let found = if span.range().is_empty() { "the end of the text" } else { &text };
                let explanation = Explanation::from(error(unexpected(found, expected)).here("unexpected"));
                return match hint {
                    Some(hint) => hint.add_to(explanation, source),
                    None => explanation,
                };
            }
            Self::LalrpopEscape { string, .. } => {
                let error = error(format!("{text} is not an escape of LALRPOP")).here("unknown escape");
                let explanation = Explanation::from(error)
                    .or_else("the escapes are `\\n`, `\\r`, `\\t`, `\\0`, `\\\"`, `\\\\`, and `\\x00` to `\\x7F`");
                return match unescape(source.slice(span)) {
                    Some(character) => explanation.propose("write the character itself", [Edit::replace(span, character)]),
                    None => explanation.propose("a pattern starts with `r`", [Edit::insert(string.start(), "r")]),
                };
            }
            Self::IgnoredDirective(_) => {
                let message = format!("{text} is not a known directive, and is ignored");
                let explanation = Explanation::from(Diagnostic::warning(Code::Syntax, span, message));
                return match closest(source.slice(span), super::yacc::directive_names()) {
                    Some(close) => explanation.respell(span, close),
                    None => explanation,
                };
            }
            Self::Unclosed(_, what) => error(format!("this {what} is never closed")).here("opened here"),
            Self::BadEscape(_) => error(format!("{text} holds an unknown escape")),
            Self::MissingArrow(_) => error(format!("expected `->` after {text}"))
                .with_help("a rule reads `Head -> symbols`, with spaces; a line that continues one is indented, or starts with `|`"),
            Self::ArrowInBody(_) => error(format!("{text} stands inside a rule"))
                .with_help("start each rule on a new line, with one symbol before the arrow; as a terminal, put it in quotes"),
            Self::UnknownDirective(_) => error(format!("{text} is not a directive"))
                .with_help("the directives are `%token NAME /pattern/`, `%skip /pattern/`, `%left`, `%right`, `%nonassoc`, `%precedence` and `%notation`; the first rule is the start"),
            Self::NoRulesSection => error("a Yacc file needs `%%` before its rules".into()),
            Self::Unreadable(what, _) => what.diagnostic(source, span),
            Self::TooLarge(limit) => (*limit).into(),
        };
        diagnostic.into()
    }
}

fn unexpected(found: &str, expected: &[String]) -> String {
    if expected.is_empty() {
        return format!("did not expect {found}");
    }
    let word = |terminal: &String| {
        let is_class = terminal.starts_with("a ") || terminal.starts_with("an ");
        if is_class { terminal.clone() } else { format!("`{terminal}`") }
    };
    format!("expected {}, found {found}", join_words(&Vec::from_iter(expected.iter().map(word)), "or"))
}
