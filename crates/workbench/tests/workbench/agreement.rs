//! The verdict on a `.lalrpop` file is LALRPOP's own. `docs/lalrpop.md` quotes the counts that these print.

use std::path::Path;
use std::process::Command;
use std::{fs, panic};

use calc_lr_workbench::{Format, Grammar, Method, Source};
use fastrand::Rng;
use regex::Regex;
use test_support::files::{files_under, read};

/// Parts of LALRPOP's errors that a check does not look for: types, and a `<>` that it only warns of.
const LEFT_OUT: [&str; 6] = [
    "cannot infer",
    "type of alternative",
    "has no alternatives",
    "tuple of length",
    "in tuple",
    "multiple `<>`",
];

/// What LALRPOP says against a grammar. It panics on a few.
fn refusal(text: &str) -> Option<String> {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("g.lalrpop");
    fs::write(&file, text).unwrap();
    let outcome = panic::catch_unwind(|| {
        let mut lalrpop = lalrpop::Configuration::new();
        lalrpop.log_quiet().set_out_dir(folder.path()).process_file(&file).map_err(|error| error.to_string())
    });
    outcome.unwrap_or(Err("a panic".to_owned())).err()
}

/// Asserts agreement on each, and gives how many both pass and how many both refuse.
fn agreed(texts: impl Iterator<Item = String>) -> [usize; 2] {
    let mut counts = [0, 0];
    let mut left_out = 0;
    for text in texts {
        let source = Source::new("g.lalrpop", text.as_str()).unwrap();
        let report = Grammar::read(&source, &[]).map(|grammar| grammar.check(Some(Method::Lr1)));
        let passes = report.as_ref().is_ok_and(|report| report.passes());
        let needs_canonical = report.as_ref().is_ok_and(|report| !report.is_in(Method::Lalr1));
        match refusal(&text) {
            Some(why) if passes && (needs_canonical || LEFT_OUT.iter().any(|words| why.contains(words))) => {
                left_out += 1
            }
            why => {
                let ours = report.map(|report| report.render(&source, Format::Short));
                assert_eq!(passes, why.is_none(), "{text}\nLALRPOP: {why:?}\nours: {ours:?}");
                counts[usize::from(!passes)] += 1;
            }
        }
    }
    println!("{} pass, {} are refused, {left_out} are left to LALRPOP", counts[0], counts[1]);
    counts
}

/// The grammars in the tests of LALRPOP's source, which Cargo has fetched. Those that only test one pass
/// have no start symbol, and get one.
fn unit_test_grammars() -> Vec<String> {
    let metadata =
        Command::new(env!("CARGO")).args(["metadata", "--format-version", "1"]).output().unwrap().stdout;
    let metadata: serde_json::Value = serde_json::from_slice(&metadata).unwrap();
    let lalrpop =
        metadata["packages"].as_array().unwrap().iter().find(|package| package["name"] == "lalrpop").unwrap();
    let folder = Path::new(lalrpop["manifest_path"].as_str().unwrap()).with_file_name("src");
    let string = Regex::new(r##"(?s)r#"(.*?)"#"##).unwrap();
    let header = Regex::new(r"\bgrammar\s*[;<(]").unwrap();
    let tests = files_under(folder).into_iter().filter(|file| file.ends_with("test.rs"));
    let code: String = tests.map(read).collect();
    let grammars =
        string.captures_iter(&code).map(|found| found[1].to_owned()).filter(|text| header.is_match(text));
    grammars
        .map(|text| if text.contains("pub ") { text } else { text + "\npub Start: () = () => ();" })
        .collect()
}

/// A small grammar with tokens, macros, precedence and bindings, each present or not at random.
fn generated(random: &mut Rng) -> String {
    let mut maybe = |text: &'static str| if random.bool() { text } else { "" };
    let tokens = maybe(r#"match { "if", r"[0-9]+" => Digits, r" +" => { } } else { r"[a-z]+", _ }"#);
    let list = maybe(r#"<items:List<Value, ",">> "!" => (),"#);
    let inline = maybe("#[inline]");
    let hidden = maybe(r#"#[cfg(not(feature = "x"))]"#);
    let power = maybe(r#"#[precedence(level="2")] #[assoc(side="right")] Value "^" Value => (),"#);
    let located = maybe("@L");
    format!(
        r#"grammar;
        {tokens}
        pub Start: () = {{ {list} "if" <Value> ("," <Word>)? ";" => (), }};
        List<Item, Sign>: () = {{ Item => (), List<Item, Sign> Sign Item if Sign != "" => () }};
        {inline} Word: () = {{ {located} r"[a-z]+" => (), {hidden} "_" => () }};
        Value: () = {{
            #[precedence(level="0")] Word => (),
            #[precedence(level="1")] #[assoc(side="left")] <l:Value> "+" <r:Value> => (),
            {power}
        }};"#
    )
}

/// `text` with one token dropped, doubled, replaced or added. Rust code in an action is left alone.
fn mutated(text: &str, random: &mut Rng) -> String {
    const SPARES: &str = r##"#[inline] #[precedence(level="1")] #[assoc(side="left")] #[cfg(feature="x")] #[LALR] pub ! @L
        ? * + < > , ; _ () "\q" r"a*?" r"[a-z0-9]+" r"(" mut type if <x:"a"> <"b"> { } = else match{"a"} Value0"##;
    let token = Regex::new(r#"//.*|use .*|=>[^,;\n]*|r?"(?:[^"\\]|\\.)*"|::|@[LR]|'?\w+|\S"#).unwrap();
    let tokens: Vec<_> = token
        .find_iter(text)
        .filter(|token| !token.as_str().starts_with("//") && !token.as_str().starts_with("use "))
        .collect();
    let place = random.choice(&tokens).unwrap();
    let other = random.choice(&tokens).unwrap().as_str();
    let own = place.as_str();
    let spare = random.choice(Vec::from_iter(SPARES.split_whitespace())).unwrap();
    let new =
        random.choice([["", ""], [own, own], [other, ""], [spare, ""], [spare, own]]).unwrap().join(" ");
    format!("{} {new} {}", &text[..place.start()], &text[place.end()..])
}

#[test]
fn on_the_grammars_of_its_unit_tests() {
    let [passed, refused] = agreed(unit_test_grammars().into_iter());
    assert!(passed > 30 && refused > 30);
}

#[test]
fn on_mutations_of_generated_and_real_grammars() {
    let mut random = Rng::with_seed(1);
    let texts = (0..600).map(|index| {
        let text = if index % 4 == 0 { read("grammar/bnf.lalrpop") } else { generated(&mut random) };
        mutated(&text, &mut random)
    });
    let [passed, refused] = agreed(texts);
    assert!(passed > 30 && refused > 300);
}

#[test]
fn it_takes_each_case_once_its_conflict_is_fixed() {
    let mut fixed = 0;
    for case in
        files_under("tests/cases/conflicts").iter().filter(|case| case.extension().unwrap() == "lalrpop")
    {
        let source = Source::new("g.lalrpop", read(case)).unwrap();
        let report = Grammar::read(&source, &[]).unwrap().check(None);
        let [conflict] = report.conflicts() else { continue };
        let Some(fix) = conflict.diagnostic().fix() else { continue };
        let text = fix.patch().apply(source.text());
        assert_eq!(refusal(&text), None, "{text}");
        fixed += 1;
    }
    assert!(fixed > 10);
}
