//! Divides the text into rules, and drops comments, rule numbers and the signs that end rules.

use calc_lr_base::source::{Source, Span};
use foldhash::HashSet;

use super::comments::Comments;
use super::heads::{Head, after_spaces, arrow_at, head_at, number_end, numbered_head_at};
use super::lexemes::{Kind, Lexeme, Lexer, has_range, hex_character};
use super::log::{Assumed, Log, LooseError};
use crate::syntax::ast::{Term, TermKind};
use crate::syntax::bnf::{ARROWS, declares_precedence};
use crate::syntax::token::{Token, TokenKind};

pub(super) struct RawRule {
    pub(super) head: Head,
    pub(super) body: Vec<Lexeme>,
}

impl RawRule {
    /// Whether `lexeme` names this rule.
    pub(super) fn is_own(&self, lexeme: &Lexeme) -> bool {
        lexeme.name() == Some(&self.head.name)
    }
}

pub(super) fn all_lexemes(rules: &[RawRule]) -> impl Iterator<Item = &Lexeme> + Clone {
    rules.iter().flat_map(|rule| &rule.body)
}

/// Each run of `N` lexemes in a body.
pub(super) fn neighbours<const N: usize>(rules: &[RawRule]) -> impl Iterator<Item = &[Lexeme; N]> {
    rules.iter().flat_map(|rule| rule.body.array_windows())
}

#[derive(Default)]
pub(super) struct Layout {
    pub(super) rules: Vec<RawRule>,
    /// The lines that start with `%`.
    pub(super) directives: Vec<Span>,
    /// What each `%prec` names.
    pub(super) precs: Vec<Term>,
    /// The comments, and each `%prec` with its symbol.
    pub(super) tokens: Vec<Token>,
}

struct Scanner<'a> {
    source: &'a Source,
    lexer: Lexer<'a>,
    comments: Comments<'a>,
    log: &'a mut Log,
    layout: Layout,
    /// Lines that neither start a rule nor look as if they continued one, each with the number of rules above.
    outdented: Vec<(Span, usize)>,
    /// Some terminal so far was in quotes.
    has_quotes: bool,
    has_precedence: bool,
}

pub(super) fn divide(source: &Source, log: &mut Log) -> Layout {
    let text = source.text();
    let starts = [0].into_iter().chain(text.match_indices('\n').map(|(end, _)| end + 1));
    // Which of these really start rules is settled below. They only help to read the rest.
    let mut likely: Vec<Head> =
        starts.filter_map(|start| Some(numbered_head_at(text, after_spaces(text, start))?.1)).collect();
    if likely.first().is_some_and(|first| source.slice(first.arrow) != "=") {
        likely.retain(|head| head.name.starts_with('<') || !head.name.contains(' '));
    }
    let heads: HashSet<String> = likely.iter().map(|head| head.name.clone()).collect();
    let mut bracketed = text.split('[').skip(1).filter_map(|rest| rest.split_once(']'));
    let lexer = Lexer {
        text,
        heads: &heads,
        has_angled_heads: heads.iter().any(|head| head.starts_with('<')),
        has_spaced_heads: heads.iter().any(|head| head.contains(' ') && !head.starts_with('<')),
        has_classes: bracketed.any(|(inside, _)| !inside.contains(' ') && has_range(inside)),
    };
    let comments = Comments::new(text, heads.iter().map(String::as_str));
    let mut scanner = Scanner {
        source,
        lexer,
        comments,
        log,
        layout: Layout::default(),
        outdented: Vec::new(),
        has_quotes: false,
        has_precedence: declares_precedence(text),
    };
    scanner.scan();
    let Scanner { mut layout, outdented, .. } = scanner;
    drop_title(&mut layout.rules, source, log);
    drop_trailing_numbers(&mut layout.rules, log);
    let is_terminated = drop_terminators(&mut layout.rules, source, log);
    if !is_terminated {
        note_continuations(&layout.rules, log);
    }
    let mut strays = outdented.into_iter().filter(|&(_, rules_above)| rules_above == 0 || !is_terminated);
    if !layout.rules.is_empty() {
        strays.for_each(|(line, _)| log.error(LooseError::NoRule, line));
    } else if let Some((line, _)) = strays.next() {
        log.error(LooseError::NoArrows, line);
    }
    layout
}

