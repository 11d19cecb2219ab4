//! Programs that the second release accepts, and what they print.

use crate::run_in;

/// Options, a program, and its output.
const PROGRAMS: &[(&[&str], &str, &str)] = &[
    // A file of the prompt's entries, one a line.
    (&[], "(1 + 3) * 2\nans + 1\n", "8\n9\n"),
    (&[], "# sums\nint n := 4\nn * n\n\n-n\n1 < 2\n0.5", "16\n-4\ntrue\n0.5\n"),
    (&[], "func twice(int n): int return 2 * n end\ntwice(4) + 1", "9\n"),
    // A text that is a program stays one.
    (&[], "sqrt(4.0)", ""),
    (&[], "int n\nwhile n < 2\n  n := n + 1\nend\nwrite n", "2\n"),
    (&["--untyped"], "sum = sum + 7  half := float(sum) / 2.0  if sum = 7 then write half fi", "3.5\n"),
    (&["--untyped"], "x := 2\nx * y + 1", "1\n"),
];

#[test]
fn programs_print_what_they_did() {
    for (options, program, output) in PROGRAMS {
        let ran = run_in(&[("p.calc", program.as_bytes())], &[options, &["p.calc"][..]].concat(), "");
        assert_eq!((ran.status, ran.out.as_str()), (0, *output), "{program}\n{}", ran.err);
    }
}
