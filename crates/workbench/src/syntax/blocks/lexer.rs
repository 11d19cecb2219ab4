//! The tokens of a block of attribute rules.

use crate::attribute::slips::{Slip, unquoted};
use crate::limits::Limit;
use crate::model::error::GrammarError;
use crate::syntax::ast::Word;
use crate::syntax::rust_code::{is_word_character, string_end, unescape};
use calc_lr_base::source::Span;

#[derive(Clone, Debug)]
pub(crate) enum Token {
    Name(Word),
    Number(f64),
    Text(String),
    /// A keyword or a sign.
    Fixed(&'static str),
}

impl Token {
    fn can_end_a_rule(&self) -> bool {
        !matches!(self, Self::Fixed(sign) if !["true", "false", ")", "]", "}"].contains(sign))
    }
}

type Spanned = (usize, Token, usize);

pub(crate) const KEYWORDS: [&str; 11] =
    ["require", "at", "if", "then", "else", "or", "and", "not", "mod", "true", "false"];
const SIGNS: [&str; 22] = [
    ":=", "==", "<>", "<=", ">=", "<", ">", "+", "-", "*", "/", "^", ".", ",", ":", ";", "(", ")", "[", "]",
    "{", "}",
];
const OTHER_SPELLINGS: [(&str, &str); 8] =
    [("!=", "<>"), ("≠", "<>"), ("≤", "<="), ("≥", ">="), ("×", "*"), ("÷", "/"), ("−", "-"), ("–", "-")];

/// Signs that are slips, each with what it is read as.
const FOREIGN_SIGNS: [(&str, &str); 6] =
    [("&&", "and"), ("!", "not"), ("%", "mod"), ("←", ":="), ("&", "+"), ("=", "==")];
const FOREIGN_QUOTES: [(char, char); 5] = [('\'', '\''), ('‘', '’'), ('’', '’'), ('′', '′'), ('“', '”')];
pub(crate) const BARS: [&str; 3] = ["||", "‖", "∥"];

/// A line end becomes `;` if a rule starts after it, so that one rule can take many lines.
pub(crate) fn tokens(
    text: &str,
    block: Span,
    slips: &mut Vec<(Slip, Span)>,
) -> Result<Vec<Spanned>, GrammarError> {
    let text = &text[..block.end()];
    let (mut found, mut at, mut starts_line) = (Vec::<(Spanned, bool)>::new(), block.start(), false);
    while let Some(first) = text[at..].chars().next() {
        if first == '#' {
            at += text[at..].find('\n').unwrap_or(text.len() - at);
        } else if first.is_whitespace() {
            (at, starts_line) = (at + first.len_utf8(), starts_line || first == '\n');
        } else {
            let follows_dot = matches!(found.last(), Some(((_, Token::Fixed("."), _), _)));
            let (token, end) = token(text, at, first, follows_dot).or_else(|mistake| {
                let (slip, token, length) = slip(&text[at..], follows_target(&found)).ok_or(mistake)?;
                slips.push((slip, Span::new(at, at + length)));
                Ok::<_, GrammarError>((token, at + length))
            })?;
            found.push(((at, token, end), std::mem::take(&mut starts_line)));
            at = end;
        }
    }
    let (mut tokens, mut rule_length) = (Vec::new(), 0);
    for (index, (token, starts_line)) in found.iter().enumerate() {
        let ahead = |distance: usize| found.get(index + distance).map(|entry| &entry.0.1);
        let starts_call = matches!((ahead(0), ahead(1)), (Some(Token::Name(_)), Some(Token::Fixed("("))))
            && tokens.last().is_some_and(|last: &Spanned| last.1.can_end_a_rule());
        let starts_rule =
            matches!(ahead(0), Some(Token::Fixed("require"))) || matches!(ahead(3), Some(Token::Fixed(":=")));
        if *starts_line && (starts_rule || starts_call) {
            tokens.push((token.0, Token::Fixed(";"), token.2));
            rule_length = 0;
        }
        rule_length = if matches!(token.1, Token::Fixed(";")) { 0 } else { rule_length + 1 };
        Limit::RuleTokens.check(rule_length, Span::new(token.0, token.2))?;
        tokens.push(token.clone());
    }
    Ok(tokens)
}

/// Whether the tokens end in an attribute that starts a rule. Each says whether it starts a line.
fn follows_target(found: &[(Spanned, bool)]) -> bool {
    let [earlier @ .., (_, starts_line), ((_, Token::Fixed("."), _), _), _] = found else { return false };
    earlier.last().is_none_or(|((_, last, _), _)| {
        matches!(last, Token::Fixed(";")) || *starts_line && last.can_end_a_rule()
    })
}

/// The slip at the start of `rest`, what it is read as, and its length.
fn slip(rest: &str, follows_target: bool) -> Option<(Slip, Token, usize)> {
    if let Some((written, sign)) = FOREIGN_SIGNS.into_iter().find(|sign| rest.starts_with(sign.0)) {
        let sign = if written == "=" && follows_target { ":=" } else { sign };
        return Some((Slip::Sign(sign), Token::Fixed(sign), written.len()));
    }
    let (opener, closer) = FOREIGN_QUOTES.into_iter().find(|quotes| rest.starts_with(quotes.0))?;
    let after = &rest[opener.len_utf8()..];
    let inside = after.find([closer, '\n']).filter(|&end| after[end..].starts_with(closer))?;
    let length = opener.len_utf8() + inside + closer.len_utf8();
    Some((Slip::Quotes, Token::Text(unquoted(&rest[..length])), length))
}

pub(crate) fn token(
    text: &str,
    start: usize,
    first: char,
    follows_dot: bool,
) -> Result<(Token, usize), GrammarError> {
    let rest = &text[start..];
    if first == '"' {
        let end = string_end(text, start)?;
        return Ok((
            Token::Text(
                unescape(&text[start + 1..end - 1]).ok_or(GrammarError::BadEscape(Span::new(start, end)))?,
            ),
            end,
        ));
    }
    if is_word_character(first) {
        let is_number = first.is_ascii_digit();
        let continues = |c: char| {
            is_word_character(c) || if is_number { c == '.' } else { matches!(c, '\'' | '′' | '’') }
        };
        let word = rest.split(|c| !continues(c)).next().unwrap_or(rest);
        let span = Span::new(start, start + word.len());
        // A symbol or an attribute may be spelt like a keyword.
        let is_name = follows_dot || text[span.end()..].starts_with('.');
        let token = match KEYWORDS.iter().find(|keyword| **keyword == word && !is_name) {
            Some(keyword) => Token::Fixed(keyword),
            None if is_number => {
                Token::Number(number(word).ok_or(GrammarError::Unexpected(span, vec!["a number".into()]))?)
            }
            None => Token::Name(Word { text: word.to_owned(), span }),
        };
        return Ok((token, span.end()));
    }
    let mut signs = OTHER_SPELLINGS
        .into_iter()
        .chain(BARS.map(|bars| (bars, "||")))
        .chain(SIGNS.map(|sign| (sign, sign)));
    let unexpected = || GrammarError::Unexpected(Span::new(start, start + first.len_utf8()), Vec::new());
    let (spelling, sign) = signs.find(|sign| rest.starts_with(sign.0)).ok_or_else(unexpected)?;
    Ok((Token::Fixed(sign), start + spelling.len()))
}

/// The number that `text` spells. `inf` and `nan` are words.
pub(crate) fn number(text: &str) -> Option<f64> {
    text.parse().ok().filter(|number: &f64| number.is_finite())
}
