//! Marks the symbols of `.bnf`, `.ebnf` and `.ag` text.

use calc_lr_base::navigation::{Colour, SymbolKind};
use calc_lr_base::source::Span;
use foldhash::{HashMap, HashSet};

use super::subscripts::without_underscore;
use crate::model::error::GrammarError;
use crate::model::grammar::Notation;
use crate::model::lexicon::Key;
use crate::read::block_marks::{Occurrences, mark_block};
use crate::read::marks::{Identity, Marks, Place, RuleBlock};
use crate::syntax::ast::{Rule, Term, TermKind};
use crate::syntax::bnf::lexer::{self, Spanned, Token, notation_directive};
use crate::syntax::rust_code::is_word_character;

/// `rules` are those that could be read. They show which names have subscripts.
pub(in crate::read) fn mark_strict(marks: &mut Marks, rules: &[Rule], notation: Notation) {
    let source = marks.source;
    let tokens = lexer::tokens(source.text(), notation);
    let lines: Vec<&[Spanned]> = tokens.chunk_by(|_, next| !next.1.starts_line()).collect();
    let mut marker = Marker { marks, heads: HashSet::default(), stems: None };
    marker.stems = (notation == Notation::Attributed).then(|| {
        let heads = rules.iter().map(|rule| (rule.name.span, rule.name.text.as_str()));
        let terms = rules.iter().flat_map(terms_of).filter_map(|term| Some((term.span, text_of(term)?)));
        heads.chain(terms).map(|(span, symbol)| (source.slice(span), symbol)).collect()
    });
    marker.heads =
        lines.iter().filter_map(|line| head_of(line)).map(|head| marker.stem(source.slice(head))).collect();
    lines.iter().for_each(|line| marker.line(line));
    let starts = tokens.iter().map(|token| token.0).chain([source.text().len()]);
    for (end, start) in [0].into_iter().chain(tokens.iter().map(|token| token.2)).zip(starts) {
        marker.gap(Span::new(end, start));
    }
}

/// `directives` is the text with all else blanked out.
pub(in crate::read) fn mark_loose(marks: &mut Marks, rules: &[Rule], directives: &str) {
    let source = marks.source;
    // A class of characters is a rule that nobody wrote.
    let is_class = |rule: &&Rule| rule.alternatives.first().is_some_and(|first| first.span == rule.name.span);
    let (classes, rules): (Vec<&Rule>, Vec<&Rule>) = rules.iter().partition(is_class);
    let classes: HashSet<&str> = classes.iter().map(|class| class.name.text.as_str()).collect();
    let heads = rules.iter().map(|rule| rule.name.text.as_str()).collect();
    let mut marker = Marker { marks, heads, stems: None };
    for rule in rules {
        marker.define_rule(rule.name.span, &rule.name.text, rule.extent);
        for (term, text) in terms_of(rule).filter_map(|term| Some((term, text_of(term)?))) {
            let written = source.slice(term.span);
            match term.kind {
                TermKind::Name(_) if classes.contains(text) => {
                    marker.marks.colour(term.span, Colour::Pattern)
                }
                TermKind::Name(_) => _ = marker.refer(term.span, text),
                _ if written.starts_with(text) || text.starts_with('<') && written.starts_with('⟨') => {
                    _ = marker.refer(term.span, text)
                }
                _ if written.contains(text) => _ = marker.refer_quoted(term.span, text),
                _ => marker.marks.colour(term.span, Colour::String),
            }
        }
    }
    let tokens = lexer::tokens(directives, Notation::Bnf);
    tokens.chunk_by(|_, next| !next.1.starts_line()).for_each(|line| marker.line(line));
}

fn terms_of(rule: &Rule) -> impl Iterator<Item = &Term> {
    let outer =
        rule.alternatives.iter().flat_map(|alternative| alternative.terms.iter().chain(&alternative.precs));
    outer.flat_map(Term::flattened)
}

fn text_of(term: &Term) -> Option<&str> {
    if let TermKind::Name(text) | TermKind::Literal(text) = &term.kind { Some(text) } else { None }
}

fn head_of(line: &[Spanned]) -> Option<Span> {
    let (start, first, end) = &line[0];
    matches!(first, Token::Head(_) | Token::Broken(GrammarError::MissingArrow(_)))
        .then(|| Span::new(*start, *end))
}

struct Marker<'a, 's> {
    marks: &'a mut Marks<'s>,
    heads: HashSet<&'a str>,
    /// In an `.ag` file, the symbol that each name is an occurrence of.
    stems: Option<HashMap<&'a str, &'a str>>,
}

