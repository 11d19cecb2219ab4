//! Builds a rule's alternatives from its lexemes and their roles.

use calc_lr_base::source::Span;
use foldhash::HashSet;

use super::classes::Classes;
use super::layout::RawRule;
use super::lexemes::{Kind, Lexeme};
use super::log::{Assumed, Remarks, Unreadable};
use super::operators::{Role, is_range_dash};
use super::style::Style;
use crate::limits::TooLarge;
use crate::syntax::ast::{Alternative, Repeat, Term, TermKind};
use crate::syntax::bnf::EMPTY_SIGNS;
use crate::syntax::nesting::Nesting;

/// These mean the empty alternative when they are alone in one, in upper or lower case.
const EMPTY_WORDS: [&str; 22] = [
    "eps",
    "epsilon",
    "empty",
    "lambda",
    "λ",
    "ε",
    "ɛ",
    "є",
    "ԑ",
    "𝜀",
    "𝜖",
    "𝛆",
    "€",
    "∈",
    "#",
    "<empty>",
    "<epsilon>",
    "<eps>",
    "<lambda>",
    "<null>",
    "\\epsilon",
    "\\eps",
];
/// These mean it only in a rule that looks like a list, and only if they never stand beside other symbols.
const EMPTY_STAND_INS: [&str; 7] = ["@", "^", "$", "&", "~", "?", "e"];
const ELLIPSIS: &str = "...";

pub(super) struct Builder<'a> {
    style: &'a Style,
    classes: &'a mut Classes,
    remarks: &'a mut Remarks,
    /// The bare symbols that share an alternative with others somewhere.
    accompanied: HashSet<String>,
    /// The body of the rule in hand mentions some rule.
    has_rules: bool,
    /// It has two alternatives, and names itself.
    is_list: bool,
}

/// A bracket that is open, or the rule itself.
struct Frame {
    start: usize,
    /// What opened the alternative in progress.
    opener: Span,
    terms: Vec<Term>,
    choices: Vec<Alternative>,
}

fn bare_text(lexeme: &Lexeme) -> Option<String> {
    match &lexeme.kind {
        Kind::Word(text) | Kind::Name(text) => Some(text.clone()),
        Kind::Sign(sign) => Some(sign.to_string()),
        _ => None,
    }
}

fn only_character(term: &Term) -> Option<char> {
    let (TermKind::Name(text) | TermKind::Literal(text)) = &term.kind else { return None };
    text.chars().next().filter(|_| text.chars().nth(1).is_none())
}

impl<'a> Builder<'a> {
    pub(super) fn new(
        rules: &[RawRule],
        style: &'a Style,
        classes: &'a mut Classes,
        remarks: &'a mut Remarks,
    ) -> Self {
        let alternatives = rules.iter().flat_map(|rule| rule.body.split(|lexeme| lexeme.is("|")));
        let accompanied =
            alternatives.filter(|symbols| symbols.len() > 1).flatten().filter_map(bare_text).collect();
        Self { style, classes, remarks, accompanied, has_rules: false, is_list: false }
    }

