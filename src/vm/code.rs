//! The bytecode. Each instruction knows its operands' types, so values carry no tags.

use index_vec::IndexVec;

use crate::check::RealFunction;
use crate::syntax::tree::{ExprId, NameId, Packed, Scalar, StmtId};
use calc_lr_base::id;

id!(
    /// A 64-bit register of the current call.
    Reg, "r{}"
);
id!(
    /// An index into the instructions.
    Address, "@{}"
);
id!(TextId);

/// Results come first: `AddInt(a, b, c)` is `a := b + c`.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Instr {
    Move(Reg, Reg),
    /// Any type's bits.
    Load(Reg, Packed<u64>),
    /// In a function, reads a register of the top level.
    GetGlobal(Reg, Reg),
    SetGlobal(Reg, Reg),

    AddInt(Reg, Reg, Reg),
    AddConst(Reg, Reg, i32),
    SubInt(Reg, Reg, Reg),
    MulInt(Reg, Reg, Reg),
    DivInt(Reg, Reg, Reg),
    ModInt(Reg, Reg, Reg),
    /// By two to this power. Neither can fail.
    DivPowerOfTwo(Reg, Reg, u32),
    ModPowerOfTwo(Reg, Reg, u32),
    PowInt(Reg, Reg, Reg),
    MinInt(Reg, Reg, Reg),
    MaxInt(Reg, Reg, Reg),
    NegInt(Reg, Reg),
    AbsInt(Reg, Reg),

    AddReal(Reg, Reg, Reg),
    SubReal(Reg, Reg, Reg),
    MulReal(Reg, Reg, Reg),
    DivReal(Reg, Reg, Reg),
    PowReal(Reg, Reg, Reg),
    PowRealInt(Reg, Reg, Reg),
    MinReal(Reg, Reg, Reg),
    MaxReal(Reg, Reg, Reg),
    NegReal(Reg, Reg),
    AbsReal(Reg, Reg),
    Apply(Reg, Reg, RealFunction),
    Float(Reg, Reg),
    Trunc(Reg, Reg),

    Jump(Address),
    IfLess(Reg, Reg, Address),
    IfAtMost(Reg, Reg, Address),
    IfEqual(Reg, Reg, Address),
    IfUnequal(Reg, Reg, Address),
    IfLessConst(Reg, i32, Address),
    IfGreaterConst(Reg, i32, Address),
    IfEqualConst(Reg, i32, Address),
    IfUnequalConst(Reg, i32, Address),
    IfLessReal(Reg, Reg, Address),
    IfAtMostReal(Reg, Reg, Address),
    IfEqualReal(Reg, Reg, Address),
    IfUnequalReal(Reg, Reg, Address),
    /// If the counter is below the bound, adds one and jumps. It cannot overflow.
    CountUp(Reg, Reg, Address),
    CountDown(Reg, Reg, Address),

    /// Array, size, and the type of its elements.
    NewArray(Reg, Reg, Scalar),
    /// Frees this array and all made after it.
    Free(Reg),
    Length(Reg, Reg),
    /// Value, array, index: for ints and reals.
    GetWord(Reg, Reg, Reg),
    SetWord(Reg, Reg, Reg),
    /// Value, array, index: for bools.
    GetByte(Reg, Reg, Reg),
    SetByte(Reg, Reg, Reg),

    /// The callee's registers start at this one: its arguments, and later its result.
    /// The number is how many registers it needs.
    Call(Reg, u32, Address),
    Return(Reg),
    ReturnNothing,
    /// Counts one loop iteration or call. It is emitted only if the run has limits.
    Step,

    Read(Reg, Scalar, NameId),
    /// The flag says whether the line ends here; if not, a space follows.
    Write(Reg, Scalar, bool),
    WriteText(TextId, bool),
    Halt,
}

impl Instr {
    pub(super) fn target_mut(&mut self) -> Option<&mut Address> {
        use Instr::*;
        match self {
            Jump(to) | Call(.., to) | CountUp(.., to) | CountDown(.., to) => Some(to),
            IfLess(.., to) | IfAtMost(.., to) | IfEqual(.., to) | IfUnequal(.., to) => Some(to),
            IfLessConst(.., to) | IfGreaterConst(.., to) | IfEqualConst(.., to) | IfUnequalConst(.., to) => {
                Some(to)
            }
            IfLessReal(.., to) | IfAtMostReal(.., to) | IfEqualReal(.., to) | IfUnequalReal(.., to) => {
                Some(to)
            }
            _ => None,
        }
    }
}

/// The node that an instruction was compiled from.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Origin {
    Expr(ExprId),
    Stmt(StmtId),
    End,
}

/// The top level starts at address 0.
#[derive(Debug, Default)]
pub(crate) struct Bytecode {
    pub(crate) instrs: IndexVec<Address, Instr>,
    pub(crate) origins: IndexVec<Address, Origin>,
    pub(crate) texts: IndexVec<TextId, String>,
    /// The top-level variables take the first registers. This says which are arrays, and of what.
    pub(super) globals: Vec<Option<Scalar>>,
    /// How many registers the top level needs, and the most that any function does.
    pub(super) main_frame: usize,
    pub(super) largest_frame: usize,
}
