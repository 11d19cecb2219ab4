//! The tokens of `.bnf`, `.ebnf` and `.ag` files.

use crate::model::error::GrammarError;
use crate::model::grammar::Notation;
use crate::model::precedence::Associativity;
use crate::syntax::ast::{Repeat, Term, TermKind, Word};
use crate::syntax::nesting::Nesting;
use crate::syntax::rust_code::{string_end, unescape};
use calc_lr_base::source::Span;

#[derive(Clone, Debug)]
pub(crate) enum Token {
    /// A symbol that starts its line and stands before an arrow.
    Head(Word),
    Symbol(Term),
    Pattern(Word),
    /// `%token`.
    Declare,
    Skip,
    Level(Associativity),
    Prec,
    Arrow,
    Empty,
    /// What is inside `{ … }`.
    Block(Span),
    Repeat(Repeat),
    Sign(char),
    /// What could not be read. It starts a new rule if it is a head with no arrow.
    Broken(GrammarError),
}

impl Token {
    /// Whether it starts a rule or a directive.
    pub(crate) fn starts_line(&self) -> bool {
        matches!(self, Self::Head(_) | Self::Declare | Self::Skip | Self::Level(_))
            || matches!(self, Self::Broken(GrammarError::MissingArrow(_) | GrammarError::UnknownDirective(_)))
    }
}

pub(crate) type Spanned = (usize, Token, usize);

const MOST_UNCLOSED_BLOCKS: usize = 20;
pub(crate) const ARROWS: [&str; 5] = ["->", "→", "::=", "⟶", "–>"];
/// These stand for nothing wherever they are, in both readings.
pub(crate) const EMPTY_SIGNS: [&str; 3] = ["ε", "ϵ", "%empty"];
const QUOTES: [(char, char); 4] = [('"', '"'), ('\'', '\''), ('“', '”'), ('‘', '’')];

/// What a line `%notation strict` or `%notation loose` says.
pub(crate) fn notation_directive(line: &str) -> Option<&str> {
    let (directive, reading) = line.split('#').next()?.trim().split_once([' ', '\t'])?;
    Some(reading.trim()).filter(|reading| directive == "%notation" && matches!(*reading, "strict" | "loose"))
}

/// Whether some line declares a precedence. Only then is `%prec` a directive, and not a terminal.
pub(crate) fn declares_precedence(text: &str) -> bool {
    let mut first_words = text.lines().filter_map(|line| line.split_whitespace().next());
    first_words.any(|word| Associativity::of_directive(word).is_some())
}

/// Whether a terminal can be written in a `.bnf` file with no quotes.
pub(crate) fn is_bare(word: &str) -> bool {
    let is_special =
        matches!(word, "|" | "∣") || ARROWS.contains(&word) || EMPTY_SIGNS.contains(&word) || word.is_empty();
    let opens = |first: char| first == '#' || QUOTES.iter().any(|pair| pair.0 == first);
    let is_directive = word.starts_with('%') && word.len() > 1;
    !is_special
        && !is_directive
        && !word.starts_with(opens)
        && !word.contains(|c: char| c.is_whitespace() || c.is_control())
}

pub(crate) fn tokens(text: &str, notation: Notation) -> Vec<Spanned> {
    let mut lexer = Lexer {
        text,
        notation,
        at: 0,
        line_start: 0,
        starts_line: true,
        tokens: Vec::new(),
        indents: Vec::new(),
        has_precedence: declares_precedence(text),
        is_in_level: false,
    };
    let (mut nesting, mut unclosed_blocks) = (Nesting::default(), 0);
    while let Some(first) = lexer.skip_trivia() {
        let start = lexer.at;
        lexer.is_in_level &= !lexer.starts_line;
        let (token, end) = lexer
            .token(first)
            .unwrap_or_else(|mistake| (Token::Broken(mistake), start + lexer.rest_of_line().len()));
        lexer.is_in_level |= matches!(token, Token::Level(_));
        let sign = matches!(token, Token::Sign(_) | Token::Repeat(_)).then_some(first);
        if matches!(token, Token::Arrow) {
            nesting = Nesting::default();
        } else if let Err(limit) = nesting.see(sign, Span::new(start, end)) {
            return vec![(start, Token::Broken(limit.into()), end)];
        }
        lexer.indents.push(std::mem::take(&mut lexer.starts_line).then_some(start - lexer.line_start));
        lexer.tokens.push((start, token, end));
        lexer.at = end;
        // Looking for the end of a block reads the rest of the text.
        unclosed_blocks +=
            usize::from(first == '{' && matches!(lexer.tokens.last(), Some((_, Token::Broken(_), _))));
        if unclosed_blocks == MOST_UNCLOSED_BLOCKS {
            break;
        }
    }
    lexer.mark_heads();
    lexer.tokens
}

