//! Runs the model by walking it, with tagged values, 128-bit ints and names looked up as it goes.

use std::cell::RefCell;
use std::rc::Rc;

use calc_lr::Code;

use super::{Expr, Signature, Stmt, Type};

#[derive(Clone, Debug, PartialEq, PartialOrd)]
enum Value {
    Int(i128),
    Real(f64),
    Bool(bool),
    Array(Rc<RefCell<Vec<Value>>>),
}

enum Exit {
    Break,
    Return(Value),
    Fault(Code),
}

type Scope = Vec<(String, Rc<RefCell<Value>>)>;
type Walk<T> = Result<T, Exit>;

#[derive(Clone)]
struct Function<'a> {
    signature: &'a Signature,
    body: &'a [Stmt],
    /// The top-level variables that are declared above it.
    scope: Scope,
}

struct Walker<'a> {
    functions: Vec<Function<'a>>,
    steps_left: u64,
    output: String,
}

pub fn run(program: &[Stmt], max_steps: u64) -> (String, Option<Code>) {
    let mut walker = Walker { functions: Vec::new(), steps_left: max_steps, output: String::new() };
    let mut globals = Scope::new();
    for stmt in program {
        match stmt {
            Stmt::Declare(variable, _) if variable.is_array => {
                globals.push(bind(&variable.name, Value::Array(Rc::default())))
            }
            Stmt::Declare(variable, _) => globals.push(bind(&variable.name, zero(variable.ty))),
            Stmt::Func(signature, body) => {
                walker.functions.push(Function { signature, body, scope: globals.clone() })
            }
            _ => {}
        }
    }
    let mut scope = Scope::new();
    let outcome = program.iter().try_for_each(|stmt| {
        walker.stmt(stmt, &mut scope)?;
        // Functions already hold the global's cell, so the declared value moves into that.
        if let Stmt::Declare(..) = stmt {
            let (_, fresh) = scope.pop().unwrap();
            let global = globals[scope.len()].clone();
            global.1.swap(&fresh);
            scope.push(global);
        }
        Ok(())
    });
    (walker.output, if let Err(Exit::Fault(code)) = outcome { Some(code) } else { None })
}

fn bind(name: &str, value: Value) -> (String, Rc<RefCell<Value>>) {
    (name.to_owned(), Rc::new(RefCell::new(value)))
}

fn find<'s>(scope: &'s Scope, name: &str) -> &'s RefCell<Value> {
    &scope.iter().rfind(|entry| entry.0 == name).unwrap().1
}

fn zero(ty: Type) -> Value {
    [Value::Int(0), Value::Real(0.0), Value::Bool(false)][ty as usize].clone()
}

fn int(value: i128) -> Walk<Value> {
    if i64::try_from(value).is_ok() { Ok(Value::Int(value)) } else { Err(Exit::Fault(Code::Overflow)) }
}

fn real(value: f64) -> Walk<Value> {
    match value {
        _ if value.is_nan() => Err(Exit::Fault(Code::Domain)),
        _ if value.is_infinite() => Err(Exit::Fault(Code::Overflow)),
        _ => Ok(Value::Real(value)),
    }
}

fn element(scope: &Scope, name: &str, index: i128, replacement: Option<Value>) -> Walk<Value> {
    let Value::Array(array) = find(scope, name).borrow().clone() else { panic!("{name} is no array") };
    let mut array = array.borrow_mut();
    let slot = usize::try_from(index)
        .ok()
        .and_then(|index| array.get_mut(index))
        .ok_or(Exit::Fault(Code::IndexOutOfRange))?;
    *slot = replacement.unwrap_or(slot.clone());
    Ok(slot.clone())
}

