//! Grammars that the second release accepts, and what they mean.

use crate::{Ran, run_in};

fn on_text(command: &str, file: &str, text: &str, rest: &[&str]) -> Ran {
    run_in(&[(file, text.as_bytes())], &[&["grammar", command, file], rest].concat(), "")
}

/// A text that is read loosely, a sentence of it, and an input that is none.
const LOOSE: &[(&str, &str, &str)] = &[
    ("S -> aSb | eps", "aabb", "aab"),
    ("E -> TE'\nE' -> +TE' | λ\nT -> (E)|id", "id+(id)", "i d"),
    ("E -> E+T | T; T -> (E)|id", "(id)+id", "id;"),
    ("Lists:\n\n1. <a list> --> <a list><item> | <empty>\n2. <item> --> “x” // one", "x x", "x one"),
    ("s : a s /* more */\n  | b ;", "a a b", "b ;"),
    ("S => a S | #", "a a", "a #"),
    ("S -> #open a A #close b\nA -> #count B\nB -> c #leaf C\nC -> d", "a c d b", ""),
    (
        "(* ISO *)\nlist = \"[\", [ item, { \",\", item } ], \"]\";\nitem = ( \"a\" | \"b\" );",
        "[a,b]",
        "[a,]",
    ),
    ("Sum = Digit { \"+\" Digit } .\nDigit = \"0\" ... \"9\" .", "1+5", "1+"),
    ("Name ::= [a-z] Rest*\nRest ::= [^a-z#x20] | #x7A", "a1z", "ab"),
    ("S := L L\nL := a | b | ... | z", "m z", "m"),
    ("list:\n    x\n    list , x", "x , x", "x x"),
];

#[test]
fn loose_grammars_keep_their_languages() {
    for (text, sentence, other) in LOOSE {
        for (input, status) in [(sentence, 0), (other, 1)] {
            let ran = on_text("parse", "g.bnf", text, &["--notation", "loose", "-e", input]);
            assert_eq!(ran.status, status, "{input}\n{text}\n{}", ran.err);
        }
    }
}

#[test]
fn a_text_is_read_loosely_if_it_says_so_or_is_plainly_not_strict() {
    for (text, sentence) in [
        ("S -> aSb | eps", "aSb"),
        ("%notation loose\nS -> aSb | eps", "aabb"),
        ("S = a S | b", "a b"),
        ("E -> E+T | T\nT -> n", "n + n"),
        ("%notation strict\nE -> E+T | T\nT -> n", "E+T"),
    ] {
        assert_eq!(on_text("parse", "g.bnf", text, &["-e", sentence]).status, 0, "{text}");
    }
}

const LEVELS: &str = "%nonassoc <\n%left -\n%right ^\n%precedence NEG
E -> E < E | E - E | E ^ E | - E %prec NEG | n";

const YACC: &str = r#"%{ int brace = '}'; %}
%union { int n; }
%token <n> NUM "number"
%token IF ELSE
%left '+'
%left '*'
%expect 1
%start s
%%
e: e '+' e { $$ = $1 + $3; /* } */ } | e '\x2a' e | "number" ;
s: IF s | IF s ELSE s | e | %empty
%%
int main() { return 0; }"#;

/// A file, an input, and its tree. An input with no tree is refused.
const TREES: &[(&str, &str, &str, &str)] = &[
    ("g.bnf", LEVELS, "n-n-n", "(E (E (E n) - (E n)) - (E n))"),
    ("g.bnf", LEVELS, "n^n^n-n", "(E (E (E n) ^ (E (E n) ^ (E n))) - (E n))"),
    ("g.bnf", LEVELS, "-n^n", "(E (E - (E n)) ^ (E n))"),
    ("g.bnf", LEVELS, "n<n<n", ""),
    ("g.ebnf", "%right \"+\"\nE -> E \"+\" E | n", "n+n+n", "(E (E n) + (E (E n) + (E n)))"),
    ("g.bnf", "S -> a %prec b", "a %prec b", "(S a %prec b)"),
    ("g.y", YACC, "NUM + NUM '*' NUM", "(s (e (e NUM) + (e (e NUM) * (e NUM))))"),
    ("g.yy", YACC, "IF IF NUM ELSE NUM", "(s IF (s IF (s (e NUM)) ELSE (s (e NUM))))"),
    ("g.ypp", YACC, "NUM NUM", ""),
    ("g.y", "%start S\n%%\nS -> u8: 'a' S { $2 } | 'b' { 0 };", "a b", "(S a (S b))"),
    ("g.y", "S -> a S | b", "a b", "(S a (S b))"),
];

#[test]
fn precedence_and_yacc_files_keep_their_trees() {
    for (file, text, input, tree) in TREES {
        assert_eq!(on_text("check", file, text, &[]).status, 0, "{text}");
        let ran = on_text("parse", file, text, &["-e", input, "--format", "sexp"]);
        assert_eq!((ran.status, ran.out.trim_end()), (i32::from(tree.is_empty()), *tree), "{input}\n{text}");
    }
    assert_eq!(on_text("check", "g.y", &YACC.replace("%expect 1", "%expect 2"), &[]).status, 1);
}

/// An attribute grammar, an input, and what `eval` prints.
const SCHEMES: &[(&str, &str, &str)] = &[
    (
        "%token digit /[0-9]/\nE -> T R\nR -> + T { print(\"+\") } R | ε\nT -> digit { print(digit.text) }",
        "1+2+3",
        "12+3+\n",
    ),
    (
        "%token n /[0-9]/\nE -> n { R.i := n.val } R { E.v := R.s; print(\"=\") }
R -> - n { R1.i := R.i - n.val } R1 { R.s := R1.s }\nR -> ε { R.s := R.i }",
        "9-5-2",
        "=\nv = 2\n",
    ),
    (
        "%token n /[0-9]/\n%left -\nE -> E₁ - E₂ { E.v := E₁.v - E₂.v } | n { E.v := n.val }",
        "9-5-2",
        "v = 2\n",
    ),
    (
        "S -> a { S.k := keys({\"y\": 1, \"x\": 2}); S.t := tag(pair(1, 2)) }",
        "a",
        "k = [\"x\", \"y\"]\nt = pair\n",
    ),
];

#[test]
fn schemes_print_what_they_did() {
    for (text, input, output) in SCHEMES {
        let ran = on_text("eval", "g.ag", text, &["-e", input]);
        assert_eq!((ran.status, ran.out.as_str()), (0, *output), "{text}\n{}", ran.err);
    }
}
