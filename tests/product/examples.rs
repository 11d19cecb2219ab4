//! Every example runs, and gives an answer worked out apart from it.

use test_support::files::files_under;

use crate::support::run_with;

const EXPECTED: [(&str, &str, &str); 9] = [
    ("average", "3 4.5", "3.75\n"),
    ("collatz", "27", "111 steps, peak 9232\n"),
    ("gcd", "1071 462", "21\n"),
    ("hanoi", "2", "disc 1 from 1 to 2\ndisc 2 from 1 to 3\ndisc 1 from 2 to 3\n3 moves\n"),
    ("loan", "1000 12 2", "month payment interest balance\n1 507.51 10.0 502.49\n2 507.51 5.02 0.0\n"),
    ("newton", "6.25", "Newton: 2.5\nsqrt:   2.5\n"),
    ("primes", "12", "2\n3\n5\n7\n11\n5 primes up to 12\n"),
    ("sort", "6  3 -1 4 1 5 1", "-1\n1\n1\n3\n4\n5\n"),
    ("statistics", "8  2 4 4 4 5 5 7 9", "range 2.0 to 9.0\nmean 5.0\ndeviation 2.0\n"),
];

#[test]
fn each_example_gives_its_answer() {
    assert_eq!(files_under("examples").len(), EXPECTED.len(), "an example has no expected answer");
    for (name, input, output) in EXPECTED {
        let ran = run_with(&[&format!("examples/{name}.calc")], input.as_bytes());
        assert_eq!((ran.status, ran.out.as_str(), ran.err.as_str()), (0, output, ""), "{name}");
    }
}
