//! Every fix that is offered holds, and `check --fix` applies them safely.

use std::fs;

use calc_lr::{Code, Diagnostic, Fix};
use test_support::files::scratch;
use test_support::texts::{damage, utf16};

use crate::support::{check, examples, run, tokens_of};

/// Programs with one error, and what each prints once it is fixed. `None` if it gets only advice.
const ONE_ERROR: &[(&str, Option<&str>)] = &[
    ("real c := 100.0\nwrite 9/5*c + 32.0\n", Some("212.0")),
    ("int a := 7, b := 2\nreal q := a / b\nwrite q\n", Some("3.5")),
    ("int x := 3\nwrite \"x is\" + x\n", Some("x is 3")),
    ("print(\"hi\")\n", Some("hi")),
    ("max := 3\n", Some("")),
    ("int a := 7\nwrite a div 2\n", Some("3")),
    ("let d = 3.5\nwrite d\n", Some("3.5")),
    ("var x: int\nvar y: real\nx := 7\nwrite x\n", Some("7")),
    ("int n := 2\nif n == 1 then\n  write 1\nelse if n == 2 then\n  write 2\nend\n", Some("2")),
    ("if true then\n  write 1\nend if\nwrite 2\n", Some("1 2")),
    ("int i\ni++\nwrite i\n", Some("1")),
    ("int[3] a\nwrite len(a)\n", Some("3")),
    ("real x := 2.5\nwrite (int) x\n", Some("2")),
    ("real x := 1,000,000\n", None),
    ("int i\nwhile (i < 2) {\n  if (i > 0) {\n    write i\n  }\n  i := i + 1\n}\n", Some("1")),
    ("int x\nread(x)\n", None),
    ("def f(x):\n  return x\n", None),
    ("int sq(int x)\n  return x * x\nend\nwrite sq(3)\n", Some("9")),
    ("for i in range(3):\n  write i\n", None),
    ("int i\ndo\n  i := i + 1\nwhile i < 3;\n", None),
    ("string s := \"Ann\"\nwrite s\n", None),
    ("program P;\nwrite 1\n", None),
    ("write pow(2, 3)\n", Some("8")),
    ("int total := 1\ntotl := totl + 1\nwrite total\n", Some("2")),
    ("int i := 3;\n--i;\nwrite i\n", Some("2")),
];

#[test]
fn a_division_that_was_written_for_ints_stays_so() {
    for (program, prints) in [
        ("int a := 7\nwrite a div 2 + 0.5\n", "3.5\n"),
        ("def half(n):\n  return n // 2\nprint(half(7), 9 // 2)\n", "3 4\n"),
    ] {
        let file = scratch("p.calc", program);
        run(&["check", "--fix", &file.path]);
        assert_eq!(run(&[&file.path]).out, prints, "{program}");
    }
}

#[test]
fn where_the_meaning_is_in_doubt_there_is_no_fix() {
    let programs = [
        "write 1 << 3",
        "write 1 + 2) * 3",
        "write (1 + 2 * 3",
        "write 2 x 3",
        "write 1 000",
        "int x\nif x == 1 or 3 then write x end",
        "int x := 5\nx <- 2\nwrite x",
        "real a\nwrite a div 2",
        "int n := 2.5",
    ];
    for program in programs {
        let file = scratch("p.calc", program);
        let ran = run(&["check", "--fix", &file.path]);
        assert_eq!((ran.status, ran.out.as_str()), (1, ""), "{program}");
    }
}

#[test]
fn a_habit_is_one_error_and_its_fix_keeps_what_was_meant() {
    for &(program, prints) in ONE_ERROR {
        let errors = run(&["check", &scratch("p.calc", program).path]).err;
        assert_eq!(errors.matches("error[").count(), 1, "{errors}");
        let Some(prints) = prints else { continue };
        let file = scratch("p.calc", program);
        assert_eq!(run(&["check", "--fix", &file.path]).status, 0, "{program}");
        assert_eq!(
            run(&[&file.path]).out.split_whitespace().collect::<Vec<_>>().join(" "),
            prints,
            "{program}"
        );
    }
}

/// Applies a fix with none of the product's help. Also gives, for each byte, the offset that it came from.
fn apply(text: &str, fix: &Fix) -> (String, Vec<Option<usize>>) {
    let mut fixed = text.to_owned();
    let mut origins = Vec::from_iter((0..=text.len()).map(Some));
    for edit in fix.edits().iter().rev() {
        fixed.replace_range(edit.span().range(), edit.text());
        origins.splice(edit.span().range(), vec![None; edit.text().len()]);
    }
    (fixed, origins)
}

