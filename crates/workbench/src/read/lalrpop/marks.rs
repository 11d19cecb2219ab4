//! Marks the symbols of a `.lalrpop` file.

use calc_lr_base::navigation::{Colour, SymbolKind};
use calc_lr_base::source::{Source, Span};
use foldhash::HashSet;

use crate::model::lexicon::Key;
use crate::read::marks::{Identity, Marks, Place};
use crate::syntax::lalrpop::lexer::{Lexer, Token};
use crate::syntax::lalrpop::recovery::{self, MOST_ERRORS};
use crate::syntax::rust_code::skip_trivia;

type Spanned = (Span, Token);

pub(in crate::read) fn mark(marks: &mut Marks) {
    let source = marks.source;
    let recovery::Parsed { items, lost, .. } = recovery::parse(source);
    let mut regions: Vec<(Span, bool)> = items.iter().map(|item| (item.0, false)).collect();
    regions.extend(lost.into_iter().map(|span| (span, true)));
    regions.sort_unstable();
    let (mut guesses_left, mut marked_to) = (MOST_ERRORS, 0);
    for (region, is_broken) in regions {
        let tokens = lex(source, region, is_broken, &mut guesses_left);
        for (span, token) in &tokens {
            colour_comments(marks, marked_to);
            colour(marks, *span, token);
            marked_to = span.end();
        }
        let tokens = without_attributes(marks, tokens);
        match tokens.first().map(|first| &first.1) {
            None | Some(Token::Fixed("grammar") | Token::Use | Token::InnerAttribute) => {}
            Some(Token::Fixed("match" | "else")) => match_blocks(marks, &tokens),
            Some(Token::Fixed("extern")) => conversions(marks, &tokens),
            Some(_) => rule(marks, &tokens),
        }
    }
    colour_comments(marks, marked_to);
}

/// An action with an open bracket runs on past its alternative, or cannot be lexed at all. So where the
/// region `is_broken`, the layout says where the next token is.
fn lex(source: &Source, region: Span, is_broken: bool, guesses_left: &mut usize) -> Vec<Spanned> {
    let (text, mut at, mut tokens) = (&source.text()[..region.end()], region.start(), Vec::new());
    let mut lexer = Lexer::new(text, at);
    while let Some(token) = lexer.next() {
        let next = match token {
            Ok((start, token, end)) => {
                let may_overrun = is_broken && matches!(token, Token::Action(_));
                let cut = may_overrun.then(|| next_outer_line(source, Span::new(start, end))).flatten();
                at = cut.unwrap_or(end);
                tokens.push((Span::new(start, at), token));
                let Some(cut) = cut else { continue };
                Some(cut)
            }
            Err(_) => skip_trivia(text, at)
                .ok()
                .and_then(|start| next_outer_line(source, Span::new(start, text.len()))),
        };
        let Some((next, left)) = next.zip(guesses_left.checked_sub(1)) else { break };
        (at, *guesses_left) = (next, left);
        lexer = lexer.resumed_at(next);
    }
    tokens
}

/// The start of the next line in `span` that is no deeper than its first, and closes no bracket.
fn next_outer_line(source: &Source, span: Span) -> Option<usize> {
    let depth = source.indentation(span.start()).len();
    let is_outer = |line: &Span| {
        source.slice(*line).trim_start().starts_with(|first| !")]}".contains(first))
            && source.indentation(line.start()).len() <= depth
    };
    source.lines_of(span).skip(1).find(is_outer).map(Span::start)
}

fn colour_comments(marks: &mut Marks, from: usize) {
    let text = marks.source.text();
    marks.colour_comments(Span::new(from, skip_trivia(text, from).unwrap_or(text.len())));
}

