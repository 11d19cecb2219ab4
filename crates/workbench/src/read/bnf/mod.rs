//! Reads `.bnf`, `.ebnf` and `.ag` text.

pub(crate) mod lexer;

use foldhash::HashMap;

use crate::model::grammar::Notation;
use crate::model::lexicon::{Key, Matcher};
use crate::model::mistakes::Mistake;
use crate::read::ast::{Line, Rule, Term, TermKind};
use crate::read::text::{Text, TokenBlocks};
use crate::read::tokens::{Declaration, Declared};
use calc_lr_base::source::Span;

lalrpop_util::lalrpop_mod!(
    #[allow(warnings, clippy::all)]
    parser,
    "/bnf.rs"
);

/// `E` for `E_1`.
fn without_subscript(name: &str) -> &str {
    let stem = name.trim_end_matches(|digit: char| digit.is_ascii_digit());
    stem.strip_suffix('_').filter(|bare| stem.len() < name.len() && !bare.is_empty()).unwrap_or(name)
}

pub(in crate::read) fn read(text: &str, notation: Notation) -> Result<Text, Mistake> {
    let lines = parser::FileParser::new().parse(lexer::tokens(text, notation)?.into_iter().map(Ok))?;
    let bare =
        |name: &str| if notation == Notation::Attributed { without_subscript(name) } else { name }.to_owned();
    let mut tokens = Declared { others: Some(0), skips_white_space: true, ..Declared::default() };
    let mut declare = |key, pattern: crate::read::ast::Word| {
        tokens.add(Declaration {
            matcher: Matcher::Pattern(pattern.text),
            key,
            block: 0,
            span: pattern.span,
        });
    };
    let (mut rules, mut token_names): (Vec<Rule>, Vec<(String, Span)>) = Default::default();
    for line in lines {
        match line {
            Line::Rule(rule) => rules.push(rule),
            Line::Skip(pattern) => declare(None, pattern),
            Line::Token(term, pattern) => {
                let name = Key::of(&term).map(|key| key.name()).unwrap_or_default();
                token_names.extend(matches!(term.kind, TermKind::Name(_)).then(|| (name.clone(), term.span)));
                declare(Some(Key::Literal(name)), pattern);
            }
        }
    }
    rules.iter_mut().for_each(|rule| rule.name.text = bare(&rule.name.text));
    let heads: HashMap<String, Span> =
        rules.iter().rev().map(|rule| (rule.name.text.clone(), rule.name.span)).collect();
    if let Some((token, rule)) = token_names.iter().find_map(|(name, span)| Some((*span, *heads.get(name)?)))
    {
        return Err(Mistake::Redefined(token.max(rule), token.min(rule)));
    }
    let classify = |name: &str| match bare(name) {
        _ if tokens.keys.contains_key(&Key::Literal(name.to_owned())) && !heads.contains_key(name) => {
            TermKind::Literal(name.to_owned())
        }
        name if heads.contains_key(&name) => TermKind::Name(name),
        name => TermKind::Literal(name),
    };
    let terms = rules
        .iter_mut()
        .flat_map(|rule| &mut rule.alternatives)
        .flat_map(|alternative| &mut alternative.terms);
    terms.for_each(|term| resolve(term, &classify));
    rules.first_mut().ok_or(Mistake::NoStart)?.is_public = true;
    Ok(Text { notation, rules, tokens, demands_lalr: false, blocks: TokenBlocks::default() })
}

/// A symbol that heads no rule is a terminal.
fn resolve(term: &mut Term, classify: &impl Fn(&str) -> TermKind) {
    if let TermKind::Name(name) = &term.kind {
        term.kind = classify(name);
    }
    term.inner_mut().into_iter().for_each(|inner| resolve(inner, classify));
}
