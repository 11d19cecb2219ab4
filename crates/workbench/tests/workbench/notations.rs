//! Reading each notation, and the errors that can be made in it.

use calc_lr_workbench::Source;
use test_support::json::field;
use test_support::texts::utf16;

use crate::grammar_file::{GrammarFile, file, open};

fn saved_as(bytes: &[u8]) -> GrammarFile {
    GrammarFile(Source::decode("g.bnf", bytes.to_vec()).unwrap())
}

#[test]
fn the_whole_lalrpop_notation_is_read() {
    let grammar = open("tests/grammars/notation.lalrpop");
    assert_eq!(grammar.run("check").err, "");
    assert!(grammar.accepts("Begin a + 1 ^ b; // a comment\n c; .") && !grammar.accepts("begin a a ."));
    let parses = |flags: &str, input| grammar.run_on(&format!("parse {flags}"), input).status == 0;
    assert!(parses("--start Pair", "<a, b>") && !parses("", "<a, b>"));
    assert!(parses("--features empty", "nothing") && !parses("--features empty,strict", "nothing"));
    let tree = grammar.run_on("parse --start Expr --format sexp", "a ^ b ^ c - d").out;
    assert_eq!(
        tree,
        "(Expr (Expr (Expr@1 (Expr@0 a) ^ (Expr@1 (Expr@0 b) ^ (Expr@1 (Expr@0 c))))) - (Expr@1 (Expr@0 d)))\n"
    );
}

#[test]
fn a_quoted_argument_need_not_be_a_token() {
    let text = r#"grammar; extern { enum T { "a" => T::A } } M<F> = { "a" if F == "on" }; pub S = M<"on">;"#;
    assert_eq!(file("lalrpop", text).run_on("parse", "a").status, 0);
}

#[test]
fn any_terminal_of_an_extern_lexer_can_be_typed() {
    let text = r#"grammar; extern { enum T { "\n" => T::A, "a b" => T::B } } pub S = "a b" "\n";"#;
    assert_eq!(file("lalrpop", text).run("generate --cover").out, "\"a b\" \"\\n\"\n");
    assert_eq!(file("lalrpop", text).run_on("parse", r#""a b" "\n""#).status, 0);
}

#[test]
fn bnf_is_read_as_typed_from_a_book() {
    let text = "# a comment\n%token num /[0-9]+/\n%skip /\\(\\*.*?\\*\\)/\nS' → E := \"|\" | %empty\nE ::= num\n  | ε\n  | if\nE -> 'a b'";
    for input in ["", "12 := |", "(* x *) if (* y *) := |", "a b := |"] {
        assert_eq!(file("bnf", text).run_on("parse", input).status, 0, "{input}");
    }
    let wide = utf16(&format!("\u{FEFF}{}", text.replace('\n', "\r\n")));
    assert!(saved_as(&wide).accepts("12 := |"));
}

#[test]
fn mangled_text_is_blamed_on_how_it_was_saved() {
    let report = |bytes: &[u8]| saved_as(bytes).run("sets").err;
    assert!(report(b"S -> a S | \xE5").contains("read as Windows-1252"));
    assert!(report(b"\x1b[32m# green\x1b[0m\nS -> a").contains("colour code"));
    assert_eq!(report(b"# caf\xE9\nS -> a"), "");
}

#[test]
fn ebnf_repetitions_suit_both_kinds_of_parser() {
    let list = file("ebnf", "List -> \"(\" [ x (, x)* ] \")\" (a|b)+");
    let classes = &list.json("check")["classes"];
    assert!(classes["ll1"] == true && classes["lalr1"] == true, "{classes}");
    assert!(list.accepts("(x, x) a b") && list.accepts("() a") && !list.accepts("(x,) a"));
    assert_eq!(file("ebnf", "List -> x (, x)* ,?").json("check")["classes"]["lalr1"], true);
}

#[test]
fn errors_are_located() {
    for (extension, text, code, line, column) in [
        ("lalrpop", "grammar;\npub S = Exrp;\nExpr = \"x\";", "undefined", 2, 9),
        ("lalrpop", "grammar;\npub S = \"a\"\nT = \"b\";", "syntax", 3, 3),
        ("lalrpop", "grammar;\npub S = \"a\" => { 1;", "syntax", 2, 16),
        ("lalrpop", "grammar;\npub S = A;\n#[inline] A = \"a\" A?;", "invalid-grammar", 3, 11),
        ("lalrpop", "grammar;\nmatch { \"a\" }\npub S = \"b\";", "undefined", 3, 9),
        ("lalrpop", "grammar;\npub S = r\"(\";", "invalid-grammar", 2, 9),
        ("lalrpop", "grammar;\nM<T> = T;\npub S = M<\"a\", \"b\">;", "invalid-grammar", 3, 9),
        ("lalrpop", "grammar;\npub S = \"a\";\nS = \"b\";", "redefinition", 3, 1),
        ("bnf", "S -> a\nT b", "syntax", 2, 1),
        ("bnf", "S -> \"a", "syntax", 1, 6),
        ("bnf", "%token t /a*/\nS -> t", "invalid-grammar", 1, 10),
        ("ebnf", "S -> ( a", "syntax", 1, 9),
    ] {
        let report = file(extension, text).json("check");
        let first = &report["diagnostics"][0];
        assert!(
            report["ok"] == false
                && first["code"] == code
                && first["line"] == line
                && first["column"] == column,
            "{text}: {first}"
        );
    }
}

#[test]
fn useless_symbols_only_warn() {
    let report = file("bnf", "S -> a | B\nB -> b B\nC -> c").json("check");
    assert_eq!(field(&report["diagnostics"], "code"), ["unproductive", "unreachable"]);
    assert!(report["ok"] == true && report["classes"]["lr0"] == true);
}