    pub(super) fn alternatives(
        &mut self,
        rule: &RawRule,
        roles: &[Role],
    ) -> Result<Vec<Alternative>, TooLarge> {
        self.has_rules = rule.body.iter().any(|lexeme| self.style.is_rule(lexeme));
        self.is_list = rule.body.iter().filter(|lexeme| lexeme.is("|")).count() == 1
            && rule.body.iter().any(|lexeme| bare_text(lexeme).is_some_and(|name| name == rule.head.name));
        let frame =
            |opener: Span| Frame { start: opener.start(), opener, terms: Vec::new(), choices: Vec::new() };
        let (mut outer, mut inner, mut nesting) = (Vec::new(), frame(rule.head.arrow), Nesting::default());
        for (at, (lexeme, &role)) in rule.body.iter().zip(roles).enumerate() {
            let span = lexeme.span;
            let sign = match role {
                Role::Open => Some('('),
                Role::Close(_) => Some(')'),
                Role::Postfix(_) => Some('*'),
                _ => None,
            };
            nesting.see(sign, span)?;
            match role {
                // A `|` that only lines up with those below it opens no alternative.
                Role::Bar
                    if at == 0
                        && lexeme.starts_line
                        && rule.body.iter().skip(1).any(|other| other.is("|") && other.starts_line)
                        && self.style.quotes_terminals => {}
                Role::Bar => self.finish(&mut inner, rule, span),
                Role::Open => outer.push(std::mem::replace(&mut inner, frame(span))),
                Role::Close(repeat) => {
                    let mut group = std::mem::replace(&mut inner, outer.pop().unwrap_or(frame(span)));
                    self.finish(&mut group, rule, span);
                    let term =
                        Term::new(group.start, TermKind::Group(self.spelt_out(group.choices)), span.end());
                    inner.terms.push(
                        repeat.into_iter().fold(term, |term, repeat| term.repeated(repeat, span.end())),
                    );
                }
                Role::Postfix(repeat) => {
                    let repeated = inner.terms.pop().map(|term| term.repeated(repeat, span.end()));
                    inner.terms.extend(repeated);
                }
                Role::Symbol if is_range_dash(&rule.body, at) && self.style.quotes_terminals => {
                    inner.terms.push(ellipsis(span))
                }
                Role::Symbol => inner.terms.push(self.symbol(lexeme)),
                Role::Nothing => {}
            }
        }
        self.finish(&mut inner, rule, Span::default());
        Ok(self.spelt_out(inner.choices))
    }

    fn symbol(&mut self, lexeme: &Lexeme) -> Term {
        let span = lexeme.span;
        let kind = match &lexeme.kind {
            Kind::Quoted(text) => TermKind::Literal(text.clone()),
            Kind::Character(character) => {
                self.remarks.assume(Assumed::Range, span);
                TermKind::Literal(character.to_string())
            }
            Kind::Class(inside) => {
                self.remarks.assume(Assumed::Range, span);
                let name = self.classes.written(inside, span);
                TermKind::Name(name.unwrap_or_else(|| {
                    self.remarks.refuse(Unreadable::BadRange, span);
                    inside.clone()
                }))
            }
            Kind::Ellipsis => TermKind::Name(".".repeat(span.range().len())),
            _ => TermKind::Name(bare_text(lexeme).unwrap_or_default()),
        };
        Term::new(span.start(), kind, span.end())
    }

    /// Ends the alternative in progress. `next` opens the one after it.
    fn finish(&mut self, frame: &mut Frame, rule: &RawRule, next: Span) {
        let (mut terms, mut if_empty) =
            (std::mem::take(&mut frame.terms), std::mem::replace(&mut frame.opener, next));
        if let [Term { kind: TermKind::Name(name), span, .. }] = &terms[..]
            && self.means_empty(name, rule)
        {
            self.remarks.assume(Assumed::Empty, *span);
            if_empty = *span;
            terms.clear();
        }
        terms.retain(|term| {
            let is_empty = matches!(&term.kind, TermKind::Name(name) if EMPTY_SIGNS.contains(&name.as_str()))
                || matches!(&term.kind, TermKind::Literal(text) if text.is_empty());
            if_empty = if is_empty { term.span } else { if_empty };
            !is_empty
        });
        frame.choices.push(Alternative::new(self.with_ranges(terms), if_empty));
    }

    fn means_empty(&self, name: &str, rule: &RawRule) -> bool {
        // JSON's `null` is a terminal, and stands in no list.
        let ends_list = name.eq_ignore_ascii_case("null") && self.is_list;
        let is_stand_in = EMPTY_STAND_INS.contains(&name)
            && !self.accompanied.contains(name)
            && (rule.head.name.ends_with('\'') || name != "e" && self.has_rules);
        (is_stand_in || ends_list || EMPTY_WORDS.contains(&name.to_lowercase().as_str()))
            && !self.style.heads.contains(name)
            && !EMPTY_SIGNS.contains(&name)
    }

