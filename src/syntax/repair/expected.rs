//! Turns the set of tokens that could have come into a person's words.

use super::trial::{Stack, Trial};
use crate::syntax::token::{Kind, T};
use calc_lr_base::text::join_words;

/// Groups of tokens with a name, read off the tables so that they follow the grammar.
pub(super) struct Vocabulary {
    statement: Vec<Kind>,
    expression: Vec<Kind>,
    operator: Vec<Kind>,
}

impl Vocabulary {
    pub(super) fn new(stack: &Stack) -> Self {
        let empty = stack.fresh();
        let after =
            |kinds: &[Kind]| empty.trial().then_all(kinds).map_or(Vec::new(), |trial| trial.acceptable());
        let mut operator = after(&[T!["write"], T!["("], T![IntConst]]);
        operator.retain(|&kind| kind != T![")"]);
        Self { statement: after(&[]), expression: after(&[T!["write"], T!["("]]), operator }
    }

    pub(super) fn begins_statement(&self, kind: Kind) -> bool {
        self.statement.contains(&kind) && kind != T!["$$"]
    }

    pub(super) fn describe(&self, trial: &Trial) -> String {
        let mut kinds = trial.acceptable();
        let mut words = Vec::new();
        let (statement, operator) = (kinds.contains(&T!["write"]), kinds.contains(&T!["*"]));
        let groups = [
            (kinds.contains(&T![IntConst]), "an expression", &self.expression),
            (operator, "an operator", &self.operator),
            (statement, "a statement", &self.statement),
        ];
        for (present, word, members) in groups {
            if present {
                words.push(word.to_owned());
                kinds.retain(|kind| !members.contains(kind));
            }
        }
        if kinds.contains(&T!["bool"]) {
            words.push("a type".to_owned());
        }
        // What only continues a name, or ends a statement, is never the point.
        let noise = |kind: Kind| match kind {
            T![";"] | T!["$$"] | T!["float"] | T!["fi"] | T![StringConst] => true,
            T!["("] | T!["["] => operator || statement || kinds.contains(&T![":="]),
            T!["elsif"] | T!["else"] => operator,
            T![","] | T![":="] => statement,
            _ => kind.is_slip() || kind.is_type(),
        };
        words.extend(kinds.iter().filter(|&&kind| !noise(kind)).map(|kind| match kind {
            T![Id] => "a name".to_owned(),
            _ => format!("`{}`", kind.name()),
        }));
        if words.is_empty() { "nothing but comments after `$$`".to_owned() } else { join_words(&words, "or") }
    }
}
