//! Makes a well-typed program from a list of choices. Smaller choices give a smaller program.

use super::{Expr, Signature, Stmt, Type, Variable};

/// Few names, so that shadowing is common.
const NAMES: [&str; 6] = ["a", "b", "c", "d", "e", "g"];
const TYPES: [Type; 4] = [Type::Int, Type::Int, Type::Real, Type::Bool];

pub fn program(choices: &[u8]) -> Vec<Stmt> {
    let mut generator = Generator {
        choices: choices.iter(),
        scopes: vec![Vec::new()],
        functions: Vec::new(),
        result: None,
        in_loop: false,
    };
    generator.functions = (0..generator.below(4)).map(|index| generator.signature(index)).collect();
    let mut stmts = Vec::new();
    for signature in generator.functions.clone() {
        stmts.extend((0..generator.below(4)).map(|_| generator.declaration()));
        stmts.extend(generator.stmts(1));
        stmts.push(generator.function(signature));
    }
    stmts.extend((0..3).flat_map(|_| generator.stmts(3)));
    let scalars = generator
        .visible()
        .filter(|entry| !entry.variable.is_array)
        .map(|entry| Expr::Name(entry.variable.name.clone()));
    stmts.push(Stmt::Write(scalars.chain([Expr::Int(0)]).collect()));
    stmts
}

#[derive(Clone)]
struct Declared {
    variable: Variable,
    is_assignable: bool,
}

struct Generator<'a> {
    choices: std::slice::Iter<'a, u8>,
    scopes: Vec<Vec<Declared>>,
    functions: Vec<Signature>,
    /// Inside a function: its result type.
    result: Option<Option<Type>>,
    in_loop: bool,
}

