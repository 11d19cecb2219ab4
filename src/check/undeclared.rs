//! The variables that a text uses and never declares, and the types that their values give them.

use foldhash::{HashMap, HashSet};
use indexmap::IndexMap;

use super::conversions::Conversions;
use super::errors::CheckError;
use super::{Decorations, VariableRole};
use crate::syntax::tree::{
    BinOp, ExprId, ExprKind, Ident, NameId, Scalar, StmtId, StmtKind, Store, Tree, UnOp,
};
use calc_lr_base::source::Span;

/// In the order of their first uses.
pub(crate) type UndeclaredNames = IndexMap<NameId, Undeclared>;

#[derive(Debug)]
pub(crate) struct Undeclared {
    /// Its span is that of its first use.
    pub(crate) name: Ident,
    pub(crate) scalar: Scalar,
    pub(super) uses: Vec<Span>,
    /// The statements that assign to it or read it, in order.
    pub(super) stores: Vec<StmtId>,
    is_indexed: bool,
    /// It is declared at the top level, below its first use.
    is_declared_later: bool,
}

/// Which of the values assigned to a name decide its type. With none, it is an int.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Basis {
    FirstValue,
    /// It is a real if any of them is.
    AllValues,
}

impl Undeclared {
    fn new(name: Ident) -> Self {
        Self {
            name,
            scalar: Scalar::Int,
            uses: Vec::new(),
            stores: Vec::new(),
            is_indexed: false,
            is_declared_later: false,
        }
    }

    /// Whether a top-level variable of one value could stand for it.
    pub(crate) fn can_be_implicit(&self) -> bool {
        !self.is_indexed && !self.is_declared_later
    }

    /// Whether the text, outside any function, assigns to it before anything takes its value.
    pub(crate) fn is_assigned_first(&self, tree: &Tree, top_level: &StatementIndex) -> bool {
        let Some(store) = self.first_store(tree) else { return false };
        matches!(tree[store].kind, StmtKind::Assign(..))
            && top_level.around(self.name.span).is_some_and(|stmt| tree.func(stmt).is_none())
    }

    /// The statement of its first use, if that gives it a value without taking its own.
    pub(super) fn first_store(&self, tree: &Tree) -> Option<StmtId> {
        let &store = self.stores.first()?;
        let inside = |span: &Span| tree[store].span.range().contains(&span.start());
        (inside(&self.name.span) && !self.uses.get(1).is_some_and(inside)).then_some(store)
    }
}

/// Finds which statement of one body holds a place.
pub(crate) struct StatementIndex(Vec<(Span, StmtId)>);

impl StatementIndex {
    pub(crate) fn new(tree: &Tree, stmts: impl Iterator<Item = StmtId>) -> Self {
        Self(stmts.map(|stmt| (tree[stmt].span, stmt)).filter(|(span, _)| span.end() > 0).collect())
    }

    pub(super) fn around(&self, span: Span) -> Option<StmtId> {
        let &(found, stmt) = self.0.get(self.0.partition_point(|(stmt, _)| stmt.end() <= span.start()))?;
        (found.start() <= span.start()).then_some(stmt)
    }
}

/// `errors` are those of checking `tree` with no such variables.
pub(super) fn find(
    tree: &Tree,
    decorations: &Decorations,
    errors: &[CheckError],
    basis: Basis,
) -> UndeclaredNames {
    let unknown_variable = |error: &CheckError| {
        let name = error.unknown_name()?;
        (!name.is_function).then_some((error.span, name.id))
    };
    let mut uses: Vec<(Span, NameId)> = errors.iter().filter_map(unknown_variable).collect();
    uses.sort_unstable();
    let mut names = UndeclaredNames::new();
    for &(span, id) in &uses {
        names.entry(id).or_insert_with(|| Undeclared::new(Ident { id, span })).uses.push(span);
    }
    if names.is_empty() {
        return names;
    }
    let name_at = |expr: ExprId| {
        let name = tree.ident(expr)?;
        uses.binary_search(&(name.span, name.id)).is_ok().then_some(name.id)
    };
    let elements = tree.exprs.indices().filter(|&expr| matches!(tree[expr].kind, ExprKind::Element(..)));
    for name in elements.filter_map(name_at) {
        names[&name].is_indexed = true;
    }
    for (_, variable) in decorations.top_level_variables() {
        if variable.role != VariableRole::Answer
            && let Some(name) = names.get_mut(&variable.name.id)
        {
            name.is_declared_later = true;
        }
    }
    let mut values: Vec<(NameId, ExprId)> = Vec::new();
    let mut assigned = HashSet::default();
    for stmt in tree.stmts.indices() {
        let Some(Store { places, value }) = tree.store(stmt) else { continue };
        for name in places.iter().filter_map(|&place| name_at(place)) {
            names[&name].stores.push(stmt);
            let Some(value) = value else { continue };
            let is_first = assigned.insert(name);
            if is_first || basis == Basis::AllValues {
                values.push((name, value));
            }
        }
    }
    infer(&mut names, &values, &Conversions { tree, decorations }, name_at);
    names
}

/// A value has the type of its terms, some of which may be other such names, declared later or in a circle.
/// All start as ints, and any other type spreads from the terms that are known to have it.
fn infer(
    names: &mut UndeclaredNames,
    values: &[(NameId, ExprId)],
    conversions: &Conversions,
    name_at: impl Fn(ExprId) -> Option<NameId>,
) {
    let Conversions { tree, decorations } = conversions;
    // For each name, those whose values have it as a term.
    let mut dependents: HashMap<NameId, Vec<NameId>> = HashMap::default();
    let mut spreading: Vec<(NameId, Scalar)> = Vec::new();
    for &(name, value) in values.iter().rev() {
        let mut pending = vec![value];
        while let Some(expr) = pending.pop() {
            let terms = conversions.terms(expr);
            if let Some(term) = name_at(expr) {
                dependents.entry(term).or_default().push(name);
            } else if tree.is_exact_division(expr) {
                spreading.push((name, Scalar::Real));
            } else if let ExprKind::Binary(BinOp::Power, base, _) = tree[expr].kind {
                pending.push(base);
            } else if !terms.is_empty() {
                pending.extend(terms);
            } else if let Some(scalar) = result_type(tree, expr).or(decorations.types[expr].scalar()) {
                spreading.push((name, scalar));
            }
        }
    }
    while let Some((name, scalar)) = spreading.pop() {
        if scalar != Scalar::Int && names[&name].scalar == Scalar::Int {
            names[&name].scalar = scalar;
            for dependent in dependents.remove(&name).unwrap_or_default() {
                spreading.push((dependent, scalar));
            }
        }
    }
}

/// The type that an operator with no terms gives, even if the types of its operands are unknown.
fn result_type(tree: &Tree, expr: ExprId) -> Option<Scalar> {
    if let ExprKind::Binary(op, ..) = tree[expr].kind {
        let is_condition = op.is_comparison() || matches!(op, BinOp::And | BinOp::Or);
        return Some(if is_condition { Scalar::Bool } else { Scalar::Int });
    }
    matches!(tree[expr].kind, ExprKind::Unary(UnOp::Not, _)).then_some(Scalar::Bool)
}
