//! The stretch of text in which each variable can be used.

use calc_lr_base::source::Span;

use crate::syntax::token::{T, Token};
use crate::syntax::tree::{Body, Ident, StmtKind, Tree};

/// Where a variable is declared.
pub(super) struct Declared {
    pub(super) name: Ident,
    pub(super) is_parameter: bool,
    /// Its name, with its size or first value.
    pub(super) extent: Span,
    pub(super) scope: Span,
}

/// In the order in which their scopes start.
pub(super) fn declarations(tree: &Tree, tokens: &[Token], text_length: usize) -> Vec<Declared> {
    let ends_body =
        |token: &&Token| token.kind.is_block_closer() || matches!(token.kind, T!["elsif"] | T!["else"]);
    let closers = tokens.iter().filter(ends_body).map(|token| token.span.start()).collect();
    let mut finder = Finder { tree, closers, found: Vec::new() };
    for entry in &tree.entries {
        for &(name, _) in &entry.implicit {
            finder.add(name, name.span, Span::new(0, text_length));
        }
        finder.declare_all(entry.body, text_length);
    }
    for stmt in &tree.stmts {
        // A block whose `end` is missing runs to the end of the text.
        let is_closed = finder.closers.binary_search(&stmt.span.end().saturating_sub("end".len())).is_ok()
            || finder.closers.binary_search(&stmt.span.end().saturating_sub("od".len())).is_ok();
        let is_last = tokens.last().is_some_and(|last| last.span.end() <= stmt.span.end());
        finder.block(&stmt.kind, if is_last && !is_closed { text_length } else { stmt.span.end() });
    }
    finder.found.sort_by_key(|declared| declared.scope.start());
    finder.found
}

struct Finder<'a> {
    tree: &'a Tree,
    /// Where each word that ends a body starts.
    closers: Vec<usize>,
    found: Vec<Declared>,
}

impl Finder<'_> {
    fn add(&mut self, name: Ident, extent: Span, scope: Span) {
        self.found.push(Declared { name, is_parameter: false, extent, scope });
    }

    /// `limit` is the end of the statement.
    fn block(&mut self, kind: &StmtKind, limit: usize) {
        match kind {
            StmtKind::If(choice) => {
                for body in choice.arms.iter().map(|arm| arm.body).chain(choice.otherwise) {
                    self.body(body, 0, limit);
                }
            }
            StmtKind::While(_, body) | StmtKind::Loop(body) => _ = self.body(*body, 0, limit),
            StmtKind::For(each) => {
                let start = self.tree[each.range.last].span.end();
                let scope = Span::new(start, self.body(each.body, start, limit));
                each.range.variable.into_iter().for_each(|counter| self.add(counter, counter.span, scope));
            }
            StmtKind::Func(func) => {
                let start = func.signature.params.last().map_or(0, |last| last.name.span.end());
                let scope = Span::new(start, self.body(func.body, start, limit));
                self.found.extend(func.signature.params.iter().map(|param| Declared {
                    name: param.name,
                    is_parameter: true,
                    extent: param.ty.span.to(param.name.span),
                    scope,
                }));
            }
            _ => {}
        }
    }

    /// Returns where the body ends. An empty one stands after `header_end`.
    fn body(&mut self, body: Body, header_end: usize, limit: usize) -> usize {
        let last =
            self.tree[body].iter().map(|&stmt| self.tree[stmt].span.end()).fold(header_end, usize::max);
        let closer = self.closers.get(self.closers.partition_point(|&closer| closer < last));
        let end = closer.map_or(limit, |&closer| closer.min(limit));
        self.declare_all(body, end);
        end
    }

    fn declare_all(&mut self, body: Body, end: usize) {
        let tree = self.tree;
        for &stmt in &tree[body] {
            let (StmtKind::Declare(declaration) | StmtKind::ReadDeclare(declaration)) = &tree[stmt].kind
            else {
                continue;
            };
            for (var, name) in declaration.vars.iter().filter_map(|var| Some((var, var.name?))) {
                self.add(name, var.span, Span::new(var.span.end(), end));
            }
        }
    }
}
