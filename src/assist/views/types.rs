//! The decorated tree: the symbol table flows along the statements, and types flow up.

use std::ops::Range;

use calc_lr_base::diagnostic::Diagnostic;
use calc_lr_base::render::{Style, Tree};
use calc_lr_base::source::Span;
use calc_lr_base::text::clip;
use foldhash::HashMap;
use indexmap::IndexMap;

use crate::assist::diagnosis::Diagnosis;
use crate::check::{Analysis, VarId, VariableRole};
use crate::syntax::{Node, Part};

/// A table shows its latest names only, so that the tree's size stays linear.
const MAX_NAMES: usize = 12;

enum Task<'a> {
    /// `errors` are the indices of those that start inside the node.
    Visit {
        node: Node<'a>,
        depth: usize,
        errors: Range<usize>,
    },
    Declare(VarId),
    /// Leaves a scope: the table shrinks to this length.
    Forget(usize),
}

struct Decorator<'a> {
    analysis: &'a Analysis,
    errors: Vec<Diagnostic>,
    is_placed: Vec<bool>,
    errors_by_span: HashMap<Span, Vec<usize>>,
    table: Vec<VarId>,
    tree: Tree<'a>,
}

pub(crate) fn decorated_tree(diagnosis: &Diagnosis) -> Tree<'_> {
    let analysis = &diagnosis.as_written;
    let errors: Vec<Diagnostic> = diagnosis.errors.iter().map(|error| diagnosis.in_words(error)).collect();
    let mut errors_by_span: HashMap<Span, Vec<usize>> = HashMap::default();
    for (index, error) in errors.iter().enumerate() {
        errors_by_span.entry(error.span()).or_default().push(index);
    }
    let variables = &analysis.decorations.variables;
    let table = variables.indices().filter(|&id| variables[id].role == VariableRole::Implicit).collect();
    let root = Node::root(&analysis.source, &analysis.tree).without_wrapper();
    let mut pending = vec![Task::Visit { node: root, depth: 0, errors: 0..errors.len() }];
    let is_placed = vec![false; errors.len()];
    let mut decorator =
        Decorator { analysis, errors, is_placed, errors_by_span, table, tree: Tree::default() };
    while let Some(task) = pending.pop() {
        match task {
            Task::Visit { node, depth, errors } => {
                pending.extend(decorator.visit(node, depth, errors).into_iter().rev())
            }
            Task::Declare(variable) => decorator.table.push(variable),
            Task::Forget(length) => decorator.table.truncate(length),
        }
    }
    decorator.tree
}

impl<'a> Decorator<'a> {
    /// Adds the node, and returns what comes next, in order.
    fn visit(&mut self, node: Node<'a>, depth: usize, errors: Range<usize>) -> Vec<Task<'a>> {
        let children = node.children();
        let is_body = |node: &Node| matches!(node.part, Part::Body(_));
        let opens_scope = is_body(&node) || children.iter().any(is_body);
        let (mut tasks, mut declared) = (Vec::new(), Vec::new());
        let mut own_errors = Vec::new();
        let mut next = errors.start;
        for &child in &children {
            let first_from = |offset| {
                self.errors.partition_point(|error| error.span().start() < offset).clamp(next, errors.end)
            };
            let inside = first_from(child.span().start())..first_from(child.span().end());
            own_errors.extend(next..inside.start);
            next = inside.end;
            // A name joins the table after its initial value, and a counter after its bounds.
            if is_body(&child) {
                tasks.append(&mut declared);
            }
            tasks.push(Task::Visit { node: child, depth: depth + 1, errors: inside });
            declared.extend(self.declared_by(child).map(Task::Declare));
            if !matches!(node.part, Part::Var(..)) && !opens_scope {
                tasks.append(&mut declared);
            }
        }
        tasks.append(&mut declared);
        if opens_scope {
            tasks.push(Task::Forget(self.table.len()));
        }
        own_errors.extend(next..errors.end);
        if matches!(node.part, Part::Expr(_)) {
            own_errors.extend(self.errors_by_span.remove(&node.span()).unwrap_or_default());
        }
        let mut style = super::style(node, &children);
        let mut notes = Vec::from_iter(self.decoration(node));
        for index in own_errors {
            if !self.is_placed[index] {
                self.is_placed[index] = true;
                style = Style::Wrong;
                notes.push(self.errors[index].to_string());
            }
        }
        self.tree.push(depth, node.label(), style).notes = notes.into();
        tasks
    }

    fn declared_by(&self, node: Node) -> Option<VarId> {
        let Part::Name(name) = node.part else { return None };
        self.analysis.decorations.declared.get(&name.span).copied()
    }

    fn decoration(&self, node: Node) -> Option<String> {
        let decorations = &self.analysis.decorations;
        match node.part {
            Part::Expr(expr) => Some(format!("type = {}", decorations.types[expr])),
            Part::Stmt(_) => Some(format!("table = {}", self.shown_table())),
            _ => Some(format!("type = {}", decorations.variables[self.declared_by(node)?].ty)),
        }
    }

    fn shown_table(&self) -> String {
        let mut latest = IndexMap::new();
        for &id in self.table.iter().rev().take(MAX_NAMES) {
            let variable = &self.analysis.decorations.variables[id];
            latest.entry(variable.name.id).or_insert(variable.ty);
        }
        let mut shown = if self.table.len() > MAX_NAMES { vec!["…".to_owned()] } else { Vec::new() };
        for (name, ty) in latest.into_iter().rev() {
            shown.push(format!("{}: {ty}", clip(self.analysis.tree.name(name), 30)));
        }
        format!("{{{}}}", shown.join(", "))
    }
}
