//! The walk over statements. It also works out which points can be reached.

use super::errors::{Misplaced, Problem, Role};
use super::warnings::Suspect;
use super::{Callee, Checker, Type, VariableRole};
use crate::syntax::token::T;
use crate::syntax::tree::{Body, Declaration, ExprId, ExprKind, For, Func, If, Shape, StmtId, StmtKind};
use crate::syntax::{intended_keyword, token_at};
use calc_lr_base::source::Span;

impl<'a> Checker<'a> {
    /// Returns whether the end can be reached, given whether the start can.
    pub(super) fn statements(&mut self, body: Body, reachable: bool) -> bool {
        self.tree[body]
            .iter()
            .fold(reachable, |reachable, &stmt| self.statement(stmt, reachable) && reachable)
    }

    fn body(&mut self, body: Body, reachable: bool) -> bool {
        self.in_scope(|checker| checker.statements(body, reachable))
    }

    /// Returns whether control can pass on to the next statement.
    fn statement(&mut self, stmt: StmtId, reachable: bool) -> bool {
        let tree = self.tree;
        let span = tree[stmt].span;
        match &tree[stmt].kind {
            StmtKind::Declare(declaration) | StmtKind::ReadDeclare(declaration) => {
                self.declaration(declaration)
            }
            StmtKind::Assign(place, value) => self.assignment(*place, *value),
            StmtKind::Call(call) | StmtKind::Echo(call) => {
                // `Return (x)` is an unknown function, and must not be a missing return too.
                let is_unknown = self.expression(*call) == Type::Error;
                if let (StmtKind::Call(_), ExprKind::Call(callee)) = (&tree[stmt].kind, tree[*call].kind)
                    && matches!(self.out.callees[callee], Callee::Builtin(_))
                {
                    self.out.suspects.push(Suspect::DroppedResult(*call));
                }
                let word = &self.text[token_at(self.text, span.start()).range()];
                return !is_unknown || intended_keyword(word, |keyword| keyword == T!["return"]).is_none();
            }
            StmtKind::Read(places) => {
                for &place in &tree[*places] {
                    self.value(place);
                    self.refuse_counter(place);
                }
            }
            StmtKind::Write(values) => {
                for &value in &tree[*values] {
                    self.value(value);
                }
            }
            StmtKind::If(choice) => return self.choice(choice, reachable),
            StmtKind::While(condition, body) => {
                self.value_for(*condition, Role::Condition, Type::Bool);
                let is_endless = matches!(tree[tree.ungrouped(*condition)].kind, ExprKind::Bool(true));
                return self.in_loop(|checker| checker.body(*body, reachable)) || !is_endless;
            }
            StmtKind::For(each) => self.counted_loop(each, reachable),
            StmtKind::Loop(body) => return self.in_loop(|checker| checker.body(*body, reachable)),
            StmtKind::Check(condition) => {
                if self.value(*condition) == Type::Real {
                    let problem =
                        Problem::Role { role: Role::CheckCondition, wanted: Type::Bool, value: *condition };
                    self.report(self.span(*condition), problem);
                }
                self.leave_loop(span, reachable);
            }
            StmtKind::Break => {
                self.leave_loop(span, reachable);
                return false;
            }
            StmtKind::Return(value) => {
                self.returning(span, *value);
                return false;
            }
            StmtKind::Func(func) => self.func(span, func),
            StmtKind::Invalid => {}
        }
        true
    }

    fn declaration(&mut self, declaration: &Declaration) {
        for var in &declaration.vars {
            let ty = match var.shape {
                Shape::Invalid => Type::Error,
                shape => Type::named(declaration.ty, matches!(shape, Shape::Array(_))),
            };
            match (var.shape, var.name) {
                (Shape::Array(size), _) => self.value_for(size, Role::Size, Type::Int),
                (Shape::Initialised(value), Some(name)) => {
                    self.expression(value);
                    self.store(name.span, ty, value);
                }
                _ => {}
            }
            if let Some(name) = var.name.filter(|name| !name.span.range().is_empty()) {
                self.declare(name, ty, VariableRole::Declared);
            }
        }
    }

    fn assignment(&mut self, place: ExprId, value: ExprId) {
        let is_array = |ty| matches!(ty, Type::Array(_));
        let both_arrays = is_array(self.expression(place)) & is_array(self.expression(value));
        let wanted = self.operand(place);
        self.refuse_counter(place);
        if !both_arrays {
            self.store(self.span(place), wanted, value);
        }
    }

