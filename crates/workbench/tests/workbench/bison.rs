//! Agreement with Bison on seeded random grammars. It needs `bison` on the path.

use std::collections::BTreeSet;
use std::process::Command;

use fastrand::Rng;
use serde_json::{Value, json};
use test_support::files::scratch;
use test_support::process::finish;

use super::{grammar, json, strings};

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
        text += if random.u8(0..odds) == 0 { setting } else { "" };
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
        let chosen = forms.into_iter().filter(|_| random.u8(0..3) == 0);
        return text + &chosen.chain(["E"]).map(|body| format!("s: {body};\n")).collect::<String>();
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
fn ask_bison(path: &str) -> Option<(Value, BTreeSet<u64>)> {
    let (report, parser) = (format!("{path}.output"), format!("{path}.c"));
    let arguments = ["-fnone", "--report=states", "--report-file", &report, "-o", &parser, path];
    let ran = finish(Command::new("bison").env("LC_ALL", "C").args(arguments), b"");
    let report = std::fs::read_to_string(report).ok().filter(|_| ran.status == 0)?;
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
    let (mut random, mut compared, mut decided, mut examples) = (Rng::with_seed(1), 0, 0, 0);
    for _ in 0..400 {
        let text = random_grammar(&mut random);
        let file = scratch("g.y", &text);
        let report = json(&["check", &file.path, "--resolved"]);
        let Some((counts, never_reduced)) = ask_bison(&file.path) else {
            assert!(report["counts"].is_null(), "{text}");
            continue;
        };
        // With a useless nonterminal, Bison's canonical tables differ from those that it builds without that rule.
        if text.contains("canonical") && report["diagnostics"].to_string().contains("\"code\":\"un") {
            continue;
        }
        assert_eq!(report["counts"], counts, "{text}");
        let warnings =
            report["diagnostics"].as_array().unwrap().iter().filter(|each| each["code"] == "never-reduced");
        assert_eq!(
            warnings.map(|each| each["line"].as_u64().unwrap()).collect::<BTreeSet<_>>(),
            never_reduced,
            "{text}"
        );
        compared += 1;
        examples += report["conflicts"].as_array().unwrap().len();
        // With no conflict left, the parser must treat each decision's sentence as is said.
        for decision in report["resolved"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|each| report["ok"] == true && each["sentence"].is_array())
        {
            let status =
                grammar(&["parse", &file.path, "-e", &strings(&decision["sentence"]).join(" ")]).status;
            assert_eq!(status == 0, decision["action"] != "error", "{text}{decision}");
            decided += 1;
        }
    }
    assert!(compared > 250 && decided > 20 && examples > 100, "{compared}, {decided} and {examples}");
}