impl Scanner<'_> {
    fn scan(&mut self) {
        let text = self.source.text();
        let (mut at, mut starts_line, mut line_start) = (0, true, 0);
        while let Some(first) = text[at..].chars().next() {
            if first.is_whitespace() || first == '\u{FEFF}' {
                at += first.len_utf8();
                if first == '\n' {
                    (starts_line, line_start) = (true, at);
                }
            } else if let Some(end) = self.trivia_end(at, &text[line_start..at]) {
                at = end;
            } else {
                let arrow_end = self.start_of_rule(at, starts_line);
                at = arrow_end.unwrap_or_else(|| self.lexeme(at, first, starts_line));
                starts_line = false;
            }
        }
    }

    fn last_lexeme(&self) -> Option<&Lexeme> {
        self.layout.rules.last()?.body.last()
    }

    fn follows(&self, signs: &str) -> bool {
        self.last_lexeme().is_some_and(|last| last.is(signs))
    }

    /// Whether `arrow` is spelt as that of the latest rule is.
    fn is_same_arrow(&self, arrow: Span) -> bool {
        self.layout
            .rules
            .last()
            .is_some_and(|rule| self.source.slice(rule.head.arrow) == self.source.slice(arrow))
    }

    /// Whether the line of `at` is indented further than the head of `rule`.
    fn is_indented(&self, at: usize, rule: &RawRule) -> bool {
        // Every line of a rule asks this, so each reads no more of the head's indentation than it has itself.
        let head_line = self.source.slice(self.source.line_around(rule.head.span.start()));
        head_line.bytes().take(self.source.indentation(at).len()).any(|byte| !b" \t".contains(&byte))
    }

    /// The end of what is no symbol at `at`: a comment, a directive, a `%prec` or an action's `#name`.
    /// `line` is what precedes it on its line.
    fn trivia_end(&mut self, at: usize, line: &str) -> Option<usize> {
        if self.has_precedence
            && let Some(named) = self.prec(at)
        {
            let end = named.span.end();
            self.layout.tokens.push(Token::new(TokenKind::Keyword, at, at + "%prec".len()));
            self.layout.tokens.push(Token { kind: TokenKind::Name, span: named.span });
            self.layout.precs.push(named);
            return Some(end);
        }
        let directive = self.source.text()[at..].strip_prefix('%').unwrap_or_default();
        if line.trim_end().is_empty()
            && directive.starts_with(char::is_alphabetic)
            && !directive.starts_with("empty")
        {
            let end = self.source.line_around(at).end();
            self.layout.directives.push(Span::new(at, end));
            return Some(end);
        }
        let end = self.comment_end(at, line)?;
        self.layout.tokens.push(Token::new(TokenKind::Comment, at, end));
        Some(end)
    }

    fn comment_end(&mut self, at: usize, line: &str) -> Option<usize> {
        let line_end = || self.source.line_around(at).end();
        let rest = &self.source.text()[at..];
        if let Some(end) = self.comments.action_symbol(at)
            && !line.trim_end().is_empty()
        {
            self.log.assume(Assumed::ActionSymbol, Span::new(at, end));
            return Some(end);
        }
        if rest.starts_with('#') {
            return self.is_hash_comment(&rest[..line_end() - at], line).then(line_end);
        }
        // The W3C notes its constraints as `[WFC: …]`.
        let is_constraint =
            ["[WFC:", "[VC:", "[ WFC:", "[ VC:"].iter().any(|opener| rest.starts_with(opener));
        let (opener_length, end) = match rest {
            _ if is_constraint && let Some(close) = rest[..line_end() - at].find(']') => (1, at + close + 1),
            _ => self.comments.at(at, line)?,
        };
        self.log.assume(Assumed::Comment, Span::new(at, at + opener_length));
        Some(end)
    }

    /// What the `%prec` at `at` names.
    fn prec(&self, at: usize) -> Option<Term> {
        let text = self.source.text();
        let start = after_spaces(text, text.len() - text[at..].strip_prefix("%prec ")?.len());
        let (kind, end) = self.lexer.lexeme(start, text[start..].chars().next()?).ok()?;
        Some(match kind {
            Kind::Quoted(text) => Term::new(start, TermKind::Literal(text), end),
            Kind::Word(name) | Kind::Name(name) => Term::new(start, TermKind::Name(name), end),
            _ => {
                let signs = text[start..].split(char::is_whitespace).next()?;
                Term::new(start, TermKind::Name(signs.to_owned()), start + signs.len())
            }
        })
    }

    /// `#` is also the empty alternative, the end of input, and the start of `#x20`.
    fn is_hash_comment(&self, rest: &str, line: &str) -> bool {
        let after = rest[1..].trim();
        let starts_alternative = self.last_lexeme().is_none_or(|last| last.is("|"));
        let is_symbol = !line.ends_with(char::is_whitespace)
            || matches!(after, "" | ";" | ".")
            || after.starts_with('|')
            || starts_alternative && after.ends_with('#') && after.len() < 12;
        hex_character(rest).is_none() && (line.trim_end().is_empty() || !is_symbol)
    }

    /// If a rule starts at `at`, the end of its arrow.
    fn start_of_rule(&mut self, at: usize, starts_line: bool) -> Option<usize> {
        let text = self.source.text();
        let (number, head) =
            if starts_line { numbered_head_at(text, at)? } else { (None, self.head_inside_line(at)?) };
        match number {
            Some(number) => self.log.assume(Assumed::Numbering, number),
            None if starts_line && self.continues_rule(at, &head) => return None,
            None => {}
        }
        if !starts_line
            && let Some(separator) =
                self.layout.rules.last_mut().and_then(|rule| rule.body.pop_if(|last| last.is(",")))
        {
            self.log.assume(Assumed::Terminator, separator.span);
        }
        let is_set_off = text[..head.arrow.start()].ends_with(char::is_whitespace)
            && text[head.arrow.end()..].chars().next().is_none_or(char::is_whitespace);
        if !(is_set_off && ARROWS.contains(&self.source.slice(head.arrow))) {
            self.log.assume(Assumed::Arrow, head.arrow);
        }
        if head.name.contains(' ') {
            self.log.assume(Assumed::SpacedName, head.span);
        }
        let end = head.arrow.end();
        self.layout.rules.push(RawRule { head, body: Vec::new() });
        Some(end)
    }

    fn head_inside_line(&self, at: usize) -> Option<Head> {
        if !self.follows(";.,") {
            return None;
        }
        let head = head_at(self.source.text(), at)?;
        (self.is_same_arrow(head.arrow) && (head.has_clear_arrow || self.has_quotes)).then_some(head)
    }

    /// Whether a line that looks like `head` belongs to the rule above, as `id = expr` or `type -> type` may.
    fn continues_rule(&self, at: usize, head: &Head) -> bool {
        let Some(above) = self.layout.rules.last() else { return false };
        let is_same_arrow = self.is_same_arrow(head.arrow);
        if head.has_clear_arrow && (is_same_arrow || !above.head.has_clear_arrow) {
            return false;
        }
        let column = |head: &Head| self.source.position(head.arrow.start()).column;
        let is_like_above = is_same_arrow && (self.follows(";.") || column(head) == column(&above.head));
        self.is_indented(at, above) && (self.follows("|") || above.body.is_empty() || !is_like_above)
    }

    /// The end of the `2.` in `2. | b`, among rules that are numbered.
    fn alternative_number_end(&self, at: usize) -> Option<usize> {
        const MAX_LOOKBACK: usize = 50;
        let text = self.source.text();
        let end = number_end(text, at)?;
        let is_before_bar =
            text[after_spaces(text, end)..].starts_with('|') && self.source.indentation(at).is_empty();
        let mut recent = self.log.assumptions.iter().rev().take(MAX_LOOKBACK);
        (is_before_bar && recent.any(|assumption| assumption.what == Assumed::Numbering)).then_some(end)
    }

    /// Adds the lexeme at `at` to the latest rule, and returns its end.
    fn lexeme(&mut self, at: usize, first: char, starts_line: bool) -> usize {
        if starts_line && let Some(end) = self.alternative_number_end(at) {
            return end;
        }
        let line = || self.source.line_around(at);
        let (kind, end) = match self.lexer.lexeme(at, first) {
            Ok(found) => found,
            Err(error) => {
                self.log.error(error, Span::new(at, at + first.len_utf8()));
                return line().end();
            }
        };
        let span = Span::new(at, end);
        let Some(latest) = self.layout.rules.len().checked_sub(1) else {
            self.outdented.push((span, 0));
            return line().end();
        };
        if let Some((arrow, true)) = arrow_at(self.source.text(), at)
            && self.is_same_arrow(arrow)
        {
            // A line that starts with an arrow is another alternative of the rule above.
            if starts_line {
                self.log.assume(Assumed::Arrow, arrow);
                self.layout.rules[latest].body.push(Lexeme {
                    kind: Kind::Sign('|'),
                    span: arrow,
                    starts_line,
                });
            } else if self.outdented.last().is_none_or(|(stray, _)| stray.start() < line().start()) {
                self.log.error(LooseError::SecondArrow, arrow);
            }
            return arrow.end();
        }
        let lexeme = Lexeme { kind, span, starts_line };
        if lexeme.quoted().is_some() {
            self.has_quotes = true;
            if !first.is_ascii() && self.source.slice(span).ends_with(first) {
                self.log.assume(Assumed::MiscurledQuote, span);
            }
        }
        let is_joined = lexeme.is("|;.)]}") || self.last_lexeme().is_none_or(|last| last.is("|,([{"));
        if starts_line && !is_joined && !self.is_indented(at, &self.layout.rules[latest]) {
            self.outdented.push((span, latest + 1));
        }
        self.layout.rules[latest].body.push(lexeme);
        end
    }
}

