//! The LR parser.

use super::run::{InputError, Run, Step, patience, typable};
use crate::analysis::{Action, StateId, Table};
use crate::limits::{Limit, TooLarge};
use crate::model::grammar::{Symbol, TermId};

const MOST_ENDS: usize = 100;

pub(super) fn parse(table: &mut Table, run: &mut Run) -> Result<(), TooLarge> {
    let grammar = &table.analysis.grammar;
    let mut states = vec![StateId::new(0)];
    let (mut position, mut ends_shifted) = (0, 0);
    while let Some(&token) = run.tokens.get(position) {
        position += 1;
        // What could have come depends on the stack before any reduction that this token caused.
        let (mut untouched, mut popped) = (states.len(), Vec::new());
        let mut moves_left = patience(grammar, states.len());
        loop {
            let top = states[states.len() - 1];
            table.prepare(top)?;
            match token.terminal.and_then(|term| Some((term, table.action(top, term)?))) {
                Some((_, Action::Accept)) => return Ok(()),
                Some((term, Action::Shift(target))) if ends_shifted < MOST_ENDS => {
                    states.push(target);
                    run.roots.push(run.forest.leaf(Symbol::Term(term)));
                    run.steps.push(Step::Shift(target));
                    // A Yacc rule may name the end of input, which then comes again.
                    if position == run.tokens.len() {
                        ends_shifted += 1;
                        run.tokens.push(token);
                    }
                    break;
                }
                Some((_, Action::Reduce(production))) if moves_left > 0 => {
                    let (head, kept) =
                        (grammar.head(production), states.len() - grammar.body(production).len());
                    popped.extend(states[kept.min(untouched)..untouched].iter().rev());
                    untouched = untouched.min(kept);
                    states.truncate(kept);
                    states.extend(table.goto(states[kept - 1], head));
                    let node = run.forest.leaf(Symbol::Nonterm(head));
                    run.forest.adopt(node, production, &run.roots[kept - 1..]);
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
                    for term in typable(grammar) {
                        expected.extend(takes(table, &states, term)?.then_some(term));
                    }
                    run.error = Some(InputError::Unexpected(token, expected));
                    return Ok(());
                }
            }
        }
    }
    Ok(())
}

/// Whether the parser would shift or accept `term`, from this stack.
fn takes(table: &mut Table, mut below: &[StateId], term: TermId) -> Result<bool, TooLarge> {
    let grammar = &table.analysis.grammar;
    let mut above: Vec<StateId> = Vec::new();
    for _ in 0..patience(grammar, below.len()) {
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
