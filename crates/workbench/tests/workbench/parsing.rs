//! Tables, syntax errors in input, and generated sentences.

use calc_lr_workbench::service::OutputFormat;
use test_support::json::strings;

use crate::grammar_file::{file, gallery, gallery_paths, open};

#[test]
fn conflicting_cells_are_marked_in_every_format() {
    for format in ["text", "csv", "markdown", "latex"] {
        let ran = gallery("dangling-else").run(&format!("table --format {format}"));
        assert!(ran.status == 1 && ran.out.matches("s7/r1!").count() == 1, "{ran:?}");
    }
    assert_eq!(
        gallery("blocks").run("table --method ll1 --format csv").out,
        "nonterminal,begin,prog,end,\";\",$\nP,1,2,,,\nQ,4,4,3,,\n"
    );
    assert!(gallery("dangling-else").run("states").out.contains("state 6   conflict on else"));
}

#[test]
fn a_syntax_error_lists_exactly_what_could_have_come() {
    for method in ["lr0", "slr1", "lalr1", "lr1"] {
        assert_eq!(
            strings(&gallery("expr").json_on(&format!("parse --method {method}"), "( id id")["expected"]),
            ["+", "*", ")"],
            "{method}"
        );
    }
    assert_eq!(
        strings(&gallery("value-ll").json_on("parse --method ll1", "1 )")["expected"]),
        ["+", "-", "*", "/", "$"]
    );
    assert_eq!(gallery("expr").json_on("parse", "id ? id")["error"]["column"], 4);
}

#[test]
fn conflicts_are_settled_as_yacc_does_and_the_parse_ends() {
    let ran = gallery("ambiguous-expr").run_on("parse --format sexp", "id * id + id");
    assert!(ran.status == 0 && ran.err.contains("warning[conflict]"));
    assert_eq!(ran.out, "(E (E id) * (E (E id) + (E id)))\n");
    for (text, method) in [
        ("S -> A x\nA -> A | ε", "ll1"),
        ("S -> N S x | y\nN -> ε", "lr0"),
        ("S -> B x\nA -> A\nB -> A\nA -> ε", "lalr1"),
    ] {
        assert!(
            file("bnf", text).run_on(&format!("parse --method {method}"), "x").err.contains("loops"),
            "{text}"
        );
    }
}

#[test]
fn generated_sentences_parse_and_cover() {
    for path in gallery_paths() {
        let grammar = open(&path);
        let ran = grammar.coverage(&grammar.generate("--cover"), 100.0, OutputFormat::Text);
        assert_eq!(ran.status, 0, "{path:?}: {ran:?}");
        let sentences = grammar.generate("--count 5 --seed 7");
        assert_eq!(sentences, grammar.generate("--count 5 --seed 7"));
        assert!(sentences.iter().all(|sentence| grammar.accepts(sentence)), "{path:?}");
    }
}
