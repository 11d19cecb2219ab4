//! Prints the model as source text, with only the brackets that precedence needs.

use super::{Expr, Stmt};

fn level(expr: &Expr) -> u8 {
    match expr {
        Expr::Binary("or", ..) => 0,
        Expr::Binary("and", ..) => 1,
        Expr::Unary("not", _) => 2,
        Expr::Binary("+" | "-", ..) => 4,
        Expr::Binary("*" | "/" | "mod", ..) => 5,
        Expr::Unary("-", _) | Expr::Int(..0) => 6,
        Expr::Binary("^", ..) => 7,
        Expr::Binary(..) => 3,
        _ => 8,
    }
}

fn at_least(least: u8, inner: &Expr) -> String {
    if level(inner) < least { format!("({})", expr(inner)) } else { expr(inner) }
}

fn list(exprs: &[Expr]) -> String {
    exprs.iter().map(expr).collect::<Vec<_>>().join(", ")
}

pub fn expr(node: &Expr) -> String {
    match node {
        Expr::Int(value) => value.to_string(),
        Expr::Real(value) => format!("{value:?}"),
        Expr::Bool(value) => value.to_string(),
        Expr::Name(name) => name.clone(),
        Expr::Element(name, index) => format!("{name}[{}]", expr(index)),
        Expr::Call(name, arguments) => format!("{name}({})", list(arguments)),
        Expr::Unary(op @ ("float" | "trunc"), operand) => format!("{op}({})", expr(operand)),
        Expr::Unary(op, operand) => format!("{op} {}", at_least(level(node), operand)),
        Expr::Binary(op, left, right) => {
            let (left_level, right_level) = match level(node) {
                // `^` takes an operand on its left, and a negation on its right.
                7 => (8, 6),
                // Comparisons do not chain.
                3 => (4, 4),
                own => (own, own + 1),
            };
            format!("{} {op} {}", at_least(left_level, left), at_least(right_level, right))
        }
    }
}

pub fn body(stmts: &[Stmt]) -> String {
    stmts.iter().map(|each| stmt(each) + "\n").collect()
}

fn stmt(node: &Stmt) -> String {
    match node {
        Stmt::Declare(variable, part) => {
            let part = part.as_ref().map(|part| {
                if variable.is_array { format!("[{}]", expr(part)) } else { format!(" := {}", expr(part)) }
            });
            format!("{} {}{}", variable.ty.word(), variable.name, part.unwrap_or_default())
        }
        Stmt::Assign(place, value) => format!("{} := {}", expr(place), expr(value)),
        Stmt::Call(call) => expr(call),
        Stmt::Write(values) => format!("write {}", list(values)),
        Stmt::If(arms, otherwise) => {
            let arms: Vec<String> =
                arms.iter().map(|(test, arm)| format!("{} then\n{}", expr(test), body(arm))).collect();
            let otherwise = otherwise.as_ref().map(|otherwise| format!("else\n{}", body(otherwise)));
            format!("if {}{}end", arms.join("elsif "), otherwise.unwrap_or_default())
        }
        Stmt::While(test, inner) => format!("while {} do\n{}end", expr(test), body(inner)),
        Stmt::For { counter, first, last, down, body: inner } => {
            format!(
                "for {counter} := {} {} {} do\n{}end",
                expr(first),
                if *down { "downto" } else { "to" },
                expr(last),
                body(inner)
            )
        }
        Stmt::Loop(inner) => format!("do\n{}od", body(inner)),
        Stmt::Check(test) => format!("check {}", expr(test)),
        Stmt::Break => "break".into(),
        Stmt::Return(value) => format!("return {};", value.as_ref().map(expr).unwrap_or_default()),
        Stmt::Func(signature, inner) => {
            let params: Vec<String> = (signature.params.iter())
                .map(|param| {
                    format!("{} {}{}", param.ty.word(), param.name, if param.is_array { "[]" } else { "" })
                })
                .collect();
            let result = signature.result.map(|result| format!(": {}", result.word())).unwrap_or_default();
            format!("func {}({}){result}\n{}end", signature.name, params.join(", "), body(inner))
        }
    }
}
