//! Scopes and types: a tree goes in, decorations and errors come out.
//!
//! The symbol table flows left to right and down (`scopes`); types flow up (`expressions`).

pub(crate) mod analysis;
mod builtins;
mod calls;
mod conversions;
mod errors;
mod expressions;
mod scopes;
mod statements;
mod types;
mod undeclared;
mod unknown_names;
mod warnings;
mod wording;

use index_vec::{IndexVec, index_vec};

pub(crate) use builtins::{Builtin, RealFunction};
use errors::Problem;
pub(crate) use errors::{CheckError, UnknownName};
use scopes::Scopes;
pub(crate) use suspicions::{Suspicion, suspicions};
pub(crate) use types::Type;
pub(crate) use undeclared::{Basis, TopLevel, UndeclaredNames, undeclared_names};
pub(crate) use unknown_names::Declarations;
pub(crate) use wording::Wording;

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
    pub(crate) role: VariableRole,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum VariableRole {
    Declared,
    /// It counts a `for` loop.
    Counter,
    /// It was used with no declaration, where that is allowed.
    Implicit,
    /// It holds the last value of its type that a lone expression gave.
    Answer,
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
    /// The variable that keeps the value of a lone expression.
    pub(crate) answers: foldhash::HashMap<ExprId, VarId>,
    /// The top-level variable that each name means after the last entry.
    pub(crate) globals: Vec<VarId>,
    /// The function that each name means after the last entry.
    pub(crate) functions: Vec<StmtId>,
    suspects: Vec<warnings::Suspect>,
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
            answers: foldhash::HashMap::default(),
            globals: Vec::new(),
            functions: Vec::new(),
            suspects: Vec::new(),
        },
        errors: Vec::new(),
        scopes: Scopes::new(tree.name_count()),
        functions: indexmap::IndexMap::new(),
        function: None,
        loop_is_left: None,
        undefined_count: 0,
        last_division: 0,
    };
    let mut first_stmt = 0;
    for entry in &tree.entries {
        let end = tree[entry.body].last().map_or(first_stmt, |last| last.index() + 1);
        checker.hoist_functions(StmtId::new(first_stmt)..StmtId::new(end));
        checker.begin_entry(entry);
        checker.statements(entry.body, true);
        checker.keep_answer(entry);
        first_stmt = end;
    }
    checker.out.globals = checker.scopes.visible_variables();
    checker.out.functions = checker.functions.values().map(|function| function.0).collect();
    (checker.out, checker.errors)
}

struct Checker<'a> {
    tree: &'a Tree,
    text: &'a str,
    out: Decorations,
    errors: Vec<CheckError>,
    scopes: Scopes,
    /// Each name's first declaration in the latest entry that has one, and whether it is the only one.
    functions: indexmap::IndexMap<NameId, (StmtId, bool)>,
    function: Option<&'a Func>,
    /// Inside a loop: whether a way out of it has been seen.
    loop_is_left: Option<bool>,
    undefined_count: usize,
    /// Where the latest division of ints that may both be constants starts.
    last_division: usize,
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
