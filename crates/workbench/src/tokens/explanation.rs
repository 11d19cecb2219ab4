//! Says why text was lexed as one token and not as another.

use calc_lr_base::source::Span;
use calc_lr_base::text::{clip, quote, visible};

use super::scanner::{Match, Scanner};
use crate::model::grammar::{Grammar, Notation, TermId};
use crate::model::lexicon::{Key, Matcher, Rank, TokenRule};

/// A rule's terminal as the grammar writes it, or what it skips.
pub(super) fn rule_name(grammar: &Grammar, rule: &TokenRule) -> String {
    match (rule.terminal.map(|term| &grammar.lexicon.keys[term]), &rule.matcher) {
        (Some(Key::Literal(text)), Matcher::Spelling(_)) => format!("{text:?}"),
        (Some(Key::Literal(text)), _) if grammar.notation == Notation::Lalrpop => format!("{text:?}"),
        (Some(key), _) => key.name(),
        (None, _) if matches!(rule.rank, Rank::First | Rank::Last) => "white space".into(),
        (None, Matcher::Spelling(text)) => format!("{text:?}"),
        (None, Matcher::Pattern(pattern)) if grammar.notation == Notation::Lalrpop => {
            format!("r\"{pattern}\"")
        }
        (None, Matcher::Pattern(pattern)) => format!("/{pattern}/"),
    }
}

/// Why one rule takes a text that another matches too.
#[derive(Clone, Copy, Debug)]
pub(super) enum Priority {
    WhiteSpaceFirst,
    EarlierBlock,
    WhiteSpaceLast,
    QuotedToken,
    SortsLast,
    EarlierPattern,
}

impl Priority {
    pub(super) fn between(grammar: &Grammar, winner: &TokenRule, loser: &TokenRule) -> Self {
        match (winner.rank, loser.rank) {
            (Rank::First, _) => Self::WhiteSpaceFirst,
            (Rank::Declared { block, .. }, Rank::Declared { block: later, .. }) if block < later => {
                Self::EarlierBlock
            }
            (_, Rank::Last) => Self::WhiteSpaceLast,
            _ if winner.rank < loser.rank => Self::QuotedToken,
            _ if grammar.notation == Notation::Lalrpop => Self::SortsLast,
            _ => Self::EarlierPattern,
        }
    }

    pub(super) fn words(self) -> &'static str {
        match self {
            Self::WhiteSpaceFirst => {
                "LALRPOP skips white space before it tries any token, unless the `match` block skips something"
            }
            Self::EarlierBlock => "an earlier `match` block wins",
            Self::WhiteSpaceLast => "a token wins over white space",
            Self::QuotedToken => "a quoted token wins over a pattern",
            Self::SortsLast => "they overlap, and LALRPOP's lexer takes the pattern that sorts last",
            Self::EarlierPattern => "the earlier pattern wins",
        }
    }
}

/// Text for a message, in which a line end can be seen.
pub(super) fn shown(text: &str) -> String {
    let escaped = clip(text, 60).replace('\n', "\\n").replace('\r', "\\r").replace('\t', "\\t");
    format!("`{}`", visible(&escaped))
}

/// How text that could have been an expected token came to be something else.
pub(crate) struct Misreading {
    pub(crate) span: Span,
    /// What it was taken for, such as "lexed as `Word`".
    pub(crate) taken_as: String,
    pub(crate) why: String,
    /// An expected token matches just the same text.
    pub(crate) is_tie: bool,
}

impl Scanner<'_> {
    /// The first piece of `text` that starts in `span`, and that an `expected` token matches but lost.
    pub(crate) fn misreading(&mut self, text: &str, span: Span, expected: &[TermId]) -> Option<Misreading> {
        let grammar = self.grammar;
        let rule = |found: &Match| &grammar.lexicon.rules[found.rule];
        self.pieces(text, span.range()).find_map(|(start, matches)| {
            let (winner, others) = matches.split_first()?;
            let loser = others
                .iter()
                .find(|other| rule(other).terminal.is_some_and(|term| expected.contains(&term)))?;
            let name = quote(&rule_name(grammar, rule(winner)));
            let is_tie = loser.end == winner.end;
            let taken_as = match rule(winner).terminal {
                Some(_) => format!("lexed as {name}"),
                None if matches!(rule(winner).rank, Rank::First | Rank::Last) => {
                    "skipped as white space".to_owned()
                }
                None => format!("skipped as {name}"),
            };
            let why = if is_tie || rule(winner).rank == Rank::First {
                Priority::between(grammar, rule(winner), rule(loser)).words()
            } else {
                "the longest match wins"
            };
            let why = format!(
                "{} could be {}, but {why}",
                shown(&text[start..loser.end]),
                quote(&rule_name(grammar, rule(loser)))
            );
            Some(Misreading { span: Span::new(start, winner.end), taken_as, why, is_tie })
        })
    }
}
