//! A read-only view of the tree, in which every kind of node looks alike.

use std::borrow::Cow;

use super::tree::{
    Body, Direction, ExprId, ExprKind, Ident, Param, Shape, StmtId, StmtKind, Tree, TypeName, UnOp, Var,
};
use calc_lr_base::source::{Source, Span};

/// A node of the syntax tree. Brackets have no node: the shape of the tree shows them.
#[derive(Clone, Copy, Debug)]
pub struct Node<'a> {
    source: &'a Source,
    tree: &'a Tree,
    pub(crate) part: Part,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Part {
    Program,
    Body(Body),
    Stmt(StmtId),
    Expr(ExprId),
    /// A declared name, or the name of a function or an array.
    Name(Ident),
    /// The variable with this index in a declaration, if it has a value or a size.
    Var(StmtId, usize),
    Param(StmtId, usize),
    Result(TypeName),
}

fn type_word(ty: TypeName) -> &'static str {
    ty.scalar.map_or("error", |scalar| scalar.spelling())
}

impl<'a> Node<'a> {
    pub(crate) fn root(source: &'a Source, tree: &'a Tree) -> Self {
        Self { source, tree, part: Part::Program }
    }

    /// The lone expression that the text is, or else this node.
    pub(crate) fn without_wrapper(self) -> Self {
        let [entry] = self.tree.new_entries() else { return self };
        let value = self.tree.lone_value(entry);
        value.map_or(self, |value| Self { part: Part::Expr(self.tree.ungrouped(value)), ..self })
    }

    /// Whether it stands for a syntax error.
    pub(crate) fn is_invalid(&self) -> bool {
        match self.part {
            Part::Expr(expr) => matches!(self.tree[expr].kind, ExprKind::Invalid),
            Part::Stmt(stmt) => matches!(self.tree[stmt].kind, StmtKind::Invalid),
            _ => false,
        }
    }

    pub(crate) fn is_negation(&self) -> bool {
        matches!(self.part, Part::Expr(expr) if matches!(self.tree[expr].kind, ExprKind::Unary(UnOp::Negate, _)))
    }

