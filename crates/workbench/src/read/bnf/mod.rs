//! Reads `.bnf`, `.ebnf` and `.ag` text.

pub(crate) mod marks;
pub(crate) mod subscripts;

use foldhash::{HashMap, HashSet};

use crate::model::error::GrammarError;
use crate::model::grammar::Notation;
use crate::model::lexicon::{Key, Matcher};
use crate::read::text::Text;
use crate::read::tokens::{Declaration, Declared};
use crate::syntax::ast::{Alternative, Line, Rule, Term, TermKind, Word};
use crate::syntax::bnf::lexer::{self, Token};
use calc_lr_base::source::{Source, Span};
use subscripts::Occurrences;

lalrpop_util::lalrpop_mod!(
    #[allow(warnings, clippy::all)]
    parser,
    "/bnf.rs"
);

/// Parses each rule or directive by itself, so that a mistake in one hides nothing in the others.
pub(crate) fn parse(text: &str, notation: Notation, mistakes: &mut Vec<GrammarError>) -> Vec<Line> {
    let (mut tokens, mut lines) = (lexer::tokens(text, notation).into_iter().peekable(), Vec::new());
    while let Some(first) = tokens.next() {
        let own: Vec<_> =
            std::iter::successors(Some(first), |_| tokens.next_if(|next| !next.1.starts_line())).collect();
        let stream = own
            .into_iter()
            .map(|token| if let Token::Broken(mistake) = token.1 { Err(mistake) } else { Ok(token) });
        match parser::LineParser::new().parse(stream).map_err(GrammarError::from) {
            Ok(line) => lines.push(line),
            Err(GrammarError::Unexpected(span, mut expected)) => {
                let next = tokens.peek().filter(|_| span.range().is_empty());
                expected.retain(|terminal| terminal != "\"{\"" || notation == Notation::Attributed);
                expected.retain(|terminal| !["\"%left\"", "\"%prec\""].contains(&terminal.as_str()));
                mistakes.push(GrammarError::Unexpected(
                    next.map_or(span, |next| Span::new(next.0, next.2)),
                    expected,
                ))
            }
            Err(mistake) => mistakes.push(mistake),
        }
    }
    lines
}

pub(crate) fn read(source: &Source, notation: Notation) -> Text {
    let mut mistakes = Vec::new();
    let lines = parse(source.text(), notation, &mut mistakes);
    assemble(lines, notation, source, mistakes, false)
}

/// Tells terminals from rules. `is_explained` if the caller has an error that accounts for a file
/// with no rules.
pub(crate) fn assemble(
    lines: Vec<Line>,
    notation: Notation,
    source: &Source,
    mut mistakes: Vec<GrammarError>,
    is_explained: bool,
) -> Text {
    let mut tokens = Declared { others: Some(0), skips_white_space: true, ..Declared::default() };
    let mut declare = |key, pattern: Word| {
        tokens.add(Declaration {
            matcher: Matcher::Pattern(pattern.text),
            key,
            block: 0,
            span: pattern.span,
            entry: None,
        });
    };
    let (mut rules, mut token_names): (Vec<Rule>, Vec<(String, Span)>) = Default::default();
    let mut levels = Vec::new();
    for line in lines {
        match line {
            Line::Level(level) => levels.push(level),
            Line::Rule(rule) => rules.push(rule),
            Line::Skip(pattern) => declare(None, pattern),
            Line::Token(term, pattern) => {
                let name = Key::of(&term).map(|key| key.name()).unwrap_or_default();
                token_names.extend(matches!(term.kind, TermKind::Name(_)).then(|| (name.clone(), term.span)));
                declare(Some(Key::Literal(name)), pattern);
            }
        }
    }
    let declared = token_names.iter().map(|(name, _)| name.as_str()).collect();
    let occurrences = (notation == Notation::Attributed).then(|| Occurrences::new(&rules, &declared, source));
    let bare =
        |name: &str| occurrences.as_ref().map_or(name, |occurrences| occurrences.symbol(name)).to_owned();
    rules.iter_mut().for_each(|rule| rule.name.text = bare(&rule.name.text));
    let heads: HashMap<String, Span> =
        rules.iter().rev().map(|rule| (rule.name.text.clone(), rule.name.span)).collect();
    let namesakes = token_names.iter().filter_map(|(name, span)| Some((*span, *heads.get(name)?)));
    mistakes.extend(namesakes.map(|(token, rule)| GrammarError::Redefined(token.max(rule), token.min(rule))));
    let classify = |name: &str| match bare(name) {
        _ if tokens.keys.contains_key(&Key::Literal(name.to_owned())) && !heads.contains_key(name) => {
            TermKind::Literal(name.to_owned())
        }
        name if heads.contains_key(&name) => TermKind::Name(name),
        name => TermKind::Literal(name),
    };
    levels.iter_mut().flat_map(|level| &mut level.tokens).for_each(|term| resolve(term, &classify));
    let ranked: HashSet<Key> = levels.iter().flat_map(|level| &level.tokens).filter_map(Key::of).collect();
    for alternative in rules.iter_mut().flat_map(|rule| &mut rule.alternatives) {
        resolve_all(alternative, &classify);
        let is_unranked =
            |term: &&Term| matches!(Key::of(term), Some(key @ Key::Literal(_)) if !ranked.contains(&key));
        mistakes.extend(
            alternative.precs.iter().filter(is_unranked).map(|term| GrammarError::NoPrecedence(term.span)),
        );
    }
    match rules.first_mut() {
        Some(first) => first.is_public = true,
        None if mistakes.is_empty() && !is_explained => mistakes.push(GrammarError::NoStart(None)),
        None => {}
    }
    let warnings = occurrences.into_iter().flat_map(|occurrences| occurrences.warnings);
    let faults = mistakes.iter().map(|mistake| mistake.explain(source)).chain(warnings).collect();
    Text { levels, ..Text::new(notation, rules, tokens, faults) }
}

fn resolve_all(alternative: &mut Alternative, classify: &impl Fn(&str) -> TermKind) {
    alternative.terms.iter_mut().chain(&mut alternative.precs).for_each(|term| resolve(term, classify));
}

/// A symbol that heads no rule is a terminal.
fn resolve(term: &mut Term, classify: &impl Fn(&str) -> TermKind) {
    match &mut term.kind {
        TermKind::Name(name) => term.kind = classify(name),
        TermKind::Group(choices) => choices.iter_mut().for_each(|choice| resolve_all(choice, classify)),
        TermKind::Repeated(inner, _) => resolve(inner, classify),
        _ => {}
    }
}
