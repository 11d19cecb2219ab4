//! The lexer of `.bnf`, `.ebnf` and `.ag` files. It makes the tokens of the tree, and the terminals of the parser.

use calc_lr_base::source::Span;

use crate::syntax::ast::{Repeat, Term, TermKind, Word};
use crate::syntax::blocks;
use crate::syntax::item::Associativity;
use crate::syntax::itemwise::{Spanned, Terminal};
use crate::syntax::nesting::Nesting;
use crate::syntax::notation::Notation;
use crate::syntax::problem::SyntaxProblem;
use crate::syntax::quoting::{line_end, string_end, unescape};
use crate::syntax::token::{Token, TokenKind};

/// Looking for the end of a block that is never closed reads the rest of the text.
const MAX_UNCLOSED_BLOCKS: usize = 20;
pub(in crate::syntax) const ARROWS: [&str; 5] = ["->", "→", "::=", "⟶", "–>"];
/// These stand for nothing wherever they are, in both readings.
pub(in crate::syntax) const EMPTY_SIGNS: [&str; 3] = ["ε", "ϵ", "%empty"];
const QUOTES: [(char, char); 4] = [('"', '"'), ('\'', '\''), ('“', '”'), ('‘', '’')];

/// What a line `%notation strict` or `%notation loose` says.
pub(crate) fn notation_directive(line: &str) -> Option<&str> {
    let (directive, reading) = line.split('#').next()?.trim().split_once([' ', '\t'])?;
    Some(reading.trim()).filter(|reading| directive == "%notation" && matches!(*reading, "strict" | "loose"))
}

/// Whether some line declares a precedence. Only then is `%prec` a directive, and not a terminal.
pub(in crate::syntax) fn declares_precedence(text: &str) -> bool {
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

pub(super) fn lex(text: &str, notation: Notation) -> (Vec<Token>, Vec<Spanned>) {
    let mut lexer = Lexer {
        text,
        notation,
        at: 0,
        line_start: 0,
        starts_line: true,
        tokens: Vec::new(),
        terminals: Vec::new(),
        indents: Vec::new(),
        has_precedence: declares_precedence(text),
        is_in_level: false,
    };
    let (mut nesting, mut unclosed_blocks) = (Nesting::default(), 0);
    while unclosed_blocks < MAX_UNCLOSED_BLOCKS
        && let Some(first) = lexer.lex_trivia()
    {
        let start = lexer.at;
        lexer.is_in_level &= !lexer.starts_line;
        let (terminal, end) = match lexer.terminal(first) {
            Ok(found) => found,
            Err(problem) if first == '{' => (Terminal::UnclosedBlock(problem), line_end(text, start)),
            Err(problem) => (Terminal::Broken(problem), line_end(text, start)),
        };
        let sign = matches!(terminal, Terminal::Sign(_) | Terminal::Repeat(_)).then_some(first);
        match terminal {
            Terminal::Level(_) => lexer.is_in_level = true,
            Terminal::Arrow => nesting = Nesting::default(),
            Terminal::UnclosedBlock(_) => unclosed_blocks += 1,
            _ => {}
        }
        if let Err(limit) = nesting.see(sign, Span::new(start, end)) {
            return (lexer.tokens, vec![(start, Terminal::Broken(limit.into()), end)]);
        }
        lexer.push(terminal, end);
    }
    lexer.mark_heads();
    (lexer.tokens, lexer.terminals)
}

struct Lexer<'a> {
    text: &'a str,
    notation: Notation,
    at: usize,
    line_start: usize,
    starts_line: bool,
    tokens: Vec<Token>,
    terminals: Vec<Spanned>,
    /// For each terminal that starts a line, how far it is indented.
    indents: Vec<Option<usize>>,
    has_precedence: bool,
    /// This line declares a precedence.
    is_in_level: bool,
}