impl Walker<'_> {
    fn step(&mut self) -> Walk<()> {
        self.steps_left = self.steps_left.checked_sub(1).ok_or(Exit::Fault(Code::Limit))?;
        Ok(())
    }

    fn body(&mut self, body: &[Stmt], mut scope: Scope) -> Walk<()> {
        body.iter().try_for_each(|stmt| self.stmt(stmt, &mut scope))
    }

    /// Runs a loop's body once, and returns whether the loop goes on.
    fn iteration(&mut self, body: &[Stmt], scope: Scope) -> Walk<bool> {
        self.step()?;
        match self.body(body, scope) {
            Err(Exit::Break) => Ok(false),
            other => other.map(|()| true),
        }
    }

    fn stmt(&mut self, stmt: &Stmt, scope: &mut Scope) -> Walk<()> {
        match stmt {
            Stmt::Declare(variable, part) => {
                let value =
                    match part {
                        Some(size) if variable.is_array => Value::Array(Rc::new(RefCell::new(vec![
                            zero(variable.ty);
                            self.int(size, scope)? as usize
                        ]))),
                        Some(value) => self.expr(value, scope)?,
                        None => zero(variable.ty),
                    };
                scope.push(bind(&variable.name, value));
            }
            Stmt::Assign(Expr::Element(name, index), value) => {
                let index = self.int(index, scope)?;
                let value = self.expr(value, scope)?;
                element(scope, name, index, Some(value))?;
            }
            Stmt::Assign(place, value) => {
                drop(find(scope, &super::print::expr(place)).replace(self.expr(value, scope)?))
            }
            Stmt::Call(call) => drop(self.expr(call, scope)?),
            Stmt::Write(values) => {
                let word = |value| match value {
                    Value::Int(value) => value.to_string(),
                    Value::Real(value) => format!("{value:?}"),
                    value => (value == Value::Bool(true)).to_string(),
                };
                let words: Vec<String> = self.all(values, scope)?.into_iter().map(word).collect();
                self.output += &(words.join(" ") + "\n");
            }
            Stmt::If(arms, otherwise) => {
                for (test, body) in arms {
                    if self.holds(test, scope)? {
                        return self.body(body, scope.clone());
                    }
                }
                self.body(otherwise.as_deref().unwrap_or_default(), scope.clone())?;
            }
            Stmt::While(test, body) => {
                while self.holds(test, scope)? && self.iteration(body, scope.clone())? {}
            }
            Stmt::Loop(body) => while self.iteration(body, scope.clone())? {},
            Stmt::For { counter, first, last, down, body } => {
                let mut at = self.int(first, scope)?;
                let last = self.int(last, scope)?;
                let stride = if *down { -1 } else { 1 };
                while at * stride <= last * stride
                    && self.iteration(body, [&scope[..], &[bind(counter, Value::Int(at))]].concat())?
                {
                    at += stride;
                }
            }
            Stmt::Check(test) if self.holds(test, scope)? => {}
            Stmt::Check(_) | Stmt::Break => return Err(Exit::Break),
            Stmt::Return(None) => return Err(Exit::Return(Value::Int(0))),
            Stmt::Return(Some(value)) => return Err(Exit::Return(self.expr(value, scope)?)),
            Stmt::Func(..) => {}
        }
        Ok(())
    }

    fn holds(&mut self, test: &Expr, scope: &Scope) -> Walk<bool> {
        Ok(!matches!(self.expr(test, scope)?, Value::Bool(false) | Value::Int(0)))
    }

    fn int(&mut self, expr: &Expr, scope: &Scope) -> Walk<i128> {
        let Value::Int(value) = self.expr(expr, scope)? else { panic!("{expr:?} is no int") };
        Ok(value)
    }

    fn all(&mut self, exprs: &[Expr], scope: &Scope) -> Walk<Vec<Value>> {
        exprs.iter().map(|expr| self.expr(expr, scope)).collect()
    }

    fn expr(&mut self, expr: &Expr, scope: &Scope) -> Walk<Value> {
        match expr {
            Expr::Int(value) => int((*value).into()),
            Expr::Real(value) => real(*value),
            Expr::Bool(value) => Ok(Value::Bool(*value)),
            Expr::Name(name) => Ok(find(scope, name).borrow().clone()),
            Expr::Element(name, index) => element(scope, name, self.int(index, scope)?, None),
            Expr::Binary("and", left, right) => {
                Ok(Value::Bool(self.holds(left, scope)? && self.holds(right, scope)?))
            }
            Expr::Binary("or", left, right) => {
                Ok(Value::Bool(self.holds(left, scope)? || self.holds(right, scope)?))
            }
            Expr::Binary(op, left, right) => apply(op, &[self.expr(left, scope)?, self.expr(right, scope)?]),
            Expr::Unary(op, operand) => apply(op, &[self.expr(operand, scope)?]),
            Expr::Call(name, arguments) => {
                let arguments = self.all(arguments, scope)?;
                let Some(Function { signature, body, scope: mut inner }) =
                    self.functions.iter().find(|function| function.signature.name == *name).cloned()
                else {
                    return apply(name, &arguments);
                };
                self.step()?;
                inner.extend(
                    signature.params.iter().zip(arguments).map(|(param, value)| bind(&param.name, value)),
                );
                match stacker::maybe_grow(256 << 10, 4 << 20, || self.body(body, inner)) {
                    Err(Exit::Return(value)) => Ok(value),
                    other => other.map(|()| Value::Int(0)),
                }
            }
        }
    }
}

