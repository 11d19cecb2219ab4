//! How the checker's errors read.

use super::conversions::Conversions;
use super::errors::{CheckError, ErrorKind, Misplaced, Role, Wanted};
use super::unknown_names::{Declarations, unknown_function, unknown_variable};
use super::{Decorations, Type};
use crate::syntax::lexer::Lexer;
use crate::syntax::token::T;
use crate::syntax::token_at;
use crate::syntax::tree::{BinOp, CallId, ExprId, ExprKind, Tree, UnOp};
use calc_lr_base::diagnostic::{Diagnostic, Explanation};
use calc_lr_base::source::{Edit, Source, Span};
use calc_lr_base::text::{count, excerpt, quote};

pub(crate) struct Wording<'a> {
    pub(crate) source: &'a Source,
    pub(crate) tree: &'a Tree,
    pub(crate) decorations: &'a Decorations,
    pub(crate) error: &'a CheckError,
}

impl Wording<'_> {
    /// `declarations` is called only if they are needed.
    pub(crate) fn explain<'d>(&self, declarations: impl FnOnce() -> &'d Declarations) -> Explanation {
        let span = self.error.span;
        let subject = self.quote(span);
        let name = excerpt(self.source.slice(span));
        match self.error.kind {
            ErrorKind::Redefinition { first } => self
                .say(format!("{subject} is already declared in this scope"))
                .here("declared again here")
                .with_label(first, "first declared here")
                .with_help("rename one of them, or remove this one")
                .into(),
            ErrorKind::Undefined(name, ref hint) if name.is_function => {
                unknown_function(self.source, span, hint.as_ref())
            }
            ErrorKind::Undefined(_, ref hint) => {
                unknown_variable(self.source, span, hint.as_ref(), declarations())
            }
            ErrorKind::Operands { op, left, right } => self.operands(op, left, right),
            ErrorKind::Operand { op, node, operand } => self.operand(op, node, operand),
            ErrorKind::Assignment { place, wanted, value } => {
                let found = self.ty(value).with_article();
                let wanted_one = wanted.with_article();
                let message =
                    format!("cannot assign {found} to {}, which is {wanted_one}", self.quote(place));
                let error = self.say(message).here("the types differ").with_label(place, wanted.to_string());
                self.convert(self.typed(error, value), value, wanted)
            }
            ErrorKind::Role { role, wanted, value } => self.role(role, wanted, value),
            ErrorKind::LostFraction(division) => {
                let error = self.say(format!(
                    "{subject} drops its remainder in calc, as it does not in Python or Pascal"
                ));
                let edits = self.conversions().to_real(division);
                Explanation::from(error.here("two ints")).propose_routine("divide reals", edits)
            }
            ErrorKind::WholeArray => self
                .say(format!("{subject} is a whole array, which can only be an argument"))
                .here("an array")
                .with_help("use one element at a time, with its index in square brackets")
                .into(),
            ErrorKind::NotAnArray(ty) => self
                .say(format!("{subject} is {}, not an array", ty.with_article()))
                .here(ty.to_string())
                .with_help(format!("an array is declared with its size, as `{ty} {name}[…]`"))
                .into(),
            ErrorKind::NoResult => self
                .say(format!("{subject} has no result to use as a value"))
                .here("gives nothing")
                .with_help("call it as a statement, or give the function a result type, such as `: int`")
                .into(),
            ErrorKind::ReturnsValue { function, found } => self.returns_value(function, found),
            ErrorKind::ReturnsNothing { result, wanted } => self
                .say(format!("this `return` needs {}", wanted.with_article()))
                .here("no value")
                .with_label(result, "the result type")
                .into(),
            ErrorKind::ReadOnly { declared } => self
                .say(format!("{subject} counts a `for` loop, and cannot be changed"))
                .here("changed here")
                .with_label(declared, "the loop's variable")
                .with_help("copy it to another variable, or use a `while` loop")
                .into(),
            ErrorKind::ArgumentCount { call, wanted, declared } => {
                self.argument_count(call, wanted, declared)
            }
            ErrorKind::ArgumentType { call, argument, wanted, declared } => {
                self.argument(call, argument, wanted, declared)
            }
            ErrorKind::MissingReturn { wanted, end } => self
                .say(format!("{subject} can reach its end without returning {}", wanted.with_article()))
                .here("has a result type")
                .with_label(end, "this can be reached")
                .with_help("put a `return` with a value before this `end`")
                .into(),
            ErrorKind::Misplaced(what) => {
                let (place, help) = match what {
                    Misplaced::OutsideLoop => {
                        ("outside any loop", "it leaves a `while`, a `for` or a `do … od`")
                    }
                    Misplaced::OutsideFunction => {
                        ("outside any function", "it belongs between `func` and its `end`")
                    }
                    Misplaced::NestedFunction => ("inside a body", "move the function to the top level"),
                };
                self.say(format!("{subject} is {place}")).here("not allowed here").with_help(help).into()
            }
        }
    }

    fn operands(&self, op: BinOp, left: ExprId, right: ExprId) -> Explanation {
        let (left_type, right_type) = (self.ty(left), self.ty(right));
        let sign = op.spelling();
        let are_numbers = left_type.is_number() && right_type.is_number();
        let (takes, wanted) = match op {
            BinOp::And | BinOp::Or => ("takes bools", Type::Bool),
            BinOp::Modulo => ("takes ints", Type::Int),
            _ if are_numbers => ("needs one type on both sides", Type::Real),
            BinOp::Equal | BinOp::NotEqual => ("needs one type on both sides", Type::Error),
            _ => ("takes numbers", Type::Error),
        };
        let found = format!("{} and {}", left_type.with_article(), right_type.with_article());
        let error = self.say(format!("`{sign}` {takes}, but has {found}")).here("cannot take these");
        let (to_convert, other) = if left_type == wanted { (right, left) } else { (left, right) };
        let error = self.typed(self.typed(error, left), right);
        if matches!(self.tree[other].kind, ExprKind::Binary(BinOp::Equal | BinOp::NotEqual, ..))
            && wanted == Type::Bool
        {
            return Explanation::from(error).or_else(format!("each side of `{sign}` is a whole comparison"));
        }
        if op == BinOp::Divide && self.tree.divides_whole(left, right) {
            return Explanation::from(error).or_else("a division that drops its remainder takes two ints");
        }
        let explanation = self.convert(error, to_convert, wanted);
        // Where an int is wanted, `n + 1.0` can only have meant `n + 1`.
        if matches!(self.tree[other].kind, ExprKind::Real(_)) && wanted == Type::Real && op != BinOp::Divide {
            let otherwise = explanation.otherwise.clone();
            return Explanation { otherwise, ..self.conversions().propose(explanation, other, Type::Int) };
        }
        explanation
    }

    fn operand(&self, op: UnOp, node: ExprId, operand: ExprId) -> Explanation {
        let wanted = match op {
            UnOp::Float => "an int",
            UnOp::Trunc => "a real",
            UnOp::Negate => "a number",
            UnOp::Not => "a bool",
        };
        let found = self.ty(operand).with_article();
        let error =
            self.typed(self.say(format!("`{}` takes {wanted}, but has {found}", op.spelling())), operand);
        let (whole, inner) = (self.tree[node].span, self.tree[operand].span);
        match op {
            UnOp::Negate => error.with_help("the opposite of a bool is written with `not`").into(),
            UnOp::Not => self.convert(error, operand, Type::Bool),
            _ if self.ty(operand).is_number() => {
                let needs_brackets = matches!(
                    self.tree[operand].kind,
                    ExprKind::Binary(..) | ExprKind::Unary(UnOp::Negate, _)
                );
                let edits = if needs_brackets {
                    vec![Edit::remove(token_at(self.source.text(), whole.start()))]
                } else {
                    vec![
                        Edit::remove(Span::new(whole.start(), inner.start())),
                        Edit::remove(Span::new(inner.end(), whole.end())),
                    ]
                };
                let title = format!("it is {found} already");
                Explanation::from(error).propose_routine(&title, edits).or_else(title)
            }
            _ => error.into(),
        }
    }

    fn role(&self, role: Role, wanted: Type, value: ExprId) -> Explanation {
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
        let error = self.typed(self.say(message), value);
        match role {
            Role::Result(declared) => {
                self.convert(error.with_label(declared, "the result type"), value, wanted)
            }
            // These count something, so no fraction can have been meant.
            Role::Index | Role::Size | Role::Bound if self.ty(value) == Type::Real => self
                .convert(error, value, wanted)
                .propose("drop the fraction", self.conversions().wrap(UnOp::Trunc, value)),
            _ => self.convert(error, value, wanted),
        }
    }

    fn returns_value(&self, function: Span, found: Type) -> Explanation {
        let text = self.source.text();
        let error = self
            .say(format!("{} has no result type, but returns a value", self.quote(function)))
            .here("a value")
            .with_label(function, "declared with no result");
        // A value on the next line is more likely the statement after a bare `return`.
        let is_meant =
            text[..self.error.span.start()].trim_end_matches([' ', '\t']).ends_with(T!["return"].name());
        let edit = match Lexer::new(text, function.end()).find(|token| token.is(T![")"])) {
            Some(close) if is_meant => Some(Edit::insert(close.span.end(), format!(": {found}"))),
            _ => None,
        };
        Explanation::from(error)
            .propose_routine("give it a result type", Vec::from_iter(edit))
            .or_else("add a result type after the parameters, or end the bare `return` with `;`")
    }

    fn argument_count(&self, call: CallId, wanted: usize, declared: Option<Span>) -> Explanation {
        let arguments = &self.tree[self.tree.calls[call].arguments];
        let function = self.quote(self.error.span);
        let given = arguments.len();
        let error = self.say(format!("{function} takes {}, but is given {given}", count(wanted, "argument")));
        let mut error = error.here(format!("called with {given}"));
        if let Some(span) = declared {
            error = error.with_label(span, format!("declared with {wanted}"));
        }
        let commas = arguments.windows(2).filter_map(|pair| self.tree.decimal_comma(pair[0], pair[1]));
        let points: Vec<Edit> = commas.map(|comma| Edit::replace(comma, ".")).collect();
        let explanation = Explanation::from(error);
        if given == wanted + points.len() {
            explanation.propose("a number has a decimal point", points)
        } else {
            explanation
        }
    }

    fn argument(
        &self,
        call: CallId,
        argument: ExprId,
        wanted: Wanted,
        declared: Option<Span>,
    ) -> Explanation {
        let (takes, wanted) = match wanted {
            Wanted::Exactly(ty) => (ty.with_article(), ty),
            Wanted::Number => ("a number".to_owned(), Type::Error),
            Wanted::Array => ("an array".to_owned(), Type::Error),
        };
        let function = self.quote(self.tree.calls[call].name.span);
        let found = self.ty(argument).with_article();
        let mut error =
            self.typed(self.say(format!("{function} takes {takes} here, but is given {found}")), argument);
        if let Some(span) = declared {
            error = error.with_label(span, "the parameter");
        }
        match (declared, wanted, self.ty(argument)) {
            // `min` and `max` take their type from the first argument, which is the one to change.
            (None, Type::Int, Type::Real) => {
                self.convert(error, self.tree[self.tree.calls[call].arguments][0], Type::Real)
            }
            _ => self.convert(error, argument, wanted),
        }
    }

    fn convert(&self, error: Diagnostic, value: ExprId, wanted: Type) -> Explanation {
        self.conversions().propose(error.into(), value, wanted)
    }

    fn conversions(&self) -> Conversions<'_> {
        Conversions { tree: self.tree, decorations: self.decorations }
    }

    fn ty(&self, expr: ExprId) -> Type {
        self.decorations.types[expr]
    }

    fn typed(&self, error: Diagnostic, expr: ExprId) -> Diagnostic {
        error.with_label(self.tree[expr].span, self.ty(expr).to_string())
    }

    fn say(&self, message: String) -> Diagnostic {
        Diagnostic::error(self.error.code(), self.error.span, message)
    }

    fn quote(&self, span: Span) -> String {
        quote(self.source.slice(span))
    }
}
