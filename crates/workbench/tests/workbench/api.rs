//! The library as a tool would use it.

use calc_lr_workbench::{Code, Format, Grammar, Method, ParseError, ParseNode, Source};

fn source(name: &str, text: &str) -> Source {
    Source::new(name, text).unwrap()
}

fn bracketed(node: ParseNode, input: &Source) -> String {
    match node.token() {
        Some(span) => input.text()[span.range()].to_owned(),
        None => {
            let children: String =
                node.children().map(|child| format!(" {}", bracketed(child, input))).collect();
            format!("({}{children})", node.symbol())
        }
    }
}

#[test]
fn a_tree_has_the_rules_and_the_text_of_its_tokens() {
    let text = r#"grammar; pub Sum: () = { Sum "+" Atom, Atom }; Atom: () = { r"[0-9]+", "(" Sum? ")" };"#;
    let grammar = Grammar::read(&source("g.lalrpop", text), &[]).unwrap();
    let input = source("input", "12 + ()");
    assert_eq!(
        bracketed(grammar.parse(&input).unwrap().root(), &input),
        "(Sum (Sum (Atom 12)) + (Atom ( )))"
    );

    let Err(ParseError::Input(error)) = grammar.parse(&source("input", "1 2")) else { panic!("it parsed") };
    assert_eq!(
        (error.message(), error.span().range()),
        ("expected `+` or the end of input, found `2`", 2..3)
    );
}

#[test]
fn a_conflict_is_never_settled_in_silence() {
    let grammar = Grammar::read(&source("g.bnf", "E -> E E | n"), &[]).unwrap();
    let parsed = grammar.parse(&source("input", "n"));
    assert!(matches!(parsed, Err(ParseError::Grammar(error)) if error.code() == Code::Conflict));
}

#[test]
fn a_report_gives_the_classes_and_the_conflicts_of_one_method() {
    let text = source("g.bnf", "S -> a X d | b Y d | a Y e | b X e\nX -> c\nY -> c");
    let grammar = Grammar::read(&text, &[]).unwrap();
    let canonical = grammar.check(None);
    let merged = grammar.check(Some(Method::Lalr1));
    assert!(canonical.passes() && canonical.conflicts().is_empty() && !canonical.is_in(Method::Lalr1));
    assert!(!merged.passes() && !merged.conflicts()[0].is_ambiguous());
    assert_eq!(
        merged.render(&text, Format::Short),
        "g.bnf:2:6: error[conflict]: reduce/reduce conflict on `d`
g.bnf: 6 productions, 5 terminals, 13 LR(0) states, from `S`
terminals: a d b e c
LR(0): no   SLR(1): no   LALR(1): no   LR(1): yes   LL(1): no
not LALR(1): 1 conflict
"
    );
}

#[test]
fn features_choose_the_rules() {
    let text = source("g.lalrpop", r#"grammar; pub S = A; #[cfg(feature = "on")] A = "a";"#);
    assert!(Grammar::read(&text, &["on"]).is_ok());
    assert_eq!(Grammar::read(&text, &[]).unwrap_err()[0].message(), "`A` is not defined");
}
