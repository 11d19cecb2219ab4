//! The syntax tree: arenas of small nodes, linked by 32-bit ids.

use std::marker::PhantomData;
use std::ops::Index;

use foldhash::fast::RandomState;
use index_vec::IndexVec;
use indexmap::IndexSet;

use calc_lr_base::id;
use calc_lr_base::source::Span;

id!(ExprId);
id!(StmtId);
id!(CallId);
id!(
    /// One spelling, however often it occurs.
    NameId
);

#[derive(Clone, Debug, Default)]
pub(crate) struct Tree {
    /// In the order an LR parser reduces them: a node's descendants come just before it.
    pub(crate) exprs: IndexVec<ExprId, Expr>,
    pub(crate) stmts: IndexVec<StmtId, Stmt>,
    pub(crate) calls: IndexVec<CallId, Call>,
    pub(super) expr_lists: Vec<ExprId>,
    pub(super) stmt_lists: Vec<StmtId>,
    pub(super) names: IndexSet<Box<str>, RandomState>,
    /// A program is one entry; a prompt adds one for each input.
    pub(crate) entries: Vec<Entry>,
    /// The entries before this one have run already.
    pub(crate) first_new_entry: usize,
    pub(crate) uncertain: Uncertain,
    /// The places of the `/` signs that are known to be meant for ints, in order.
    pub(super) whole_divisions: Vec<usize>,
    pub(crate) conventions: Conventions,
}

/// What a text means by calc's own signs, if it was written in another language. A fix must keep that meaning.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Conventions {
    /// `/` on two ints gives a real.
    pub(crate) divides_exactly: bool,
    /// A name that a function assigns to is its own.
    pub(crate) assigns_locally: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub(crate) body: Body,
    /// It is a lone expression or call, whose value is written though the text has no `write`.
    pub(crate) is_expression: bool,
    /// The name that stands for its value afterwards.
    pub(crate) answer: Option<NameId>,
    /// The top-level variables that it uses without declaring them, each at its first use.
    pub(crate) implicit: Vec<(Ident, Scalar)>,
}

/// The length of each arena of a tree.
#[derive(Clone, Copy)]
pub(super) struct Mark([usize; 6]);

