//! The built-in functions, by name.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Builtin {
    Real(RealFunction),
    Abs,
    Min,
    Max,
    Len,
    Pi,
}

/// From a real to a real.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RealFunction {
    Sqrt,
    Sin,
    Cos,
    Tan,
    Atan,
    Exp,
    Ln,
    Floor,
    Ceil,
    Round,
}

impl Builtin {
    pub(crate) const ALL: [(&str, Builtin); 15] = [
        ("sqrt", Self::Real(RealFunction::Sqrt)),
        ("sin", Self::Real(RealFunction::Sin)),
        ("cos", Self::Real(RealFunction::Cos)),
        ("tan", Self::Real(RealFunction::Tan)),
        ("atan", Self::Real(RealFunction::Atan)),
        ("exp", Self::Real(RealFunction::Exp)),
        ("ln", Self::Real(RealFunction::Ln)),
        ("floor", Self::Real(RealFunction::Floor)),
        ("ceil", Self::Real(RealFunction::Ceil)),
        ("round", Self::Real(RealFunction::Round)),
        ("abs", Self::Abs),
        ("min", Self::Min),
        ("max", Self::Max),
        ("len", Self::Len),
        ("pi", Self::Pi),
    ];

    pub(super) fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().find(|entry| entry.0 == name).map(|entry| entry.1)
    }

    pub(super) fn arity(self) -> usize {
        match self {
            Self::Pi => 0,
            Self::Min | Self::Max => 2,
            Self::Real(_) | Self::Abs | Self::Len => 1,
        }
    }
}
