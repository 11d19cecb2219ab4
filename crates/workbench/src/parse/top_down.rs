//! The LL(1) parser.

use super::run::{InputError, Run, Step, input_terminals, max_moves};
use crate::analysis::Augmented;
use crate::analysis::ll;
use crate::limits::{Limit, TooLarge};
use crate::model::grammar::Symbol;

pub(super) fn parse(grammar: &Augmented, run: &mut Run) -> Result<(), TooLarge> {
    run.roots = vec![run.forest.leaf(Symbol::Nonterm(grammar.start))];
    let mut stack = run.roots.clone();
    for &token in &run.tokens {
        // What could have come depends on the stack before any prediction that this token caused. That
        // stack is the first `untouched` nodes, and then `popped` in reverse.
        let mut untouched = stack.len();
        let mut popped = Vec::new();
        let mut moves_left = max_moves(grammar, stack.len());
        loop {
            let top = stack.last().map_or(Symbol::Term(grammar.end()), |&node| run.forest.nodes[node].symbol);
            let prediction = match (top, token.terminal) {
                (Symbol::Nonterm(head), Some(term)) => ll::cell(grammar, head, term).next(),
                _ => None,
            };
            let is_match = token.terminal.map(Symbol::Term) == Some(top);
            if stack.len() == untouched && untouched > 0 {
                popped.push(top);
                untouched -= 1;
            }
            match (stack.pop(), prediction) {
                (None, _) if is_match => return Ok(()),
                (Some(_), _) if is_match => {
                    run.steps.push(Step::Match);
                    break;
                }
                (Some(node), Some(production)) if moves_left > 0 => {
                    stack.extend(run.forest.expand(grammar, node, production).iter().rev());
                    run.steps.push(Step::Predict(production));
                    Limit::TreeNodes.check(run.forest.nodes.len(), token.span)?;
                    moves_left -= 1;
                }
                (_, Some(_)) => {
                    run.error = Some(InputError::Endless(token));
                    return Ok(());
                }
                _ => {
                    popped.extend(stack[..untouched].iter().rev().map(|&node| run.forest.nodes[node].symbol));
                    popped.push(Symbol::Term(grammar.end()));
                    let expected =
                        input_terminals(grammar).filter(|&term| grammar.can_begin(&popped, term)).collect();
                    run.error = Some(InputError::Unexpected(token, expected));
                    return Ok(());
                }
            }
        }
    }
    Ok(())
}
