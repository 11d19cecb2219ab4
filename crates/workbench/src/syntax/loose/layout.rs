//! Divides the text into rules, and drops comments, rule numbers and the signs that end rules.

use calc_lr_base::source::{Source, Span};
use foldhash::HashSet;

use super::comments::Comments;
use super::heads::{Head, after_spaces, arrow_at, head_at, number_end, numbered_head_at};
use super::lexemes::{Kind, Lexeme, Lexer, has_range, hex_character};
use super::log::{Assumed, Remarks, Unreadable};
use crate::syntax::ast::{Term, TermKind};
use crate::syntax::bnf::{ARROWS, declares_precedence};
use crate::syntax::token::{Token, TokenKind};

pub(super) struct RawRule {
    pub(super) head: Head,
    pub(super) body: Vec<Lexeme>,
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
    remarks: &'a mut Remarks,
    layout: Layout,
    /// Lines that neither start a rule nor look as if they continued one, each with the number of rules above.
    outdented: Vec<(Span, usize)>,
    /// Some terminal so far was in quotes.
    has_quotes: bool,
    has_precedence: bool,
}

pub(super) fn divide(source: &Source, remarks: &mut Remarks) -> Layout {
    let text = source.text();
    let starts = [0].into_iter().chain(text.match_indices('\n').map(|end| end.0 + 1));
    // Which of these really start rules is settled below. They only help to read the rest.
    let mut likely: Vec<Head> =
        starts.filter_map(|start| Some(numbered_head_at(text, after_spaces(text, start))?.1)).collect();
    if likely.first().is_some_and(|first| source.slice(first.arrow) != "=") {
        likely.retain(|head| head.name.starts_with('<') || !head.name.contains(' '));
    }
    let heads: HashSet<String> = likely.iter().map(|head| head.name.clone()).collect();
    let lexer = Lexer {
        text,
        heads: &heads,
        has_angled_heads: heads.iter().any(|head| head.starts_with('<')),
        has_spaced_heads: heads.iter().any(|head| head.contains(' ') && !head.starts_with('<')),
        has_classes: text
            .split('[')
            .skip(1)
            .filter_map(|rest| rest.split_once(']'))
            .any(|(inside, _)| !inside.contains(' ') && has_range(inside)),
    };
    let comments = Comments::new(text, heads.iter().map(String::as_str));
    let mut scanner = Scanner {
        source,
        lexer,
        comments,
        remarks,
        layout: Layout::default(),
        outdented: Vec::new(),
        has_quotes: false,
        has_precedence: declares_precedence(text),
    };
    scanner.scan();
    let Scanner { mut layout, outdented, .. } = scanner;
    drop_title(&mut layout.rules, source, remarks);
    drop_trailing_numbers(&mut layout.rules, remarks);
    let is_terminated = drop_terminators(&mut layout.rules, source, remarks);
    if !is_terminated {
        note_continuations(&layout.rules, remarks);
    }
    let mut strays = outdented.into_iter().filter(|&(_, rules_above)| rules_above == 0 || !is_terminated);
    if layout.rules.is_empty() {
        strays.next().into_iter().for_each(|(line, _)| remarks.refuse(Unreadable::NoArrows, line));
    } else {
        strays.for_each(|(line, _)| remarks.refuse(Unreadable::NoRule, line));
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
                at = self
                    .start_of_rule(at, starts_line)
                    .unwrap_or_else(|| self.lexeme(at, first, starts_line));
                starts_line = false;
            }
        }
    }

    fn body(&self) -> &[Lexeme] {
        self.layout.rules.last().map_or(&[], |rule| &rule.body)
    }

    /// The end of what is no symbol at `at`: a comment, a directive, a `%prec` or an action's `#name`.
    /// `line` is what precedes it on its line.
    fn trivia_end(&mut self, at: usize, line: &str) -> Option<usize> {
        let (text, is_first) = (self.source.text(), line.trim_start().is_empty());
        let line_end = || self.source.line_around(at).end();
        let rest = &text[at..];
        if self.has_precedence
            && let Some(named) = self.prec(at)
        {
            let end = named.span.end();
            self.layout.tokens.push(Token::new(TokenKind::Keyword, at, at + "%prec".len()));
            self.layout.tokens.push(Token { kind: TokenKind::Name, span: named.span });
            self.layout.precs.push(named);
            return Some(end);
        } else if is_first
            && rest.strip_prefix('%').is_some_and(|name| name.starts_with(char::is_alphabetic))
            && !rest.starts_with("%empty")
        {
            self.layout.directives.push(Span::new(at, line_end()));
            return Some(line_end());
        }
        let end = self.comment_end(at, line)?;
        self.layout.tokens.push(Token::new(TokenKind::Comment, at, end));
        Some(end)
    }

    fn comment_end(&mut self, at: usize, line: &str) -> Option<usize> {
        let line_end = || self.source.line_around(at).end();
        let rest = &self.source.text()[at..];
        if let Some(end) = self.comments.action_symbol(at)
            && !line.trim_start().is_empty()
        {
            self.remarks.assume(Assumed::ActionSymbol, Span::new(at, end));
            return Some(end);
        } else if rest.starts_with('#') {
            return self.is_hash_comment(&rest[..line_end() - at], line).then(line_end);
        }
        // The W3C notes its constraints as `[WFC: …]`.
        let is_constraint =
            ["[WFC:", "[VC:", "[ WFC:", "[ VC:"].iter().any(|opener| rest.starts_with(opener));
        let (opener_length, end) = match rest {
            _ if is_constraint && let Some(close) = rest[..line_end() - at].find(']') => (1, at + close + 1),
            _ => self.comments.at(at, line)?,
        };
        self.remarks.assume(Assumed::Comment, Span::new(at, at + opener_length));
        Some(end)
    }

    /// What the `%prec` at `at` names.
    fn prec(&self, at: usize) -> Option<Term> {
        let text = self.source.text();
        let start = text[at..].starts_with("%prec ").then(|| after_spaces(text, at + "%prec".len()))?;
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
        let starts_alternative = self.body().last().is_none_or(|last| last.is("|"));
        let is_symbol = !line.ends_with(char::is_whitespace)
            || matches!(after, "" | ";" | ".")
            || after.starts_with('|')
            || starts_alternative && after.ends_with('#') && after.len() < 12;
        hex_character(rest).is_none() && (line.trim_start().is_empty() || !is_symbol)
    }

    /// If a rule starts at `at`, the end of its arrow.
    fn start_of_rule(&mut self, at: usize, starts_line: bool) -> Option<usize> {
        let (text, above) = (self.source.text(), self.layout.rules.last());
        let follows = |signs| self.body().last().is_some_and(|last| last.is(signs));
        let is_usual = |head: &Head| {
            above.is_some_and(|above| self.source.slice(above.head.arrow) == self.source.slice(head.arrow))
        };
        let (number, head) = match starts_line {
            true => numbered_head_at(text, at)?,
            false if follows(";.,") => (
                None,
                head_at(text, at)
                    .filter(|head| is_usual(head) && (head.has_clear_arrow || self.has_quotes))?,
            ),
            false => return None,
        };
        if let Some(above) = above.filter(|above| {
            starts_line && !(head.has_clear_arrow && (is_usual(&head) || !above.head.has_clear_arrow))
        }) {
            // In a body, `id = expr` and `type -> type` can start a line too.
            let is_indented =
                self.source.indentation(at).len() > self.source.indentation(above.head.span.start()).len();
            let is_aligned = self.source.position(head.arrow.start()).column
                == self.source.position(above.head.arrow.start()).column;
            let continues =
                follows("|") || above.body.is_empty() || !(is_usual(&head) && (follows(";.") || is_aligned));
            if is_indented && continues && number.is_none() {
                return None;
            }
        }
        number.into_iter().for_each(|number| self.remarks.assume(Assumed::Numbering, number));
        if !starts_line
            && let Some(separator) =
                self.layout.rules.last_mut().and_then(|rule| rule.body.pop_if(|last| last.is(",")))
        {
            self.remarks.assume(Assumed::Terminator, separator.span);
        }
        let is_set_off = text[..head.arrow.start()].ends_with(char::is_whitespace)
            && text[head.arrow.end()..].chars().next().is_none_or(char::is_whitespace);
        if !(is_set_off && ARROWS.contains(&self.source.slice(head.arrow))) {
            self.remarks.assume(Assumed::Arrow, head.arrow);
        }
        if head.name.contains(' ') {
            self.remarks.assume(Assumed::SpacedName, head.span);
        }
        let end = head.arrow.end();
        self.layout.rules.push(RawRule { head, body: Vec::new() });
        Some(end)
    }

    /// Adds the lexeme at `at` to the latest rule, and returns its end.
    fn lexeme(&mut self, at: usize, first: char, starts_line: bool) -> usize {
        let (text, line_end) = (self.source.text(), || self.source.line_around(at).end());
        let number = number_end(text, at).filter(|&end| {
            starts_line
                && text[after_spaces(text, end)..].starts_with('|')
                && self.source.indentation(at).is_empty()
        });
        if let Some(end) = number.filter(|_| {
            self.remarks.assumptions.iter().rev().take(50).any(|other| other.what == Assumed::Numbering)
        }) {
            return end;
        }
        let (kind, end) = match self.lexer.lexeme(at, first) {
            Ok(found) => found,
            Err(why) => {
                self.remarks.refuse(why, Span::new(at, at + first.len_utf8()));
                return line_end();
            }
        };
        let (span, rules_above) = (Span::new(at, end), self.layout.rules.len());
        let Some(rule) = self.layout.rules.last_mut() else {
            self.outdented.push((span, 0));
            return line_end();
        };
        let arrow = arrow_at(text, at).filter(|&(arrow, is_clear)| {
            is_clear && self.source.slice(arrow) == self.source.slice(rule.head.arrow)
        });
        if let Some((arrow, _)) = arrow {
            // A line that starts with an arrow is another alternative of the rule above.
            if starts_line {
                self.remarks.assume(Assumed::Arrow, arrow);
                rule.body.push(Lexeme { kind: Kind::Sign('|'), span: arrow, starts_line });
            } else if self
                .outdented
                .last()
                .is_none_or(|line| line.0.start() < self.source.line_around(at).start())
            {
                self.remarks.refuse(Unreadable::SecondArrow, arrow);
            }
            return arrow.end();
        }
        if matches!(kind, Kind::Quoted(_)) && !first.is_ascii() && self.source.slice(span).ends_with(first) {
            self.remarks.assume(Assumed::MiscurledQuote, span);
        }
        self.has_quotes |= matches!(kind, Kind::Quoted(_));
        let lexeme = Lexeme { kind, span, starts_line };
        let is_outdented = starts_line
            && self.source.indentation(at).len() <= self.source.indentation(rule.head.span.start()).len();
        if is_outdented && !lexeme.is("|;.)]}") && rule.body.last().is_some_and(|last| !last.is("|,([{")) {
            self.outdented.push((span, rules_above));
        }
        rule.body.push(lexeme);
        end
    }
}

