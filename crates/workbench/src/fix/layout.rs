//! Writes rules anew from the alternatives of an old one, each with the comments that stood at it.

use calc_lr_base::source::{Edit, Span};
use foldhash::HashMap;

use super::written::Written;
use crate::model::grammar::Notation;
use crate::syntax::ast::{Alternative, Rule};

/// A BNF rule that is longer gets a line for each alternative.
const LONGEST_LINE: usize = 80;

#[derive(Clone, Default)]
pub(super) struct Line<'a> {
    above: Vec<&'a str>,
    text: String,
    after: Vec<&'a str>,
}

impl Line<'_> {
    pub(super) fn plain(text: String) -> Self {
        Self { text, ..Self::default() }
    }
}

pub(super) struct Layout<'a> {
    written: Written<'a>,
    /// The old rule's parts, each once.
    parts: Vec<&'a Rule>,
    /// The comments of each alternative, by its span.
    comments: HashMap<Span, Line<'a>>,
    indentation: &'a str,
    arrow: &'a str,
}

impl<'a> Layout<'a> {
    /// `None` if the rule holds something that would be lost, such as an alternative that `#[cfg]` leaves out.
    pub(super) fn new(written: Written<'a>, name: &str) -> Option<Self> {
        let mut parts: Vec<&Rule> = written.parts(name).collect();
        parts.dedup_by_key(|rule| rule.extent);
        let all = written.alternatives_of(name);
        let first = all.first()?.extent;
        let own_line = written.source.indentation(first.start());
        let indentation = if written.starts_line(first.start()) { own_line } else { "    " };
        let arrow = written.text(first).split_whitespace().next()?;
        let mut layout = Self { written, parts, comments: HashMap::default(), indentation, arrow };
        for rule in layout.parts.clone() {
            let (mut at, mut previous) = (rule.annotation.unwrap_or(rule.name.span).end(), None);
            for alternative in all.iter().filter(|each| rule.extent.range().contains(&each.extent.start())) {
                layout.share_out(
                    Span::new(at, alternative.extent.start()),
                    previous,
                    Some(alternative.span),
                )?;
                (at, previous) = (alternative.extent.end(), Some(alternative.span));
            }
            layout.share_out(Span::new(at, rule.extent.end()), previous, None)?;
        }
        Some(layout)
    }

    /// Gives the comments between two alternatives to the one whose line they end, or else to the next.
    fn share_out(&mut self, gap: Span, previous: Option<Span>, next: Option<Span>) -> Option<()> {
        let text = self.written.text(gap);
        let mut rest = text.to_owned();
        for (at, comment) in self.written.comments(text) {
            rest = rest.replacen(comment, "", 1);
            match (previous, next) {
                (Some(previous), _) if next.is_none() || !text[..at].contains('\n') => {
                    self.comments.entry(previous).or_default().after.push(comment)
                }
                _ => self.comments.entry(next?).or_default().above.push(comment),
            }
        }
        rest.chars().all(|sign| sign.is_whitespace() || "={},;".contains(sign)).then_some(())
    }

    /// An alternative, with edits that lie inside it.
    pub(super) fn line(&self, alternative: &Alternative, edits: Vec<Edit>) -> Option<Line<'a>> {
        let text =
            Some(self.written.edited(self.written.body(alternative), edits)?).filter(|text| !text.is_empty());
        Some(Line {
            text: text.unwrap_or("ε".into()),
            ..self.comments.get(&alternative.span).cloned().unwrap_or_default()
        })
    }

    pub(super) fn rule(&self, name: &str, lines: Vec<Line>) -> String {
        let above = |line: &Line, indentation: &str| {
            line.above.iter().map(|comment| format!("{indentation}{comment}\n")).collect::<String>()
        };
        let after = |line: &Line| {
            line.after.iter().map(|comment| format!(" {comment}")).collect::<Vec<_>>().join("\n")
        };
        if self.written.notation() == Notation::Lalrpop {
            let own = |line: &Line| {
                format!(
                    "{}{}{},{}\n",
                    above(line, self.indentation),
                    self.indentation,
                    line.text,
                    after(line)
                )
            };
            return format!(
                "{name}{} = {{\n{}}};",
                self.written.annotation(self.parts[0]),
                lines.iter().map(own).collect::<String>()
            );
        }
        let one_line = format!(
            "{name} {} {}",
            self.arrow,
            lines.iter().map(|line| line.text.as_str()).collect::<Vec<_>>().join(" | ")
        );
        if one_line.len() <= LONGEST_LINE
            && lines.iter().all(|line| line.above.is_empty() && line.after.is_empty())
        {
            return one_line;
        }
        let margin = " ".repeat(name.chars().count() + self.arrow.chars().count());
        let own = |(index, line): (usize, &Line)| match index {
            0 => format!("{}{name} {} {}{}", above(line, ""), self.arrow, line.text, after(line)),
            _ => format!("\n{}{margin}| {}{}", above(line, &margin), line.text, after(line)),
        };
        lines.iter().enumerate().map(own).collect()
    }

    /// Puts new rules in the place of the old.
    pub(super) fn replacement(&self, rules: &[String]) -> Vec<Edit> {
        let gap = if self.written.notation() == Notation::Lalrpop { "\n\n" } else { "\n" };
        let others = self.parts[1..].iter().map(|part| self.written.rule_removal(part.extent));
        [Edit::replace(self.parts[0].extent, rules.join(gap))].into_iter().chain(others).collect()
    }
}
