//! Sums up the tokens that could have come next, in the terms that a person would use.

use super::simulation::{Simulation, Stack};
use crate::syntax::errors::{Expectation, Expected};
use crate::syntax::token::{Kind, T};

/// Groups of tokens with a name, read off the tables so that they follow the grammar.
pub(super) struct Vocabulary {
    statement: Vec<Kind>,
    expression: Vec<Kind>,
    operator: Vec<Kind>,
}

impl Vocabulary {
    pub(super) fn new(stack: &Stack) -> Self {
        let empty = stack.fresh();
        let after = |kinds: &[Kind]| {
            empty.simulation().then_all(kinds).map_or(Vec::new(), |simulation| simulation.acceptable())
        };
        let mut operator = after(&[T!["write"], T!["("], T![IntConst]]);
        operator.retain(|&kind| kind != T![")"]);
        Self { statement: after(&[]), expression: after(&[T!["write"], T!["("]]), operator }
    }

    pub(super) fn begins_statement(&self, kind: Kind) -> bool {
        self.statement.contains(&kind) && kind != T!["$$"]
    }

    pub(super) fn describe(&self, simulation: &Simulation) -> Expected {
        let mut kinds = simulation.acceptable();
        let mut expected = Vec::new();
        let takes_statement = kinds.contains(&T!["write"]);
        let takes_operator = kinds.contains(&T!["*"]);
        let groups = [
            (kinds.contains(&T![IntConst]), Expectation::Expression, &self.expression),
            (takes_operator, Expectation::Operator, &self.operator),
            (takes_statement, Expectation::Statement, &self.statement),
        ];
        for (is_present, group, members) in groups {
            if is_present {
                expected.push(group);
                kinds.retain(|kind| !members.contains(kind));
            }
        }
        if kinds.contains(&T!["bool"]) {
            expected.push(Expectation::Type);
        }
        // What only continues a name, or ends a statement, would only distract.
        let is_noise = |kind: Kind| match kind {
            T![";"] | T!["$$"] | T!["float"] | T!["fi"] | T![StringConst] => true,
            T!["("] | T!["["] => takes_operator || takes_statement || kinds.contains(&T![":="]),
            _ if kind.is_block_divider() => takes_operator,
            T![","] | T![":="] => takes_statement,
            _ => kind.is_error_token() || kind.is_type(),
        };
        expected.extend(kinds.iter().copied().filter(|&kind| !is_noise(kind)).map(Expectation::Token));
        Expected(expected)
    }
}
