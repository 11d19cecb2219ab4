//! The lexer of `.lalrpop` files. It makes the tokens of the tree, and the terminals of the parser.

use calc_lr_base::source::Span;
use unicode_xid::UnicodeXID;

use crate::syntax::ast::{Comparison, Term, TermKind, Word};
use crate::syntax::code::Code;
use crate::syntax::nesting::Nesting;
use crate::syntax::problem::SyntaxProblem;
use crate::syntax::quoting::{raw_string, string_end, unescape};
use crate::syntax::token::{Token, TokenKind};

pub(super) const KEYWORDS: [&str; 14] = [
    "dyn", "else", "enum", "extern", "for", "grammar", "if", "in", "match", "mut", "pub", "type", "where",
    "_",
];

#[derive(Clone, Debug)]
pub(crate) enum Terminal {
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

impl Terminal {
    /// The symbol that it names, if it can name one.
    pub(super) fn term(&self) -> Option<Term> {
        let (kind, word): (fn(String) -> TermKind, _) = match self {
            Self::Name(word) | Self::MacroName(word) | Self::EscapedName(word) => (TermKind::Name, word),
            Self::Literal(word) => (TermKind::Literal, word),
            Self::Pattern(word) => (TermKind::Pattern, word),
            _ => return None,
        };
        Some(Term::word(kind, word.clone()))
    }

    fn token_kind(&self) -> TokenKind {
        match self {
            Self::Fixed(word) if word.starts_with(char::is_alphabetic) => TokenKind::Keyword,
            Self::Use | Self::Position(_) | Self::Sign('!') => TokenKind::Keyword,
            Self::Fixed("=>") | Self::Action(_) | Self::Comparison(_) | Self::Sign('*' | '+' | '?') => {
                TokenKind::Operator
            }
            Self::Fixed(_) | Self::Sign(_) => TokenKind::Punctuation,
            Self::InnerAttribute => TokenKind::Annotation,
            Self::Name(_) | Self::MacroName(_) | Self::EscapedName(_) | Self::Lifetime(_) => TokenKind::Name,
            Self::Literal(_) | Self::Character => TokenKind::String,
            Self::Pattern(_) => TokenKind::Pattern,
        }
    }
}

#[derive(Clone)]
pub(super) struct Lexeme {
    pub(super) terminal: Terminal,
    pub(super) span: Span,
    pub(super) is_in_attribute: bool,
}

pub(super) struct Lexer<'a> {
    text: &'a str,
    at: usize,
    tokens: &'a mut Vec<Token>,
    nesting: Nesting,
    /// In a `match` or `extern` block, where no code follows `=>`: how many braces are open.
    token_block: Option<usize>,
    /// Inside `#[…]`: how many parentheses are open.
    attribute: Option<usize>,
}

pub(super) fn is_name_start(character: char) -> bool {
    character.is_xid_start() || character == '_'
}

