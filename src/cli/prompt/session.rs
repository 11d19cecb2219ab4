//! What a prompt remembers. An entry is checked on a copy, so a refused one changes nothing.

use crate::check::{Builtin, Type, VarId, func_of};
use crate::cli::outcome::Failure;
use crate::pipeline::{self, Checked, Parsed, Program, RunError};
use crate::syntax::tree::{Func, Scalar, StmtKind};
use crate::syntax::{Mode, Reading};
use crate::vm::{Console, Memory};
use calc_lr_base::source::Source;

pub(super) struct Session {
    /// All the entries that were accepted.
    pub(super) accepted: Checked,
    memory: Memory,
    pub(super) is_untyped: bool,
}

impl Session {
    pub(super) fn new(is_untyped: bool) -> Self {
        Self {
            accepted: pipeline::parse(Source::empty("<prompt>")).check(),
            memory: Memory::default(),
            is_untyped,
        }
    }

    pub(super) fn check(&self, entry: &Source, mode: Mode) -> Result<Checked, Failure> {
        let (source, start) =
            self.accepted.source().followed_by(entry).map_err(|error| Failure::Usage(error.to_string()))?;
        let earlier = self.accepted.diagnosis().as_written.tree.clone();
        Ok(Parsed::new(
            source,
            Reading { mode, is_untyped: self.is_untyped, earlier, start, ..Reading::default() },
        )
        .check())
    }

    /// What the entry declares is kept even if it stops early. An expression that stops has no value for `ans`.
    pub(super) fn run(&mut self, entry: &Program, console: Console) -> Result<(), RunError> {
        let outcome = entry.run_in(&mut self.memory, console);
        let is_value = matches!(entry.checked.tree().new_entries(), [only] if only.is_expression);
        if outcome.is_ok() || !is_value {
            self.accepted = entry.checked.clone();
        }
        outcome
    }

    pub(super) fn names(&self) -> Vec<String> {
        let decorations = self.accepted.decorations();
        let variables = decorations.globals.iter().map(|&variable| decorations.variables[variable].name);
        let own = variables.chain(self.functions().filter_map(|func| func.signature.name));
        let own = own.map(|name| self.accepted.tree().name(name.id));
        own.chain(Builtin::ALL.map(|builtin| builtin.0)).map(str::to_owned).collect()
    }

    pub(super) fn has_variable(&self, name: &str) -> bool {
        let decorations = self.accepted.decorations();
        let name_of = |&variable: &VarId| self.accepted.tree().name(decorations.variables[variable].name.id);
        decorations.globals.iter().any(|variable| name_of(variable) == name)
    }

    /// A line for each variable and function.
    pub(super) fn listing(&self) -> String {
        let (tree, decorations) = (self.accepted.tree(), self.accepted.decorations());
        let globals = decorations.variables.iter_enumerated().filter(|(_, variable)| variable.depth == 0);
        let visible =
            globals.enumerate().filter(|(_, (id, _))| decorations.globals.binary_search(id).is_ok());
        let variables = visible.map(|(number, (_, variable))| {
            let value = match variable.ty {
                Type::Array(element) => self.memory.global(number, element, true),
                ty => self.memory.global(number, ty.scalar().unwrap_or(Scalar::Int), false),
            };
            format!("{} {} = {value}\n", variable.ty, tree.name(variable.name.id))
        });
        let listing: String =
            variables.chain(self.functions().filter_map(|func| self.header(func))).collect();
        if listing.is_empty() { "nothing is declared yet\n".into() } else { listing }
    }

    fn header(&self, func: &Func) -> Option<String> {
        let (tree, source, signature) = (self.accepted.tree(), self.accepted.source(), &func.signature);
        let params = signature.params.iter().map(|param| {
            let brackets = if param.is_array { "[]" } else { "" };
            format!("{} {}{brackets}", source.slice(param.ty.span), tree.name(param.name.id))
        });
        let params = params.collect::<Vec<_>>().join(", ");
        let result =
            signature.result.map_or(String::new(), |result| format!(": {}", source.slice(result.span)));
        Some(format!("func {}({params}){result}\n", tree.name(signature.name?.id)))
    }

    fn functions(&self) -> impl Iterator<Item = &Func> {
        self.accepted.decorations().functions.iter().filter_map(|&stmt| func_of(self.accepted.tree(), stmt))
    }
}

/// The type of the latest entry, if it is one sound expression. A whole array counts as one.
pub(super) fn lone_type(checked: &Checked) -> Option<Type> {
    let tree = checked.tree();
    let (&[stmt], [_]) = (&tree[tree.entries.last()?.body], tree.new_entries()) else { return None };
    let expr = match tree[stmt].kind {
        StmtKind::Echo(call) => call,
        StmtKind::Write(values) if tree[values].len() == 1 => tree[values][0],
        _ => return None,
    };
    let ty = checked.decorations().types[expr];
    (checked.is_sound() || matches!(ty, Type::Array(_))).then_some(ty)
}
