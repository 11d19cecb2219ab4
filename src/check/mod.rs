//! Scopes and types: a tree goes in, decorations and errors come out.
//!
//! The symbol table flows left to right and down (`scopes`); types flow up (`expressions`).

mod builtins;
mod calls;
mod errors;
mod expressions;
mod scopes;
mod statements;
mod types;
mod wording;

use index_vec::{IndexVec, index_vec};

pub(crate) use builtins::{Builtin, RealFunction};
pub(crate) use errors::CheckError;
use errors::Problem;
use scopes::Scopes;
pub(crate) use types::Type;

use crate::syntax::tree::{CallId, ExprId, Func, Ident, NameId, StmtId, StmtKind, Tree};
use calc_lr_base::id;
use calc_lr_base::source::Span;

id!(
    /// One declaration of a variable.
    VarId
);

#[derive(Clone, Copy, Debug)]
pub(crate) struct Variable {
    pub(crate) name: Ident,
    pub(crate) ty: Type,
    /// How many bodies enclose it. Functions can see those at 0.
    pub(crate) depth: u32,
    pub(crate) is_counter: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Callee {
    Unknown,
    Builtin(Builtin),
    Func(StmtId),
}

/// What the checker learns, in tables beside the tree.
#[derive(Debug)]
pub(crate) struct Decorations {
    pub(crate) types: IndexVec<ExprId, Type>,
    /// Most uses of a name mean its first declaration, so only the others are listed.
    first_declared: IndexVec<NameId, Option<VarId>>,
    rebound: foldhash::HashMap<ExprId, VarId>,
    pub(crate) callees: IndexVec<CallId, Callee>,
    pub(crate) variables: IndexVec<VarId, Variable>,
    /// The variable that the name at this place declares.
    pub(crate) declared: foldhash::HashMap<Span, VarId>,
}

impl Decorations {
    /// The variable that a name or an element means, if it was declared.
    pub(crate) fn binding(&self, tree: &Tree, expr: ExprId) -> Option<VarId> {
        self.rebound.get(&expr).copied().or_else(|| self.first_declared[tree.ident(expr)?.id])
    }
}

/// Checks every entry. The errors are in no particular order.
pub(crate) fn check(tree: &Tree, text: &str) -> (Decorations, Vec<CheckError>) {
    let mut checker = Checker {
        tree,
        text,
        out: Decorations {
            types: index_vec![Type::Error; tree.exprs.len()],
            first_declared: index_vec![None; tree.name_count()],
            rebound: foldhash::HashMap::default(),
            callees: index_vec![Callee::Unknown; tree.calls.len()],
            variables: IndexVec::new(),
            declared: foldhash::HashMap::default(),
        },
        errors: Vec::new(),
        scopes: Scopes::new(tree.name_count()),
        functions: indexmap::IndexMap::new(),
        function: None,
        loop_is_left: None,
        undefined_count: 0,
    };
    let mut first_stmt = 0;
    for &entry in &tree.entries {
        let end = tree[entry].last().map_or(first_stmt, |last| last.index() + 1);
        checker.hoist_functions((first_stmt..end).map(StmtId::new));
        checker.statements(entry, true);
        first_stmt = end;
    }
    (checker.out, checker.errors)
}

struct Checker<'a> {
    tree: &'a Tree,
    text: &'a str,
    out: Decorations,
    errors: Vec<CheckError>,
    scopes: Scopes,
    /// Each name's first declaration, and whether it is the only one.
    functions: indexmap::IndexMap<NameId, (StmtId, bool)>,
    function: Option<&'a Func>,
    /// Inside a loop: whether a way out of it has been seen.
    loop_is_left: Option<bool>,
    undefined_count: usize,
}

impl Checker<'_> {
    /// Records an error, and returns the type that stands for one.
    #[cold]
    fn report(&mut self, span: Span, problem: Problem) -> Type {
        self.errors.push(CheckError { span, problem });
        Type::Error
    }

    fn span(&self, expr: ExprId) -> Span {
        self.tree[expr].span
    }
}

/// The function that a statement declares, if it does.
pub(crate) fn func_of(tree: &Tree, stmt: StmtId) -> Option<&Func> {
    match &tree[stmt].kind {
        StmtKind::Func(func) => Some(func),
        _ => None,
    }
}
