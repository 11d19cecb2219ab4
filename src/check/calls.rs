//! Checks the arguments of calls.

use super::errors::{ErrorKind, Wanted};
use super::{Builtin, Callee, Checker, Type};
use crate::syntax::tree::{CallId, ExprId, Signature};
use calc_lr_base::source::Span;

impl Checker<'_> {
    /// The type of a call whose arguments have been visited.
    pub(super) fn call(&mut self, call: CallId) -> Type {
        let tree = self.tree;
        let name = tree.calls[call].name;
        for &argument in &tree[tree.calls[call].arguments] {
            if self.out.types[argument] == Type::Nothing {
                self.operand(argument);
            }
        }
        self.out.callees[call] = self.out.callee(Some(name.id), tree.name(name.id));
        match self.out.callees[call] {
            Callee::Func(stmt) => match tree.func(stmt).and_then(|func| func.known_signature()) {
                Some(signature) if !self.out.functions[&name.id].is_repeated => {
                    self.own_call(call, signature)
                }
                _ => Type::Error,
            },
            Callee::Builtin(builtin) => self.builtin_call(call, builtin),
            Callee::Unknown => self.undefined(name, true),
        }
    }

    fn own_call(&mut self, call: CallId, signature: &Signature) -> Type {
        let arguments = self.arguments(call, signature.params.len(), signature.name.map(|name| name.span));
        for (&argument, param) in arguments.iter().zip(&signature.params) {
            let declared = Some(param.span());
            self.argument(call, argument, Wanted::Exactly(Type::of_param(param)), declared);
        }
        signature.result.map_or(Type::Nothing, |result| Type::named(result, false))
    }

    fn builtin_call(&mut self, call: CallId, builtin: Builtin) -> Type {
        let arguments = self.arguments(call, builtin.arity(), None);
        let mut argument = |index: usize, wanted| {
            arguments.get(index).map_or(Type::Error, |&argument| self.argument(call, argument, wanted, None))
        };
        match builtin {
            Builtin::Pi => Type::Real,
            Builtin::Real(_) => {
                argument(0, Wanted::Exactly(Type::Real));
                Type::Real
            }
            Builtin::Len => {
                argument(0, Wanted::Array);
                Type::Int
            }
            Builtin::Abs => argument(0, Wanted::Number),
            Builtin::Min | Builtin::Max => match argument(0, Wanted::Number) {
                Type::Error => {
                    argument(1, Wanted::Number);
                    Type::Error
                }
                first => argument(1, Wanted::Exactly(first)),
            },
        }
    }

    /// The arguments, or none if their count is wrong: then no type can be matched to a place.
    fn arguments(&mut self, call: CallId, wanted: usize, declared: Option<Span>) -> Vec<ExprId> {
        let arguments = &self.tree[self.tree.calls[call].arguments];
        if arguments.len() == wanted {
            return arguments.to_vec();
        }
        self.report(self.tree.calls[call].name.span, ErrorKind::ArgumentCount { call, wanted, declared });
        Vec::new()
    }

    fn argument(&mut self, call: CallId, argument: ExprId, wanted: Wanted, declared: Option<Span>) -> Type {
        match (self.out.types[argument], wanted) {
            (Type::Error | Type::Nothing, _) => Type::Error,
            (found, Wanted::Exactly(ty)) if found.fits(ty) => found,
            (found @ (Type::Int | Type::Real), Wanted::Number) | (found @ Type::Array(_), Wanted::Array) => {
                found
            }
            _ => {
                self.report(self.span(argument), ErrorKind::ArgumentType { call, argument, wanted, declared })
            }
        }
    }
}