fn apply(op: &str, operands: &[Value]) -> Walk<Value> {
    use Value::{Array, Bool, Int, Real};
    match (op, operands) {
        ("<", [a, b]) => Ok(Bool(a < b)),
        ("<=", [a, b]) => Ok(Bool(a <= b)),
        (">", [a, b]) => Ok(Bool(a > b)),
        (">=", [a, b]) => Ok(Bool(a >= b)),
        ("==", [a, b]) => Ok(Bool(a == b)),
        ("<>", [a, b]) => Ok(Bool(a != b)),
        ("min", [a, b]) => Ok(if b < a { b } else { a }.clone()),
        ("max", [a, b]) => Ok(if b > a { b } else { a }.clone()),
        ("not", [Bool(a)]) => Ok(Bool(!a)),
        ("len", [Array(array)]) => int(array.borrow().len() as i128),
        ("/" | "mod", [_, Int(0) | Real(0.0)]) => Err(Exit::Fault(Code::DivisionByZero)),
        ("^", [Int(_) | Real(0.0), Int(..=-1) | Real(..0.0)]) | ("ln", [Real(0.0)]) => {
            Err(Exit::Fault(Code::Domain))
        }
        ("+", [Int(a), Int(b)]) => int(a + b),
        ("-", [Int(a), Int(b)]) => int(a - b),
        ("*", [Int(a), Int(b)]) => int(a * b),
        ("/", [Int(a), Int(b)]) => int(a / b),
        ("mod", [Int(a), Int(b)]) => int(a - a / b * b),
        ("^", [Int(a @ -1..=1), Int(b @ 1..)]) => int(if b % 2 == 0 { a * a } else { *a }),
        ("^", [Int(a), Int(b)]) => (0..*b).try_fold(Int(1), |power, _| apply("*", &[power, Int(*a)])),
        ("-", [Int(a)]) => int(-a),
        ("abs", [Int(a)]) => int(a.abs()),
        ("float", [Int(a)]) => real(*a as f64),
        ("+", [Real(a), Real(b)]) => real(a + b),
        ("-", [Real(a), Real(b)]) => real(a - b),
        ("*", [Real(a), Real(b)]) => real(a * b),
        ("/", [Real(a), Real(b)]) => real(a / b),
        ("^", [Real(a), Real(b)]) => real(a.powf(*b)),
        ("^", [Real(a), Int(b)]) => real(a.abs().powf(*b as f64) * if b % 2 == 0 { 1.0 } else { a.signum() }),
        ("-", [Real(a)]) => real(-a),
        ("abs", [Real(a)]) => real(a.abs()),
        ("sqrt", [Real(a)]) => real(a.sqrt()),
        ("ln", [Real(a)]) => real(a.ln()),
        ("round", [Real(a)]) => real(a.round()),
        ("trunc", [Real(a)]) => int(*a as i128),
        _ => panic!("{op} does not take {operands:?}"),
    }
}
