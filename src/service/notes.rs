//! What an entry does to the names, where its text does not say so.

use std::fmt;

use calc_lr_base::text::{join_words, quote};
use indexmap::{IndexMap, IndexSet};

use crate::check::{Callee, VariableRole};
use crate::pipeline::Checked;
use crate::syntax::tree::{ExprId, ExprKind, NameId};

#[derive(Debug)]
pub enum Note {
    /// An assignment declared a variable. Its type is given with an article.
    NewVariable { name: String, ty: String },
    /// A name was declared again, and these functions keep using what it meant before.
    StaleUse { name: String, functions: Vec<String> },
}

impl fmt::Display for Note {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NewVariable { name, ty } => write!(out, "{} is new, and is {ty}", quote(name)),
            Self::StaleUse { name, functions } => {
                let (verb, pronoun) = if functions.len() == 1 { ("uses", "it") } else { ("use", "them") };
                let functions: Vec<String> = functions.iter().map(|function| quote(function)).collect();
                let functions = join_words(&functions, "and");
                let name = quote(name);
                write!(
                    out,
                    "{functions} still {verb} the earlier {name}; enter {pronoun} again to use the new one"
                )
            }
        }
    }
}

pub(super) fn notes(before: &Checked, after: &Checked, is_untyped: bool) -> Vec<Note> {
    let name = |id: NameId| after.tree().name(id).to_owned();
    let mut notes = Vec::new();
    for variable in after.decorations().variables.iter().skip(before.decorations().variables.len()) {
        if variable.role == VariableRole::Implicit && !is_untyped {
            notes.push(Note::NewVariable { name: name(variable.name.id), ty: variable.ty.with_article() });
        }
    }
    for (replaced, functions) in stale_uses(before, after) {
        notes.push(Note::StaleUse {
            name: name(replaced),
            functions: functions.into_iter().map(name).collect(),
        });
    }
    notes
}

/// For each name that the entry declared again, the functions that use what it meant before.
fn stale_uses(before: &Checked, after: &Checked) -> IndexMap<NameId, IndexSet<NameId>> {
    let tree = after.tree();
    let (old, new) = (before.decorations(), after.decorations());
    let old_functions = Vec::from_iter(old.functions());
    let new_functions = Vec::from_iter(new.functions());
    let mut users: IndexMap<NameId, IndexSet<NameId>> = IndexMap::new();
    if new_functions.starts_with(&old_functions) && new.globals.starts_with(&old.globals) {
        return users;
    }
    let replaced_name = |expr: ExprId| {
        if let ExprKind::Call(call) = tree[expr].kind {
            let Callee::Func(callee) = new.callees[call] else { return None };
            let is_replaced = old_functions.contains(&callee) && !new_functions.contains(&callee);
            return is_replaced.then_some(tree.calls[call].name.id);
        }
        let variable = new.binding(tree, expr)?;
        let is_replaced = old.is_global(variable) && !new.is_global(variable);
        is_replaced.then_some(new.variables[variable].name.id)
    };
    for &stmt in &new_functions {
        let Some(user) = tree.func(stmt).and_then(|func| func.signature.name) else { continue };
        for name in tree.exprs_within(tree[stmt].span).filter_map(replaced_name) {
            users.entry(name).or_default().insert(user.id);
        }
    }
    users
}