/// `Grammar:`, above rules that have another arrow.
fn drop_title(rules: &mut Vec<RawRule>, source: &Source, log: &mut Log) {
    if let [title, first, ..] = &rules[..]
        && title.body.is_empty()
        && source.slice(title.head.arrow) == ":"
        && source.slice(first.head.arrow) != ":"
    {
        let span = title.head.span.to(title.head.arrow);
        log.assumptions.retain(|assumption| assumption.span.start() >= span.end());
        log.assume(Assumed::Title, span);
        rules.remove(0);
    }
}

/// Some writers mean a new alternative by a new line, so each continued line is recorded.
fn note_continuations(rules: &[RawRule], log: &mut Log) {
    for [last, next] in neighbours(rules) {
        if next.starts_line && !last.is("|,([{") && !next.is("|,)]}") {
            log.assume(Assumed::Continuation, next.span);
        }
    }
}

/// The number of a `(1)` or `[1]` that ends an alternative just before `end`.
fn trailing_number(body: &[Lexeme], end: usize) -> Option<u32> {
    let [earlier @ .., open, digits, close] = &body[..end] else { return None };
    let is_trailing = match earlier.last() {
        Some(before) => {
            let ends_alternative = body.get(end).is_none_or(|next| next.starts_line || next.is("|"));
            ends_alternative && open.is("([") && close.is(")]") && !before.touches(open)
        }
        None => end == body.len() && open.is("(") && close.is(")"),
    };
    if is_trailing { digits.number() } else { None }
}

