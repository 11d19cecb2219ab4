//! The model as nested labels, to compare with the tree that the parser builds.

use super::{Expr, Stmt, print};

pub fn node(label: &str, children: impl IntoIterator<Item = String>) -> String {
    let children: String = children.into_iter().map(|child| format!(" {child}")).collect();
    if children.is_empty() { label.to_owned() } else { format!("({label}{children})") }
}

pub fn body(label: &str, stmts: &[Stmt]) -> String {
    node(label, stmts.iter().map(stmt))
}

fn expr(tree: &Expr) -> String {
    match tree {
        Expr::Element(name, index) => node("[]", [name.clone(), expr(index)]),
        Expr::Call(name, arguments) => {
            node("call", [name.clone()].into_iter().chain(arguments.iter().map(expr)))
        }
        Expr::Unary(op, operand) => node(op, [expr(operand)]),
        Expr::Binary(op, left, right) => node(op, [expr(left), expr(right)]),
        leaf => print::expr(leaf),
    }
}

fn stmt(tree: &Stmt) -> String {
    let inner = |stmts: &Vec<Stmt>| body("body", stmts);
    match tree {
        Stmt::Declare(variable, None) => node(variable.ty.word(), [variable.name.clone()]),
        Stmt::Declare(variable, Some(part)) => {
            let sign = if variable.is_array { "[]" } else { ":=" };
            node(variable.ty.word(), [node(sign, [variable.name.clone(), expr(part)])])
        }
        Stmt::Assign(place, value) => node(":=", [expr(place), expr(value)]),
        Stmt::Call(call) => expr(call),
        Stmt::Write(values) => node("write", values.iter().map(expr)),
        Stmt::If(arms, otherwise) => node(
            "if",
            arms.iter().flat_map(|(test, arm)| [expr(test), inner(arm)]).chain(otherwise.iter().map(inner)),
        ),
        Stmt::While(test, stmts) => node("while", [expr(test), inner(stmts)]),
        Stmt::For { counter, first, last, down, body } => node(
            if *down { "for-downto" } else { "for" },
            [counter.clone(), expr(first), expr(last), inner(body)],
        ),
        Stmt::Loop(stmts) => node("do", [inner(stmts)]),
        Stmt::Check(test) => node("check", [expr(test)]),
        Stmt::Break => "break".into(),
        Stmt::Return(value) => node("return", value.iter().map(expr)),
        Stmt::Func(signature, stmts) => {
            let params = (signature.params.iter()).map(|param| {
                node(
                    &format!("{}{}", param.ty.word(), if param.is_array { "[]" } else { "" }),
                    [param.name.clone()],
                )
            });
            let result = signature.result.map(|result| format!(":{}", result.word()));
            node(
                "func",
                [signature.name.clone()].into_iter().chain(params).chain(result).chain([inner(stmts)]),
            )
        }
    }
}
