//! Edits of a `.bnf`, `.ebnf` or `.ag` file.

use calc_lr_base::source::{Edit, Span};

use super::is_bare;
use crate::syntax::ast::{Alternative, Rule};
use crate::syntax::document::{self, Document};
use crate::syntax::item::{Associativity, ItemKind};
use crate::syntax::notation::{Dialect, Notation};
use crate::syntax::writer::{Line, Writer};

/// A rule that is longer gets a line for each alternative.
const MAX_LINE_LENGTH: usize = 80;

pub(in crate::syntax) struct BnfWriter<'a>(pub(in crate::syntax) Document<'a>);

impl Writer for BnfWriter<'_> {
    fn document(&self) -> Document<'_> {
        self.0
    }

    fn is_reserved(&self, name: &str, _is_token: bool) -> bool {
        !name.is_empty() && !name.contains(char::is_whitespace) && !is_bare(name)
    }

    fn directives(&self) -> Vec<&'static str> {
        vec!["%token", "%skip", "%left", "%right", "%nonassoc", "%precedence", "%prec", "%empty", "%notation"]
    }

    /// The loose reading depends on the layout of the whole file, and attribute rules name the symbols of their
    /// alternative.
    fn can_restructure(&self) -> bool {
        matches!(self.0.tree.dialect, Dialect::Strict(Notation::Bnf | Notation::Ebnf))
    }

    fn replace_rule(&self, old: &Rule, first: &Alternative, new: &[(String, Vec<Line>)]) -> Option<Edit> {
        let arrow = self.0.text(first.opener?);
        let rules: Vec<String> = new.iter().map(|(name, lines)| rule_text(name, arrow, lines)).collect();
        Some(Edit::replace(old.extent, rules.join("\n")))
    }

    fn declare_level(
        &self,
        associativity: Associativity,
        names: &[String],
        tighter: Option<Span>,
    ) -> Option<Edit> {
        let first_rule = self.0.tree.items.iter().find(|item| matches!(item.kind, ItemKind::Rule(_)))?;
        let line = self.0.source.line_around(first_rule.span.start());
        Some(self.0.declare_level(associativity, names, tighter, line.start()))
    }

    fn set_prec(&self, alternative: &Alternative, name: &str) -> Option<Edit> {
        Some(document::set_prec(alternative, name))
    }
}

fn rule_text(name: &str, arrow: &str, lines: &[Line]) -> String {
    let texts: Vec<&str> = lines.iter().map(|line| line.text.as_str()).collect();
    let one_line = format!("{name} {arrow} {}", texts.join(" | "));
    let has_comments =
        lines.iter().any(|line| !line.comments_above.is_empty() || !line.comments_after.is_empty());
    if one_line.len() <= MAX_LINE_LENGTH && !has_comments {
        return one_line;
    }
    let margin = " ".repeat(name.chars().count() + arrow.chars().count());
    let line_text = |(index, line): (usize, &Line)| match index {
        0 => format!("{}{name} {arrow} {}{}", line.above(""), line.text, line.after()),
        _ => format!("\n{}{margin}| {}{}", line.above(&margin), line.text, line.after()),
    };
    lines.iter().enumerate().map(line_text).collect()
}