    /// Makes a class of each `"0" ... "9"`.
    fn with_ranges(&mut self, terms: Vec<Term>) -> Vec<Term> {
        let mut joined: Vec<Term> = Vec::new();
        for term in terms {
            let range = match &joined[..] {
                [.., first, dots] if is_ellipsis(dots) => {
                    self.bounds(first, &term).map(|bounds| (first.span.to(term.span), bounds))
                }
                _ => None,
            };
            let Some((span, (first, last))) = range else {
                joined.push(term);
                continue;
            };
            joined.truncate(joined.len() - 2);
            self.remarks.assume(Assumed::Range, span);
            joined.push(Term::new(
                span.start(),
                TermKind::Name(self.classes.range(first, last, span)),
                span.end(),
            ));
        }
        if let Some(dots) =
            joined.iter().find(|term| is_ellipsis(term) && joined.len() > 1 && self.style.quotes_terminals)
        {
            self.remarks.refuse(Unreadable::BadRange, dots.span);
        }
        joined
    }

    fn bounds(&self, first: &Term, last: &Term) -> Option<(char, char)> {
        let is_rule =
            |term: &Term| matches!(&term.kind, TermKind::Name(name) if self.style.heads.contains(name));
        only_character(first)
            .zip(only_character(last))
            .filter(|(low, high)| low < high && !is_rule(first) && !is_rule(last))
    }

    /// Writes out each `a | b | ... | z`.
    fn spelt_out(&mut self, choices: Vec<Alternative>) -> Vec<Alternative> {
        const LONGEST_RANGE: usize = 128;
        let mut all = Vec::new();
        for (at, choice) in choices.iter().enumerate() {
            let alone = |at: usize| {
                choices
                    .get(at)
                    .and_then(|choice| if let [term] = &choice.terms[..] { Some(term) } else { None })
            };
            let neighbours = at.checked_sub(1).and_then(alone).zip(alone(at + 1));
            let bounds = neighbours.and_then(|(first, last)| self.bounds(first, last));
            // Between two letters or digits, dots are a range even in quotes.
            let is_quoted_range = |term: &Term| {
                matches!(&term.kind, TermKind::Literal(text) if text == ELLIPSIS)
                    && bounds.is_some_and(|(first, last)| first.is_alphanumeric() && last.is_alphanumeric())
            };
            let is_dots = |term: &&Term| {
                is_ellipsis(term) && (at > 0 || self.style.quotes_terminals) || is_quoted_range(term)
            };
            let Some(dots) = alone(at).filter(is_dots) else {
                all.push(choice.clone());
                continue;
            };
            match bounds.filter(|&(first, last)| (first..last).count() < LONGEST_RANGE) {
                Some((first, last)) => {
                    self.remarks.assume(Assumed::Range, dots.span);
                    let literal =
                        |character: char| Term { kind: TermKind::Literal(character.into()), ..dots.clone() };
                    let step = step(at.checked_sub(2).and_then(alone).and_then(only_character), first, last);
                    all.extend(
                        (first..last)
                            .step_by(step)
                            .skip(1)
                            .map(|character| Alternative::new(vec![literal(character)], dots.span)),
                    );
                }
                None => self.remarks.refuse(Unreadable::BadRange, dots.span),
            }
        }
        all
    }
}

/// It is 2 in `0 | 2 | ... | 8`, where `first` is `2`.
fn step(earlier: Option<char>, first: char, last: char) -> usize {
    let kinds = [char::is_ascii_digit, char::is_ascii_lowercase, char::is_ascii_uppercase];
    let earlier = earlier.filter(|earlier| kinds.iter().any(|is_kind| is_kind(earlier) && is_kind(&first)));
    let step = earlier.map_or(1, |earlier| (earlier..first).count());
    if (first..last).count().is_multiple_of(step) { step } else { 1 }
}

fn ellipsis(span: Span) -> Term {
    Term::new(span.start(), TermKind::Name(ELLIPSIS.into()), span.end())
}

fn is_ellipsis(term: &Term) -> bool {
    matches!(&term.kind, TermKind::Name(name) if name.len() > 1 && name.bytes().all(|dot| dot == b'.'))
}

/// The C standard's `name_opt` and `nameopt`.
pub(super) fn mark_optional(term: &mut Term, heads: &HashSet<String>) {
    let TermKind::Name(name) = &term.kind else { return };
    let stem = name.strip_suffix("opt").map(|stem| stem.trim_end_matches(['_', '-']));
    if let Some(stem) = stem.filter(|stem| heads.contains(*stem) && !heads.contains(name)) {
        *term = Term { kind: TermKind::Name(stem.to_owned()), ..term.clone() }
            .repeated(Repeat::Optional, term.span.end());
    }
}