    fn store(&mut self, place: Span, wanted: Type, value: ExprId) {
        if !self.operand(value).fits(wanted) {
            self.report(token_at(self.text, place.end()), Problem::Assignment { place, wanted, value });
        }
    }

    fn refuse_counter(&mut self, place: ExprId) {
        let Some(variable) = self.out.binding(self.tree, place).map(|variable| &self.out.variables[variable])
        else {
            return;
        };
        if variable.role == VariableRole::Counter
            && self.out.types[place] == Type::Int
            && !self.may_be_outside_its_body(self.span(place))
        {
            self.report(self.span(place), Problem::ReadOnly { declared: variable.name.span });
        }
    }

    fn choice(&mut self, choice: &If, reachable: bool) -> bool {
        let mut passes = false;
        for arm in &choice.arms {
            self.value_for(arm.condition, Role::Condition, Type::Bool);
            passes |= self.body(arm.body, reachable);
        }
        passes | choice.otherwise.is_none_or(|body| self.body(body, reachable))
    }

    fn counted_loop(&mut self, each: &For, reachable: bool) {
        self.value_for(each.range.first, Role::Bound, Type::Int);
        self.value_for(each.range.last, Role::Bound, Type::Int);
        let is_broken = each.range.first == each.range.last;
        self.in_loop(|checker| {
            checker.in_scope(|checker| {
                if let Some(counter) = each.range.variable {
                    checker.declare(
                        counter,
                        if is_broken { Type::Error } else { Type::Int },
                        VariableRole::Counter,
                    );
                }
                checker.statements(each.body, reachable)
            })
        });
    }

    /// Returns whether a `break` or `check` that can be reached leaves the loop.
    fn in_loop(&mut self, walk: impl FnOnce(&mut Self) -> bool) -> bool {
        let outer = self.loop_is_left.replace(false);
        walk(self);
        std::mem::replace(&mut self.loop_is_left, outer) == Some(true)
    }

    fn leave_loop(&mut self, stmt: Span, reachable: bool) {
        match &mut self.loop_is_left {
            Some(is_left) => *is_left |= reachable,
            None => self.misplaced(stmt, Misplaced::OutsideLoop),
        }
    }

    fn returning(&mut self, stmt: Span, value: Option<ExprId>) {
        let found = value.map(|value| self.value(value));
        let Some(func) = self.function else { return self.misplaced(stmt, Misplaced::OutsideFunction) };
        let Some(name) = func.known_signature().and_then(|signature| signature.name) else { return };
        let result = func.signature.result.map(|result| (result.span, Type::named(result, false)));
        match (value.zip(found), result) {
            (Some((value, found)), Some((result, wanted))) if !found.fits(wanted) => {
                self.report(self.span(value), Problem::Role { role: Role::Result(result), wanted, value })
            }
            (Some((value, found)), None) if found != Type::Error => {
                self.report(self.span(value), Problem::ReturnsValue { function: name.span, found })
            }
            (None, Some((result, wanted))) => self.report(stmt, Problem::ReturnsNothing { result, wanted }),
            _ => return,
        };
    }

    fn func(&mut self, stmt: Span, func: &'a Func) {
        if !self.scopes.is_top_level() && !self.may_be_outside_its_body(stmt) {
            self.misplaced(stmt, Misplaced::NestedFunction);
        }
        let outer = (self.function.replace(func), self.loop_is_left.take());
        let signature = &func.signature;
        let reaches_end = self.in_scope(|checker| {
            for param in &signature.params {
                checker.declare(
                    param.name,
                    if signature.intact { Type::of_param(param) } else { Type::Error },
                    VariableRole::Declared,
                );
            }
            checker.statements(func.body, true)
        });
        (self.function, self.loop_is_left) = outer;
        let is_whole = func.intact && !self.tree.uncertain.bodies_reshaped;
        if let (true, Some(name), Some(result)) = (reaches_end && is_whole, signature.name, signature.result)
        {
            let end = Span::new(stmt.end() - "end".len(), stmt.end());
            self.report(name.span, Problem::MissingReturn { wanted: Type::named(result, false), end });
        }
    }

    fn misplaced(&mut self, stmt: Span, what: Misplaced) {
        if !self.tree.uncertain.bodies_reshaped {
            self.report(token_at(self.text, stmt.start()), Problem::Misplaced(what));
        }
    }

    fn may_be_outside_its_body(&self, span: Span) -> bool {
        self.tree.uncertain.unclosed_from.is_some_and(|from| span.start() > from)
    }
}
