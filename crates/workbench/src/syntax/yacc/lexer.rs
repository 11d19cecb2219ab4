//! The lexer of Yacc files. It makes the tokens of the tree, and the terminals that the parser needs of them.

use calc_lr_base::source::Span;

use super::directives::Directive;
use crate::syntax::ast::{Binding, Term, TermKind, Word};
use crate::syntax::code::{Code, yacc_name_end};
use crate::syntax::item::{Entry, ItemKind, ListKind};
use crate::syntax::itemwise::{Spanned, Terminal, entries};
use crate::syntax::problem::SyntaxProblem;
use crate::syntax::quoting::{line_end, unescape_c, word_end};
use crate::syntax::token::{CodeKind, Token, TokenKind};

/// Looking for the end of something that is never closed reads the rest of the text.
const MAX_UNCLOSED: usize = 20;
const VERBATIM: TokenKind = TokenKind::Code(CodeKind::Verbatim);

pub(super) struct Lexer<'a> {
    code: Code<'a>,
    /// False inside the arguments of a directive.
    knows_directives: bool,
    pub(super) tokens: Vec<Token>,
    pub(super) terminals: Vec<Spanned>,
    pub(super) unknown_directives: Vec<Span>,
    pub(super) is_in_rules: bool,
    /// The number of terminals up to the first thing that is never closed. The rest are guesses.
    pub(super) cut: Option<usize>,
}

impl<'a> Lexer<'a> {
    fn new(code: Code<'a>, knows_directives: bool) -> Self {
        Self {
            code,
            knows_directives,
            tokens: Vec::new(),
            terminals: Vec::new(),
            unknown_directives: Vec::new(),
            is_in_rules: false,
            cut: None,
        }
    }

    pub(super) fn run(code: Code<'a>) -> Self {
        let (mut lexer, mut at) = (Self::new(code, true), 0);
        for _ in 0..=MAX_UNCLOSED {
            let Err((broken_at, problem)) = lexer.lex_from(at) else { break };
            lexer.terminals.push((broken_at, Terminal::Broken(problem), broken_at));
            lexer.cut.get_or_insert(lexer.terminals.len());
            let Some(next) = lexer.next_fresh_line(broken_at) else { break };
            at = next;
        }
        lexer
    }

    /// Stops at something that is never closed, and gives the end of the token before it.
    fn lex_from(&mut self, mut at: usize) -> Result<(), (usize, SyntaxProblem)> {
        loop {
            let start = self.trivia(at).map_err(|problem| (at, problem))?;
            let Some(first) = self.code.text[start..].chars().next() else { return Ok(()) };
            let known = self.tokens.len();
            match self.token(start, first) {
                Ok(end) => at = end,
                Err(problem) => {
                    self.tokens.truncate(known);
                    return Err((at, problem));
                }
            }
        }
    }

    /// The next line after the token that follows `at` that can start an alternative or an item.
    fn next_fresh_line(&self, at: usize) -> Option<usize> {
        let (text, start) = (self.code.text, self.code.skip_trivia(at).ok()?);
        text[start..].match_indices('\n').map(|(length, _)| start + length + 1).find(|&line| {
            text[line..].starts_with(char::is_alphabetic)
                || text[line..].trim_start_matches([' ', '\t']).starts_with(['|', ';', '%'])
        })
    }

    fn trivia(&mut self, at: usize) -> Result<usize, SyntaxProblem> {
        self.code.lex_trivia(at, TokenKind::Comment, &mut self.tokens)
    }

    /// Adds a token that the parser does not see, and returns its end.
    fn skip(&mut self, kind: TokenKind, start: usize, end: usize) -> usize {
        self.tokens.push(Token::new(kind, start, end));
        end
    }

    fn push(&mut self, kind: TokenKind, start: usize, terminal: Terminal, end: usize) -> usize {
        self.terminals.push((start, terminal, end));
        self.skip(kind, start, end)
    }

    fn push_whole(&mut self, start: usize, item: ItemKind, end: usize) -> usize {
        self.terminals.push((start, Terminal::Whole(Box::new(item)), end));
        end
    }

    fn word(&self, start: usize, end: usize) -> Word {
        Word { text: self.code.text[start..end].to_owned(), span: Span::new(start, end) }
    }

