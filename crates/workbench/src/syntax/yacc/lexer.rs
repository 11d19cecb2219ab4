//! The tokens of a Yacc file, up to its second `%%`.

use calc_lr_base::source::Span;

use super::code::{Code, unescape};
use super::items::{Directive, Expectation, Flag, Listing, Mention, OF_GRMTOOLS, Quotes};
use crate::model::error::GrammarError;
use crate::model::precedence::Associativity;
use crate::syntax::ast::Word;
use crate::syntax::rust_code::word_end;

#[derive(Clone, Debug)]
pub(crate) enum Token {
    /// A name before a colon.
    Head(Word),
    Symbol(Mention),
    Number(Word),
    /// With its braces.
    Code(Span),
    List(Listing),
    Level(Associativity),
    Expect(Expectation),
    Flag(Flag),
    Define,
    Prec,
    Empty,
    Sign(char),
    /// `%%`, or a directive that is ignored. It ends the item before it.
    Divider,
    Broken(GrammarError),
}

impl Token {
    pub(crate) fn starts_item(&self) -> bool {
        use Token::{Define, Divider, Expect, Flag, Head, Level, List};
        matches!(self, Head(_) | List(_) | Level(_) | Expect(_) | Flag(_) | Define | Divider)
    }
}

pub(crate) type Spanned = (usize, Token, usize);

#[derive(Default)]
pub(crate) struct Lexed {
    pub(crate) tokens: Vec<Spanned>,
    pub(crate) unknown_directives: Vec<Span>,
    /// Of the `%%` before the rules.
    pub(crate) rules_start: Option<usize>,
    /// Of the `%%` after them.
    pub(crate) rules_end: Option<usize>,
    /// Something that is never closed hides the rest.
    pub(crate) is_cut_short: bool,
}

/// grmtools has Rust in its actions, `'INT'` and `INT` as one token, and LR(1) tables.
pub(crate) fn is_for_grmtools(text: &str) -> bool {
    let has_mark = |line: &str| {
        let end = name_end(line, usize::from(line.starts_with('%')));
        match line.starts_with('%') {
            true => OF_GRMTOOLS.split(' ').any(|mark| mark == line[..end].replace('_', "-")),
            false => {
                end > 0 && line[end..].starts_with(" -> ") && !line.contains([';', '=']) && line.contains(':')
            }
        }
    };
    text.lines().any(has_mark)
}

pub(crate) fn name_end(text: &str, mut at: usize) -> usize {
    loop {
        at = word_end(text, at);
        if !text[at..].starts_with(['.', '-']) || text[at..].starts_with("->") {
            return at;
        }
        at += 1;
    }
}

pub(crate) fn lex(code: Code, at: usize) -> Lexed {
    resume(code, at, Lexed::default())
}

/// Adds the tokens from `at` on.
pub(crate) fn resume(code: Code, mut at: usize, lexed: Lexed) -> Lexed {
    let mut lexer = Lexer { code, text: code.text, lexed: Lexed { is_cut_short: false, ..lexed } };
    while at < code.text.len() {
        match code.skip_trivia(at).and_then(|start| lexer.step(start)) {
            Ok(end) => at = end,
            Err(mistake) => {
                lexer.lexed.tokens.push((at, Token::Broken(mistake), at));
                lexer.lexed.is_cut_short = true;
                break;
            }
        }
    }
    lexer.lexed
}

struct Lexer<'a> {
    code: Code<'a>,
    text: &'a str,
    lexed: Lexed,
}

