//! Reports a refused token in the light of its repair, and notes what the repair leaves uncertain.

use super::expected::Vocabulary;
use super::search::{Change, Guess, Surroundings};
use super::{Planner, layout};
use crate::syntax::common_errors::CommonError;
use crate::syntax::damage::Damage;
use crate::syntax::errors::{Correction, Expected, SyntaxError, Unexpected};
use crate::syntax::lexer::Lexer;
use crate::syntax::token::{Kind, T, Token};
use calc_lr_base::source::Span;

/// Finding the unclosed block by indentation scans the block again, so only this many errors get it.
const MAX_LAYOUT_SCANS: usize = 100;

/// What earlier text explains about later errors.
#[derive(Default)]
pub(super) struct History {
    /// Keywords that were already reported as names.
    names: Vec<Kind>,
    /// How many closers went into strings that were never closed.
    swallowed_closers: usize,
    /// Where the latest `func` stands.
    func: Option<usize>,
}

impl History {
    pub(super) fn note(&mut self, text: &str, token: Token) {
        match token.kind {
            T!["func"] => self.func = Some(token.span.start()),
            T![OpenString] => {
                let is_closer =
                    |word: &&str| Kind::all().any(|kind| kind.is_block_closer() && kind.name() == *word);
                let words = text[token.span.range()].split_whitespace().rev();
                self.swallowed_closers += words.take_while(is_closer).count();
            }
            _ => {}
        }
    }
}

/// What is known of an error before anything is changed.
pub(super) struct Site {
    pub(super) damage: Damage,
    /// `None` if this error only follows from the one before, and is not reported.
    expected: Option<Expected>,
    refused: Option<Token>,
    before_refused: Option<Token>,
    change: Option<Change>,
    /// Whether the change is at the refused token.
    in_place: bool,
    changed: Option<Token>,
    before_changed: Option<Token>,
    after_changed: Option<Token>,
}

impl Site {
    pub(super) fn new(around: &Surroundings, guess: Option<Guess>, vocabulary: Option<&Vocabulary>) -> Self {
        let here = around.refused;
        let at = guess.map_or(here, |guess| guess.at);
        let was_complete = at == here && around.simulations[here].then(T![";"]).is_some();
        let is_name = guess.is_some_and(|guess| guess.change == Change::AsName);
        Self {
            damage: if was_complete && !is_name { Damage::AfterComplete } else { Damage::Midway },
            expected: vocabulary.map(|vocabulary| vocabulary.describe(&around.simulations[here])),
            refused: around.token(here),
            before_refused: around.before(here),
            change: guess.map(|guess| guess.change),
            in_place: at == here,
            changed: around.token(at),
            before_changed: around.before(at),
            after_changed: around.token(at + 1),
        }
    }

    fn inserts_closer(&self) -> bool {
        matches!(self.change, Some(Change::Insert(kind)) if kind.is_block_closer())
    }
}