    /// Lexes what stands at `at`, and returns its end.
    fn token(&mut self, at: usize, first: char) -> Result<usize, SyntaxProblem> {
        let text = self.code.text;
        let (rest, after) = (&text[at..], at + first.len_utf8());
        Ok(match first {
            '%' if self.knows_directives => self.percent(at)?,
            '#' if rest.starts_with("#line") => self.skip(VERBATIM, at, line_end(text, at)),
            '{' => {
                let end = self.code.lex_action(at, &mut self.tokens)?;
                self.terminals.push((at, Terminal::Action(Term::new(at, TermKind::Action, end)), end));
                end
            }
            '=' if text[self.code.skip_trivia(after)?..].starts_with('{') => {
                self.skip(TokenKind::Punctuation, at, after)
            }
            ',' if !self.is_in_rules => self.skip(TokenKind::Punctuation, at, after),
            '<' if let Some(end) = self.code.tag_end(at) => self.skip(TokenKind::Tag, at, end),
            '[' if let Some((label, end)) = self.label(at) => {
                if let Some((_, Terminal::Symbol(term) | Terminal::Action(term), term_end)) =
                    self.terminals.last_mut()
                {
                    term.binding = Some(Binding::Name(label));
                    term.extent = Span::new(term.span.start(), end);
                    *term_end = end;
                }
                end
            }
            '_' if rest.starts_with("_(\"") => {
                self.skip(TokenKind::Punctuation, at, at + 2);
                let end = self.quoted(at + 2, TermKind::Literal);
                self.skip(TokenKind::Punctuation, end, end + usize::from(text[end..].starts_with(')')))
            }
            '\'' => self.quoted(at, TermKind::Character),
            '"' => self.quoted(at, TermKind::Literal),
            '0'..='9' => {
                let end = word_end(text, at);
                self.push(TokenKind::Number, at, Terminal::Number(self.word(at, end)), end)
            }
            _ if first.is_alphabetic() || matches!(first, '_' | '.') => self.name(at)?,
            _ => self.push(TokenKind::Operator, at, Terminal::Sign(first), after),
        })
    }

    fn percent(&mut self, at: usize) -> Result<usize, SyntaxProblem> {
        let text = self.code.text;
        let Some(second) =
            text[at + 1..].chars().next().filter(|&next| "%{?".contains(next) || next.is_alphabetic())
        else {
            return Ok(self.push(TokenKind::Operator, at, Terminal::Sign('%'), at + 1));
        };
        if second.is_alphabetic() {
            return self.directive(at);
        }
        self.skip(TokenKind::Keyword, at, at + 2);
        Ok(match second {
            '%' if self.is_in_rules => self.skip(VERBATIM, at + 2, text.len()),
            '%' => {
                self.is_in_rules = true;
                self.push_whole(at, ItemKind::RulesStart, at + 2)
            }
            '{' => {
                let end = self.skip(VERBATIM, at + 2, self.code.prologue_end(at)?);
                self.push_whole(at, ItemKind::Other, end)
            }
            // A predicate, `%?{ … }`, stands in the grammar as an action does.
            _ => at + 2,
        })
    }

    /// Lexes the `[name]` at `at`, if there is one. Returns the name, and the end.
    fn label(&mut self, at: usize) -> Option<(Word, usize)> {
        let text = self.code.text;
        if !text[at..].starts_with('[') {
            return None;
        }
        let mut own = vec![Token::new(TokenKind::Punctuation, at, at + 1)];
        let start = self.code.lex_trivia(at + 1, TokenKind::Comment, &mut own).ok()?;
        let end = yacc_name_end(text, start);
        own.push(Token::new(TokenKind::Name, start, end));
        let close = self.code.lex_trivia(end, TokenKind::Comment, &mut own).ok()?;
        if close == start || !text[close..].starts_with(']') {
            return None;
        }
        self.tokens.append(&mut own);
        Some((self.word(start, end), self.skip(TokenKind::Punctuation, close, close + 1)))
    }

    fn quoted(&mut self, at: usize, kind: fn(String) -> TermKind) -> usize {
        let text = self.code.text;
        let Some(end) = self.code.quoted_end(at) else {
            let problem = SyntaxProblem::Unclosed(Span::new(at, at + 1), "quote");
            return self.push(TokenKind::Unknown, at, Terminal::Broken(problem), line_end(text, at));
        };
        let terminal = match unescape_c(&text[at + 1..end - 1]) {
            Some(spelling) => Terminal::Symbol(Term::new(at, kind(spelling), end)),
            None => Terminal::Broken(SyntaxProblem::BadEscape(Span::new(at, end))),
        };
        self.push(TokenKind::String, at, terminal, end)
    }

