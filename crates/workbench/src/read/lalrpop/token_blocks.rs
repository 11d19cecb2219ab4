//! Collects the tokens that `match` and `extern` blocks declare.

use calc_lr_base::source::Span;
use foldhash::HashMap;

use super::attributes::is_active;
use crate::model::error::GrammarError;
use crate::model::lexicon::Key;
use crate::read::tokens::{Declaration, Declared};
use crate::syntax::lalrpop::items::{Conversion, MatchBlock, MatchEntry};

/// Adds the tokens of `blocks`, below those that are there.
pub(super) fn declare_matches(blocks: &[MatchBlock], tokens: &mut Declared) -> Vec<GrammarError> {
    let (mut places, mut mistakes) = (HashMap::default(), Vec::new());
    for written in blocks {
        let block = tokens.layout.blocks.len();
        tokens.layout.blocks.push(written.span);
        for entry in &written.entries {
            let MatchEntry::Token { term, name, span } = entry else {
                tokens.others = Some(block);
                continue;
            };
            let Some(matcher) = Key::of(term).and_then(|own| own.matcher()) else { continue };
            let key = name.as_ref().and_then(Key::of);
            // Any rule that skips turns off the skipping of white space.
            tokens.skips_white_space &= key.is_some();
            if let Some(first) = places.insert(matcher.clone(), term.span) {
                mistakes.push(GrammarError::Redefined(term.span, first));
                tokens.keys.extend(key.map(|key| (key, term.span)));
                continue;
            }
            let namesake = name.as_ref().zip(key.as_ref().and_then(|key| tokens.keys.get(key)));
            mistakes.extend(namesake.map(|(name, &first)| GrammarError::SharedTokenName(name.span, first)));
            tokens.add(Declaration { matcher, key, block, span: term.span, entry: Some(*span) });
        }
    }
    mistakes
}

pub(super) fn declare_conversions(
    conversions: &[Conversion],
    features: &[String],
    tokens: &mut Declared,
) -> Vec<GrammarError> {
    let mut exclusive: HashMap<Key, Span> = HashMap::default();
    let mut mistakes = Vec::new();
    for conversion in conversions.iter().filter(|conversion| is_active(&conversion.attributes, features)) {
        let (Some(key), span) = (Key::of(&conversion.terminal), conversion.terminal.span) else { continue };
        // LALRPOP lets a quoted terminal have several patterns, as long as only one gives it a value.
        if conversion.has_value || matches!(key, Key::Name(_)) {
            mistakes.extend(
                exclusive.insert(key.clone(), span).map(|first| GrammarError::Redefined(span, first)),
            );
        }
        tokens.keys.entry(key).or_insert(span);
    }
    mistakes
}
