//! The tokens of an input, with the losers of each tie.

use calc_lr_base::diagnostic::{Code, Diagnostic};
use calc_lr_base::render::Grid;
use calc_lr_base::source::{Source, Span};
use calc_lr_base::text::quote;
use foldhash::HashSet;
use serde_json::{Value, json};

use super::explanation::{Priority, rule_name};
use super::scanner::{Match, Scanner};
use crate::limits::TooLarge;
use crate::model::grammar::{Grammar, TermId};

pub struct Listing<'a> {
    input: &'a Source,
    pieces: Vec<Piece>,
    /// For text that is no token. Nothing is listed after it.
    pub error: Option<Diagnostic>,
}

/// A token, or skipped text that a token in use matches too.
struct Piece {
    span: Span,
    kind: String,
    is_skipped: bool,
    /// Each with why it lost.
    losers: Vec<(String, &'static str)>,
}

impl Piece {
    /// `None` for skipped text that none of the `used` tokens matches.
    fn lexed(grammar: &Grammar, used: &HashSet<TermId>, start: usize, matches: &[Match]) -> Option<Self> {
        let (best, others) = matches.split_first()?;
        let winner = &grammar.lexicon.rules[best.rule];
        let is_skipped = winner.terminal.is_none();
        let mut losers = Vec::new();
        for other in others.iter().filter(|other| other.end == best.end) {
            let loser = &grammar.lexicon.rules[other.rule];
            let matters = !is_skipped || loser.terminal.is_some_and(|term| used.contains(&term));
            if matters && loser.terminal != winner.terminal {
                losers.push((rule_name(grammar, loser), Priority::between(grammar, winner, loser).words()));
            }
        }
        if is_skipped && losers.is_empty() {
            return None;
        }
        Some(Self { span: Span::new(start, best.end), kind: rule_name(grammar, winner), is_skipped, losers })
    }
}

impl<'a> Listing<'a> {
    pub fn new(scanner: &mut Scanner, input: &'a Source) -> Result<Self, TooLarge> {
        let grammar = scanner.grammar;
        let mut tokens = scanner.scan(input.text())?;
        let stray = tokens.pop().filter(|last| last.terminal.is_none()).map(|last| last.span);
        let error = stray.map(|span| {
            let message = format!("no token of the grammar matches at {}", quote(input.slice(span)));
            Diagnostic::error(Code::Syntax, span, message).here("not a token")
        });
        let pieces = if grammar.lexicon.is_external {
            let named = |span, term: TermId| Piece {
                span,
                kind: grammar.terminals[term].clone(),
                is_skipped: false,
                losers: Vec::new(),
            };
            tokens.iter().filter_map(|token| Some(named(token.span, token.terminal?))).collect()
        } else {
            let used = HashSet::from_iter(grammar.used_terminals());
            let lexed = scanner.pieces(input.text(), 0..input.text().len());
            lexed.filter_map(|(start, matches)| Piece::lexed(grammar, &used, start, &matches)).collect()
        };
        Ok(Self { input, pieces, error })
    }

    pub fn grid(&self) -> Grid {
        let row = |piece: &Piece| {
            let at = self.input.position(piece.span.start());
            let kind =
                if piece.is_skipped { format!("(skipped: {})", piece.kind) } else { piece.kind.clone() };
            let losers: Vec<String> =
                piece.losers.iter().map(|(loser, why)| format!("{loser} ({why})")).collect();
            vec![
                format!("{}:{}", at.line, at.column),
                kind,
                self.input.slice(piece.span).to_owned(),
                losers.join(", "),
            ]
        };
        Grid::new(["at", "token", "text", "beats"], self.pieces.iter().map(row))
    }

    pub fn json(&self) -> impl Iterator<Item = Value> {
        self.pieces.iter().map(|piece| {
            let at = self.input.position(piece.span.start());
            let losers: Value = piece.losers.iter().map(|(kind, why)| json!({ "kind": kind, "reason": why })).collect();
            let text = self.input.slice(piece.span);
            json!({ "kind": piece.kind, "text": text, "line": at.line, "column": at.column, "skipped": piece.is_skipped, "losers": losers })
        })
    }
}
