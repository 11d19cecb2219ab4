//! The tokens of an input, with the losers of each tie.

use calc_lr_base::diagnostic::{Code, Diagnostic};
use calc_lr_base::render::Grid;
use calc_lr_base::source::{Source, Span};
use calc_lr_base::text::quote;
use serde_json::{Value, json};

use super::explanation::{reason, rule_name};
use super::scanner::Scanner;
use crate::limits::TooLarge;
use crate::model::lexicon::TokenRule;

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

impl<'a> Listing<'a> {
    pub fn new(scanner: &mut Scanner, input: &'a Source) -> Result<Self, TooLarge> {
        let (grammar, mut tokens) = (scanner.grammar, scanner.scan(input.text())?);
        let stray = tokens.pop().filter(|last| last.terminal.is_none()).map(|last| last.span);
        let error = stray.map(|span| {
            let message = format!("no token of the grammar matches at {}", quote(input.slice(span)));
            Diagnostic::error(Code::Syntax, span, message).here("not a token")
        });
        let named = tokens.iter().filter(|_| grammar.lexicon.is_external).filter_map(|token| {
            Some(Piece {
                span: token.span,
                kind: grammar.terminals[token.terminal?].clone(),
                is_skipped: false,
                losers: Vec::new(),
            })
        });
        let used: foldhash::HashSet<_> = grammar.used_terminals().into_iter().collect();
        let lexed = scanner.contests(input.text(), 0..input.text().len()).filter_map(|(start, matches)| {
            let (winner, end) = (&grammar.lexicon.rules[matches[0].rule], matches[0].end);
            let tied = matches[1..]
                .iter()
                .filter(|other| other.end == end)
                .map(|other| &grammar.lexicon.rules[other.rule]);
            let is_missed = |loser: &&TokenRule| {
                winner.terminal.is_some() || loser.terminal.is_some_and(|term| used.contains(&term))
            };
            let losers = tied.filter(|loser| loser.terminal != winner.terminal).filter(is_missed);
            let losers: Vec<_> =
                losers.map(|loser| (rule_name(grammar, loser), reason(grammar, winner, loser))).collect();
            let is_skipped = winner.terminal.is_none();
            (!is_skipped || !losers.is_empty()).then(|| Piece {
                span: Span::new(start, end),
                kind: rule_name(grammar, winner),
                is_skipped,
                losers,
            })
        });
        Ok(Self { input, pieces: named.chain(lexed).collect(), error })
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
