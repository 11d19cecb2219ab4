//! What can be wrong with a grammar whose syntax is right, and how each error reads.

use calc_lr_base::diagnostic::{Code, Diagnostic, Explanation};
use calc_lr_base::source::{Edit, Source, Span};
use calc_lr_base::text::{clip, count, quote};

use crate::limits::TooLarge;

/// Only this many undefined names get a suggestion.
pub(crate) const MAX_SUGGESTIONS: usize = 100;

#[derive(Clone, Debug)]
pub enum GrammarError {
    /// With a rule that could be the start, if it only needs `pub`.
    NoStart(Option<Span>),
    NoSentence(Span),
    AllRefused(Span),
    Unspellable(Span),
    /// All the uses of a name, and a name that is close to it.
    Undefined(Vec<Span>, Option<String>),
    /// With the opening of the last `match` block, if there is one: from its `{` to the token after that.
    UndeclaredToken(Span, Option<Span>),
    Redefined(Span, Span),
    /// The name in an entry of a `match` block, and the earlier entry with that name.
    SharedTokenName(Span, Span),
    Arity {
        name: Span,
        wanted: usize,
        given: usize,
    },
    NameInGroup(Span),
    /// The second mention of a token in a declaration of precedence, and the first.
    SecondPrecedence(Span, Span),
    PrecedenceOfRule(Span),
    /// What `%prec` names.
    NoPrecedence(Span),
    SecondPrec(Span),
    /// The uses of a name in a Yacc file, and a name that is close to it.
    Undeclared(Vec<Span>, Option<String>),
    /// The declaration, and the rule.
    TokenWithRule(Span, Span),
    NotEmpty(Span),
    BadCondition(Span),
    BadPattern(Span, String),
    UnsupportedPattern(Span, Unsupported),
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

impl Unsupported {
    /// Removes the feature from a quoted pattern. `None` if the pattern would then match other tokens.
    fn removed_from(self, written: &str) -> Option<String> {
        let (opening, pattern) = written.split_once('"')?;
        match self {
            Self::Anchor => Some(format!("{opening}\"{}", pattern.strip_prefix('^')?)),
            Self::NamedGroup => {
                Some(regex::Regex::new(r"\(\?P?<\w+>").ok()?.replace_all(written, "(").into_owned())
            }
            Self::LazyRepetition => None,
        }
    }
}

impl From<TooLarge> for GrammarError {
    fn from(limit: TooLarge) -> Self {
        Self::TooLarge(limit)
    }
}

impl GrammarError {
    pub(crate) fn span(&self) -> Span {
        match *self {
            Self::NoStart(rule) => rule.unwrap_or_default(),
            Self::Undefined(ref uses, _) | Self::Undeclared(ref uses, _) => uses[0],
            Self::NoSentence(span)
            | Self::AllRefused(span)
            | Self::Unspellable(span)
            | Self::UndeclaredToken(span, _)
            | Self::Redefined(span, _)
            | Self::SharedTokenName(span, _)
            | Self::Arity { name: span, .. }
            | Self::NameInGroup(span)
            | Self::SecondPrecedence(span, _)
            | Self::PrecedenceOfRule(span)
            | Self::NoPrecedence(span)
            | Self::SecondPrec(span)
            | Self::TokenWithRule(span, _)
            | Self::NotEmpty(span)
            | Self::BadCondition(span)
            | Self::BadPattern(span, _)
            | Self::UnsupportedPattern(span, _)
            | Self::EmptyMatch(span)
            | Self::PatternsTooLarge(span)
            | Self::CyclicInline(span, _)
            | Self::TooLarge(TooLarge(_, span)) => span,
        }
    }

    /// Whether LALRPOP refuses the grammar although its rules and tokens are clear.
    pub(crate) fn leaves_grammar_clear(&self) -> bool {
        matches!(self, Self::UnsupportedPattern(..) | Self::SharedTokenName(..) | Self::NameInGroup(_))
    }

    /// The diagnostic, with the edits that might fix it.
    pub(crate) fn explain(&self, source: &Source) -> Explanation {
        let explanation = Explanation::from(self.diagnostic(source));
        match self {
            Self::NoStart(Some(rule)) => {
                explanation.propose("start from this rule", [Edit::insert(rule.start(), "pub ")])
            }
            Self::Undefined(uses, Some(close)) | Self::Undeclared(uses, Some(close)) => explanation.propose(
                format!("use {} here", quote(close)),
                Vec::from_iter(uses.iter().map(|&span| Edit::replace(span, close))),
            ),
            Self::UndeclaredToken(_, Some(opening)) => {
                let first = opening.end();
                let is_below = source.line_around(first).start() > opening.start();
                let gap = if is_below { format!("\n{}", source.indentation(first)) } else { " ".to_owned() };
                explanation.propose("let it take all other tokens", [Edit::insert(first, format!("_,{gap}"))])
            }
            Self::Arity { name, wanted: 0, .. } => {
                explanation.propose("part them", [Edit::insert(name.end(), " ")])
            }
            Self::UnsupportedPattern(span, feature) => {
                let edit =
                    feature.removed_from(source.slice(*span)).map(|pattern| Edit::replace(*span, pattern));
                explanation.propose("leave it out", Vec::from_iter(edit))
            }
            _ => explanation,
        }
    }

