//! `grammar parse` agrees with parsers that LALRPOP really made, and what `generate` prints reads back.

use std::fs;
use std::process::Command;

use serde_json::Value;

use crate::copy::{shell, take_turn};

/// Each has the start symbol `S`.
const GRAMMARS: [&str; 7] = [
    r#"pub S: () = { (r"[0-9]+" "\n")* "!" => (), r"[a-z]+ " "." => () };"#,
    r#"match { " " => { }, _ } pub S: () = "GET" r"/[a-z]*" "\r\n" (r"[A-Z]:" "\t" "\n")* => ();"#,
    r#"match { r"[a-c]+" => Word } else { r"[a-z]+" => Name, _ } pub S: () = { "ab" => (), (Word Name "if")+ => () };"#,
    r##"match { r"\s*" => { }, r"#[^\n]*" => { }, r"(?i)let" => "let" } else { r"\w+" => Id, _ }
       pub S: () = ("let" Id "=" Sum ";")* => ();
       Sum: () = { #[precedence(level="0")] Id => (), "(" Sum ")" => (),
                   #[precedence(level="1")] #[assoc(side="none")] Sum "<" Sum => (),
                   #[precedence(level="2")] #[assoc(side="left")] Sum "<<" Sum => () };"##,
    r#"pub S: () = { r"é" "1" => (), r"[é-ü]" "2" => (), r"\p{Greek}+" "~"? => () };"#,
    r#"match { r"x" => { }, _ } pub S: () = List<r"[0-9]{1,2}", ","> => ();
       List<T, Sign>: () = { T => (), List<T, Sign> Sign T => () };"#,
    r#"pub S: () = { r"a*" "b" => (), r"'[^']*'" S => () };"#,
];
const DAMAGE: [&str; 12] = ["", " ", "\n", "\r", "\r\n", "\t", "a", "1", "<", "é", "#", "\u{1A}"];

struct Input {
    /// The index of its grammar.
    number: usize,
    text: String,
    is_sentence: bool,
}

/// A program that prints `ok`, or the offset of the error, for each line of the file `inputs`.
fn main_rs() -> String {
    let modules: String =
        (0..GRAMMARS.len()).map(|n| format!("lalrpop_util::lalrpop_mod!(g{n});\n")).collect();
    let arms: String = (0..GRAMMARS.len())
        .map(|n| format!("{n} => verdict(g{n}::SParser::new().parse(&text)),\n"))
        .collect();
    format!(
        r#"{modules}
        use lalrpop_util::ParseError::*;
        fn verdict<T, E>(outcome: Result<(), lalrpop_util::ParseError<usize, T, E>>) -> String {{
            match outcome {{
                Ok(()) => "ok".into(),
                Err(InvalidToken {{ location }} | UnrecognizedToken {{ token: (location, ..), .. }}) => location.to_string(),
                Err(_) => "end".into(),
            }}
        }}
        fn main() {{
            for line in std::fs::read_to_string("inputs").unwrap().lines() {{
                let (grammar, text): (usize, String) = serde_json::from_str(line).unwrap();
                println!("{{}}", match grammar {{ {arms} _ => unreachable!() }});
            }}
        }}"#
    )
}

#[test]
#[ignore = "builds a project"]
fn on_generated_and_damaged_input() {
    let _turn = take_turn();
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| fs::write(folder.path().join(name), text).unwrap();
    let grammar = |number: usize, arguments: &[&str]| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_calc-lr"));
        let file = format!("src/g{number}.lalrpop");
        command
            .args(["grammar", arguments[0], &file])
            .args(&arguments[1..])
            .current_dir(&folder)
            .output()
            .unwrap()
    };
    fs::create_dir(folder.path().join("src")).unwrap();
    write(
        "Cargo.toml",
        r#"[package]
        name = "parsers"
        edition = "2024"
        [dependencies]
        lalrpop-util = { version = "0.23", features = ["lexer", "unicode"] }
        serde_json = "1"
        [build-dependencies]
        lalrpop = "0.23""#,
    );
    write("Cargo.lock", include_str!("../../Cargo.lock"));
    write("build.rs", "fn main() { lalrpop::process_src().unwrap() }");
    write("src/main.rs", &main_rs());

    let mut random = fastrand::Rng::with_seed(1);
    let mut inputs = Vec::new();
    for (number, rules) in GRAMMARS.iter().enumerate() {
        write(&format!("src/g{number}.lalrpop"), &format!("grammar;\n{rules}"));
        for seed in 0..10 {
            let printed = grammar(number, &["generate", "--count", "1", "--seed", &seed.to_string()]);
            let sentence = String::from_utf8(printed.stdout).unwrap();
            for _ in 0..8 {
                let mut pieces: Vec<&str> = sentence.split_inclusive(|_| true).chain([""]).collect();
                let at = random.usize(..pieces.len());
                pieces.splice(at..at + random.usize(0..2), [random.choice(DAMAGE).unwrap()]);
                inputs.push(Input { number, text: pieces.concat(), is_sentence: false });
            }
            inputs.push(Input { number, text: sentence, is_sentence: true });
        }
    }
    write(
        "inputs",
        &inputs
            .iter()
            .map(|input| format!("{}\n", serde_json::json!([input.number, input.text])))
            .collect::<String>(),
    );
    let ran = shell(folder.path(), "cargo run -q 2>errors || cat errors");
    assert_eq!(ran.out.lines().count(), inputs.len(), "{}", ran.out);

    for (Input { number, text, is_sentence }, compiled) in inputs.iter().zip(ran.out.lines()) {
        write("input", text);
        let result: Value =
            serde_json::from_slice(&grammar(*number, &["parse", "input", "--format", "json"]).stdout)
                .unwrap();
        assert_eq!(result["error"].is_null(), compiled == "ok", "{number}: {text:?}");
        assert!(compiled == "ok" || !is_sentence, "{number}: {text:?}");
        if let Ok(offset) = compiled.parse::<usize>() {
            let lines: Vec<&str> = text[..offset].split('\n').collect();
            let place = [lines.len(), lines[lines.len() - 1].chars().count() + 1];
            assert_eq!(
                [&result["error"]["line"], &result["error"]["column"]],
                place.map(Value::from).each_ref(),
                "{number}: {text:?}"
            );
        }
    }
}
