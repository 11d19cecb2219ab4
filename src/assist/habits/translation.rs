//! Runs each habit over a text in turn, and words what was found.

use std::ops::Range;
use std::sync::OnceLock;

use foldhash::HashSet;

use super::conventions::conventions_of;
use super::habit::{Grouping, Habit};
use super::known::HABITS;
use super::tokens::{Context, Tokens};
use super::uses::Uses;
use crate::check::{Analysis, ProgramError};
use crate::syntax::tree::{Conventions, Scalar};
use calc_lr_base::diagnostic::{Code, Diagnostic, Explanation};
use calc_lr_base::source::{Patch, Source, Span};
use calc_lr_base::text::quote;
use calc_lr_base::trial::Edited;

/// Each habit reads the whole text, so a longer one is judged as it is written.
const MAX_BYTES: usize = 1 << 20;

/// The types to try for what was written with none.
const GUESSES: [Scalar; 2] = [Scalar::Int, Scalar::Real];

/// A text with its habits rewritten as calc.
#[derive(Debug)]
pub(crate) struct Translation {
    pub(crate) analysis: Analysis,
    /// From the text as written to that of `analysis`.
    pub(crate) patch: Patch,
    found: Vec<Found>,
    /// The starts of the lines where a clash of types is part of a habit.
    converting_lines: HashSet<usize>,
    /// For each guess, the edits for all the habits, if they keep the meaning.
    whole_fixes: OnceLock<Vec<Patch>>,
}

/// One habit in one text.
#[derive(Debug)]
struct Found {
    habit: &'static Habit,
    /// The habits that are part of this one here.
    joined: Vec<&'static Habit>,
    /// In the text as written, and in order. One that another habit's edit made is not among them.
    uses: Vec<Span>,
    message: Option<String>,
    code: Code,
}

struct Rewritten {
    edited: Edited,
    found: Vec<Found>,
    has_stand_in: bool,
}

impl Translation {
    /// `None` if the text has no errors or no habits, or if it parses better as it is.
    pub(crate) fn new(written: &Analysis) -> Option<Self> {
        let is_too_deep = written.errors.last().is_some_and(|error| error.code() == Code::Limit);
        if written.errors.is_empty() || is_too_deep || written.source.text().len() > MAX_BYTES {
            return None;
        }
        let Rewritten { edited, found, .. } = rewrite(written, HABITS.iter().copied(), None)?;
        let mut conventions = written.options.conventions;
        if conventions == Conventions::default() {
            let context =
                Context { options: &written.options, errors: &[], guess: None, follows_habit: false };
            conventions = conventions_of(&Tokens::new(&written.source, context));
        }
        let analysis = written.of_edited(edited.source, &edited.patch, conventions);
        let unexpected =
            |analysis: &Analysis| analysis.errors.iter().filter(|error| error.is_unexpected()).count();
        if unexpected(&analysis) > unexpected(written) {
            return None;
        }
        let converting = found.iter().filter(|found| found.habit.grouping == Grouping::CoversTypeClashes);
        let converting_lines =
            converting.flat_map(|found| &found.uses).map(|&span| line_of(&written.source, span)).collect();
        Some(Self {
            analysis,
            patch: edited.patch,
            found: join(&written.source, found),
            converting_lines,
            whole_fixes: OnceLock::new(),
        })
    }

    /// Where each habit is first used, and its code.
    pub(crate) fn habits(&self) -> impl Iterator<Item = (usize, Code)> {
        self.found.iter().map(|found| (found.uses[0].start(), found.code))
    }

    /// Whether an error of the translation is only due to a habit: it is in text that nobody wrote, or is a
    /// clash of types that the habit's language allows. A token in the wrong place always counts.
    pub(crate) fn explains(&self, error: &ProgramError, written: &Source) -> bool {
        let offset = error.span().start();
        let is_clash = matches!(
            error.code(),
            Code::TypeClash | Code::ArgumentMismatch | Code::FloatOfNonInt | Code::TruncOfNonReal
        );
        let line = || written.line_around(self.patch.backward(offset)).start();
        self.patch.edit_of(offset).is_some() && !error.is_unexpected()
            || is_clash && self.converting_lines.contains(&line())
            || matches!(error, ProgramError::Check(error) if error.is_lost_fraction())
    }