struct Lexer<'a> {
    text: &'a str,
    notation: Notation,
    at: usize,
    line_start: usize,
    starts_line: bool,
    tokens: Vec<Spanned>,
    /// For each token that starts a line, how far it is indented.
    indents: Vec<Option<usize>>,
    has_precedence: bool,
    /// This line declares a precedence.
    is_in_level: bool,
}

impl Lexer<'_> {
    fn rest_of_line(&self) -> &str {
        self.text[self.at..].split('\n').next().unwrap_or_default()
    }

    fn skip_trivia(&mut self) -> Option<char> {
        loop {
            match self.text[self.at..].chars().next()? {
                '\n' => (self.at, self.line_start, self.starts_line) = (self.at + 1, self.at + 1, true),
                '%' if self.starts_line && notation_directive(self.rest_of_line()).is_some() => {
                    self.at += self.rest_of_line().len()
                }
                '#' => self.at += self.rest_of_line().len(),
                space if space.is_whitespace() || space == '\u{FEFF}' => self.at += space.len_utf8(),
                first => return Some(first),
            }
        }
    }

    fn token(&self, first: char) -> Result<(Token, usize), GrammarError> {
        let (start, after) = (self.at, self.at + first.len_utf8());
        let wants_pattern =
            matches!(self.tokens[..], [.., (_, Token::Skip, _)] | [.., (_, Token::Declare, _), _]);
        if first == '/' && wants_pattern {
            return self.pattern();
        }
        if let Some(quoted) = self.quoted(first) {
            return quoted;
        }
        // Where only a token can stand, a sign needs no quotes.
        let wants_token = self.is_in_level || matches!(self.tokens.last(), Some((_, Token::Prec, _)));
        let is_extended = self.notation == Notation::Ebnf && !wants_token;
        let is_operator = |c: char| is_extended && "()[]*+?|".contains(c);
        match first {
            '{' if self.notation == Notation::Attributed => return self.block(),
            '|' if self.text[after..].starts_with('|') => {}
            _ if is_operator(first) => {
                return Ok((Repeat::of(first).map_or(Token::Sign(first), Token::Repeat), after));
            }
            _ => {}
        }
        let ends_word = |c: char| {
            c.is_whitespace()
                || (is_operator(c) && c != first)
                || (c == '{' && self.notation == Notation::Attributed)
        };
        let word = self.text[start..].split(ends_word).next().unwrap_or_default();
        let span = Span::new(start, start + word.len());
        let token = match word {
            "|" | "∣" => Token::Sign('|'),
            "%token" => Token::Declare,
            "%skip" => Token::Skip,
            "%prec" if self.has_precedence => Token::Prec,
            _ if let Some(level) = Associativity::of_directive(word).filter(|_| self.starts_line) => {
                Token::Level(level)
            }
            _ if ARROWS.contains(&word) => Token::Arrow,
            _ if EMPTY_SIGNS.contains(&word) => Token::Empty,
            _ if first == '%' && word.len() > 1 && self.starts_line => {
                return Err(GrammarError::UnknownDirective(span));
            }
            _ => Token::Symbol(Term::word(TermKind::Name, Word { text: word.to_owned(), span })),
        };
        Ok((token, span.end()))
    }

    /// A pattern ends at the `/` that only a comment, or nothing, follows.
    fn pattern(&self) -> Result<(Token, usize), GrammarError> {
        let line = self.rest_of_line();
        let closes = |&(at, _): &(usize, &str)| {
            let (backslashes, after) =
                (line[..at].bytes().rev().take_while(|&byte| byte == b'\\').count(), &line[at + 1..]);
            at > 0
                && backslashes % 2 == 0
                && (after.trim_start().is_empty()
                    || after.starts_with([' ', '\t']) && after.trim_start().starts_with('#'))
        };
        let (close, _) = line
            .match_indices('/')
            .find(closes)
            .ok_or(GrammarError::Unclosed(Span::new(self.at, self.at + 1), "pattern"))?;
        let span = Span::new(self.at, self.at + close + 1);
        Ok((Token::Pattern(Word { text: line[1..close].to_owned(), span }), span.end()))
    }

    /// `None` if this is no quote, or a lone `'`, which is a symbol.
    fn quoted(&self, first: char) -> Option<Result<(Token, usize), GrammarError>> {
        let (_, closer) = QUOTES.into_iter().find(|pair| pair.0 == first)?;
        let (text, inside) = (self.text, self.at + first.len_utf8());
        let plain = text[inside..]
            .find([closer, '\n'])
            .map(|length| inside + length)
            .filter(|&end| !text[end..].starts_with('\n'));
        let escaped = || {
            let end = string_end(text, self.at).ok().filter(|&end| !text[inside..end].contains('\n'))?;
            // In `"\" | "x"` the first string is one backslash.
            let stands_alone = text[end..].chars().next().is_none_or(|next| !next.is_alphanumeric());
            Some((unescape(&text[inside..end - 1]).filter(|_| stands_alone)?, end))
        };
        let found = (first == '"' && plain.is_some()).then(escaped).flatten();
        let found =
            found.or_else(|| plain.map(|end| (text[inside..end].to_owned(), end + closer.len_utf8())));
        let Some((spelling, end)) = found else {
            return (first != '\'')
                .then_some(Err(GrammarError::Unclosed(Span::new(self.at, inside), "quote")));
        };
        let literal = Term::new(self.at, TermKind::Literal(spelling.clone()), end);
        Some(Ok((if spelling.is_empty() { Token::Empty } else { Token::Symbol(literal) }, end)))
    }

    fn block(&self) -> Result<(Token, usize), GrammarError> {
        let (mut at, mut depth) = (self.at + 1, 1);
        while depth > 0 {
            at = match self.text.as_bytes().get(at) {
                None => {
                    return Err(GrammarError::Unclosed(Span::new(self.at, self.at + 1), "block of rules"));
                }
                Some(b'"') => string_end(self.text, at)?,
                Some(b'#') => self.text[at..].find('\n').map_or(self.text.len(), |length| at + length),
                Some(&byte) => {
                    depth += i32::from(byte == b'{') - i32::from(byte == b'}');
                    at + 1
                }
            };
        }
        Ok((Token::Block(Span::new(self.at + 1, at - 1)), at))
    }

    /// Finding where a rule starts takes two tokens of lookahead, so it is done here.
    fn mark_heads(&mut self) {
        let mut rule_indent = None;
        for index in 0..self.tokens.len() {
            let is_before_arrow = matches!(self.tokens.get(index + 1), Some((_, Token::Arrow, _)));
            let is_after_head = index > 0 && matches!(self.tokens[index - 1].1, Token::Head(_));
            let may_continue = index > 0 && matches!(self.tokens[index - 1].1, Token::Sign(_) | Token::Arrow);
            let (start, token, end) = &mut self.tokens[index];
            let span = Span::new(*start, *end);
            match (&*token, self.indents[index]) {
                (Token::Symbol(Term { kind: TermKind::Name(name), .. }), Some(indent)) if is_before_arrow => {
                    *token = Token::Head(Word { text: name.clone(), span });
                    rule_indent = Some(indent);
                }
                (Token::Symbol(_), Some(indent))
                    if !may_continue && rule_indent.is_none_or(|rule| indent <= rule) =>
                {
                    *token = Token::Broken(GrammarError::MissingArrow(span));
                    rule_indent = Some(indent);
                }
                (Token::Arrow, _) if !is_after_head => {
                    *token = Token::Broken(GrammarError::ArrowInBody(span))
                }
                _ => {}
            }
        }
    }
}
