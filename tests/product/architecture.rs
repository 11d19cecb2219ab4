//! The source keeps the shape that `docs/architecture.md` gives it.

use std::collections::BTreeSet;
use std::path::Path;

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use test_support::files::{read, scratch};

/// Each crate's modules, in order. One may import only those before it.
const CRATES: [(&str, &str); 3] = [
    ("src", "syntax check vm assist pipeline service lsp cli fuzzing"),
    ("crates/base/src", "deep id text diff source diagnostic trial navigation render"),
    (
        "crates/workbench/src",
        "limits trials syntax model tokens analysis read parse sentences compare views conflict attribute \
         rewrite fix check navigation service api build_script fuzzing",
    ),
];

/// The fronts, which are behind features, and the entry for build scripts.
const MAY_USE_THE_SYSTEM: [&str; 4] = ["cli", "lsp", "fuzzing", "build_script"];
const SYSTEM_MODULES: [&str; 5] = ["env", "fs", "net", "process", "thread"];
const TERMINAL: [&str; 8] =
    ["stdin", "stdout", "stderr", "print!", "println!", "eprint!", "eprintln!", "dbg!"];

#[test]
fn folders_import_one_way() {
    let wrong: Vec<String> = CRATES.iter().flat_map(|(folder, order)| wrong_imports(folder, order)).collect();
    assert!(wrong.is_empty(), "\n{}", wrong.join("\n"));
}

#[test]
fn only_the_fronts_touch_a_file_a_thread_or_the_terminal() {
    let wrong: Vec<String> = CRATES.iter().flat_map(|(folder, _)| uses_of_the_system(folder)).collect();
    assert!(wrong.is_empty(), "\n{}", wrong.join("\n"));
}

#[test]
fn no_way_to_write_a_path_slips_past() {
    let later = ["low imports high, which comes later"];
    let through_root = ["low imports from the crate's root; name the module"];
    let examples: [(&str, &[&str]); 15] = [
        ("use crate::high::A;", &later),
        ("use super::high as other;", &later),
        ("use crate::{low::{self, A}, high::*};", &later),
        ("mod inner { use self::super::{super::high}; }", &["low::inner imports high, which comes later"]),
        ("fn f() -> Vec<crate::high::A> { todo!() }", &later),
        ("macro_rules! m { () => { $crate::high::f::<u8>() } }", &later),
        ("#[cfg(test)] use a::b; use crate::high;", &later),
        ("use crate::Exported;", &through_root),
        ("use super::*;", &through_root),
        ("use crate as root;", &through_root),
        ("use std::{fmt, fs::File};", &["low uses std::fs::File"]),
        ("fn f() { io::stdin(); println!() }", &["low uses io::stdin", "low uses println!"]),
        ("pub(super) mod inner { pub(crate) use super::high; }", &[]),
        ("/* crate::high */ const A: &str = \"crate::high\";", &[]),
        ("#[cfg(test)] mod tests { use {crate::high, std::fs}; }", &[]),
    ];
    for (code, expected) in examples {
        let root = scratch("lib.rs", format!("mod low {{ {code} }} mod high {{ use crate::low::A; }}"));
        let folder = root.path.trim_end_matches("lib.rs");
        let found = wrong_imports(folder, "low high").into_iter().chain(uses_of_the_system(folder));
        assert_eq!(found.collect::<Vec<_>>(), expected, "{code}");
    }
    let root = scratch("lib.rs", "mod new { use std::fmt; }");
    assert_eq!(
        Vec::from_iter(wrong_imports(root.path.trim_end_matches("lib.rs"), "")),
        ["new has no place in the order"]
    );
}

fn wrong_imports(folder: &str, order: &str) -> BTreeSet<String> {
    let rank = |module: &str| order.split_whitespace().position(|listed| listed == module);
    let mut wrong = BTreeSet::new();
    for mention in mentions(folder) {
        let Some(own_rank) = rank(&mention.module[0]) else {
            wrong.insert(format!("{} has no place in the order", mention.module[0]));
            continue;
        };
        let Some(path) = mention.path_in_crate() else { continue };
        let user = mention.module.join("::");
        match path.first().and_then(|module| rank(module)) {
            Some(rank) if rank <= own_rank => continue,
            Some(_) => wrong.insert(format!("{user} imports {}, which comes later", path[0])),
            // Whatever the root exports comes before the last module.
            None if order.split_whitespace().last() == Some(&mention.module[0]) => continue,
            None => wrong.insert(format!("{user} imports from the crate's root; name the module")),
        };
    }
    wrong
}

