//! Recognises a whole text as Python or Pascal. One habit in a calc program does not make it either.

use foldhash::HashSet;

use super::tokens::Tokens;
use crate::syntax::token::{Kind, T};
use crate::syntax::tree::Conventions;

pub(super) fn conventions(text: &Tokens) -> Conventions {
    let is_python = is_python(text);
    Conventions {
        divides_exactly: is_python && !divides_only_whole_numbers(text) || is_pascal(text),
        assigns_locally: is_python && text.count(["global", "nonlocal"]) == 0,
    }
}

fn is_python(text: &Tokens) -> bool {
    let shows_it =
        |at| text.is_pair(at, "print", T!["("]) || text.is(at, T![":"]) && text.starts_line(at + 1);
    let declares = |at| text.has(at, Kind::is_type) && text.goes_on(at + 1, T![Id]);
    let is_foreign = |at| {
        text.is(at, [T![":="], T!["end"], T!["write"], T!["func"]])
            || text.is(at, ["{", "let", "var", "const", "double", "float"]) && !text.is(at + 1, T!["("])
    };
    text.places().any(shows_it) && !text.places().any(|at| declares(at) || is_foreign(at))
}

/// A name that is both divided and taken `%` is meant to stay whole, as in `if n % 2 == 0: n = n / 2`.
fn divides_only_whole_numbers(text: &Tokens) -> bool {
    let dividend = |sign: usize| text.word(sign.wrapping_sub(1));
    let whole: HashSet<&str> =
        text.find(T!["%"]).filter(|&sign| text.follows(sign, T![Id])).map(dividend).collect();
    !whole.is_empty()
        && text.find(T!["/"]).all(|sign| text.follows(sign, T![Id]) && whole.contains(dividend(sign)))
}

fn is_pascal(text: &Tokens) -> bool {
    text.count("begin") > 0 && text.count(["integer", "writeln", "program"]) > 0
}

#[cfg(test)]
mod tests {
    use crate::Source;
    use crate::assist::diagnosis::Diagnosis;
    use crate::assist::fix::mend_all;
    use crate::check::analysis::Findings;
    use crate::syntax::Reading;

    fn mended(text: &str) -> String {
        let findings = Findings::new(Source::new("test.calc", text).unwrap(), Reading::default());
        mend_all(&Diagnosis::new(findings)).unwrap().0.apply(text)
    }

    #[test]
    fn a_division_keeps_its_fraction_in_python_and_pascal() {
        assert_eq!(mended("print(7 / 2, 7 // 2)"), "write 7.0 / 2.0, 7 / 2");
        assert_eq!(mended("x = 1\nx = x / 2\nprint(x)"), "real x := 1.0\nx := x / 2.0\nwrite x");
        assert_eq!(
            mended("var a: integer;\nbegin\na := 7;\nwriteln(a / 2, a div 2)\nend."),
            "int a;\na := 7;\nwrite float(a) / 2.0, a / 2\n"
        );
    }

    #[test]
    fn a_division_that_is_meant_to_be_whole_stays_so() {
        assert_eq!(mended("a = 7\nprint(int(a / 2))"), "int a := 7\nwrite trunc(float(a) / 2.0)");
        assert_eq!(mended("n = 8\nprint(n % 2, n / 2)"), "int n := 8\nwrite n mod 2, n / 2");
    }

    #[test]
    fn a_procedure_keeps_its_end() {
        assert_eq!(
            mended(
                "program p;\nvar n: integer;\nprocedure p;\nbegin\n  n := 1;\nend;\nbegin\n  p;\n  writeln(n);\nend.\n"
            ),
            "int n;\nfunc p()\n  n := 1;\nend;\n  p();\n  write n;\n"
        );
    }

    #[test]
    fn one_habit_leaves_a_division_of_calc_alone() {
        assert_eq!(mended("int a := 7\nprint(a / 2)"), "int a := 7\nwrite a / 2");
    }

    #[test]
    fn a_function_of_python_has_its_own_variables() {
        assert_eq!(
            mended("x = 0\ndef f():\n    x = 5\nf()\nprint(x)"),
            "int x := 0\nfunc f()\n    int x := 5\nend\nf()\nwrite x"
        );
    }
}
