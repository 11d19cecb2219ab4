//! Tokens. `T!["while"]` and `T![Id]` name a kind as the grammar spells it, and a wrong name does not compile.

use calc_lr_base::source::Span;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Category {
    Keyword,
    Sign,
    /// It stands for many spellings, as `Id` does.
    Class,
}

include!(concat!(env!("OUT_DIR"), "/tokens.rs"));

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Token {
    pub(crate) kind: Kind,
    pub(crate) span: Span,
}

impl Token {
    pub(crate) fn is(self, kind: Kind) -> bool {
        self.kind == kind
    }
}

impl Kind {
    pub(crate) fn all() -> impl Iterator<Item = Kind> {
        KINDS.iter().map(|row| row.0)
    }

    /// For showing it: as the grammar spells it, without quotes.
    pub(crate) fn name(self) -> &'static str {
        KINDS[self as usize].1
    }

    pub(crate) fn is_keyword(self) -> bool {
        KINDS[self as usize].2 == Category::Keyword
    }

    pub(crate) fn is_class(self) -> bool {
        KINDS[self as usize].2 == Category::Class
    }

    /// Whether only the productions for slips accept it, if any does.
    pub(crate) fn is_slip(self) -> bool {
        matches!(
            self,
            T!["="] | T!["&&"] | T!["||"] | T!["!"] | T!["%"] | T!["**"] | T![BadAssign] | T![BadRelation]
        ) || matches!(self, T![BadNumber] | T![OpenString] | T![CurlyString] | T![OpenComment] | T![Stray])
    }

    pub(crate) fn is_type(self) -> bool {
        matches!(self, T!["int"] | T!["real"] | T!["bool"])
    }

    /// Whether it is known never to occur in an expression, nor in a slip for one.
    pub(crate) fn is_statement_word(self) -> bool {
        self.is_block_word()
            || matches!(self, T!["then"] | T![":="] | T![BadAssign])
            || matches!(self, T!["read"] | T!["write"] | T!["check"] | T!["break"] | T!["return"])
    }

    pub(crate) fn is_block_word(self) -> bool {
        self.is_block_opener() || self.is_block_closer() || matches!(self, T!["elsif"] | T!["else"])
    }

    pub(crate) fn is_block_opener(self) -> bool {
        matches!(self, T!["if"] | T!["while"] | T!["for"] | T!["func"] | T!["do"])
    }

    pub(crate) fn is_block_closer(self) -> bool {
        matches!(self, T!["end"] | T!["fi"] | T!["od"])
    }

    /// Whether it stands between two operands, in calc or in a slip.
    pub(crate) fn is_infix(self) -> bool {
        matches!(self, T!["+"] | T!["-"] | T!["*"] | T!["/"] | T!["mod"] | T!["%"] | T!["^"] | T!["**"])
            || matches!(self, T!["=="] | T!["<>"] | T!["<"] | T!["<="] | T![">"] | T![">="] | T!["="])
            || matches!(self, T![BadRelation] | T!["and"] | T!["or"] | T!["&&"] | T!["||"])
    }

    /// Whether an expression must come next.
    pub(crate) fn awaits_operand(self) -> bool {
        self.is_infix()
            || matches!(self, T![":="] | T![BadAssign] | T!["("] | T!["["] | T![","] | T!["not"] | T!["!"])
            || matches!(self, T!["if"] | T!["elsif"] | T!["while"] | T!["to"] | T!["downto"])
            || matches!(self, T!["write"] | T!["read"] | T!["check"])
    }

    pub(crate) fn starts_operand(self) -> bool {
        self.is_leaf() || matches!(self, T!["("] | T!["-"] | T!["not"] | T!["!"] | T!["float"] | T!["trunc"])
    }

    pub(crate) fn ends_operand(self) -> bool {
        self.is_leaf() || matches!(self, T![")"] | T!["]"])
    }

    /// Whether it is an operand by itself.
    pub(crate) fn is_leaf(self) -> bool {
        self.is_string()
            || matches!(
                self,
                T![Id] | T![IntConst] | T![RealConst] | T![BadNumber] | T!["true"] | T!["false"]
            )
    }

    pub(crate) fn is_string(self) -> bool {
        matches!(self, T![StringConst] | T![CurlyString])
    }

    /// Whether it closes a block or a bracket.
    pub(crate) fn is_closer(self) -> bool {
        self.is_block_closer() || matches!(self, T![")"] | T!["]"])
    }
}
