//! Grammars that version 0.1.0 accepts, and what they mean.

use serde_json::Value;

use crate::{Ran, run_in};

struct Stored {
    file: &'static str,
    text: &'static str,
    /// The classes that it is in.
    classes: &'static str,
    accepts: &'static [&'static str],
    refuses: &'static [&'static str],
}

const GRAMMARS: &[Stored] = &[
    Stored {
        file: "g.bnf",
        text: "# sums\n%token num /[0-9]+/\n%skip /--.*/\nE -> E + T | T\nT → T * F\n  | F\nF ::= ( E ) | num | \"|\"\n",
        classes: "slr1 lalr1 lr1",
        accepts: &["1+2*(30) -- note", "| * |"],
        refuses: &["", "num", "1 2"],
    },
    // White space alone separates symbols, and signs are terminals.
    Stored {
        file: "g.bnf",
        text: "S -> (* S' *) | := | ab\nS' -> { x } S' | ε\nS' -> [ y ]+ ? | 'it' \"\\x41\"\n",
        classes: "slr1 lalr1 lr1 ll1",
        accepts: &["(* *)", "(* {x}{x} [ y ]+ ? *)", ":=", "ab", "(* it A *)"],
        refuses: &["( * * )", "a b", "(* x *)", "(* y *)"],
    },
    Stored {
        file: "g.txt",
        text: "S -> a S b | %empty\n",
        classes: "slr1 lalr1 lr1 ll1",
        accepts: &["", "aabb"],
        refuses: &["aab"],
    },
    // The longest match wins, then a spelling, then the earlier pattern; a lazy pattern stops early.
    Stored {
        file: "g.bnf",
        text: "%token hex /[a-f]+/\n%token id /[a-z]+/\n%skip /<.*?>/\nS -> if hex id\n",
        classes: "lr0 slr1 lalr1 lr1 ll1",
        accepts: &["if abc iffy", "if <1> abc <2> xyz"],
        refuses: &["if abc abc", "if abc if"],
    },
    Stored {
        file: "g.ebnf",
        text: "S -> { Item* } [ \";\" ]\nItem -> ( a | b )+ c? .\n",
        classes: "slr1 lalr1 lr1 ll1",
        accepts: &["{ }", "{ a b . b c . } ;"],
        refuses: &["a .", "{ c . }", "{ a }"],
    },
    Stored {
        file: "g.lalrpop",
        text: r##"grammar;
            match { r"(?i)let" => "LET", r"\s*" => { }, r"#.*" => { } } else { r"[a-z]+" => Id, _ }
            pub S: () = "LET" Commas<E> => ();
            Commas<T>: () = (T ",")* T? => ();
            E: () = {
                #[precedence(level="0")] Id => (),
                #[cfg(feature = "off")] "0" => (),
                #[precedence(level="1")] #[assoc(side="none")] E "<" E => (),
            };"##,
        classes: "slr1 lalr1 lr1",
        accepts: &["Let", "let a < b, letter, # note"],
        refuses: &["let a < b < c", "let 0", "let let"],
    },
];

fn on_text(file: &str, text: &str, command: &str, rest: &[&str]) -> Ran {
    run_in(&[(file, text.as_bytes())], &[&["grammar", command, file], rest].concat(), "")
}

#[test]
fn grammars_keep_their_classes_and_languages() {
    for Stored { file, text, classes, accepts, refuses } in GRAMMARS {
        let report: Value =
            serde_json::from_str(&on_text(file, text, "check", &["--format", "json"]).out).unwrap();
        let methods = ["lr0", "slr1", "lalr1", "lr1", "ll1"];
        let found: Vec<&str> =
            methods.into_iter().filter(|method| report["classes"][method] == true).collect();
        assert_eq!((found.join(" ").as_str(), &report["ok"]), (*classes, &Value::Bool(true)), "{text}");
        for (inputs, status) in [(accepts, 0), (refuses, 1)] {
            for input in *inputs {
                assert_eq!(on_text(file, text, "parse", &["-e", input]).status, status, "{input}\n{text}");
            }
        }
    }
}

#[test]
fn a_conflict_is_settled_by_shifting() {
    let ran = on_text("g.bnf", "E -> E - E | n", "parse", &["-e", "n-n-n", "--format", "sexp"]);
    assert_eq!((ran.status, ran.out.as_str()), (0, "(E (E n) - (E (E n) - (E n)))\n"));
}

#[test]
fn attribute_grammars_keep_their_values() {
    // `E1` is a symbol of its own, `E_1` an occurrence of `E`, and any unknown function makes a term.
    let text = r#"%token num /[0-9]+/
%token id /[a-z]+/
S -> E E1 { E.scale := 10; S.sum := E.v
            S.text := "n=" + str(len(E1.names)) ; S.has := has(put({}, "k", 1), "k") and not false
            S.term := if E.v > 5 then print(newtemp(), [1, 2][1]) else int
            S.math := max(7 mod 4, 2 ^ 3) / 16 + floor(1.5) }
E_1 -> E_2 + num { E_2.scale := E_1.scale; E_1.v := E_2.v + num.val * E_1.scale }
E -> num { E.v := num.val }
E1 -> id { E1.names := [id.text] + ["z"]; require id.text <> "bad" else "no" at id }
"#;
    let ran = on_text("g.ag", text, "eval", &["-e", "1 + 2 ok"]);
    assert_eq!(
        ran.out, "sum = 21\ntext = n=2\nhas = true\nterm = print(newtemp, 2)\nmath = 1.5\n",
        "{}",
        ran.err
    );
    assert_eq!(on_text("g.ag", text, "eval", &["-e", "1 bad"]).status, 1);
}