impl<'a> Marker<'a, '_> {
    fn stem<'t>(&self, written: &'t str) -> &'t str
    where
        'a: 't,
    {
        self.stems
            .as_ref()
            .map_or(written, |stems| stems.get(written).copied().unwrap_or(without_underscore(written)))
    }

    fn place(&self, span: Span, symbol: &str) -> Place {
        let written = self.marks.source.slice(span);
        match written.strip_prefix(symbol) {
            _ if written.starts_with(['<', '⟨'])
                && written.ends_with(['>', '⟩'])
                && written.contains(is_word_character) =>
            {
                Place::enclosed(self.marks.source, span)
            }
            _ if !self.heads.contains(symbol) && !written.starts_with(is_word_character) => {
                Place::Spelling(span)
            }
            Some(subscript) => Place::Name(span, Span::new(span.start(), span.end() - subscript.len())),
            None => Place::bare(span),
        }
    }

    fn define_rule(&mut self, span: Span, name: &str, extent: Span) -> Key {
        let key = Key::Name(name.to_owned());
        self.marks.define(Identity::Symbol(key.clone()), SymbolKind::Rule, self.place(span, name), extent);
        key
    }

    fn key(&self, symbol: &str) -> Key {
        if self.heads.contains(symbol) {
            Key::Name(symbol.to_owned())
        } else {
            Key::Literal(symbol.to_owned())
        }
    }

    fn refer(&mut self, span: Span, symbol: &str) -> Key {
        let key = self.key(symbol);
        self.marks.refer(Identity::Symbol(key.clone()), SymbolKind::Token, self.place(span, symbol));
        key
    }

    fn refer_quoted(&mut self, span: Span, text: &str) -> Key {
        let key = Key::Literal(text.to_owned());
        self.marks.refer(Identity::Symbol(key.clone()), SymbolKind::Token, Place::Quoted(span));
        key
    }

    /// A rule or a directive.
    fn line(&mut self, line: &[Spanned]) {
        let (source, extent) = (self.marks.source, Span::new(line[0].0, line[line.len() - 1].2));
        line.iter().for_each(|token| self.colour(token));
        if let [(_, Token::Declare, _), (_, Token::Symbol(term), _), ..] = line {
            let name = text_of(term).unwrap_or_default();
            let place = match term.kind {
                TermKind::Name(_) => self.place(term.span, name),
                _ => Place::enclosed(source, term.span),
            };
            self.marks.define(
                Identity::Symbol(Key::Literal(name.to_owned())),
                SymbolKind::Token,
                place,
                extent,
            );
            return;
        }
        let head =
            head_of(line).map(|span| (span, self.define_rule(span, self.stem(source.slice(span)), extent)));
        for alternative in line.split(|token| matches!(token.1, Token::Sign('|'))) {
            let mut symbols = Vec::from_iter(head.clone());
            for (_, token, _) in alternative {
                let Token::Symbol(Term { kind, span, .. }) = token else { continue };
                symbols.push(match kind {
                    TermKind::Literal(text) => (*span, self.refer_quoted(*span, text)),
                    _ => (*span, self.refer(*span, self.stem(source.slice(*span)))),
                });
            }
            if let Some((head, _)) = head.as_ref().filter(|_| self.stems.is_some()) {
                self.blocks(*head, alternative, &Occurrences::new(source, symbols));
            }
        }
    }

    fn blocks(&mut self, head: Span, alternative: &[Spanned], occurrences: &Occurrences) {
        for (start, token, end) in alternative {
            let span = match token {
                Token::Block(inside) => *inside,
                Token::Broken(_) if self.marks.source.text()[*start..].starts_with('{') => {
                    Span::new(start + 1, *end)
                }
                _ => continue,
            };
            mark_block(self.marks, span, occurrences);
            let alternative = Span::new(alternative[0].0, alternative[alternative.len() - 1].2);
            self.marks.rule_blocks.push(RuleBlock { span, head, alternative });
        }
    }

    fn colour(&mut self, (start, token, end): &Spanned) {
        let colour = match token {
            Token::Declare | Token::Skip | Token::Level(_) | Token::Prec | Token::Empty => Colour::Keyword,
            Token::Arrow | Token::Repeat(_) | Token::Sign(_) => Colour::Operator,
            Token::Pattern(_) => Colour::Pattern,
            Token::Head(_) | Token::Symbol(_) | Token::Block(_) | Token::Broken(_) => return,
        };
        self.marks.colour(Span::new(*start, *end), colour);
    }

    /// Between two tokens stand comments, and perhaps `%notation`.
    fn gap(&mut self, gap: Span) {
        let source = self.marks.source;
        for line in source.lines_of(gap) {
            let colour = if notation_directive(source.slice(line)).is_some() {
                Colour::Keyword
            } else {
                Colour::Comment
            };
            self.marks.colour(source.trimmed(line), colour);
        }
    }
}
