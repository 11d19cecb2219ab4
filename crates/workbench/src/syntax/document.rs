//! A syntax tree with its text: the questions that every edit asks, and the edits that several notations share.

use calc_lr_base::source::{Edit, Patch, Source, Span};

use super::ast::Alternative;
use super::item::{Associativity, ItemKind};
use super::token::{CodeKind, Token, TokenKind};
use super::tree::SyntaxTree;

#[derive(Clone, Copy)]
pub(crate) struct Document<'a> {
    pub(crate) tree: &'a SyntaxTree,
    pub(crate) source: &'a Source,
}

impl<'a> Document<'a> {
    pub(crate) fn text(self, span: Span) -> &'a str {
        self.source.slice(span)
    }

    pub(crate) fn tokens(self, span: Span) -> &'a [Token] {
        self.tree.tokens.within(span)
    }

    /// The text of each token in `span`. Two stretches with the same words differ only in white space.
    pub(crate) fn words(self, span: Span) -> impl Iterator<Item = &'a str> {
        self.tokens(span).iter().map(move |token| self.text(token.span))
    }

    /// The comments in `span`. Yacc's `/* empty */` is a sign and not prose, so it does not count.
    pub(crate) fn comments(self, span: Span) -> impl Iterator<Item = Span> {
        let comments = self.tokens(span).iter().filter(|token| token.is_comment());
        comments
            .map(move |token| self.source.trimmed(token.span))
            .filter(move |&comment| !self.text(comment).eq_ignore_ascii_case(super::yacc::EMPTY))
    }

    /// The tokens of one kind in the code inside `span`.
    pub(crate) fn code(self, span: Span, kind: CodeKind) -> impl Iterator<Item = Span> {
        let own = self.tokens(span).iter().filter(move |token| token.kind == TokenKind::Code(kind));
        own.map(|token| token.span)
    }

    /// An alternative's own text, without the sign that opens it.
    pub(crate) fn body(self, alternative: &Alternative) -> Span {
        let start = alternative.opener.map_or(alternative.extent.start(), Span::end);
        self.source.trimmed(Span::new(start, alternative.extent.end()))
    }

    /// The text of `span`, with `edits` made. `None` if they overlap, or do not lie inside it.
    pub(crate) fn edited(self, span: Span, edits: Vec<Edit>) -> Option<String> {
        let mut shifted = Vec::new();
        for edit in edits {
            let (start, end) = (edit.span().start(), edit.span().end());
            if start < span.start() || end > span.end() {
                return None;
            }
            shifted.push(Edit::replace(Span::new(start - span.start(), end - span.start()), edit.text()));
        }
        Some(Patch::new(shifted)?.apply(self.text(span)))
    }

    /// `span`, extended over the next token if that is `separator`.
    pub(super) fn with_separator(self, span: Span, separator: &str) -> Span {
        match self.tree.tokens.from(span.end()).first() {
            Some(next) if self.text(next.span) == separator => span.to(next.span),
            _ => span,
        }
    }

    /// Removes an alternative that `|` parts from the others. `None` if it is the only one under its head.
    pub(super) fn remove_barred_alternative(self, alternative: &Alternative) -> Option<Edit> {
        let (rule, index) = self.tree.rules().find_map(|rule| {
            Some((rule, rule.alternatives.iter().position(|own| own.extent == alternative.extent)?))
        })?;
        if index > 0 {
            return Some(self.source.removal(alternative.extent));
        }
        // The first has the arrow, so the second moves up to it.
        let span = Span::new(self.body(alternative).start(), self.body(rule.alternatives.get(1)?).start());
        let is_spaced = alternative.opener.is_some_and(|arrow| arrow.end() < span.start());
        Some(Edit::replace(span, if is_spaced { "" } else { " " }))
    }

    /// Writes a line such as `%left + -` before the level `tighter`, or else after the last level.
    /// The first level of a file goes at `if_first`.
    pub(super) fn declare_level(
        self,
        associativity: Associativity,
        names: &[String],
        tighter: Option<Span>,
        if_first: usize,
    ) -> Edit {
        let line = format!("{} {}", associativity.directive(), names.join(" "));
        if let Some(tighter) = tighter {
            let indentation = self.source.indentation(tighter.start());
            return Edit::insert(tighter.start(), format!("{line}\n{indentation}"));
        }
        let last = self.tree.items.iter().rev().find_map(|item| match &item.kind {
            ItemKind::Level(level) => Some(level.span.end()),
            _ => None,
        });
        match last {
            Some(end) => Edit::insert(self.past_trailing_comments(end), format!("\n{line}")),
            None => Edit::insert(if_first, format!("{line}\n")),
        }
    }

    /// The end of the line if only comments and `;` follow `offset` on it, or else `offset`.
    fn past_trailing_comments(self, offset: usize) -> usize {
        let line_end = self.source.line_around(offset).end();
        let is_trailing = |token: &Token| {
            self.text(token.span) == ";" || token.is_comment() && token.span.end() <= line_end
        };
        if self.tokens(Span::new(offset, line_end)).iter().all(is_trailing) { line_end } else { offset }
    }
}

/// Gives an alternative the precedence of `name`, with `%prec`.
pub(super) fn set_prec(alternative: &Alternative, name: &str) -> Edit {
    if let Some(old) = alternative.precs.first() {
        return Edit::replace(old.span, name);
    }
    let end = alternative.terms.last().map_or(alternative.span, |last| last.extent).end();
    Edit::insert(end.max(alternative.span.end()), format!(" %prec {name}"))
}
