//! The loose reading, which takes a grammar as a person would. Files mix their habits freely, so each is
//! recognised by itself, from what the whole file shows; and each that is assumed is recorded.

mod classes;
mod comments;
mod heads;
mod layout;
mod lexemes;
mod log;
mod operators;
mod style;
mod symbols;
mod terms;
mod words;

use calc_lr_base::source::{Source, Span};
use indexmap::IndexSet;

pub use log::Unreadable;
pub(crate) use log::{Assumed, Assumption};

use super::ast::{Rule, Term, TermKind, Word};
use super::bnf;
use super::item::{Item, ItemKind, Origin};
use super::notation::{Dialect, Notation};
use super::problem::SyntaxProblem;
use super::token::{Token, TokenKind};
use super::tree::SyntaxTree;
use classes::Classes;
use layout::RawRule;
use lexemes::{Kind, Lexeme};
use log::Remarks;
use operators::{Operators, Role};
use style::Style;

/// `is_ebnf` if the file's name says so.
pub(super) fn parse(source: &Source, is_ebnf: bool) -> SyntaxTree {
    let mut remarks = Remarks::default();
    let layout::Layout { mut rules, directives, precs, mut tokens } = layout::divide(source, &mut remarks);
    let strict = bnf::parse(&only(source.text(), &directives), Notation::Bnf);
    tokens.extend(strict.tokens.iter());
    let declared = strict.sound_items().flat_map(declared_names).map(str::to_owned).collect();
    let SyntaxTree { mut items, mut problems, .. } = strict;

    let has_line_alternatives = lines_as_alternatives(&mut rules, source, &mut remarks);
    let style = Style::new(&rules, is_ebnf);
    symbols::separate(&mut rules, &style, &declared, source, &mut remarks);
    let operators =
        Operators::new(&rules, &style, rules.iter().any(|rule| source.slice(rule.head.arrow) == "="));
    let roles: Vec<_> = rules.iter().map(|rule| operators.roles(rule, &mut remarks)).collect();

    let mut classes = Classes::default();
    let mut builder = terms::Builder::new(&rules, &style, &mut classes, &mut remarks);
    let mut characters = IndexSet::new();
    for (raw, roles) in rules.iter().zip(roles) {
        tokens.extend(tokens_of(raw, &roles));
        let mut alternatives = builder.alternatives(raw, &roles).unwrap_or_else(|limit| {
            problems.push(limit.into());
            Vec::new()
        });
        for term in alternatives.iter_mut().flat_map(|alternative| &mut alternative.terms) {
            if has_line_alternatives {
                terms::mark_optional(term, &style.heads);
            }
            characters.extend(term.flattened().into_iter().filter_map(|inner| character_of(inner, &style)));
        }
        let rule = Rule::new(Word { text: raw.head.name.clone(), span: raw.head.span }, alternatives);
        items.push(Item { span: rule.extent, origin: Origin::Parsed, kind: ItemKind::Rule(rule) });
    }
    attach(precs, &mut items);
    match classes.items(&characters) {
        Ok(implied) => items.extend(implied),
        Err(limit) => problems.push(limit.into()),
    }

    let Remarks { mut assumptions, refusals } = remarks;
    problems.extend(refusals.into_iter().map(|(what, span)| SyntaxProblem::Unreadable(what, span)));
    assumptions.sort_by_key(|assumption| assumption.span.start());
    tokens.extend(assumptions.iter().filter_map(dropped_token));
    SyntaxTree {
        assumptions,
        ..SyntaxTree::new(Dialect::Loose { is_ebnf }, source.text(), tokens, items, problems)
    }
}

fn tokens_of(rule: &RawRule, roles: &[Role]) -> Vec<Token> {
    let mut tokens = vec![
        Token { kind: TokenKind::Name, span: rule.head.span },
        Token { kind: TokenKind::Operator, span: rule.head.arrow },
    ];
    for (lexeme, role) in rule.body.iter().zip(roles) {
        let kind = match (role, &lexeme.kind) {
            (Role::Symbol, Kind::Quoted(_) | Kind::Character(_)) => TokenKind::String,
            (Role::Symbol, Kind::Class(_)) => TokenKind::Pattern,
            (Role::Symbol, _) => TokenKind::Name,
            (Role::Nothing, _) => TokenKind::Punctuation,
            (Role::Bar | Role::Open | Role::Close(_) | Role::Postfix(_), _) => TokenKind::Operator,
        };
        tokens.push(Token { kind, span: lexeme.span });
    }
    tokens
}

/// The token for what was assumed to be no part of a rule.
fn dropped_token(assumption: &Assumption) -> Option<Token> {
    let kind = match assumption.what {
        Assumed::Numbering => TokenKind::Number,
        Assumed::Title => TokenKind::Comment,
        Assumed::Terminator => TokenKind::Punctuation,
        _ => return None,
    };
    Some(Token { kind, span: assumption.span })
}

/// The names that a directive makes one symbol each. Signs stay open to other readings.
fn declared_names(item: &Item) -> Vec<&str> {
    match &item.kind {
        ItemKind::Token(term, _) => Vec::from_iter(term.text()),
        ItemKind::Level(level) => {
            let names = level.tokens.iter().filter_map(|entry| entry.symbol.name());
            names.filter(|name| name.chars().nth(1).is_some()).collect()
        }
        _ => Vec::new(),
    }
}

/// Gives each `%prec` to the last alternative that starts before it.
fn attach(mut precs: Vec<Term>, items: &mut [Item]) {
    for item in items.iter_mut().rev() {
        let ItemKind::Rule(rule) = &mut item.kind else { continue };
        for alternative in rule.alternatives.iter_mut().rev() {
            let earlier = precs.partition_point(|prec| prec.span.start() < alternative.span.start());
            alternative.precs = precs.split_off(earlier);
        }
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