pub(super) fn name_end(text: &str, start: usize) -> usize {
    text[start..]
        .find(|character: char| !character.is_xid_continue())
        .map_or(text.len(), |length| start + length)
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str, at: usize, tokens: &'a mut Vec<Token>) -> Self {
        let mut lexer =
            Self { text, at, tokens, nesting: Nesting::default(), token_block: None, attribute: None };
        lexer.resume_at(at);
        lexer
    }

    /// Goes on at `at`, and drops the tokens that were made from there on.
    pub(super) fn resume_at(&mut self, at: usize) {
        self.tokens.truncate(self.tokens.partition_point(|token| token.span.start() < at));
        (self.at, self.nesting) = (at, Nesting::default());
    }

    /// Where the next lexeme starts. `None` inside a comment that is never closed.
    pub(super) fn next_start(&self) -> Option<usize> {
        Code::rust(self.text).skip_trivia(self.at).ok()
    }

    pub(super) fn next_lexeme(&mut self) -> Result<Option<Lexeme>, SyntaxProblem> {
        let start = Code::rust(self.text).lex_trivia(self.at, TokenKind::Comment, self.tokens)?;
        let Some(first) = self.text[start..].chars().next() else { return Ok(None) };
        let mut code = Vec::new();
        let (terminal, end) = if is_name_start(first) {
            self.word(start, &mut code)?
        } else {
            self.sign(start, first, &mut code)?
        };
        let span = Span::new(start, end);
        self.nesting.see(matches!(terminal, Terminal::Sign(_)).then_some(first), span)?;
        self.token_block = match terminal {
            Terminal::Fixed("match" | "else" | "extern") => self.token_block.or(Some(0)),
            Terminal::Sign('{') => self.token_block.map(|depth| depth + 1),
            Terminal::Sign('}') => self.token_block.filter(|&depth| depth > 1).map(|depth| depth - 1),
            _ => self.token_block,
        };
        let is_in_attribute = self.track_attribute(&terminal, span);
        let kind = if is_in_attribute { TokenKind::Annotation } else { terminal.token_kind() };
        let own_end = match terminal {
            Terminal::Use => start + "use".len(),
            Terminal::Action(_) => start + "=>".len(),
            _ => end,
        };
        self.tokens.push(Token::new(kind, start, own_end));
        self.tokens.append(&mut code);
        self.at = end;
        Ok(Some(Lexeme { terminal, span, is_in_attribute }))
    }

    /// Whether the terminal is a part of an attribute. One that is not closed ends with its line.
    fn track_attribute(&mut self, terminal: &Terminal, span: Span) -> bool {
        let depth = match (self.attribute, terminal) {
            (_, Terminal::Sign('#')) if self.text[span.end()..].trim_start().starts_with('[') => 0,
            (Some(_), Terminal::Sign(']')) => {
                self.attribute = None;
                return true;
            }
            (Some(depth), _) if depth > 0 || !self.text[self.at..span.start()].contains('\n') => depth,
            _ => {
                self.attribute = None;
                return false;
            }
        };
        self.attribute = Some(match terminal {
            Terminal::Sign('(') => depth + 1,
            Terminal::Sign(')') => depth.saturating_sub(1),
            _ => depth,
        });
        true
    }

    /// The terminal at `start`, and its end. The tokens of any Rust in it go to `code`.
    fn word(&self, start: usize, code: &mut Vec<Token>) -> Result<(Terminal, usize), SyntaxProblem> {
        let (text, mut end) = (self.text, name_end(self.text, start));
        let word = |inside: &str, end| Word { text: inside.to_owned(), span: Span::new(start, end) };
        if &text[start..end] == "r" {
            if let Some((inside, end)) = raw_string(text, end)? {
                return Ok((Terminal::Pattern(word(inside, end)), end));
            } else if text[end..].strip_prefix('#').is_some_and(|name| name.starts_with(is_name_start)) {
                end = name_end(text, end + 1);
            }
        }
        Ok(match &text[start..end] {
            "use" => (Terminal::Use, Code::rust(text).lex_until(end, &[',', ';'], code)?),
            name if let Some(keyword) = KEYWORDS.into_iter().find(|&keyword| keyword == name) => {
                (Terminal::Fixed(keyword), end)
            }
            name if text[end..].starts_with('<') => (Terminal::MacroName(word(name, end)), end),
            name => (Terminal::Name(word(name, end)), end),
        })
    }

    fn sign(
        &self,
        start: usize,
        first: char,
        code: &mut Vec<Token>,
    ) -> Result<(Terminal, usize), SyntaxProblem> {
        let (text, after) = (self.text, start + first.len_utf8());
        let word = |inside: &str, end| Word { text: inside.to_owned(), span: Span::new(start, end) };
        let closed_by = |closer: char, what| {
            let length =
                text[after..].find(closer).ok_or(SyntaxProblem::Unclosed(Span::new(start, after), what));
            length.map(|length| after + length + 1)
        };
        Ok(match (first, text[after..].chars().next().unwrap_or_default()) {
            ('#', '!') if text[after..].starts_with("![") => {
                let end = Code::rust(text).lex_until(after + 2, &[], &mut Vec::new())?;
                if !text[end..].starts_with(']') {
                    return Err(SyntaxProblem::Unclosed(Span::new(start, after + 2), "attribute"));
                }
                (Terminal::InnerAttribute, end + 1)
            }
            ('"', _) => {
                let end = string_end(text, start)?;
                let inside = &text[after..end - 1];
                (Terminal::Literal(word(unescape(inside).as_deref().unwrap_or(inside), end)), end)
            }
            ('`', _) => closed_by('`', "name")
                .map(|end| (Terminal::EscapedName(word(&text[after..end - 1], end)), end))?,
            ('\'', next) if is_name_start(next) && !text[name_end(text, after)..].starts_with('\'') => {
                let end = name_end(text, after);
                (Terminal::Lifetime(word(&text[start..end], end)), end)
            }
            ('\'', '\\') if text[after..].starts_with("\\''") => (Terminal::Character, after + 3),
            ('\'', _) => (Terminal::Character, closed_by('\'', "character")?),
            ('=', '>') if self.token_block.is_some() => (Terminal::Fixed("=>"), after + 1),
            ('=', '>') => {
                let is_position = text[after + 1..].starts_with("@L") || text[after + 1..].starts_with("@R");
                let rust = Code::rust(if is_position { &text[..after + 3] } else { text });
                let end = rust.lex_until(after + 1, &[',', ';'], code)?;
                (Terminal::Action(Span::new(start, end)), end)
            }
            ('=', next @ '=') | ('~', next @ '~') | ('!', next @ ('=' | '~')) => (
                Terminal::Comparison(Comparison { is_pattern: next == '~', is_negated: first == '!' }),
                after + 1,
            ),
            ('@', 'L' | 'R') => (Terminal::Position(word(&text[start..=after], after + 1)), after + 1),
            (':', ':') => (Terminal::Fixed("::"), after + 1),
            ('.', '.') => (Terminal::Fixed(".."), after + 1),
            ('-', '>') => (Terminal::Fixed("->"), after + 1),
            _ => (Terminal::Sign(first), after),
        })
    }
}