fn uses_of_the_system(folder: &str) -> BTreeSet<String> {
    let mut wrong = BTreeSet::new();
    for Mention { module, path } in mentions(folder) {
        let is_system = path[0] == "std" && path.get(1).is_some_and(|name| SYSTEM_MODULES.contains(&&**name));
        let is_terminal = TERMINAL.contains(&&*path[path.len() - 1]);
        if (is_system || is_terminal) && !MAY_USE_THE_SYSTEM.contains(&&*module[0]) {
            wrong.insert(format!("{} uses {}", module.join("::"), path.join("::")));
        }
    }
    wrong
}

/// A path that a module imports or writes out. A macro's name ends in `!`.
struct Mention {
    module: Vec<String>,
    path: Vec<String>,
}

impl Mention {
    /// The path from the crate's root, if it starts with `crate`, `super` or `self`.
    fn path_in_crate(&self) -> Option<Vec<&str>> {
        if !["crate", "super", "self"].contains(&&*self.path[0]) {
            return None;
        }
        let mut path: Vec<&str> = self.module.iter().map(String::as_str).collect();
        for segment in &self.path {
            match segment.as_str() {
                "crate" => path.clear(),
                "super" => drop(path.pop()),
                "self" => {}
                name => path.push(name.trim_end_matches('!')),
            }
        }
        Some(path)
    }
}

/// All paths in the modules of the library in `folder`, but for its root and its tests.
fn mentions(folder: &str) -> Vec<Mention> {
    let mut walk = Walk { folder: Path::new(folder), module: Vec::new(), mentions: Vec::new() };
    walk.file(&walk.folder.join("lib.rs"));
    walk.mentions.retain(|mention| !mention.module.is_empty());
    walk.mentions
}

/// Works on tokens and not on a syntax tree, so that it also sees inside macros.
struct Walk<'a> {
    folder: &'a Path,
    module: Vec<String>,
    mentions: Vec<Mention>,
}

impl Walk<'_> {
    fn file(&mut self, path: &Path) {
        self.tokens(read(path).parse().unwrap());
    }

    fn tokens(&mut self, stream: TokenStream) {
        let tokens = Vec::from_iter(stream);
        let mut rest = &tokens[..];
        while let [first, after @ ..] = rest {
            rest = match (first, after) {
                (TokenTree::Group(attribute), _) if attribute.to_string() == "[cfg (test)]" => {
                    after_item(after)
                }
                (TokenTree::Group(group), _) => {
                    self.tokens(group.stream());
                    after
                }
                (TokenTree::Ident(word), [TokenTree::Group(_), after @ ..]) if word == "pub" => after,
                (TokenTree::Ident(word), [name, body, after @ ..]) if word == "mod" => {
                    self.submodule(name, body);
                    after
                }
                (TokenTree::Ident(_), _) => self.path(Vec::new(), rest),
                _ => after,
            };
        }
    }

    fn submodule(&mut self, name: &TokenTree, body: &TokenTree) {
        self.module.push(name.to_string());
        let place = self.folder.join(self.module.join("/"));
        match body {
            TokenTree::Group(inline) => self.tokens(inline.stream()),
            _ if place.with_extension("rs").exists() => self.file(&place.with_extension("rs")),
            _ => self.file(&place.join("mod.rs")),
        }
        self.module.pop();
    }

    /// Reads the rest of a path, which may branch as in `a::{b, c::d}`. Returns the tokens after it.
    fn path<'t>(&mut self, mut path: Vec<String>, tokens: &'t [TokenTree]) -> &'t [TokenTree] {
        let [first, after @ ..] = tokens else { return tokens };
        match first {
            TokenTree::Group(branches) => {
                for branch in Vec::from_iter(branches.stream()).split(|token| is_sign(token, ',')) {
                    self.path(path.clone(), branch);
                }
                return after;
            }
            TokenTree::Ident(_) if after.first().is_some_and(|next| is_sign(next, '!')) => {
                path.push(format!("{first}!"));
            }
            _ => path.push(first.to_string()),
        }
        if let [one, other, after @ ..] = after
            && is_sign(one, ':')
            && is_sign(other, ':')
        {
            return self.path(path, after);
        }
        self.mentions.push(Mention { module: self.module.clone(), path });
        after
    }
}

fn is_sign(token: &TokenTree, sign: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == sign)
}

/// Skips an item, which ends with a semicolon or a block.
fn after_item(tokens: &[TokenTree]) -> &[TokenTree] {
    let is_block =
        |token: &_| matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace);
    let last = tokens.iter().position(|token| is_sign(token, ';') || is_block(token));
    last.map_or(&[], |last| &tokens[last + 1..])
}
