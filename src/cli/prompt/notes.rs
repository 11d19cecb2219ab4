//! What an entry did to the names, where its text does not say so.

use indexmap::{IndexMap, IndexSet};

use crate::check::{Callee, VariableRole, func_of};
use crate::pipeline::Checked;
use crate::syntax::tree::{ExprId, ExprKind, NameId};
use calc_lr_base::text::{join_words, quote};

/// A line for each name that an assignment declared, and for each function left with an earlier declaration.
pub(super) fn notes(before: &Checked, after: &Checked, is_untyped: bool) -> String {
    let (tree, decorations) = (after.tree(), after.decorations());
    let name = |id: NameId| quote(tree.name(id));
    let new = decorations.variables.iter().skip(before.decorations().variables.len());
    let implied = new.filter(|variable| variable.role == VariableRole::Implicit && !is_untyped);
    let implied = implied
        .map(|variable| format!("{} is new, and is {}", name(variable.name.id), variable.ty.with_article()));
    let stale = stale_users(before, after).into_iter().map(|(replaced, users)| {
        let (verb, pronoun) = if users.len() == 1 { ("uses", "it") } else { ("use", "them") };
        let users: Vec<String> = users.into_iter().map(name).collect();
        let (users, replaced) = (join_words(&users, "and"), name(replaced));
        format!("{users} still {verb} the earlier {replaced}; enter {pronoun} again to use the new one")
    });
    implied.chain(stale).map(|note| format!("note: {note}\n")).collect()
}

/// For each name that the entry declared again, the functions that use what it meant before.
fn stale_users(before: &Checked, after: &Checked) -> IndexMap<NameId, IndexSet<NameId>> {
    let (tree, old, new) = (after.tree(), before.decorations(), after.decorations());
    let replaced = |expr: ExprId| match tree[expr].kind {
        ExprKind::Call(call) => {
            let Callee::Func(callee) = new.callees[call] else { return None };
            (old.functions.contains(&callee) && !new.functions.contains(&callee))
                .then_some(tree.calls[call].name.id)
        }
        _ => {
            let variable = new.binding(tree, expr)?;
            let is_replaced =
                old.globals.binary_search(&variable).is_ok() && new.globals.binary_search(&variable).is_err();
            is_replaced.then_some(new.variables[variable].name.id)
        }
    };
    let mut users: IndexMap<NameId, IndexSet<NameId>> = IndexMap::new();
    if old.functions.iter().zip(&new.functions).all(|(old, new)| old == new)
        && new.globals.starts_with(&old.globals)
    {
        return users;
    }
    for &stmt in &new.functions {
        let Some(user) = func_of(tree, stmt).and_then(|func| func.signature.name) else { continue };
        for name in tree.exprs_within(tree[stmt].span).filter_map(replaced) {
            users.entry(name).or_default().insert(user.id);
        }
    }
    users
}
