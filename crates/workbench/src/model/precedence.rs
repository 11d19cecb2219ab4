//! Yacc's declarations of precedence and associativity.

use calc_lr_base::id;
use calc_lr_base::source::Span;
use foldhash::HashMap;
use index_vec::IndexVec;

use super::symbol::TermId;
use crate::syntax::item;
pub(crate) use crate::syntax::item::Associativity;

id!(
    /// A later level binds tighter.
    LevelId
);

/// One declaration of precedence, with its tokens and where it names them.
pub(crate) type Level = item::Level<(TermId, Span)>;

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
        let mut of_term = HashMap::default();
        for (id, level) in levels.iter_enumerated() {
            of_term.extend(level.tokens.iter().map(|&(term, _)| (term, id)));
        }
        Self { levels, of_term, settings }
    }

    pub(crate) fn level_of(&self, term: TermId) -> Option<LevelId> {
        self.of_term.get(&term).copied()
    }
}
