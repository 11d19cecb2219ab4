//! Arguments, streams, formats and exit statuses.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use serde_json::json;
use test_support::files::scratch;
use test_support::process::finish;
use test_support::texts::utf16;

use crate::support::{BINARY, check, run, run_with};

#[test]
fn a_lone_expression_is_written() {
    let pairs = [
        ("(1+3)*2", "8\n"),
        ("-2^2", "-4\n"),
        ("sqrt(4.0)", "2.0\n"),
        ("1 < 2", "true\n"),
        ("int n", ""),
        ("", ""),
    ];
    for (text, output) in pairs {
        let ran = run(&["-e", text]);
        assert_eq!((ran.status, ran.out.as_str()), (0, output), "{text}");
    }
    assert_eq!(run_with(&[], b"1 + 1").out, "2\n");
    assert!(run(&["-e", "1 +"]).err.contains("expected an expression"));
}

#[test]
fn standard_input_is_a_program() {
    for arguments in [&[][..], &["-"], &["run", "-"]] {
        assert_eq!(run_with(arguments, b"write 6 * 7").out, "42\n");
    }
}

#[test]
fn statuses_tell_failures_apart() {
    let status = |arguments: &[&str]| run(arguments).status;
    assert_eq!(status(&["--help"]), 0);
    assert_eq!(run(&["--version"]).out, format!("calc-lr {}\n", env!("CARGO_PKG_VERSION")));
    assert_eq!(status(&["-e", "write x"]), 1);
    assert_eq!(status(&["--no-such-flag"]), 2);
    assert_eq!(status(&["no-such-file.calc"]), 2);
    assert_eq!(status(&["examples"]), 2);
    assert_eq!(status(&["--format", "json", "grammar", "list"]), 2);
    assert_eq!(status(&["explain", "no-such-code"]), 2);
    assert_eq!(status(&["-e", "1 / 0"]), 3);
}

#[test]
fn check_reads_every_file_and_runs_none() {
    let good = scratch("good.calc", "write 1 / 0");
    let bad = scratch("bad.calc", "write é + ü");
    let silent = run(&["check", &good.path]);
    assert_eq!((silent.status, silent.out + &silent.err), (0, String::new()));
    let ran = run(&["check", "--format", "json", "missing.calc", &bad.path, &good.path]);
    assert_eq!(ran.status, 2);
    assert!(ran.err.contains("cannot read missing.calc"));
    let second: serde_json::Value = serde_json::from_str(ran.out.lines().nth(1).unwrap()).unwrap();
    let expected = json!({
        "file": bad.path, "line": 1, "column": 11, "end_line": 1, "end_column": 12, "severity": "error",
        "code": "undefined", "message": "`ü` is not declared", "help": "a variable is declared before its use, with its type",
        "fix": null,
    });
    assert_eq!(second, expected);
}

#[test]
fn people_get_a_hundred_reports_and_tools_get_all() {
    let program: String = (0..260).map(|line| format!("int n{line} write x{}\n", line / 2)).collect();
    let human = run(&["-e", &program]).err;
    assert_eq!(human.matches("error[undefined]").count(), 100);
    assert!(human.contains("and 30 more"));
    assert_eq!(run(&["--format", "short", "-e", &program]).err.lines().count(), 260);
}

#[test]
fn a_pipe_gets_colour_only_when_asked() {
    assert!(!run(&["-e", "x"]).err.contains('\x1b'));
    assert!(run(&["--color", "always", "-e", "x"]).err.contains('\x1b'));
}

#[test]
fn a_report_survives_long_lines_and_control_characters() {
    let file = scratch("long.calc", format!("\r\nwrite \"\x1b[2J\", {}é", "1 + ".repeat(30_000)));
    let report = run(&[&file.path]).err;
    assert!(report.contains("long.calc:2:120015]"), "{report}");
    assert!(report.contains('␛') && !report.contains('\x1b') && report.len() < 1000, "{report}");
}

#[test]
fn input_is_read_in_any_encoding() {
    let wide = utf16("\u{FEFF}3\r\n−4.5\r\n");
    for input in [&wide[..], b"\xEF\xBB\xBF3\r-4.5\x1A", b"3\xA0\x964.5", "3\u{2003}-4.5".as_bytes()] {
        assert_eq!(run_with(&["examples/average.calc"], input).out, "-0.75\n", "{input:?}");
    }
}

#[test]
#[cfg(unix)]
fn bash_completes_at_every_level() {
    let script = scratch("calc-lr.bash", run(&["completions", "bash"]).out);
    let complete = |line: &str| {
        let program = r#"source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
            [[ $(complete -p calc-lr) =~ -F\ ([^ ]+) ]] && "${BASH_REMATCH[1]}" "$1" "${@: -1}" "${@: -2:1}"
            echo -n "${COMPREPLY[*]}""#;
        finish(Command::new("bash").args(["-c", program, &script.path]).args(line.split(' ')), b"").out
    };
    assert_eq!(complete("calc-lr gr"), "grammar");
    assert_eq!(complete("calc-lr check --for"), "--format");
    assert_eq!(complete("calc-lr grammar tra"), "trace transform");
    assert_eq!(complete("calc-lr grammar transform --remove-l"), "--remove-left-recursion");
    assert_eq!(complete("calc-lr grammar check --method l"), "lr0 lalr1 lr1 ll1");
    assert_eq!(complete("calc-lr show parse"), "parse-tree");
}

#[test]
fn the_manual_page_follows_the_arguments() {
    let page = run(&["man"]).out;
    assert!(
        page.contains(".TH calc-lr 1")
            && page.contains(".SS \"calc-lr grammar coverage\"")
            && page.contains("fail\\-under")
    );
}

#[test]
fn a_binary_file_gets_one_message() {
    let ran = run(&["--format", "short", BINARY]);
    assert!(ran.status != 0 && ran.err.lines().count() == 1 && ran.err.contains("binary"), "{ran:?}");
}

#[test]
fn output_is_flushed_before_waiting_and_a_closed_pipe_is_quiet() {
    let mut child = Command::new(BINARY)
        .args(["-e", "write 1 read int n do write n od"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    assert_eq!(lines.next().unwrap().unwrap(), "1");
    child.stdin.as_mut().unwrap().write_all(b"2\n").unwrap();
    assert_eq!(lines.next().unwrap().unwrap(), "2");
    drop(lines);
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_reported() {
    let full = std::fs::File::create("/dev/full").unwrap();
    let output = Command::new(BINARY).args(["-e", "1"]).stdout(full).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("No space left"));
}

#[test]
fn warnings_are_not_among_the_diagnostics() {
    let checked = check("write 27.0^(1/3)");
    let warnings: Vec<String> = checked.warnings().map(|warning| warning.to_string()).collect();
    assert_eq!(warnings, ["warning[suspicious]: `1/3` divides two ints, and gives 0"]);
    assert!(checked.diagnostics().len() == 0 && checked.compile().is_ok());
}
