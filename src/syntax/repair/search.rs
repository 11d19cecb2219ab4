//! The search for one changed token that mends a mistake (after Burke and Fisher).
//!
//! Every insertion, deletion and replacement is tried, at the refused token and at each of the few
//! before it. The guesses then race through the text that follows. The one that gets furthest wins,
//! and among equals the one that people most often mean.

use super::trial::{Lookahead, Trial};
use crate::syntax::lexer::Lexer;
use crate::syntax::token::{Kind, T, Token};
use calc_lr_base::text::closest;

/// A guess must carry the parse this many tokens past the refused one, or to the end.
pub(super) const LEAST_PROGRESS: usize = 3;
/// Far enough to reach the `end` that tells an `if` from an `elsif`.
const HORIZON: usize = 2_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Change {
    Insert(Kind),
    Replace(Kind),
    Delete,
    /// The name is this keyword, misspelt.
    Respell(Kind),
    /// The keyword is used as a name.
    AsName,
    /// The comma and the digits after it belong to the number before.
    DecimalComma,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Guess {
    /// An index into `Surroundings::tokens`.
    pub(super) at: usize,
    pub(super) change: Change,
}

/// The surroundings of a mistake.
pub(super) struct Surroundings<'a> {
    pub(super) text: &'a str,
    /// The last token that can no longer be changed.
    pub(super) settled: Option<Token>,
    /// Those that can, then the refused token and the two after it, if the text has them.
    pub(super) tokens: Vec<Token>,
    pub(super) refused: usize,
    /// The parse before each token, up to the refused one.
    pub(super) trials: Vec<Trial<'a>>,
    /// The text after `tokens`.
    pub(super) rest: Lexer<'a>,
}

impl Change {
    /// The token put in, and how many are taken out.
    pub(super) fn effect(self) -> (Option<Kind>, usize) {
        match self {
            Change::Insert(kind) => (Some(kind), 0),
            Change::Replace(kind) | Change::Respell(kind) => (Some(kind), 1),
            Change::AsName => (Some(T![Id]), 1),
            Change::Delete => (None, 1),
            Change::DecimalComma => (None, 2),
        }
    }
}

