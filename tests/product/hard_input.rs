//! Huge, deep and endless input gets the right result or a clear refusal.

use test_support::files::scratch;
use test_support::process::Ran;

use crate::support::{run, run_with};

fn on_program(arguments: &[&str], text: &str) -> Ran {
    run(&[arguments, &[&scratch("hard.calc", text).path]].concat())
}

fn codes(text: &str) -> Vec<String> {
    let errors = on_program(&["check", "--format", "short"], text).err;
    errors.lines().map(|line| line.split(['[', ']']).nth(1).unwrap().to_owned()).collect()
}

#[test]
fn flat_chains_have_no_limit() {
    let sum = format!("write 0{}", "+1".repeat(1_000_000));
    assert_eq!(on_program(&[], &sum).out, "1000000\n");
    assert_eq!(on_program(&["show", "tree", "--format", "sexp"], &sum).out.matches('+').count(), 1_000_000);
    assert_eq!(on_program(&[], &format!("write true{}", " and true".repeat(100_000))).out, "true\n");
    assert_eq!(
        on_program(&[], &format!("if false {} else write 1 end", "elsif false ".repeat(100_000))).out,
        "1\n"
    );
    let variables: String = (0..300_000).map(|index| format!("int v{index} := {index}\n")).collect();
    assert_eq!(on_program(&[], &format!("{variables} write v7 + v299999")).out, "300006\n");
    let calls =
        "func f(int n): int  if n == 0 then return v70000 end  return f(n - 1) + 1 end  write f(5000)";
    assert_eq!(on_program(&[], &format!("{variables} {calls}")).out, "75000\n");
}

#[test]
fn what_is_too_large_to_read_is_refused_with_a_way_out() {
    let sum = format!("write 0{}", "+1".repeat(20_000));
    for view in [
        &["tree"][..],
        &["types", "--format", "svg"],
        &["parse-tree", "--format", "dot"],
        &["trace"],
        &["page"],
    ] {
        let ran = on_program(&[&["show"], view].concat(), &sum);
        assert!(
            ran.status == 1
                && ran.out.is_empty()
                && ran.err.contains("the limit is")
                && ran.err.contains("json"),
            "{view:?}: {}",
            ran.err
        );
    }
}

#[test]
fn a_thousand_levels_fit_and_a_million_are_refused() {
    let widest = "false or true and not 1 < 1 + 1 * -1 ^ f(0, ";
    let program = format!(
        "func f(int a, bool b): int return 0 end write {}true{}",
        widest.repeat(1000),
        ")".repeat(1000)
    );
    assert_eq!(on_program(&[], &program).out, "true\n");
    assert_eq!(on_program(&[], &format!("write {}1", "-".repeat(19_000))).out, "1\n");
    assert_eq!(
        on_program(&[], &format!("{}write 1{}", "if true ".repeat(4_000), " end".repeat(4_000))).out,
        "1\n"
    );
    for (start, level) in [("write ", "("), ("write ", "-"), ("write ", "2^"), ("", "if true then ")] {
        assert_eq!(codes(&format!("{start}{}1", level.repeat(1_000_000))), ["limit"], "{level}");
    }
}

#[test]
fn long_damage_is_one_error_and_separate_errors_are_all_reported() {
    assert_eq!(codes(&format!("write {}{}", "(".repeat(900), ",".repeat(1_000_000))), ["syntax"]);
    assert_eq!(codes(&"write 1 + * 2\n".repeat(20_000)).len(), 20_000);
    let near_misses: String =
        (0..20_000).map(|index| format!("int total{index} write totl{index}\n")).collect();
    assert_eq!(codes(&near_misses).len(), 20_000);
}

#[test]
fn arrays_are_freed_however_their_scope_is_left() {
    let program = "func f(): int  bool big[300000000]  return 1 end
                   for i := 1 to 8 do  do bool big[300000000] check false od  int n := f()  end  write 1";
    assert_eq!(on_program(&[], program).out, "1\n");
}

#[test]
fn an_endless_value_is_refused_and_not_split() {
    let input = format!("0.{} 5", "3".repeat(200_000));
    let ran = run_with(&["--format", "short", "-e", "real a, b read a, b write b"], input.as_bytes());
    let shown = format!("0.{}…", "3".repeat(58));
    let message =
        format!("`a` needs a real, but the input `{shown}` is over the limit of 64 KiB for one value");
    assert_eq!((ran.status, ran.err), (3, format!("<text>:1:16: error[bad-input]: {message}\n")));
}
