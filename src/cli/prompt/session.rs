//! What a prompt remembers. An entry is checked on a copy, so a refused one changes nothing.

use crate::check::{Builtin, Type, func_of};
use crate::cli::outcome::Failure;
use crate::pipeline::{self, Checked, Parsed, Program, RunError};
use crate::syntax::Mode;
use crate::syntax::tree::{Func, Scalar, StmtKind};
use crate::vm::{Console, Memory};
use calc_lr_base::source::Source;

pub(super) struct Session {
    /// All the entries that were accepted.
    accepted: Checked,
    memory: Memory,
}

impl Session {
    pub(super) fn new() -> Self {
        Self { accepted: pipeline::parse(Source::empty("<prompt>")).check(), memory: Memory::default() }
    }

    pub(super) fn check(&self, entry: &Source, mode: Mode) -> Result<Checked, Failure> {
        let (source, start) =
            self.accepted.source().followed_by(entry).map_err(|error| Failure::Usage(error.to_string()))?;
        Ok(Parsed::new(source, start, mode, self.accepted.tree()).check())
    }

    /// What the entry declares is kept even if it stops early.
    pub(super) fn run(&mut self, entry: &Program, console: Console) -> Result<(), RunError> {
        self.accepted = entry.checked.clone();
        entry.run_in(&mut self.memory, console)
    }

    pub(super) fn names(&self) -> Vec<String> {
        let variables = self.accepted.decorations().variables.iter().filter(|variable| variable.depth == 0);
        let functions = self.functions().filter_map(|func| func.signature.name);
        let own = variables
            .map(|variable| variable.name)
            .chain(functions)
            .map(|name| self.accepted.tree().name(name.id));
        own.chain(Builtin::ALL.map(|builtin| builtin.0)).map(str::to_owned).collect()
    }

    /// A line for each variable and function.
    pub(super) fn listing(&self) -> String {
        let tree = self.accepted.tree();
        let globals = self.accepted.decorations().variables.iter().filter(|variable| variable.depth == 0);
        let variables = globals.enumerate().map(|(number, variable)| {
            let value = match variable.ty {
                Type::Array(element) => self.memory.global(number, element, true),
                ty => self.memory.global(number, ty.scalar().unwrap_or(Scalar::Int), false),
            };
            format!("{} {} = {value}\n", variable.ty, tree.name(variable.name.id))
        });
        let functions = self.functions().filter_map(|func| {
            let params: Vec<String> = (func.signature.params.iter())
                .map(|param| {
                    let brackets = if param.is_array { "[]" } else { "" };
                    format!(
                        "{} {}{brackets}",
                        self.accepted.source().slice(param.ty.span),
                        tree.name(param.name.id)
                    )
                })
                .collect();
            let result = func
                .signature
                .result
                .map(|result| format!(": {}", self.accepted.source().slice(result.span)));
            Some(format!(
                "func {}({}){}\n",
                tree.name(func.signature.name?.id),
                params.join(", "),
                result.unwrap_or_default()
            ))
        });
        let listing: String = variables.chain(functions).collect();
        if listing.is_empty() { "nothing is declared yet\n".into() } else { listing }
    }

    fn functions(&self) -> impl Iterator<Item = &Func> {
        let tree = self.accepted.tree();
        tree.entries.iter().flat_map(|&entry| &tree[entry]).filter_map(|&stmt| func_of(tree, stmt))
    }
}

/// The type of the latest entry, if it is one sound expression. A whole array counts as one.
pub(super) fn lone_type(checked: &Checked) -> Option<Type> {
    let tree = checked.tree();
    let &[stmt] = &tree[*tree.entries.last()?] else { return None };
    let expr = match tree[stmt].kind {
        StmtKind::Echo(call) => call,
        StmtKind::Write(values) if tree[values].len() == 1 => tree[values][0],
        _ => return None,
    };
    let ty = checked.decorations().types[expr];
    (checked.diagnostics().len() == 0 || matches!(ty, Type::Array(_))).then_some(ty)
}
