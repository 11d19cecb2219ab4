//! The Rust types in a `.lalrpop` file. LALRPOP reads only a part of Rust, but no type changes the grammar.

use calc_lr_base::source::Span;

use super::lexer::{Lexeme, Terminal};
use crate::syntax::ast::{Rule, Word};
use crate::syntax::token::{CodeKind, Token, TokenKind};

/// The lexemes of an item, with one name in the place of each type or pattern. `None` unless `error` is inside one of
/// those, and each has a clear end.
pub(super) fn left_out(lexemes: &[Lexeme], error: Span) -> Option<Vec<Lexeme>> {
    let mut outside_attributes = lexemes.iter().filter(|lexeme| !lexeme.is_in_attribute);
    let is_extern = matches!(outside_attributes.next()?.terminal, Terminal::Fixed("extern"));
    let (mut kept, mut rest) = (Vec::new(), lexemes);
    let (mut is_in_head, mut holds_error) = (!is_extern, false);
    while let [lexeme, later @ ..] = rest {
        kept.push(lexeme.clone());
        rest = later;
        let stops = match lexeme.terminal {
            _ if lexeme.is_in_attribute => continue,
            Terminal::Fixed("grammar") => ";",
            Terminal::Sign(':') if is_in_head => "=",
            Terminal::Sign('=') if is_extern => ";",
            Terminal::Fixed("enum") if is_extern => "{",
            Terminal::Fixed("=>") if is_extern => ",}",
            _ => {
                is_in_head &= !matches!(lexeme.terminal, Terminal::Sign('='));
                continue;
            }
        };
        let (rust, after) = rest.split_at(rust_length(rest, stops, is_extern)?);
        rest = after;
        let (Some(first), Some(last)) = (rust.first(), rust.last()) else { continue };
        let span = first.span.to(last.span);
        holds_error |= span.range().contains(&error.start());
        if !matches!(lexeme.terminal, Terminal::Fixed("grammar")) {
            let terminal = Terminal::Name(Word { text: String::new(), span });
            kept.push(Lexeme { terminal, span, is_in_attribute: false });
        }
    }
    holds_error.then_some(kept)
}

/// How many lexemes come before the first of `stops` outside all brackets. `None` if one of them looks like a part of
/// the grammar, since then a sign is missing.
fn rust_length(lexemes: &[Lexeme], stops: &str, may_hold_strings: bool) -> Option<usize> {
    let mut depth = 0usize;
    for (index, lexeme) in lexemes.iter().enumerate() {
        match lexeme.terminal {
            Terminal::Sign(sign) if depth == 0 && stops.contains(sign) => return Some(index),
            Terminal::Sign('=' | ';') if depth == 0 => return None,
            Terminal::Sign('(' | '[' | '{' | '<') => depth += 1,
            Terminal::Sign(')' | ']' | '}' | '>') => depth = depth.checked_sub(1)?,
            Terminal::Literal(_) if may_hold_strings => {}
            Terminal::Literal(_) | Terminal::Pattern(_) | Terminal::Action(_) | Terminal::Fixed("=>") => {
                return None;
            }
            _ => {}
        }
    }
    None
}

/// A rule's type is Rust, but for the macro's parameters and the symbols between two `#`. This gives the rule those
/// terms, and makes the other names code.
pub(super) fn resolve_annotation(rule: &mut Rule, lexemes: &[Lexeme], tokens: &mut [Token]) {
    let Some(annotation) = rule.annotation else { return };
    let later = &lexemes[lexemes.partition_point(|lexeme| lexeme.span.start() < annotation.start())..];
    let (mut is_in_symbol, mut is_in_path) = (false, false);
    for Lexeme { terminal, span, .. } in
        later.iter().take_while(|lexeme| lexeme.span.end() <= annotation.end())
    {
        let is_parameter =
            matches!(terminal, Terminal::Name(name) if !is_in_path && rule.has_parameter(&name.text));
        if let Terminal::Sign('#') = terminal {
            is_in_symbol = !is_in_symbol;
        } else if is_in_symbol || is_parameter {
            rule.terms_in_annotation.extend(terminal.term());
        } else if let Ok(index) = tokens.binary_search_by_key(span, |token| token.span)
            && tokens[index].kind == TokenKind::Name
        {
            tokens[index].kind = TokenKind::Code(CodeKind::Word);
        }
        is_in_path = matches!(terminal, Terminal::Fixed("::"));
    }
}