impl Surroundings<'_> {
    pub(super) fn token(&self, at: usize) -> Option<Token> {
        self.tokens.get(at).copied()
    }

    pub(super) fn before(&self, at: usize) -> Option<Token> {
        at.checked_sub(1).map_or(self.settled, |before| self.token(before))
    }

    pub(super) fn starts_line(&self, at: usize) -> bool {
        let (Some(before), Some(token)) = (self.before(at), self.token(at)) else { return true };
        super::layout::line_ends_between(self.text, before, token)
    }

    fn is(&self, at: usize, kinds: &[Kind]) -> bool {
        self.token(at).is_some_and(|token| kinds.contains(&token.kind))
    }

    /// The winner, and the offset at which it too is refused, if that is in sight.
    pub(super) fn best_guess(&self) -> Option<(Guess, Option<usize>)> {
        let shared_from = (self.refused + 2).min(self.tokens.len());
        let mut runners: Vec<(Guess, Trial)> = Vec::new();
        for guess in self.guesses() {
            let (put, taken) = guess.change.effect();
            let start = &self.trials[guess.at];
            let Some(mut trial) = put.map_or_else(|| Some(start.clone()), |kind| start.then(kind)) else {
                continue;
            };
            if self.is_sure(guess) {
                return Some((guess, None));
            }
            let mut following = self.tokens.iter().take(shared_from).skip(guess.at + taken);
            if following.all(|token| self.feed(guess, &mut trial, Lookahead::Token(token.kind))) {
                runners.push((guess, trial));
            }
        }
        let ahead =
            self.tokens[shared_from..].iter().copied().chain(self.rest.clone()).map(Some).chain([None]);
        for (progress, token) in (2..HORIZON).zip(ahead) {
            let leader = runners.first()?.0;
            let mut survivors: Vec<(Guess, Trial)> = Vec::new();
            for (guess, mut trial) in runners {
                if self.feed(guess, &mut trial, token.into())
                    && !survivors.iter().any(|other| other.1.same_stack(&trial))
                {
                    survivors.push((guess, trial));
                }
            }
            if survivors.is_empty() {
                let is_telling =
                    matches!(leader.change, Change::AsName | Change::DecimalComma | Change::Respell(_));
                let is_enough =
                    progress >= LEAST_PROGRESS || token.is_none() && self.explains_refused(leader);
                let failure = token.map_or(self.text.len(), |token| token.span.start());
                return (is_telling || is_enough).then_some((leader, (!is_telling).then_some(failure)));
            }
            runners = survivors;
        }
        runners.first().map(|runner| (runner.0, None))
    }

    /// Whoever used a keyword as a name once will do so again.
    fn feed(&self, guess: Guess, trial: &mut Trial, lookahead: Lookahead) -> bool {
        match (guess.change, lookahead) {
            (Change::AsName, Lookahead::Token(kind))
                if kind == self.tokens[guess.at].kind && trial.then(kind).is_none() =>
            {
                trial.feed(Lookahead::Token(T![Id]))
            }
            _ => trial.feed(lookahead),
        }
    }

    /// Whether a guess that runs out of text still explains the refused token.
    fn explains_refused(&self, guess: Guess) -> bool {
        self.token(self.refused).is_some() && guess.at == self.refused
    }

    /// A keyword in capitals needs no race, and in one would lose to the next such word.
    fn is_sure(&self, guess: Guess) -> bool {
        let (Change::Respell(keyword), Some(word)) = (guess.change, self.token(guess.at)) else {
            return false;
        };
        let mut up_to_refused = self.tokens[guess.at + 1..].iter().take(self.refused - guess.at);
        self.text[word.span.range()].eq_ignore_ascii_case(keyword.name())
            && up_to_refused
                .try_fold(self.trials[guess.at].then(keyword), |trial, token| Some(trial?.then(token.kind)))
                .flatten()
                .is_some()
    }

    /// Most likely first.
    fn guesses(&self) -> Vec<Guess> {
        let here = self.refused;
        let mut guesses = Vec::new();
        let mut add = |at: usize, change: Change| {
            if matches!(change, Change::Insert(_)) || at < self.tokens.len() {
                guesses.push(Guess { at, change });
            }
        };
        let places = || (0..=here).rev();
        for at in places().take(3) {
            self.telling_changes(at).into_iter().for_each(|change| add(at, change));
        }
        // In `x := ⏎ y := 2` the first line is unfinished; the second is sound.
        if let Some(at) =
            places().find(|&at| self.is(at, &[T![Id]]) && (self.starts_line(at) || at + 1 == here))
            && at < here
            && self.is(here, &[T![":="]])
        {
            [T![Id], T![";"]].into_iter().for_each(|kind| add(at, Change::Insert(kind)));
        }
        if self.is(here, &[T!["end"], T!["fi"], T!["od"], T![")"], T!["]"]]) {
            [T!["end"], T!["od"], T![")"], T!["]"]]
                .into_iter()
                .for_each(|kind| add(here, Change::Replace(kind)));
        }
        [T![")"], T!["]"], T!["do"], T!["end"], T!["od"], T![":="], T![","], T![Id]]
            .into_iter()
            .for_each(|kind| add(here, Change::Insert(kind)));
        add(here, Change::Delete);
        if here > 0 && !self.starts_line(here - 1) {
            add(here - 1, Change::Insert(T![","]));
        }
        let mut kinds: Vec<Kind> = Kind::all().filter(|kind| is_forgeable(*kind)).collect();
        for at in places() {
            let common = if self.starts_line(at) {
                [T!["int"], T!["write"], T!["if"], T!["+"], T!["=="], T![":="]]
            } else {
                [T!["+"], T!["=="], T![":="], T!["int"], T!["write"], T!["if"]]
            };
            kinds.sort_by_key(|kind| common.iter().position(|usual| usual == kind).unwrap_or(common.len()));
            kinds.iter().for_each(|&kind| add(at, Change::Insert(kind)));
            add(at, Change::Delete);
            kinds.iter().for_each(|&kind| add(at, Change::Replace(kind)));
        }
        guesses
    }

    /// Changes that the token's own spelling points to.
    fn telling_changes(&self, at: usize) -> Vec<Change> {
        let Some(token) = self.token(at) else { return Vec::new() };
        let before = self.before(at);
        let mut changes = Vec::new();
        if token.is(T![Id]) {
            let fits = |keyword| self.trials[at].then(keyword).is_some();
            changes.extend(intended_keyword(&self.text[token.span.range()], fits).map(Change::Respell));
        }
        if at == self.refused
            && !self.starts_line(at)
            && before.is_some_and(|before| self.text[before.span.range()] == self.text[token.span.range()])
        {
            changes.push(Change::Delete);
        }
        let follows_introducer = before.is_some_and(|before| {
            before.kind.is_type()
                || matches!(before.kind, T!["func"] | T!["for"] | T![","])
                || before.is(T!["read"]) && !token.kind.is_type()
        });
        if token.kind.is_keyword()
            && (follows_introducer && !self.starts_line(at) || self.is(at + 1, &[T![":="], T!["["]]))
        {
            changes.push(Change::AsName);
        }
        if token.is(T!["("])
            && before.is_some_and(|before| matches!(before.kind, T![IntConst] | T![RealConst] | T![")"]))
        {
            changes.push(Change::Insert(T!["*"]));
        }
        if token.kind.is_type() && before.is_some_and(|before| before.is(T![")"])) && !self.starts_line(at) {
            changes.push(Change::Insert(T![":"]));
        }
        let joins = |left: Option<Token>, right: Option<Token>| {
            left.zip(right).is_some_and(|(left, right)| left.span.end() == right.span.start())
        };
        if token.is(T![","])
            && before.is_some_and(|before| before.is(T![IntConst]))
            && self.is(at + 1, &[T![IntConst], T![RealConst]])
            && joins(before, Some(token))
            && joins(Some(token), self.token(at + 1))
        {
            changes.push(Change::DecimalComma);
        }
        changes
    }
}

/// A name stands in for any operand. `float` would only start another slip.
fn is_forgeable(kind: Kind) -> bool {
    kind == T![Id]
        || !(kind.is_class()
            || kind.is_slip()
            || matches!(kind, T!["$$"] | T!["float"] | T!["true"] | T!["false"]))
}

/// The keyword that a name is a misspelling of.
pub(crate) fn intended_keyword(word: &str, fits: impl Fn(Kind) -> bool) -> Option<Kind> {
    let keywords = || Kind::all().filter(|&kind| kind.is_keyword() && fits(kind));
    let close = closest(word, keywords().map(Kind::name))?;
    keywords().find(|keyword| keyword.name() == close)
}
