//! Makes symbols of lexemes: what is written together is either one terminal, or several symbols.

use calc_lr_base::source::{Source, Span};
use foldhash::HashSet;

use super::layout::RawRule;
use super::lexemes::{Kind, Lexeme};
use super::log::{Assumed, Remarks};
use super::style::Style;
use super::words::Splitter;

/// Signs that stay together among others.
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
    remarks: &mut Remarks,
) {
    let bodies = || rules.iter().map(|rule| &rule.body[..]);
    let is_word = |lexeme: &Lexeme| matches!(lexeme.kind, Kind::Word(_) | Kind::Name(_) | Kind::Quoted(_));
    let is_spaced =
        |pair: &[Lexeme]| !pair[0].touches(&pair[1]) && !pair[1].starts_line && pair.iter().all(is_word);
    let words = bodies()
        .flatten()
        .filter_map(|lexeme| if let Kind::Word(word) = &lexeme.kind { Some(word.as_str()) } else { None });
    let words = words.filter(|word| !declared.contains(*word));
    let splitter = Splitter::new(
        &style.heads,
        words.clone(),
        bodies().flat_map(|body| body.windows(2)).any(is_spaced) || style.quotes_terminals,
    );
    let mut separator = Separator { style, declared, splitter: &splitter, source, is_glued: false };
    separator.is_glued =
        bodies().flat_map(chunks).any(|chunk| chunk.len() > 1 && separator.holds_rule(chunk))
            || words.clone().any(|word| splitter.split(word).len() > 1);
    let bodies: Vec<Vec<Lexeme>> = bodies().map(|body| separator.body(body, remarks)).collect();
    rules.iter_mut().zip(bodies).for_each(|(rule, body)| rule.body = body);
}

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
    fn body(&self, body: &[Lexeme], remarks: &mut Remarks) -> Vec<Lexeme> {
        let count = |signs| body.iter().filter(|lexeme| lexeme.is(signs)).count();
        let is_balanced =
            [("(", ")"), ("[", "]"), ("{", "}")].iter().all(|(open, close)| count(open) == count(close));
        let mut symbols = Vec::new();
        for chunk in chunks(body) {
            let (span, known) = (chunk[0].span.to(chunk[chunk.len() - 1].span), symbols.len());
            if chunk.len() > 1 && !self.is_several(chunk, span, is_balanced) {
                symbols.push(Lexeme {
                    kind: Kind::Word(self.source.slice(span).to_owned()),
                    span,
                    starts_line: chunk[0].starts_line,
                });
                continue;
            }
            self.parts(chunk, &mut symbols);
            // The strict reading of `.ebnf` parts words at these signs too.
            let is_parted = |lexeme: &Lexeme| {
                self.style.is_ebnf && lexeme.is("()[]*+?|") || matches!(lexeme.kind, Kind::Quoted(_))
            };
            if let Some(glued) = symbols[known..].split(is_parted).find(|glued| glued.len() > 1) {
                let has_rule = glued.iter().any(|lexeme| self.style.is_rule(lexeme))
                    && glued
                        .iter()
                        .any(|lexeme| matches!(lexeme.kind, Kind::Sign(_)) || self.is_operator(lexeme));
                remarks.assume(if has_rule { Assumed::GluedRule } else { Assumed::Glued }, span);
            }
        }
        symbols
    }

    fn is_operator(&self, lexeme: &Lexeme) -> bool {
        matches!(&lexeme.kind, Kind::Word(word) if OPERATORS.contains(&word.as_str()))
    }

    fn holds_rule(&self, chunk: &[Lexeme]) -> bool {
        chunk.iter().any(|lexeme| self.style.is_rule(lexeme))
    }

    fn is_several(&self, chunk: &[Lexeme], span: Span, is_balanced: bool) -> bool {
        let text = self.source.slice(span);
        if self.declared.contains(text)
            || text == "%prec"
            || self.style.heads.contains(text)
            || OPERATORS.contains(&text) && !self.style.quotes_terminals
            || text.starts_with('\\') && chunk.len() == 2
        {
            return false;
        }
        let is_word = |lexeme: &Lexeme| matches!(lexeme.kind, Kind::Word(_));
        let (last, words) = (&chunk[chunk.len() - 1], chunk.iter().filter(|lexeme| is_word(lexeme)).count());
        let has_brackets = chunk.iter().any(|lexeme| lexeme.is("()[]{}"));
        let is_plain = chunk.iter().all(|lexeme| matches!(lexeme.kind, Kind::Word(_) | Kind::Sign(_)));
        let is_evident = if words == 0 {
            chunk[1..chunk.len() - 1].iter().any(|inner| inner.is("|"))
                || chunk[0].is(")]}") && is_balanced
                || self.is_glued && (has_brackets || text.contains([',', ';', '|']))
        } else {
            let joins_words = words > 1 && chunk.iter().any(|lexeme| !is_word(lexeme) && !lexeme.is("-./"));
            self.is_glued
                || self.holds_rule(chunk)
                || joins_words
                || has_brackets && is_balanced
                || text.contains('|')
                || last.is(",;")
                || last.is("*+?") && chunk.len() == 2
        };
        !is_plain
            || is_evident
            || self.style.quotes_terminals
            || self.style.is_ebnf && chunk.iter().any(|lexeme| lexeme.is("()[]*+?|"))
    }

    fn parts(&self, mut chunk: &[Lexeme], symbols: &mut Vec<Lexeme>) {
        while let [first, rest @ ..] = chunk {
            let pair = rest.first().map(|second| first.span.to(second.span));
            let is_operator = |&pair: &Span| {
                OPERATORS.contains(&self.source.slice(pair))
                    && (!self.style.quotes_terminals || first.is("%"))
            };
            if let Some(span) = pair.filter(is_operator) {
                symbols.push(Lexeme { kind: Kind::Word(self.source.slice(span).to_owned()), span, ..*first });
                chunk = &rest[1..];
                continue;
            }
            match &first.kind {
                Kind::Word(word) if !self.declared.contains(word) => {
                    // A word is normalised one character for one, so characters count its place.
                    let mut ends = self
                        .source
                        .slice(first.span)
                        .char_indices()
                        .map(|(at, letter)| first.span.start() + at + letter.len_utf8());
                    let mut start = first.span.start();
                    for part in self.splitter.split(word) {
                        let end = ends.nth(part.chars().count() - 1).unwrap_or(first.span.end());
                        let starts_line = first.starts_line && start == first.span.start();
                        symbols.push(Lexeme {
                            kind: Kind::Word(part.to_owned()),
                            span: Span::new(std::mem::replace(&mut start, end), end),
                            starts_line,
                        });
                    }
                }
                _ => symbols.push(first.clone()),
            }
            chunk = rest;
        }
    }
}
