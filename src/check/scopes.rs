//! The resolver: which variable or function a name means.
//!
//! The checker's walk opens scopes and declares names here, and looks each use up as it comes to it. The scopes
//! are kept, so that `Resolution` can answer for any place in the text, even in a statement that did not parse.

use std::ops::Range;

use calc_lr_base::id;
use calc_lr_base::source::Span;
use foldhash::HashMap;
use index_vec::{IndexVec, index_vec};

use super::errors::ErrorKind;
use super::{Builtin, Callee, Checker, Decorations, Type};
use crate::syntax::token::Token;
use crate::syntax::tree::{Body, Entry, ExprId, Ident, NameId, StmtId, Tree};

id!(
    /// One declaration of a variable.
    VarId
);
id!(ScopeId);

#[derive(Clone, Copy, Debug)]
pub(crate) struct Variable {
    pub(crate) name: Ident,
    pub(crate) ty: Type,
    pub(crate) role: VariableRole,
    /// Its name, with its size or first value, or with its type if it is a parameter.
    pub(crate) extent: Span,
    /// `None` at the top level.
    scope: Option<ScopeId>,
}

impl Variable {
    /// Functions can see such a variable.
    pub(crate) fn is_top_level(&self) -> bool {
        self.scope.is_none()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum VariableRole {
    Declared,
    Parameter,
    /// It counts a `for` loop.
    Counter,
    /// It was used with no declaration, where that is allowed.
    Implicit,
    /// It holds the last value of its type that a lone expression gave.
    Answer,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Scope {
    /// The statement that has the body.
    pub(super) owner: StmtId,
    pub(super) body: Body,
    /// Where the counter or the parameters come into scope. It is 0 if there are none.
    pub(super) header_end: usize,
}

/// The first declaration of a function, in the latest entry that has one.
#[derive(Debug)]
pub(super) struct DeclaredFunction {
    pub(super) stmt: StmtId,
    /// The same entry declares it again, so its calls cannot be checked.
    pub(super) is_repeated: bool,
}

impl Decorations {
    /// What a call of this name means. A name that is not in the tree has no `id`, and may still be built in.
    pub(crate) fn callee(&self, id: Option<NameId>, name: &str) -> Callee {
        match id.and_then(|id| self.functions.get(&id)) {
            Some(own) => Callee::Func(own.stmt),
            None => Builtin::named(name).map_or(Callee::Unknown, Callee::Builtin),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Binding {
    pub(super) variable: VarId,
    /// The variable's type, until a redefinition makes it `Error`.
    pub(super) ty: Type,
}

/// One slot a name, so a look-up is an index. Leaving a scope undoes its declarations.
pub(super) struct SymbolTable {
    visible: IndexVec<NameId, Option<Binding>>,
    /// Each name declared in an open scope, with the binding that it hides.
    undo: Vec<(NameId, Option<Binding>)>,
    innermost: Option<ScopeId>,
    /// The variables before this one are of earlier entries, and may be declared again.
    first_of_entry: VarId,
    /// One for each type that `ans` has had.
    answers: Vec<Binding>,
}

impl SymbolTable {
    pub(super) fn new(names: usize) -> Self {
        Self {
            visible: index_vec![None; names],
            undo: Vec::new(),
            innermost: None,
            first_of_entry: VarId::new(0),
            answers: Vec::new(),
        }
    }

    pub(super) fn is_top_level(&self) -> bool {
        self.innermost.is_none()
    }

    /// In the order of their declarations.
    pub(super) fn visible_variables(&self) -> Vec<VarId> {
        let mut variables: Vec<VarId> =
            self.visible.iter().flatten().map(|binding| binding.variable).collect();
        variables.sort_unstable();
        variables
    }

    /// The names declared in the open scopes, the latest first.
    pub(super) fn declared_names(&self) -> impl Iterator<Item = NameId> {
        self.undo.iter().rev().map(|&(name, _)| name)
    }

    #[inline]
    pub(super) fn get(&self, name: NameId) -> Option<Binding> {
        self.visible[name]
    }
}

impl Checker<'_> {
    pub(super) fn in_scope<R>(&mut self, scope: Scope, walk: impl FnOnce(&mut Self) -> R) -> R {
        let mark = self.table.undo.len();
        let outer = self.table.innermost.replace(self.out.scopes.push(scope));
        let result = calc_lr_base::deep::deeper(|| walk(self));
        self.table.innermost = outer;
        for (name, hidden) in self.table.undo.drain(mark..).rev() {
            self.table.visible[name] = hidden;
        }
        result
    }

    /// A function can be called before its declaration, and replaces one of an earlier entry. A
    /// misplaced one counts too, so that calling it is not a second error.
    pub(super) fn hoist_functions(&mut self, entry: Range<StmtId>) {
        let name_of = |stmt| self.tree.func(stmt)?.signature.name;
        let stmts = (entry.start.raw()..entry.end.raw()).map(StmtId::from_raw);
        let mut declared: Vec<_> = stmts.filter_map(|stmt| Some((name_of(stmt)?, stmt))).collect();
        declared.sort_by_key(|(name, _)| name.span);
        for (name, stmt) in declared {
            let first = self.out.functions.get_mut(&name.id).filter(|known| entry.contains(&known.stmt));
            let Some(first) = first else {
                self.out.functions.insert(name.id, DeclaredFunction { stmt, is_repeated: false });
                continue;
            };
            first.is_repeated = true;
            let first = name_of(first.stmt).unwrap_or(name).span;
            if !name.span.range().is_empty() {
                self.report(name.span, ErrorKind::Redefinition { first });
            }
        }
    }

    pub(super) fn begin_entry(&mut self, entry: &Entry) {
        self.table.first_of_entry = self.out.variables.next_idx();
        for &(name, scalar) in &entry.implicit {
            self.declare(name, name.span, Type::of(scalar), VariableRole::Implicit);
        }
    }

    /// Makes `ans` mean the entry's value, unless the user has a variable of that name.
    pub(super) fn keep_answer(&mut self, entry: &Entry) {
        let (Some(name), Some(value)) = (entry.answer, self.tree.lone_value(entry)) else { return };
        let ty = self.out.types[value];
        let role = VariableRole::Answer;
        let is_taken = self.table.get(name).is_some_and(|own| self.out.variables[own.variable].role != role);
        if is_taken || ty.scalar().is_none() && ty != Type::Error {
            return;
        }
        let answer = match self.table.answers.iter().find(|answer| answer.ty == ty) {
            Some(&known) => known,
            None => {
                let name = Ident { id: name, span: Span::empty(self.span(value).end()) };
                let variable =
                    self.out.variables.push(Variable { name, ty, role, extent: name.span, scope: None });
                self.table.answers.push(Binding { variable, ty });
                Binding { variable, ty }
            }
        };
        self.table.visible[name] = Some(answer);
        self.out.answers.insert(value, answer.variable);
    }

    pub(super) fn declare(&mut self, name: Ident, extent: Span, mut ty: Type, role: VariableRole) {
        let scope = self.table.innermost;
        let hidden = self.table.get(name.id);
        let is_in_this_scope =
            |&other: &VarId| self.out.variables[other].scope == scope && other >= self.table.first_of_entry;
        let first = hidden.map(|hidden| hidden.variable).filter(is_in_this_scope);
        if let Some(first) = first.map(|first| self.out.variables[first]) {
            // A declaration that a syntax error broke may not have been meant as one.
            if ty != Type::Error && first.ty != Type::Error {
                self.report(name.span, ErrorKind::Redefinition { first: first.name.span });
            }
            ty = Type::Error;
        }
        let variable = self.out.variables.push(Variable { name, ty, role, extent, scope });
        self.out.declared.insert(name.span, variable);
        self.out.first_declared[name.id].get_or_insert(variable);
        self.table.undo.push((name.id, hidden));
        self.table.visible[name.id] = Some(Binding { variable: first.unwrap_or(variable), ty });
    }

    /// Binds the name that `expr` starts with, and returns its type.
    #[inline(always)]
    pub(super) fn resolve(&mut self, expr: ExprId, name: NameId) -> Type {
        let Some(binding) = self.table.get(name) else {
            return self.tree.ident(expr).map_or(Type::Error, |name| self.undefined(name, false));
        };
        if self.out.first_declared[name] != Some(binding.variable) {
            self.out.rebound.insert(expr, binding.variable);
        }
        binding.ty
    }
}

/// The checker's scopes, laid over the text.
pub(crate) struct Resolution {
    /// Each variable that is named in the text, and where it can be used, in the order in which those start.
    pub(crate) ranges: Vec<(VarId, Span)>,
    /// The variable in scope at each token that spells the name of one.
    pub(crate) uses: HashMap<Span, VarId>,
}

impl Resolution {
    pub(crate) fn new(tree: &Tree, decorations: &Decorations, text: &str, tokens: &[Token]) -> Self {
        let ranges = ranges(tree, decorations, text, tokens);
        let mut waiting = ranges.iter().peekable();
        let mut started: HashMap<&str, Vec<(VarId, Span)>> = HashMap::default();
        let mut uses = HashMap::default();
        for token in tokens {
            let at = token.span.start();
            while let Some(&(variable, range)) = waiting.next_if(|(_, range)| range.start() <= at) {
                let name = tree.name(decorations.variables[variable].name.id);
                started.entry(name).or_default().push((variable, range));
            }
            let Some(candidates) = started.get_mut(&text[token.span.range()]) else { continue };
            while candidates.pop_if(|(_, range)| !range.touches(at)).is_some() {}
            if let Some(&(innermost, _)) = candidates.last() {
                uses.insert(token.span, innermost);
            }
        }
        Self { ranges, uses }
    }
}

fn ranges(tree: &Tree, decorations: &Decorations, text: &str, tokens: &[Token]) -> Vec<(VarId, Span)> {
    let Decorations { scopes, variables, .. } = decorations;
    let closers: Vec<Span> =
        tokens.iter().filter(|token| token.kind.ends_body()).map(|token| token.span).collect();
    let scope_end = |scope: &Scope| {
        let owner_end = tree[scope.owner].span.end();
        let is_closed = closers.binary_search_by_key(&owner_end, |closer| closer.end()).is_ok();
        let is_last = tokens.last().is_some_and(|last| last.span.end() <= owner_end);
        // A block whose closer is missing runs to the end of the text.
        let limit = if is_last && !is_closed { text.len() } else { owner_end };
        let last =
            tree[scope.body].iter().map(|&stmt| tree[stmt].span.end()).fold(scope.header_end, usize::max);
        let closer = closers.get(closers.partition_point(|closer| closer.start() < last));
        closer.map_or(limit, |closer| closer.start().min(limit))
    };
    let ends: IndexVec<ScopeId, usize> = scopes.iter().map(scope_end).collect();
    let mut ranges = Vec::new();
    for (id, variable) in
        variables.iter_enumerated().filter(|(_, variable)| !variable.name.span.range().is_empty())
    {
        let start = match variable.role {
            VariableRole::Declared | VariableRole::Answer => variable.extent.end(),
            VariableRole::Parameter | VariableRole::Counter | VariableRole::Implicit => {
                variable.scope.map_or(0, |scope| scopes[scope].header_end)
            }
        };
        ranges.push((id, Span::new(start, variable.scope.map_or(text.len(), |scope| ends[scope]))));
    }
    ranges.sort_by_key(|&(id, range)| (range.start(), variables[id].scope.map(|scope| scopes[scope].owner)));
    ranges
}

#[cfg(test)]
mod tests {
    use calc_lr_base::source::Source;

    use super::*;
    use crate::check::Analysis;
    use crate::syntax::ParseOptions;
    use crate::syntax::lexer::Lexer;

    /// For each `x` that some variable is in scope for, its line and that of the declaration.
    fn lines(text: &str) -> Vec<(usize, usize)> {
        let Analysis { source, tree, decorations, .. } =
            Analysis::new(Source::new("", text).unwrap(), ParseOptions::default());
        let tokens: Vec<Token> = Lexer::new(text, 0).collect();
        let Resolution { uses, .. } = Resolution::new(&tree, &decorations, text, &tokens);
        let line = |span: Span| source.position(span.start()).line;
        let is_use = |token: &&Token| {
            source.slice(token.span) == "x" && !decorations.declared.contains_key(&token.span)
        };
        let resolved = |token: &Token| {
            Some((line(token.span), line(decorations.variables[*uses.get(&token.span)?].name.span)))
        };
        tokens.iter().filter(is_use).filter_map(resolved).collect()
    }

    #[test]
    fn a_name_means_the_innermost_variable_declared_before_it() {
        let text = "write x\nint x\nif true then\n  real x := float(x)\n  write x\nelse\n  write x\nend\n\
            for x := 1 to x do\n  write x\nend\nfunc f(bool x)\n  write x\nend\nwrite x";
        assert_eq!(lines(text), [(4, 2), (5, 4), (7, 2), (9, 2), (10, 9), (13, 12), (15, 2)]);
    }

    #[test]
    fn a_name_is_resolved_in_a_statement_that_does_not_parse() {
        assert_eq!(lines("int x\nwhile true do\n  real x\n  write ) ) x * *\n  write x"), [(4, 3), (5, 3)]);
    }
}
