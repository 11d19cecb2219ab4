//! Where the missing closer of a block belongs, going by lines and indentation.

use calc_lr_base::source::{Edit, Source, Span};

use super::lexer::Lexer;
use super::token::{Kind, T};

/// Inserts `closer` for the block that `opener` starts. The parser missed it after the token `last`.
/// `None` if the layout does not show where the body stops.
pub(super) fn close_block(source: &Source, opener: Span, last: Span, closer: Kind) -> Option<Edit> {
    let indentation = source.indentation(opener.start());
    let header_line = source.line_around(opener.start());
    let mut body_end = opener;
    let mut has_body = false;
    let mut next = None;
    for token in Lexer::new(source.text(), opener.end()) {
        let starts_line = source.line_around(token.span.start()).start() > body_end.end();
        let is_outdented = starts_line
            && source.indentation(token.span.start()).len() <= indentation.len()
            && !token.kind.is_block_divider();
        let is_only_line = || source.line_around(token.span.start()).end() >= last.end();
        if token.span.start() >= last.end() || is_outdented && has_body {
            next = Some(token.span);
            break;
        }
        if is_outdented && !is_only_line() {
            return None;
        }
        let is_header_word =
            token.kind.ends_header() || token.is(T![":="]) && source.slice(opener) == T!["for"].name();
        has_body |= starts_line || token.kind.is_statement_word() && !is_header_word;
        body_end = token.span;
    }
    let line = source.line_around(body_end.start());
    Some(if line == header_line || next.is_some_and(|next| next.start() < line.end()) {
        Edit::insert(body_end.end(), format!(" {}", closer.name()))
    } else {
        Edit::insert(line.end(), format!("\n{indentation}{}", closer.name()))
    })
}
