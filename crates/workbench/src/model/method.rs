//! The ways to build a parser.

/// A way to build a parser. Its class is the grammars for which it meets no conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// LR(0).
    Lr0,
    /// SLR(1).
    Slr1,
    /// LALR(1).
    Lalr1,
    /// Canonical LR(1).
    Lr1,
    /// LL(1).
    Ll1,
}

impl Method {
    /// Every method.
    pub const ALL: &[Method] = &[Self::Lr0, Self::Slr1, Self::Lalr1, Self::Lr1, Self::Ll1];

    /// As options and JSON spell it, such as `lalr1`.
    pub fn key(self) -> &'static str {
        ["lr0", "slr1", "lalr1", "lr1", "ll1"][self as usize]
    }
}

impl std::fmt::Display for Method {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.pad(["LR(0)", "SLR(1)", "LALR(1)", "LR(1)", "LL(1)"][*self as usize])
    }
}
