//! Runs the DFA that the build derives from the `match` block of `calc.lalrpop`.

use calc_lr_base::source::Span;

use super::token::{Kind, T, Token};

/// What the text read so far is, if it ends in this state.
#[derive(Clone, Copy)]
enum Outcome {
    Unfinished,
    Skip,
    Token(Kind),
}

include!(concat!(env!("OUT_DIR"), "/lexer.rs"));

const DEAD: usize = 0;
const START: usize = 1;

/// The moves by byte, for ASCII. Any other byte stops the quick loop, and `longest_match` takes over.
static NEXT: [[State; 256]; STATES] = {
    let mut next = [[DEAD as State; 256]; STATES];
    let mut cell = 0;
    while cell < STATES * 128 {
        next[cell / 128][cell % 128] = NEXT_BY_CLASS[cell / 128][ASCII_CLASSES[cell % 128] as usize];
        cell += 1;
    }
    next
};

/// The first token at or after `offset`. Nodes do not store their operator's place; this finds it.
pub(crate) fn token_at(text: &str, offset: usize) -> Span {
    Lexer::new(text, offset).next().map_or(Span::empty(offset), |token| token.span)
}

#[derive(Clone)]
pub(crate) struct Lexer<'s> {
    text: &'s str,
    at: usize,
    /// A token to give before those of the text.
    lead: Option<Token>,
}

impl<'s> Lexer<'s> {
    pub(crate) fn new(text: &'s str, at: usize) -> Self {
        Self { text, at, lead: None }
    }

    pub(super) fn led_by(self, lead: Token) -> Self {
        Self { lead: Some(lead), ..self }
    }

    pub(super) fn text(&self) -> &'s str {
        self.text
    }

    pub(super) fn peek(&self) -> Option<Token> {
        self.clone().next()
    }
}

/// The end of the token at `start`, whatever its characters and however far the DFA overshoots it.
#[cold]
fn longest_match(text: &str, start: usize) -> (usize, Outcome) {
    let mut state = START;
    let mut longest = (text.ceil_char_boundary(start + 1), Outcome::Token(T![Stray]));
    for (at, character) in text[start..].char_indices() {
        let run = || CLASS_RUNS[CLASS_RUNS.partition_point(|run| run.0 <= character) - 1].1;
        let class = ASCII_CLASSES.get(character as usize).copied().unwrap_or_else(run);
        state = NEXT_BY_CLASS[state][class as usize] as usize;
        match OUTCOME[state] {
            _ if state == DEAD => break,
            Outcome::Unfinished => {}
            outcome => longest = (start + at + character.len_utf8(), outcome),
        }
    }
    longest
}

impl Iterator for Lexer<'_> {
    type Item = Token;

    #[inline(always)]
    fn next(&mut self) -> Option<Token> {
        if self.lead.is_some() {
            return self.lead.take();
        }
        let bytes = self.text.as_bytes();
        while let [first, rest @ ..] = &bytes[self.at..] {
            // Most tokens follow one space, and stepping over it without a branch saves a run of the DFA.
            let start = self.at + usize::from(CAN_SKIP_LONE_SPACE & (*first == b' ') & !rest.is_empty());
            let (mut state, mut end) = (START, start);
            while let Some(&byte) = bytes.get(end) {
                let row = &NEXT[state];
                let next = row[byte as usize] as usize;
                if next == DEAD {
                    break;
                }
                end += 1;
                // Inside a name or a number the state stays put, so no step waits for the one before.
                while next == state
                    && bytes.get(end).is_some_and(|&byte| row[byte as usize] as usize == state)
                {
                    end += 1;
                }
                state = next;
            }
            let is_settled = end > start && bytes.get(end).is_none_or(u8::is_ascii);
            let (end, outcome) = match OUTCOME[state] {
                outcome @ (Outcome::Skip | Outcome::Token(_)) if is_settled => (end, outcome),
                _ => longest_match(self.text, start),
            };
            self.at = end;
            if let Outcome::Token(kind) = outcome {
                return Some(Token { kind, span: Span::new(start, end) });
            }
        }
        None
    }
}
