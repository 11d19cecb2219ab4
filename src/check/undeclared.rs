//! The variables that a text uses and never declares, and the types that their values give them.

use foldhash::HashMap;
use indexmap::IndexMap;

use super::conversions::Conversions;
use super::errors::CheckError;
use super::{Decorations, Type, VariableRole, func_of};
use crate::syntax::tree::{BinOp, ExprId, ExprKind, Ident, NameId, Scalar, StmtId, StmtKind, Tree, UnOp};
use calc_lr_base::source::Span;

/// In the order of their first uses.
pub(crate) type UndeclaredNames = IndexMap<NameId, Undeclared>;

#[derive(Debug)]
pub(crate) struct Undeclared {
    /// At its first use.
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
    /// Whether a top-level variable of one value could stand for it.
    pub(crate) fn can_be_implicit(&self) -> bool {
        !self.is_indexed && !self.is_declared_later
    }

    /// Whether the text, outside any function, assigns to it before anything takes its value.
    pub(crate) fn is_assigned_first(&self, tree: &Tree, top_level: &TopLevel) -> bool {
        let Some(store) = self.first_store(tree) else { return false };
        matches!(tree[store].kind, StmtKind::Assign(..))
            && top_level.around(self.name.span).is_some_and(|stmt| func_of(tree, stmt).is_none())
    }

    /// The statement of its first use, if that gives it a value without taking its own.
    pub(super) fn first_store(&self, tree: &Tree) -> Option<StmtId> {
        let &store = self.stores.first()?;
        let inside = |span: &Span| tree[store].span.range().contains(&span.start());
        (inside(&self.name.span) && !self.uses.get(1).is_some_and(inside)).then_some(store)
    }
}

/// The statements of one level, to be found by their places.
pub(crate) struct TopLevel(Vec<(Span, StmtId)>);

impl TopLevel {
    pub(crate) fn new(tree: &Tree, stmts: impl Iterator<Item = StmtId>) -> Self {
        Self(stmts.map(|stmt| (tree[stmt].span, stmt)).filter(|(span, _)| span.end() > 0).collect())
    }

    pub(super) fn around(&self, span: Span) -> Option<StmtId> {
        let found = self.0.get(self.0.partition_point(|stmt| stmt.0.end() <= span.start()))?;
        (found.0.start() <= span.start()).then_some(found.1)
    }
}

/// `errors` are those of checking `tree` with no such variables.
pub(crate) fn undeclared_names<'a>(
    tree: &Tree,
    decorations: &Decorations,
    errors: impl Iterator<Item = &'a CheckError>,
    basis: Basis,
) -> UndeclaredNames {
    let unknown = |error: &CheckError| {
        error.unknown_name().filter(|name| !name.is_function).map(|name| (error.span, name.id))
    };
    let mut uses: Vec<(Span, NameId)> = errors.filter_map(unknown).collect();
    uses.sort_unstable();
    let mut names = UndeclaredNames::new();
    for &(span, id) in &uses {
        let name = Ident { id, span };
        let (uses, stores, scalar) = (Vec::new(), Vec::new(), Scalar::Int);
        let fresh = Undeclared { name, scalar, uses, stores, is_indexed: false, is_declared_later: false };
        names.entry(id).or_insert(fresh).uses.push(span);
    }
    if names.is_empty() {
        return names;
    }
    let name_at = |expr: ExprId| {
        tree.ident(expr).filter(|name| uses.binary_search(&(name.span, name.id)).is_ok()).map(|name| name.id)
    };
    for expr in tree.exprs.indices().filter(|&expr| matches!(tree[expr].kind, ExprKind::Element(..))) {
        name_at(expr).into_iter().for_each(|name| names[&name].is_indexed = true);
    }
    for variable in decorations
        .variables
        .iter()
        .filter(|variable| variable.depth == 0 && variable.role != VariableRole::Answer)
    {
        names.entry(variable.name.id).and_modify(|name| name.is_declared_later = true);
    }
    let mut values: Vec<(NameId, ExprId)> = Vec::new();
    let mut assigned = foldhash::HashSet::default();
    for stmt in tree.stmts.indices() {
        let (places, value) = match &tree[stmt].kind {
            StmtKind::Assign(place, value) => (std::slice::from_ref(place), Some(*value)),
            StmtKind::Read(places) => (&tree[*places], None),
            _ => continue,
        };
        for name in places.iter().filter_map(|&place| name_at(place)) {
            names[&name].stores.push(stmt);
            let counts = |_: &ExprId| assigned.insert(name) || basis == Basis::AllValues;
            values.extend(value.filter(counts).map(|value| (name, value)));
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
    let mut followers: HashMap<NameId, Vec<NameId>> = HashMap::default();
    let mut spreading: Vec<(NameId, Scalar)> = Vec::new();
    for &(name, value) in values.iter().rev() {
        let mut pending = vec![value];
        while let Some(expr) = pending.pop() {
            match (conversions.tree[expr].kind, name_at(expr), conversions.terms(expr)) {
                (_, Some(leader), _) => followers.entry(leader).or_default().push(name),
                _ if conversions.tree.is_exact_division(expr) => spreading.push((name, Scalar::Real)),
                (ExprKind::Binary(BinOp::Power, base, _), ..) => pending.push(base),
                (.., terms) if !terms.is_empty() => pending.extend(terms),
                (ExprKind::Binary(BinOp::Modulo | BinOp::Divide, ..), ..) => {}
                (ExprKind::Binary(..) | ExprKind::Unary(UnOp::Not, _), ..) => {
                    spreading.push((name, Scalar::Bool))
                }
                _ => spreading
                    .extend(Type::scalar(conversions.decorations.types[expr]).map(|scalar| (name, scalar))),
            }
        }
    }
    while let Some((name, scalar)) = spreading.pop() {
        if scalar != Scalar::Int && names[&name].scalar == Scalar::Int {
            names[&name].scalar = scalar;
            spreading
                .extend(followers.remove(&name).into_iter().flatten().map(|follower| (follower, scalar)));
        }
    }
}
