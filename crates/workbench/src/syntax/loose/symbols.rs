//! Makes symbols of lexemes: what is written together is either one terminal, or several symbols.

use calc_lr_base::source::{Source, Span};
use foldhash::HashSet;

use super::layout::{RawRule, all_lexemes, neighbours};
use super::lexemes::{BRACKETS, Kind, Lexeme};
use super::log::{Assumed, Log};
use super::style::Style;
use super::words::Splitter;

/// Signs that stay one terminal when the text around them is split, as in `a<=b`.
const OPERATORS: [&str; 21] = [
    "<=", ">=", "==", "!=", "<>", ":=", "++", "--", "&&", "||", "<<", ">>", "**", "->", "=>", "+=", "-=",
    "*=", "/=", "::", "%empty",
];

/// Afterwards each word is one symbol, and one with signs in it is a terminal.
pub(super) fn separate(
    rules: &mut [RawRule],
    style: &Style,
    declared: &HashSet<String>,
    source: &Source,
    log: &mut Log,
) {
    let bodies = || rules.iter().map(|rule| &rule.body[..]);
    let is_word = |lexeme: &Lexeme| lexeme.name().or(lexeme.quoted()).is_some();
    let has_spaces = neighbours(rules)
        .any(|[one, next]| !one.touches(next) && !next.starts_line && is_word(one) && is_word(next));
    let words = || all_lexemes(rules).filter_map(Lexeme::word).filter(|word| !declared.contains(*word));
    let splitter = Splitter::new(&style.heads, words(), has_spaces || style.quotes_terminals);
    let mut separator = Separator { style, declared, splitter: &splitter, source, is_glued: false };
    separator.is_glued =
        bodies().flat_map(chunks).any(|chunk| chunk.len() > 1 && separator.holds_rule(chunk))
            || words().any(|word| splitter.split(word).len() > 1);
    let bodies: Vec<Vec<Lexeme>> = bodies().map(|body| separator.body(body, log)).collect();
    rules.iter_mut().zip(bodies).for_each(|(rule, body)| rule.body = body);
}

/// The runs of lexemes that have no space between them.
fn chunks(body: &[Lexeme]) -> impl Iterator<Item = &[Lexeme]> {
    body.chunk_by(Lexeme::touches)
}

struct Separator<'a> {
    style: &'a Style,
    /// The names that `%token` or a precedence declares. Each is one symbol.
    declared: &'a HashSet<String>,
    splitter: &'a Splitter<'a>,
    source: &'a Source,
    /// The writer leaves out spaces somewhere, and so may anywhere.
    is_glued: bool,
}

impl Separator<'_> {
    fn body(&self, body: &[Lexeme], log: &mut Log) -> Vec<Lexeme> {
        let count = |signs| body.iter().filter(|lexeme| lexeme.is(signs)).count();
        let is_balanced = BRACKETS.iter().all(|(open, close)| count(open) == count(close));
        let mut symbols = Vec::new();
        for chunk in chunks(body) {
            let span = chunk[0].span.to(chunk[chunk.len() - 1].span);
            if chunk.len() > 1 && !self.is_several(chunk, span, is_balanced) {
                symbols.push(self.joined(&chunk[0], span));
                continue;
            }
            let known = symbols.len();
            self.split(chunk, &mut symbols);
            // The strict reading of `.ebnf` splits words at these signs too.
            let is_boundary =
                |lexeme: &Lexeme| self.style.is_ebnf && lexeme.is("()[]*+?|") || lexeme.quoted().is_some();
            if let Some(glued) = symbols[known..].split(is_boundary).find(|glued| glued.len() > 1) {
                let is_glued_rule = self.holds_rule(glued) && glued.iter().any(is_sign_or_operator);
                log.assume(if is_glued_rule { Assumed::GluedRule } else { Assumed::Glued }, span);
            }
        }
        symbols
    }

    /// One word for all of `span`, which starts with `first`.
    fn joined(&self, first: &Lexeme, span: Span) -> Lexeme {
        Lexeme { kind: Kind::Word(self.source.slice(span).to_owned()), span, ..*first }
    }

    fn holds_rule(&self, chunk: &[Lexeme]) -> bool {
        chunk.iter().any(|lexeme| self.style.is_rule(lexeme))
    }

    /// Whether a chunk is several symbols. `is_balanced` if the brackets of its rule are.
    fn is_several(&self, chunk: &[Lexeme], span: Span, is_balanced: bool) -> bool {
        let text = self.source.slice(span);
        let is_known = self.declared.contains(text) || self.style.heads.contains(text) || text == "%prec";
        let is_operator = OPERATORS.contains(&text) && !self.style.quotes_terminals;
        let is_escape = text.starts_with('\\') && chunk.len() == 2;
        if is_known || is_operator || is_escape {
            return false;
        }
        let has = |signs| chunk.iter().any(|lexeme| lexeme.is(signs));
        let is_plain = chunk.iter().all(|lexeme| matches!(lexeme.kind, Kind::Word(_) | Kind::Sign(_)));
        if !is_plain || self.style.quotes_terminals || self.style.is_ebnf && has("()[]*+?|") {
            return true;
        }
        let words = chunk.iter().filter_map(Lexeme::word).count();
        if words == 0 {
            return chunk[1..chunk.len() - 1].iter().any(|inner| inner.is("|"))
                || chunk[0].is(")]}") && is_balanced
                || self.is_glued && (has("()[]{}") || text.contains([',', ';', '|']));
        }
        let last = &chunk[chunk.len() - 1];
        let joins_words =
            words > 1 && chunk.iter().any(|lexeme| lexeme.word().is_none() && !lexeme.is("-./"));
        let has_operator =
            has("()[]{}") && is_balanced || text.contains('|') || last.is("*+?") && chunk.len() == 2;
        self.is_glued || self.holds_rule(chunk) || joins_words || has_operator || last.is(",;")
    }

    fn split(&self, mut chunk: &[Lexeme], symbols: &mut Vec<Lexeme>) {
        while let [first, rest @ ..] = chunk {
            chunk = rest;
            if let [second, after @ ..] = rest
                && OPERATORS.contains(&self.source.slice(first.span.to(second.span)))
                && (!self.style.quotes_terminals || first.is("%"))
            {
                symbols.push(self.joined(first, first.span.to(second.span)));
                chunk = after;
            } else if let Some(word) = first.word()
                && !self.declared.contains(word)
            {
                self.split_word(word, first, symbols);
            } else {
                symbols.push(first.clone());
            }
        }
    }

    fn split_word(&self, word: &str, whole: &Lexeme, symbols: &mut Vec<Lexeme>) {
        // Normalising changes a word's bytes but not its count of characters, so spans are found by that.
        let characters = self.source.slice(whole.span).char_indices();
        let mut ends = characters.map(|(at, letter)| whole.span.start() + at + letter.len_utf8());
        let mut start = whole.span.start();
        for part in self.splitter.split(word) {
            let end = ends.nth(part.chars().count() - 1).unwrap_or(whole.span.end());
            let starts_line = whole.starts_line && start == whole.span.start();
            symbols.push(Lexeme {
                kind: Kind::Word(part.to_owned()),
                span: Span::new(start, end),
                starts_line,
            });
            start = end;
        }
    }
}

fn is_sign_or_operator(lexeme: &Lexeme) -> bool {
    matches!(lexeme.kind, Kind::Sign(_)) || lexeme.word().is_some_and(|word| OPERATORS.contains(&word))
}
