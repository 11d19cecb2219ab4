//! How large a grammar and its automata may grow.

use calc_lr_base::diagnostic::{Code, Diagnostic};
use calc_lr_base::source::Span;
use calc_lr_base::text::thousands;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Limit {
    Nesting,
    MacroDepth,
    Productions,
    Symbols,
    Terminals,
    States,
    Items,
    SetBits,
    Lr1Steps,
    TreeNodes,
    LexerSteps,
    SentenceLength,
    RuleTokens,
    Attributes,
    ValueSize,
    Output,
    HeapNodes,
    PatternStates,
    LexerStates,
    ClassParts,
    GeneralSteps,
    AllTrees,
    Cover,
}

/// A limit was passed, at this place in the grammar or the input.
#[derive(Clone, Copy, Debug)]
pub struct TooLarge(pub(crate) Limit, pub(crate) Span);

impl Limit {
    fn definition(self) -> (usize, &'static str) {
        match self {
            Self::Nesting => (100, "levels of brackets and operators"),
            Self::MacroDepth => (200, "macro uses inside each other's expansions"),
            Self::Productions => (100_000, "productions after expansion"),
            Self::Symbols => (2_000_000, "symbols in the productions after expansion"),
            Self::Terminals => (20_000, "terminals"),
            Self::States => (100_000, "states"),
            Self::Items => (30_000_000, "items in all states together"),
            Self::SetBits => (4_000_000_000, "bits in all sets of terminals together"),
            Self::Lr1Steps => (20_000_000, "steps to decide whether the grammar is LR(1)"),
            Self::TreeNodes => (30_000_000, "nodes in a parse tree"),
            Self::LexerSteps => (200_000_000, "bytes read again by patterns that look far ahead"),
            Self::SentenceLength => (100_000, "nodes in a generated sentence's tree"),
            Self::RuleTokens => (2_000, "tokens in one attribute rule"),
            Self::Attributes => (200, "attributes of one symbol"),
            Self::ValueSize => (100_000_000, "characters in one value"),
            Self::Output => (100_000_000, "bytes printed"),
            Self::HeapNodes => (50_000_000, "attributes, or pieces of values, in one evaluation"),
            Self::PatternStates => (5_000, "states for one token of a recogniser"),
            Self::ClassParts => (1_000, "classes of characters, or parts of them"),
            Self::GeneralSteps => (10_000_000, "steps of the general parser"),
            Self::AllTrees => (3_000_000, "nodes in all the trees of an input"),
            Self::Cover => (10_000_000, "nodes in the trees of covering sentences"),
            Self::LexerStates => (50_000, "states in the automaton of all tokens"),
        }
    }

    pub(crate) fn most(self) -> usize {
        self.definition().0
    }

    pub(crate) fn words(self) -> String {
        let (most, what) = self.definition();
        format!("this needs more than the limit of {} {what}", thousands(most))
    }

    pub(crate) fn check(self, size: usize, span: Span) -> Result<(), TooLarge> {
        if size > self.most() { Err(TooLarge(self, span)) } else { Ok(()) }
    }
}

impl From<TooLarge> for Diagnostic {
    fn from(TooLarge(limit, span): TooLarge) -> Self {
        Diagnostic::error(Code::Limit, span, limit.words())
    }
}
