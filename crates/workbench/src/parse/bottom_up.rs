//! The LR parser.

use super::run::{InputError, Run, Step, input_terminals, max_moves};
use crate::analysis::{Action, StateId, Table};
use crate::limits::{Limit, TooLarge};
use crate::model::grammar::{Symbol, TermId};

/// A Yacc rule may name the end of input, which then comes again, at most this often.
const MAX_ENDS: usize = 100;

pub(super) fn parse(table: &mut Table, run: &mut Run) -> Result<(), TooLarge> {
    let grammar = &table.analysis.grammar;
    let mut states = vec![StateId::new(0)];
    let mut position = 0;
    let mut ends_shifted = 0;
    while let Some(&token) = run.tokens.get(position) {
        position += 1;
        // What could have come depends on the stack before any reduction that this token caused. That
        // stack is the first `untouched` states, and then `popped` in reverse.
        let mut untouched = states.len();
        let mut popped = Vec::new();
        let mut moves_left = max_moves(grammar, states.len());
        loop {
            let top = states[states.len() - 1];
            table.prepare(top)?;
            match token.terminal.and_then(|term| Some((term, table.action(top, term)?))) {
                Some((_, Action::Accept)) => return Ok(()),
                Some((term, Action::Shift(target))) if ends_shifted < MAX_ENDS => {
                    states.push(target);
                    run.roots.push(run.forest.leaf(Symbol::Term(term)));
                    run.steps.push(Step::Shift(target));
                    if position == run.tokens.len() {
                        ends_shifted += 1;
                        run.tokens.push(token);
                    }
                    break;
                }
                Some((_, Action::Reduce(production))) if moves_left > 0 => {
                    let kept = states.len() - grammar.body(production).len();
                    popped.extend(states[kept.min(untouched)..untouched].iter().rev());
                    untouched = untouched.min(kept);
                    states.truncate(kept);
                    states.extend(table.goto(states[kept - 1], grammar.head(production)));
                    let node = run.forest.branch(grammar, production, &run.roots[kept - 1..]);
                    run.roots.splice(kept - 1.., [node]);
                    run.steps.push(Step::Reduce(production, states[kept]));
                    Limit::TreeNodes.check(run.steps.len(), token.span)?;
                    moves_left -= 1;
                }
                Some(_) => {
                    run.error = Some(InputError::Endless(token));
                    return Ok(());
                }
                None => {
                    states.truncate(untouched);
                    states.extend(popped.iter().rev());
                    let mut expected = Vec::new();
                    for term in input_terminals(grammar) {
                        if takes(table, &states, term)? {
                            expected.push(term);
                        }
                    }
                    run.error = Some(InputError::Unexpected(token, expected));
                    return Ok(());
                }
            }
        }
    }
    Ok(())
}

/// Whether the parser would shift or accept `term`, from the stack `below`. Reductions only shorten that
/// slice, and push on a second stack above it.
fn takes(table: &mut Table, mut below: &[StateId], term: TermId) -> Result<bool, TooLarge> {
    let grammar = &table.analysis.grammar;
    let mut above: Vec<StateId> = Vec::new();
    for _ in 0..max_moves(grammar, below.len()) {
        let top = above.last().copied().unwrap_or(below[below.len() - 1]);
        table.prepare(top)?;
        let action = table.action(top, term);
        let Some(Action::Reduce(production)) = action else { return Ok(action.is_some()) };
        let length = grammar.body(production).len();
        below = &below[..below.len() - length.saturating_sub(above.len())];
        above.truncate(above.len().saturating_sub(length));
        above.extend(
            table.goto(above.last().copied().unwrap_or(below[below.len() - 1]), grammar.head(production)),
        );
    }
    Ok(false)
}
