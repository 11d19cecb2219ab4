//! The ways in which a grammar can be written.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    Lalrpop,
    Bnf,
    Ebnf,
    Attributed,
    Yacc,
}

/// Which parser takes a text. BNF and EBNF have a strict one and a loose one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dialect {
    Lalrpop,
    Yacc,
    Strict(Notation),
    /// `is_ebnf` if the file's name says so.
    Loose {
        is_ebnf: bool,
    },
}

impl Dialect {
    pub(crate) fn notation(self) -> Notation {
        match self {
            Self::Lalrpop => Notation::Lalrpop,
            Self::Yacc => Notation::Yacc,
            Self::Strict(notation) => notation,
            // The loose reading may find groups and repetitions in any file.
            Self::Loose { .. } => Notation::Ebnf,
        }
    }
}
