//! Carries out `docs/grammar-authors.md`: makes each edit that it shows, and runs each command.

use test_support::docs::{commands, fenced_blocks, is_as_shown};

use crate::copy::Copy;

/// In a `diff` block, a `+++` line names a file, and `@@` stands between its hunks.
fn apply(copy: &Copy, diff: &str) {
    for (file, hunks) in diff.split("+++ ").filter_map(|part| part.split_once('\n')) {
        for hunk in hunks.split("@@\n") {
            let without = |sign: char| -> String {
                let lines = hunk.lines().filter(|line| !line.starts_with(sign));
                lines.flat_map(|line| [line.get(1..).unwrap_or_default(), "\n"]).collect()
            };
            if copy.root.join(file).exists() {
                copy.edit(file, &without('+'), &without('-'));
            } else {
                std::fs::write(copy.root.join(file), without('-')).unwrap();
            }
        }
    }
}

/// A copy of the project, after all that the section with this heading says to do.
fn follow(heading: &str) -> Copy {
    let guide = include_str!("../../docs/grammar-authors.md");
    let section = guide.split("\n## ").find(|section| section.starts_with(heading)).unwrap();
    let copy = Copy::unedited();
    for (kind, block) in fenced_blocks(section) {
        if kind == "diff" {
            apply(&copy, block);
            continue;
        }
        for (command, shown) in commands(block) {
            let printed = copy.shell(command).out;
            assert!(is_as_shown(&printed, shown), "{command}\n{printed}");
        }
    }
    copy
}

fn run(copy: &Copy, program: &str) -> String {
    copy.shell(&format!("cargo run -q -- --format short -e '{program}'")).out
}

#[test]
#[ignore = "builds a copy"]
fn the_authors_guide_leads_to_a_running_unless() {
    let copy = follow("A new spelling");
    let table = "write true unless true, true unless false, false unless true, false unless false";
    assert_eq!(run(&copy, table), "false true false false\n");
}

#[test]
#[ignore = "builds a copy"]
fn the_authors_guide_leads_to_a_running_conditional() {
    let copy = follow("A new meaning");
    let programs = [
        ("write false ? 1 : 2, false ? 1 : true ? 2 : 3, 10 + (1 < 2 ? 3 : 4) * 2", "2 2 16\n"),
        ("int n write n == 0 ? 0.5 : float(1 / n)", "0.5\n"),
        ("int n := 3 n := n > 2 ? n + 1 : n if n == 4 ? true : false then write n end", "4\n"),
        ("func f(int n): int return n < 2 ? 1 : n * f(n - 1) end write f(5)", "120\n"),
        // Another error makes the habits look at the text, and none may report the new expression.
        (
            "write (true ? 1 : 2) write false ? 3 : 4 write x",
            "<text>:1:48: error[undefined]: `x` is not declared\n",
        ),
    ];
    for (program, printed) in programs {
        assert_eq!(run(&copy, program), printed, "{program}");
    }
}
