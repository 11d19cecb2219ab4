//! The search for one changed token that repairs an error (after Burke and Fisher).
//!
//! Every insertion, deletion and replacement is tried, at the refused token and at each of the few
//! before it. The guesses then race through the text that follows. The one that gets furthest wins,
//! and among equals the one that people most often mean.

use super::simulation::{Lookahead, Simulation};
use crate::syntax::lexer::Lexer;
use crate::syntax::token::{Kind, T, Token};
use calc_lr_base::text::closest;

/// A guess must carry the parse this many tokens past the refused one, or to the end.
pub(super) const MIN_PROGRESS: usize = 3;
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

/// The best guess, and how far it carries the parse.
#[derive(Clone, Copy)]
pub(super) struct Winner {
    pub(super) guess: Guess,
    /// The offset at which it too is refused, unless it parses on to the horizon or its spelling vouches for it.
    pub(super) failure: Option<usize>,
}

/// The surroundings of an error.
pub(super) struct Surroundings<'a> {
    pub(super) text: &'a str,
    /// The last token that can no longer be changed.
    pub(super) settled: Option<Token>,
    /// The tokens that can be changed, then the refused token and the two after it, if the text has them.
    pub(super) tokens: Vec<Token>,
    pub(super) refused: usize,
    /// The parse before each token, up to the refused one.
    pub(super) simulations: Vec<Simulation<'a>>,
    /// The text after `tokens`.
    pub(super) rest: Lexer<'a>,
}

impl Change {
    /// The token that it puts in.
    pub(super) fn inserted(self) -> Option<Kind> {
        match self {
            Self::Insert(kind) | Self::Replace(kind) | Self::Respell(kind) => Some(kind),
            Self::AsName => Some(T![Id]),
            Self::Delete | Self::DecimalComma => None,
        }
    }