impl Lexer<'_> {
    fn rest_of_line(&self) -> &str {
        &self.text[self.at..line_end(self.text, self.at)]
    }

    /// Moves on to the next terminal, and returns its first character.
    fn lex_trivia(&mut self) -> Option<char> {
        loop {
            match self.text[self.at..].chars().next()? {
                '\n' => (self.at, self.line_start, self.starts_line) = (self.at + 1, self.at + 1, true),
                '%' if self.starts_line && notation_directive(self.rest_of_line()).is_some() => {
                    let directive = self.rest_of_line().split('#').next().unwrap_or_default();
                    self.advance(TokenKind::Keyword, self.at + directive.trim_end().len());
                }
                '#' => self.advance(TokenKind::Comment, self.at + self.rest_of_line().trim_end().len()),
                space if space.is_whitespace() || space == '\u{FEFF}' => self.at += space.len_utf8(),
                first => return Some(first),
            }
        }
    }

    fn advance(&mut self, kind: TokenKind, end: usize) {
        self.tokens.push(Token::new(kind, self.at, end));
        self.at = end;
    }

    fn push(&mut self, terminal: Terminal, end: usize) {
        let start = self.at;
        match &terminal {
            Terminal::Block(inside) => self.lex_block(inside.end(), end),
            Terminal::UnclosedBlock(_) => self.lex_block(end, end),
            Terminal::Symbol(Term { kind: TermKind::Literal(_), .. }) => self.advance(TokenKind::String, end),
            Terminal::Symbol(_) => self.advance(TokenKind::Name, end),
            Terminal::Pattern(_) => self.advance(TokenKind::Pattern, end),
            Terminal::Arrow | Terminal::Repeat(_) | Terminal::Sign(_) => {
                self.advance(TokenKind::Operator, end)
            }
            Terminal::Broken(_) => self.advance(TokenKind::Unknown, end),
            // A directive, or `ε`.
            _ => self.advance(TokenKind::Keyword, end),
        }
        self.indents.push(std::mem::take(&mut self.starts_line).then_some(start - self.line_start));
        self.terminals.push((start, terminal, end));
    }

    fn lex_block(&mut self, inside_end: usize, end: usize) {
        self.advance(TokenKind::Punctuation, self.at + 1);
        self.tokens.extend(blocks::tokens(self.text, Span::new(self.at, inside_end)));
        self.at = inside_end;
        self.advance(TokenKind::Punctuation, end);
    }

    fn terminal(&self, first: char) -> Result<(Terminal, usize), SyntaxProblem> {
        let (start, after) = (self.at, self.at + first.len_utf8());
        let wants_pattern =
            matches!(self.terminals[..], [.., (_, Terminal::Skip, _)] | [.., (_, Terminal::Declare, _), _]);
        if first == '/' && wants_pattern {
            return self.pattern();
        }
        if let Some(quoted) = self.quoted(first)? {
            return Ok(quoted);
        }
        // Where only a token can stand, a sign needs no quotes.
        let wants_token = self.is_in_level || matches!(self.terminals.last(), Some((_, Terminal::Prec, _)));
        let is_extended = self.notation == Notation::Ebnf && !wants_token;
        let is_operator = |c: char| is_extended && "()[]*+?|".contains(c);
        match first {
            '{' if self.notation == Notation::Attributed => return self.block(),
            '|' if self.text[after..].starts_with('|') => {}
            _ if is_operator(first) => {
                return Ok((Repeat::of(first).map_or(Terminal::Sign(first), Terminal::Repeat), after));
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
        let terminal = match word {
            "|" | "∣" => Terminal::Sign('|'),
            "%token" => Terminal::Declare,
            "%skip" => Terminal::Skip,
            "%prec" if self.has_precedence => Terminal::Prec,
            _ if self.starts_line
                && let Some(level) = Associativity::of_directive(word) =>
            {
                Terminal::Level(level)
            }
            _ if ARROWS.contains(&word) => Terminal::Arrow,
            _ if EMPTY_SIGNS.contains(&word) => Terminal::Empty,
            _ if first == '%' && word.len() > 1 && self.starts_line => {
                return Err(SyntaxProblem::UnknownDirective(span));
            }
            _ => Terminal::Symbol(Term::word(TermKind::Name, Word { text: word.to_owned(), span })),
        };
        Ok((terminal, span.end()))
    }

    /// A pattern ends at the `/` that only a comment, or nothing, follows.
    fn pattern(&self) -> Result<(Terminal, usize), SyntaxProblem> {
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
            .ok_or(SyntaxProblem::Unclosed(Span::new(self.at, self.at + 1), "pattern"))?;
        let span = Span::new(self.at, self.at + close + 1);
        Ok((Terminal::Pattern(Word { text: line[1..close].to_owned(), span }), span.end()))
    }

    /// `None` if this is no quote, or a lone `'`, which is a symbol.
    fn quoted(&self, first: char) -> Result<Option<(Terminal, usize)>, SyntaxProblem> {
        let Some((_, closer)) = QUOTES.into_iter().find(|&(opener, _)| opener == first) else {
            return Ok(None);
        };
        let (text, inside) = (self.text, self.at + first.len_utf8());
        let stop = text[inside..].find([closer, '\n']).map(|length| inside + length);
        let Some(close) = stop.filter(|&stop| text[stop..].starts_with(closer)) else {
            let unclosed = SyntaxProblem::Unclosed(Span::new(self.at, inside), "quote");
            return if first == '\'' { Ok(None) } else { Err(unclosed) };
        };
        let escaped = if first == '"' { self.escaped_string() } else { None };
        let (spelling, end) =
            escaped.unwrap_or_else(|| (text[inside..close].to_owned(), close + closer.len_utf8()));
        if spelling.is_empty() {
            return Ok(Some((Terminal::Empty, end)));
        }
        Ok(Some((Terminal::Symbol(Term::new(self.at, TermKind::Literal(spelling), end)), end)))
    }

    /// The string here and its end, if its backslashes make sense as escapes. In `"\" | "x"` they do not.
    fn escaped_string(&self) -> Option<(String, usize)> {
        let end = string_end(self.text, self.at).ok()?;
        let inside = &self.text[self.at + 1..end - 1];
        if inside.contains('\n') || self.text[end..].starts_with(char::is_alphanumeric) {
            return None;
        }
        Some((unescape(inside)?, end))
    }

    fn block(&self) -> Result<(Terminal, usize), SyntaxProblem> {
        let (mut at, mut depth) = (self.at + 1, 1);
        while depth > 0 {
            at = match self.text.as_bytes().get(at) {
                None => {
                    return Err(SyntaxProblem::Unclosed(Span::new(self.at, self.at + 1), "block of rules"));
                }
                Some(b'"') => string_end(self.text, at)?,
                Some(b'#') => line_end(self.text, at),
                Some(&byte) => {
                    depth += i32::from(byte == b'{') - i32::from(byte == b'}');
                    at + 1
                }
            };
        }
        Ok((Terminal::Block(Span::new(self.at + 1, at - 1)), at))
    }

    /// A head is a name that starts its line and stands before an arrow.
    /// Finding it takes two tokens of lookahead, so it is done here.
    fn mark_heads(&mut self) {
        let mut rule_indent = None;
        for index in 0..self.terminals.len() {
            let is_before_arrow = matches!(self.terminals.get(index + 1), Some((_, Terminal::Arrow, _)));
            let is_after_head = index > 0 && matches!(self.terminals[index - 1].1, Terminal::Head(..));
            let may_continue =
                index > 0 && matches!(self.terminals[index - 1].1, Terminal::Sign(_) | Terminal::Arrow);
            let (start, terminal, end) = &mut self.terminals[index];
            let span = Span::new(*start, *end);
            match (&*terminal, self.indents[index]) {
                (Terminal::Symbol(Term { kind: TermKind::Name(name), .. }), Some(indent))
                    if is_before_arrow =>
                {
                    *terminal = Terminal::Head(Word { text: name.clone(), span }, None);
                    rule_indent = Some(indent);
                }
                (Terminal::Symbol(_), Some(indent))
                    if !may_continue && rule_indent.is_none_or(|rule| indent <= rule) =>
                {
                    *terminal = Terminal::Broken(SyntaxProblem::MissingArrow(span));
                    rule_indent = Some(indent);
                }
                (Terminal::Arrow, _) if !is_after_head => {
                    *terminal = Terminal::Broken(SyntaxProblem::ArrowInBody(span))
                }
                _ => {}
            }
        }
    }
}
