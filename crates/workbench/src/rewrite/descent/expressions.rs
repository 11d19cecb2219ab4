//! A rule's expression as Rust, over the `Value` of `values.rs.in`.

use calc_lr_base::deep::deeper;

use crate::syntax::blocks::ast::{Expr, Kind, Operator};

/// `read` gives the code for the rule's read with this number. It is asked in the order in which the code runs.
pub(super) fn code(expr: &Expr, read: &mut dyn FnMut(usize) -> String) -> String {
    let parts: Vec<String> = expr.kind.inner().iter().map(|part| deeper(|| code(part, read))).collect();
    match &expr.kind {
        Kind::Number(number) => format!("Value::Number({number:?})"),
        Kind::Bool(truth) => format!("Value::Bool({truth})"),
        Kind::Text(text) => format!("Value::text({text:?})"),
        Kind::Attribute(_, place) => read(*place),
        Kind::Term(name, _) => format!("Value::term({name:?}, vec![{}])", parts.join(", ")),
        Kind::List(_) => format!("Value::list(vec![{}])", parts.join(", ")),
        Kind::Map(_) => parts
            .chunks(2)
            .fold("Value::empty_map()".into(), |map, entry| format!("{map}.put({})?", entry.join(", "))),
        // A call keeps it apart from what follows, and needs no brackets that the compiler would call needless.
        Kind::Choice(_) => {
            format!("Value::from(if {}.holds()? {{ {} }} else {{ {} }})", parts[0], parts[1], parts[2])
        }
        Kind::Operate(operator, _) => operation(*operator, &parts[0], &parts[1..].join(", ")),
    }
}

fn operation(operator: Operator, first: &str, rest: &str) -> String {
    use Operator::*;
    let truth = |test: String| format!("Value::Bool({test})");
    let order = |test: &str| truth(format!("{first}.compare({rest})?.is_{test}()"));
    let method = |name: &str| format!("{first}.{name}({rest})?");
    match operator {
        Or | Bars => truth(format!("{first}.holds()? || {rest}.holds()?")),
        And => truth(format!("{first}.holds()? && {rest}.holds()?")),
        Not => truth(format!("!{first}.holds()?")),
        Equal => truth(format!("{first} == {rest}")),
        Unequal => truth(format!("{first} != {rest}")),
        Less => order("lt"),
        AtMost => order("le"),
        Greater => order("gt"),
        AtLeast => order("ge"),
        Add => method("plus"),
        Subtract => method("minus"),
        Multiply => method("times"),
        Divide => method("over"),
        Modulo => method("modulo"),
        Power => method("power"),
        Negate => method("negated"),
        Index => method("at"),
        Len | Has | Put | Keys | Tag | Str | Max | Min | Floor => method(operator.spelling()),
    }
}
