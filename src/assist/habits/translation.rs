//! Runs each habit over a text in turn, and words what was found.

use std::ops::Range;
use std::sync::OnceLock;

use foldhash::HashSet;

use super::conventions::conventions;
use super::habit::{Company, Habit};
use super::known::HABITS;
use super::tokens::{Context, Tokens};
use super::uses::Uses;
use crate::check::analysis::{Error, Findings};
use crate::syntax::tree::{Conventions, Scalar};
use calc_lr_base::diagnostic::{Code, Diagnostic, Explanation};
use calc_lr_base::source::{Patch, Source, Span};
use calc_lr_base::text::quote;

/// Each habit reads the whole text, so a longer one is judged as it is written.
const MOST_BYTES: usize = 1 << 20;

/// The types to try for what was written with none.
const GUESSES: [Scalar; 2] = [Scalar::Int, Scalar::Real];

/// A text with its habits rewritten as calc.
#[derive(Debug)]
pub(crate) struct Translation {
    pub(crate) findings: Findings,
    /// From the text as written to that of `findings`.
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
    source: Source,
    patch: Patch,
    found: Vec<Found>,
    has_stand_in: bool,
}

impl Translation {
    /// `None` if the text has no errors or no habits, or if it parses better as it is.
    pub(crate) fn new(written: &Findings) -> Option<Self> {
        let is_too_deep = written.errors.last().is_some_and(|error| error.code() == Code::Limit);
        if written.errors.is_empty() || is_too_deep || written.source.text().len() > MOST_BYTES {
            return None;
        }
        let Rewritten { patch, found, .. } = rewrite(written, HABITS.iter().copied(), None)?;
        let context = Context { reading: &written.reading, errors: &[], guess: None, follows_habit: false };
        let known = Some(written.reading.conventions).filter(|&known| known != Conventions::default());
        let findings = written
            .patched(&patch, known.unwrap_or_else(|| conventions(&Tokens::new(&written.source, context))))?;
        let unexpected =
            |findings: &Findings| findings.errors.iter().filter(|error| error.is_unexpected()).count();
        if unexpected(&findings) > unexpected(written) {
            return None;
        }
        let converting = found.iter().filter(|found| found.habit.company == Company::Converts);
        let converting_lines =
            converting.flat_map(|found| &found.uses).map(|&span| line_of(&written.source, span)).collect();
        Some(Self {
            findings,
            patch,
            found: join(&written.source, found),
            converting_lines,
            whole_fixes: OnceLock::new(),
        })
    }

    /// Where each habit is first used, and its code.
    pub(crate) fn habits(&self) -> impl Iterator<Item = (usize, Code)> {
        self.found.iter().map(|found| (found.uses[0].start(), found.code))
    }

    /// Whether an error of the translation only comes of a habit: it is in text that nobody wrote, or is a
    /// clash of types that the habit's language allows. A token in the wrong place always counts.
    pub(crate) fn explains(&self, error: &Error, written: &Source) -> bool {
        let offset = error.span().start();
        let is_clash = matches!(
            error.code(),
            Code::TypeClash | Code::ArgumentMismatch | Code::FloatOfNonInt | Code::TruncOfNonReal
        );
        let line = || written.line_around(self.patch.backward(offset)).start();
        self.patch.edit_of(offset).is_some() && !error.is_unexpected()
            || is_clash && self.converting_lines.contains(&line())
            || matches!(error, Error::Check(error) if error.is_lost_fraction())
    }

