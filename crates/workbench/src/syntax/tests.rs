//! The tree loses nothing, and survives errors, in every notation.

use calc_lr_base::source::Source;

use super::item::{ItemKind, Origin};
use super::{CodeKind, Dialect, Notation, SyntaxTree, TokenKind, parse};

const YACC: &str = r#"%{ int n; /* } */ %}
%union { int n; }
%token <n> NUM "number" // a token
%type <n> sum
%left '+'
%%
sum[whole]: sum '+' { mark("$1"); } NUM[n] { $$ = $1 + $<n>n + @-1; /* $2 */ }
   | %empty %prec '+' ;
%%
int main() { return 0; }
"#;

const LALRPOP: &str = r##"use a::{b, c};
grammar; /* one /* two */ */
match { r"[0-9]+" => NUM, _ }
#[inline]
pub List<T>: Vec<T> = { <v:T*> "," => f("//", ',', r#"""#) /* c */, };
"##;

const ATTRIBUTED: &str = "%token n /[0-9]+/ # digits\nE -> E_1 \"+\" n { E.v := E_1.v + 1 # sum\n } | ε\n";
const EBNF: &str = "%notation strict\nlist -> item (\",\" item)* | [ x ] # a list\n";
const LOOSE: &str = "Grammar:\n1. <a> ::= <a> '+' [0-9] | { b } ; (* a comment *)\n2. b ::= \"x\" ;\n";

const SAMPLES: [(Dialect, &str); 5] = [
    (Dialect::Yacc, YACC),
    (Dialect::Lalrpop, LALRPOP),
    (Dialect::Strict(Notation::Attributed), ATTRIBUTED),
    (Dialect::Strict(Notation::Ebnf), EBNF),
    (Dialect::Loose { is_ebnf: false }, LOOSE),
];

fn tree(dialect: Dialect, text: &str) -> SyntaxTree {
    parse(&Source::new("", text).unwrap(), dialect)
}

fn texts_of(dialect: Dialect, text: &str, kind: TokenKind) -> Vec<&str> {
    let tree = tree(dialect, text);
    tree.tokens.iter().filter(|token| token.kind == kind).map(|token| &text[token.span.range()]).collect()
}

/// The tokens one after another, without white space.
fn printed(tree: &SyntaxTree, text: &str) -> String {
    tree.tokens.iter().flat_map(|token| text[token.span.range()].split_whitespace()).collect()
}

#[test]
fn every_character_of_a_sound_file_is_in_a_known_token() {
    for (dialect, text) in SAMPLES {
        let tree = tree(dialect, text);
        assert!(tree.problems.is_empty(), "{:?}", tree.problems);
        assert_eq!(printed(&tree, text), String::from_iter(text.split_whitespace()));
        assert_eq!(texts_of(dialect, text, TokenKind::Unknown), [""; 0]);
    }
}

#[test]
fn no_damage_loses_a_character() {
    for (dialect, text) in SAMPLES {
        for (at, character) in text.char_indices() {
            let without = format!("{}{}", &text[..at], &text[at + character.len_utf8()..]);
            for damaged in [&text[..at], &without] {
                let expected = String::from_iter(damaged.split_whitespace());
                assert_eq!(printed(&tree(dialect, damaged), damaged), expected);
            }
        }
    }
}

#[test]
fn references_are_tokens_but_not_in_strings_or_comments() {
    let of_kind = |kind| texts_of(Dialect::Yacc, YACC, TokenKind::Code(kind));
    assert_eq!(of_kind(CodeKind::Sigil), ["$", "$", "$<n>", "@"]);
    assert_eq!(of_kind(CodeKind::Position), ["1", "-1"]);
    assert_eq!(of_kind(CodeKind::Label), ["n"]);
    assert_eq!(of_kind(CodeKind::String), ["\"$1\""]);
    assert_eq!(of_kind(CodeKind::Comment), ["/* $2 */"]);
}

#[test]
fn each_notation_has_its_own_comments() {
    let comments = SAMPLES.map(|(dialect, text)| texts_of(dialect, text, TokenKind::Comment));
    let expected: [&[&str]; 5] = [
        &["// a token"],
        &["/* one /* two */ */"],
        &["# digits", "# sum"],
        &["# a list"],
        &["Grammar:", "(* a comment *)"],
    ];
    assert_eq!(comments, expected);
}

#[test]
fn a_broken_rule_keeps_its_symbols_and_hides_no_other_rule() {
    for (dialect, text) in [
        (Dialect::Yacc, "%%\na: b ) c ;\nb: 'x' ;"),
        (Dialect::Lalrpop, "grammar;\nA: T = <x:b> ) c;\nB = \"x\";"),
        (Dialect::Strict(Notation::Ebnf), "a -> b ) c\nb -> x"),
    ] {
        let tree = tree(dialect, text);
        let rules = tree.items.iter().filter_map(|item| match &item.kind {
            ItemKind::Rule(rule) => Some((
                item.origin,
                Vec::from_iter(rule.alternatives[0].terms.iter().filter_map(|term| term.text())),
            )),
            _ => None,
        });
        assert_eq!(Vec::from_iter(rules), [(Origin::Salvaged, vec!["b", "c"]), (Origin::Parsed, vec!["x"])]);
    }
}

/// Each of these would take quadratic time if the rule were read again for each of its parts.
#[test]
fn the_loose_reading_takes_a_very_long_rule() {
    const COUNT: usize = 40_000;
    let numbered: String = (1..=COUNT).map(|number| format!("| a ({number})\n")).collect();
    for (text, alternatives, terms) in [
        (format!("S -> {}{}", "( ".repeat(COUNT), ") ".repeat(COUNT)), 1, 2 * COUNT),
        (format!("{}S -> {}", " ".repeat(COUNT), "a ".repeat(COUNT)), 1, COUNT),
        (format!("{}S -> {}", " ".repeat(COUNT), "a\n".repeat(COUNT)), 1, COUNT),
        (format!("<s> ::= {}", "<a> {<b>} ".repeat(COUNT)), 1, 2 * COUNT),
        (format!("S -> a (0)\n{numbered}"), COUNT + 1, COUNT + 1),
    ] {
        let tree = tree(Dialect::Loose { is_ebnf: false }, &text);
        let found = &tree.rules().next().unwrap().alternatives;
        assert_eq!((found.len(), found.iter().map(|each| each.terms.len()).sum()), (alternatives, terms));
    }
}
