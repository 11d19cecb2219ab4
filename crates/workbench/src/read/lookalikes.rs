//! Terminals that look like signs of another notation, where both readings take them for terminals.

use calc_lr_base::source::{Source, Span};
use foldhash::HashSet;

use super::definition::Definition;
use super::warning::ReadWarning;
use crate::syntax::ast::{Term, TermKind};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Lookalike {
    Range,
    /// `a-z`, which the loose reading splits into three terminals.
    SplitRange,
    Option,
    Comment,
    /// ABNF's `/`.
    Bar,
}

impl Lookalike {
    /// What it is read as, what it looks like, and how to write that.
    pub(super) fn words(self) -> (&'static str, &'static str, &'static str) {
        let reading = if matches!(self, Self::SplitRange) { "three terminals" } else { "a terminal" };
        let (meaning, help) = match self {
            Self::Range | Self::SplitRange => {
                ("a range of characters", "for a range, give a token a pattern, as in `%token digit /[0-9]/`")
            }
            Self::Option => ("the start of an option", "for an option, name the file `.ebnf`"),
            Self::Comment => ("the start of a comment", "a comment starts with `#`"),
            Self::Bar => ("a choice", "`|` separates alternatives"),
        };
        (reading, meaning, help)
    }
}

/// A warning of the first such terminal.
pub(super) fn warning(definition: &Definition, source: &Source) -> Option<ReadWarning> {
    let (grammar, rules) = (&definition.written, &definition.rules);
    let mut declared = HashSet::default();
    for rule in &grammar.lexicon.rules {
        if let Some(term) = rule.terminal
            && rule.matcher.spelling() != Some(&grammar.terminals[term])
        {
            declared.insert(grammar.terminals[term].as_str());
        }
    }
    let heads: HashSet<&str> = rules.iter().map(|rule| rule.name.text.as_str()).collect();
    let has_alternatives = heads.len() < rules.len() || rules.iter().any(|rule| rule.alternatives.len() > 1);
    let search = Search { source, declared, has_alternatives };
    let (span, lookalike) =
        rules.iter().flat_map(|rule| &rule.alternatives).find_map(|each| search.find(&each.terms))?;
    Some(ReadWarning::Lookalike(span, lookalike))
}

struct Search<'a> {
    source: &'a Source,
    /// The terminals that `%token` gives a pattern.
    declared: HashSet<&'a str>,
    /// Some rule has several alternatives, so its writer knows how to part them.
    has_alternatives: bool,
}

impl Search<'_> {
    /// The text of a terminal that has no quotes and no pattern. Otherwise it is empty.
    fn bare(&self, term: &Term) -> &str {
        let text = self.source.slice(term.span);
        let is_bare =
            matches!(&term.kind, TermKind::Literal(own) if own == text) && !self.declared.contains(text);
        if is_bare { text } else { "" }
    }

    fn find(&self, terms: &[Term]) -> Option<(Span, Lookalike)> {
        let text = |span| self.source.slice(span);
        match terms {
            [only] if is_range(self.bare(only)) => return Some((only.span, Lookalike::Range)),
            [low, _, high]
                if !self.bare(low).is_empty()
                    && matches!(text(low.span.to(high.span)), "a-z" | "A-Z" | "0-9" | "1-9") =>
            {
                return Some((low.span.to(high.span), Lookalike::SplitRange));
            }
            [open, inner, close, _, ..]
                if self.bare(open) == "[" && self.bare(close) == "]" && text(inner.span).starts_with('<') =>
            {
                return Some((open.span, Lookalike::Option));
            }
            _ => {}
        }
        if let Some(at @ 1..) = terms.iter().rposition(|term| self.bare(term) == "--")
            && terms.len() > at + 2
            && terms[at + 1..].iter().all(|term| self.bare(term).starts_with(char::is_alphabetic))
        {
            return Some((terms[at].span, Lookalike::Comment));
        }
        let is_division = matches!(terms, [left, _, right] if text(left.span) == text(right.span));
        if self.has_alternatives || is_division {
            return None;
        }
        let around_slash = terms.windows(3).find(|three| self.bare(&three[1]) == "/")?;
        Some((around_slash[1].span, Lookalike::Bar))
    }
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
