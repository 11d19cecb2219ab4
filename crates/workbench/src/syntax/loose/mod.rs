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

pub use log::LooseError;
pub(crate) use log::{Assumed, Assumption};

use super::ast::{Rule, Term, Word};
use super::bnf;
use super::item::{Item, ItemKind, Origin};
use super::notation::{Dialect, Notation};
use super::problem::SyntaxProblem;
use super::token::{Token, TokenKind};
use super::tree::SyntaxTree;
use classes::Classes;
use layout::{Layout, RawRule, all_lexemes, neighbours};
use lexemes::{Kind, Lexeme};
use log::Log;
use operators::{Operators, Role};
use style::Style;

/// `is_ebnf` if the file's name says so.
pub(super) fn parse(source: &Source, is_ebnf: bool) -> SyntaxTree {
    let mut log = Log::default();
    let Layout { mut rules, directives, precs, mut tokens } = layout::divide(source, &mut log);
    let strict = bnf::parse(&blank_all_but(source.text(), &directives), Notation::Bnf);
    tokens.extend(strict.tokens.iter());
    let declared = strict.sound_items().flat_map(declared_names).map(str::to_owned).collect();
    let SyntaxTree { mut items, mut problems, .. } = strict;

    let has_line_alternatives = has_line_alternatives(&rules, source, &log);
    if has_line_alternatives {
        insert_bars(&mut rules, source, &mut log);
    }
    let style = Style::new(&rules, is_ebnf);
    symbols::separate(&mut rules, &style, &declared, source, &mut log);
    let is_like_wirth = rules.iter().any(|rule| source.slice(rule.head.arrow) == "=");
    let operators = Operators::new(&rules, &style, is_like_wirth);
    let roles: Vec<_> = rules.iter().map(|rule| operators.roles(rule, &mut log)).collect();

    let mut classes = Classes::default();
    let mut builder = terms::Builder::new(&rules, &style, &mut classes, &mut log);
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
            characters.extend(term.flattened().into_iter().filter_map(|inner| style.character_of(inner)));
        }
        let rule = Rule::new(Word { text: raw.head.name.clone(), span: raw.head.span }, alternatives);
        items.push(Item { span: rule.extent, origin: Origin::Parsed, kind: ItemKind::Rule(rule) });
    }
    attach_precs(precs, &mut items);
    match classes.items(&characters) {
        Ok(implied) => items.extend(implied),
        Err(limit) => problems.push(limit.into()),
    }

    let Log { mut assumptions, errors } = log;
    problems.extend(errors.into_iter().map(|(what, span)| SyntaxProblem::Unreadable(what, span)));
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
fn attach_precs(mut precs: Vec<Term>, items: &mut [Item]) {
    for item in items.iter_mut().rev() {
        let ItemKind::Rule(rule) = &mut item.kind else { continue };
        for alternative in rule.alternatives.iter_mut().rev() {
            let earlier = precs.partition_point(|prec| prec.span.start() < alternative.span.start());
            alternative.precs = precs.split_off(earlier);
        }
    }
}

/// Line ends take the place of all but `kept`, so that offsets stay the same.
fn blank_all_but(text: &str, kept: &[Span]) -> String {
    let mut blanked = String::new();
    for span in kept {
        blanked.extend(std::iter::repeat_n('\n', span.start() - blanked.len()));
        blanked += &text[span.range()];
    }
    blanked
}

/// The C standard's way: a head and a colon on a line of their own, and then one alternative a line.
fn has_line_alternatives(rules: &[RawRule], source: &Source, log: &Log) -> bool {
    let starts_below = |rule: &&RawRule| {
        source.slice(rule.head.arrow) == ":" && rule.body.first().is_some_and(|first| first.starts_line)
    };
    2 * rules.iter().filter(starts_below).count() > rules.len()
        && !all_lexemes(rules).any(|lexeme| lexeme.starts_line && lexeme.is("|"))
        && !neighbours(rules).any(|[bar, next]| bar.is("|") && next.starts_line)
        && log.assumptions.iter().all(|assumption| assumption.what != Assumed::Terminator)
}

/// Puts a `|` between the lines of each rule, and between the symbols after `one of`.
fn insert_bars(rules: &mut [RawRule], source: &Source, log: &mut Log) {
    for rule in rules {
        let is_one_of =
            matches!(&rule.body[..], [one, of, ..] if source.slice(one.span.to(of.span)) == "one of");
        for mut lexeme in std::mem::take(&mut rule.body).into_iter().skip(if is_one_of { 2 } else { 0 }) {
            if rule.body.last().is_some_and(|last| lexeme.starts_line || is_one_of && !last.touches(&lexeme))
            {
                // With the arrow's span, the bar touches neither neighbour.
                rule.body.push(Lexeme { kind: Kind::Sign('|'), span: rule.head.arrow, starts_line: false });
            }
            if lexeme.is("|") {
                lexeme.kind = Kind::Word("|".into());
            }
            rule.body.push(lexeme);
        }
        log.assume(Assumed::LinesAreAlternatives, rule.head.span);
    }
    log.assumptions.retain(|assumption| assumption.what != Assumed::Continuation);
}