/// `docs/fixes.md` quotes the share that this prints.
#[test]
fn every_fix_for_a_damaged_program_holds() {
    let programs = examples();
    let mut spares = tokens_of(&programs);
    spares
        .extend(["=", "{", "}", "++", "print", "div", "1.5", "&&", "elif", ":", "True", "begin"].repeat(10));
    let place = |error: &Diagnostic| (Some(error.span().start()), error.code());
    let mut random = fastrand::Rng::with_seed(2);
    let mut errors = 0;
    let mut fixes = 0;
    for program in programs.iter().cycle().take(450) {
        let text = (0..random.u8(1..3)).fold(program.clone(), |text, _| damage(&text, &spares, &mut random));
        let before: Vec<Diagnostic> = check(&text).diagnostics().collect();
        errors += before.len();
        for (index, fix) in before.iter().enumerate().filter_map(|(index, error)| Some((index, error.fix()?)))
        {
            let (fixed, origins) = apply(&text, fix);
            let mut others: Vec<(Option<usize>, Code)> = before.iter().map(place).collect();
            others.remove(index);
            for left in check(&fixed).diagnostics() {
                assert!(
                    others.contains(&(origins[left.span().start()], left.code())),
                    "{text}\n{fix:?}\n{left}"
                );
            }
            fixes += 1;
        }
    }
    println!("{fixes} of {errors} errors have a fix");
    assert!(fixes * 5 > errors, "{fixes} of {errors}");
}

#[test]
fn fixing_shows_the_diff_and_reports_what_is_left() {
    let file = scratch("p.calc", "int i\ni++\nwrite i + true\n");
    let ran = run(&["check", "--fix", "--format", "short", &file.path]);
    let path = &file.path;
    assert_eq!(
        ran.out,
        format!("--- {path}\n+++ {path}\n@@ -1,3 +1,3 @@\n int i\n-i++\n+i := i + 1\n write i + true\n")
    );
    assert_eq!(
        ran.err,
        format!("{path}:3:9: error[type-clash]: `+` takes numbers, but has an int and a bool\n")
    );
    assert_eq!(ran.status, 1);
    assert_eq!(
        run(&["check", "--fix", "-"]).err,
        "error: `--fix` rewrites files, and cannot take a stream\n"
    );
}

#[test]
fn more_fixes_than_can_be_tried_singly_are_tried_together() {
    let file = scratch("p.calc", format!("int x\n{}", "x = x % 7 + 1\n".repeat(3000)));
    assert_eq!(run(&["check", "--fix", &file.path]).status, 0);
    assert_eq!(
        fs::read_to_string(&file.path).unwrap(),
        format!("int x\n{}", "x := x mod 7 + 1\n".repeat(3000))
    );
}

#[test]
fn a_fixed_file_keeps_its_encoding_and_line_ends() {
    let file = scratch("p.calc", utf16("\u{FEFF}# é\r\nif true:\r\n  write 1\r\n"));
    assert_eq!(run(&["check", "--fix", &file.path]).status, 0);
    assert_eq!(fs::read(&file.path).unwrap(), utf16("\u{FEFF}# é\r\nif true then\r\n  write 1\r\nend\r\n"));
}

#[cfg(unix)]
mod unix {
    use std::fs::{self, Permissions};
    use std::os::unix::fs::{PermissionsExt, symlink};

    use test_support::files::scratch;

    use crate::support::{run, run_shell};

    #[test]
    fn a_fixed_file_keeps_its_links_and_permissions() {
        for is_linked_twice in [false, true] {
            let file = scratch("p.calc", "int x = 1\n");
            let soft = format!("{}.soft", file.path);
            let hard = format!("{}.hard", file.path);
            fs::set_permissions(&file.path, Permissions::from_mode(0o741)).unwrap();
            symlink(&file.path, &soft).unwrap();
            let other = if is_linked_twice {
                fs::hard_link(&file.path, &hard).map(|()| &hard).unwrap()
            } else {
                &file.path
            };
            assert_eq!(run(&["check", "--fix", &soft]).status, 0);
            assert_eq!(fs::read_to_string(other).unwrap(), "int x := 1\n");
            assert!(fs::symlink_metadata(&soft).unwrap().is_symlink());
            assert_eq!(fs::metadata(&file.path).unwrap().permissions().mode() & 0o777, 0o741);
        }
    }

    /// The limit on a file's size lets the old text be written, but not the new.
    #[test]
    fn a_failed_write_loses_nothing() {
        for linking in ["true", "ln p.calc other"] {
            let text = format!("int x\n{}", "x++\n".repeat(120));
            let file = scratch("p.calc", &text);
            let folder = file.path.trim_end_matches("p.calc");
            let ran = run_shell(&format!(
                "cd {folder}; {linking}; trap '' XFSZ; ulimit -f 1; calc-lr check --fix p.calc"
            ));
            assert_eq!((ran.status, ran.out.as_str()), (2, "error: cannot write p.calc: File too large\n"));
            assert_eq!(fs::read_to_string(&file.path).unwrap(), text);
            assert_eq!(fs::read_dir(folder).unwrap().count(), if linking == "true" { 1 } else { 2 });
        }
    }
}