    pub fn diagnostic(&self, source: &Source) -> Diagnostic {
        let text = |span: Span| quote(source.slice(span));
        let invalid = |span, message: String| Diagnostic::error(Code::InvalidGrammar, span, message);
        let twice = |span, first, message: String| {
            Diagnostic::error(Code::Redefinition, span, message)
                .here("again here")
                .with_label(first, "first here")
        };
        let unknown = |uses: &[Span], complaint: &str| {
            Diagnostic::error(Code::Undefined, uses[0], format!("{} {complaint}", text(uses[0])))
                .here("unknown here")
                .with_repeats(uses[1..].iter().copied())
        };
        match *self {
            Self::NoStart(rule) => invalid(rule.unwrap_or_default(), "the grammar has no start symbol".into())
                .with_help("it needs a rule, and in a `.lalrpop` file one marked `pub`"),
            Self::NoSentence(span) => Diagnostic::error(Code::Unproductive, span, format!("{} derives no sentence", text(span))),
            Self::AllRefused(span) => Diagnostic::error(Code::Conflict, span, format!("no sentence of {} was found that the parser takes", text(span)))
                .with_help("precedence, or the way that its conflicts are settled, makes it refuse those that were tried"),
            Self::Unspellable(span) => invalid(span, "no text was found that reads back as this token".into())
                .with_help("another token may hide it, or nothing can separate it from its neighbour"),
            Self::Undefined(ref uses, ref close) => unknown(uses, "is not defined")
                .with_some_help(close.as_ref().map(|close| format!("did you mean {}?", quote(close)))),
            Self::UndeclaredToken(span, block) => {
                let home = if block.is_some() { "a `match` block with no `_`" } else { "the `extern` block" };
                Diagnostic::error(Code::Undefined, span, format!("the token {} is not declared", text(span)))
                    .here(format!("not in {home}"))
            }
            Self::Redefined(span, first) => twice(span, first, format!("{} is defined twice", text(span))),
            Self::SharedTokenName(span, first) => twice(span, first, format!("two entries make the token {}", text(span)))
                .with_help("join their patterns into one, with `|` between them"),
            Self::Arity { name, wanted: 0, .. } => invalid(name, format!("{} is not a macro, and takes no arguments", text(name)))
                .with_help("if a value in `<…>` was meant to follow it, put a space between them"),
            Self::Arity { name, wanted, given } => {
                invalid(name, format!("{} needs {}, but is given {given}", text(name), count(wanted, "argument")))
            }
            Self::NameInGroup(span) => invalid(span, "a value inside brackets cannot have a name".into())
                .with_help("choose it with `<…>` alone, and name the whole group"),
            Self::SecondPrecedence(span, first) => twice(span, first, format!("{} is given a precedence twice", text(span)))
                .with_help("for a second use of the sign, declare a new name, and put `%prec` and that name on the alternative"),
            Self::PrecedenceOfRule(span) => invalid(span, format!("{} is a rule, and only a token has a precedence", text(span))),
            Self::NoPrecedence(span) => Diagnostic::error(Code::Undefined, span, format!("{} has no precedence to give", text(span)))
                .with_help("declare one with `%left`, `%right`, `%nonassoc` or `%precedence`"),
            Self::SecondPrec(span) => invalid(span, "an alternative can have only one `%prec`".into()),
            Self::Undeclared(ref uses, _) => unknown(uses, "is not a token, and has no rules")
                .with_help("a token is declared with `%token`, above the first `%%`"),
            Self::TokenWithRule(span, rule) => {
                Diagnostic::error(Code::Redefinition, span, format!("{} is declared as a token, but has rules", text(span)))
                    .here("a token here")
                    .with_label(rule, "a rule here")
            }
            Self::NotEmpty(span) => invalid(span, "`%empty` stands in an alternative that is not empty".into()),
            Self::BadCondition(span) => invalid(span, format!("{} must be a parameter that is given a quoted terminal", text(span))),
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