/// `Grammar:`, above rules that have another arrow.
fn drop_title(rules: &mut Vec<RawRule>, source: &Source, remarks: &mut Remarks) {
    if let [title, first, ..] = &rules[..]
        && title.body.is_empty()
        && source.slice(title.head.arrow) == ":"
        && source.slice(first.head.arrow) != ":"
    {
        let span = title.head.span.to(title.head.arrow);
        remarks.assumptions.retain(|assumption| assumption.span.start() >= span.end());
        remarks.assume(Assumed::Title, span);
        rules.remove(0);
    }
}

/// Some writers mean a new alternative by a new line, so the other reading is worth a word.
fn note_continuations(rules: &[RawRule], remarks: &mut Remarks) {
    let is_continued = |two: &&[Lexeme]| two[1].starts_line && !two[0].is("|,([{") && !two[1].is("|,)]}");
    let continued = rules.iter().flat_map(|rule| rule.body.windows(2)).filter(is_continued);
    continued.for_each(|two| remarks.assume(Assumed::Continuation, two[1].span));
}

/// `(1)` or `[1]` at the ends of lines, counting up.
fn drop_trailing_numbers(rules: &mut [RawRule], remarks: &mut Remarks) {
    let number_before = |body: &[Lexeme], end: usize| match body.get(end.checked_sub(4)?..end)? {
        [before, open, Lexeme { kind: Kind::Word(digits), .. }, close]
            if open.is("([")
                && close.is(")]")
                && !before.touches(open)
                && body.get(end).is_none_or(|next| next.starts_line || next.is("|")) =>
        {
            digits.parse::<u32>().ok()
        }
        _ => None,
    };
    let number_at = |body: &[Lexeme], end: usize| {
        let alone = || match body.get(..end).filter(|_| end == body.len())? {
            [open, Lexeme { kind: Kind::Word(digits), .. }, close] if open.is("(") && close.is(")") => {
                digits.parse().ok()
            }
            _ => None,
        };
        number_before(body, end).or_else(alone)
    };
    let numbers: Vec<u32> = rules
        .iter()
        .flat_map(|rule| (3..=rule.body.len()).filter_map(|end| number_at(&rule.body, end)))
        .collect();
    if numbers.len() < rules.len().max(2) || !numbers.is_sorted_by(|one, next| one < next) {
        return;
    }
    for rule in rules {
        let ends: Vec<usize> =
            (3..=rule.body.len()).filter(|&end| number_at(&rule.body, end).is_some()).collect();
        for end in ends.into_iter().rev() {
            remarks.assume(Assumed::Numbering, rule.body[end - 3].span.to(rule.body[end - 1].span));
            rule.body.drain(end - 3..end);
        }
    }
}