impl Planner<'_> {
    /// Called with the stack settled up to the change.
    pub(super) fn report(&mut self, site: &Site) {
        self.note_uncertainty(site);
        let error = match (site.change, site.changed) {
            (Some(Change::Respell(keyword)), Some(word)) => Some(SyntaxError::Misspelt(word.span, keyword)),
            (Some(Change::DecimalComma), Some(comma)) => {
                Some(SyntaxError::Common(CommonError::DecimalComma, comma.span))
            }
            (Some(Change::AsName), Some(word)) => {
                self.history.names.push(word.kind);
                Some(SyntaxError::ReservedWord(word.span))
            }
            // Reading a keyword that was declared as a name is the same error again.
            _ if [site.refused, site.before_refused]
                .iter()
                .flatten()
                .any(|word| self.history.names.contains(&word.kind)) =>
            {
                None
            }
            _ if site.inserts_closer() && self.history.swallowed_closers > 0 => {
                self.history.swallowed_closers -= 1;
                None
            }
            _ => site.expected.clone().map(|expected| self.unexpected(site, expected)),
        };
        self.repairs.errors.extend(error);
    }

    fn unexpected(&self, site: &Site, expected: Expected) -> SyntaxError {
        if let Some((error, token)) =
            site.refused.and_then(|token| Some((CommonError::of_token(token)?, token)))
        {
            return SyntaxError::Common(error, token.span);
        }
        let last = site.before_refused.map_or(Span::default(), |token| token.span);
        let until = site.refused.map_or(self.text.len(), |token| token.span.start());
        let needs_closer = site.refused.is_none()
            || matches!(site.change, Some(Change::Insert(kind) | Change::Replace(kind)) if kind.is_closer());
        let opener = if needs_closer { layout::openers(&self.stack).next() } else { None };
        let is_block = opener.is_some_and(|opener| opener.kind.is_keyword());
        let unclosed = opener.map(|opener| match site.change {
            Some(Change::Insert(_)) if is_block && self.repairs.errors.len() < MAX_LAYOUT_SCANS => {
                layout::unclosed_block(self.text, opener, until)
            }
            _ => opener.span,
        });
        let correction = self.correction(site).or_else(|| {
            let closer = opener?.kind.closer()?;
            let correction =
                if is_block { Correction::Close(closer) } else { Correction::Insert(last.end(), closer) };
            (site.refused.is_none() && expected.contains(closer)).then_some(correction)
        });
        let correction = correction.filter(|&correction| match (correction, opener) {
            (Correction::Insert(at, T![")"] | T!["]"]), Some(opener)) => {
                !self.could_close_earlier(opener, at)
            }
            _ => true,
        });
        let found = site.refused.map(|token| token.span);
        SyntaxError::Unexpected(Box::new(Unexpected { found, last, expected, unclosed, correction }))
    }

    /// Whether a bracket that is closed at `end` could be closed between two operators instead.
    fn could_close_earlier(&self, opener: Token, end: usize) -> bool {
        /// Longer contents are not read again, and count as ambiguous.
        const MAX_BYTES: usize = 2_000;
        let Some(inside) = self.text.get(opener.span.end()..end).filter(|inside| inside.len() < MAX_BYTES)
        else {
            return true;
        };
        let mut depth = 0;
        let is_outer_operator = |token: &Token| {
            depth += i32::from(matches!(token.kind, T!["("] | T!["["]))
                - i32::from(matches!(token.kind, T![")"] | T!["]"]));
            depth == 0 && token.kind.is_infix()
        };
        Lexer::new(inside, 0).filter(is_outer_operator).count() > 1
    }

    /// Whether a name has no number or bracket just before it on its line.
    fn starts_statement(&self, name: Token) -> bool {
        let before = self.text[..name.span.start()].trim_end_matches([' ', '\t']);
        !name.is(T![Id]) || !before.ends_with(|last: char| last.is_ascii_digit() || last == ')')
    }

    /// The repair as a proposal, if it is likely enough to be what the writer meant.
    fn correction(&self, site: &Site) -> Option<Correction> {
        let after = site.before_changed.map_or(0, |before| before.span.end());
        let changed = if site.in_place { site.changed } else { None };
        let is_usual_closer = |kind| Kind::block_closers().any(|closer| closer == kind);
        let is_number = |token: Option<Token>| {
            token.is_some_and(|token| matches!(token.kind, T![IntConst] | T![RealConst]))
        };
        match site.change? {
            // In `1.2.3` or `my-name`, nothing is missing between the pieces.
            Change::Insert(kind)
                if matches!(kind, T![","] | T![":="] | T!["to"]) && site.changed?.span.start() == after =>
            {
                None
            }
            // In `1 000` no comma is missing, and in `2 x 3` no `:=`.
            Change::Insert(T![","]) if is_number(site.changed) && is_number(site.before_changed) => None,
            Change::Insert(T![":="]) if !self.starts_statement(site.before_changed?) => None,
            // Anywhere but after a header, a `do` starts a loop.
            Change::Insert(T!["do"]) if !site.in_place || !site.expected.as_ref()?.contains(T!["do"]) => None,
            Change::Insert(kind) => match kind {
                _ if is_usual_closer(kind) && site.in_place => Some(Correction::Close(kind)),
                T![")"] | T!["]"] | T!["do"] | T![";"] | T![","] | T![":"] => {
                    Some(Correction::Insert(after, kind))
                }
                T![":="] | T!["("] | T!["to"] if site.refused.is_some() && site.in_place => {
                    Some(Correction::Insert(after, kind))
                }
                T![Id] if !site.in_place => {
                    site.before_changed.map(|before| Correction::Unfinished(before.span))
                }
                T!["*"] if site.in_place && changed?.is(T!["("]) => Some(Correction::Insert(after, T!["*"])),
                _ => None,
            },
            Change::Replace(kind) => match (changed?.kind, kind) {
                (_, kind)
                    if is_usual_closer(kind) || kind.ends_header() || matches!(kind, T![")"] | T!["]"]) =>
                {
                    Some(Correction::Replace(changed?.span, kind))
                }
                (T!["=="] | T![":"], T![":="]) => Some(Correction::Replace(changed?.span, kind)),
                (T![":="], T!["+"] | T!["=="]) => Some(Correction::Replace(changed?.span, T!["=="])),
                _ => None,
            },
            Change::Delete => {
                let token = changed?;
                // Of two operators, or of two statements' words, either could be the one meant.
                let is_doubled = site.before_changed.is_some_and(|before| before.is(token.kind))
                    && !token.kind.is_infix()
                    && !token.is(T!["not"]);
                // In `1 + 2) * 3` it is the other bracket that is missing.
                let groups = token.is(T![")"]) && site.after_changed.is_some_and(|next| next.kind.is_infix());
                let is_spare = token.kind.is_closer() && !groups
                    || token.kind.ends_header()
                    || matches!(token.kind, T![";"] | T![","] | T![":"]);
                (!token.kind.is_class() && (is_doubled || is_spare)).then_some(Correction::Remove(token.span))
            }
            _ => None,
        }
    }

    fn note_uncertainty(&mut self, site: &Site) {
        // In `string s`, and in `int int s`, the last name was meant to be declared.
        let is_name = |token: &Token| token.is(T![Id]);
        if let (Some(first), Some(second)) =
            (site.before_refused.filter(is_name), site.refused.filter(is_name))
        {
            if site.change == Some(Change::Insert(T![":="])) {
                self.repairs.uncertain_names.push(first.span);
            }
            self.repairs.uncertain_names.push(second.span);
        }
        // In `real a(3)`, the name was meant to be an array.
        if site.refused.is_some_and(|refused| refused.is(T!["("])) {
            self.repairs.uncertain_names.extend(site.before_refused.filter(is_name).map(|name| name.span));
        }
        if site.changed.is_some_and(|changed| changed.kind.is_type())
            && !matches!(site.change, None | Some(Change::Insert(_)))
        {
            self.repairs.uncertain_names.extend(site.after_changed.filter(is_name).map(|name| name.span));
        }
        let removes = site.change.is_none_or(|change| change.removed() > 0);
        let removed = if removes { site.changed.map(|token| token.kind) } else { None };
        let mut touched = [site.change.and_then(Change::inserted), removed].into_iter().flatten();
        if site.inserts_closer() {
            self.note_unclosed();
        } else if !matches!(site.change, Some(Change::Respell(_) | Change::AsName))
            && touched.any(|kind| kind.is_block_word() && kind != T!["do"])
        {
            self.repairs.uncertain.bodies_reshaped = true;
        }
    }

    pub(super) fn note_unclosed(&mut self) {
        if self.repairs.uncertain.unclosed_from.is_none() {
            self.repairs.uncertain.unclosed_from =
                layout::openers(&self.stack).last().map(|opener| opener.span.start());
        }
    }

    /// Giving up a function's header loses its parameters.
    pub(super) fn note_lost_parameters(&mut self) {
        let (Some(func), Some(last)) = (self.history.func.take(), self.settled) else { return };
        let header = Lexer::new(self.text, func).take_while(|token| token.span <= last.span);
        let mut names = Vec::new();
        for token in header.skip(1) {
            if token.kind.is_statement_word() {
                return;
            }
            if token.is(T![Id]) {
                names.push(token.span);
            }
        }
        self.repairs.uncertain_names.extend(names);
    }
}
