//! Runs the DFA that the build derives from the `match` block of `calc.lalrpop`.

use calc_lr_base::source::Span;

/// What the text read so far is, if it ends in this state.
#[derive(Clone, Copy)]
enum Outcome {
    Unfinished,
    Skip,
    Token(Kind),
}

include!(concat!(env!("OUT_DIR"), "/tokens.rs"));

const DEAD: usize = 0;
const START: usize = 1;

impl Kind {
    pub(crate) fn all() -> impl Iterator<Item = Kind> {
        KINDS.into_iter()
    }

    /// As the grammar spells it, without quotes: `:=`, `while` or `IntConst`.
    pub(crate) fn name(self) -> &'static str {
        NAMES[self as usize]
    }

    pub(crate) fn named(name: &str) -> Option<Kind> {
        Kind::all().find(|kind| kind.name() == name)
    }

    pub(crate) fn is_keyword(self) -> bool {
        self.name().starts_with(|first: char| first.is_ascii_lowercase())
    }

    /// Whether it stands for many spellings, as `Id` does.
    pub(crate) fn is_class(self) -> bool {
        self.name().starts_with(|first: char| first.is_ascii_uppercase())
    }

    /// Whether only the productions for slips accept it.
    pub(super) fn is_slip(self) -> bool {
        let operator = matches!(self.name(), "=" | "&&" | "||" | "!" | "%" | "**");
        operator
            || matches!(
                self.name(),
                "BadAssign"
                    | "BadRelation"
                    | "BadNumber"
                    | "OpenString"
                    | "CurlyString"
                    | "OpenComment"
                    | "Stray"
            )
    }

    pub(super) fn is_type(self) -> bool {
        matches!(self.name(), "int" | "real" | "bool")
    }

    /// Whether it is known never to occur in an expression, nor in a slip for one.
    pub(super) fn is_statement_word(self) -> bool {
        is_block_word(self.name())
            || matches!(
                self.name(),
                "then" | ":=" | "BadAssign" | "read" | "write" | "check" | "break" | "return"
            )
    }
}

pub(super) fn is_block_word(name: &str) -> bool {
    matches!(name, "if" | "elsif" | "else" | "while" | "for" | "func" | "do") || is_block_closer(name)
}

pub(super) fn is_block_closer(name: &str) -> bool {
    matches!(name, "end" | "fi" | "od")
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Token {
    pub(crate) kind: Kind,
    pub(crate) span: Span,
}

impl Token {
    pub(super) fn is(self, name: &str) -> bool {
        self.kind.name() == name
    }
}

#[derive(Clone)]
pub(crate) struct Lexer<'s> {
    text: &'s str,
    at: usize,
    /// A token to give before those of the text.
    lead: Option<Token>,
}

impl<'s> Lexer<'s> {
    pub(crate) fn new(text: &'s str, at: usize, lead: Option<Token>) -> Self {
        Self { text, at, lead }
    }

    pub(super) fn text(&self) -> &'s str {
        self.text
    }

    pub(super) fn peek(&self) -> Option<Token> {
        self.clone().next()
    }

    /// The longest match at `start`, for the rare token that the DFA overshoots.
    #[cold]
    fn back_up(bytes: &[u8], start: usize) -> (usize, Outcome) {
        let (mut state, mut longest) = (START, (start + 1, Outcome::Skip));
        for (at, &byte) in bytes.iter().enumerate().skip(start) {
            state = NEXT[state][byte as usize] as usize;
            match OUTCOME[state] {
                _ if state == DEAD => break,
                Outcome::Unfinished => {}
                outcome => longest = (at + 1, outcome),
            }
        }
        longest
    }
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
            let (end, outcome) = match OUTCOME[state] {
                Outcome::Unfinished => Self::back_up(bytes, start),
                outcome => (end, outcome),
            };
            self.at = end;
            if let Outcome::Token(kind) = outcome {
                return Some(Token { kind, span: Span::new(start, end) });
            }
        }
        None
    }
}
