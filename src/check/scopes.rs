//! The symbol table, and what happens when a name is declared or is not found.

use index_vec::{IndexVec, index_vec};

use super::errors::{Hint, Problem};
use super::{Builtin, Checker, Type, VarId, Variable, VariableRole};
use crate::syntax::intended_keyword;
use crate::syntax::token::{Kind, T};
use crate::syntax::tree::{Entry, Ident, NameId};
use calc_lr_base::source::Span;
use calc_lr_base::text::closest;

/// Looking for a close name reads every name, so only this many errors get it.
const MOST_SUGGESTIONS: usize = 100;

/// One slot a name, so a look-up is an index. Leaving a scope undoes its declarations.
pub(super) struct Scopes {
    visible: IndexVec<NameId, Option<Binding>>,
    undo: Vec<(NameId, Option<Binding>)>,
    depth: u32,
    /// The variables before this one are of earlier entries, and may be declared again.
    first_of_entry: VarId,
    /// One for each type that `ans` has had.
    answers: Vec<Binding>,
}

#[derive(Clone, Copy)]
pub(super) struct Binding {
    pub(super) variable: VarId,
    /// The variable's type, until a redefinition makes it `Error`.
    pub(super) ty: Type,
}

impl Scopes {
    pub(super) fn new(names: usize) -> Self {
        Self {
            visible: index_vec![None; names],
            undo: Vec::new(),
            depth: 0,
            first_of_entry: VarId::new(0),
            answers: Vec::new(),
        }
    }

    pub(super) fn is_top_level(&self) -> bool {
        self.depth == 0
    }

    /// In the order of their declarations.
    pub(super) fn visible_variables(&self) -> Vec<VarId> {
        let mut variables: Vec<VarId> =
            self.visible.iter().flatten().map(|binding| binding.variable).collect();
        variables.sort_unstable();
        variables
    }

    #[inline]
    pub(super) fn get(&self, name: NameId) -> Option<Binding> {
        self.visible[name]
    }
}

impl Checker<'_> {
    pub(super) fn in_scope<R>(&mut self, walk: impl FnOnce(&mut Self) -> R) -> R {
        let mark = self.scopes.undo.len();
        self.scopes.depth += 1;
        let result = calc_lr_base::deep::deeper(|| walk(self));
        self.scopes.depth -= 1;
        for (name, hidden) in self.scopes.undo.drain(mark..).rev() {
            self.scopes.visible[name] = hidden;
        }
        result
    }

    pub(super) fn begin_entry(&mut self, entry: &Entry) {
        self.scopes.first_of_entry = self.out.variables.next_idx();
        for &(name, scalar) in &entry.implicit {
            self.declare(name, Type::of(scalar), VariableRole::Implicit);
        }
    }

    /// Makes `ans` mean the entry's value, unless the user has a variable of that name.
    pub(super) fn keep_answer(&mut self, entry: &Entry) {
        let Some((name, value)) = entry.answer.zip(self.tree.lone_value(entry)) else { return };
        let (ty, role) = (self.out.types[value], VariableRole::Answer);
        let is_taken = self.scopes.get(name).is_some_and(|own| self.out.variables[own.variable].role != role);
        if is_taken || ty.scalar().is_none() && ty != Type::Error {
            return;
        }
        let known = self.scopes.answers.iter().find(|answer| answer.ty == ty).copied();
        let answer = known.unwrap_or_else(|| {
            let name = Ident { id: name, span: Span::empty(self.span(value).end()) };
            let answer =
                Binding { variable: self.out.variables.push(Variable { name, ty, depth: 0, role }), ty };
            self.scopes.answers.push(answer);
            answer
        });
        self.scopes.visible[name] = Some(answer);
        self.out.answers.insert(value, answer.variable);
    }

    pub(super) fn declare(&mut self, name: Ident, mut ty: Type, role: VariableRole) {
        let (depth, hidden) = (self.scopes.depth, self.scopes.get(name.id));
        let first = hidden
            .map(|hidden| hidden.variable)
            .filter(|&first| self.out.variables[first].depth == depth && first >= self.scopes.first_of_entry);
        if let Some(first) = first.map(|first| self.out.variables[first]) {
            // A declaration that a syntax error broke may not have been meant as one.
            if ty != Type::Error && first.ty != Type::Error {
                self.report(name.span, Problem::Redefinition { first: first.name.span });
            }
            ty = Type::Error;
        }
        let variable = self.out.variables.push(Variable { name, ty, depth, role });
        self.out.declared.insert(name.span, variable);
        self.out.first_declared[name.id].get_or_insert(variable);
        self.scopes.undo.push((name.id, hidden));
        self.scopes.visible[name.id] = Some(Binding { variable: first.unwrap_or(variable), ty });
    }

    #[cold]
    pub(super) fn undefined(&mut self, name: Ident, is_function: bool) -> Type {
        let uncertain = &self.tree.uncertain;
        let may_be_in_scope = uncertain.bodies_reshaped && self.out.first_declared[name.id].is_some();
        if uncertain.names.contains(&name.id) || may_be_in_scope {
            return Type::Error;
        }
        self.undefined_count += 1;
        let hint =
            if self.undefined_count <= MOST_SUGGESTIONS { self.hint(name.id, is_function) } else { None };
        self.report(name.span, Problem::Undefined { name: name.id, is_function, hint })
    }

    fn hint(&self, id: NameId, is_function: bool) -> Option<Hint> {
        let name = self.tree.name(id);
        let is_callable = self.functions.contains_key(&id) || Builtin::named(name).is_some();
        if if is_function { self.scopes.get(id).is_some() } else { is_callable } {
            return Some(Hint::OtherKind);
        }
        if !is_function
            && let Some(ended) = self.out.variables.iter().rfind(|variable| variable.name.id == id)
        {
            return Some(Hint::OutOfScope(ended.name.span));
        }
        let takes_brackets = |keyword: Kind| {
            matches!(
                keyword,
                T!["write"]
                    | T!["return"]
                    | T!["check"]
                    | T!["float"]
                    | T!["trunc"]
                    | T!["not"]
                    | T!["if"]
                    | T!["while"]
            )
        };
        let keyword = intended_keyword(name, takes_brackets).filter(|_| is_function);
        let close = if is_function {
            let functions = self.functions.keys().map(|&function| self.tree.name(function));
            closest(name, functions.chain(Builtin::ALL.map(|builtin| builtin.0)))
                .or(keyword.map(Kind::name).filter(|keyword| keyword.len() > 3))
        } else {
            let variables = self.scopes.undo.iter().rev().map(|declared| self.tree.name(declared.0));
            closest(name, variables.chain(["true", "false"]))
        };
        close.map(|close| Hint::CloseTo(close.into()))
    }
}