    /// Finding where a rule starts takes two tokens of lookahead, so it is done here.
    fn name(&mut self, at: usize) -> Result<usize, SyntaxProblem> {
        let name = self.word(at, yacc_name_end(self.code.text, at));
        let end = self.skip(TokenKind::Name, at, name.span.end());
        let known = self.tokens.len();
        let mut next = self.trivia(end)?;
        let label = self.label(next);
        if let Some((_, label_end)) = label {
            next = self.trivia(label_end)?;
        }
        let colon = self.skip(VERBATIM, next, self.result_type_end(next));
        if self.is_in_rules && self.code.text[colon..].starts_with(':') {
            self.terminals.push((at, Terminal::Head(name, label.map(|(label, _)| label)), end));
            return Ok(colon);
        }
        self.tokens.truncate(known);
        self.terminals.push((at, Terminal::Symbol(Term::word(TermKind::Name, name)), end));
        Ok(end)
    }

    /// The colon after grmtools' `-> Type`, or else `at`.
    fn result_type_end(&self, at: usize) -> usize {
        const MAX_TYPE_LENGTH: usize = 500;
        if !self.code.text[at..].starts_with("->") {
            return at;
        }
        let bytes = self.code.text.as_bytes();
        let is_lone_colon =
            |&at: &usize| bytes[at] == b':' && bytes[at - 1] != b':' && bytes.get(at + 1) != Some(&b':');
        let mut within =
            (at..bytes.len()).take(MAX_TYPE_LENGTH).take_while(|&at| !b"{|".contains(&bytes[at]));
        within.find(is_lone_colon).unwrap_or(at)
    }

    fn directive(&mut self, at: usize) -> Result<usize, SyntaxProblem> {
        let end = self.skip(TokenKind::Keyword, at, yacc_name_end(self.code.text, at + 1));
        let name = &self.code.text[at..end];
        let directive = Directive::named(name);
        if directive.is_none() && self.cut.is_none() {
            self.unknown_directives.push(Span::new(at, end));
        }
        match directive {
            // In a rule, `%expect` speaks of that rule, and the total must still be declared.
            Some(Directive::Parsed(Terminal::Expect(_))) if self.is_in_rules => Ok(self.skip_argument(end)),
            Some(Directive::GlrHint) => Ok(self.skip_argument(end)),
            // In a rule it may be a misspelt `%prec`, so its argument must not pass for a symbol.
            None if self.is_in_open_rule() => Ok(self.skip_argument(end)),
            Some(Directive::Ignored) | None => {
                let arguments_end = self.arguments_end(end)?;
                self.skip_verbatim_arguments(end, arguments_end)?;
                Ok(self.push_whole(at, ItemKind::Other, arguments_end))
            }
            Some(Directive::InertList) => {
                let arguments_end = self.arguments_end(end)?;
                let mut entries = self.inert_entries(end, arguments_end);
                if name == "%epp" {
                    // Its second argument is the token's description.
                    entries.truncate(1);
                }
                Ok(self.push_whole(at, ItemKind::List(ListKind::Inert, entries), arguments_end))
            }
            Some(Directive::Parsed(terminal)) => {
                self.terminals.push((at, terminal, end));
                Ok(end)
            }
        }
    }

    fn is_in_open_rule(&self) -> bool {
        self.is_in_rules
            && !matches!(self.terminals.last(), Some((_, Terminal::Sign(';') | Terminal::Whole(_), _)))
    }

    /// Passes over a word or a tag on the same line, if there is one.
    fn skip_argument(&mut self, at: usize) -> usize {
        let text = self.code.text;
        let start = text.len() - text[at..].trim_start_matches([' ', '\t']).len();
        let end = self.code.tag_end(start).unwrap_or_else(|| yacc_name_end(text, start));
        self.skip(TokenKind::Name, start, end)
    }

    /// A directive's arguments reach to the next directive, or among the rules to a `;`.
    fn arguments_end(&self, mut at: usize) -> Result<usize, SyntaxProblem> {
        loop {
            at = self.code.skip_trivia(at)?;
            at = match self.code.text[at..].chars().next() {
                None | Some('%') => return Ok(at),
                Some(';') if self.is_in_rules => return Ok(at + 1),
                Some('{') => self.code.lex_action(at, &mut Vec::new())?,
                Some(first) => self.code.token(at, first)?.1,
            };
        }
    }

    fn skip_verbatim_arguments(&mut self, start: usize, end: usize) -> Result<(), SyntaxProblem> {
        let first = self.trivia(start)?.min(end);
        self.skip(VERBATIM, first, first + self.code.text[first..end].trim_end().len());
        Ok(())
    }

    /// Lexes the arguments of `%type` or its like. Whatever is not a symbol is no error there.
    fn inert_entries(&mut self, start: usize, end: usize) -> Vec<Entry> {
        let mut inner = Lexer::new(Code { text: &self.code.text[..end], ..self.code }, false);
        _ = inner.lex_from(start);
        self.tokens.append(&mut inner.tokens);
        entries(&inner.terminals)
    }
}
