//! The walk over statements. It also works out which points can be reached.

use super::errors::{ErrorKind, Misplaced, Role};
use super::warnings::Candidate;
use super::{Callee, Checker, Scope, Type, VariableRole};
use crate::syntax::token::T;
use crate::syntax::tree::{Body, Declaration, ExprId, ExprKind, For, Func, If, Shape, StmtId, StmtKind};
use crate::syntax::{intended_keyword, token_at};
use calc_lr_base::source::Span;

impl<'a> Checker<'a> {
    /// Returns whether the end can be reached, given whether the start can.
    pub(super) fn statements(&mut self, body: Body, mut reachable: bool) -> bool {
        for &stmt in &self.tree[body] {
            reachable &= self.statement(stmt, reachable);
        }
        reachable
    }

    fn body(&mut self, owner: StmtId, body: Body, reachable: bool) -> bool {
        self.in_scope(Scope { owner, body, header_end: 0 }, |checker| checker.statements(body, reachable))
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
                let is_unknown = self.expression(*call) == Type::Error;
                if let StmtKind::Call(_) = tree[stmt].kind
                    && let ExprKind::Call(callee) = tree[*call].kind
                    && matches!(self.out.callees[callee], Callee::Builtin(_))
                {
                    self.out.candidates.push(Candidate::DroppedResult(*call));
                }
                // `Return (x)` calls an unknown function, and must not be reported as a missing `return` too.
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
            StmtKind::If(conditional) => return self.conditional(stmt, conditional, reachable),
            StmtKind::While(condition, body) => {
                self.value_for(*condition, Role::Condition, Type::Bool);
                let is_endless = matches!(tree[tree.ungrouped(*condition)].kind, ExprKind::Bool(true));
                return self.in_loop(|checker| checker.body(stmt, *body, reachable)) || !is_endless;
            }
            StmtKind::For(each) => self.counted_loop(stmt, each, reachable),
            StmtKind::Loop(body) => return self.in_loop(|checker| checker.body(stmt, *body, reachable)),
            StmtKind::Check(condition) => {
                if self.value(*condition) == Type::Real {
                    let kind =
                        ErrorKind::Role { role: Role::CheckCondition, wanted: Type::Bool, value: *condition };
                    self.report(self.span(*condition), kind);
                }
                self.leave_loop(span, reachable);
            }
            StmtKind::Break => {
                self.leave_loop(span, reachable);
                return false;
            }
            StmtKind::Return(value) => {
                self.return_statement(span, *value);
                return false;
            }
            StmtKind::Func(func) => self.func(stmt, func),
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
                self.declare(name, var.span, ty, VariableRole::Declared);
            }
        }
    }

    fn assignment(&mut self, place: ExprId, value: ExprId) {
        let place_type = self.expression(place);
        let value_type = self.expression(value);
        let wanted = self.operand(place);
        self.refuse_counter(place);
        // `operand` has reported the array on the left, and one error is enough.
        if !matches!((place_type, value_type), (Type::Array(_), Type::Array(_))) {
            self.store(self.span(place), wanted, value);
        }
    }

    fn store(&mut self, place: Span, wanted: Type, value: ExprId) {
        if !self.operand(value).fits(wanted) {
            self.report(token_at(self.text, place.end()), ErrorKind::Assignment { place, wanted, value });
        }
    }

    fn refuse_counter(&mut self, place: ExprId) {
        let Some(variable) = self.out.binding(self.tree, place) else { return };
        let variable = &self.out.variables[variable];
        if variable.role == VariableRole::Counter
            && self.out.types[place] == Type::Int
            && !self.may_be_outside_its_body(self.span(place))
        {
            self.report(self.span(place), ErrorKind::ReadOnly { declared: variable.name.span });
        }
    }

    fn conditional(&mut self, stmt: StmtId, conditional: &If, reachable: bool) -> bool {
        let mut passes = false;
        for arm in &conditional.arms {
            self.value_for(arm.condition, Role::Condition, Type::Bool);
            passes |= self.body(stmt, arm.body, reachable);
        }
        passes | conditional.otherwise.is_none_or(|body| self.body(stmt, body, reachable))
    }

    fn counted_loop(&mut self, stmt: StmtId, each: &For, reachable: bool) {
        self.value_for(each.range.first, Role::Bound, Type::Int);
        self.value_for(each.range.last, Role::Bound, Type::Int);
        // A header with a syntax error has one invalid node for both bounds.
        let is_broken = each.range.first == each.range.last;
        let ty = if is_broken { Type::Error } else { Type::Int };
        let scope = Scope { owner: stmt, body: each.body, header_end: self.span(each.range.last).end() };
        self.in_loop(|checker| {
            checker.in_scope(scope, |checker| {
                if let Some(counter) = each.range.variable {
                    checker.declare(counter, counter.span, ty, VariableRole::Counter);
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

    fn return_statement(&mut self, stmt: Span, value: Option<ExprId>) {
        let found = value.map(|value| self.value(value));
        let Some(func) = self.function else { return self.misplaced(stmt, Misplaced::OutsideFunction) };
        let Some(name) = func.known_signature().and_then(|signature| signature.name) else { return };
        let result = func.signature.result.map(|result| (result.span, Type::named(result, false)));
        match (value.zip(found), result) {
            (Some((value, found)), Some((result, wanted))) if !found.fits(wanted) => {
                self.report(self.span(value), ErrorKind::Role { role: Role::Result(result), wanted, value })
            }
            (Some((value, found)), None) if found != Type::Error => {
                self.report(self.span(value), ErrorKind::ReturnsValue { function: name.span, found })
            }
            (None, Some((result, wanted))) => self.report(stmt, ErrorKind::ReturnsNothing { result, wanted }),
            _ => return,
        };
    }

    fn func(&mut self, owner: StmtId, func: &'a Func) {
        let stmt = self.tree[owner].span;
        if !self.table.is_top_level() && !self.may_be_outside_its_body(stmt) {
            self.misplaced(stmt, Misplaced::NestedFunction);
        }
        let outer = (self.function.replace(func), self.loop_is_left.take());
        let signature = &func.signature;
        let header_end = signature.params.last().map_or(0, |last| last.name.span.end());
        let reaches_end = self.in_scope(Scope { owner, body: func.body, header_end }, |checker| {
            for param in &signature.params {
                let ty = if signature.intact { Type::of_param(param) } else { Type::Error };
                checker.declare(param.name, param.span(), ty, VariableRole::Parameter);
            }
            checker.statements(func.body, true)
        });
        (self.function, self.loop_is_left) = outer;
        let is_whole = func.intact && !self.tree.uncertain.bodies_reshaped;
        if reaches_end
            && is_whole
            && let (Some(name), Some(result)) = (signature.name, signature.result)
        {
            let end = Span::new(stmt.end() - T!["end"].name().len(), stmt.end());
            self.report(name.span, ErrorKind::MissingReturn { wanted: Type::named(result, false), end });
        }
    }

    fn misplaced(&mut self, stmt: Span, what: Misplaced) {
        if !self.tree.uncertain.bodies_reshaped {
            self.report(token_at(self.text, stmt.start()), ErrorKind::Misplaced(what));
        }
    }

    fn may_be_outside_its_body(&self, span: Span) -> bool {
        self.tree.uncertain.unclosed_from.is_some_and(|from| span.start() > from)
    }
}
