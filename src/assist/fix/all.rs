//! Applies every fix of a text, round after round, for `check --fix`.

use calc_lr_base::source::Patch;

use super::merger::Merger;
use super::trials::{Attempt, Trials};
use crate::assist::diagnosis::{Diagnosis, Problem};

/// One fix can clear the way for another, and of two that touch, one waits for the next round.
const MAX_ROUNDS: usize = 50;
/// A round that is too large to try each fix alone is slow, so only this many are made.
const MAX_LARGE_ROUNDS: usize = 4;

/// `None` if no fix holds.
pub(crate) fn fix_all(original: &Diagnosis) -> Option<Attempt> {
    let mut fixed: Option<Attempt> = None;
    let mut large_rounds = 0;
    for _ in 0..MAX_ROUNDS {
        let before = fixed.as_ref().map_or(original, |so_far| &so_far.diagnosis);
        let trials = Trials::new(before);
        let Some(mut next) = round(before, &trials) else { break };
        large_rounds += usize::from(trials.is_exhausted());
        if let Some(so_far) = &fixed {
            next.patch = so_far.patch.then(before.as_written.source.text(), &next.patch);
        }
        fixed = Some(next);
        if large_rounds == MAX_LARGE_ROUNDS {
            break;
        }
    }
    fixed
}

/// As many fixes as hold together. Past the budget for single trials, proposals are tried only together.
fn round(before: &Diagnosis, trials: &Trials) -> Option<Attempt> {
    let mut patches: Vec<(Problem, Patch)> = Vec::new();
    let mut tried = 0;
    let errors = before.errors.iter().copied().filter(|error| !trials.is_repeat(error));
    for problem in errors.chain(before.warnings()) {
        let proposals = before.explain(&problem).proposals;
        if trials.is_exhausted() {
            patches.extend(proposals.into_iter().next().map(|first| (problem, first.patch)));
        } else if let Some((_, attempt)) = trials.first_that_holds(&problem, &proposals) {
            patches.push((problem, attempt.patch));
            tried += 1;
        }
    }
    // All the patches, or else those that held alone, or else the first of those.
    let mut counts = vec![patches.len(), tried, tried.min(1)];
    counts.dedup();
    counts.into_iter().find_map(|count| try_together(before, &patches[..count]))
}

fn try_together(before: &Diagnosis, patches: &[(Problem, Patch)]) -> Option<Attempt> {
    let mut merger = Merger::default();
    let mut targets = Vec::new();
    for (problem, patch) in patches {
        if merger.add(patch) {
            targets.push(*problem);
        }
    }
    Trials::new(before).try_together(merger.finish()?, &targets)
}

#[cfg(test)]
mod tests {
    use calc_lr_base::source::Source;

    use super::*;
    use crate::check::Analysis;
    use crate::syntax::ParseOptions;

    fn fixed(text: &str) -> String {
        let analysis = Analysis::new(Source::new("test.calc", text).unwrap(), ParseOptions::default());
        fix_all(&Diagnosis::new(analysis)).unwrap().patch.apply(text)
    }

    #[test]
    fn a_division_keeps_its_fraction_in_python_and_pascal() {
        assert_eq!(fixed("print(7 / 2, 7 // 2)"), "write 7.0 / 2.0, 7 / 2");
        assert_eq!(fixed("x = 1\nx = x / 2\nprint(x)"), "real x := 1.0\nx := x / 2.0\nwrite x");
        assert_eq!(
            fixed("var a: integer;\nbegin\na := 7;\nwriteln(a / 2, a div 2)\nend."),
            "int a;\na := 7;\nwrite float(a) / 2.0, a / 2\n"
        );
    }

    #[test]
    fn a_division_that_is_meant_to_be_whole_stays_so() {
        assert_eq!(fixed("a = 7\nprint(int(a / 2))"), "int a := 7\nwrite trunc(float(a) / 2.0)");
        assert_eq!(fixed("n = 8\nprint(n % 2, n / 2)"), "int n := 8\nwrite n mod 2, n / 2");
    }

    #[test]
    fn a_procedure_keeps_its_end() {
        assert_eq!(
            fixed(
                "program p;\nvar n: integer;\nprocedure p;\nbegin\n  n := 1;\nend;\nbegin\n  p;\n  writeln(n);\nend.\n"
            ),
            "int n;\nfunc p()\n  n := 1;\nend;\n  p();\n  write n;\n"
        );
    }

    #[test]
    fn one_habit_leaves_a_division_of_calc_alone() {
        assert_eq!(fixed("int a := 7\nprint(a / 2)"), "int a := 7\nwrite a / 2");
    }

    #[test]
    fn a_function_of_python_has_its_own_variables() {
        assert_eq!(
            fixed("x = 0\ndef f():\n    x = 5\nf()\nprint(x)"),
            "int x := 0\nfunc f()\n    int x := 5\nend\nf()\nwrite x"
        );
    }
}
