//! A name that is not found, and what its writer may have meant.

use calc_lr_base::text::closest;

use super::errors::{ErrorKind, Hint, UnknownName};
use super::{Builtin, Checker, Type};
use crate::syntax::intended_keyword;
use crate::syntax::token::{Kind, T};
use crate::syntax::tree::{Ident, NameId};

/// Looking for a close name reads every name, so only this many errors get it.
const MAX_HINTS: usize = 100;

/// With a bracket after it, a misspelling of one of these parses as a call.
const CALL_LIKE_KEYWORDS: [Kind; 8] =
    [T!["write"], T!["return"], T!["check"], T!["float"], T!["trunc"], T!["not"], T!["if"], T!["while"]];

impl Checker<'_> {
    #[cold]
    pub(super) fn undefined(&mut self, name: Ident, is_function: bool) -> Type {
        let uncertain = &self.tree.uncertain;
        let may_be_in_scope = uncertain.bodies_reshaped && self.out.first_declared[name.id].is_some();
        if uncertain.names.contains(&name.id) || may_be_in_scope {
            return Type::Error;
        }
        self.undefined_count += 1;
        let hint = if self.undefined_count > MAX_HINTS {
            None
        } else if is_function {
            self.hint_for_function(name.id)
        } else {
            self.hint_for_variable(name.id)
        };
        self.report(name.span, ErrorKind::Undefined(UnknownName { id: name.id, is_function }, hint))
    }

    fn hint_for_function(&self, id: NameId) -> Option<Hint> {
        if self.table.get(id).is_some() {
            return Some(Hint::OtherKind);
        }
        let name = self.tree.name(id);
        let functions = self.out.functions.keys().map(|&function| self.tree.name(function));
        if let Some(close) = closest(name, functions.chain(Builtin::names())) {
            return Some(Hint::CloseTo(close.into()));
        }
        let keyword = intended_keyword(name, |keyword| CALL_LIKE_KEYWORDS.contains(&keyword))?.name();
        (keyword.len() > 3).then(|| Hint::CloseTo(keyword.into()))
    }

    fn hint_for_variable(&self, id: NameId) -> Option<Hint> {
        let name = self.tree.name(id);
        if self.out.functions.contains_key(&id) || Builtin::named(name).is_some() {
            return Some(Hint::OtherKind);
        }
        if let Some(ended) = self.out.variables.iter().rfind(|variable| variable.name.id == id) {
            return Some(Hint::OutOfScope(ended.name.span));
        }
        let variables = self.table.declared_names().map(|declared| self.tree.name(declared));
        closest(name, variables.chain(["true", "false"])).map(|close| Hint::CloseTo(close.into()))
    }
}
