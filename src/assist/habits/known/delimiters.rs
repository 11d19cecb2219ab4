//! What braces and `begin … end` share: a body is either between two delimiters, or is one statement.

use crate::assist::habits::headers::{Header, OPENERS};
use crate::assist::habits::{Tokens, Uses};
use crate::syntax::token::{Kind, T};

pub(super) struct Delimiters {
    pub(super) opener: &'static str,
    pub(super) is_closer: fn(&Tokens, usize) -> bool,
    /// How many of the text's `end` and `fi` close no such opener.
    pub(super) spare_ends: usize,
}

/// A body that the walk is in. `start` is the keyword of its whole statement.
#[derive(Clone, Copy)]
enum Body {
    Delimited {
        header: Header,
        start: usize,
    },
    OneStatement {
        header: Header,
        start: usize,
    },
    /// A Pascal function's variables, before its `begin`.
    Awaited {
        header: Header,
    },
    /// Delimiters that do nothing, as around Pascal's whole program.
    Bare,
    /// A body that is written as calc.
    Own,
}

struct Walk<'a, 'u> {
    text: &'a Tokens<'a>,
    uses: &'a mut Uses<'u>,
    delimiters: Delimiters,
    /// Every header has an `end` of its own, so that delimiters are only in the way.
    is_redundant: bool,
    bodies: Vec<Body>,
    /// The `if` that the next arm belongs to.
    open_if: Option<usize>,
}

pub(super) fn rewrite(text: &Tokens, uses: &mut Uses, delimiters: Delimiters) {
    let is_redundant = delimiters.spare_ends >= text.count(OPENERS);
    let mut walk = Walk { text, uses, delimiters, is_redundant, bodies: Vec::new(), open_if: None };
    let mut at = 0;
    while text.kind(at).is_some() {
        at = walk.step(at);
    }
}

impl Walk<'_, '_> {
    /// Deals with what starts at `at`, and returns the place after it.
    fn step(&mut self, at: usize) -> usize {
        let text = self.text;
        if let Some(header) = Header::at(text, at) {
            return self.header(header);
        }
        let closes = (self.delimiters.is_closer)(text, at);
        match self.bodies.last().copied() {
            Some(Body::Awaited { header }) if text.is(at, self.delimiters.opener) => {
                self.bodies.pop();
                self.open(at, Body::Delimited { header, start: header.start })
            }
            _ if text.is(at, self.delimiters.opener) => self.open(at, Body::Bare),
            _ if text.is(at, T!["do"]) => {
                self.bodies.push(Body::Own);
                at + 1
            }
            Some(Body::Delimited { header, start }) if closes => {
                self.bodies.pop();
                if let Some(arm) = self.next_arm(header, start, at + 1) {
                    self.uses.remove(at..arm);
                    return arm;
                }
                if !text.is(at, T!["end"]) {
                    self.uses.replace_by_word(at..at + 1, T!["end"].name());
                }
                self.end_statement(at + 1)
            }
            Some(Body::Bare) if closes => {
                self.bodies.pop();
                let end = text.skip(at + 1, [".", ";"]);
                self.uses.remove(at..end);
                self.end_statement(end)
            }
            Some(Body::Own) if text.has(at, Kind::is_block_closer) => {
                self.bodies.pop();
                self.end_statement(at + 1)
            }
            _ => self.end_statement(self.simple_statement_end(at)),
        }
    }

    fn header(&mut self, header: Header) -> usize {
        let text = self.text;
        let open_if = self.open_if.take();
        let start = open_if.unwrap_or(header.start);
        let is_delimited = text.is(header.end, self.delimiters.opener);
        let continues_own = header.continues(text) && open_if.is_none();
        if continues_own || self.is_redundant || !is_delimited && self.delimiters.spare_ends > 0 {
            if !continues_own || header.is_else_if(text) {
                self.bodies.push(Body::Own);
            }
            return header.end;
        }
        header.complete(text, self.uses);
        if is_delimited {
            return self.open(header.end, Body::Delimited { header, start });
        }
        let is_function = text.is(header.start, T!["func"]);
        self.bodies.push(if is_function {
            Body::Awaited { header }
        } else {
            Body::OneStatement { header, start }
        });
        header.end
    }

    fn open(&mut self, at: usize, body: Body) -> usize {
        self.uses.note(at..at + 1);
        if self.text.touches_next(at) && self.text.touches_next(at.wrapping_sub(1)) {
            self.uses.replace(at..at + 1, " ");
        } else {
            self.uses.remove(at..at + 1);
        }
        self.bodies.push(body);
        at + 1
    }

    /// Where the next arm of the `if` at `start` is, if one follows the body that stops before `after`.
    fn next_arm(&mut self, header: Header, start: usize, after: usize) -> Option<usize> {
        let arm = self.text.skip(after, T![";"]);
        let continues = header.has_condition_of_if(self.text) && self.text.has(arm, Kind::is_block_divider);
        self.open_if = continues.then_some(start);
        continues.then_some(arm)
    }

    /// Closes each body that was only the statement that stops before `end`.
    fn end_statement(&mut self, end: usize) -> usize {
        let end = self.text.skip(end, T![";"]);
        while let Some(&Body::OneStatement { header, start }) = self.bodies.last() {
            self.bodies.pop();
            if self.next_arm(header, start, end).is_some() {
                break;
            }
            self.uses.close_block(start, end - 1, T!["end"].name());
        }
        end
    }

    fn simple_statement_end(&self, start: usize) -> usize {
        let text = self.text;
        let stops = |&at: &usize| {
            text.ends_statement(at) && !text.has(at - 1, Kind::awaits_operand)
                || text.is(at, self.delimiters.opener)
        };
        let mut rest = text.outermost(start..text.places().end).skip(1);
        rest.find(stops).unwrap_or(text.places().end)
    }
}