impl Lexer<'_> {
    fn is_in_rules(&self) -> bool {
        self.lexed.rules_start.is_some()
    }

    fn push(&mut self, start: usize, token: Token, end: usize) -> usize {
        self.lexed.tokens.push((start, token, end));
        end
    }

    fn word(&self, start: usize, end: usize) -> Word {
        Word { text: self.text[start..end].to_owned(), span: Span::new(start, end) }
    }

    /// Reads what stands at `at`, and returns its end.
    fn step(&mut self, at: usize) -> Result<usize, GrammarError> {
        let rest = &self.text[at..];
        let Some(first) = rest.chars().next() else { return Ok(at) };
        let after = at + first.len_utf8();
        Ok(match first {
            '%' if rest.starts_with("%%") && self.is_in_rules() => {
                self.lexed.rules_end = Some(at);
                self.text.len()
            }
            '%' if rest.starts_with("%%") => {
                self.lexed.rules_start = Some(at);
                self.push(at, Token::Divider, at + 2)
            }
            '%' if rest.starts_with("%{") => self.push(at, Token::Divider, self.code.prologue_end(at)?),
            // A predicate, `%?{ … }`, stands in the grammar as an action does.
            '%' if rest.starts_with("%?") => at + 2,
            '%' if rest[1..].starts_with(char::is_alphabetic) => self.directive(at)?,
            '#' if rest.starts_with("#line") => self.line_end(at),
            '{' => {
                let end = self.code.block_end(at)?;
                self.push(at, Token::Code(Span::new(at, end)), end)
            }
            '=' if self.text[self.code.skip_trivia(after)?..].starts_with('{') => after,
            ',' if !self.is_in_rules() => after,
            '<' if let Some(end) = self.tag_end(at) => end,
            '[' if let Some(end) = self.reference_end(at) => end,
            '_' if rest.starts_with("_(\"") => {
                let end = self.quoted(at + 2, Quotes::Double);
                end + usize::from(self.text[end..].starts_with(')'))
            }
            '\'' => self.quoted(at, Quotes::Single),
            '"' => self.quoted(at, Quotes::Double),
            '0'..='9' => {
                let end = word_end(self.text, at);
                self.push(at, Token::Number(self.word(at, end)), end)
            }
            _ if first.is_alphabetic() || matches!(first, '_' | '.') => self.name(at)?,
            _ => self.push(at, Token::Sign(first), after),
        })
    }

    fn line_end(&self, at: usize) -> usize {
        self.text[at..].find('\n').map_or(self.text.len(), |length| at + length)
    }

    /// Of `<a<b>>`.
    fn tag_end(&self, start: usize) -> Option<usize> {
        const LONGEST_TAG: usize = 500;
        let (bytes, mut depth) = (self.text.as_bytes(), 0);
        let closes = |&at: &usize| {
            depth += i32::from(bytes[at] == b'<') - i32::from(bytes[at] == b'>' && bytes[at - 1] != b'-');
            depth == 0
        };
        (start..bytes.len())
            .take(LONGEST_TAG)
            .take_while(|&at| bytes[at] != b'%')
            .find(closes)
            .map(|at| at + 1)
    }

    /// Of `[name]`.
    fn reference_end(&self, at: usize) -> Option<usize> {
        let start = self.code.skip_trivia(at + 1).ok().filter(|_| self.text[at..].starts_with('['))?;
        let end = self.code.skip_trivia(name_end(self.text, start)).ok()?;
        (end > start && self.text[end..].starts_with(']')).then_some(end + 1)
    }

    fn quoted(&mut self, at: usize, quotes: Quotes) -> usize {
        let Some(end) = self.code.quoted_end(at) else {
            return self.push(
                at,
                Token::Broken(GrammarError::Unclosed(Span::new(at, at + 1), "quote")),
                self.line_end(at),
            );
        };
        let span = Span::new(at, end);
        let token = match unescape(&self.text[at + 1..end - 1]) {
            Some(text) => Token::Symbol(Mention { word: Word { text, span }, quotes }),
            None => Token::Broken(GrammarError::BadEscape(span)),
        };
        self.push(at, token, end)
    }

    /// Finding where a rule starts takes two tokens of lookahead, so it is done here.
    fn name(&mut self, at: usize) -> Result<usize, GrammarError> {
        let end = name_end(self.text, at);
        let mut next = self.code.skip_trivia(end)?;
        if self.text[next..].starts_with('[')
            && let Some(end) = self.reference_end(next)
        {
            next = self.code.skip_trivia(end)?;
        }
        let colon = if self.text[next..].starts_with("->") { self.type_end(next) } else { next };
        if self.is_in_rules() && self.text[colon..].starts_with(':') {
            self.push(at, Token::Head(self.word(at, end)), end);
            return Ok(colon);
        }
        Ok(self.push(at, Token::Symbol(Mention { word: self.word(at, end), quotes: Quotes::None }), end))
    }

    /// The colon after grmtools' `-> Type`, or else `at`.
    fn type_end(&self, at: usize) -> usize {
        const LONGEST_TYPE: usize = 500;
        let bytes = self.text.as_bytes();
        let is_lone =
            |&at: &usize| bytes[at] == b':' && bytes[at - 1] != b':' && bytes.get(at + 1) != Some(&b':');
        (at..bytes.len())
            .take(LONGEST_TYPE)
            .take_while(|&at| !b"{|".contains(&bytes[at]))
            .find(is_lone)
            .unwrap_or(at)
    }

    fn directive(&mut self, at: usize) -> Result<usize, GrammarError> {
        let end = name_end(self.text, at + 1);
        let directive = Directive::of(&self.text[at..end].replace('_', "-"));
        self.lexed.unknown_directives.extend(directive.is_none().then(|| Span::new(at, end)));
        let token = match directive {
            // In a rule, `%expect` speaks of that rule, and the total must still be declared.
            Some(Directive::Expect(_)) if self.is_in_rules() => return Ok(self.argument_end(end)),
            Some(Directive::Annotation) => return Ok(self.argument_end(end)),
            // In a rule it may be a misspelt `%prec`, so its argument must not pass for a symbol.
            None if self.is_in_open_rule() => return Ok(self.argument_end(end)),
            Some(Directive::Ignored) | None => {
                return Ok(self.push(at, Token::Divider, self.arguments_end(end)?));
            }
            Some(Directive::List(listing)) => Token::List(listing),
            Some(Directive::Level(associativity)) => Token::Level(associativity),
            Some(Directive::Expect(kind)) => Token::Expect(kind),
            Some(Directive::Flag(flag)) => Token::Flag(flag),
            Some(Directive::Define) => Token::Define,
            Some(Directive::Prec) => Token::Prec,
            Some(Directive::Empty) => Token::Empty,
        };
        Ok(self.push(at, token, end))
    }

    fn is_in_open_rule(&self) -> bool {
        self.is_in_rules()
            && !matches!(self.lexed.tokens.last(), Some((_, Token::Sign(';') | Token::Divider, _)))
    }

    /// The end of a word or a tag on the same line, if there is one.
    fn argument_end(&self, end: usize) -> usize {
        let start = self.text.len() - self.text[end..].trim_start_matches([' ', '\t']).len();
        let tag_end = self.text[start..].starts_with('<').then(|| self.tag_end(start)).flatten();
        tag_end.unwrap_or_else(|| name_end(self.text, start))
    }

    /// All up to the next directive, or among the rules up to a `;`.
    fn arguments_end(&self, mut at: usize) -> Result<usize, GrammarError> {
        loop {
            at = self.code.skip_trivia(at)?;
            at = match self.text[at..].chars().next() {
                None | Some('%') => return Ok(at),
                Some(';') if self.is_in_rules() => return Ok(at + 1),
                Some('{') => self.code.block_end(at)?,
                Some(first) => self.code.piece_end(at, first)?,
            };
        }
    }
}
