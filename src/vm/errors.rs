//! Run-time errors as data, and their wording.

use super::code::{Address, Bytecode, Instr, Origin, Reg};
use super::input::InputError;
use super::memory::{Array, MAX_BYTES, MAX_CALL_DEPTH};
use super::value::Value;
use crate::check::{RealFunction, Type};
use crate::syntax::token_at;
use crate::syntax::tree::{ExprId, ExprKind, NameId, Scalar, StmtKind, Tree};
use calc_lr_base::diagnostic::{Code, Diagnostic};
use calc_lr_base::source::{Source, Span};
use calc_lr_base::text::{count, quote, thousands};

/// How many different calls are listed, at each end of a long chain.
const CALLS_AT_EACH_END: usize = 5;

pub(crate) struct MachineError {
    pub(super) at: Address,
    pub(super) cause: Cause,
    /// The calls in progress, innermost first.
    pub(super) calls: Vec<Address>,
}

pub(super) enum Cause {
    /// Holds the operands' values, in order.
    Arithmetic(ArithmeticError, Vec<Value>),
    Index {
        index: i64,
        length: u64,
    },
    NegativeSize(i64),
    BadInput {
        word: String,
        scalar: Scalar,
        name: NameId,
        why: InputError,
    },
    EndOfInput(NameId),
    CallDepth,
    Memory,
    Steps(u64),
}

#[derive(Clone, Copy)]
pub(super) enum ArithmeticError {
    IntOverflow,
    RealOverflow,
    DivisionByZero,
    Domain(&'static str),
}

impl Cause {
    /// Why an instruction of the hot loop failed, from its operands, which it left unchanged.
    pub(super) fn of(instr: Instr, get: impl Fn(Reg) -> u64) -> Self {
        use Instr::*;
        let (int, real) = (|reg| Value(get(reg), Scalar::Int), |reg| Value(get(reg), Scalar::Real));
        let number = |reg| f64::from_bits(get(reg));
        let power = |base: f64, is_whole: bool| match base {
            0.0 => ArithmeticError::Domain("zero has no negative power"),
            _ if base < 0.0 && !is_whole => {
                ArithmeticError::Domain("a negative number has no fractional power")
            }
            _ => ArithmeticError::RealOverflow,
        };
        let (kind, operands) = match instr {
            GetWord(_, array, index)
            | SetWord(_, array, index)
            | GetByte(_, array, index)
            | SetByte(_, array, index) => {
                return Self::Index { index: get(index) as i64, length: Array(get(array)).length() };
            }
            DivInt(_, a, b) | ModInt(_, a, b) if get(b) == 0 => {
                (ArithmeticError::DivisionByZero, vec![int(a), int(b)])
            }
            DivReal(_, a, b) if number(b) == 0.0 => (ArithmeticError::DivisionByZero, vec![real(a), real(b)]),
            PowInt(_, a, b) if (get(b) as i64) < 0 => {
                (ArithmeticError::Domain("an int has no negative power; a real does"), vec![int(a), int(b)])
            }
            AddInt(_, a, b) | SubInt(_, a, b) | MulInt(_, a, b) | DivInt(_, a, b) | PowInt(_, a, b) => {
                (ArithmeticError::IntOverflow, vec![int(a), int(b)])
            }
            AddConst(_, a, _) | NegInt(_, a) | AbsInt(_, a) => (ArithmeticError::IntOverflow, vec![int(a)]),
            Trunc(_, a) => (ArithmeticError::IntOverflow, vec![real(a)]),
            PowReal(_, a, b) => (power(number(a), number(b).fract() == 0.0), vec![real(a), real(b)]),
            PowRealInt(_, a, b) => (power(number(a), true), vec![real(a), int(b)]),
            Apply(_, a, RealFunction::Sqrt) => {
                (ArithmeticError::Domain("a negative number has no square root"), vec![real(a)])
            }
            Apply(_, a, RealFunction::Ln) => {
                (ArithmeticError::Domain("only a positive number has a logarithm"), vec![real(a)])
            }
            Apply(_, a, _) => (ArithmeticError::RealOverflow, vec![real(a)]),
            AddReal(_, a, b) | SubReal(_, a, b) | MulReal(_, a, b) | DivReal(_, a, b) => {
                (ArithmeticError::RealOverflow, vec![real(a), real(b)])
            }
            _ => (ArithmeticError::RealOverflow, Vec::new()),
        };
        Self::Arithmetic(kind, operands)
    }
}

impl MachineError {
    pub(crate) fn diagnostic(&self, source: &Source, tree: &Tree, code: &Bytecode) -> Diagnostic {
        let (span, operands) = match (code.instrs[self.at], code.origins[self.at]) {
            (Instr::NewArray(..), Origin::Expr(size)) => (tree[size].span, Vec::new()),
            (_, origin) => locate(origin, source, tree),
        };
        let error = |code, message: String| Diagnostic::error(code, span, message);
        let limit = |what: String| error(Code::Limit, what).here("stopped here");
        let diagnostic = match &self.cause {
            Cause::Arithmetic(kind, values) => {
                let (code, message) = match kind {
                    ArithmeticError::IntOverflow => (Code::Overflow, "the result does not fit in an int"),
                    ArithmeticError::RealOverflow => (Code::Overflow, "the result does not fit in a real"),
                    ArithmeticError::DivisionByZero => (Code::DivisionByZero, "division by zero"),
                    ArithmeticError::Domain(why) => (Code::Domain, *why),
                };
                (operands.iter().zip(values))
                    .fold(error(code, message.into()).here("fails here"), |error, (&operand, value)| {
                        error.with_label(tree[operand].span, format!("is {value}"))
                    })
            }
            Cause::Index { index, length } => {
                let range = length
                    .checked_sub(1)
                    .map_or("it is empty".into(), |last| format!("its indices are 0 to {last}"));
                let message =
                    format!("index {index} is outside an array of {}", count(*length as usize, "element"));
                error(Code::IndexOutOfRange, message).here(range)
            }
            Cause::NegativeSize(size) => {
                error(Code::Domain, "the size of an array cannot be negative".into())
                    .here(format!("is {size}"))
            }
            Cause::BadInput { word, scalar, name, why } => {
                let wanted = Type::of(*scalar).with_article();
                let name = quote(tree.name(*name));
                let message =
                    format!("{name} needs {wanted}, but the input {} {}", quote(word), input_words(*why));
                error(Code::BadInput, message).here("read here")
            }
            Cause::EndOfInput(name) => error(
                Code::EndOfInput,
                format!("the input ended before a value for {}", quote(tree.name(*name))),
            )
            .here("read here"),
            Cause::CallDepth => {
                limit(format!("call depth is over the limit of {}", thousands(MAX_CALL_DEPTH)))
            }
            Cause::Memory => limit(format!(
                "arrays and call frames need more memory than the limit of {} GiB, or than the system gives",
                MAX_BYTES >> 30
            )),
            Cause::Steps(steps) => {
                limit(format!("the program is over the limit of {steps} steps set by `--max-steps`"))
            }
        };
        self.call_lines(source, tree, code).into_iter().fold(diagnostic, Diagnostic::with_help)
    }

