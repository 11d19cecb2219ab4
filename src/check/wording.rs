//! How the checker's errors read.

use super::errors::{CheckError, Hint, Misplaced, Problem, Role, Wanted};
use super::{Decorations, Type};
use crate::syntax::SyntaxError;
use crate::syntax::tree::{BinOp, CallId, ExprId, ExprKind, Tree, UnOp};
use calc_lr_base::diagnostic::{Code, Diagnostic, mended};
use calc_lr_base::source::{Source, Span};
use calc_lr_base::text::{count, excerpt, quote};

impl CheckError {
    pub(crate) fn diagnostic(&self, source: &Source, tree: &Tree, decorations: &Decorations) -> Diagnostic {
        Wording { source, tree, decorations, span: self.span }.word(&self.problem)
    }
}

struct Wording<'a> {
    source: &'a Source,
    tree: &'a Tree,
    decorations: &'a Decorations,
    span: Span,
}

impl Wording<'_> {
    fn word(&self, problem: &Problem) -> Diagnostic {
        let subject = self.quote(self.span);
        let name = excerpt(self.source.slice(self.span));
        match *problem {
            Problem::Redefinition { first } => self
                .error(Code::Redefinition, format!("{subject} is already declared in this scope"))
                .here("declared again here")
                .with_label(first, "first declared here")
                .with_help("rename one of them, or remove this one"),
            Problem::Undefined { is_function, ref hint } => self.undefined(is_function, hint.as_ref()),
            Problem::Operands { op, left, right } => self.operands(op, left, right),
            Problem::Operand { op, node, operand } => self.operand(op, node, operand),
            Problem::Assignment { place, wanted, value } => {
                let (found, wanted_one) = (self.ty(value).with_article(), wanted.with_article());
                let message =
                    format!("cannot assign {found} to {}, which is {wanted_one}", self.quote(place));
                self.typed(
                    self.clash(message).here("the types differ").with_label(place, wanted.to_string()),
                    value,
                )
                .with_some_help(self.convert(value, wanted))
            }
            Problem::Role { role, wanted, value } => self.role(role, wanted, value),
            Problem::WholeArray => self
                .clash(format!("{subject} is a whole array, which can only be an argument"))
                .here("an array")
                .with_help(format!("use one element at a time, such as `{name}[0]`")),
            Problem::NotAnArray(ty) => self
                .clash(format!("{subject} is {}, not an array", ty.with_article()))
                .here(ty.to_string())
                .with_help(format!("an array is declared with its size: `{ty} {name}[10]`")),
            Problem::NoResult(call) => self
                .clash(format!("{} has no result to use as a value", self.quote(self.tree[call].span)))
                .here("gives nothing")
                .with_help("call it as a statement, or give the function a result type, such as `: int`"),
            Problem::ReturnsValue { function } => self
                .clash(format!("{} has no result type, but returns a value", self.quote(function)))
                .here("a value")
                .with_label(function, "declared with no result")
                .with_help("add a result type after the parameters, or end the bare `return` with `;`"),
            Problem::ReturnsNothing { result, wanted } => self
                .clash(format!("this `return` needs {}", wanted.with_article()))
                .here("no value")
                .with_label(result, "the result type"),
            Problem::ReadOnly { declared } => self
                .error(Code::ReadOnly, format!("{subject} counts a `for` loop, and cannot be changed"))
                .here("changed here")
                .with_label(declared, "the loop's variable")
                .with_help("copy it to another variable, or use a `while` loop"),
            Problem::ArgumentCount { call, wanted, declared } => {
                let given = self.tree[self.tree.calls[call].arguments].len();
                let message = format!("{subject} takes {}, but is given {given}", count(wanted, "argument"));
                let error = self.error(Code::ArgumentMismatch, message).here(format!("called with {given}"));
                let mut pairs =
                    self.tree[self.tree.calls[call].arguments].windows(2).filter(|_| given > wanted);
                let comma = pairs.find_map(|pair| self.tree.decimal_comma(pair[0], pair[1]));
                let error = error.with_some_help(
                    comma.map(|comma| format!("a number has a decimal point: {}", self.mended(comma, "."))),
                );
                declared
                    .into_iter()
                    .fold(error, |error, span| error.with_label(span, format!("declared with {wanted}")))
            }
            Problem::ArgumentType { call, argument, wanted, declared } => {
                self.argument(call, argument, wanted, declared)
            }
            Problem::MissingReturn { wanted, end } => self
                .error(
                    Code::MissingReturn,
                    format!("{subject} can reach its end without returning {}", wanted.with_article()),
                )
                .here("has a result type")
                .with_label(end, "this can be reached")
                .with_help("put a `return` with a value before this `end`"),
            Problem::Misplaced(what) => {
                let (place, help) = match what {
                    Misplaced::OutsideLoop => {
                        ("outside any loop", "it leaves a `while`, a `for` or a `do … od`")
                    }
                    Misplaced::OutsideFunction => {
                        ("outside any function", "it belongs between `func` and its `end`")
                    }
                    Misplaced::NestedFunction => ("inside a body", "move the function to the top level"),
                };
                self.error(Code::Misplaced, format!("{subject} is {place}"))
                    .here("not allowed here")
                    .with_help(help)
            }
        }
    }

    fn undefined(&self, is_function: bool, hint: Option<&Hint>) -> Diagnostic {
        let name = excerpt(self.source.slice(self.span));
        let message = if is_function {
            format!("there is no function `{name}`")
        } else {
            format!("`{name}` is not declared")
        };
        let error = self.error(Code::Undefined, message).here("unknown here");
        match hint {
            Some(Hint::CloseTo(close)) => error.with_help(format!("did you mean `{close}`?")),
            Some(&Hint::Capitals(keyword)) => {
                SyntaxError::Misspelt(self.span, keyword).diagnostic(self.source)
            }
            Some(Hint::OtherKind) if is_function => error.with_help(format!(
                "`{name}` is a variable; write `{name}[…]` to index it, or `{name} * (…)` to multiply"
            )),
            Some(Hint::OtherKind) => error.with_help(format!(
                "`{name}` is a function: {}",
                self.mended(self.span, &format!("{name}()"))
            )),
            Some(&Hint::OutOfScope(declared)) => error
                .with_label(declared, "this one ended with its body")
                .with_help("declare it before that body"),
            None if is_function => error,
            None => error.with_help(format!("declare it first: `int {name}` or `real {name}`")),
        }
    }

    fn operands(&self, op: BinOp, left: ExprId, right: ExprId) -> Diagnostic {
        let (left_type, right_type, sign) = (self.ty(left), self.ty(right), op.spelling());
        let numbers = left_type.is_number() && right_type.is_number();
        let misfit = |wanted| if left_type == wanted { right } else { left };
        let (takes, help) = match op {
            BinOp::And | BinOp::Or => ("takes bools", self.convert(misfit(Type::Bool), Type::Bool)),
            BinOp::Modulo => ("takes ints", self.convert(misfit(Type::Int), Type::Int)),
            _ if numbers => ("needs one type on both sides", self.convert(misfit(Type::Real), Type::Real)),
            BinOp::Equal | BinOp::NotEqual => ("needs one type on both sides", None),
            _ => ("takes numbers", None),
        };
        let found = format!("{} and {}", left_type.with_article(), right_type.with_article());
        let error = self.clash(format!("`{sign}` {takes}, but has {found}")).here("cannot take these");
        self.typed(self.typed(error, left), right).with_some_help(help)
    }

    fn operand(&self, op: UnOp, node: ExprId, operand: ExprId) -> Diagnostic {
        let found = self.ty(operand);
        let already = found.is_number().then(|| {
            let mut bare = excerpt(self.source.slice(self.tree[operand].span));
            if matches!(self.tree[operand].kind, ExprKind::Binary(..)) {
                bare = format!("({bare})");
            }
            format!("it is {} already: {}", found.with_article(), self.mended(self.tree[node].span, &bare))
        });
        let (code, wanted, help) = match op {
            UnOp::Float => (Code::FloatOfNonInt, "an int", already),
            UnOp::Trunc => (Code::TruncOfNonReal, "a real", already),
            UnOp::Negate => {
                (Code::TypeClash, "a number", Some("the opposite of a bool is written with `not`".to_owned()))
            }
            UnOp::Not => (Code::TypeClash, "a bool", self.convert(operand, Type::Bool)),
        };
        let message = format!("`{}` takes {wanted}, but has {}", op.spelling(), found.with_article());
        self.typed(self.error(code, message), operand).with_some_help(help)
    }

    fn role(&self, role: Role, wanted: Type, value: ExprId) -> Diagnostic {
        let what = match role {
            Role::Condition => "a condition",
            Role::CheckCondition => "the condition of `check`, unless it is an int,",
            Role::Index => "an index",
            Role::Size => "the size of an array",
            Role::Bound => "a bound of `for`",
            Role::Result(_) => "the result",
        };
        let message = format!(
            "{what} must be {}, but this is {}",
            wanted.with_article(),
            self.ty(value).with_article()
        );
        let error = self.typed(self.clash(message), value).with_some_help(self.convert(value, wanted));
        match role {
            Role::Result(declared) => error.with_label(declared, "the result type"),
            _ => error,
        }
    }

    fn argument(&self, call: CallId, argument: ExprId, wanted: Wanted, declared: Option<Span>) -> Diagnostic {
        let (wanted, help) = match wanted {
            Wanted::Exactly(ty) => (ty.with_article(), self.convert(argument, ty)),
            Wanted::Number => ("a number".to_owned(), None),
            Wanted::Array => ("an array".to_owned(), None),
        };
        let (function, found) =
            (self.quote(self.tree.calls[call].name.span), self.ty(argument).with_article());
        let error = self
            .error(Code::ArgumentMismatch, format!("{function} takes {wanted} here, but is given {found}"));
        let error = self.typed(error, argument).with_some_help(help);
        declared.into_iter().fold(error, |error, span| error.with_label(span, "the parameter"))
    }

    /// Help that shows the line with `value` turned into the type `wanted`.
    fn convert(&self, value: ExprId, wanted: Type) -> Option<String> {
        let span = self.tree[value].span;
        let (text, bare) =
            (self.source.slice(span), self.source.slice(self.tree[self.tree.ungrouped(value)].span));
        let (text, bare) = (excerpt(text), excerpt(bare));
        let is_literal = match self.tree[value].kind {
            ExprKind::Unary(UnOp::Negate, operand) => matches!(self.tree[operand].kind, ExprKind::Int(_)),
            kind => matches!(kind, ExprKind::Int(_)),
        };
        let (advice, replacement) = match (self.ty(value), wanted) {
            (Type::Int, Type::Real) if is_literal => ("write it as a real", format!("{text}.0")),
            (Type::Int, Type::Real) => ("convert the int", format!("float({bare})")),
            (Type::Real, Type::Int) => ("drop the fraction", format!("trunc({bare})")),
            (Type::Int, Type::Bool) => ("compare it", format!("{text} <> 0")),
            (Type::Real, Type::Bool) => ("compare it", format!("{text} <> 0.0")),
            _ => return None,
        };
        Some(format!("{advice}: {}", self.mended(span, &replacement)))
    }

    fn ty(&self, expr: ExprId) -> Type {
        self.decorations.types[expr]
    }

    fn typed(&self, error: Diagnostic, expr: ExprId) -> Diagnostic {
        error.with_label(self.tree[expr].span, self.ty(expr).to_string())
    }

    fn error(&self, code: Code, message: String) -> Diagnostic {
        Diagnostic::error(code, self.span, message)
    }

    fn clash(&self, message: String) -> Diagnostic {
        self.error(Code::TypeClash, message)
    }

    fn quote(&self, span: Span) -> String {
        quote(self.source.slice(span))
    }

    fn mended(&self, span: Span, replacement: &str) -> String {
        mended(self.source, span, replacement)
    }
}
