//! Builds a rule's alternatives from its lexemes and their roles.

use calc_lr_base::source::Span;
use foldhash::HashSet;

use super::classes::Classes;
use super::layout::RawRule;
use super::lexemes::{Kind, Lexeme, only_character};
use super::log::{Assumed, Log, LooseError};
use super::operators::{Role, is_range_dash};
use super::style::Style;
use crate::limits::TooLarge;
use crate::syntax::ast::{Alternative, Repeat, Term, TermKind};
use crate::syntax::bnf::EMPTY_SIGNS;
use crate::syntax::nesting::Nesting;

/// These mean the empty alternative when they are alone in one, in upper or lower case.
const EMPTY_WORDS: &str = r"eps epsilon empty lambda λ ε ɛ є ԑ 𝜀 𝜖 𝛆 € ∈ #
    <empty> <epsilon> <eps> <lambda> <null> \epsilon \eps";
/// These mean it only in a rule that looks like a list, and only if they never stand beside other symbols.
const EMPTY_STAND_INS: [&str; 7] = ["@", "^", "$", "&", "~", "?", "e"];
const ELLIPSIS: &str = "...";

pub(super) struct Builder<'a> {
    style: &'a Style,
    classes: &'a mut Classes,
    log: &'a mut Log,
    /// The bare symbols that share an alternative with others somewhere.
    beside_others: HashSet<String>,
    /// The current rule mentions some rule.
    has_rules: bool,
    /// The current rule has two alternatives, and names itself.
    is_list: bool,
}

/// A bracket that is open, or the rule itself.
struct Frame {
    start: usize,
    /// What opened the alternative in progress.
    opener: Span,
    terms: Vec<Term>,
    alternatives: Vec<Alternative>,
}

fn bare_text(lexeme: &Lexeme) -> Option<String> {
    match &lexeme.kind {
        Kind::Word(text) | Kind::Name(text) => Some(text.clone()),
        Kind::Sign(sign) => Some(sign.to_string()),
        _ => None,
    }
}

impl<'a> Builder<'a> {
    pub(super) fn new(
        rules: &[RawRule],
        style: &'a Style,
        classes: &'a mut Classes,
        log: &'a mut Log,
    ) -> Self {
        let alternatives = rules.iter().flat_map(|rule| rule.body.split(|lexeme| lexeme.is("|")));
        let beside_others =
            alternatives.filter(|symbols| symbols.len() > 1).flatten().filter_map(bare_text).collect();
        Self { style, classes, log, beside_others, has_rules: false, is_list: false }
    }

