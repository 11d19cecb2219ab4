//! Turns a mistake and its repair into one error, and notes what the repair leaves uncertain.

use super::expected::Vocabulary;
use super::search::{Change, Guess, Surroundings};
use super::{Planner, layout};
use crate::syntax::common_errors::Slip;
use crate::syntax::damage::Damage;
use crate::syntax::errors::{Mend, SyntaxError, Unexpected};
use crate::syntax::lexer::Lexer;
use crate::syntax::token::{Kind, T, Token};
use calc_lr_base::source::Span;

/// Reading indentation rescans a block, so only this many errors get it.
const MOST_LAYOUT_SCANS: usize = 100;

/// What earlier text explains about later mistakes.
#[derive(Default)]
pub(super) struct Memory {
    /// Keywords that were already reported as names.
    names: Vec<Kind>,
    /// How many closers went into strings that were never closed.
    swallowed_closers: usize,
    /// Where the latest `func` stands.
    func: Option<usize>,
}

impl Memory {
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

/// What is known of a mistake before anything is changed.
pub(super) struct Finding {
    pub(super) damage: Damage,
    /// `None` if this is only the tail of the mistake before.
    wanted: Option<String>,
    refused: Option<Token>,
    before_refused: Option<Token>,
    change: Option<Change>,
    /// Whether the change is at the refused token.
    in_place: bool,
    changed: Option<Token>,
    before_changed: Option<Token>,
    after_changed: Option<Token>,
}

impl Finding {
    pub(super) fn new(around: &Surroundings, guess: Option<Guess>, vocabulary: Option<&Vocabulary>) -> Self {
        let (here, at) = (around.refused, guess.map_or(around.refused, |guess| guess.at));
        let was_complete = at == here && around.trials[here].then(T![";"]).is_some();
        let is_name = guess.is_some_and(|guess| guess.change == Change::AsName);
        Self {
            damage: if was_complete && !is_name { Damage::AfterComplete } else { Damage::Midway },
            wanted: vocabulary.map(|vocabulary| vocabulary.describe(&around.trials[here])),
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
    pub(super) fn report(&mut self, finding: &Finding) {
        self.note_uncertainty(finding);
        let error = match (finding.change, finding.changed) {
            (Some(Change::Respell(keyword)), Some(word)) => Some(SyntaxError::Misspelt(word.span, keyword)),
            (Some(Change::DecimalComma), Some(comma)) => {
                Some(SyntaxError::Slip(Slip::DecimalComma, comma.span))
            }
            (Some(Change::AsName), Some(word)) => {
                self.memory.names.push(word.kind);
                Some(SyntaxError::ReservedWord(word.span))
            }
            // Reading a keyword that was declared as a name is the same mistake again.
            _ if [finding.refused, finding.before_refused]
                .iter()
                .flatten()
                .any(|word| self.memory.names.contains(&word.kind)) =>
            {
                None
            }
            _ if finding.inserts_closer() && self.memory.swallowed_closers > 0 => {
                self.memory.swallowed_closers -= 1;
                None
            }
            _ => finding.wanted.clone().map(|wanted| self.unexpected(finding, wanted)),
        };
        self.repairs.errors.extend(error);
    }

    fn unexpected(&self, finding: &Finding, wanted: String) -> SyntaxError {
        if let Some((slip, token)) = finding.refused.and_then(|token| Some((Slip::of_token(token)?, token))) {
            return SyntaxError::Slip(slip, token.span);
        }
        let last = finding.before_refused.map_or(Span::default(), |token| token.span);
        let until = finding.refused.map_or(self.text.len(), |token| token.span.start());
        let needs_closer = finding.refused.is_none()
            || matches!(finding.change, Some(Change::Insert(kind) | Change::Replace(kind)) if kind.is_closer());
        let opener = needs_closer.then(|| layout::openers(&self.stack).next()).flatten();
        let is_block = opener.is_some_and(|opener| opener.kind.is_keyword());
        let unclosed = opener.map(|opener| match finding.change {
            Some(Change::Insert(_)) if is_block && self.repairs.errors.len() < MOST_LAYOUT_SCANS => {
                layout::unclosed_block(self.text, opener, until)
            }
            _ => opener.span,
        });
        let mend = self.mend(finding).or_else(|| {
            let closer = match opener?.kind {
                T!["("] => T![")"],
                T!["["] => T!["]"],
                T!["do"] => T!["od"],
                _ => T!["end"],
            };
            let mend = if is_block { Mend::Close(closer) } else { Mend::Insert(last.end(), closer) };
            (finding.refused.is_none() && wanted.contains(closer.name())).then_some(mend)
        });
        let mend = mend.filter(|&mend| match (mend, opener) {
            (Mend::Insert(at, T![")"] | T!["]"]), Some(opener)) => !self.could_close_earlier(opener, at),
            _ => true,
        });
        let found = finding.refused.map(|token| token.span);
        SyntaxError::Unexpected(Box::new(Unexpected { found, last, wanted, unclosed, mend }))
    }

    /// Whether a bracket that is closed at `end` could be closed between two operators instead.
    fn could_close_earlier(&self, opener: Token, end: usize) -> bool {
        /// Longer contents are not read again, and count as doubtful.
        const LONGEST: usize = 2_000;
        let Some(inside) = self.text.get(opener.span.end()..end).filter(|inside| inside.len() < LONGEST)
        else {
            return true;
        };
        let mut depth = 0;
        let is_outer_operator = |token: &Token| {
            depth += i32::from(matches!(token.kind, T!["("] | T!["["]))
                - i32::from(matches!(token.kind, T![")"] | T!["]"]));
            depth == 0 && token.kind.is_infix()
        };
        Lexer::new(inside, 0, None).filter(is_outer_operator).count() > 1
    }

    /// Whether a name has no number or bracket just before it on its line.
    fn starts_statement(&self, name: Token) -> bool {
        let before = self.text[..name.span.start()].trim_end_matches([' ', '\t']);
        !name.is(T![Id]) || !before.ends_with(|last: char| last.is_ascii_digit() || last == ')')
    }

    /// The repair as advice, if it is likely enough to be what the writer meant.
    fn mend(&self, finding: &Finding) -> Option<Mend> {
        let after = finding.before_changed.map_or(0, |before| before.span.end());
        let changed = finding.changed.filter(|_| finding.in_place);
        let is_number = |token: Option<Token>| {
            token.is_some_and(|token| matches!(token.kind, T![IntConst] | T![RealConst]))
        };
        match finding.change? {
            // In `1.2.3` or `my-name`, nothing is missing between the pieces.
            Change::Insert(kind)
                if matches!(kind, T![","] | T![":="] | T!["to"])
                    && finding.changed?.span.start() == after =>
            {
                None
            }
            // In `1 000` no comma is missing, and in `2 x 3` no `:=`.
            Change::Insert(T![","]) if is_number(finding.changed) && is_number(finding.before_changed) => {
                None
            }
            Change::Insert(T![":="]) if !self.starts_statement(finding.before_changed?) => None,
            // Anywhere but after a header, a `do` starts a loop.
            Change::Insert(T!["do"]) if !finding.in_place || !finding.wanted.as_ref()?.contains("`do`") => {
                None
            }
            Change::Insert(kind) => match kind {
                closer @ (T!["end"] | T!["od"]) if finding.in_place => Some(Mend::Close(closer)),
                kind @ (T![")"] | T!["]"] | T!["do"] | T![";"] | T![","] | T![":"]) => {
                    Some(Mend::Insert(after, kind))
                }
                kind @ (T![":="] | T!["("] | T!["to"]) if finding.refused.is_some() && finding.in_place => {
                    Some(Mend::Insert(after, kind))
                }
                T![Id] if !finding.in_place => {
                    finding.before_changed.map(|before| Mend::Unfinished(before.span))
                }
                T!["*"] if finding.in_place && changed?.is(T!["("]) => Some(Mend::Insert(after, T!["*"])),
                _ => None,
            },
            Change::Replace(kind) => match (changed?.kind, kind) {
                (_, kind @ (T!["end"] | T!["od"] | T![")"] | T!["]"] | T!["do"] | T!["then"]))
                | (T!["=="] | T![":"], kind @ T![":="]) => Some(Mend::Replace(changed?.span, kind)),
                (T![":="], _) if kind == T!["+"] || kind == T!["=="] => {
                    Some(Mend::Replace(changed?.span, T!["=="]))
                }
                _ => None,
            },
            Change::Delete => changed
                .filter(|token| {
                    // Of two operators, or of two statements' words, either could be the one meant.
                    let is_doubled = finding.before_changed.is_some_and(|before| before.is(token.kind))
                        && !token.kind.is_infix();
                    // In `1 + 2) * 3` it is the other bracket that is missing.
                    let groups =
                        token.is(T![")"]) && finding.after_changed.is_some_and(|next| next.kind.is_infix());
                    let is_spare = token.kind.is_closer() && !groups
                        || matches!(token.kind, T![";"] | T![","] | T![":"] | T!["then"] | T!["do"]);
                    !token.kind.is_class() && (is_doubled && !token.is(T!["not"]) || is_spare)
                })
                .map(|token| Mend::Remove(token.span)),
            _ => None,
        }
    }

    fn note_uncertainty(&mut self, finding: &Finding) {
        // In `string s`, and in `int int s`, the last name was meant to be declared.
        let is_name = |token: &Token| token.is(T![Id]);
        if let (Some(first), Some(second)) =
            (finding.before_refused.filter(is_name), finding.refused.filter(is_name))
        {
            let is_statement = matches!(finding.change, Some(Change::Insert(kind)) if kind == T![":="]);
            self.repairs
                .uncertain_names
                .extend(is_statement.then_some(first.span).into_iter().chain([second.span]));
        }
        // In `real a(3)`, the name was meant to be an array.
        if finding.refused.is_some_and(|refused| refused.is(T!["("])) {
            self.repairs.uncertain_names.extend(finding.before_refused.filter(is_name).map(|name| name.span));
        }
        if finding.changed.is_some_and(|changed| changed.kind.is_type())
            && !matches!(finding.change, None | Some(Change::Insert(_)))
        {
            self.repairs.uncertain_names.extend(finding.after_changed.filter(is_name).map(|name| name.span));
        }
        let (put, taken) = finding.change.map_or((None, 1), Change::effect);
        let mut touched =
            put.into_iter().chain(finding.changed.filter(|_| taken > 0).map(|token| token.kind));
        if finding.inserts_closer() {
            self.note_unclosed();
        } else if !matches!(finding.change, Some(Change::Respell(_) | Change::AsName))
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
        let (Some(func), Some(last)) = (self.memory.func.take(), self.settled) else { return };
        let header = Lexer::new(self.text, func, None).take_while(|token| token.span <= last.span);
        let mut names = Vec::new();
        for token in header.skip(1) {
            if token.kind.is_statement_word() {
                return;
            }
            names.extend(token.is(T![Id]).then_some(token.span));
        }
        self.repairs.uncertain_names.extend(names);
    }
}
