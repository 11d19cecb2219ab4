//! Carries out `docs/grammar-authors.md`: makes each edit that it shows, and runs each command.

use test_support::docs::{commands, fenced_blocks, is_as_shown};

use crate::copy::Copy;

/// A `diff` block names its file on its first line, and has `@@` between its hunks.
fn apply(copy: &Copy, diff: &str) {
    let (file, hunks) = diff.strip_prefix("+++ ").unwrap().split_once('\n').unwrap();
    for hunk in hunks.split("@@\n") {
        let side = |other: char| -> String {
            let lines = hunk.lines().filter(|line| !line.starts_with(other));
            lines.flat_map(|line| [line.get(1..).unwrap_or_default(), "\n"]).collect()
        };
        if copy.root.join(file).exists() {
            copy.edit(file, &side('+'), &side('-'));
        } else {
            std::fs::write(copy.root.join(file), side('-')).unwrap();
        }
    }
}

#[test]
#[ignore = "builds a copy"]
fn the_authors_guide_leads_to_a_running_unless() {
    let copy = Copy::unedited();
    for (kind, block) in fenced_blocks(include_str!("../../docs/grammar-authors.md")) {
        match kind {
            "diff" => apply(&copy, block),
            "console" => commands(block).for_each(|(command, shown)| {
                let printed = copy.shell(command).out;
                assert!(is_as_shown(&printed, shown), "{command}\n{printed}");
            }),
            _ => {}
        }
    }
    let table = "write true unless true, true unless false, false unless true, false unless false";
    assert_eq!(copy.shell(&format!("cargo run -q -- -e '{table}'")).out, "false true false false\n");
}
