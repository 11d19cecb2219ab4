//! An edited `calc.lalrpop` means what LALRPOP's book says, or the build refuses it by name.

use crate::copy::{Copy, GRAMMAR, build_report};

const TOKENS: &str = r#""true", "false","#;
const OPERANDS: &str = "Operand: ExprId = {";
const STRAY: &str = "} else {\n    r\".\" => Stray,\n}";
const COMMENTS: &str = "r\"(//|#).*\" => { },";

fn add(copy: &Copy, place: &str, text: &str) {
    copy.edit(GRAMMAR, place, &format!("{place}\n{text}\n"));
}

/// What the edited calc prints for a program.
fn run(copy: &Copy, program: &str) -> String {
    std::fs::write(copy.root.join("p.calc"), program).unwrap();
    let built = copy.shell("cargo build");
    assert_eq!(built.status, 0, "{}", built.out);
    copy.shell("$CARGO_TARGET_DIR/debug/calc-lr --format short p.calc").out
}

#[test]
#[ignore = "builds a copy"]
fn a_conflict_or_an_error_fails_the_build_with_the_report_of_grammar_check() {
    let token = |entry: &str| format!("{TOKENS} {entry},");
    let edits = [
        (r#"<Sum> "+" <Term>"#, r#"<Sum> "+" <Sum>"#.to_owned(), "example: check x + x • + x\n"),
        (r#"<Sum> "+" <Term>"#, r#"<Sum> "+" <Trem>"#.to_owned(), "`Trem` is not defined"),
        (r#"<Sum> "+" <Term>"#, r#"<Sum> "plus" <Term>"#.to_owned(), "the token `\"plus\"` is not declared"),
        (TOKENS, token(r#"r"\{.*?\}" => { }"#), "cannot have a lazy repetition"),
        (TOKENS, token(r#"r"^;;.*$" => { }"#), "cannot have an anchor"),
        (TOKENS, token(r#"r"0[0-7]+" => Octal"#), "two tokens of one priority both match `00`"),
        (TOKENS, token(r#""int""#), "`\"int\"` is defined twice"),
        (STRAY, format!("{STRAY} match {{ \"@\" }}"), "a grammar has only one `match` block"),
    ];
    for (old, new, gist) in edits {
        let copy = Copy::unedited();
        let report = build_report(copy.edit(GRAMMAR, old, &new).shell("cargo build"));
        assert_eq!(report, copy.shell(&format!("calc-lr grammar check {GRAMMAR}")).out);
        assert!(report.contains(gist), "{report}");
    }
}

#[test]
#[ignore = "builds a copy"]
fn what_calc_cannot_do_without_is_named() {
    let copy = Copy::unedited();
    assert_eq!(
        build_report(copy.edit(GRAMMAR, "pub Program:", "pub Unit:").shell("cargo build")),
        "error: LALRPOP wrote no table-driven `ProgramParser`; the start symbol must be `pub Program`\n"
    );
    drop(copy);

    let copy = Copy::unedited();
    let built = copy.shell(&format!("sed -i.old 's/IntConst/Integer/g' {GRAMMAR}; cargo build"));
    assert_ne!(built.status, 0, "{}", built.out);
    assert!(built.out.contains("error: grammar/calc.lalrpop has no token IntConst\n"), "{}", built.out);
}

#[test]
#[ignore = "builds a copy"]
fn locations_are_byte_offsets() {
    let copy = Copy::unedited();
    add(&copy, TOKENS, r#""@", "?","#);
    add(
        &copy,
        OPERANDS,
        r#"<l:@L> "@" <a:@R> <b:@L> <e:Place> <r:@R> <n:Next> "?" => { println!("{l} {a} {b} {r} {n}"); e },"#,
    );
    add(&copy, STRAY, "Next: usize = @L;");
    assert_eq!(run(&copy, "int é write @  é   ?"), "13 14 16 18 21\n0\n");
}

#[test]
#[ignore = "builds a copy"]
fn an_err_from_a_fallible_action_refuses_the_program() {
    let rule = |error: &str| {
        format!(
            r#""@" <t:IntConst> =>? if t.span.range().len() == 1 {{ Ok(tree.make_leaf(Leaf::Int, t)) }} else {{
            Err(lalrpop_util::ParseError::User {{ error: {error} }}) }},"#
        )
    };
    let copy = Copy::unedited();
    add(&copy, TOKENS, r#""@","#);
    add(&copy, OPERANDS, &rule(r#""one digit only""#));
    assert_eq!(run(&copy, "write @7"), "7\n");
    assert_eq!(run(&copy, "write 1\nwrite 2 + @ 77 + 3"), "p.calc:2:11: error[syntax]: one digit only\n");
    assert_eq!(run(&copy, "write @77"), "p.calc:1:7: error[syntax]: one digit only\n");

    copy.edit(GRAMMAR, &rule(r#""one digit only""#), &rule(r#"format!("{} digits", t.span.range().len())"#));
    add(&copy, STRAY, "extern { type Error = String; }");
    assert_eq!(run(&copy, "write @777"), "p.calc:1:7: error[syntax]: 3 digits\n");
}

#[test]
#[ignore = "builds a copy"]
fn the_recovery_token_holds_what_was_dropped() {
    let copy = Copy::unedited();
    let action =
        r#"<e:!> ";"? => { println!("{} dropped", e.dropped_tokens.len()); tree.make_invalid_stmt() },"#;
    copy.edit(GRAMMAR, r#"! ";"?         => tree.make_invalid_stmt(),"#, action);
    assert_eq!(
        run(&copy, ") ) ) )\nwrite 1"),
        "4 dropped\np.calc:1:1: error[syntax]: expected a statement, found `)`\n"
    );
}

#[test]
#[ignore = "builds a copy"]
fn precedence_attributes_group_operators() {
    let copy = Copy::unedited();
    let text = std::fs::read_to_string(copy.root.join(GRAMMAR)).unwrap();
    let tiers = &text[text.find("Sum: ExprId").unwrap()..text.find("Factor: ExprId").unwrap()];
    // `+` binds tighter than `*` here, and `-` groups to the right, so that the edit shows.
    let levels = r#"Sum: ExprId = {
        #[precedence(level="0")] Factor,
        #[precedence(level="1")] #[assoc(side="left")] <Sum> "+" <Sum> => tree.make_bin_op(Add, <>),
        #[precedence(level="2")] #[assoc(side="left")] <Sum> "*" <Sum> => tree.make_bin_op(Multiply, <>),
        <Sum> "/" <Sum> => tree.make_bin_op(Divide, <>),
        #[precedence(level="3")] #[assoc(side="right")] <Sum> "-" <Sum> => tree.make_bin_op(Subtract, <>),
    };"#;
    copy.edit(GRAMMAR, tiers, levels);
    assert_eq!(run(&copy, "write 2 * 3 + 4, 10 - 4 - 3, 24 / 4 / 2"), "14 9 3\n");
}

#[test]
#[ignore = "builds a copy"]
fn a_match_block_may_be_written_in_any_legal_way() {
    let copy = Copy::unedited();
    copy.edit(GRAMMAR, "\nmatch {", "\n/* a match { /* nested */ } */\n    match /* ours */ {");
    add(
        &copy,
        TOKENS,
        r##"/* "no", */ "\x40", r"(?i)yes" => "YES", "\\\"" => Odd, r#"`"*`"# => r"tick", _,"##,
    );
    copy.edit(GRAMMAR, r#"r"[\s\u{180E}\u{200B}\u{FEFF}]+" => { },"#, r#"r"\s*" => { },"#);
    copy.edit(GRAMMAR, STRAY, "}");
    let operands = [r#""@""#, r#""YES""#, "Odd", r#"r"tick""#, r#""→""#, r##"r#"~"+"#"##];
    add(
        &copy,
        OPERANDS,
        &operands.map(|token| format!("<{token}> => tree.make_leaf(Leaf::True, <>),")).concat(),
    );
    assert_eq!(run(&copy, r#"write @, Yes, \", `""`, →, ~"""#), "true true true true true true\n");
    assert_eq!(
        run(&copy, "write 1 ¤"),
        "p.calc:1:9: error[syntax]: the character `¤` (U+00A4) has no meaning here\n"
    );
}

#[test]
#[ignore = "builds a copy"]
fn with_nothing_to_skip_declared_white_space_is_skipped() {
    let copy = Copy::unedited();
    for entry in
        [r#"r"[\s\u{180E}\u{200B}\u{FEFF}]+" => { },"#, COMMENTS, r#"r"/\*([^*]|\*+[^*/])*\*+/" => { },"#]
    {
        copy.edit(GRAMMAR, entry, "");
    }
    assert_eq!(run(&copy, "write 1\n\t+ 2"), "3\n");
    assert_eq!(run(&copy, "write 1 #"), "p.calc:1:9: error[syntax]: the character `#` has no meaning here\n");
}

#[test]
#[ignore = "builds a copy"]
fn hundreds_of_tokens_stay_apart() {
    let copy = Copy::unedited();
    let words = || (0..300).map(|number| (number, format!("k{number}")));
    add(&copy, TOKENS, &words().map(|(_, word)| format!("{word:?}, ")).collect::<String>());
    let statements = words().map(|(number, word)| format!("{word:?} => {number},"));
    add(&copy, STRAY, &format!("Word: u32 = {{ {} }};", statements.collect::<String>()));
    add(&copy, "Direction: Direction = {", r#"<n:Word> => { println!("{n}"); Up },"#);
    let program: String = words().map(|(_, word)| format!("for i := 1 {word} 0 do end\n")).collect();
    let numbers: String = words().map(|(number, _)| format!("{number}\n")).collect();
    assert_eq!(run(&copy, &(program + "write 1 + 2 * 3")), numbers + "7\n");
}
