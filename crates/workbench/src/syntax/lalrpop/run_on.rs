//! Finds an action that lacks its `,` or `;`, and so takes in the next alternative or rule. That shows because Rust
//! has no `=>` outside brackets, and no line that starts as a rule does.

use calc_lr_base::source::Span;

use super::recovery::head_end;
use crate::syntax::document::Document;
use crate::syntax::token::{CodeKind, Token, TokenKind};

#[derive(Clone, Copy, Debug)]
pub(crate) struct RunOn {
    /// The first line of what was taken in.
    pub(crate) line: Span,
    /// Where the action was meant to end.
    pub(crate) end: usize,
    /// What was taken in is a rule, and not an alternative.
    pub(crate) is_rule: bool,
}

pub(crate) fn find_run_on(document: Document, action: Span) -> Option<RunOn> {
    let (source, text) = (document.source, &document.source.text()[..action.end()]);
    let code: Vec<&Token> =
        document.tokens(action).iter().skip(1).filter(|token| !token.is_comment()).collect();
    let (mut depth, mut line_first) = (0usize, None);
    for (index, token) in code.iter().enumerate() {
        let previous_end = index.checked_sub(1).map_or(action.start(), |previous| code[previous].span.end());
        if text[previous_end..token.span.start()].contains('\n') {
            line_first = Some(index);
        }
        match document.text(token.span) {
            _ if token.kind != TokenKind::Code(CodeKind::Sign) => {}
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" => depth = depth.saturating_sub(1),
            "=" if depth == 0
                && let Some(first) = line_first =>
            {
                let (start, before, after) =
                    (code[first].span.start(), &text[..token.span.start()], &text[token.span.end()..]);
                let is_rule = head_end(text, start).is_some();
                let is_comparison = after.starts_with('=') || before.ends_with(['=', '!', '<', '>', '.']);
                let is_run_on = if is_rule {
                    !is_comparison && source.indentation(start).is_empty()
                } else {
                    after.starts_with('>')
                };
                if is_run_on {
                    let end = end_of_code(document, &code[..first]).unwrap_or(action.start() + "=>".len());
                    return Some(RunOn {
                        line: Span::new(start, source.line_around(start).end()),
                        end,
                        is_rule,
                    });
                }
            }
            _ => {}
        }
    }
    None
}

/// The end of the last token that is not on a line of attributes, which belong to what follows them.
fn end_of_code(document: Document, code: &[&Token]) -> Option<usize> {
    let is_attribute = |token: &Token| {
        let line = document.source.line_around(token.span.start());
        document.words(line).take(2).eq(["#", "["])
    };
    code.iter().rfind(|token| !is_attribute(token)).map(|token| token.span.end())
}
