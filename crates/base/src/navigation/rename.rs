//! Renames a symbol. As with any fix, the edits are tried before they are offered: with them made, every
//! mention must mean what it meant, and the text must have no more errors.

use std::fmt;

use super::index::{Index, Mention, SymbolId, SymbolKind};
use super::navigator::Navigator;
use crate::diagnostic::Proposal;
use crate::source::{Edit, Patch, Span};
use crate::text::quote;
use crate::trial::{Budget, first_that_holds};

#[derive(Debug, PartialEq, Eq)]
pub enum RenameError {
    NoName,
    BuiltIn(String),
    /// A token's own text, or an alias: changing it would change the language.
    Spelling(String),
    Reserved(String),
    /// With the kind of the symbol that has the name, and its line.
    Clash(String, SymbolKind, usize),
    NotAName(String),
}

impl fmt::Display for RenameError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoName => write!(out, "there is no name here to change"),
            Self::BuiltIn(name) => write!(out, "{} is built in", quote(name)),
            Self::Spelling(text) => write!(out, "{} is a token's spelling, not its name", quote(text)),
            Self::Reserved(name) => write!(out, "{} is reserved", quote(name)),
            Self::Clash(name, kind, line) => {
                write!(out, "{} would clash with the {} on line {line}", quote(name), kind.noun())
            }
            Self::NotAName(name) if name.is_empty() => write!(out, "a name cannot be empty"),
            Self::NotAName(name) => {
                write!(out, "{} cannot be its name: the text would be read differently", quote(name))
            }
        }
    }
}

/// The symbol at `offset` and the place of its name there, if it can be renamed.
pub fn renamed_part(navigator: &dyn Navigator, offset: usize) -> Result<(SymbolId, Span), RenameError> {
    let mention = navigator.index().mention_at(offset).ok_or(RenameError::NoName)?;
    let written = || navigator.source().slice(mention.span).to_owned();
    if navigator.index().symbols[mention.symbol].is_built_in {
        return Err(RenameError::BuiltIn(written()));
    }
    Ok((mention.symbol, mention.name.ok_or_else(|| RenameError::Spelling(written()))?))
}

pub fn rename(navigator: &dyn Navigator, offset: usize, new_name: &str) -> Result<Patch, RenameError> {
    let (source, index) = (navigator.source(), navigator.index());
    let (symbol, old_name) = renamed_part(navigator, offset)?;
    // The user may have typed the quotes or brackets too.
    let whole = index.mention_at(offset).map_or(old_name, |mention| mention.span);
    let (opener, closer) =
        (Span::new(whole.start(), old_name.start()), Span::new(old_name.end(), whole.end()));
    let inside =
        new_name.strip_prefix(source.slice(opener)).and_then(|rest| rest.strip_suffix(source.slice(closer)));
    let new_name = match inside {
        Some(inside) if !opener.range().is_empty() => inside,
        _ => new_name,
    };
    if source.slice(old_name) == new_name {
        return Ok(Patch::default());
    } else if navigator.is_reserved(new_name, index.symbols[symbol].kind) {
        return Err(RenameError::Reserved(new_name.to_owned()));
    }
    let names = index.mentions_of(symbol).filter_map(|mention| mention.name);
    let edits = names.map(|name| Edit::replace(name, new_name)).chain(navigator.rename_companions(symbol));
    let proposal = Proposal::new("rename", Vec::from_iter(edits));
    let renamed = first_that_holds(source, proposal, &Budget::new(1, 1), |_, edited| {
        let after = navigator.read_again(edited.source);
        let has_new_name = |(old, new): (&Mention, &Mention)| {
            old.symbol != symbol
                || old.name.is_none()
                || new.name.is_some_and(|name| after.source().slice(name) == new_name)
        };
        let holds = after.error_count() <= navigator.error_count()
            && grouping(index) == grouping(after.index())
            && index.mentions().iter().zip(after.index().mentions()).all(has_new_name);
        holds.then_some(edited.patch)
    });
    renamed.ok_or_else(|| refusal(navigator, symbol, new_name))
}

/// For each mention, which mention is the first of its symbol.
fn grouping(index: &Index) -> Vec<usize> {
    let mut firsts = index_vec::index_vec![None; index.symbols.len()];
    let mentions = index.mentions().iter().enumerate();
    mentions.map(|(place, mention)| *firsts[mention.symbol].get_or_insert(place)).collect()
}

/// Blames the nearest namesake, if there is one.
fn refusal(navigator: &dyn Navigator, symbol: SymbolId, new_name: &str) -> RenameError {
    let (source, index) = (navigator.source(), navigator.index());
    let own = index.mentions_of(symbol).next().map_or(0, |first| first.span.start());
    let namesakes = index.mentions().iter().filter(|mention| {
        mention.symbol != symbol && source.slice(mention.name.unwrap_or(mention.span)) == new_name
    });
    match namesakes.min_by_key(|mention| (mention.definition.is_none(), mention.span.start().abs_diff(own))) {
        Some(other) => {
            let line = source.position(other.span.start()).line;
            RenameError::Clash(new_name.to_owned(), index.symbols[other.symbol].kind, line)
        }
        None => RenameError::NotAName(new_name.to_owned()),
    }
}