fn colour(marks: &mut Marks, span: Span, token: &Token) {
    let mut opens_code = |length: usize, colour| {
        marks.colour(Span::new(span.start(), span.start() + length), colour);
        marks.colour(Span::new(span.start() + length, span.end()), Colour::Foreign);
    };
    match token {
        Token::Use => opens_code("use".len(), Colour::Keyword),
        Token::Action(_) => opens_code("=>".len(), Colour::Operator),
        Token::InnerAttribute => marks.colour(span, Colour::Annotation),
        Token::Fixed(word) if word.starts_with(char::is_alphabetic) => marks.colour(span, Colour::Keyword),
        Token::Position(_) | Token::Sign('!') => marks.colour(span, Colour::Keyword),
        Token::Fixed("=>") | Token::Comparison(_) | Token::Sign('*' | '+' | '?') => {
            marks.colour(span, Colour::Operator)
        }
        _ => {}
    }
}

/// An attribute that is not closed ends with its line.
fn without_attributes(marks: &mut Marks, tokens: Vec<Spanned>) -> Vec<Spanned> {
    let (mut tokens, mut kept) = (tokens.into_iter().peekable(), Vec::new());
    while let Some((mut span, token)) = tokens.next() {
        if !matches!((&token, tokens.peek()), (Token::Sign('#'), Some((_, Token::Sign('['))))) {
            kept.push((span, token));
            continue;
        }
        let (line, mut depth) = (marks.source.line_around(span.start()), 0usize);
        while let Some((last, token)) = tokens
            .next_if(|next| next.0.start() < line.end() || depth > 0 || matches!(next.1, Token::Sign(']')))
        {
            span = span.to(last);
            match token {
                Token::Sign('(') => depth += 1,
                Token::Sign(')') => depth = depth.saturating_sub(1),
                Token::Sign(']') => break,
                _ => {}
            }
        }
        marks.colour(span, Colour::Annotation);
    }
    kept
}

/// The symbol that a token names, and how.
fn symbol(source: &Source, (span, token): &Spanned) -> Option<(Key, Place)> {
    Some(match token {
        Token::Name(word) | Token::MacroName(word) => (Key::Name(word.text.clone()), Place::bare(*span)),
        Token::EscapedName(word) => (Key::Name(word.text.clone()), Place::enclosed(source, *span)),
        Token::Literal(word) => (Key::Literal(word.text.clone()), Place::Quoted(*span)),
        Token::Pattern(word) => (Key::Pattern(word.text.clone()), Place::Spelling(*span)),
        _ => return None,
    })
}

/// Declares a token whose text is given elsewhere, so that what stands in its quotes is only a name.
fn name_token(marks: &mut Marks, name: &Spanned, extent: Span) {
    let Some((key, place)) = symbol(marks.source, name) else { return };
    let place = if let Place::Quoted(span) = place { Place::enclosed(marks.source, span) } else { place };
    marks.define(Identity::Symbol(key), SymbolKind::Token, place, extent);
}

fn match_blocks(marks: &mut Marks, tokens: &[Spanned]) {
    let is_arrow = |at: usize| matches!(tokens.get(at), Some((_, Token::Fixed("=>"))));
    for (at, token) in tokens.iter().enumerate().skip(1) {
        match symbol(marks.source, token) {
            Some(_) if is_arrow(at - 1) => name_token(marks, token, tokens[at - 2].0.to(token.0)),
            Some((Key::Literal(_), _)) if is_arrow(at + 1) => marks.colour(token.0, Colour::String),
            Some(_) if is_arrow(at + 1) => marks.colour(token.0, Colour::Pattern),
            None | Some((Key::Name(_), _)) => {}
            Some((key, place)) => _ = marks.define(Identity::Symbol(key), SymbolKind::Token, place, token.0),
        }
    }
}

fn conversions(marks: &mut Marks, tokens: &[Spanned]) {
    for pair in tokens.windows(2).filter(|pair| matches!(pair[1].1, Token::Fixed("=>"))) {
        name_token(marks, &pair[0], pair[0].0);
    }
}

fn rule(marks: &mut Marks, tokens: &[Spanned]) {
    let extent = tokens[0].0.to(tokens[tokens.len() - 1].0);
    let mut rule = RuleMarks { marks, extent, parameters: HashSet::default() };
    let after_head = rule.head(match tokens {
        [(_, Token::Fixed("pub")), (_, Token::Sign('(')), rest @ ..] => past(rest, ')').1,
        [(_, Token::Fixed("pub")), rest @ ..] | rest => rest,
    });
    let type_length = match after_head {
        [(_, Token::Sign(':')), ..] => {
            after_head.iter().take_while(|token| !matches!(token.1, Token::Sign('=' | '{'))).count()
        }
        _ => 0,
    };
    rule.annotation(&after_head[..type_length]);
    rule.body(&after_head[type_length..]);
}

