//! What brackets, line ends and indentation say about a mistake.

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
    let mut closed = stack.symbols().next().flatten().is_some_and(|top| top.kind.is_closer());
    let openers = stack.symbols().zip(two_below).filter_map(|(token, below)| {
        let token = token?;
        let opens = match token.kind {
            T!["do"] => !below.is_some_and(|header| header.is(T!["while"]) || header.is(T!["for"])),
            kind => kind.is_block_opener() || matches!(kind, T!["("] | T!["["]),
        };
        opens.then_some(token)
    });
    // A closer on top of the stack has not yet been reduced with its opener.
    openers.filter(move |_| !std::mem::take(&mut closed))
}

/// The block that really lacks its closer, when `opener` is still open at `until`.
///
/// A missing inner `end` makes each later `end` close a block one level too deep. That shows as an
/// `end` indented less than the line of the opener that it closes.
pub(super) fn unclosed_block(text: &str, opener: Token, until: usize) -> Span {
    let mut open: Vec<(Token, usize)> = Vec::new();
    let mut line_start = text[..opener.span.start()].rfind('\n').map_or(0, |at| at + 1);
    let indent_of =
        |start: usize| text[start..].bytes().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
    let (mut indent, mut previous, mut awaits_do) = (indent_of(line_start), opener, false);
    for token in Lexer::new(text, opener.span.start(), None).take_while(|token| token.span.start() < until) {
        let starts_line = line_ends_between(text, previous, token);
        if starts_line {
            line_start = text[..token.span.start()].rfind('\n').map_or(0, |at| at + 1);
            indent = indent_of(line_start);
        }
        match token.kind {
            T!["do"] if std::mem::take(&mut awaits_do) => {}
            kind if kind.is_block_opener() => {
                awaits_do = matches!(kind, T!["while"] | T!["for"]);
                open.push((token, indent));
            }
            kind if kind.is_block_closer() => match open.pop() {
                Some((inner, inner_indent)) if starts_line && indent < inner_indent => return inner.span,
                _ => {}
            },
            // A `while` may have no `do`. The `:=` of a `for` is part of its header.
            kind if kind.is_statement_word() => {
                awaits_do &= kind == T![":="] && open.last().is_some_and(|header| header.0.is(T!["for"]))
            }
            _ => {}
        }
        previous = token;
    }
    opener.span
}
