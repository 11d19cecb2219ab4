//! The tokens of a `.lalrpop` file mean what they do to LALRPOP.

use calc_lr_workbench::{Format, Grammar, Source};

fn errors(rules: &str) -> String {
    let source = Source::new("g.lalrpop", format!("grammar;\n{rules}")).unwrap();
    let errors = Grammar::read(&source, &[])
        .map_or_else(|errors| errors, |read| read.check(None).diagnostics().to_vec());
    errors.iter().map(|error| error.render(&source, Format::Human)).collect()
}

#[test]
fn an_overlap_shows_both_patterns_and_a_shortest_text() {
    assert_eq!(
        errors("pub S = {\n  r\"0b[01]+\",\n  r\"[0-9]+(.[0-9]+)?\",\n};"),
        r#"error[token-overlap]
  × two tokens of one priority both match `0b0`
   ╭─[g.lalrpop:4:3]
 3 │   r"0b[01]+",
   ·   ─────┬────
   ·        ╰── this matches it
 4 │   r"[0-9]+(.[0-9]+)?",
   ·   ─────────┬─────────
   ·            ╰── and so does this
   ╰────
  help: let `r"0b[01]+"` win: `match { _ } else { r"[0-9]+(.[0-9]+)?" }`
"#
    );
}

#[test]
fn only_a_tie_for_first_place_is_an_overlap() {
    let message =
        |rules| errors(rules).lines().nth(1).map(|line| line.trim_start_matches([' ', '×']).to_owned());
    let both = |text| Some(format!("two tokens of one priority both match {text}"));
    assert_eq!(message(r#"pub S = { r"[a-m]", r"[m-z]" };"#), both("`m`"));
    assert_eq!(message(r#"pub S = { r"[a-m]", r"[m-z]", "m" };"#), None);
    assert_eq!(message(r#"match { r"[a-m]" } else { _ } pub S = { r"[a-m]", r"[m-z]" };"#), None);
    assert_eq!(message(r#"pub S = { r"\p{Greek}{2}", r"[ω-я]+" };"#), both("`ωω`"));
    assert_eq!(message(r#"pub S = { r"a*", r"b*" };"#), both("the empty text"));
    assert_eq!(message(r#"match { "a" => A, _ } pub S = A "a";"#), both("`a`"));
}

#[test]
fn a_lazy_pattern_is_refused() {
    assert_eq!(
        errors(r#"pub S = r"<.*?>";"#),
        r#"error[invalid-grammar]
  × LALRPOP's patterns cannot have a lazy repetition, such as `*?` or `+?`
   ╭─[g.lalrpop:2:9]
 2 │ pub S = r"<.*?>";
   ·         ────┬───
   ·             ╰── this one does
   ╰────
  help: a token is always the longest match; say what cannot be inside it, as in `<[^>]*>` for `<.*?>`
"#
    );
}

#[test]
fn white_space_that_nobody_declared_wins_a_tie() {
    let accepts = |rules: &str| {
        let grammar =
            Grammar::read(&Source::new("g.lalrpop", format!("grammar; {rules}")).unwrap(), &[]).unwrap();
        grammar.parse(&Source::new("input", "a\n").unwrap()).is_ok()
    };
    assert!(!accepts(r#"pub S = "a" "\n";"#));
    assert!(accepts(r#"match { " " => { }, _ } pub S = "a" "\n";"#));
}

#[test]
fn verbatim_input_keeps_its_carriage_returns() {
    let text = r#"grammar; match { " " => {}, _ } pub S: () = "GET" "\r\n" => ();"#;
    let grammar = Grammar::read(&Source::new("g.lalrpop", text).unwrap(), &[]).unwrap();
    let accepts = |input| grammar.parse(&Source::verbatim("input", input).unwrap()).is_ok();
    assert!(accepts("GET\r\n") && !accepts("GET\n"));
}
