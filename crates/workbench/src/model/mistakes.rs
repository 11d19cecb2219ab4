//! What can be wrong in a grammar's text, and how each reads.

use lalrpop_util::ParseError;

use super::limits::TooLarge;
use calc_lr_base::diagnostic::{Code, Diagnostic};
use calc_lr_base::source::{Source, Span};
use calc_lr_base::text::{clip, join_words, quote};

#[derive(Clone, Debug)]
pub enum Mistake {
    /// An empty span is the end of the text.
    Unexpected(Span, Vec<String>),
    Unclosed(Span, &'static str),
    BadEscape(Span),
    MissingArrow(Span),
    ArrowInBody(Span),
    UnknownDirective(Span),
    NoStart,
    NoSentence(Span),
    Unspellable(Span),
    Undefined(Span, Option<String>),
    UndeclaredToken(Span),
    Redefined(Span, Span),
    Arity(Span, usize),
    PublicMacro(Span),
    BadCondition(Span),
    BadAttribute(Span, &'static str),
    BadPattern(Span, String),
    UnsupportedPattern(Span, Unsupported),
    /// A second `match` or `extern` block, the first, and that keyword.
    SecondBlock(Span, Span, &'static str),
    /// A `match` block, and an `extern` block with an `enum`.
    TwoLexers(Span, Span),
    EmptyMatch(Span),
    PatternsTooLarge(Span),
    CyclicInline(Span, Vec<String>),
    TooLarge(TooLarge),
}

/// What the `regex` crate takes in a pattern, and LALRPOP does not.
#[derive(Clone, Copy, Debug)]
pub enum Unsupported {
    Anchor,
    LazyRepetition,
    NamedGroup,
}

impl From<TooLarge> for Mistake {
    fn from(limit: TooLarge) -> Self {
        Self::TooLarge(limit)
    }
}

impl<T> From<ParseError<usize, T, Mistake>> for Mistake {
    fn from(error: ParseError<usize, T, Mistake>) -> Self {
        match error {
            ParseError::User { error } => error,
            ParseError::UnrecognizedToken { token: (start, _, end), expected } => {
                Self::Unexpected(Span::new(start, end), expected)
            }
            ParseError::UnrecognizedEof { location, expected } => {
                Self::Unexpected(Span::empty(location), expected)
            }
            ParseError::ExtraToken { token: (start, _, end) } => {
                Self::Unexpected(Span::new(start, end), Vec::new())
            }
            ParseError::InvalidToken { location } => Self::Unexpected(Span::empty(location), Vec::new()),
        }
    }
}

impl Mistake {
    pub fn diagnostic(&self, source: &Source) -> Diagnostic {
        let text = |span: Span| quote(source.slice(span));
        let syntax = |span, message: String| Diagnostic::error(Code::Syntax, span, message);
        let invalid = |span, message: String| Diagnostic::error(Code::InvalidGrammar, span, message);
        match *self {
            Self::Unexpected(span, ref expected) => {
                let found = if span.range().is_empty() { "the end of the text".into() } else { text(span) };
                syntax(span, unexpected(&found, expected)).here("unexpected")
            }
            Self::Unclosed(span, what) => syntax(span, format!("this {what} is never closed")).here("opened here"),
            Self::BadEscape(span) => syntax(span, format!("{} holds an unknown escape", text(span))),
            Self::MissingArrow(span) => syntax(span, format!("expected `->` after {}", text(span)))
                .with_help("a rule reads `Head -> symbols`, with spaces; a line that continues one is indented, or starts with `|`"),
            Self::ArrowInBody(span) => syntax(span, format!("{} stands inside a rule", text(span)))
                .with_help("start each rule on a new line, with one symbol before the arrow; as a terminal, put it in quotes"),
            Self::UnknownDirective(span) => syntax(span, format!("{} is not a directive", text(span)))
                .with_help("the directives are `%token NAME /pattern/` and `%skip /pattern/`; the first rule is the start"),
            Self::NoStart => invalid(Span::default(), "the grammar has no start symbol".into())
                .with_help("it needs a rule, and in a `.lalrpop` file one marked `pub`"),
            Self::NoSentence(span) => Diagnostic::error(Code::Unproductive, span, format!("{} derives no sentence", text(span))),
            Self::Unspellable(span) => invalid(span, "no text was found that reads back as this token".into())
                .with_help("another token may hide it, or nothing can separate it from its neighbour"),
            Self::Undefined(span, ref close) => Diagnostic::error(Code::Undefined, span, format!("{} is not defined", text(span)))
                .here("unknown here")
                .with_some_help(close.as_ref().map(|close| format!("did you mean {}?", quote(close)))),
            Self::UndeclaredToken(span) => Diagnostic::error(Code::Undefined, span, format!("the token {} is not declared", text(span)))
                .with_help("add it to the `match` or `extern` block"),
            Self::Redefined(span, first) => Diagnostic::error(Code::Redefinition, span, format!("{} is defined twice", text(span)))
                .here("again here")
                .with_label(first, "first here"),
            Self::Arity(span, wanted) => invalid(span, format!("{} needs {}", text(span), calc_lr_base::text::count(wanted, "argument"))),
            Self::PublicMacro(span) => invalid(span, format!("the macro {} cannot be `pub`", text(span))),
            Self::BadCondition(span) => invalid(span, format!("{} must be a parameter that is given a quoted terminal", text(span))),
            Self::BadAttribute(span, rule) => invalid(span, format!("{} is wrong here: {rule}", text(span))),
            Self::BadPattern(span, ref why) => invalid(span, format!("this pattern is not valid: {why}")),
            Self::UnsupportedPattern(span, feature) => {
                let (what, help) = match feature {
                    Unsupported::Anchor => (
                        "an anchor or a boundary, such as `^`, `$` or `\\b`",
                        "a token starts where the last one ended, and is the longest match, so it seldom needs one",
                    ),
                    Unsupported::LazyRepetition => (
                        "a lazy repetition, such as `*?` or `+?`",
                        "a token is always the longest match; say what cannot be inside it, as in `<[^>]*>` for `<.*?>`",
                    ),
                    Unsupported::NamedGroup => ("a named group", "a token is matched whole, so a plain group does the same"),
                };
                invalid(span, format!("LALRPOP's patterns cannot have {what}")).here("this one does").with_help(help)
            }
            Self::SecondBlock(span, first, keyword) => invalid(span, format!("a grammar has only one `{keyword}` block"))
                .here("a second one")
                .with_label(first, "the first")
                .with_some_help((keyword == "match").then(|| "tokens of a lower priority follow it as `else { … }`".into())),
            Self::TwoLexers(span, external) => invalid(span, "a grammar has either a `match` block or an `extern` lexer".into())
                .here("tokens for the built-in lexer")
                .with_label(external, "tokens from another lexer"),
            Self::EmptyMatch(span) => invalid(span, "this token matches the empty string".into())
                .with_help("a token takes at least one character; make the rule that uses it optional instead"),
            Self::PatternsTooLarge(span) => {
                Diagnostic::error(Code::Limit, span, "the tokens' patterns need more than the limit of 64 MiB")
            }
            Self::CyclicInline(span, ref cycle) => {
                invalid(span, format!("{} would be inlined into itself: {}", text(span), clip(&cycle.join(" → "), 200)))
                    .with_help("a recursive rule cannot be inlined")
            }
            Self::TooLarge(limit) => limit.into(),
        }
    }
}

/// The readers' terminals are named for this: `"a name"` is shown bare, and `";"` in backticks.
fn unexpected(found: &str, expected: &[String]) -> String {
    let word = |terminal: &String| match terminal.trim_matches('"') {
        class if class.starts_with("a ") || class.starts_with("an ") => class.to_owned(),
        sign => format!("`{sign}`"),
    };
    let words: Vec<String> = expected.iter().map(word).collect();
    if words.is_empty() {
        format!("did not expect {found}")
    } else {
        format!("expected {}, found {found}", join_words(&words, "or"))
    }
}