    /// Its fix rewrites this habit alone if that is enough, and else all of them.
    pub(crate) fn explain(&self, index: usize, written: &Analysis, wants_proposals: bool) -> Explanation {
        let Found { habit, ref joined, ref uses, ref message, code } = self.found[index];
        let message = message
            .clone()
            .unwrap_or_else(|| habit.message.replace("{}", &quote(written.source.slice(uses[0]))));
        let error = Diagnostic::error(code, uses[0], message)
            .here(habit.label)
            .with_repeats(uses[1..].iter().copied());
        let mut explanation = Explanation::from(error).or_else(habit.advice);
        if !wants_proposals {
            return explanation;
        }
        let is_own = |other: &&Habit| joined.iter().chain([&habit]).any(|own| std::ptr::eq(*own, *other));
        // Run without the other habits, it may find uses in text that they would have rewritten.
        let has_same_uses = |new: &Rewritten| {
            new.found.iter().any(|found| std::ptr::eq(found.habit, habit) && found.uses == *uses)
        };
        let alone = |guess| {
            rewrite(written, HABITS.iter().copied().filter(is_own), Some(guess)).filter(has_same_uses)
        };
        let whole = |guess| rewrite(written, HABITS.iter().copied(), Some(guess));
        let mut patches = faithful_patches(alone);
        patches.extend_from_slice(self.whole_fixes.get_or_init(|| faithful_patches(whole)));
        for (index, patch) in patches.iter().enumerate() {
            if !patches[..index].contains(patch) {
                explanation = explanation.propose(habit.title, patch.edits());
            }
        }
        explanation
    }
}

/// The edits for each guess that keep the meaning.
fn faithful_patches(rewrite: impl Fn(Scalar) -> Option<Rewritten>) -> Vec<Patch> {
    GUESSES
        .into_iter()
        .filter_map(rewrite)
        .filter(|new| !new.has_stand_in)
        .map(|new| new.edited.patch)
        .collect()
}

/// Applies `habits` in order. `None` if none of them is used.
fn rewrite(
    written: &Analysis,
    mut habits: impl Iterator<Item = &'static Habit>,
    guess: Option<Scalar>,
) -> Option<Rewritten> {
    let unchanged = Edited { patch: Patch::default(), source: written.source.clone() };
    let mut so_far = Rewritten { edited: unchanged, found: Vec::new(), has_stand_in: false };
    loop {
        let Edited { source, patch } = &so_far.edited;
        let errors: Vec<usize> =
            written.errors.iter().map(|error| patch.forward(error.span().start())).collect();
        let options = written.options.after(written.source.text(), patch);
        let follows_habit = !so_far.found.is_empty();
        let text = Tokens::new(source, Context { options: &options, errors: &errors, guess, follows_habit });
        let Some((habit, uses, next)) = habits.find_map(|habit| recognise(habit, &text)) else { break };
        so_far.has_stand_in |= uses.has_stand_in;
        so_far.found.push(Found::new(habit, uses, patch, written));
        so_far.edited = so_far.edited.then(&next)?;
    }
    (!so_far.found.is_empty()).then_some(so_far)
}

fn recognise<'a>(habit: &'static Habit, text: &'a Tokens<'a>) -> Option<(&'static Habit, Uses<'a>, Patch)> {
    let mut uses = Uses::new(text);
    text.reset_budget();
    (habit.find)(text, &mut uses);
    if text.is_over_budget() || uses.spans.is_empty() || habit.is_calc() {
        return None;
    }
    let patch = uses.patch()?;
    Some((habit, uses, patch))
}

