//! Runs LALRPOP for true LALR(1) tables, and opens them to our own driver.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use regex_automata::meta::Regex;

use crate::Fallible;

const LANE_TABLE: &str = "LALRPOP_LANE_TABLE";

/// LALRPOP honours `#[LALR]` only with this variable set, and setting one's own environment
/// takes `unsafe`. So the script runs itself again, and this returns that run's status.
pub fn rerun_without_lane_table() -> Fallible<Option<i32>> {
    if env::var(LANE_TABLE).is_ok_and(|value| value == "disabled") {
        return Ok(None);
    }
    let status = Command::new(env::current_exe()?).env(LANE_TABLE, "disabled").status()?;
    Ok(Some(status.code().unwrap_or(1)))
}

/// The parser for `grammar`, the text of the file at `path`. LALRPOP skips an unchanged one.
pub fn generate(path: &str, grammar: &str, out: &Path) -> Fallible<String> {
    let copy = out.join(Path::new(path).file_name().ok_or("a grammar needs a file name")?);
    fs::write(&copy, grammar)?;
    lalrpop::Configuration::new().set_out_dir(out).process_file(&copy).map_err(|_| {
        format!(
            "{path} has a conflict or a mistake. To have it explained, run \
             `calc-lr grammar check {path}` with a binary from before the edit."
        )
    })?;
    Ok(fs::read_to_string(copy.with_extension("rs"))?)
}

/// Adds `definition`, which hands out the tables and actions, and `COPIES`, which marks the
/// productions such as `Sum = Term` whose action only passes a value on.
pub fn expose_tables(code: &str) -> Fallible<String> {
    let copies = copy_productions(code)?;
    let code = pop_without_dropping(code);
    // Each state has a comment in the ACTION table, and another in the one for the end of input.
    let states = code.matches("// State ").count() / 2;
    let (before, after) = code
        .split_once("    pub struct ProgramParser")
        .ok_or("the grammar's start symbol must be `pub Program`")?;
    Ok(format!(
        "{before}
    pub(crate) fn definition<'b, 's>(tree: &'b mut Builder<'s>) -> impl crate::syntax::driver::Calc + use<'b, 's> {{
        __StateMachine {{ tree, __phantom: core::marker::PhantomData }}
    }}
    pub struct ProgramParser{after}
pub(super) use self::__parse__Program::definition;
pub(super) static COPIES: &[bool] = &{copies:?};
pub(super) const STATE_COUNT: usize = {states};
"
    ))
}

/// Popping a token or an id copies it out of its symbol, and the generated code then calls the
/// symbol's destructor for nothing. That call keeps the whole symbol from staying in registers.
fn pop_without_dropping(code: &str) -> String {
    ["Token", "ExprId"].iter().fold(code.to_owned(), |code, value| {
        let function = |scrutinee| format!("-> (u32, {value}, u32)\n     {{\n        match {scrutinee} {{");
        code.replace(
            &function("__symbols.pop()"),
            &function("*core::mem::ManuallyDrop::new(__symbols.pop())"),
        )
    })
}

fn copy_productions(code: &str) -> Fallible<Vec<bool>> {
    let reduction = Regex::new(
        r"fn __reduce(\d+)<[^{]*\{\s*// \w+ = \w+ => ActionFn\((\d+)\);\s*let __sym0 = __pop_(Variant\d+)\([^}]*?__Symbol::(Variant\d+)\(",
    )?;
    let identity = Regex::new(r"fn __action(\d+)<[^{]*\{\s*__0\s*\}")?;
    let groups = |regex: &Regex| -> Vec<Vec<&str>> {
        (regex.captures_iter(code))
            .map(|found| found.iter().skip(1).flatten().map(|span| &code[span.range()]).collect())
            .collect()
    };
    let identities = groups(&identity).concat();
    let mut copies = Vec::new();
    for found in groups(&reduction) {
        if identities.contains(&found[1]) && found[2] == found[3] {
            let production: usize = found[0].parse()?;
            copies.resize(copies.len().max(production + 1), false);
            copies[production] = true;
        }
    }
    Ok(copies)
}
