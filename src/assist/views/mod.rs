//! The phases of a calc program as plain shapes, from the real lexer, parser, checker and compiler.

mod listings;
mod types;

pub use listings::{Listing, Row};
pub(crate) use listings::{bytecode, postfix, tokens};
pub(crate) use types::decorated_tree;

use crate::syntax::Node;
use calc_lr_base::render::{Style, Tree};

/// The tree that the grammar's actions built.
pub(crate) fn syntax_tree(root: Node) -> Tree {
    let mut tree = Tree::default();
    let mut pending = vec![(root.without_wrapper(), 0)];
    while let Some((node, depth)) = pending.pop() {
        let children = node.children();
        tree.push(depth, node.label(), style(node, &children));
        pending.extend(children.into_iter().rev().map(|child| (child, depth + 1)));
    }
    tree
}

fn style(node: Node, children: &[Node]) -> Style {
    match children {
        [] if node.is_invalid() => Style::Wrong,
        [] => Style::Leaf,
        _ => Style::Plain,
    }
}
