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

use crate::id::id;
use crate::source::Span;
use crate::syntax::tree::{CallId, ExprId, Func, Ident, NameId, StmtId, StmtKind, Tree};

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
    /// For a name or an element, the variable that it means.
    pub(crate) bindings: IndexVec<ExprId, VarId>,
    pub(crate) callees: IndexVec<CallId, Callee>,
    pub(crate) variables: IndexVec<VarId, Variable>,
    /// The variable that the name at this place declares.
    pub(crate) declared: foldhash::HashMap<Span, VarId>,
}

/// Checks every entry. The errors are in no particular order.
pub(crate) fn check(tree: &Tree, text: &str) -> (Decorations, Vec<CheckError>) {
    let mut checker = Checker {
        tree,
        text,
        out: Decorations {
            types: index_vec![Type::Error; tree.exprs.len()],
            bindings: index_vec![VarId::new(0); tree.exprs.len()],
            callees: index_vec![Callee::Unknown; tree.calls.len()],
            variables: IndexVec::new(),
            declared: foldhash::HashMap::default(),
        },
        errors: Vec::new(),
        scopes: Scopes::new(tree.name_count()),
        functions: indexmap::IndexMap::new(),
        function: None,
        loop_is_left: None,
        ever_declared: index_vec![false; tree.name_count()],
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
    ever_declared: IndexVec<NameId, bool>,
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
