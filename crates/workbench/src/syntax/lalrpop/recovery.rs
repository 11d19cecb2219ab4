//! Parses a `.lalrpop` file item by item, going on at the next rule after a syntax error.

use calc_lr_base::diagnostic::Explanation;
use calc_lr_base::source::{Source, Span};

use super::items::Item;
use super::lexer::{Lexer, Token, is_name_start, name_end};
use super::syntax_errors::explain;
use crate::model::error::GrammarError;
use crate::read::lalrpop::problem::Misuse;
use crate::syntax::rust_code::skip_trivia;

lalrpop_util::lalrpop_mod!(
    #[allow(warnings, clippy::all)]
    parser,
    "/lalrpop.rs"
);

/// An unclosed bracket is looked for to the end of the text, so each error can cost one reading of it.
pub(crate) const MOST_ERRORS: usize = 100;

pub(crate) struct Parsed {
    pub(crate) items: Vec<(Span, Item)>,
    /// What was passed over.
    pub(crate) lost: Vec<Span>,
    pub(crate) faults: Vec<Explanation>,
}

pub(crate) fn parse(source: &Source) -> Parsed {
    let (text, mut at) = (source.text(), 0);
    let mut parsed = Parsed { items: Vec::new(), lost: Vec::new(), faults: Vec::new() };
    while at < text.len() {
        let mut tokens: Vec<Span> = Vec::new();
        let lexer = Lexer::new(text, at).inspect(|token| {
            let Ok((start, token, end)) = token else { return };
            // Only an attribute's value, which follows `name =` inside brackets, has no escapes.
            let is_value = tokens.len() > 2
                && source.slice(tokens[tokens.len() - 1]) == "="
                && source.slice(tokens[tokens.len() - 2]).starts_with(is_name_start)
                && matches!(source.slice(tokens[tokens.len() - 3]), "(" | "," | "[");
            tokens.push(Span::new(*start, *end));
            if matches!(token, Token::Literal(_)) && !is_value {
                parsed.faults.extend(
                    Misuse::of_escapes(source, Span::new(*start, *end)).map(|misuse| misuse.explain(source)),
                );
            }
        });
        let Err(error) = parser::FileParser::new().parse(&mut parsed.items, lexer) else { break };
        let read_to = parsed.items.last().map_or(0, |item| item.0.end()).max(at);
        let start = skip_trivia(text, read_to).unwrap_or(read_to);
        let mistake = GrammarError::from(error);
        let advice =
            explain(&mistake, source, &tokens[tokens.partition_point(|token| token.start() < start)..]);
        let error_at = advice.diagnostic.span().start().max(start);
        let gives_up = parsed.lost.len() + 1 == MOST_ERRORS
            || matches!(mistake, GrammarError::TooLarge(_) | GrammarError::Unclosed(_, "comment"));
        at = if gives_up { text.len() } else { next_item(source, start, error_at) };
        parsed.faults.retain(|fault| fault.diagnostic.span().start() < at.min(error_at));
        parsed.faults.push(advice);
        parsed.lost.push(Span::new(start, at));
    }
    parsed
}

/// Where to go on after a mistake at `error` in the item at `start`. A missing `;` shows only within the
/// next rule's head, so that head counts although it starts earlier.
fn next_item(source: &Source, start: usize, error: usize) -> usize {
    let (text, level) = (source.text(), source.indentation(start).len());
    let places = text[start..].match_indices(['\n', ';']).filter_map(|(at, separator)| {
        let after = start + at + 1;
        let head = text.len() - text[after..].trim_start_matches([' ', '\t']).len();
        let looks_like_code =
            text[head..].starts_with(char::is_lowercase) && !starts_with_keyword(&text[head..]);
        let is_placed = match separator {
            "\n" => {
                head - after <= level && (!looks_like_code || text[..after].trim_end().ends_with([';', '}']))
            }
            _ => !looks_like_code,
        };
        Some((head, head_end(text, head).filter(|_| is_placed)?))
    });
    // An attribute may be all that comes before the broken item's own head.
    let mut later = places.filter(|&(head, end)| end > error && !only_attributes(&text[start..head]));
    later.next().map_or(text.len(), |place| place.0)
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
pub(crate) fn head_end(text: &str, at: usize) -> Option<usize> {
    /// A head's parameters and attributes are looked at only this far, in bytes.
    const LONGEST_PART: usize = 300;
    let spaced = |at: usize| text.len() - text[at..].trim_start().len();
    let past = |at: usize, closer: char| {
        Some(at + text[at..text.floor_char_boundary(at + LONGEST_PART)].find(closer)? + 1)
    };
    let mut name = at;
    while text[name..].starts_with("#[") && name < at + LONGEST_PART {
        name = spaced(past(name, ']')?);
    }
    let end = Some(name_end(text, name)).filter(|_| text[name..].starts_with(is_name_start))?;
    let next = spaced(if text[end..].starts_with('<') { past(end, '>')? } else { end });
    let is_head = match (&text[name..end], &text.as_bytes()[next..]) {
        ("pub" | "grammar" | "use", _) | ("match" | "extern", [b'{', ..]) => true,
        (_, [b':', b':', ..] | [b'=', b'=' | b'>', ..]) => false,
        (_, rest) => matches!(rest, [b':' | b'=', ..]),
    };
    is_head.then_some(next + 1)
}
