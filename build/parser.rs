//! Runs LALRPOP, and edits its output: a function hands out the tables, and the commonest pops are quicker.

use std::collections::HashSet;
use std::error::Error;
use std::fs;
use std::path::Path;

use calc_lr_workbench::build_script;

/// The added function goes before this line, inside the module that keeps the tables and actions private.
const PLACE: &str = "    pub struct ProgramParser";

pub fn generate(grammar: &str, out: &Path) -> Result<String, Box<dyn Error>> {
    let copy = out.join("calc.lalrpop");
    fs::write(&copy, grammar)?;
    let mut configuration = lalrpop::Configuration::new();
    configuration.set_out_dir(out).set_features(build_script::features()).process_file(&copy).map_err(|error| {
        format!("LALRPOP refuses the grammar: {error}\nIts report names a copy, whose lines are those of the grammar.")
    })?;
    let mut code = fs::read_to_string(copy.with_extension("rs"))?;
    for copied_type in ["crate::syntax::token::Token", "ExprId"] {
        code = pop_without_drop(&code, copied_type)?;
    }
    let [before, after] = code.split(PLACE).collect::<Vec<_>>()[..] else {
        return Err(
            "LALRPOP wrote no table-driven `ProgramParser`; the start symbol must be `pub Program`".into()
        );
    };
    let copies = copy_productions(&code)
        .ok_or("LALRPOP's reductions are not in the form that build/parser.rs reads")?;
    Ok(format!(
        "{before}
    pub(crate) fn definition<'b, 's>(tree: &'b mut Builder<'s>) -> impl crate::syntax::tables::Definition + use<'b, 's> {{
        __StateMachine {{ tree, __phantom: core::marker::PhantomData }}
    }}
{PLACE}{after}
pub(super) use self::__parse__Program::definition;
pub(super) static COPIES: &[i16] = &{copies:?};
"
    ))
}

/// A value of a `Copy` type is copied out of its symbol, and dropping what is left costs a call for nothing.
fn pop_without_drop(code: &str, copied_type: &str) -> Result<String, String> {
    let pop = |popped: &str| format!("-> (usize, {copied_type}, usize)\n     {{\n        match {popped} {{");
    let (before, after) = code.split_once(&pop("__symbols.pop()")).ok_or_else(|| {
        format!("LALRPOP's pop of `{copied_type}` is not in the form that build/parser.rs reads")
    })?;
    Ok([before, &pop("*core::mem::ManuallyDrop::new(__symbols.pop())"), after].concat())
}

/// The numbers of the productions, such as `Sum = Term`, whose action only passes a value on. `None` if
/// the code is not in the expected form.
fn copy_productions(code: &str) -> Option<Vec<usize>> {
    let is_identity =
        |text: &str| text.split_once("\n{").is_some_and(|(_, body)| body.split_whitespace().eq(["__0"]));
    let actions = functions(code, "\nfn __action", "\n}");
    let identities: HashSet<usize> =
        actions.filter(|(_, text)| is_identity(text)).map(|(number, _)| number).collect();
    let reductions: Vec<_> = functions(code, "\n    fn __reduce", "\n    }").collect();
    if identities.is_empty() || reductions.is_empty() {
        return None;
    }
    let mut copies = Vec::new();
    for (production, text) in reductions {
        let (action, body) = text.split_once("=> ActionFn(")?.1.split_once(')')?;
        let variants: Vec<usize> = body.split("Variant").skip(1).filter_map(leading_number).collect();
        if matches!(variants[..], [popped, pushed] if popped == pushed)
            && identities.contains(&action.parse().ok()?)
        {
            copies.push(production);
        }
    }
    Some(copies)
}

/// The functions whose name is `start` and a number: that number, and the text up to `end`.
fn functions<'a>(code: &'a str, start: &'a str, end: &'a str) -> impl Iterator<Item = (usize, &'a str)> {
    code.split(start).skip(1).filter_map(move |rest| Some((leading_number(rest)?, rest.split_once(end)?.0)))
}

fn leading_number(text: &str) -> Option<usize> {
    text.split(|character: char| !character.is_ascii_digit()).next()?.parse().ok()
}
