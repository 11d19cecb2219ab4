//! Bytecode as text.

use super::code::{Address, Bytecode, Instr, Origin};
use super::value::Value;
use crate::check::Decorations;
use crate::syntax::tree::{Packed, Scalar, Tree};

impl Bytecode {
    /// The instruction's name and its operands.
    pub(crate) fn describe(
        &self,
        address: Address,
        tree: &Tree,
        decorations: &Decorations,
    ) -> (String, String) {
        let debug = format!("{:?}", self.instrs[address]);
        let (name, operands) = debug.trim_end_matches(')').split_once('(').unwrap_or((&debug, ""));
        let after = |ends_line| if ends_line { "line end" } else { "space" };
        let operands = match self.instrs[address] {
            Instr::Load(to, Packed(bits)) => {
                let scalar = if let Origin::Expr(expr) = self.origins[address] {
                    decorations.types[expr].scalar()
                } else {
                    None
                };
                format!("{to:?}, {}", Value(bits, scalar.unwrap_or(Scalar::Int)))
            }
            Instr::Read(to, scalar, variable) => {
                format!("{to:?}, {}, {}", scalar.spelling(), tree.name(variable))
            }
            Instr::Write(from, scalar, ends_line) => {
                format!("{from:?}, {}, {}", scalar.spelling(), after(ends_line))
            }
            Instr::WriteText(text, ends_line) => format!("{:?}, {}", self.texts[text], after(ends_line)),
            _ => operands.to_lowercase(),
        };
        (name.to_owned(), operands)
    }

    /// The offset of the text that the instruction was compiled from.
    pub(crate) fn offset(&self, address: Address, tree: &Tree) -> Option<usize> {
        match self.origins[address] {
            Origin::Expr(expr) => Some(tree[expr].span.start()),
            Origin::Stmt(stmt) => Some(tree[stmt].span.start()),
            Origin::End => None,
        }
    }
}
