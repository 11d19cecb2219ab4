//! Terminals that look like signs of another notation, where both readings take them for terminals.

use calc_lr_base::diagnostic::{Code, Diagnostic};
use calc_lr_base::source::{Source, Span};
use calc_lr_base::text::quote;
use foldhash::HashSet;

use crate::syntax::ast::{Rule, Term, TermKind};

/// A warning of the first such terminal. `declared` says whether `%token` gives a name a pattern.
pub(super) fn warning(
    rules: &[Rule],
    source: &Source,
    declared: impl Fn(&str) -> bool,
) -> Option<Diagnostic> {
    let heads: HashSet<&str> = rules.iter().map(|rule| rule.name.text.as_str()).collect();
    let has_choices = heads.len() < rules.len() || rules.iter().any(|rule| rule.alternatives.len() > 1);
    let mut alternatives = rules.iter().flat_map(|rule| &rule.alternatives);
    let (span, meaning, help) = alternatives.find_map(|alternative| {
        let terms = &alternative.terms[..];
        let bare = |term: &Term| {
            let text = source.slice(term.span);
            if matches!(&term.kind, TermKind::Literal(own) if own == text) && !declared(text) {
                text
            } else {
                ""
            }
        };
        let is_prose = |term: &Term| bare(term).starts_with(char::is_alphabetic);
        let between =
            |sign| terms.windows(3).find(|three| bare(&three[1]) == sign).map(|three| three[1].span);
        let has_like_sides =
            matches!(terms, [left, _, right] if source.slice(left.span) == source.slice(right.span));
        let dashes = terms.iter().rposition(|term| bare(term) == "--");
        let range = match terms {
            [only] => is_range(bare(only)).then_some(only.span),
            // The loose reading parts these.
            [low, _, high] => Some(low.span.to(high.span)).filter(|&span| {
                !bare(low).is_empty() && matches!(source.slice(span), "a-z" | "A-Z" | "0-9" | "1-9")
            }),
            _ => None,
        };
        let found: (Span, _, _) = match terms {
            _ if let Some(range) = range => (
                range,
                "a range of characters",
                "for a range, give a token a pattern, as in `%token digit /[0-9]/`",
            ),
            [open, inner, close, _, ..]
                if (bare(open), bare(close)) == ("[", "]") && source.slice(inner.span).starts_with('<') =>
            {
                (open.span, "the start of an option", "for an option, name the file `.ebnf`")
            }
            _ if let Some(at) = dashes
                .filter(|&at| at > 0 && terms.len() > at + 2 && terms[at + 1..].iter().all(is_prose)) =>
            {
                (terms[at].span, "the start of a comment", "a comment starts with `#`")
            }
            _ => (
                between("/").filter(|_| !has_choices && !has_like_sides)?,
                "a choice",
                "`|` separates alternatives",
            ),
        };
        Some(found)
    })?;
    let is_whole = |term: &Term| term.span == span;
    let is_one = rules.iter().flat_map(|rule| &rule.alternatives).flat_map(|each| &each.terms).any(is_whole);
    let reading = if is_one { "a terminal" } else { "three terminals" };
    let message = format!("{} is read as {reading}, but looks like {meaning}", quote(source.slice(span)));
    Some(
        Diagnostic::warning(Code::Notation, span, message)
            .with_help(format!("{help}; if a terminal is meant, put it in quotes")),
    )
}

/// `[0-9]`, `[a-zA-Z]+`, `a-z` or `0..9`.
fn is_range(text: &str) -> bool {
    let is_span = |ends: &[char]| {
        let kinds = [char::is_ascii_digit, char::is_ascii_lowercase, char::is_ascii_uppercase];
        matches!(ends, &[low, '-', high] if low < high && kinds.iter().any(|is_kind| is_kind(&low) && is_kind(&high)))
    };
    let signs: Vec<char> = text.replace("...", "-").replace("..", "-").chars().collect();
    is_span(&signs) || text.starts_with('[') && text.contains(']') && signs.windows(3).any(is_span)
}
