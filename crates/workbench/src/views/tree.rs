//! The parse tree as a plain tree.

use crate::analysis::{NodeId, Visit};
use crate::model::grammar::{Grammar, Notation, Symbol};
use crate::parse::Run;
use calc_lr_base::render::{Style, Tree};
use calc_lr_base::source::Source;

/// The plain tree, and for each of its nodes the parse tree's node that it shows. An `ε` has its parent's.
/// What a refused input left on the stack hangs under an `error` root.
pub fn tree<'a>(
    grammar: &'a Grammar,
    run: &Run,
    input: &'a Source,
    mut notes: impl FnMut(NodeId) -> Vec<String>,
) -> (Tree<'a>, Vec<Option<NodeId>>) {
    let mut tree = Tree::default();
    let mut origins = Vec::new();
    let mut tokens = run.tokens.iter();
    let mut depth = 0;
    if run.error.is_some() {
        tree.push(0, "error", Style::Wrong);
        origins.push(None);
        depth = 1;
    }
    for visit in run.roots.iter().flat_map(|&root| run.forest.walk(root)) {
        let Visit::Enter(id) = visit else {
            depth -= 1;
            continue;
        };
        let node = run.forest.nodes[id];
        let name = grammar.name(node.symbol);
        let added =
            tree.push(depth, name, if node.symbol.term().is_some() { Style::Leaf } else { Style::Plain });
        if let Symbol::Term(term) = node.symbol
            && let Some(token) = tokens.next()
            && token.terminal == Some(term)
        {
            // A Yacc token can be typed in several ways, and has no text of its own.
            added.text =
                Some(if grammar.notation == Notation::Yacc { name } else { input.slice(token.span) });
        }
        added.notes = notes(id).into();
        origins.push(Some(id));
        depth += 1;
        if node.production.is_some() && run.forest.children(id).is_empty() {
            tree.push(depth, "ε", Style::Faint);
            origins.push(Some(id));
        }
    }
    (tree, origins)
}
