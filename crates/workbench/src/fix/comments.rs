//! Gives each comment inside a rule to one of its alternatives, so that it moves with that.

use calc_lr_base::source::{Edit, Span};
use foldhash::HashMap;

use super::rules::Rules;
use crate::syntax::ast::{Alternative, Rule};
use crate::syntax::{Document, Line, TokenKind};

pub(super) struct Comments<'a> {
    document: Document<'a>,
    /// By the span of their alternative.
    lines: HashMap<Span, Line<'a>>,
}

impl<'a> Comments<'a> {
    /// `None` if the rule holds something else that would be lost, such as an alternative that `#[cfg]` leaves out.
    pub(super) fn new(rules: Rules<'a>, parts: &[&Rule], alternatives: &[&Alternative]) -> Option<Self> {
        let mut comments = Self { document: rules.document(), lines: HashMap::default() };
        for rule in parts {
            let (mut at, mut previous) = (rule.annotation.unwrap_or(rule.name.span).end(), None);
            for alternative in
                alternatives.iter().filter(|each| rule.extent.range().contains(&each.extent.start()))
            {
                comments.share_out(
                    Span::new(at, alternative.extent.start()),
                    previous,
                    Some(alternative.span),
                )?;
                (at, previous) = (alternative.extent.end(), Some(alternative.span));
            }
            comments.share_out(Span::new(at, rule.extent.end()), previous, None)?;
        }
        Some(comments)
    }

    /// Gives the comments between two alternatives to the one whose line they end, or else to the next.
    fn share_out(&mut self, gap: Span, previous: Option<Span>, next: Option<Span>) -> Option<()> {
        let document = self.document;
        for token in document.tokens(gap) {
            let text = document.text(token.span).trim_end();
            if token.kind != TokenKind::Comment {
                if ["=", "{", "}", ",", ";"].contains(&text) {
                    continue;
                }
                return None;
            }
            let ends_previous_line = token.span.start() <= document.source.line_around(gap.start()).end();
            match previous {
                Some(previous) if next.is_none() || ends_previous_line => {
                    self.lines.entry(previous).or_default().comments_after.push(text)
                }
                _ => self.lines.entry(next?).or_default().comments_above.push(text),
            }
        }
        Some(())
    }

    /// An alternative with its comments, and with `edits`, which lie inside it, made.
    pub(super) fn line(&self, alternative: &Alternative, edits: Vec<Edit>) -> Option<Line<'a>> {
        let text = self.document.edited(self.document.body(alternative), edits)?;
        let comments = self.lines.get(&alternative.span).cloned().unwrap_or_default();
        Some(Line { text: if text.is_empty() { "ε".into() } else { text }, ..comments })
    }
}
