//! Compiles a tree that has no errors. Every name becomes a register here.
//!
//! Registers are handed out like a stack: variables of open scopes first, then temporaries.

mod conditions;
mod expressions;
mod invariants;
mod statements;

use foldhash::HashMap;
use index_vec::{IndexVec, index_vec};

use super::code::{Address, Bytecode, Instr, Origin, Reg};
use crate::check::{Callee, Decorations, Type, VarId};
use crate::syntax::tree::{ExprId, ExprKind, Ident, StmtId, Tree};
use calc_lr_base::id;
use invariants::Invariant;

id!(
    /// A place in the code that may not have been reached yet.
    Label
);

impl Label {
    /// Stands in a jump until `link` knows the address.
    fn pending(self) -> Address {
        Address::from_raw(self.raw())
    }
}

/// Compiles the new entries of the tree, and all functions.
pub(crate) fn compile(tree: &Tree, text: &str, decorations: &Decorations, counts_steps: bool) -> Bytecode {
    let mut compiler = Compiler {
        tree,
        text,
        decorations,
        counts_steps,
        out: Bytecode::default(),
        labels: IndexVec::new(),
        registers: index_vec![Reg::new(0); decorations.variables.len()],
        effects_up_to: count_effects(tree, decorations),
        functions: HashMap::default(),
        frames: HashMap::default(),
        invariants: Vec::new(),
        in_function: false,
        origin: Origin::End,
        free: Reg::new(0),
        frame: 0,
        arrays: Vec::new(),
        loops: Vec::new(),
    };
    compiler.main();
    for entry in &tree.entries {
        for &stmt in &tree[entry.body] {
            compiler.function(stmt);
        }
    }
    compiler.link()
}

/// For each node, how many nodes up to and including it may change a variable.
fn count_effects(tree: &Tree, decorations: &Decorations) -> IndexVec<ExprId, u32> {
    let mut total = 0;
    let counts = tree.exprs.iter().map(|expr| {
        // The children are counted by themselves. `protect` expects only top-level variables to change.
        let has_effect = match expr.kind {
            ExprKind::Call(call) => matches!(decorations.callees[call], Callee::Func(_)),
            ExprKind::Int(_)
            | ExprKind::Real(_)
            | ExprKind::Bool(_)
            | ExprKind::Text
            | ExprKind::Name(_)
            | ExprKind::Element(..)
            | ExprKind::Group(_)
            | ExprKind::Unary(..)
            | ExprKind::Binary(..)
            | ExprKind::Invalid => false,
        };
        total += u32::from(has_effect);
        total
    });
    counts.collect()
}

struct Compiler<'a> {
    tree: &'a Tree,
    text: &'a str,
    decorations: &'a Decorations,
    counts_steps: bool,
    out: Bytecode,
    labels: IndexVec<Label, Address>,
    registers: IndexVec<VarId, Reg>,
    effects_up_to: IndexVec<ExprId, u32>,
    functions: HashMap<StmtId, Label>,
    frames: HashMap<Label, u32>,
    /// What the outermost loop loaded once, before it began.
    invariants: Vec<(Invariant, Reg)>,
    in_function: bool,
    /// What the next instruction is compiled from.
    origin: Origin,
    /// The first register not in use.
    free: Reg,
    /// How many registers this function has needed so far.
    frame: usize,
    /// The arrays of the open scopes, oldest first.
    arrays: Vec<Reg>,
    loops: Vec<OpenLoop>,
}

struct OpenLoop {
    exit: Label,
    /// How many arrays were made before its body.
    older_arrays: usize,
}

impl Compiler<'_> {
    fn main(&mut self) {
        // A top-level variable never shares its register: a function may read it before it is declared.
        for (id, variable) in self.decorations.top_level_variables() {
            self.registers[id] = self.temporary();
            self.out.globals.push(if let Type::Array(element) = variable.ty { Some(element) } else { None });
        }
        for entry in self.tree.new_entries() {
            self.statements(entry.body);
        }
        self.origin = Origin::End;
        self.emit(Instr::Halt);
        self.out.main_frame = self.frame;
    }

    fn function(&mut self, stmt: StmtId) {
        let Some(func) = self.tree.func(stmt) else { return };
        let entry = self.entry_of(stmt);
        self.place(entry);
        self.in_function = true;
        self.free = Reg::new(0);
        // The first register takes the result.
        self.frame = 1;
        self.arrays.clear();
        for param in &func.signature.params {
            self.allocate(param.name);
        }
        self.body(func.body);
        self.origin = Origin::Stmt(stmt);
        if func.signature.result.is_none() {
            self.emit(Instr::ReturnNothing);
        }
        self.frames.insert(entry, self.frame as u32);
        self.out.largest_frame = self.out.largest_frame.max(self.frame);
    }

    fn link(mut self) -> Bytecode {
        for instr in &mut self.out.instrs {
            if let Instr::Call(_, frame, entry) = instr {
                *frame = self.frames[&Label::from_raw(entry.raw())];
            }
            if let Some(target) = instr.target_mut() {
                *target = self.labels[Label::from_raw(target.raw())];
            }
        }
        self.out
    }

    fn emit(&mut self, instr: Instr) {
        self.out.instrs.push(instr);
        self.out.origins.push(self.origin);
    }

    /// Emits an instruction whose failure should point at `expr`.
    fn emit_for(&mut self, expr: ExprId, instr: Instr) {
        self.out.instrs.push(instr);
        self.out.origins.push(Origin::Expr(expr));
    }

    fn label(&mut self) -> Label {
        self.labels.push(Address::new(0))
    }

    fn place(&mut self, label: Label) {
        self.labels[label] = self.out.instrs.next_idx();
    }

    fn entry_of(&mut self, function: StmtId) -> Label {
        *self.functions.entry(function).or_insert_with(|| self.labels.push(Address::new(0)))
    }

    fn temporary(&mut self) -> Reg {
        self.free += 1;
        self.frame = self.frame.max(self.free.index());
        self.free - 1
    }

    /// The register for a name that is being declared.
    fn allocate(&mut self, name: Ident) -> Reg {
        let variable = self.decorations.declared[&name.span];
        if !self.decorations.variables[variable].is_top_level() {
            self.registers[variable] = self.temporary();
        }
        self.registers[variable]
    }

    /// The register of the variable that `expr` names, and whether it is in another frame.
    fn home(&self, expr: ExprId) -> (Reg, bool) {
        let variable = self.decorations.binding(self.tree, expr).unwrap_or(VarId::new(0));
        (self.registers[variable], self.in_function && self.decorations.variables[variable].is_top_level())
    }

    fn ty(&self, expr: ExprId) -> Type {
        self.decorations.types[expr]
    }
}
