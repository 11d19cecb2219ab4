//! Tests of `calc-lr grammar`.

mod attributes;
mod bison;
mod commands;
mod compare;
mod conflicts;
mod every_tree;
mod fixes;
mod gallery;
mod loose;
mod notations;
mod own_grammar;
mod random;
mod schemes;
mod transforms;
mod yacc;

use serde_json::Value;
use test_support::files::scratch;
use test_support::process::Ran;

use crate::support::run;

fn grammar(arguments: &[&str]) -> Ran {
    run(&[&["grammar"], arguments].concat())
}

fn json(arguments: &[&str]) -> Value {
    let ran = grammar(&[arguments, &["--format", "json"]].concat());
    serde_json::from_str(&ran.out).unwrap_or_else(|error| panic!("{arguments:?}: {error}: {ran:?}"))
}

/// Runs a command on a grammar given as text, in a file with this extension.
fn on_text(command: &str, extension: &str, text: &str, rest: &[&str]) -> Ran {
    let file = scratch(&format!("g.{extension}"), text);
    grammar(&[&[command, &file.path], rest].concat())
}

fn json_on_text(command: &str, extension: &str, text: &str, rest: &[&str]) -> Value {
    let file = scratch(&format!("g.{extension}"), text);
    json(&[&[command, &file.path], rest].concat())
}

fn check_text(extension: &str, text: &str) -> Value {
    json_on_text("check", extension, text, &[])
}

fn accepts(name: &str, input: &str) -> bool {
    grammar(&["parse", name, "-e", input]).status == 0
}

fn strings(list: &Value) -> Vec<&str> {
    list.as_array().unwrap().iter().map(|element| element.as_str().unwrap()).collect()
}

/// One field of each object in a list.
fn field<'a>(list: &'a Value, key: &str) -> Vec<&'a str> {
    list.as_array().unwrap().iter().map(|element| element[key].as_str().unwrap()).collect()
}
