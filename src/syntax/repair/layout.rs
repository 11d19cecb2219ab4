//! What brackets, line ends and indentation say about an error.

use super::simulation::Stack;
use crate::syntax::lexer::Lexer;
use crate::syntax::token::{T, Token};
use calc_lr_base::source::Span;

pub(super) fn line_ends_between(text: &str, before: Token, after: Token) -> bool {
    text.get(before.span.end()..after.span.start()).is_some_and(|gap| gap.contains('\n'))
}

/// The brackets and blocks that are open, innermost first.
pub(super) fn openers<'a>(stack: &'a Stack) -> impl Iterator<Item = Token> + 'a {
    let two_below = stack.symbols().skip(2).chain([None, None]);
    let openers = stack.symbols().zip(two_below).filter_map(|(token, two_below)| {
        let token = token?;
        let ends_header = token.is(T!["do"]) && two_below.is_some_and(|header| header.kind.takes_do());
        (token.kind.closer().is_some() && !ends_header).then_some(token)
    });
    // A closer on top of the stack has not yet been reduced with its opener.
    let is_closed = stack.symbols().next().flatten().is_some_and(|top| top.kind.is_closer());
    openers.skip(usize::from(is_closed))
}

/// The block that really lacks its closer, when `opener` is still open at `until`.
///
/// A missing inner `end` makes each later `end` close a block one level too deep. That shows as an
/// `end` indented less than the line of the opener that it closes.
pub(super) fn unclosed_block(text: &str, opener: Token, until: usize) -> Span {
    let mut open: Vec<(Token, usize)> = Vec::new();
    let indent_at = |token: Token| {
        let line_start = text[..token.span.start()].rfind('\n').map_or(0, |at| at + 1);
        text[line_start..].bytes().take_while(|byte| matches!(byte, b' ' | b'\t')).count()
    };
    let mut indent = indent_at(opener);
    let mut previous = opener;
    let mut awaits_do = false;
    for token in Lexer::new(text, opener.span.start()).take_while(|token| token.span.start() < until) {
        let starts_line = line_ends_between(text, previous, token);
        if starts_line {
            indent = indent_at(token);
        }
        match token.kind {
            T!["do"] if awaits_do => awaits_do = false,
            kind if kind.is_block_opener() => {
                awaits_do = kind.takes_do();
                open.push((token, indent));
            }
            kind if kind.is_block_closer() => match open.pop() {
                Some((inner, inner_indent)) if starts_line && indent < inner_indent => return inner.span,
                _ => {}
            },
            // A `while` may have no `do`. The `:=` of a `for` is part of its header.
            kind if kind.is_statement_word() => {
                awaits_do &= kind == T![":="] && open.last().is_some_and(|(header, _)| header.is(T!["for"]))
            }
            _ => {}
        }
        previous = token;
    }
    opener.span
}
