//! Scopes and types: a tree goes in, decorations and errors come out.
//!
//! The symbol table flows left to right and down (`scopes`); types flow up (`expressions`). `Analysis` is the
//! way in: it parses a text and checks it.

mod analysis;
mod builtins;
mod calls;
mod conversions;
mod errors;
mod expressions;
mod hints;
mod scopes;
mod statements;
mod types;
mod undeclared;
mod unknown_names;
mod warnings;
mod wording;

use index_vec::{IndexVec, index_vec};
use indexmap::IndexMap;

pub(crate) use analysis::{Analysis, ProgramError, undeclared_names};
pub(crate) use builtins::{Builtin, RealFunction};
use errors::ErrorKind;
pub(crate) use errors::{CheckError, UnknownName};
use scopes::{DeclaredFunction, Scope, ScopeId, SymbolTable};
pub(crate) use scopes::{Resolution, VarId, Variable, VariableRole};
pub(crate) use types::{Type, header};
pub(crate) use warnings::CheckWarning;

use crate::syntax::tree::{CallId, ExprId, Func, NameId, StmtId, Tree};
use calc_lr_base::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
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
    scopes: IndexVec<ScopeId, Scope>,
    /// The variable that the name at this place declares.
    pub(crate) declared: foldhash::HashMap<Span, VarId>,
    /// The variable that keeps the value of a lone expression.
    pub(crate) answers: foldhash::HashMap<ExprId, VarId>,
    /// The top-level variable that each name means after the last entry.
    pub(crate) globals: Vec<VarId>,
    /// The program's own functions, as far as the entries have been checked.
    functions: IndexMap<NameId, DeclaredFunction>,
    /// The places that may deserve a warning.
    candidates: Vec<warnings::Candidate>,
}

impl Decorations {
    /// The variables outside all bodies, in the order of their registers.
    pub(crate) fn top_level_variables(&self) -> impl Iterator<Item = (VarId, &Variable)> {
        self.variables.iter_enumerated().filter(|(_, variable)| variable.is_top_level())
    }

    /// The functions that their names still mean after the last entry.
    pub(crate) fn functions(&self) -> impl Iterator<Item = StmtId> {
        self.functions.values().map(|function| function.stmt)
    }

    /// Whether its name still means this variable after the last entry.
    pub(crate) fn is_global(&self, variable: VarId) -> bool {
        self.globals.binary_search(&variable).is_ok()
    }

    /// The variable that a name or an element means, if it was declared.
    pub(crate) fn binding(&self, tree: &Tree, expr: ExprId) -> Option<VarId> {
        self.rebound.get(&expr).copied().or_else(|| self.first_declared[tree.ident(expr)?.id])
    }
}

/// Checks every entry. The errors are in no particular order.
fn check(tree: &Tree, text: &str) -> (Decorations, Vec<CheckError>) {
    let mut checker = Checker {
        tree,
        text,
        out: Decorations {
            types: index_vec![Type::Error; tree.exprs.len()],
            first_declared: index_vec![None; tree.name_count()],
            rebound: foldhash::HashMap::default(),
            callees: index_vec![Callee::Unknown; tree.calls.len()],
            variables: IndexVec::new(),
            scopes: IndexVec::new(),
            declared: foldhash::HashMap::default(),
            answers: foldhash::HashMap::default(),
            globals: Vec::new(),
            functions: IndexMap::new(),
            candidates: Vec::new(),
        },
        errors: Vec::new(),
        table: SymbolTable::new(tree.name_count()),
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
    checker.out.globals = checker.table.visible_variables();
    (checker.out, checker.errors)
}

struct Checker<'a> {
    tree: &'a Tree,
    text: &'a str,
    out: Decorations,
    errors: Vec<CheckError>,
    table: SymbolTable,
    /// The function whose body is being checked.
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
    fn report(&mut self, span: Span, kind: ErrorKind) -> Type {
        self.errors.push(CheckError { span, kind });
        Type::Error
    }

    fn span(&self, expr: ExprId) -> Span {
        self.tree[expr].span
    }
}
