//! Yacc's declarations of precedence and associativity.

use calc_lr_base::id;
use calc_lr_base::source::Span;
use foldhash::HashMap;
use index_vec::IndexVec;

use super::symbol::TermId;

id!(
    /// A later level binds tighter.
    LevelId
);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Associativity {
    Left,
    Right,
    Nonassoc,
    /// `%precedence`: a tie stays a conflict.
    Unspecified,
}

impl Associativity {
    const ALL: [Self; 4] = [Self::Left, Self::Right, Self::Nonassoc, Self::Unspecified];

    pub(crate) fn directive(self) -> &'static str {
        ["%left", "%right", "%nonassoc", "%precedence"][self as usize]
    }

    pub(crate) fn of_directive(word: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|known| known.directive() == word)
    }
}

/// One declaration, such as `%left + -`.
#[derive(Clone, Debug)]
pub(crate) struct Level<Token = (TermId, Span)> {
    pub(crate) associativity: Associativity,
    pub(crate) span: Span,
    pub(crate) tokens: Vec<Token>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Settings {
    /// `%no-default-prec`: a rule does not take the precedence of its last terminal.
    pub(crate) needs_prec: bool,
    /// `%define lr.keep-unreachable-state`.
    pub(crate) keeps_unreachable_states: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Precedence {
    pub(crate) levels: IndexVec<LevelId, Level>,
    of_term: HashMap<TermId, LevelId>,
    pub(crate) settings: Settings,
}

impl Precedence {
    pub(crate) fn new(levels: IndexVec<LevelId, Level>, settings: Settings) -> Self {
        let of_term = levels
            .iter_enumerated()
            .flat_map(|(id, level)| level.tokens.iter().map(move |token| (token.0, id)))
            .collect();
        Self { levels, of_term, settings }
    }

    pub(crate) fn level_of(&self, term: TermId) -> Option<LevelId> {
        self.of_term.get(&term).copied()
    }
}
