//! The ids of a grammar's parts.

use calc_lr_base::id;

id!(TermId);
id!(NontermId);
id!(ProdId);
id!(
    /// An alternative as the author wrote it. Expansion can make it many productions.
    AltId
);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    Term(TermId),
    Nonterm(NontermId),
}

impl Symbol {
    pub(crate) fn nonterm(self) -> Option<NontermId> {
        if let Self::Nonterm(id) = self { Some(id) } else { None }
    }

    pub(crate) fn term(self) -> Option<TermId> {
        if let Self::Term(id) = self { Some(id) } else { None }
    }
}
