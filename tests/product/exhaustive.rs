//! A new kind of node must make the compiler name every place to extend, so no match on one has a catch-all arm.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use test_support::files::{files_under, read};

const NODE_KINDS: [&str; 2] = ["ExprKind", "StmtKind"];

#[test]
fn no_match_on_a_kind_of_node_has_a_catch_all_arm() {
    let mut wrong = Vec::new();
    for file in files_under("src") {
        let text = read(&file);
        let mut found = catch_alls(text.parse().unwrap());
        // Variants that are imported by themselves would not be recognised.
        let imports = NODE_KINDS.iter().flat_map(|kind| [format!("{kind}::*"), format!("{kind}::{{")]);
        found.extend(imports.filter(|import| text.contains(import)));
        wrong.extend(found.iter().map(|pattern| format!("{}: {pattern}", file.display())));
    }
    assert!(wrong.is_empty(), "name every variant:\n{}", wrong.join("\n"));
}

#[test]
fn every_form_of_catch_all_is_found() {
    let examples: [(&str, &[&str]); 7] = [
        ("match k { ExprKind::A => f(|a, b| a), _ => 1 }", &["_"]),
        ("match k { ExprKind::A => {} other if x => 1, ExprKind::B { .. } => 2 }", &["other"]),
        ("match k { StmtKind::A | _ => 1 }", &["_"]),
        ("match (k, 1) { (ExprKind::A, _) => 1 }", &["(ExprKind :: A , _)"]),
        ("fn f() { match a { 1 => match k { StmtKind::A => 1, _ => 2 }, _ => 3 } }", &["_"]),
        ("match k { ExprKind::A(_) | ExprKind::B if x | y => 1, ExprKind::C => {} }", &[]),
        ("match a { 1 if let ExprKind::A = k => ExprKind::B, _ => ExprKind::C }", &[]),
    ];
    for (code, expected) in examples {
        assert_eq!(catch_alls(code.parse().unwrap()), expected, "{code}");
    }
}

/// In each match that names a kind of node, the patterns that do not start with one.
fn catch_alls(code: TokenStream) -> Vec<String> {
    let mut found = Vec::new();
    let mut is_after_match = false;
    for token in code {
        is_after_match |= is(&token, "match");
        let TokenTree::Group(group) = token else { continue };
        if is_after_match && group.delimiter() == Delimiter::Brace {
            is_after_match = false;
            let patterns = patterns(&Vec::from_iter(group.stream()));
            if let Some(kind) =
                NODE_KINDS.iter().find(|&kind| patterns.iter().any(|text| text.contains(kind)))
            {
                found.extend(patterns.into_iter().filter(|pattern| !pattern.starts_with(kind)));
            }
        }
        found.extend(catch_alls(group.stream()));
    }
    found
}

/// The alternatives of all the arms, without their guards.
fn patterns(arms: &[TokenTree]) -> Vec<String> {
    let mut patterns = Vec::new();
    let mut start = 0;
    for (at, token) in arms.iter().enumerate() {
        let follows_arrow = at >= 2 && is(&arms[at - 2], "=") && is(&arms[at - 1], ">");
        if follows_arrow {
            let pattern = arms[start..at - 2].split(|token| is(token, "if")).next().unwrap();
            let alternatives = pattern.split(|token| is(token, "|"));
            patterns.extend(alternatives.map(|tokens| TokenStream::from_iter(tokens.to_vec()).to_string()));
        }
        let is_block = matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace);
        if is(token, ",") || follows_arrow && is_block {
            start = at + 1;
        }
    }
    patterns
}

fn is(token: &TokenTree, text: &str) -> bool {
    !matches!(token, TokenTree::Group(_)) && token.to_string() == text
}