    /// Its fix rewrites this habit alone if that is enough, and else all of them.
    pub(crate) fn explain(&self, index: usize, written: &Findings, wants_proposals: bool) -> Explanation {
        let Found { habit, ref joined, ref uses, ref message, code } = self.found[index];
        let message = message
            .clone()
            .unwrap_or_else(|| habit.message.replace("{}", &quote(written.source.slice(uses[0]))));
        let error = Diagnostic::error(code, uses[0], message)
            .here(habit.label)
            .with_repeats(uses[1..].iter().copied());
        let advice = Explanation::from(error).or_else(habit.words);
        if !wants_proposals {
            return advice;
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
        let is_first = |&(index, patch): &(usize, &Patch)| !patches[..index].contains(patch);
        patches
            .iter()
            .enumerate()
            .filter(is_first)
            .fold(advice, |advice, (_, patch)| advice.propose(habit.title, patch.edits()))
    }
}

fn faithful_patches(rewrite: impl Fn(Scalar) -> Option<Rewritten>) -> Vec<Patch> {
    GUESSES.into_iter().filter_map(rewrite).filter(|new| !new.has_stand_in).map(|new| new.patch).collect()
}

/// `None` if none of `habits` is used.
fn rewrite(
    written: &Findings,
    mut habits: impl Iterator<Item = &'static Habit>,
    guess: Option<Scalar>,
) -> Option<Rewritten> {
    let mut so_far: Option<Rewritten> = None;
    let unchanged = Patch::default();
    loop {
        let (source, patch) =
            so_far.as_ref().map_or((&written.source, &unchanged), |new| (&new.source, &new.patch));
        let errors: Vec<usize> =
            written.errors.iter().map(|error| patch.forward(error.span().start())).collect();
        let reading = written.reading.after(written.source.text(), patch);
        let context = Context { reading: &reading, errors: &errors, guess, follows_habit: so_far.is_some() };
        let text = Tokens::new(source, context);
        let Some((habit, uses, next)) = habits.find_map(|habit| recognise(habit, &text)) else { break };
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
        let found = Found { habit, joined: Vec::new(), uses: spans, message: uses.message, code };
        let mut new = Rewritten {
            source: source.patched(&next).ok()?,
            patch: patch.then(source.text(), &next),
            found: Vec::new(),
            has_stand_in: uses.has_stand_in,
        };
        if let Some(earlier) = so_far.take() {
            (new.found, new.has_stand_in) = (earlier.found, new.has_stand_in || earlier.has_stand_in);
        }
        new.found.push(found);
        so_far = Some(new);
    }
    so_far
}

fn recognise<'a>(habit: &'static Habit, text: &'a Tokens<'a>) -> Option<(&'static Habit, Uses<'a>, Patch)> {
    let mut uses = Uses::new(text);
    text.refill();
    (habit.find)(text, &mut uses);
    let is_found = text.refill() && !uses.spans.is_empty();
    let patch = is_found.then(|| uses.patch()).flatten()?;
    Some((habit, uses, patch))
}

fn line_of(source: &Source, span: Span) -> usize {
    source.line_around(span.start()).start()
}

/// Leaves out each habit that is part of others, and adds it to those.
fn join(source: &Source, found: Vec<Found>) -> Vec<Found> {
    let (mut guests, mut hosts): (Vec<Found>, Vec<Found>) =
        found.into_iter().partition(|found| found.habit.company == Company::Joins || found.uses.is_empty());
    // Later habits go first: `BEGIN` is better reported as Pascal's `begin` than as capitals.
    while let Some(guest) = guests.pop() {
        // A brace on a line of its own belongs to the header above it.
        let lines = |span: &Span| -> Range<usize> {
            let before = source.text()[..span.start()].trim_end().len();
            let is_opener = source.slice(*span) == "{" || source.slice(*span).eq_ignore_ascii_case("begin");
            source.line_around(if is_opener { before } else { span.start() }).start()..span.start() + 1
        };
        let is_host = |host: &Found, lines: Range<usize>| {
            let last = host.uses.partition_point(|&span| line_of(source, span) < lines.end).checked_sub(1);
            last.is_some_and(|last| lines.contains(&line_of(source, host.uses[last])))
        };
        if guest.uses.iter().all(|span| hosts.iter().any(|host| is_host(host, lines(span)))) {
            for host in &mut hosts {
                if guest.uses.is_empty() || guest.uses.iter().any(|span| is_host(host, lines(span))) {
                    host.joined.push(guest.habit);
                }
            }
        } else {
            hosts.push(guest);
        }
    }
    hosts
}