/// Returns whether the rules end in a sign. That is a terminal if it also stands inside rules, or ends only some.
fn drop_terminators(rules: &mut [RawRule], source: &Source, remarks: &mut Remarks) -> bool {
    let mut is_terminated = false;
    for sign in [";", "."] {
        let ending = rules.iter().filter(|rule| rule.body.last().is_some_and(|last| last.is(sign))).count();
        let lexemes = || rules.iter().flat_map(|rule| &rule.body);
        let (bare, quoted) = (
            lexemes().filter(|lexeme| lexeme.is(sign)).count(),
            lexemes().filter(|lexeme| matches!(lexeme.kind, Kind::Quoted(_))).count(),
        );
        let is_quoted = lexemes().any(|lexeme| matches!(&lexeme.kind, Kind::Quoted(text) if text == sign));
        let is_textbook = rules.iter().all(|rule| ARROWS.contains(&source.slice(rule.head.arrow)));
        let ends_all = ending == rules.len() && (bare == ending || !is_textbook);
        let ends_most =
            bare == ending && 2 * ending >= rules.len() && ending > 2 && (quoted > 2 || !is_textbook);
        if ending > 0 && (ends_all || ends_most || is_quoted && bare == ending) {
            is_terminated |= 2 * ending >= rules.len();
            let ends = rules.iter_mut().filter_map(|rule| rule.body.pop_if(|last| last.is(sign)));
            ends.for_each(|end| remarks.assume(Assumed::Terminator, end.span));
        }
    }
    // Several rules on one line need a sign between them, even if none ends the line.
    for at in 1..rules.len() {
        let line_start = source.line_around(rules[at].head.span.start()).start();
        let separator = rules[at - 1]
            .body
            .pop_if(|last| !is_terminated && last.is(";.") && last.span.start() >= line_start);
        separator.into_iter().for_each(|sign| remarks.assume(Assumed::Terminator, sign.span));
    }
    is_terminated
}
