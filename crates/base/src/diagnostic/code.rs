//! The diagnostic codes. Their spellings are a promise.

macro_rules! codes {
    ($($variant:ident $name:literal,)*) => {
        /// The rule that a diagnostic is about. `calc-lr explain CODE` describes each.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Code {
            $(#[doc = concat!("`", $name, "`")] $variant,)*
        }

        impl Code {
            #[doc(hidden)]
            pub const ALL: &[Code] = &[$(Code::$variant),*];

            /// The code as diagnostics spell it, such as `type-clash`.
            pub fn as_str(self) -> &'static str {
                match self {
                    $(Code::$variant => $name,)*
                }
            }
        }
    };
}

codes! {
    Syntax "syntax",
    ReservedWord "reserved-word",
    LiteralRange "literal-range",
    Redefinition "redefinition",
    Undefined "undefined",
    TypeClash "type-clash",
    FloatOfNonInt "float-of-non-int",
    TruncOfNonReal "trunc-of-non-real",
    ReadOnly "read-only",
    ArgumentMismatch "argument-mismatch",
    MissingReturn "missing-return",
    Misplaced "misplaced",
    Overflow "overflow",
    Domain "domain",
    DivisionByZero "division-by-zero",
    IndexOutOfRange "index-out-of-range",
    BadInput "bad-input",
    EndOfInput "end-of-input",
    Limit "limit",
    Conflict "conflict",
    InvalidGrammar "invalid-grammar",
    Unreachable "unreachable",
    Unproductive "unproductive",
    Cycle "cycle",
    MissingRule "missing-rule",
    DoubledRule "doubled-rule",
    Circular "circular",
    RuleFailed "rule-failed",
    Predicate "predicate",
    TokenOverlap "token-overlap",
    Suspicious "suspicious",
    TokenShadowed "token-shadowed",
    Notation "notation",
    NeverReduced "never-reduced",
    UselessPrecedence "useless-precedence",
    NotReady "not-ready",
}

impl std::fmt::Display for Code {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(self.as_str())
    }
}