    pub(super) fn alternatives(
        &mut self,
        rule: &RawRule,
        roles: &[Role],
    ) -> Result<Vec<Alternative>, TooLarge> {
        self.has_rules = rule.body.iter().any(|lexeme| self.style.is_rule(lexeme));
        self.is_list = rule.body.iter().filter(|lexeme| lexeme.is("|")).count() == 1
            && rule.body.iter().any(|lexeme| bare_text(lexeme).is_some_and(|name| name == rule.head.name));
        let frame = |opener: Span| Frame {
            start: opener.start(),
            opener,
            terms: Vec::new(),
            alternatives: Vec::new(),
        };
        let (mut outer, mut inner) = (Vec::new(), frame(rule.head.arrow));
        let mut nesting = Nesting::default();
        let has_bars_below = rule.body.iter().skip(1).any(|lexeme| lexeme.is("|") && lexeme.starts_line);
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
                    if at == 0 && lexeme.starts_line && has_bars_below && self.style.quotes_terminals => {}
                Role::Bar => self.finish(&mut inner, rule, span),
                Role::Open => outer.push(std::mem::replace(&mut inner, frame(span))),
                Role::Close(repeat) => {
                    let mut group = std::mem::replace(&mut inner, outer.pop().unwrap_or(frame(span)));
                    self.finish(&mut group, rule, span);
                    let kind = TermKind::Group(self.spell_out_ranges(group.alternatives));
                    let term = Term::new(group.start, kind, span.end());
                    inner.terms.push(if let Some(repeat) = repeat {
                        term.repeated(repeat, span.end())
                    } else {
                        term
                    });
                }
                Role::Postfix(repeat) => {
                    let repeated = inner.terms.pop().map(|term| term.repeated(repeat, span.end()));
                    inner.terms.extend(repeated);
                }
                Role::Symbol if is_range_dash(&rule.body, at) && self.style.quotes_terminals => {
                    inner.terms.push(Term::new(span.start(), TermKind::Name(ELLIPSIS.into()), span.end()));
                }
                Role::Symbol => inner.terms.push(self.symbol(lexeme)),
                Role::Nothing => {}
            }
        }
        self.finish(&mut inner, rule, Span::default());
        Ok(self.spell_out_ranges(inner.alternatives))
    }

    fn symbol(&mut self, lexeme: &Lexeme) -> Term {
        let span = lexeme.span;
        let kind = match &lexeme.kind {
            Kind::Quoted(text) => TermKind::Literal(text.clone()),
            Kind::Character(character) => {
                self.log.assume(Assumed::Range, span);
                TermKind::Literal(character.to_string())
            }
            Kind::Class(inside) => {
                self.log.assume(Assumed::Range, span);
                let name = self.classes.written(inside, span);
                TermKind::Name(name.unwrap_or_else(|| {
                    self.log.error(LooseError::BadRange, span);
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
        let mut terms = std::mem::take(&mut frame.terms);
        let mut if_empty = std::mem::replace(&mut frame.opener, next);
        if let [Term { kind: TermKind::Name(name), span, .. }] = &terms[..]
            && self.means_empty(name, rule)
        {
            self.log.assume(Assumed::Empty, *span);
            if_empty = *span;
            terms.clear();
        }
        let is_empty = |term: &mut Term| match &term.kind {
            TermKind::Name(name) => EMPTY_SIGNS.contains(&name.as_str()),
            _ => term.text() == Some(""),
        };
        let if_empty = terms.extract_if(.., is_empty).last().map_or(if_empty, |sign| sign.span);
        frame.alternatives.push(Alternative::new(self.join_ranges(terms), if_empty));
    }

    fn means_empty(&self, name: &str, rule: &RawRule) -> bool {
        // JSON's `null` is a terminal, and stands in no list.
        let ends_list = name.eq_ignore_ascii_case("null") && self.is_list;
        let is_stand_in = EMPTY_STAND_INS.contains(&name)
            && !self.beside_others.contains(name)
            && (rule.head.name.ends_with('\'') || name != "e" && self.has_rules);
        let lowered = name.to_lowercase();
        (is_stand_in || ends_list || EMPTY_WORDS.split_whitespace().any(|word| word == lowered))
            && !self.style.heads.contains(name)
            && !EMPTY_SIGNS.contains(&name)
    }

    /// Makes a class of each `"0" ... "9"`.
    fn join_ranges(&mut self, terms: Vec<Term>) -> Vec<Term> {
        let mut joined: Vec<Term> = Vec::new();
        for term in terms {
            if let [.., first, dots] = &joined[..]
                && is_ellipsis(dots)
                && let Some((low, high)) = self.bounds(first, &term)
            {
                let span = first.span.to(term.span);
                self.log.assume(Assumed::Range, span);
                let name = TermKind::Name(self.classes.range(low, high, span));
                joined.truncate(joined.len() - 2);
                joined.push(Term::new(span.start(), name, span.end()));
            } else {
                joined.push(term);
            }
        }
        if self.style.quotes_terminals
            && joined.len() > 1
            && let Some(dots) = joined.iter().find(|term| is_ellipsis(term))
        {
            self.log.error(LooseError::BadRange, dots.span);
        }
        joined
    }

    fn bounds(&self, first: &Term, last: &Term) -> Option<(char, char)> {
        let (low, high) = (self.style.character_of(first)?, self.style.character_of(last)?);
        (low < high).then_some((low, high))
    }

    /// Writes out each `a | b | ... | z`.
    fn spell_out_ranges(&mut self, alternatives: Vec<Alternative>) -> Vec<Alternative> {
        const MAX_RANGE_LENGTH: usize = 128;
        let only_term =
            |at: usize| if let [term] = &alternatives.get(at)?.terms[..] { Some(term) } else { None };
        let mut all = Vec::new();
        for (at, alternative) in alternatives.iter().enumerate() {
            let around = at.checked_sub(1).and_then(only_term).zip(only_term(at + 1));
            let bounds = around.and_then(|(first, last)| self.bounds(first, last));
            // Between two letters or digits, dots are a range even in quotes.
            let is_quoted_range = |term: &Term| {
                matches!(&term.kind, TermKind::Literal(text) if text == ELLIPSIS)
                    && bounds.is_some_and(|(first, last)| first.is_alphanumeric() && last.is_alphanumeric())
            };
            let is_dots = |term: &&Term| {
                is_ellipsis(term) && (at > 0 || self.style.quotes_terminals) || is_quoted_range(term)
            };
            let Some(dots) = only_term(at).filter(is_dots) else {
                all.push(alternative.clone());
                continue;
            };
            let Some((first, last)) = bounds.filter(|&(low, high)| (low..high).count() < MAX_RANGE_LENGTH)
            else {
                self.log.error(LooseError::BadRange, dots.span);
                continue;
            };
            self.log.assume(Assumed::Range, dots.span);
            let earlier = at.checked_sub(2).and_then(only_term).and_then(Term::text).and_then(only_character);
            for character in (first..last).step_by(range_step(earlier, first, last)).skip(1) {
                let literal = Term { kind: TermKind::Literal(character.into()), ..dots.clone() };
                all.push(Alternative::new(vec![literal], dots.span));
            }
        }
        all
    }
}

/// The step is 2 in `0 | 2 | ... | 8`, where `earlier` is `0`, `first` is `2` and `last` is `8`.
fn range_step(earlier: Option<char>, first: char, last: char) -> usize {
    let kinds = [char::is_ascii_digit, char::is_ascii_lowercase, char::is_ascii_uppercase];
    let earlier = earlier.filter(|earlier| kinds.iter().any(|is_kind| is_kind(earlier) && is_kind(&first)));
    let step = earlier.map_or(1, |earlier| (earlier..first).count());
    if (first..last).count().is_multiple_of(step) { step } else { 1 }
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
