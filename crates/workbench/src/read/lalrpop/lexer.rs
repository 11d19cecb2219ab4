//! The tokens of a `.lalrpop` file.

use crate::model::mistakes::Mistake;
use crate::read::ast::{Comparison, Repeat, Word};
use crate::read::nesting::Nesting;
use crate::read::rust_code::{
    code_end, is_word_character, raw_string, skip_trivia, string_end, unescape, word_end,
};
use calc_lr_base::source::Span;

#[derive(Clone, Debug)]
pub(crate) enum Token {
    /// From `grammar` to its `;`.
    Header,
    Pub,
    Match,
    Else,
    Extern,
    /// With the type after it.
    Enum,
    /// From `type` to its `;`, with the name that it defines.
    Type(Word),
    If,
    Mut,
    Name(Word),
    /// A name directly before `<`.
    MacroName(Word),
    Literal(Word),
    Pattern(Word),
    /// The code after `=>`.
    Action(Span),
    Comparison(Comparison),
    Repeat(Repeat),
    Position(Word),
    Sign(char),
}

pub(super) struct Lexer<'a> {
    text: &'a str,
    at: usize,
    nesting: Nesting,
}

impl<'a> Lexer<'a> {
    pub(in crate::read) fn new(text: &'a str, at: usize) -> Self {
        Self { text, at, nesting: Nesting::default() }
    }

    fn token(&mut self) -> Result<Option<(usize, Token, usize)>, Mistake> {
        loop {
            let start = skip_trivia(self.text, self.at)?;
            let Some(first) = self.text[start..].chars().next() else { return Ok(None) };
            let (token, end) =
                if is_word_character(first) { self.word(start)? } else { self.sign(start, first)? };
            self.at = end;
            if let Some(token) = token {
                let sign = matches!(token, Token::Sign(_) | Token::Repeat(_)).then_some(first);
                self.nesting.see(sign, Span::new(start, end))?;
                return Ok(Some((start, token, end)));
            }
        }
    }

    /// The end of Rust code that runs through `closer`.
    fn through(&self, from: usize, closer: char, is_type: bool) -> Result<usize, Mistake> {
        let end = code_end(self.text, from, &[closer], is_type)?;
        if self.text[end..].starts_with(closer) {
            return Ok(end + 1);
        }
        Err(Mistake::Unexpected(Span::new(end, self.text.len().min(end + 1)), vec![closer.to_string()]))
    }

    /// A token, or `None` for Rust that is passed over; and its end.
    fn word(&self, start: usize) -> Result<(Option<Token>, usize), Mistake> {
        let (text, end) = (self.text, word_end(self.text, start));
        let word = |inside: &str, end| Word { text: inside.to_owned(), span: Span::new(start, end) };
        let (token, end) = match &text[start..end] {
            "r" if let Some(raw) = raw_string(text, end) => {
                raw.map(|(inside, end)| (Token::Pattern(word(inside, end)), end))?
            }
            "r" if text[end..].starts_with('#') => {
                let name_end = word_end(text, end + 1);
                (Token::Name(word(&text[start..name_end], name_end)), name_end)
            }
            "use" if self.nesting.is_outermost() => return Ok((None, self.through(end, ';', false)?)),
            "type" if self.nesting.is_outermost() => {
                let (name, end) = (skip_trivia(text, end)?, self.through(end, ';', false)?);
                (Token::Type(word(&text[name..word_end(text, name)], end)), end)
            }
            "grammar" if self.nesting.is_outermost() => (Token::Header, self.through(end, ';', false)?),
            "enum" => (Token::Enum, code_end(text, end, &['{'], true)?),
            "pub" => {
                let next = skip_trivia(text, end)?;
                (
                    Token::Pub,
                    if text[next..].starts_with('(') { self.through(next + 1, ')', false)? } else { end },
                )
            }
            "match" => (Token::Match, end),
            "else" => (Token::Else, end),
            "extern" => (Token::Extern, end),
            "if" => (Token::If, end),
            "mut" => (Token::Mut, end),
            "_" if self.nesting.is_outermost() => (Token::Sign('_'), end),
            name if text[end..].starts_with('<') => (Token::MacroName(word(name, end)), end),
            name => (Token::Name(word(name, end)), end),
        };
        Ok((Some(token), end))
    }

    fn sign(&self, start: usize, first: char) -> Result<(Option<Token>, usize), Mistake> {
        let (text, after) = (self.text, start + first.len_utf8());
        let word = |inside: String, end| Word { text: inside, span: Span::new(start, end) };
        let (token, end) = match (first, text[after..].chars().next()) {
            ('#', Some('!')) => {
                return Ok((None, self.through(self.through(after, '[', false)?, ']', false)?));
            }
            (':', _) if self.nesting.is_outermost() => {
                return Ok((None, code_end(text, after, &['=', ';'], true)?));
            }
            ('"', _) => {
                let end = string_end(text, start)?;
                let inside =
                    unescape(&text[after..end - 1]).ok_or(Mistake::BadEscape(Span::new(start, end)))?;
                (Token::Literal(word(inside, end)), end)
            }
            ('`', _) => {
                let (name, _) = text[after..]
                    .split_once('`')
                    .ok_or(Mistake::Unclosed(Span::new(start, after), "name"))?;
                (Token::Name(word(name.to_owned(), after + name.len() + 1)), after + name.len() + 1)
            }
            ('(', _) if let Some(end) = self.tuple_binding(start) => {
                (Token::Name(word(text[start..end].to_owned(), end)), end)
            }
            ('=', Some('>')) => {
                let end = code_end(text, after + 1, &[',', ';'], false)?;
                (Token::Action(Span::new(after + 1, end)), end)
            }
            ('=', Some('=')) | ('~', Some('~')) | ('!', Some('=' | '~'))
                if !text[after..].starts_with("=>") =>
            {
                let comparison =
                    Comparison { is_pattern: text[after..].starts_with('~'), is_negated: first == '!' };
                (Token::Comparison(comparison), after + 1)
            }
            ('@', Some('L' | 'R')) => {
                (Token::Position(word(text[start..=after].to_owned(), after + 1)), after + 1)
            }
            _ => (Repeat::of(first).map_or(Token::Sign(first), Token::Repeat), after),
        };
        Ok((Some(token), end))
    }

    /// The end of `(a, mut b)` in `<(a, mut b):X>`.
    fn tuple_binding(&self, start: usize) -> Option<usize> {
        let rest = &self.text[start..];
        let length = rest
            .char_indices()
            .take(1000)
            .find(|&(_, c)| !(is_word_character(c) || c.is_whitespace() || "(),".contains(c)))?
            .0;
        let is_binding = self.text[..start].trim_end().ends_with('<') && rest[length..].starts_with(':');
        is_binding.then_some(start + length)
    }
}

impl Iterator for Lexer<'_> {
    type Item = Result<(usize, Token, usize), Mistake>;

    fn next(&mut self) -> Option<Self::Item> {
        self.token().transpose()
    }
}