/// What a syntax error may have hidden. The checker reports nothing that these could explain.
#[derive(Clone, Debug, Default)]
pub(crate) struct Uncertain {
    /// Names whose declaration may have been lost or changed.
    pub(crate) names: foldhash::HashSet<NameId>,
    /// From this offset on, a body may have run past its true end.
    pub(crate) unclosed_from: Option<usize>,
    /// Whether some body may have ended early or be of another kind.
    pub(crate) bodies_reshaped: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Expr {
    pub(crate) kind: ExprKind,
    pub(crate) span: Span,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum ExprKind {
    Int(Packed<i64>),
    Real(Packed<f64>),
    Bool(bool),
    /// A string, whose text is its span.
    Text,
    Name(NameId),
    Element(NameId, ExprId),
    Call(CallId),
    Group(ExprId),
    Unary(UnOp, ExprId),
    Binary(BinOp, ExprId, ExprId),
    /// It stands for a syntax error, which has been reported.
    Invalid,
}

/// Aligned to 4 bytes, which keeps an [`Expr`] at 20.
#[derive(Clone, Copy, Debug)]
#[repr(Rust, packed(4))]
pub(crate) struct Packed<T: Copy>(pub(crate) T);

#[derive(Clone, Copy, Debug)]
pub(crate) struct Call {
    pub(crate) name: Ident,
    pub(crate) arguments: List<ExprId>,
}

/// What `make_leaf` is to make of a token.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Leaf {
    Int,
    Real,
    True,
    False,
    Text,
    Name,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum UnOp {
    Negate,
    Not,
    Float,
    Trunc,
}

impl UnOp {
    pub(crate) fn spelling(self) -> &'static str {
        match self {
            Self::Negate => "-",
            Self::Not => "not",
            Self::Float => "float",
            Self::Trunc => "trunc",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum BinOp {
    Or,
    And,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Power,
}

impl BinOp {
    pub(crate) fn spelling(self) -> &'static str {
        match self {
            Self::Or => "or",
            Self::And => "and",
            Self::Equal => "==",
            Self::NotEqual => "<>",
            Self::Less => "<",
            Self::LessOrEqual => "<=",
            Self::Greater => ">",
            Self::GreaterOrEqual => ">=",
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::Modulo => "mod",
            Self::Power => "^",
        }
    }

    pub(crate) fn is_comparison(self) -> bool {
        use BinOp::*;
        matches!(self, Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Stmt {
    pub(crate) kind: StmtKind,
    pub(crate) span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum StmtKind {
    Declare(Box<Declaration>),
    /// `read int n`.
    ReadDeclare(Box<Declaration>),
    Assign(ExprId, ExprId),
    Call(ExprId),
    /// A lone call at the prompt or after `-e`: written if it has a result.
    Echo(ExprId),
    Read(List<ExprId>),
    Write(List<ExprId>),
    If(Box<If>),
    While(ExprId, Body),
    For(Box<For>),
    Loop(Body),
    Check(ExprId),
    Break,
    Return(Option<ExprId>),
    Func(Box<Func>),
    /// It stands for a syntax error, which has been reported.
    Invalid,
}

/// What a statement puts into variables that it does not declare.
pub(crate) struct Store<'a> {
    pub(crate) places: &'a [ExprId],
    /// `None` if the values come from the input.
    pub(crate) value: Option<ExprId>,
}

impl StmtKind {
    pub(crate) fn declaration(&self) -> Option<&Declaration> {
        let (StmtKind::Declare(declaration) | StmtKind::ReadDeclare(declaration)) = self else { return None };
        Some(declaration)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Ident {
    pub(crate) id: NameId,
    pub(crate) span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scalar {
    Int,
    Real,
    Bool,
}

impl Scalar {
    pub(crate) fn spelling(self) -> &'static str {
        match self {
            Self::Int => "int",
            Self::Real => "real",
            Self::Bool => "bool",
        }
    }
}

/// A type as written. It has no scalar if a syntax error stood in its place.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TypeName {
    pub(crate) scalar: Option<Scalar>,
    pub(crate) span: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct Declaration {
    pub(crate) ty: TypeName,
    pub(crate) vars: Vec<Var>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Var {
    /// `None` where a syntax error left no name.
    pub(crate) name: Option<Ident>,
    pub(crate) shape: Shape,
    pub(crate) span: Span,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Shape {
    Plain,
    Initialised(ExprId),
    Array(ExprId),
    Invalid,
}

#[derive(Clone, Debug)]
pub(crate) struct If {
    pub(crate) arms: Vec<Arm>,
    pub(crate) otherwise: Option<Body>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Arm {
    pub(crate) condition: ExprId,
    pub(crate) body: Body,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct For {
    pub(crate) range: Range,
    pub(crate) body: Body,
}

/// The header of a `for`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Range {
    pub(crate) variable: Option<Ident>,
    pub(crate) first: ExprId,
    pub(crate) direction: Direction,
    pub(crate) last: ExprId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Up,
    Down,
}

#[derive(Clone, Debug)]
pub(crate) struct Func {
    pub(crate) signature: Signature,
    pub(crate) body: Body,
    /// Whether no syntax error lies anywhere in it.
    pub(crate) intact: bool,
}

impl Func {
    /// Its signature, unless an error lies in it, or may have been meant as its result type.
    pub(crate) fn known_signature(&self) -> Option<&Signature> {
        let is_known = self.signature.intact && (self.intact || self.signature.result.is_some());
        is_known.then_some(&self.signature)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Signature {
    pub(crate) name: Option<Ident>,
    pub(crate) params: Vec<Param>,
    pub(crate) result: Option<TypeName>,
    pub(crate) intact: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Param {
    pub(crate) ty: TypeName,
    pub(crate) name: Ident,
    pub(crate) is_array: bool,
}

impl Param {
    pub(crate) fn span(&self) -> Span {
        self.ty.span.to(self.name.span)
    }
}

pub(crate) type Body = List<StmtId>;

/// A run of ids, kept in the tree.
#[derive(Clone, Copy, Debug)]
pub(crate) struct List<T> {
    start: u32,
    end: u32,
    of: PhantomData<T>,
}

impl<T> List<T> {
    pub(super) fn store(items: Vec<T>, store: &mut Vec<T>) -> Self {
        let start = store.len() as u32;
        store.extend(items);
        Self { start, end: store.len() as u32, of: PhantomData }
    }
}

impl Tree {
    pub(crate) fn new_entries(&self) -> &[Entry] {
        &self.entries[self.first_new_entry..]
    }

    /// The statements at the top level of the new entries.
    pub(crate) fn new_statements(&self) -> impl DoubleEndedIterator<Item = StmtId> {
        self.new_entries().iter().flat_map(|entry| &self[entry.body]).copied()
    }

    /// The expression that an entry is, if it is one and parsed.
    pub(crate) fn lone_value(&self, entry: &Entry) -> Option<ExprId> {
        if entry.is_expression { self.written_value(entry) } else { None }
    }

    /// The value that an entry writes, if it does nothing else.
    pub(crate) fn written_value(&self, entry: &Entry) -> Option<ExprId> {
        let &[only] = &self[entry.body] else { return None };
        if let StmtKind::Echo(call) = self[only].kind {
            return Some(call);
        }
        let StmtKind::Write(values) = self[only].kind else { return None };
        let &[value] = &self[values] else { return None };
        Some(value)
    }

    /// The function that a statement declares, if it declares one.
    pub(crate) fn func(&self, stmt: StmtId) -> Option<&Func> {
        let StmtKind::Func(func) = &self[stmt].kind else { return None };
        Some(func)
    }

    pub(crate) fn store(&self, stmt: StmtId) -> Option<Store<'_>> {
        match &self[stmt].kind {
            StmtKind::Assign(place, value) => {
                Some(Store { places: std::slice::from_ref(place), value: Some(*value) })
            }
            StmtKind::Read(places) => Some(Store { places: &self[*places], value: None }),
            StmtKind::Declare(_)
            | StmtKind::ReadDeclare(_)
            | StmtKind::Call(_)
            | StmtKind::Echo(_)
            | StmtKind::Write(_)
            | StmtKind::If(_)
            | StmtKind::While(..)
            | StmtKind::For(_)
            | StmtKind::Loop(_)
            | StmtKind::Check(_)
            | StmtKind::Break
            | StmtKind::Return(_)
            | StmtKind::Func(_)
            | StmtKind::Invalid => None,
        }
    }

    /// Makes the last entry write its value, if it is an expression or a lone call.
    pub(super) fn echo_last_entry(&mut self, mut is_expression: bool) {
        let Some(last) = self.entries.len().checked_sub(1) else { return };
        if let &[only] = &self[self.entries[last].body]
            && let StmtKind::Call(call) = self[only].kind
        {
            self.stmts[only].kind = StmtKind::Echo(call);
            is_expression = true;
        }
        self.entries[last].is_expression = is_expression;
    }

    /// Lets `ans` stand for the value of the last entry.
    pub(super) fn keep_answer(&mut self) {
        if let Some(entry) = self.entries.last_mut()
            && entry.is_expression
        {
            entry.answer = Some(NameId::new(self.names.insert_full("ans".into()).0));
        }
    }

    pub(super) fn mark(&self) -> Mark {
        let Self { exprs, stmts, calls, expr_lists, stmt_lists, entries, .. } = self;
        Mark([exprs.len(), stmts.len(), calls.len(), expr_lists.len(), stmt_lists.len(), entries.len()])
    }

    /// The tree without the nodes made since `mark`.
    pub(super) fn cut_at(
        mut self,
        Mark([exprs, stmts, calls, expr_lists, stmt_lists, entries]): Mark,
    ) -> Self {
        self.exprs.truncate(exprs);
        self.stmts.truncate(stmts);
        self.calls.truncate(calls);
        self.expr_lists.truncate(expr_lists);
        self.stmt_lists.truncate(stmt_lists);
        self.entries.truncate(entries);
        self
    }

    pub(crate) fn name(&self, id: NameId) -> &str {
        &self.names[id.index()]
    }

    pub(crate) fn name_id(&self, name: &str) -> Option<NameId> {
        self.names.get_index_of(name).map(NameId::new)
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.names.iter().map(|name| &**name)
    }

    pub(crate) fn name_count(&self) -> usize {
        self.names.len()
    }

    /// The name at the start of a name or element node, and where it stands.
    pub(crate) fn ident(&self, expr: ExprId) -> Option<Ident> {
        let (ExprKind::Name(id) | ExprKind::Element(id, _)) = self[expr].kind else { return None };
        let start = self[expr].span.start();
        Some(Ident { id, span: Span::new(start, start + self.name(id).len()) })
    }

    /// `root` and all below it, children first. No recursion is needed to visit them.
    #[inline(always)]
    pub(crate) fn bottom_up(&self, root: ExprId) -> impl Iterator<Item = ExprId> + use<> {
        let mut first = root;
        while let Some(child) = self.first_child(first) {
            first = child;
        }
        (first.raw()..root.raw() + 1).map(ExprId::from_raw)
    }

    #[inline(always)]
    fn first_child(&self, expr: ExprId) -> Option<ExprId> {
        match self[expr].kind {
            ExprKind::Element(_, child)
            | ExprKind::Group(child)
            | ExprKind::Unary(_, child)
            | ExprKind::Binary(_, child, _) => Some(child),
            ExprKind::Call(call) => self[self.calls[call].arguments].first().copied(),
            ExprKind::Int(_)
            | ExprKind::Real(_)
            | ExprKind::Bool(_)
            | ExprKind::Text
            | ExprKind::Name(_)
            | ExprKind::Invalid => None,
        }
    }

    /// Whether the sign between two operands is a `/` that was written as `div` or `//`.
    pub(crate) fn divides_whole(&self, left: ExprId, right: ExprId) -> bool {
        let next = self.whole_divisions.partition_point(|&sign| sign < self[left].span.end());
        self.whole_divisions.get(next).is_some_and(|&sign| sign < self[right].span.start())
    }

    /// Whether it is a division that the text's own language makes a real, even of two ints.
    #[inline]
    pub(crate) fn is_exact_division(&self, expr: ExprId) -> bool {
        if !self.conventions.divides_exactly {
            return false;
        }
        let ExprKind::Binary(BinOp::Divide, left, right) = self[expr].kind else { return false };
        !self.divides_whole(left, right)
    }

    /// All the expressions in a stretch of a valid text.
    pub(crate) fn exprs_within(&self, span: Span) -> impl Iterator<Item = ExprId> + use<> {
        let ending_by = |offset| self.exprs.raw.partition_point(|expr| expr.span.end() <= offset);
        (ending_by(span.start())..ending_by(span.end())).map(ExprId::new)
    }

    /// The comma of `3,5`: one with no space, between two whole numbers.
    pub(crate) fn decimal_comma(&self, left: ExprId, right: ExprId) -> Option<Span> {
        let comma = Span::new(self[left].span.end(), self[right].span.start());
        if comma.range().len() != 1 {
            return None;
        }
        let is_int_at_comma = |expr: ExprId| {
            let Expr { kind, span } = self[expr];
            matches!(kind, ExprKind::Int(_)) && (span.end() == comma.start() || span.start() == comma.end())
        };
        let found =
            self.bottom_up(left).any(is_int_at_comma) && self.bottom_up(right).take(1).any(is_int_at_comma);
        found.then_some(comma)
    }

    /// `expr` without the brackets around it.
    pub(crate) fn ungrouped(&self, mut expr: ExprId) -> ExprId {
        while let ExprKind::Group(inner) = self[expr].kind {
            expr = inner;
        }
        expr
    }
}

impl Index<ExprId> for Tree {
    type Output = Expr;
    fn index(&self, id: ExprId) -> &Expr {
        &self.exprs[id]
    }
}

impl Index<StmtId> for Tree {
    type Output = Stmt;
    fn index(&self, id: StmtId) -> &Stmt {
        &self.stmts[id]
    }
}

impl Index<List<ExprId>> for Tree {
    type Output = [ExprId];
    fn index(&self, list: List<ExprId>) -> &[ExprId] {
        &self.expr_lists[list.start as usize..list.end as usize]
    }
}

impl Index<Body> for Tree {
    type Output = [StmtId];
    fn index(&self, list: Body) -> &[StmtId] {
        &self.stmt_lists[list.start as usize..list.end as usize]
    }
}
