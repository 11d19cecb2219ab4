//! The loose reading, which takes a grammar as a person would. Files mix their habits freely, so each is
//! recognised by itself, from what the whole file shows; and each that is assumed is recorded.

mod classes;
mod comments;
mod heads;
mod layout;
mod lexemes;
mod operators;
mod remarks;
mod style;
mod symbols;
mod terms;
mod words;

use calc_lr_base::diagnostic::Explanation;
use calc_lr_base::source::{Source, Span};
use indexmap::IndexSet;

pub(crate) use remarks::{Assumed, Assumption};

use super::ast::{Line, Rule, Term, TermKind, Word};
use crate::model::grammar::Notation;
use crate::model::lexicon::Key;
use crate::read::bnf;
use crate::read::text::Text;
use classes::Classes;
use layout::RawRule;
use lexemes::{Kind, Lexeme};
use operators::Operators;
use remarks::Remarks;
use style::Style;

pub(crate) struct Loose {
    pub(crate) text: Text,
    /// In source order.
    pub(crate) assumptions: Vec<Assumption>,
    /// It has refused a feature by name.
    pub(crate) names_a_cause: bool,
}

/// `is_ebnf` if the file's name says so.
pub(crate) fn read(source: &Source, is_ebnf: bool) -> Loose {
    let (mut remarks, mut mistakes) = (Remarks::default(), Vec::new());
    let layout::Layout { mut rules, directives, precs } = layout::divide(source, &mut remarks);
    let mut lines = bnf::parse(&only(source.text(), &directives), Notation::Bnf, &mut mistakes);
    let declared =
        lines.iter().flat_map(declared_terms).filter_map(|term| Some(Key::of(term)?.name())).collect();
    let has_line_alternatives = lines_as_alternatives(&mut rules, source, &mut remarks);
    let style = Style::new(&rules, is_ebnf);
    symbols::separate(&mut rules, &style, &declared, source, &mut remarks);
    let operators =
        Operators::new(&rules, &style, rules.iter().any(|rule| source.slice(rule.head.arrow) == "="));
    let roles: Vec<_> = rules.iter().map(|rule| operators.roles(rule, &mut remarks)).collect();
    let mut classes = Classes::default();
    let mut builder = terms::Builder::new(&rules, &style, &mut classes, &mut remarks);
    let mut characters = IndexSet::new();
    for (rule, roles) in rules.iter().zip(roles) {
        let mut alternatives = builder
            .alternatives(rule, &roles)
            .map_err(|limit| mistakes.push(limit.into()))
            .unwrap_or_default();
        for term in alternatives.iter_mut().flat_map(|alternative| &mut alternative.terms) {
            if has_line_alternatives {
                terms::mark_optional(term, &style.heads);
            }
            characters.extend(term.flattened().into_iter().filter_map(|inner| character_of(inner, &style)));
        }
        lines.push(Line::Rule(Rule::new(
            Word { text: rule.head.name.clone(), span: rule.head.span },
            alternatives,
        )));
    }
    attach(precs, &mut lines);
    lines.extend(classes.lines(&characters).map_err(|limit| mistakes.push(limit.into())).unwrap_or_default());
    let is_explained = !remarks.refusals.is_empty();
    let mut text = bnf::assemble(lines, Notation::Ebnf, source, mistakes, is_explained);
    text.faults.extend(
        remarks.refusals.iter().map(|&(what, span)| Explanation::from(what.diagnostic(source, span))),
    );
    remarks.assumptions.sort_by_key(|assumption| assumption.span.start());
    Loose {
        text,
        assumptions: remarks.assumptions,
        names_a_cause: remarks.refusals.iter().any(|refusal| refusal.0.is_telling()),
    }
}

/// The text with all but its directives blanked out.
pub(crate) fn directives(source: &Source) -> String {
    only(source.text(), &layout::divide(source, &mut Remarks::default()).directives)
}

/// The names that a directive makes one symbol each. Signs stay open to other readings.
fn declared_terms(line: &Line) -> Vec<&Term> {
    let is_word = |term: &&Term| matches!(&term.kind, TermKind::Name(name) if name.chars().nth(1).is_some());
    match line {
        Line::Token(term, _) => vec![term],
        Line::Level(level) => level.tokens.iter().filter(is_word).collect(),
        _ => Vec::new(),
    }
}

/// Gives each `%prec` to the last alternative that starts before it.
fn attach(mut precs: Vec<Term>, lines: &mut [Line]) {
    let rules =
        lines.iter_mut().filter_map(|line| if let Line::Rule(rule) = line { Some(rule) } else { None });
    for alternative in rules.flat_map(|rule| &mut rule.alternatives).rev() {
        alternative.precs =
            precs.split_off(precs.partition_point(|prec| prec.span.start() < alternative.span.start()));
    }
}

/// `text` with all but `kept` blanked out, so that places stay the same.
fn only(text: &str, kept: &[Span]) -> String {
    let mut blanked = String::new();
    for span in kept {
        blanked.extend(std::iter::repeat_n('\n', span.start() - blanked.len()));
        blanked += &text[span.range()];
    }
    blanked
}

fn character_of(term: &Term, style: &Style) -> Option<char> {
    let text = match &term.kind {
        TermKind::Name(name) if !style.heads.contains(name) => name,
        TermKind::Literal(text) => text,
        _ => return None,
    };
    text.chars().next().filter(|_| text.chars().nth(1).is_none())
}

/// The C standard's way: a head and a colon on a line of their own, and then no `|` between alternatives.
fn lines_as_alternatives(rules: &mut [RawRule], source: &Source, remarks: &mut Remarks) -> bool {
    let is_below = |rule: &RawRule| {
        source.slice(rule.head.arrow) == ":" && rule.body.first().is_some_and(|first| first.starts_line)
    };
    let has_bar = |rule: &RawRule| rule.body.iter().any(|lexeme| lexeme.starts_line && lexeme.is("|"));
    let is_so = 2 * rules.iter().filter(|rule| is_below(rule)).count() > rules.len()
        && !rules.iter().any(has_bar)
        && remarks.assumptions.iter().all(|assumption| assumption.what != Assumed::Terminator)
        && rules.iter().all(|rule| rule.body.windows(2).all(|two| !(two[0].is("|") && two[1].starts_line)));
    for rule in rules.iter_mut().filter(|_| is_so) {
        let is_one_of =
            matches!(&rule.body[..], [one, of, ..] if source.slice(one.span.to(of.span)) == "one of");
        let body = std::mem::take(&mut rule.body).into_iter().skip(if is_one_of { 2 } else { 0 });
        for mut lexeme in body {
            let is_next = rule
                .body
                .last()
                .is_some_and(|last| lexeme.starts_line || is_one_of && !last.touches(&lexeme));
            if lexeme.is("|") {
                lexeme.kind = Kind::Word("|".into());
            }
            // It stands at the arrow, where it touches neither neighbour.
            let bar = Lexeme { kind: Kind::Sign('|'), span: rule.head.arrow, starts_line: false };
            rule.body.extend(is_next.then_some(bar).into_iter().chain([lexeme]));
        }
        remarks.assume(Assumed::LinesAreAlternatives, rule.head.span);
    }
    remarks.assumptions.retain(|assumption| !is_so || assumption.what != Assumed::Continuation);
    is_so
}
