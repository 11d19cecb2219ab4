//! The decorated tree: the symbol table flows along the statements, and types flow up.

use std::ops::Range;

use foldhash::HashMap;

use crate::check::{VarId, VariableRole};
use crate::pipeline::Checked;
use crate::syntax::tree::StmtKind;
use crate::syntax::{Node, Part};
use calc_lr_base::diagnostic::Diagnostic;
use calc_lr_base::render::{Style, Tree};
use calc_lr_base::source::Span;
use calc_lr_base::text::clip;

/// A table shows its latest names only, so that the tree's size stays linear.
const MOST_NAMES: usize = 12;

enum Task<'a> {
    /// With its depth, and the errors that start inside it.
    Visit(Node<'a>, usize, Range<usize>),
    Declare(VarId),
    /// Leaves a scope: the table shrinks to this length.
    Forget(usize),
}

struct Decorator<'a> {
    checked: &'a Checked,
    errors: Vec<Diagnostic>,
    is_placed: Vec<bool>,
    by_span: HashMap<Span, Vec<usize>>,
    table: Vec<VarId>,
}

pub(crate) fn decorated_tree(checked: &Checked) -> Tree<'_> {
    let errors: Vec<Diagnostic> = checked.errors_in_words().collect();
    let mut by_span: HashMap<Span, Vec<usize>> = HashMap::default();
    errors.iter().enumerate().for_each(|(index, error)| by_span.entry(error.span()).or_default().push(index));
    let mut pending = vec![Task::Visit(checked.root().without_wrapper(), 0, 0..errors.len())];
    let variables = checked.decorations().variables.iter_enumerated();
    let table =
        variables.filter(|(_, variable)| variable.role == VariableRole::Implicit).map(|(id, _)| id).collect();
    let mut decorator = Decorator { checked, is_placed: vec![false; errors.len()], errors, by_span, table };
    let mut tree = Tree::default();
    while let Some(task) = pending.pop() {
        match task {
            Task::Visit(node, depth, errors) => {
                pending.extend(decorator.visit(node, depth, errors, &mut tree).into_iter().rev())
            }
            Task::Declare(variable) => decorator.table.push(variable),
            Task::Forget(length) => decorator.table.truncate(length),
        }
    }
    tree
}

impl<'a> Decorator<'a> {
    /// Adds the node, and returns what comes next, in order.
    fn visit(
        &mut self,
        node: Node<'a>,
        depth: usize,
        errors: Range<usize>,
        tree: &mut Tree<'a>,
    ) -> Vec<Task<'a>> {
        let children = node.children();
        let (mut tasks, mut declared, mut own, mut next) = (Vec::new(), Vec::new(), Vec::new(), errors.start);
        for &child in &children {
            let from = |offset| {
                self.errors.partition_point(|error| error.span().start() < offset).clamp(next, errors.end)
            };
            let inside = from(child.span().start())..from(child.span().end());
            own.extend(next..inside.start);
            next = inside.end;
            // A name joins the table after its initial value, and a counter after its bounds.
            if matches!(child.part, Part::Body(_)) {
                tasks.append(&mut declared);
            }
            tasks.push(Task::Visit(child, depth + 1, inside));
            declared.extend(self.declared_by(child).map(Task::Declare));
            if !matches!(node.part, Part::Var(..)) && !self.opens_scope(node) {
                tasks.append(&mut declared);
            }
        }
        tasks.append(&mut declared);
        tasks.extend(self.opens_scope(node).then_some(Task::Forget(self.table.len())));
        own.extend(next..errors.end);
        if matches!(node.part, Part::Expr(_)) {
            own.extend(self.by_span.remove(&node.span()).unwrap_or_default());
        }
        own.retain(|&index| !std::mem::replace(&mut self.is_placed[index], true));
        let style = if own.is_empty() { super::style(node, &children) } else { Style::Wrong };
        let notes = self
            .decoration(node)
            .into_iter()
            .chain(own.into_iter().map(|index| self.errors[index].to_string()));
        tree.push(depth, node.label(), style).notes = notes.collect();
        tasks
    }

    fn opens_scope(&self, node: Node) -> bool {
        match node.part {
            Part::Stmt(stmt) => {
                matches!(self.checked.tree()[stmt].kind, StmtKind::For(_) | StmtKind::Func(_))
            }
            part => matches!(part, Part::Body(_)),
        }
    }

    fn declared_by(&self, node: Node) -> Option<VarId> {
        let Part::Name(name) = node.part else { return None };
        self.checked.decorations().declared.get(&name.span).copied()
    }

    fn decoration(&self, node: Node) -> Option<String> {
        let decorations = self.checked.decorations();
        match node.part {
            Part::Expr(expr) => Some(format!("type = {}", decorations.types[expr])),
            Part::Stmt(_) => Some(format!("table = {}", self.shown_table())),
            _ => self
                .declared_by(node)
                .map(|variable| format!("type = {}", decorations.variables[variable].ty)),
        }
    }

    fn shown_table(&self) -> String {
        let variables = self
            .table
            .iter()
            .rev()
            .take(MOST_NAMES)
            .map(|&variable| &self.checked.decorations().variables[variable]);
        let mut entries = indexmap::IndexMap::new();
        for variable in variables {
            entries.entry(variable.name.id).or_insert(variable.ty);
        }
        let entries = entries
            .iter()
            .rev()
            .map(|(&name, ty)| format!("{}: {ty}", clip(self.checked.tree().name(name), 30)));
        let shown: Vec<String> =
            (self.table.len() > MOST_NAMES).then(|| "…".into()).into_iter().chain(entries).collect();
        format!("{{{}}}", shown.join(", "))
    }
}
