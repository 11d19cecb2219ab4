//! What the tests of a habit assert. `tests/cases/habits` holds whole reports.

use calc_lr_base::diagnostic::Diagnostic;
use calc_lr_base::source::Source;

use crate::assist::diagnosis::Diagnosis;
use crate::assist::fix::Trials;
use crate::assist::habits::habit::Habit;
use crate::check::Analysis;
use crate::syntax::ParseOptions;

pub(in crate::assist::habits) fn analyse(text: &str) -> Analysis {
    Analysis::new(Source::new("test.calc", text).unwrap(), ParseOptions::default())
}

fn errors(text: &str) -> Vec<Diagnostic> {
    let diagnosis = Diagnosis::new(analyse(text));
    let trials = Trials::new(&diagnosis);
    diagnosis.errors.iter().map(|error| trials.diagnostic(error)).collect()
}

#[track_caller]
fn only_error(text: &str, habit: &Habit) -> Diagnostic {
    let mut errors = errors(text);
    let messages: Vec<&str> = errors.iter().map(Diagnostic::message).collect();
    assert_eq!(errors.len(), 1, "{text}\n{messages:?}");
    assert_eq!(errors[0].labels()[0], (errors[0].span(), habit.label.to_owned()), "{text}\n{messages:?}");
    errors.remove(0)
}

/// `before` has one error, which is `habit`, and its fix gives `after`, which has none.
#[track_caller]
pub(super) fn assert_fixes(before: &str, habit: &Habit, after: &str) {
    let error = only_error(before, habit);
    assert_eq!(error.fix().map(|fix| fix.patch().apply(before)).as_deref(), Some(after), "{before}");
    assert!(errors(after).is_empty(), "{after}");
}

/// `text` has one error, which is `habit`, with help in words and no fix.
#[track_caller]
pub(super) fn assert_explains(text: &str, habit: &Habit) {
    let error = only_error(text, habit);
    assert_eq!((error.help(), error.fix()), (Some(habit.advice), None), "{text}");
}

/// `text` is calc, and stays so beside an error, when habits are looked for.
#[track_caller]
pub(super) fn assert_ignores(text: &str) {
    let messages: Vec<String> =
        errors(&format!("{text}\nwrite 1 + true")).iter().map(|error| error.to_string()).collect();
    assert_eq!(messages, ["error[type-clash]: `+` takes numbers, but has an int and a bool"], "{text}");
}
