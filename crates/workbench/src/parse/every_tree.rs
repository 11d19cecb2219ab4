//! Every tree of an input, for `parse --all`.

use super::general::{GeneralParser, OutOfSteps, Outcome};
use super::run::{InputError, Run};
use crate::analysis::{Forest, Table};
use crate::limits::{Limit, TooLarge};
use crate::tokens::scanner::Token;

/// The first `max` trees, each as a run with no steps. If there is none, the one run that is refused.
/// `table` is complete.
pub fn every_tree(table: &Table, mut tokens: Vec<Token>, max: usize) -> Result<Vec<Run>, TooLarge> {
    let grammar = &table.analysis.grammar;
    let place = tokens[0].span;
    let mut steps = Limit::GeneralSteps.most();
    let mut parse = |tokens: &[Token]| {
        let sentence = tokens.iter().map(|token| token.terminal);
        GeneralParser::new(table, &mut steps)
            .parse(sentence)
            .map_err(|OutOfSteps| TooLarge(Limit::GeneralSteps, place))
    };
    let mut outcome = parse(&tokens)?;
    if matches!(outcome, Outcome::Refused(..)) && tokens.iter().any(|token| token.is_optional) {
        tokens.retain(|token| !token.is_optional);
        outcome = parse(&tokens)?;
    }
    let run = |forest: Forest, error| {
        let roots = forest.nodes.indices().next_back().into_iter().collect();
        Run { tokens: tokens.clone(), steps: Vec::new(), forest, roots, error }
    };
    match outcome {
        Outcome::Refused(position, expected) => {
            Ok(vec![run(Forest::default(), Some(InputError::Unexpected(tokens[position], expected)))])
        }
        Outcome::Accepted(packed, root) => {
            let mut size = 0;
            let runs = packed.trees(root, max).map(|moves| {
                size += moves.len();
                Limit::AllTrees.check(size, place)?;
                Ok(run(Forest::of_moves(grammar, &moves), None))
            });
            runs.collect()
        }
    }
}