impl Found {
    /// `uses` were found in the text that `patch` made of the one written.
    fn new(habit: &'static Habit, uses: Uses, patch: &Patch, written: &Analysis) -> Self {
        let spans = uses.spans.iter().filter(|span| patch.edit_of(span.start()).is_none());
        let mut spans: Vec<Span> = spans.map(|&span| patch.backward_span(span)).collect();
        spans.sort();
        // What parses, as `pow(2, 3)` does, has the code of any unknown name.
        let is_unknown_name = |first: &Span| {
            written
                .errors
                .iter()
                .any(|error| error.span().start() == first.start() && error.code() == Code::Undefined)
        };
        let code = if spans.first().is_some_and(is_unknown_name) && !uses.is_keyword {
            Code::Undefined
        } else {
            Code::Syntax
        };
        Self { habit, joined: Vec::new(), uses: spans, message: uses.message, code }
    }
}

fn line_of(source: &Source, span: Span) -> usize {
    source.line_around(span.start()).start()
}

/// Adds each habit that only occurs on the lines of others to those, and returns the habits that are left.
fn join(source: &Source, found: Vec<Found>) -> Vec<Found> {
    let (mut dependent, mut reported): (Vec<Found>, Vec<Found>) = found
        .into_iter()
        .partition(|found| found.habit.grouping == Grouping::PartOfOthers || found.uses.is_empty());
    // Later habits go first: `BEGIN` is better reported as Pascal's `begin` than as capitals.
    while let Some(part) = dependent.pop() {
        // A brace on a line of its own belongs to the header above it.
        let lines = |span: &Span| -> Range<usize> {
            let before = source.text()[..span.start()].trim_end().len();
            let is_opener = source.slice(*span) == "{" || source.slice(*span).eq_ignore_ascii_case("begin");
            source.line_around(if is_opener { before } else { span.start() }).start()..span.start() + 1
        };
        let shares_line = |whole: &Found, lines: Range<usize>| {
            let last = whole.uses.partition_point(|&span| line_of(source, span) < lines.end).checked_sub(1);
            last.is_some_and(|last| lines.contains(&line_of(source, whole.uses[last])))
        };
        if part.uses.iter().all(|span| reported.iter().any(|whole| shares_line(whole, lines(span)))) {
            for whole in &mut reported {
                if part.uses.is_empty() || part.uses.iter().any(|span| shares_line(whole, lines(span))) {
                    whole.joined.push(part.habit);
                }
            }
        } else {
            reported.push(part);
        }
    }
    reported
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::assist::habits::known::testing::analyse;
    use crate::syntax::token::T;

    #[test]
    fn each_example_is_refused_and_shows_its_habit() {
        let mut wrong = Vec::new();
        for &habit in HABITS {
            for example in habit.examples {
                let written = analyse(example);
                if written.errors.is_empty() || rewrite(&written, [habit].into_iter(), None).is_none() {
                    wrong.push(example);
                }
            }
        }
        assert!(wrong.is_empty(), "calc takes these, or their habits miss them: {wrong:?}");
    }

    const fn against_mod(examples: &'static [&'static str]) -> Habit {
        let find = |text: &Tokens, uses: &mut Uses| {
            for at in text.find(T!["mod"]) {
                uses.respell(at..at + 1, "+");
            }
        };
        Habit { message: "", label: "", title: "", advice: "", grouping: Grouping::Separate, examples, find }
    }

    #[test]
    fn a_habit_stands_down_once_the_grammar_takes_an_example() {
        static REFUSED: Habit = against_mod(&["write mod 2", "write 7 % 2"]);
        static TAKEN: Habit = against_mod(&["write mod 2", "write 7 mod 2"]);
        let written = analyse("write 9 mod 4, )");
        let rewritten =
            |habit| Some(rewrite(&written, [habit].into_iter(), None)?.edited.source.text().to_owned());
        assert_eq!(rewritten(&REFUSED).as_deref(), Some("write 9 + 4, )"));
        assert_eq!(rewritten(&TAKEN), None);
    }
}