    fn call_lines(&self, source: &Source, tree: &Tree, code: &Bytecode) -> Vec<String> {
        let runs: Vec<&[Address]> = self.calls.chunk_by(|one, other| one == other).collect();
        let line = |run: &&[Address]| {
            let (name, _) = locate(code.origins[run[0]], source, tree);
            let file = source.name_at(name.start());
            let at = source.position(name.start());
            let times =
                if run.len() > 1 { format!(" ({} times)", thousands(run.len())) } else { String::new() };
            format!("in {}, called at {file}:{}:{}{times}", quote(source.slice(name)), at.line, at.column)
        };
        if runs.len() <= 2 * CALLS_AT_EACH_END + 1 {
            return runs.iter().map(line).collect();
        }
        let (inner, rest) = runs.split_at(CALLS_AT_EACH_END);
        let (middle, outer) = rest.split_at(rest.len() - CALLS_AT_EACH_END);
        let skipped = format!("… {} …", count(middle.iter().map(|run| run.len()).sum(), "more call"));
        inner.iter().map(line).chain([skipped]).chain(outer.iter().map(line)).collect()
    }
}

/// Where an error in this node points, and the node's operands.
fn locate(origin: Origin, source: &Source, tree: &Tree) -> (Span, Vec<ExprId>) {
    let first_token = |offset| token_at(source.text(), offset);
    match origin {
        Origin::End => (Span::default(), Vec::new()),
        Origin::Stmt(stmt) if let StmtKind::ReadDeclare(declaration) = &tree[stmt].kind => {
            (declaration.vars[0].span, Vec::new())
        }
        Origin::Stmt(stmt) => (first_token(tree[stmt].span.start()), Vec::new()),
        Origin::Expr(expr) => match tree[expr].kind {
            ExprKind::Binary(_, left, right) => (first_token(tree[left].span.end()), vec![left, right]),
            ExprKind::Unary(_, operand) => (first_token(tree[expr].span.start()), vec![operand]),
            ExprKind::Call(call) => (tree.calls[call].name.span, tree[tree.calls[call].arguments].to_vec()),
            ExprKind::Int(_)
            | ExprKind::Real(_)
            | ExprKind::Bool(_)
            | ExprKind::Text
            | ExprKind::Name(_)
            | ExprKind::Element(..)
            | ExprKind::Group(_)
            | ExprKind::Invalid => (tree[expr].span, Vec::new()),
        },
    }
}

fn input_words(why: InputError) -> &'static str {
    match why {
        InputError::NotABool => "is neither `true` nor `false`",
        InputError::NotANumber => "is not a number",
        InputError::Comma => "has a comma; write a decimal point, and put spaces between values",
        InputError::NotWhole => "is written as a real; an int has only digits",
        InputError::OutOfRange => "is too large for that type",
        InputError::TooLong => "is over the limit of 64 KiB for one value",
        InputError::Binary => "is binary data, not text",
    }
}
