//! Finds the next item after a syntax error, by the layout of the text.

use calc_lr_base::source::{Source, Span};

use super::lexer::{Lexeme, Lexer, Terminal, is_name_start, name_end};
use crate::syntax::token::Token;

/// Lexes a broken item. An action with an open bracket runs on past its alternative, or cannot be lexed at all, and
/// then the layout says where the next token is. Each such guess reads the item again, so they are counted.
pub(super) fn lex_broken(
    source: &Source,
    item: Span,
    tokens: &mut Vec<Token>,
    guesses_left: &mut usize,
) -> Vec<Lexeme> {
    let mut lexer = Lexer::new(&source.text()[..item.end()], item.start(), tokens);
    let mut lexemes = Vec::new();
    loop {
        let next_line = match lexer.next_lexeme() {
            Ok(None) => return lexemes,
            Ok(Some(lexeme)) => {
                let is_action = matches!(lexeme.terminal, Terminal::Action(_));
                let overrun = if is_action { next_outer_line(source, lexeme.span) } else { None };
                let span = overrun.map_or(lexeme.span, |end| Span::new(lexeme.span.start(), end));
                lexemes.push(Lexeme { span, ..lexeme });
                if overrun.is_none() {
                    continue;
                }
                overrun
            }
            Err(_) => {
                lexer.next_start().and_then(|start| next_outer_line(source, Span::new(start, item.end())))
            }
        };
        let Some(next_line) = next_line else { return lexemes };
        if *guesses_left == 0 {
            return lexemes;
        }
        *guesses_left -= 1;
        lexer.resume_at(next_line);
    }
}

/// The start of the next line in `span` that is no deeper than its first, and closes no bracket.
fn next_outer_line(source: &Source, span: Span) -> Option<usize> {
    let depth = source.indentation(span.start()).len();
    let is_outer = |line: &Span| {
        source.slice(*line).trim_start().starts_with(|first| !")]}".contains(first))
            && source.indentation(line.start()).len() <= depth
    };
    source.lines_of(span).skip(1).find(is_outer).map(Span::start)
}

/// Where to go on after an error at the offset `error` in the item at `start`. A missing `;` shows only within the
/// next rule's head, so that head counts although it starts earlier.
pub(super) fn next_item(source: &Source, start: usize, error: usize) -> usize {
    let (text, level) = (source.text(), source.indentation(start).len());
    for (length, separator) in text[start..].match_indices(['\n', ';']) {
        let after = start + length + 1;
        let head = text.len() - text[after..].trim_start_matches([' ', '\t']).len();
        let looks_like_code =
            text[head..].starts_with(char::is_lowercase) && !starts_with_keyword(&text[head..]);
        let is_placed_as_item = match separator {
            "\n" => {
                head - after <= level && (!looks_like_code || text[..after].trim_end().ends_with([';', '}']))
            }
            _ => !looks_like_code,
        };
        // An attribute may be all that comes before the broken item's own head.
        if is_placed_as_item
            && head_end(text, head).is_some_and(|end| end > error)
            && !only_attributes(&text[start..head])
        {
            return head;
        }
    }
    text.len()
}

fn only_attributes(text: &str) -> bool {
    text.lines()
        .map(str::trim)
        .all(|line| line.starts_with('#') && line.ends_with(']') || line.starts_with("//") || line.is_empty())
}

fn starts_with_keyword(text: &str) -> bool {
    matches!(&text[..name_end(text, 0)], "pub" | "match" | "extern" | "grammar" | "use")
}

/// If an item seems to start at `at`, the end of the words that show it.
pub(super) fn head_end(text: &str, at: usize) -> Option<usize> {
    /// A head's parameters and attributes are looked at only this far, in bytes.
    const MAX_PART_LENGTH: usize = 300;
    let spaced = |at: usize| text.len() - text[at..].trim_start().len();
    let past = |at: usize, closer: char| {
        Some(at + text[at..text.floor_char_boundary(at + MAX_PART_LENGTH)].find(closer)? + 1)
    };
    let mut name = at;
    while text[name..].starts_with("#[") && name < at + MAX_PART_LENGTH {
        name = spaced(past(name, ']')?);
    }
    if !text[name..].starts_with(is_name_start) {
        return None;
    }
    let end = name_end(text, name);
    let next = spaced(if text[end..].starts_with('<') { past(end, '>')? } else { end });
    let is_head = match (&text[name..end], &text.as_bytes()[next..]) {
        ("pub" | "grammar" | "use", _) | ("match" | "extern", [b'{', ..]) => true,
        (_, [b':', b':', ..] | [b'=', b'=' | b'>', ..]) => false,
        (_, rest) => matches!(rest, [b':' | b'=', ..]),
    };
    is_head.then_some(next + 1)
}
