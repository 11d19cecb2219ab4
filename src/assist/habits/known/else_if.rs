//! `else if`, with one `end` for the whole chain.

use crate::assist::habits::headers::{CLOSERS, OPENERS};
use crate::assist::habits::{Grouping, Habit, Tokens, Uses};
use crate::syntax::token::T;

pub(super) static HABIT: Habit = Habit {
    message: "`else if` starts a second `if`, which needs its own `end`",
    label: "as in C and Pascal",
    title: "use `elsif`",
    advice: "`elsif` goes on with the same `if`",
    grouping: Grouping::Separate,
    examples: &["if true then write 1 else if false then write 2 end"],
    find,
};

fn find(text: &Tokens, uses: &mut Uses) {
    if text.count(OPENERS) <= text.count(CLOSERS) {
        return;
    }
    // For each open block, the `else` of each `else if` in its chain.
    let mut chains: Vec<Vec<usize>> = Vec::new();
    let mut done = 0;
    for at in text.places() {
        if at < done {
            continue;
        }
        if text.goes_on(at, T!["if"]) && text.follows(at, T!["else"]) {
            if let Some(chain) = chains.last_mut() {
                chain.push(at - 1);
            }
        } else if text.is(at, OPENERS) {
            chains.push(Vec::new());
        } else if text.is(at, CLOSERS)
            && let Some(chain) = chains.pop()
        {
            // An `else if` that has an `end` of its own is calc.
            let is_own =
                |&next: &usize| text.is(next, CLOSERS) && text.indentation(next) == text.indentation(at);
            let own_ends = (at + 1..).take_while(is_own).take(chain.len()).count();
            done = at + 1 + own_ends;
            for &word in &chain[own_ends..] {
                uses.respell(word..word + 2, T!["elsif"].name());
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::assist::habits::known::testing::{assert_fixes, assert_ignores};

    #[test]
    fn the_chain_becomes_one_if() {
        assert_fixes(
            "if false then\n  write 1\nelse if false then\n  write 2\nelse if true then\n  write 3\nend",
            &super::HABIT,
            "if false then\n  write 1\nelsif false then\n  write 2\nelsif true then\n  write 3\nend",
        );
        assert_ignores("if false then write 1 else if true then write 2 end end");
    }
}
