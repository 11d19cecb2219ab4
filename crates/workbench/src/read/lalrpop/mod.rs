//! Reads `.lalrpop` text: applies `#[cfg]` and precedence, and collects the tokens.

pub(crate) mod lexer;
pub(super) mod names;
mod precedence;

use crate::model::grammar::Notation;
use crate::model::lexicon::Key;
use crate::model::mistakes::Mistake;
use crate::read::ast::{Attribute, Item, MatchEntry, find_attribute};
use crate::read::text::{ExternBlock, Text, TokenBlocks};
use crate::read::tokens::{Declaration, Declared};
use calc_lr_base::source::Span;
use lexer::{Lexer, Token};

lalrpop_util::lalrpop_mod!(
    #[allow(warnings, clippy::all)]
    parser,
    "/lalrpop.rs"
);

pub(in crate::read) fn read(text: &str, features: &[String]) -> Result<Text, Mistake> {
    let (attributes, items) = parser::FileParser::new().parse(Lexer::new(text, 0))?;
    let is_active = |attributes: &[Attribute]| {
        let mut conditions = attributes.iter().filter(|attribute| attribute.name.text == "cfg");
        conditions.all(|cfg| cfg.inner.first().is_some_and(|test| holds(test, features)))
    };
    let mut tokens = Declared { others: Some(0), skips_white_space: true, ..Declared::default() };
    let (mut rules, mut blocks) = (Vec::new(), TokenBlocks::default());
    for item in items {
        match item {
            Item::Rule(mut rule) if is_active(&rule.attributes) => {
                rule.alternatives.retain(|alternative| is_active(&alternative.attributes));
                rules.extend(precedence::split(rule)?);
            }
            Item::Match(span, entries) => {
                if let Some(first) = blocks.matches.replace(span) {
                    return Err(Mistake::SecondBlock(span, first, "match"));
                }
                declare_matches(&entries, text, &mut tokens)?;
            }
            Item::Extern(span, types, conversions) => {
                let types = types.into_iter().map(|name| name.text).collect();
                let block = ExternBlock { span, types, has_tokens: conversions.is_some() };
                if let Some(first) = blocks.external.replace(block) {
                    return Err(Mistake::SecondBlock(span, first.span, "extern"));
                }
                let Some(conversions) = conversions else { continue };
                tokens = Declared { is_external: true, ..Declared::default() };
                let terms = conversions
                    .iter()
                    .filter(|conversion| is_active(&conversion.0))
                    .map(|conversion| &conversion.1);
                tokens.keys.extend(terms.filter_map(|term| Some((Key::of(term)?, term.span))));
            }
            Item::Rule(_) => {}
        }
    }
    if let (Some(matches), Some(ExternBlock { span, has_tokens: true, .. })) =
        (blocks.matches, &blocks.external)
    {
        return Err(Mistake::TwoLexers(matches, *span));
    }
    Ok(Text {
        blocks,
        notation: Notation::Lalrpop,
        rules,
        tokens,
        demands_lalr: find_attribute(&attributes, "LALR").is_some(),
    })
}

fn holds(test: &Attribute, features: &[String]) -> bool {
    let mut inner = test.inner.iter().map(|inner| holds(inner, features));
    match (test.name.text.as_str(), &test.value) {
        ("feature", Some(name)) => features.contains(&name.text),
        ("not", None) => inner.next() == Some(false),
        ("all", None) => inner.all(|holds| holds),
        ("any", None) => inner.any(|holds| holds),
        _ => false,
    }
}

fn declare_matches(blocks: &[Vec<MatchEntry>], text: &str, tokens: &mut Declared) -> Result<(), Mistake> {
    tokens.others = None;
    let mut places = foldhash::HashMap::default();
    for (block, entries) in blocks.iter().enumerate() {
        for entry in entries {
            let MatchEntry::Token(term, mapping) = entry else {
                tokens.others = Some(block);
                continue;
            };
            let key = mapping.map_or(Ok(Key::of(term)), |mapping| mapped_terminal(text, mapping))?;
            // Any rule that skips turns off the skipping of white space.
            tokens.skips_white_space &= key.is_some();
            if let Some(matcher) = Key::of(term).and_then(|own| own.matcher()) {
                if let Some(first) = places.insert(matcher.clone(), term.span) {
                    return Err(Mistake::Redefined(term.span, first));
                }
                tokens.add(Declaration { matcher, key, block, span: term.span });
            }
        }
    }
    Ok(())
}

/// What follows `=>` in a `match` block: a terminal, or `{ }` to skip.
fn mapped_terminal(text: &str, mapping: Span) -> Result<Option<Key>, Mistake> {
    let tokens: Vec<_> =
        Lexer::new(&text[..mapping.end()], mapping.start()).take(3).collect::<Result<_, _>>()?;
    let tokens: Vec<Token> = tokens.into_iter().map(|token| token.1).collect();
    match &tokens[..] {
        [Token::Sign('{'), Token::Sign('}')] => Ok(None),
        [Token::Name(word)] => Ok(Some(Key::Name(word.text.clone()))),
        [Token::Literal(word)] => Ok(Some(Key::Literal(word.text.clone()))),
        [Token::Pattern(word)] => Ok(Some(Key::Pattern(word.text.clone()))),
        _ => Err(Mistake::Unexpected(mapping, vec!["a terminal".into(), "{ }".into()])),
    }
}