/// The tokens before the first `closer`, and those after it.
fn past(tokens: &[Spanned], closer: char) -> (&[Spanned], &[Spanned]) {
    let found = tokens.iter().position(|token| matches!(token.1, Token::Sign(sign) if sign == closer));
    found.map_or((&[], tokens), |at| (&tokens[..at], &tokens[at + 1..]))
}

struct RuleMarks<'a, 's> {
    marks: &'a mut Marks<'s>,
    extent: Span,
    parameters: HashSet<String>,
}

impl RuleMarks<'_, '_> {
    /// Returns the tokens after the head.
    fn head<'t>(&mut self, tokens: &'t [Spanned]) -> &'t [Spanned] {
        let Some((first, rest)) = tokens.split_first() else { return tokens };
        let Some((key @ Key::Name(_), place)) = symbol(self.marks.source, first) else { return tokens };
        let (kind, (parameters, rest)) = match first.1 {
            Token::MacroName(_) => (SymbolKind::Macro, past(rest, '>')),
            _ => (SymbolKind::Rule, (&[][..], rest)),
        };
        self.marks.define(Identity::Symbol(key), kind, place, self.extent);
        for (span, token) in parameters {
            let Token::Name(name) = token else { continue };
            self.parameters.insert(name.text.clone());
            let identity = Identity::Parameter(name.text.clone(), self.extent);
            self.marks.define(identity, SymbolKind::Parameter, Place::bare(*span), *span);
        }
        rest
    }

    /// A type is Rust, but for the macro's parameters and what stands between two `#`.
    fn annotation(&mut self, tokens: &[Spanned]) {
        let (mut is_in_symbol, mut is_in_path) = (false, false);
        for token in tokens {
            match &token.1 {
                Token::Sign('#') => is_in_symbol = !is_in_symbol,
                _ if is_in_symbol => self.refer(token),
                Token::Name(name) if self.parameters.contains(&name.text) && !is_in_path => self.refer(token),
                Token::Name(_) | Token::MacroName(_) | Token::Lifetime(_) => {
                    self.marks.colour(token.0, Colour::Foreign)
                }
                _ => {}
            }
            is_in_path = matches!(token.1, Token::Fixed("::"));
        }
    }

    fn body(&mut self, mut tokens: &[Spanned]) {
        while let [first, rest @ ..] = tokens {
            tokens = match (&first.1, rest) {
                (Token::Sign('<'), _) => &rest[binding_length(rest)..],
                (Token::Comparison(_), [(text, Token::Literal(_)), rest @ ..]) => {
                    self.marks.colour(*text, Colour::String);
                    rest
                }
                _ => {
                    self.refer(first);
                    rest
                }
            };
        }
    }

    fn refer(&mut self, token: &Spanned) {
        let Some((key, place)) = symbol(self.marks.source, token) else { return };
        let (identity, kind) = match key {
            Key::Name(name) if self.parameters.contains(&name) => {
                (Identity::Parameter(name, self.extent), SymbolKind::Parameter)
            }
            Key::Name(_) => (Identity::Symbol(key), SymbolKind::Rule),
            _ => (Identity::Symbol(key), SymbolKind::Token),
        };
        self.marks.refer(identity, kind, place);
    }
}

/// How many tokens after a `<` are `name:` or `(a, b):`.
fn binding_length(tokens: &[Spanned]) -> usize {
    let is_pattern = |token: &&Spanned| {
        matches!(token.1, Token::Name(_) | Token::Fixed("mut") | Token::Sign('(' | ')' | ','))
    };
    let length = tokens.iter().take_while(is_pattern).count();
    if matches!(tokens.get(length), Some((_, Token::Sign(':')))) { length + 1 } else { 0 }
}
