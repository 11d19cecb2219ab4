//! Turns the set of tokens that could have come into a person's words.

use super::trial::{Stack, Trial};
use crate::syntax::lexer::Kind;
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
            |names: &[&str]| empty.trial().then_named(names).map_or(Vec::new(), |trial| trial.acceptable());
        let mut operator = after(&["write", "(", "IntConst"]);
        operator.retain(|kind| kind.name() != ")");
        Self { statement: after(&[]), expression: after(&["write", "("]), operator }
    }

    pub(super) fn begins_statement(&self, kind: Kind) -> bool {
        self.statement.contains(&kind) && kind.name() != "$$"
    }

    pub(super) fn describe(&self, trial: &Trial) -> String {
        let mut kinds = trial.acceptable();
        let mut words = Vec::new();
        let has = |kinds: &[Kind], name: &str| kinds.iter().any(|kind| kind.name() == name);
        let (statement, operator) = (has(&kinds, "write"), has(&kinds, "*"));
        let groups = [
            (has(&kinds, "IntConst"), "an expression", &self.expression),
            (operator, "an operator", &self.operator),
            (statement, "a statement", &self.statement),
        ];
        for (present, word, members) in groups {
            if present {
                words.push(word.to_owned());
                kinds.retain(|kind| !members.contains(kind));
            }
        }
        if has(&kinds, "bool") {
            words.push("a type".to_owned());
        }
        // What only continues a name, or ends a statement, is never the point.
        let noise = |kind: Kind| match kind.name() {
            ";" | "$$" | "float" | "fi" | "StringConst" => true,
            "(" | "[" => operator || statement || has(&kinds, ":="),
            "elsif" | "else" => operator,
            "," | ":=" => statement,
            _ => kind.is_slip() || kind.is_type(),
        };
        words.extend(kinds.iter().filter(|&&kind| !noise(kind)).map(|kind| match kind.name() {
            "Id" => "a name".to_owned(),
            name => format!("`{name}`"),
        }));
        if words.is_empty() { "nothing but comments after `$$`".to_owned() } else { join_words(&words, "or") }
    }
}
