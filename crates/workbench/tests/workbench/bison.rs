//! Agreement with Bison on seeded random grammars. It needs `bison` on the path.

use std::collections::BTreeSet;
use std::process::Command;

use fastrand::Rng;
use serde_json::{Value, json};
use test_support::files::{read, scratch};
use test_support::json::{list, strings};
use test_support::process::finish;

use crate::grammar_file::file;

const TOKENS: [&str; 5] = ["A", "B", "C", "D", "E"];
const HEADS: [&str; 3] = ["s", "t", "u"];

/// Each alternative has a line of its own.
fn random_grammar(random: &mut Rng) -> String {
    let mut text = format!("%token {}\n", TOKENS.join(" "));
    for (odds, setting) in [
        (4, "%define lr.type canonical-lr\n"),
        (8, "%define lr.keep-unreachable-state\n"),
        (12, "%no-default-prec\n"),
    ] {
        if random.u8(0..odds) == 0 {
            text += setting;
        }
    }
    let mut ranked = [&TOKENS[..], &["P"]].concat();
    random.shuffle(&mut ranked);
    for level in ranked[..random.usize(0..=6)].chunks(random.usize(1..=2)) {
        let directive = random.choice(["left", "left", "right", "nonassoc", "precedence"]).unwrap();
        text += &format!("%{directive} {}\n", level.join(" "));
    }
    text += "%token P\n%%\n";
    if random.u8(0..4) == 0 {
        let forms = ["s A s", "s B s", "C s", "s C", "B s %prec P", "D s A s", "s s %prec A"];
        for body in forms {
            if random.u8(0..3) == 0 {
                text += &format!("s: {body};\n");
            }
        }
        return text + "s: E;\n";
    }
    for head in HEADS {
        for _ in 0..random.usize(1..=4) {
            let length = random.choice([0, 1, 1, 2, 2, 3, 3, 4]).unwrap();
            let piece = |_| match random.u8(0..20) {
                0 => "{}",
                1..10 => random.choice(HEADS).unwrap(),
                _ => random.choice(TOKENS).unwrap(),
            };
            let body: Vec<&str> = (0..length).map(piece).collect();
            let prec = if random.u8(0..6) == 0 {
                format!("%prec {}", random.choice(&ranked).unwrap())
            } else {
                String::new()
            };
            text += &format!("{head}: {} {prec};\n", body.join(" "));
        }
    }
    text
}

/// Bison's counts, and the lines of the rules that it never reduces. `None` if it refuses the grammar.
fn ask_bison(text: &str) -> Option<(Value, BTreeSet<u64>)> {
    let input = scratch("g.y", text);
    let report = format!("{}.output", input.path);
    let parser = format!("{}.c", input.path);
    let arguments = ["-fnone", "--report=states", "--report-file", &report, "-o", &parser, &input.path];
    let ran = finish(Command::new("bison").env("LC_ALL", "C").args(arguments), b"");
    if ran.status != 0 {
        return None;
    }
    let report = read(report);
    let numbers = |pattern: &str, text: &str| -> Vec<u64> {
        regex::Regex::new(pattern)
            .unwrap()
            .captures_iter(text)
            .map(|found| found[1].parse().unwrap())
            .collect()
    };
    let counts = json!({
        "states": numbers(r"(?m)^State (\d+)$", &report).len() - 1,
        "shift_reduce": numbers(r"(\d+) shift/reduce", &report).iter().sum::<u64>(),
        "reduce_reduce": numbers(r"(\d+) reduce/reduce", &report).iter().sum::<u64>(),
    });
    Some((counts, numbers(r"\.y:(\d+)\..*rule useless in parser", &ran.err).into_iter().collect()))
}

#[test]
#[ignore = "needs bison"]
fn counts_are_bisons_but_for_one_state() {
    let mut random = Rng::with_seed(1);
    let [mut compared, mut decided, mut examples] = [0; 3];
    for _ in 0..400 {
        let text = random_grammar(&mut random);
        let grammar = file("y", &text);
        let report = grammar.json("check --resolved");
        let Some((counts, never_reduced)) = ask_bison(&text) else {
            assert!(report["counts"].is_null(), "{text}");
            continue;
        };
        // With a useless nonterminal, Bison's canonical tables differ from those that it builds without that rule.
        if text.contains("canonical") && report["diagnostics"].to_string().contains("\"code\":\"un") {
            continue;
        }
        assert_eq!(report["counts"], counts, "{text}");
        let warnings = list(&report["diagnostics"]).iter().filter(|each| each["code"] == "never-reduced");
        assert_eq!(
            warnings.map(|each| each["line"].as_u64().unwrap()).collect::<BTreeSet<_>>(),
            never_reduced,
            "{text}"
        );
        compared += 1;
        examples += list(&report["conflicts"]).len();
        if report["ok"] != true {
            continue;
        }
        // With no conflict left, the parser must treat each decision's sentence as is said.
        for decision in list(&report["resolved"]).iter().filter(|each| each["sentence"].is_array()) {
            let is_accepted = grammar.accepts(&strings(&decision["sentence"]).join(" "));
            assert_eq!(is_accepted, decision["action"] != "error", "{text}{decision}");
            decided += 1;
        }
    }
    assert!(compared > 250 && decided > 20 && examples > 100, "{compared}, {decided} and {examples}");
}
