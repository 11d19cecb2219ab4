//! The built-in functions, by name.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Builtin {
    Real(RealFunction),
    Abs,
    Min,
    Max,
    Len,
    Pi,
}

/// From a real to a real.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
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

    pub(crate) fn names<'a>() -> impl Iterator<Item = &'a str> {
        Self::ALL.iter().map(|&(name, _)| name)
    }

    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().find(|entry| entry.0 == name).map(|entry| entry.1)
    }

    /// As if a program had declared it under `name`. One that takes either kind of number has two lines.
    pub(crate) fn signature(self, name: &str) -> String {
        match self {
            Self::Real(_) => format!("func {name}(real x): real"),
            Self::Abs => format!("func {name}(int x): int\nfunc {name}(real x): real"),
            Self::Min | Self::Max => {
                format!("func {name}(int a, int b): int\nfunc {name}(real a, real b): real")
            }
            Self::Len => format!("func {name}(an array): int"),
            Self::Pi => format!("func {name}(): real"),
        }
    }

    pub(super) fn arity(self) -> usize {
        match self {
            Self::Pi => 0,
            Self::Min | Self::Max => 2,
            Self::Real(_) | Self::Abs | Self::Len => 1,
        }
    }
}
