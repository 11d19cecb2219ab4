//! Takes the symbols out of an item that does not parse, so that an editor still finds them.

use super::lexer::{Lexeme, Terminal};
use crate::syntax::ast::{Alternative, Rule};
use crate::syntax::item::{Conversion, ExternBlock, ItemKind, MatchBlock, MatchEntry};

pub(super) fn item(lexemes: &[Lexeme]) -> ItemKind {
    let lexemes: Vec<&Lexeme> = lexemes.iter().filter(|lexeme| !lexeme.is_in_attribute).collect();
    let kind = match lexemes.first().map(|first| &first.terminal) {
        Some(Terminal::Fixed("match" | "else")) => Some(match_block(&lexemes)),
        Some(Terminal::Fixed("extern")) => Some(extern_block(&lexemes)),
        _ => rule(&lexemes).map(ItemKind::Rule),
    };
    kind.unwrap_or(ItemKind::Other)
}

fn is_sign(lexeme: &Lexeme, signs: &str) -> bool {
    matches!(lexeme.terminal, Terminal::Sign(sign) if signs.contains(sign))
}

fn is_arrow(lexeme: &Lexeme) -> bool {
    matches!(lexeme.terminal, Terminal::Fixed("=>"))
}

fn match_block(lexemes: &[&Lexeme]) -> ItemKind {
    let (mut entries, mut rest) = (Vec::new(), lexemes);
    while let [first, later @ ..] = rest {
        rest = later;
        let (Terminal::Literal(_) | Terminal::Pattern(_), Some(term)) =
            (&first.terminal, first.terminal.term())
        else {
            continue;
        };
        let name = match later {
            [arrow, name, after @ ..] if is_arrow(arrow) => {
                rest = after;
                name.terminal.term()
            }
            _ => Some(term.clone()),
        };
        let span = term.span.to(name.as_ref().map_or(term.span, |name| name.span));
        entries.push(MatchEntry::Token { term, name, span });
    }
    ItemKind::Match(vec![MatchBlock { span: lexemes[0].span, entries }])
}

fn extern_block(lexemes: &[&Lexeme]) -> ItemKind {
    let terminals =
        lexemes.windows(2).filter(|pair| is_arrow(pair[1])).filter_map(|pair| pair[0].terminal.term());
    let conversions =
        terminals.map(|terminal| Conversion { attributes: Vec::new(), terminal, has_value: false });
    let inside = lexemes[0].span.end();
    ItemKind::Extern(ExternBlock { inside, types: Vec::new(), conversions: Some(conversions.collect()) })
}

/// All its symbols make one alternative.
fn rule(lexemes: &[&Lexeme]) -> Option<Rule> {
    let extent = lexemes.first()?.span.to(lexemes.last()?.span);
    let from_head = match lexemes {
        [first, open, rest @ ..]
            if matches!(first.terminal, Terminal::Fixed("pub")) && is_sign(open, "(") =>
        {
            split_at_sign(rest, ")").1
        }
        [first, rest @ ..] if matches!(first.terminal, Terminal::Fixed("pub")) => rest,
        _ => lexemes,
    };
    let (head, rest) = from_head.split_first()?;
    let (name, (parameters, mut rest)) = match &head.terminal {
        Terminal::MacroName(name) => (name, split_at_sign(rest, ">")),
        Terminal::Name(name) | Terminal::EscapedName(name) => (name, (&[][..], rest)),
        _ => return None,
    };
    let mut rule = Rule { extent, ..Rule::new(name.clone(), Vec::new()) };
    for parameter in parameters {
        if let Terminal::Name(name) = &parameter.terminal {
            rule.parameters.push(name.clone());
        }
    }
    if rest.first().is_some_and(|first| is_sign(first, ":")) {
        let length = rest.iter().take_while(|lexeme| !is_sign(lexeme, "={")).count();
        rule.annotation = Some(rest[0].span.to(rest[length - 1].span));
        rest = &rest[length..];
    }
    let mut terms = Vec::new();
    while let [first, later @ ..] = rest {
        terms.extend(first.terminal.term());
        let skipped = match (&first.terminal, later) {
            (Terminal::Sign('<'), _) => binding_length(later),
            (Terminal::Comparison(_), [text, ..]) => {
                usize::from(matches!(text.terminal, Terminal::Literal(_)))
            }
            _ => 0,
        };
        rest = &later[skipped..];
    }
    rule.alternatives.push(Alternative::new(terms, extent));
    Some(rule)
}

/// The lexemes before the first `closer`, and those after it. With no `closer`, all count as after it.
fn split_at_sign<'a, 'l>(lexemes: &'a [&'l Lexeme], closer: &str) -> (&'a [&'l Lexeme], &'a [&'l Lexeme]) {
    match lexemes.iter().position(|lexeme| is_sign(lexeme, closer)) {
        Some(at) => (&lexemes[..at], &lexemes[at + 1..]),
        None => (&[], lexemes),
    }
}

/// How many lexemes after a `<` are `name:` or `(a, b):`.
fn binding_length(lexemes: &[&Lexeme]) -> usize {
    let is_pattern = |lexeme: &Lexeme| {
        matches!(lexeme.terminal, Terminal::Name(_) | Terminal::Fixed("mut")) || is_sign(lexeme, "(),")
    };
    let length = lexemes.iter().take_while(|lexeme| is_pattern(lexeme)).count();
    if lexemes.get(length).is_some_and(|colon| is_sign(colon, ":")) { length + 1 } else { 0 }
}