    /// How many tokens it takes out.
    pub(super) fn removed(self) -> usize {
        match self {
            Self::Insert(_) => 0,
            Self::Replace(_) | Self::Respell(_) | Self::AsName | Self::Delete => 1,
            Self::DecimalComma => 2,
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

    pub(super) fn best_guess(&self) -> Option<Winner> {
        let shared_from = (self.refused + 2).min(self.tokens.len());
        let mut racing: Vec<(Guess, Simulation)> = Vec::new();
        for guess in self.guesses() {
            let start = &self.simulations[guess.at];
            let Some(mut simulation) = start.then_all(guess.change.inserted().as_slice()) else {
                continue;
            };
            if self.is_sure(guess) {
                return Some(Winner { guess, failure: None });
            }
            let mut following = self.tokens.iter().take(shared_from).skip(guess.at + guess.change.removed());
            if following.all(|token| self.feed(guess, &mut simulation, Lookahead::Token(token.kind))) {
                racing.push((guess, simulation));
            }
        }
        let ahead =
            self.tokens[shared_from..].iter().copied().chain(self.rest.clone()).map(Some).chain([None]);
        for (progress, token) in (2..HORIZON).zip(ahead) {
            let leader = racing.first()?.0;
            let mut survivors: Vec<(Guess, Simulation)> = Vec::new();
            for (guess, mut simulation) in racing {
                if self.feed(guess, &mut simulation, token.into())
                    && !survivors.iter().any(|(_, other)| other.same_stack(&simulation))
                {
                    survivors.push((guess, simulation));
                }
            }
            if survivors.is_empty() {
                if matches!(leader.change, Change::AsName | Change::DecimalComma | Change::Respell(_)) {
                    return Some(Winner { guess: leader, failure: None });
                }
                let is_enough = progress >= MIN_PROGRESS || token.is_none() && self.explains_refused(leader);
                let failure = token.map_or(self.text.len(), |token| token.span.start());
                return is_enough.then_some(Winner { guess: leader, failure: Some(failure) });
            }
            racing = survivors;
        }
        racing.first().map(|&(guess, _)| Winner { guess, failure: None })
    }

    /// Whoever used a keyword as a name once will do so again.
    fn feed(&self, guess: Guess, simulation: &mut Simulation, lookahead: Lookahead) -> bool {
        match (guess.change, lookahead) {
            (Change::AsName, Lookahead::Token(kind))
                if kind == self.tokens[guess.at].kind && simulation.then(kind).is_none() =>
            {
                simulation.feed(Lookahead::Token(T![Id]))
            }
            _ => simulation.feed(lookahead),
        }
    }

    /// Whether a guess that runs out of text still explains the refused token.
    fn explains_refused(&self, guess: Guess) -> bool {
        self.token(self.refused).is_some() && guess.at == self.refused
    }

    /// A keyword in capitals is taken at once. In the race it would lose at the next keyword in capitals.
    fn is_sure(&self, guess: Guess) -> bool {
        let (Change::Respell(keyword), Some(word)) = (guess.change, self.token(guess.at)) else {
            return false;
        };
        let up_to_refused = self.tokens[guess.at + 1..].iter().take(self.refused - guess.at);
        let kinds: Vec<Kind> = [keyword].into_iter().chain(up_to_refused.map(|token| token.kind)).collect();
        self.text[word.span.range()].eq_ignore_ascii_case(keyword.name())
            && self.simulations[guess.at].then_all(&kinds).is_some()
    }

    /// Every change worth trying, the likeliest first.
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
            for change in self.changes_by_spelling(at) {
                add(at, change);
            }
        }
        // In `x := ⏎ y := 2` the first line is unfinished; the second is valid.
        if let Some(at) =
            places().find(|&at| self.is(at, &[T![Id]]) && (self.starts_line(at) || at + 1 == here))
            && at < here
            && self.is(here, &[T![":="]])
        {
            add(at, Change::Insert(T![Id]));
            add(at, Change::Insert(T![";"]));
        }
        if self.token(here).is_some_and(|token| token.kind.is_closer()) {
            for kind in Kind::block_closers().chain([T![")"], T!["]"]]) {
                add(here, Change::Replace(kind));
            }
        }
        let often_missing = [T![")"], T!["]"], T!["do"]].into_iter().chain(Kind::block_closers());
        for kind in often_missing.chain([T![":="], T![","], T![Id]]) {
            add(here, Change::Insert(kind));
        }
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
            for &kind in &kinds {
                add(at, Change::Insert(kind));
            }
            add(at, Change::Delete);
            for &kind in &kinds {
                add(at, Change::Replace(kind));
            }
        }
        guesses
    }

    /// Changes that the token's own spelling points to.
    fn changes_by_spelling(&self, at: usize) -> Vec<Change> {
        let Some(token) = self.token(at) else { return Vec::new() };
        let before = self.before(at);
        let mut changes = Vec::new();
        if token.is(T![Id]) {
            let fits = |keyword| self.simulations[at].then(keyword).is_some();
            changes.extend(intended_keyword(&self.text[token.span.range()], fits).map(Change::Respell));
        }
        if at == self.refused
            && !self.starts_line(at)
            && before.is_some_and(|before| self.text[before.span.range()] == self.text[token.span.range()])
        {
            changes.push(Change::Delete);
        }
        let is_where_name_goes = before.is_some_and(|before| {
            before.kind.is_type()
                || matches!(before.kind, T!["func"] | T!["for"] | T![","])
                || before.is(T!["read"]) && !token.kind.is_type()
        });
        if token.kind.is_keyword()
            && (is_where_name_goes && !self.starts_line(at) || self.is(at + 1, &[T![":="], T!["["]]))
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

/// A name stands in for any operand. `float` would only be another error.
fn is_forgeable(kind: Kind) -> bool {
    kind == T![Id]
        || !(kind.is_class()
            || kind.is_error_token()
            || matches!(kind, T!["$$"] | T!["float"] | T!["true"] | T!["false"]))
}

/// The keyword that a name is a misspelling of.
pub(crate) fn intended_keyword(word: &str, fits: impl Fn(Kind) -> bool) -> Option<Kind> {
    let keywords = || Kind::keywords().filter(|&kind| fits(kind));
    let close = closest(word, keywords().map(Kind::name))?;
    keywords().find(|keyword| keyword.name() == close)
}
