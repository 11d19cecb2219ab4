//! Programs that version 0.1.0 accepts, and what they do.

use crate::run_in;

/// A program, its input, and what it prints.
const PROGRAMS: &[(&str, &str, &str)] = &[
    ("", "", ""),
    ("int a read a real b read b write (float(a) + b) / 2.0 $$", "3 4.5", "3.75\n"),
    ("write 1 + 2 * 3, 10 - 4 - 3, -2^2, 2^3^2, 0^0, 2.0^-1", "", "7 3 -4 512 1 0.5\n"),
    ("write -7 / 2, -7 mod 2, 7 mod -2, trunc(-2.9), 27.0^(1/3)", "", "-3 -1 1 -2 1.0\n"),
    ("write -9223372036854775808, 1., .5, 1e3, .99E+9, 1e21", "", "-9223372036854775808 1.0 0.5 1000.0 990000000.0 1e21\n"),
    ("write 6 × 4 ÷ 3 − 1 – 1, 1 ≤ 2, 1 ≥ 2, 1 ≠ 2, 1 != 1, 1 <> 1", "", "6 true false true false false\n"),
    ("write not 1 < 2 or true and false, true or 1 / 0 == 0, false and 1 / 0 == 0", "", "false true false\n"),
    ("write \"a\\tb\\n\\\"c\\\\\", \"{ // # }\" // one\n# two\n/* three\n */ write 3, 5", "", "a\tb\n\"c\\ { // # }\n3 5\n"),
    (
        "write sqrt(9.0), sin(0.0), cos(0.0), tan(0.0), atan(0.0), exp(0.0), ln(1.0), floor(-1.5), ceil(1.2),
               round(2.5), abs(-3), min(2, 1), max(1.5, 0.5), pi()",
        "",
        "3.0 0.0 1.0 0.0 0.0 1.0 0.0 -2.0 2.0 3.0 3 1 1.5 3.141592653589793\n",
    ),
    ("int i; real x; bool b; int v[2]; write i, x, b, v[1], len(v);", "", "0 0.0 false 0 2\n"),
    ("read int n  real v[n]  bool b  read v[0], v[1], b  write v[0] + v[1], b", "2\n5 0.5 true", "5.5 true\n"),
    ("int x := 1  if true int x := x + 1 write x fi  write x", "", "2\n1\n"),
    ("for n := 1 to 3 do if n == 1 then write 10 elsif n == 2 write 20 else write 30 end end", "", "10\n20\n30\n"),
    ("int n := 3  for i := n downto 2 do n := 0 write i end  for i := 1 to 0 do write i end", "", "3\n2\n"),
    ("int n := 2  do check n  write n  n := n - 1 od  do break od", "", "2\n1\n"),
    ("int n  while n < 2 do do n := n + 1 break od write n end", "", "1\n2\n"),
    ("int n  while n < 1\ndo n := 1 end  do check false od  write n", "", "1\n"),
    ("write f(5)  func f(int n): int if n < 2 return 1 end return n * f(n - 1) end", "", "120\n"),
    ("int v[1]  func set(int a[], int n) a[0] := n return; write 0 end  set(v, 4)  write v[0]", "", "4\n"),
    ("int f := 2  func f(): int return f end  func abs(int n): int return 7 end  write f(), abs(1)", "", "2 7\n"),
    // A line end is only white space, and a call as a statement drops its result.
    ("int i := 5, j\nj := i\n--i\nwrite j\n+ 1", "", "11\n"),
    ("sqrt(4.0)\nabs(-1)\n", "", ""),
    ("if false then write 1 else if true then write 2 end end\nif true write 3 end if true write 4 end", "", "2\n3\n4\n"),
    // Other languages' words are ordinary names.
    (
        "int div := 1, step := 2, var := 3, let := 4, in := 5, begin := 6, unless := 7, program := 8, ans := 9
         int help, quit, exit, string, def, elif, until, repeat, True, End, größe, _1
         func print(int range) write range end  func pow(int a, int b): int return a end
         print(div + step + var + let + in + begin + unless + program + ans + pow(100, 2))",
        "",
        "145\n",
    ),
];

/// A program, its status, and the code of its first error.
const FAILURES: &[(&str, i32, &str)] = &[
    ("write 1 +", 1, "syntax"),
    ("int end", 1, "reserved-word"),
    ("write 9223372036854775808", 1, "literal-range"),
    ("int a int a", 1, "redefinition"),
    ("int a write b", 1, "undefined"),
    ("write 1 + 2.0", 1, "type-clash"),
    ("write float(1.0)", 1, "float-of-non-int"),
    ("write trunc(1)", 1, "trunc-of-non-real"),
    ("for i := 1 to 2 do i := 3 end", 1, "read-only"),
    ("write sqrt(4)", 1, "argument-mismatch"),
    ("func f(): int end", 1, "missing-return"),
    ("break", 1, "misplaced"),
    ("write 2 ^ 63", 3, "overflow"),
    ("write sqrt(-1.0)", 3, "domain"),
    ("write 1 mod 0", 3, "division-by-zero"),
    ("int v[1] write v[1]", 3, "index-out-of-range"),
    ("read int n", 3, "bad-input"),
    ("read real a read real b", 3, "end-of-input"),
    ("func f() f() end f()", 3, "limit"),
];

#[test]
fn programs_print_what_they_did() {
    for (program, input, output) in PROGRAMS {
        let ran = run_in(&[("p.calc", program.as_bytes())], &["p.calc"], input);
        assert_eq!((ran.status, ran.out.as_str()), (0, *output), "{program}\n{}", ran.err);
    }
}

#[test]
fn failures_keep_their_status_and_code() {
    for (program, status, code) in FAILURES {
        let ran = run_in(&[("p.calc", program.as_bytes())], &["--format", "short", "p.calc"], "1.5");
        assert_eq!((ran.status, ran.err.split(['[', ']']).nth(1)), (*status, Some(*code)), "{program}");
    }
}

#[test]
fn every_saved_form_opens() {
    let utf16 =
        |to_bytes: fn(u16) -> [u8; 2]| "\u{FEFF}write \"é\"\r\n".encode_utf16().flat_map(to_bytes).collect();
    let forms: [Vec<u8>; 4] = [
        b"\xEF\xBB\xBF# note\rwrite \"\xC3\xA9\"\r\x1A".to_vec(),
        b"write \"\xE9\"".to_vec(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
    ];
    for form in forms {
        assert_eq!(run_in(&[("p.calc", &form)], &["p.calc"], "").out, "é\n", "{form:?}");
    }
}