/// Drops the numbers that end alternatives, if there are enough of them and they count up.
fn drop_trailing_numbers(rules: &mut [RawRule], log: &mut Log) {
    let bodies = rules.iter().map(|rule| &rule.body);
    let numbers: Vec<u32> =
        bodies.flat_map(|body| (3..=body.len()).filter_map(|end| trailing_number(body, end))).collect();
    if numbers.len() < rules.len().max(2) || !numbers.is_sorted_by(|one, next| one < next) {
        return;
    }
    for rule in rules {
        let body = std::mem::take(&mut rule.body);
        for (at, lexeme) in body.iter().enumerate() {
            rule.body.push(lexeme.clone());
            if trailing_number(&body, at + 1).is_some() {
                log.assume(Assumed::Numbering, body[at - 2].span.to(lexeme.span));
                rule.body.truncate(rule.body.len() - 3);
            }
        }
    }
}

/// Returns whether the rules end in `;` or `.`. One that also stands inside rules, or ends few, is a terminal.
fn drop_terminators(rules: &mut [RawRule], source: &Source, log: &mut Log) -> bool {
    let mut is_terminated = false;
    for sign in [";", "."] {
        let ending = rules.iter().filter(|rule| rule.body.last().is_some_and(|last| last.is(sign))).count();
        let bare = all_lexemes(rules).filter(|lexeme| lexeme.is(sign)).count();
        let quoted = all_lexemes(rules).filter_map(Lexeme::quoted).count();
        let is_quoted = all_lexemes(rules).any(|lexeme| lexeme.quoted() == Some(sign));
        let is_textbook = rules.iter().all(|rule| ARROWS.contains(&source.slice(rule.head.arrow)));
        let ends_all = ending == rules.len() && (bare == ending || !is_textbook);
        let ends_most =
            bare == ending && 2 * ending >= rules.len() && ending > 2 && (quoted > 2 || !is_textbook);
        if ending > 0 && (ends_all || ends_most || is_quoted && bare == ending) {
            is_terminated |= 2 * ending >= rules.len();
            let ends = rules.iter_mut().filter_map(|rule| rule.body.pop_if(|last| last.is(sign)));
            ends.for_each(|end| log.assume(Assumed::Terminator, end.span));
        }
    }
    // Several rules on one line need a sign between them, even if none ends the line.
    for at in 1..rules.len() {
        let line_start = source.line_around(rules[at].head.span.start()).start();
        let is_separator = |last: &mut Lexeme| last.is(";.") && last.span.start() >= line_start;
        if !is_terminated && let Some(sign) = rules[at - 1].body.pop_if(is_separator) {
            log.assume(Assumed::Terminator, sign.span);
        }
    }
    is_terminated
}