    /// What to call it: an operator, a keyword, a name, or a literal as written.
    pub fn label(&self) -> Cow<'a, str> {
        let tree = self.tree;
        Cow::Borrowed(match self.part {
            Part::Program => "program",
            Part::Body(_) => "body",
            Part::Name(name) => tree.name(name.id),
            Part::Result(ty) => return format!(":{}", type_word(ty)).into(),
            Part::Var(..) if matches!(self.var().map(|var| var.shape), Some(Shape::Array(_))) => "[]",
            Part::Var(..) => ":=",
            Part::Param(..) => match self.param() {
                Some(param) if param.is_array => return format!("{}[]", type_word(param.ty)).into(),
                param => param.map_or("error", |param| type_word(param.ty)),
            },
            Part::Expr(expr) => match tree[expr].kind {
                ExprKind::Element(..) => "[]",
                ExprKind::Call(_) => "call",
                ExprKind::Unary(op, _) => op.spelling(),
                ExprKind::Binary(op, ..) => op.spelling(),
                ExprKind::Invalid => "error",
                ExprKind::Int(_)
                | ExprKind::Real(_)
                | ExprKind::Bool(_)
                | ExprKind::Text
                | ExprKind::Name(_)
                | ExprKind::Group(_) => self.source.slice(tree[expr].span),
            },
            Part::Stmt(stmt) => match &tree[stmt].kind {
                StmtKind::Declare(declaration) => type_word(declaration.ty),
                StmtKind::ReadDeclare(declaration) => {
                    return format!("read-{}", type_word(declaration.ty)).into();
                }
                StmtKind::Assign(..) => ":=",
                StmtKind::Call(_) | StmtKind::Echo(_) => "call",
                StmtKind::Read(_) => "read",
                StmtKind::Write(_) => "write",
                StmtKind::If(_) => "if",
                StmtKind::While(..) => "while",
                StmtKind::For(each) if each.range.direction == Direction::Down => "for-downto",
                StmtKind::For(_) => "for",
                StmtKind::Loop(_) => "do",
                StmtKind::Check(_) => "check",
                StmtKind::Break => "break",
                StmtKind::Return(_) => "return",
                StmtKind::Func(_) => "func",
                StmtKind::Invalid => "error",
            },
        })
    }

    /// The text that it covers. A node that stands for a syntax error may cover none.
    pub fn span(&self) -> Span {
        let tree = self.tree;
        match self.part {
            Part::Program => self.span_of(tree.new_statements()),
            Part::Body(body) => self.span_of(tree[body].iter().copied()),
            Part::Stmt(stmt) => tree[stmt].span,
            Part::Expr(expr) => tree[expr].span,
            Part::Name(name) => name.span,
            Part::Result(ty) => ty.span,
            Part::Var(..) => self.var().map_or(Span::default(), |var| var.span),
            Part::Param(..) => self.param().map_or(Span::default(), |param| param.span()),
        }
    }

    /// Its children, in source order.
    pub fn children(&self) -> Vec<Node<'a>> {
        let tree = self.tree;
        let parts = match self.part {
            Part::Name(_) | Part::Result(_) => Vec::new(),
            Part::Program => tree.new_statements().map(Part::Stmt).collect(),
            Part::Body(body) => tree[body].iter().map(|&stmt| Part::Stmt(stmt)).collect(),
            Part::Stmt(stmt) => self.stmt_parts(stmt),
            Part::Expr(expr) => self.expr_parts(expr),
            Part::Param(..) => self.param().map(|param| Part::Name(param.name)).into_iter().collect(),
            Part::Var(..) => match self.var().map(|var| (var.name, var.shape)) {
                Some((Some(name), Shape::Initialised(expr) | Shape::Array(expr))) => {
                    vec![Part::Name(name), Part::Expr(expr)]
                }
                _ => Vec::new(),
            },
        };
        let shown = |part| match part {
            Part::Expr(expr) => Part::Expr(tree.ungrouped(expr)),
            _ => part,
        };
        parts.into_iter().map(|part| Node { part: shown(part), ..*self }).collect()
    }

    fn span_of(&self, stmts: impl DoubleEndedIterator<Item = StmtId>) -> Span {
        let mut spans = stmts.map(|stmt| self.tree[stmt].span).filter(|span| span.end() > 0);
        spans.next().map_or(Span::default(), |first| first.to(spans.next_back().unwrap_or(first)))
    }

    fn expr_parts(&self, expr: ExprId) -> Vec<Part> {
        let tree = self.tree;
        match tree[expr].kind {
            ExprKind::Element(_, index) => {
                tree.ident(expr).map(Part::Name).into_iter().chain([Part::Expr(index)]).collect()
            }
            ExprKind::Call(call) => {
                let arguments = tree[tree.calls[call].arguments].iter().map(|&argument| Part::Expr(argument));
                [Part::Name(tree.calls[call].name)].into_iter().chain(arguments).collect()
            }
            ExprKind::Unary(_, operand) => vec![Part::Expr(operand)],
            ExprKind::Binary(_, left, right) => vec![Part::Expr(left), Part::Expr(right)],
            ExprKind::Group(inner) => vec![Part::Expr(inner)],
            ExprKind::Int(_)
            | ExprKind::Real(_)
            | ExprKind::Bool(_)
            | ExprKind::Text
            | ExprKind::Name(_)
            | ExprKind::Invalid => Vec::new(),
        }
    }

    fn stmt_parts(&self, stmt: StmtId) -> Vec<Part> {
        let tree = self.tree;
        match &tree[stmt].kind {
            StmtKind::Declare(declaration) | StmtKind::ReadDeclare(declaration) => {
                (declaration.vars.iter().enumerate())
                    .filter_map(|(index, var)| match var.shape {
                        Shape::Plain | Shape::Invalid => var.name.map(Part::Name),
                        _ => Some(Part::Var(stmt, index)),
                    })
                    .collect()
            }
            StmtKind::Assign(place, value) => vec![Part::Expr(*place), Part::Expr(*value)],
            StmtKind::Call(call) | StmtKind::Echo(call) => self.expr_parts(*call),
            StmtKind::Read(list) | StmtKind::Write(list) => {
                tree[*list].iter().map(|&expr| Part::Expr(expr)).collect()
            }
            StmtKind::If(conditional) => {
                let arms =
                    conditional.arms.iter().flat_map(|arm| [Part::Expr(arm.condition), Part::Body(arm.body)]);
                arms.chain(conditional.otherwise.map(Part::Body)).collect()
            }
            StmtKind::While(condition, body) => vec![Part::Expr(*condition), Part::Body(*body)],
            StmtKind::For(each) => {
                let rest = [Part::Expr(each.range.first), Part::Expr(each.range.last), Part::Body(each.body)];
                each.range.variable.map(Part::Name).into_iter().chain(rest).collect()
            }
            StmtKind::Loop(body) => vec![Part::Body(*body)],
            StmtKind::Check(value) | StmtKind::Return(Some(value)) => vec![Part::Expr(*value)],
            StmtKind::Func(func) => (func.signature.name.map(Part::Name).into_iter())
                .chain((0..func.signature.params.len()).map(|index| Part::Param(stmt, index)))
                .chain(func.signature.result.map(Part::Result))
                .chain([Part::Body(func.body)])
                .collect(),
            StmtKind::Break | StmtKind::Return(None) | StmtKind::Invalid => Vec::new(),
        }
    }

    fn var(&self) -> Option<&'a Var> {
        let Part::Var(stmt, index) = self.part else { return None };
        self.tree[stmt].kind.declaration()?.vars.get(index)
    }

    fn param(&self) -> Option<&'a Param> {
        let Part::Param(stmt, index) = self.part else { return None };
        self.tree.func(stmt)?.signature.params.get(index)
    }
}
