//! Statements, scopes and loops.

use super::{Compiler, Label, OpenLoop};
use crate::check::Type;
use crate::syntax::tree::{
    Body, Declaration, Direction, ExprId, ExprKind, For, If, Packed, Scalar, Shape, StmtId, StmtKind,
};
use crate::syntax::unescape;
use crate::vm::code::{Instr, Origin, Reg};
use calc_lr_base::deep::deeper;

impl Compiler<'_> {
    pub(super) fn statements(&mut self, body: Body) {
        let outer = self.origin;
        for &stmt in &self.tree[body] {
            self.origin = Origin::Stmt(stmt);
            self.statement(stmt);
        }
        self.origin = outer;
    }

    pub(super) fn body(&mut self, body: Body) {
        let mark = self.free;
        let arrays = self.arrays.len();
        deeper(|| self.statements(body));
        self.free_arrays(arrays);
        self.arrays.truncate(arrays);
        self.free = mark;
    }

    fn statement(&mut self, stmt: StmtId) {
        let tree = self.tree;
        let mark = self.free;
        match &tree[stmt].kind {
            StmtKind::Declare(declaration) => return self.declaration(declaration, false),
            StmtKind::ReadDeclare(declaration) => return self.declaration(declaration, true),
            StmtKind::Assign(place, value) => self.assignment(*place, *value),
            StmtKind::Echo(call) if self.ty(*call) != Type::Nothing => self.write(&[*call]),
            StmtKind::Call(call) | StmtKind::Echo(call) => {
                self.value(*call);
            }
            StmtKind::Read(places) => {
                for &place in &tree[*places] {
                    self.read(place);
                }
            }
            StmtKind::Write(values) => self.write(&tree[*values]),
            StmtKind::If(conditional) => self.conditional(conditional),
            StmtKind::While(condition, body) => self.in_loop(stmt, |compiler, _| {
                // With the test at the bottom, an iteration takes one jump.
                let test = compiler.label();
                compiler.emit(Instr::Jump(test.pending()));
                let top = compiler.iteration(*body);
                compiler.place(test);
                compiler.branch(*condition, true, top);
            }),
            StmtKind::For(each) => self.in_loop(stmt, |compiler, exit| compiler.counted_loop(each, exit)),
            StmtKind::Loop(body) => self.in_loop(stmt, |compiler, _| {
                let top = compiler.iteration(*body);
                compiler.emit(Instr::Jump(top.pending()));
            }),
            StmtKind::Check(condition) => self.check(*condition),
            StmtKind::Break => self.leave_loop(),
            StmtKind::Return(value) => {
                let value = value.map(|value| self.value(value));
                self.free_arrays(0);
                self.emit(value.map_or(Instr::ReturnNothing, Instr::Return));
            }
            StmtKind::Func(_) | StmtKind::Invalid => {}
        }
        self.free = mark;
    }

    fn declaration(&mut self, declaration: &Declaration, is_read: bool) {
        let scalar = declaration.ty.scalar.unwrap_or(Scalar::Int);
        for (name, shape) in declaration.vars.iter().filter_map(|var| Some((var.name?, var.shape))) {
            let home = self.allocate(name);
            match shape {
                Shape::Initialised(value) => self.value_into(value, home),
                Shape::Array(size) => {
                    let mark = self.free;
                    let length = self.value(size);
                    self.emit_for(size, Instr::NewArray(home, length, scalar));
                    self.arrays.push(home);
                    self.free = mark;
                }
                Shape::Plain if is_read => self.emit(Instr::Read(home, scalar, name.id)),
                Shape::Plain | Shape::Invalid => self.emit(Instr::Load(home, Packed(0))),
            }
        }
    }

    /// `None` if the place is a whole variable.
    fn index_of(&self, place: ExprId) -> Option<ExprId> {
        let kind = self.tree[place].kind;
        if let ExprKind::Element(_, index) = kind {
            return Some(index);
        }
        assert!(matches!(kind, ExprKind::Name(_)), "a place is a name or an element");
        None
    }

    fn assignment(&mut self, place: ExprId, value: ExprId) {
        if let Some(index) = self.index_of(place) {
            let (index, value) = self.operands(index, value);
            return self.set_element(place, index, value);
        }
        let (home, is_outside_frame) = self.home(place);
        if is_outside_frame {
            let value = self.value(value);
            self.emit(Instr::SetGlobal(home, value));
        } else {
            self.value_into(value, home);
        }
    }

    fn set_element(&mut self, element: ExprId, index: Reg, value: Reg) {
        let set = if self.ty(element) == Type::Bool { Instr::SetByte } else { Instr::SetWord };
        let array = self.variable(element, None);
        self.emit_for(element, set(value, array, index));
    }

    fn read(&mut self, place: ExprId) {
        let name = self.tree.ident(place).expect("a place starts with a name");
        let mark = self.free;
        let (home, is_outside_frame) = self.home(place);
        let index = self.index_of(place).map(|index| self.value(index));
        let value = if is_outside_frame || index.is_some() { self.temporary() } else { home };
        self.emit_for(place, Instr::Read(value, self.scalar(place), name.id));
        match index {
            Some(index) => self.set_element(place, index, value),
            None if is_outside_frame => self.emit(Instr::SetGlobal(home, value)),
            None => {}
        }
        self.free = mark;
    }

    /// Every value is worked out before any is printed, so a line is whole or absent.
    fn write(&mut self, values: &[ExprId]) {
        let last = values[values.len() - 1];
        let mut writes = Vec::new();
        for &value in values {
            writes.push(if self.ty(value) == Type::Text {
                let text = unescape(&self.text[self.tree[value].span.range()]).unwrap_or_default();
                Instr::WriteText(self.out.texts.push(text), value == last)
            } else {
                let register = self.value(value);
                if let Some(&answer) = self.decorations.answers.get(&value) {
                    self.emit(Instr::Move(self.registers[answer], register));
                }
                Instr::Write(self.protect(register, value, last), self.scalar(value), value == last)
            });
        }
        for write in writes {
            self.emit(write);
        }
    }

    fn scalar(&self, expr: ExprId) -> Scalar {
        self.ty(expr).scalar().unwrap_or(Scalar::Int)
    }

    fn conditional(&mut self, conditional: &If) {
        let done = self.label();
        for (index, arm) in conditional.arms.iter().enumerate() {
            let next = self.label();
            self.branch(arm.condition, false, next);
            self.body(arm.body);
            if index + 1 < conditional.arms.len() || conditional.otherwise.is_some() {
                self.emit(Instr::Jump(done.pending()));
            }
            self.place(next);
        }
        if let Some(body) = conditional.otherwise {
            self.body(body);
        }
        self.place(done);
    }

    fn in_loop(&mut self, stmt: StmtId, compile: impl FnOnce(&mut Self, Label)) {
        let exit = self.label();
        if self.loops.is_empty() {
            self.load_invariants(stmt);
        }
        self.loops.push(OpenLoop { exit, older_arrays: self.arrays.len() });
        compile(self, exit);
        self.loops.pop();
        self.place(exit);
        if self.loops.is_empty() {
            self.invariants.clear();
        }
    }

    /// Compiles a loop's body, and returns its start.
    fn iteration(&mut self, body: Body) -> Label {
        let top = self.label();
        self.place(top);
        if self.counts_steps {
            self.emit(Instr::Step);
        }
        self.body(body);
        top
    }

    fn counted_loop(&mut self, each: &For, exit: Label) {
        let Some(name) = each.range.variable else { return };
        let (counter, bound) = (self.allocate(name), self.temporary());
        self.value_into(each.range.first, counter);
        self.value_into(each.range.last, bound);
        let is_up = each.range.direction == Direction::Up;
        let (low, high) = if is_up { (counter, bound) } else { (bound, counter) };
        self.emit(Instr::IfLess(high, low, exit.pending()));
        let top = self.iteration(each.body).pending();
        self.emit(if is_up {
            Instr::CountUp(counter, bound, top)
        } else {
            Instr::CountDown(counter, bound, top)
        });
    }

    fn check(&mut self, condition: ExprId) {
        let Some(&OpenLoop { exit, older_arrays }) = self.loops.last() else { return };
        if self.arrays.len() == older_arrays {
            return self.branch(condition, false, exit);
        }
        let stay = self.label();
        self.branch(condition, true, stay);
        self.leave_loop();
        self.place(stay);
    }

    fn leave_loop(&mut self) {
        let Some(&OpenLoop { exit, older_arrays }) = self.loops.last() else { return };
        self.free_arrays(older_arrays);
        self.emit(Instr::Jump(exit.pending()));
    }

    /// Frees all arrays but the `kept` oldest.
    fn free_arrays(&mut self, kept: usize) {
        if let Some(&oldest) = self.arrays.get(kept) {
            self.emit(Instr::Free(oldest));
        }
    }
}
