//! The tokens of a `.lalrpop` file.

use calc_lr_base::source::Span;
use unicode_xid::UnicodeXID;

use crate::model::error::GrammarError;
use crate::syntax::ast::{Comparison, Word};
use crate::syntax::nesting::Nesting;
use crate::syntax::rust_code::{code_end, raw_string, skip_trivia, string_end, unescape};

pub(crate) const KEYWORDS: [&str; 14] = [
    "dyn", "else", "enum", "extern", "for", "grammar", "if", "in", "match", "mut", "pub", "type", "where",
    "_",
];

#[derive(Clone, Debug)]
pub(crate) enum Token {
    /// A keyword, or a sign of two characters.
    Fixed(&'static str),
    Sign(char),
    /// From `use` up to its `;`.
    Use,
    InnerAttribute,
    Name(Word),
    /// A name directly before `<`.
    MacroName(Word),
    EscapedName(Word),
    Lifetime(Word),
    /// One with a bad escape keeps its backslashes.
    Literal(Word),
    Character,
    Pattern(Word),
    /// From `=>` to the end of its code.
    Action(Span),
    Comparison(Comparison),
    Position(Word),
}

pub(crate) struct Lexer<'a> {
    text: &'a str,
    at: usize,
    nesting: Nesting,
    /// In a `match` or `extern` block, where no code follows `=>`: how many braces are open.
    token_block: Option<usize>,
}

pub(crate) fn is_name_start(character: char) -> bool {
    character.is_xid_start() || character == '_'
}

pub(crate) fn name_end(text: &str, start: usize) -> usize {
    text[start..]
        .find(|character: char| !character.is_xid_continue())
        .map_or(text.len(), |length| start + length)
}

impl<'a> Lexer<'a> {
    pub(crate) fn new(text: &'a str, at: usize) -> Self {
        Self { text, at, nesting: Nesting::default(), token_block: None }
    }

    /// Goes on at `at`, after a mistake.
    pub(crate) fn resumed_at(self, at: usize) -> Self {
        Self { at, nesting: Nesting::default(), ..self }
    }

    fn token(&mut self) -> Result<Option<(usize, Token, usize)>, GrammarError> {
        let start = skip_trivia(self.text, self.at)?;
        let Some(first) = self.text[start..].chars().next() else { return Ok(None) };
        let (token, end) = if is_name_start(first) { self.word(start)? } else { self.sign(start, first)? };
        self.at = end;
        self.nesting.see(matches!(token, Token::Sign(_)).then_some(first), Span::new(start, end))?;
        self.token_block = match token {
            Token::Fixed("match" | "else" | "extern") => self.token_block.or(Some(0)),
            Token::Sign('{') => self.token_block.map(|depth| depth + 1),
            Token::Sign('}') => self.token_block.filter(|&depth| depth > 1).map(|depth| depth - 1),
            _ => self.token_block,
        };
        Ok(Some((start, token, end)))
    }

    /// A token, and its end.
    fn word(&self, start: usize) -> Result<(Token, usize), GrammarError> {
        let (text, mut end) = (self.text, name_end(self.text, start));
        let word = |inside: &str, end| Word { text: inside.to_owned(), span: Span::new(start, end) };
        if &text[start..end] == "r" {
            if let Some(raw) = raw_string(text, end) {
                return raw.map(|(inside, end)| (Token::Pattern(word(inside, end)), end));
            } else if text[end..].strip_prefix('#').is_some_and(|name| name.starts_with(is_name_start)) {
                end = name_end(text, end + 1);
            }
        }
        Ok(match &text[start..end] {
            "use" => (Token::Use, code_end(text, end, &[',', ';'])?),
            name if let Some(keyword) = KEYWORDS.into_iter().find(|&keyword| keyword == name) => {
                (Token::Fixed(keyword), end)
            }
            name if text[end..].starts_with('<') => (Token::MacroName(word(name, end)), end),
            name => (Token::Name(word(name, end)), end),
        })
    }

    fn sign(&self, start: usize, first: char) -> Result<(Token, usize), GrammarError> {
        let (text, after) = (self.text, start + first.len_utf8());
        let word = |inside: &str, end| Word { text: inside.to_owned(), span: Span::new(start, end) };
        let closed_by = |closer: char, what| {
            let length =
                text[after..].find(closer).ok_or(GrammarError::Unclosed(Span::new(start, after), what));
            length.map(|length| after + length + 1)
        };
        Ok(match (first, text[after..].chars().next().unwrap_or_default()) {
            ('#', '!') if text[after..].starts_with("![") => {
                let end = code_end(text, after + 2, &[])?;
                let is_closed = text[end..].starts_with(']');
                (
                    Token::InnerAttribute,
                    is_closed
                        .then_some(end + 1)
                        .ok_or(GrammarError::Unclosed(Span::new(start, after + 2), "attribute"))?,
                )
            }
            ('"', _) => {
                let end = string_end(text, start)?;
                let inside = &text[after..end - 1];
                (Token::Literal(word(unescape(inside).as_deref().unwrap_or(inside), end)), end)
            }
            ('`', _) => closed_by('`', "name")
                .map(|end| (Token::EscapedName(word(&text[after..end - 1], end)), end))?,
            ('\'', next) if is_name_start(next) && !text[name_end(text, after)..].starts_with('\'') => {
                let end = name_end(text, after);
                (Token::Lifetime(word(&text[start..end], end)), end)
            }
            ('\'', '\\') if text[after..].starts_with("\\''") => (Token::Character, after + 3),
            ('\'', _) => (Token::Character, closed_by('\'', "character")?),
            ('=', '>') if self.token_block.is_some() => (Token::Fixed("=>"), after + 1),
            ('=', '>') => {
                let is_position = text[after + 1..].starts_with("@L") || text[after + 1..].starts_with("@R");
                let end = if is_position { after + 3 } else { code_end(text, after + 1, &[',', ';'])? };
                (Token::Action(Span::new(start, end)), end)
            }
            ('=', next @ '=') | ('~', next @ '~') | ('!', next @ ('=' | '~')) => (
                Token::Comparison(Comparison { is_pattern: next == '~', is_negated: first == '!' }),
                after + 1,
            ),
            ('@', 'L' | 'R') => (Token::Position(word(&text[start..=after], after + 1)), after + 1),
            (':', ':') => (Token::Fixed("::"), after + 1),
            ('.', '.') => (Token::Fixed(".."), after + 1),
            ('-', '>') => (Token::Fixed("->"), after + 1),
            _ => (Token::Sign(first), after),
        })
    }
}

impl Iterator for Lexer<'_> {
    type Item = Result<(usize, Token, usize), GrammarError>;

    fn next(&mut self) -> Option<Self::Item> {
        self.token().transpose()
    }
}
