//! What the documentation shows is what the product does.

use test_support::docs::{commands, fenced_blocks, is_as_shown};
use test_support::files::{files_under, read, scratch};

use crate::support::{run, run_shell, run_with};

/// What follows a heading's word on its line, and the indented block after that.
fn block<'a>(explanation: &'a str, heading: &str) -> Option<(&'a str, String)> {
    let (notation, rest) = explanation.split_once(&format!("\n{heading}"))?.1.split_once(":\n\n")?;
    Some((
        notation.trim(),
        rest.lines().map_while(|line| line.strip_prefix("    ")).flat_map(|line| [line, "\n"]).collect(),
    ))
}

/// `notation` is empty for a program, and an extension for a grammar.
fn codes_given((notation, text): (&str, String), input: &str) -> Vec<String> {
    let file = scratch(&format!("example{notation}"), text);
    let command: &[&str] = match notation {
        "" => &["run"],
        _ if input.is_empty() => &["grammar", "check"],
        _ => &["grammar", "eval"],
    };
    let ran = run_with(&[command, &[&file.path]].concat(), input.as_bytes());
    let headings = regex::Regex::new(r"(?m)^(?:error|warning)\[(.*)\]$").unwrap();
    headings.captures_iter(&ran.err).map(|found| found[1].to_owned()).collect()
}

#[test]
fn each_wrong_example_gives_its_code_and_each_fixed_one_passes() {
    let cases: String = files_under("tests/cases").iter().map(read).collect();
    let codes = run(&["explain"]).out;
    assert!(codes.lines().count() >= 29);
    for code in codes.lines() {
        let explanation = run(&["explain", code]).out;
        let input = block(&explanation, "Input").unwrap_or_default().1;
        let wrong = block(&explanation, "Wrong").unwrap();
        let is_grammar = !wrong.0.is_empty();
        assert!(is_grammar || cases.contains(&format!("[{code}]")), "no regression case gives {code}");
        let given = codes_given(wrong, &input);
        assert!(given.first().is_some_and(|first| first == code), "{code}: {given:?}");
        assert_eq!(codes_given(block(&explanation, "Mended").unwrap(), &input), [""; 0], "{code}");
    }
}

/// The authors' guide edits the project as it goes, so `tests/builds` carries that one out.
#[test]
fn every_command_shown_prints_what_is_shown() {
    let pages = files_under("docs").into_iter().chain(["README.md".into()]);
    let mut tried = 0;
    for page in
        pages.filter(|page| page.extension().unwrap() == "md" && !page.ends_with("grammar-authors.md"))
    {
        let text = read(&page);
        let blocks = fenced_blocks(&text).filter(|block| block.0 == "console");
        for (command, shown) in blocks.flat_map(|block| commands(block.1)) {
            let printed = run_shell(&command.replace("cargo run -q --", "calc-lr")).out;
            assert!(is_as_shown(&printed, shown), "{}: {command}\n{printed}", page.display());
            tried += 1;
        }
    }
    assert!(tried >= 12, "{tried}");
}