impl Generator<'_> {
    fn below(&mut self, limit: usize) -> usize {
        self.choices.next().map_or(0, |&choice| choice as usize % limit)
    }

    fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())].clone()
    }

    fn try_pick<T: Clone>(&mut self, options: Vec<T>) -> Option<T> {
        if options.is_empty() { None } else { Some(self.pick(&options)) }
    }

    fn visible(&self) -> impl Iterator<Item = &Declared> {
        NAMES
            .iter()
            .filter_map(|name| self.scopes.iter().flatten().rfind(|entry| entry.variable.name == *name))
    }

    fn variable(&mut self, name: &str) -> Variable {
        Variable { name: name.into(), ty: self.pick(&TYPES), is_array: self.below(4) == 3 }
    }

    fn signature(&mut self, index: usize) -> Signature {
        let params = NAMES[..self.below(3)].iter().map(|name| self.variable(name)).collect();
        Signature {
            name: format!("f{index}"),
            params,
            result: (self.below(4) < 3).then(|| self.pick(&TYPES)),
        }
    }

    fn function(&mut self, signature: Signature) -> Stmt {
        self.result = Some(signature.result);
        self.scopes.push(
            signature
                .params
                .iter()
                .map(|param| Declared { variable: param.clone(), is_assignable: true })
                .collect(),
        );
        let mut body = self.stmts(2);
        body.extend(signature.result.map(|ty| Stmt::Return(Some(self.expr(ty, 2)))));
        self.scopes.pop();
        self.result = None;
        Stmt::Func(signature, body)
    }

    fn stmts(&mut self, depth: u32) -> Vec<Stmt> {
        (0..self.below(5)).map(|_| self.stmt(depth).unwrap_or_else(|| self.declaration())).collect()
    }

    fn body(&mut self, depth: u32, is_loop: bool, counter: Option<&str>) -> Vec<Stmt> {
        let outer = self.in_loop;
        self.in_loop |= is_loop;
        let counter = counter.map(|name| Variable { name: name.into(), ty: Type::Int, is_array: false });
        self.scopes.push(Vec::from_iter(counter.map(|variable| Declared { variable, is_assignable: false })));
        let body = self.stmts(depth - 1);
        self.scopes.pop();
        self.in_loop = outer;
        body
    }

    fn declaration(&mut self) -> Stmt {
        let taken = self.scopes.last().unwrap();
        let free =
            NAMES.into_iter().filter(|name| taken.iter().all(|entry| entry.variable.name != *name)).collect();
        let Some(name) = self.try_pick(free) else { return Stmt::Write(vec![Expr::Int(0)]) };
        let variable = self.variable(name);
        let part = match variable.is_array {
            true => Some(Expr::Int(3 + self.below(3) as i64)),
            false => (self.below(4) > 0).then(|| self.expr(variable.ty, 2)),
        };
        self.scopes.last_mut().unwrap().push(Declared { variable: variable.clone(), is_assignable: true });
        Stmt::Declare(variable, part)
    }

    fn stmt(&mut self, depth: u32) -> Option<Stmt> {
        let ty = self.pick(&TYPES);
        Some(match self.below(if depth == 0 { 10 } else { 15 }) {
            0 | 1 => Stmt::Write((0..=self.below(3)).map(|_| self.expr(ty, 3)).collect()),
            2..=5 => Stmt::Assign(self.place(ty, true, 1)?, self.expr(ty, 3)),
            6 => Stmt::Call(self.call(None, 2)?),
            7 if self.in_loop && ty == Type::Real => Stmt::Break,
            7 if self.in_loop => Stmt::Check(self.expr(ty, 2)),
            8 if ty == Type::Real => Stmt::Return(self.result?.map(|ty| self.expr(ty, 2))),
            10 | 11 => {
                let arms = (0..=self.below(2))
                    .map(|_| (self.expr(Type::Bool, 3), self.body(depth, false, None)))
                    .collect();
                Stmt::If(arms, (self.below(2) == 1).then(|| self.body(depth, false, None)))
            }
            12 if ty == Type::Bool => Stmt::While(self.expr(Type::Bool, 2), self.body(depth, true, None)),
            12 => {
                let mut body = self.body(depth, true, None);
                body.push(Stmt::Break);
                Stmt::Loop(body)
            }
            13 | 14 => {
                let counter = self.pick(&NAMES);
                let down = self.below(2) == 1;
                let first = self.expr(Type::Int, 1);
                let last = self.expr(Type::Int, 1);
                Stmt::For {
                    counter: counter.into(),
                    first,
                    last,
                    down,
                    body: self.body(depth, true, Some(counter)),
                }
            }
            _ => return None,
        })
    }

    fn place(&mut self, ty: Type, to_assign: bool, depth: u32) -> Option<Expr> {
        let options = self
            .visible()
            .filter(|entry| entry.variable.ty == ty && (entry.is_assignable || !to_assign))
            .cloned()
            .collect();
        let variable = self.try_pick(options)?.variable;
        if !variable.is_array {
            return Some(Expr::Name(variable.name));
        }
        let index = if depth > 0 && self.below(4) == 3 {
            self.expr(Type::Int, depth - 1)
        } else {
            Expr::Int(self.below(3) as i64)
        };
        Some(Expr::Element(variable.name, Box::new(index)))
    }

    fn array(&mut self, ty: Type) -> Option<Expr> {
        let options = self.visible().filter(|entry| entry.variable.ty == ty && entry.variable.is_array);
        self.try_pick(options.map(|entry| Expr::Name(entry.variable.name.clone())).collect())
    }

    fn call(&mut self, result: Option<Type>, depth: u32) -> Option<Expr> {
        let options = self.functions.iter().filter(|function| result.is_none() || function.result == result);
        let callee = self.try_pick(options.cloned().collect())?;
        let argument = |param: &Variable| {
            if param.is_array { self.array(param.ty) } else { Some(self.expr(param.ty, depth)) }
        };
        let arguments = callee.params.iter().map(argument).collect::<Option<_>>()?;
        Some(Expr::Call(callee.name, arguments))
    }

    fn expr(&mut self, ty: Type, depth: u32) -> Expr {
        let made = match self.below(if depth == 0 { 3 } else { 9 }) {
            0 => None,
            1 | 2 => self.place(ty, false, depth),
            3 => self.call(Some(ty), depth - 1),
            4 => self.unary(ty, depth - 1),
            _ => Some(self.binary(ty, depth - 1)),
        };
        made.unwrap_or_else(|| self.literal(ty))
    }

    fn literal(&mut self, ty: Type) -> Expr {
        match (ty, self.below(24) == 23) {
            (Type::Int, false) => Expr::Int(self.pick(&[1, 2, 0, 3, 5, 7, 1, 2])),
            (Type::Int, true) => Expr::Int(self.pick(&[
                i64::MAX,
                i64::MAX - 1,
                i64::MIN,
                1 << 32,
                (1 << 31) - 1,
                (1 << 31) - 2,
                63,
            ])),
            (Type::Real, false) => Expr::Real(self.pick(&[1.0, 0.5, 2.0, 0.1, 3.25])),
            (Type::Real, true) => Expr::Real(self.pick(&[0.0, 1e308, 5e-324, 9.223372036854776e18])),
            (Type::Bool, _) => Expr::Bool(self.below(2) == 1),
        }
    }

    fn unary(&mut self, ty: Type, depth: u32) -> Option<Expr> {
        let (op, operand) = match (ty, self.below(5)) {
            (Type::Bool, _) => ("not", ty),
            (_, 0) => ("-", ty),
            (Type::Int, 1) => ("trunc", Type::Real),
            (Type::Real, 1) => ("float", Type::Int),
            (_, 2) => {
                return Some(Expr::Call(
                    self.pick(&["min", "max"]).into(),
                    vec![self.expr(ty, depth), self.expr(ty, depth)],
                ));
            }
            (Type::Int, 3) => return Some(Expr::Call("len".into(), vec![self.array(Type::Int)?])),
            (Type::Real, 3) => {
                return Some(Expr::Call(
                    self.pick(&["sqrt", "round", "ln"]).into(),
                    vec![self.expr(ty, depth)],
                ));
            }
            _ => return Some(Expr::Call("abs".into(), vec![self.expr(ty, depth)])),
        };
        Some(Expr::Unary(op, Box::new(self.expr(operand, depth))))
    }

    fn binary(&mut self, ty: Type, depth: u32) -> Expr {
        let (op, side) = match ty {
            Type::Int => (self.pick(&["+", "-", "*", "+", "-", "*", "+", "/", "mod", "^"]), ty),
            Type::Real => (self.pick(&["+", "-", "*", "+", "/", "^"]), ty),
            Type::Bool => match self.pick(&TYPES) {
                Type::Bool => (self.pick(&["and", "or", "and", "or", "==", "<>"]), ty),
                side => (self.pick(&["<", "<=", ">", ">=", "==", "<>"]), side),
            },
        };
        let right = if op == "^" && self.below(2) == 0 { Type::Int } else { side };
        Expr::Binary(op, Box::new(self.expr(side, depth)), Box::new(self.expr(right, depth)))
    }
}
