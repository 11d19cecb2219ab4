//! Collects the tokens that `match` and `extern` blocks declare.

use calc_lr_base::source::Span;
use foldhash::HashMap;

use super::attributes::is_active;
use super::problem::LalrpopProblem;
use crate::model::error::GrammarError;
use crate::model::lexicon::Key;
use crate::read::tokens::{DeclaredTokens, TokenDeclaration};
use crate::syntax::SyntaxTree;
use crate::syntax::item::{Conversion, MatchBlock, MatchEntry};

/// Adds the tokens of `blocks`, below those that are there.
pub(super) fn declare_matches(
    tree: &SyntaxTree,
    blocks: &[MatchBlock],
    tokens: &mut DeclaredTokens,
) -> Vec<GrammarError> {
    let (mut places, mut errors) = (HashMap::default(), Vec::new());
    for written in blocks {
        let block = tokens.block_openings.len();
        let first_inside = tree.tokens.within(written.span)[1].span;
        tokens.block_openings.push(Span::new(written.span.start(), first_inside.start()));
        for entry in &written.entries {
            let MatchEntry::Token { term, name, .. } = entry else {
                tokens.others = Some(block);
                continue;
            };
            let Some(matcher) = Key::of(&term.kind).and_then(|own| own.matcher()) else { continue };
            let key = name.as_ref().and_then(|name| Key::of(&name.kind));
            // Any rule that skips turns off the skipping of white space.
            tokens.skips_white_space &= key.is_some();
            if let Some(first) = places.insert(matcher.clone(), term.span) {
                errors.push(GrammarError::Redefined(term.span, first));
                tokens.keys.extend(key.map(|key| (key, term.span)));
                continue;
            }
            if let Some(name) = name
                && let Some(&first) = key.as_ref().and_then(|key| tokens.keys.get(key))
            {
                errors.push(GrammarError::SharedTokenName(name.span, first));
            }
            tokens.add(TokenDeclaration { matcher, key, block, span: term.span });
        }
    }
    errors
}

pub(super) fn declare_conversions(
    conversions: &[Conversion],
    features: &[String],
    tokens: &mut DeclaredTokens,
) -> Vec<LalrpopProblem> {
    let mut exclusive: HashMap<Key, Span> = HashMap::default();
    let mut errors = Vec::new();
    for conversion in conversions.iter().filter(|conversion| is_active(&conversion.attributes, features)) {
        let (Some(key), span) = (Key::of(&conversion.terminal.kind), conversion.terminal.span) else {
            continue;
        };
        // LALRPOP lets a quoted terminal have several patterns, as long as only one gives it a value.
        if conversion.has_value || matches!(key, Key::Name(_)) {
            errors.extend(
                exclusive.insert(key.clone(), span).map(|first| LalrpopProblem::RepeatedName(span, first)),
            );
        }
        tokens.keys.entry(key).or_insert(span);
    }
    errors
}
