//! Pictures, read back from their SVG, and text that must stay text.

use std::process::Command;

use regex::Regex;
use serde_json::json;
use test_support::process::finish;
use test_support::texts::{AWKWARD, AWKWARD_AS_MARKUP, AWKWARD_INPUT, AWKWARD_SHOWN};

use crate::grammar_file::{GrammarFile, file, gallery};

fn picture(grammar: &GrammarFile, line: &str, input: &str) -> String {
    let ran = grammar.run_on(&format!("{line} --format svg"), input);
    assert_eq!(ran.status, 0, "{ran:?}");
    ran.out
}

struct PlacedText {
    text: String,
    x: f32,
    y: f32,
}

/// In the order of the file.
fn placed_texts(svg: &str) -> Vec<PlacedText> {
    let number = |tag: &str, name: &str| {
        tag.split_once(&format!(" {name}=\"")).unwrap().1.split('"').next().unwrap().parse().unwrap()
    };
    let texts = Regex::new(r"(<text[^>]*>)([^<]*)</text>").unwrap();
    let placed = |found: regex::Captures| PlacedText {
        text: found[2].trim().into(),
        x: number(&found[1], "x"),
        y: number(&found[1], "y"),
    };
    texts.captures_iter(svg).map(placed).collect()
}

fn texts(svg: &str) -> String {
    placed_texts(svg).into_iter().map(|placed| placed.text).collect::<Vec<_>>().join(" ¦ ")
}

#[test]
fn flow_has_inherited_attributes_on_the_left_and_synthesized_on_the_right() {
    let rules = file("ag", "S -> A { A.down := 1; S.up := A.up }\nA -> a { A.up := A.down + 1 }");
    let svg = picture(&rules, "eval --view flow", "a");
    let mut placed = placed_texts(&svg);
    placed.sort_by(|first, second| (first.y, first.x).partial_cmp(&(second.y, second.x)).unwrap());
    let rows = placed.chunk_by(|first, second| first.y == second.y);
    let rows: Vec<String> =
        rows.map(|row| row.iter().map(|placed| placed.text.as_str()).collect::<Vec<_>>().join(" ")).collect();
    assert_eq!(rows, ["S up", "2", "down A up", "1 2", "a"]);
    assert_eq!(svg.matches("marker-end").count(), 2);
}

#[test]
fn a_neighbourhood_has_one_state_whole_between_the_kernels_of_its_neighbours() {
    assert_eq!(
        texts(&picture(&gallery("pairs"), "states --method lr0 --around 2", "")),
        "A ¦ A ¦ a ¦ b ¦ state 0 ¦ S' → • S ¦ state 2 ¦ S → A • A ¦ A → • a A ¦ A → • b ¦ \
         state 5 ¦ S → A A • ¦ state 3 ¦ A → a • A ¦ state 4 ¦ A → b •"
    );
}

#[test]
fn a_diagram_is_the_same_in_each_notation() {
    for (extension, text) in [
        ("bnf", "List -> List , Item | Item\nItem -> x | [ List ]"),
        ("y", "%%\nList: List ',' Item | Item ;\nItem: 'x' | '[' { act(); } List ']' ;"),
        (
            "lalrpop",
            "grammar;\npub List: () = { List \",\" Item, Item };\nItem: () = { \"x\", \"[\" List \"]\" };",
        ),
    ] {
        let svg = picture(&file(extension, text), "diagram", "");
        assert_eq!(texts(&svg), "List ¦ , ¦ Item ¦ Item ¦ x ¦ [ ¦ List ¦ ]", "{extension}");
        assert_eq!(svg.matches("class=\"repeat\"").count(), 1, "{extension}");
    }
}

#[test]
fn a_page_of_diagrams_links_each_name_to_its_rule() {
    let page = gallery("pairs").run("diagram --format html").out;
    let anchors = Regex::new(r"[#\x22](rule-\d+)").unwrap();
    let found: Vec<&str> = anchors.find_iter(&page).map(|found| found.as_str()).collect();
    // `S` names `A` twice; `A` names itself, and is used in `S`.
    assert_eq!(found, ["\"rule-0", "#rule-1", "#rule-1", "\"rule-1", "#rule-1", "#rule-0"]);
}

#[test]
fn text_stays_text() {
    assert_eq!(texts(&picture(&file("bnf", AWKWARD), "diagram", "")), format!("S ¦ {AWKWARD_AS_MARKUP}"));
    let flow = picture(&file("ag", format!("{AWKWARD} {{ S.v := 1 }}")), "eval --view flow", AWKWARD_INPUT);
    assert_eq!(texts(&flow), format!("S ¦ {AWKWARD_AS_MARKUP} ¦ v ¦ 1"));
}

#[test]
fn text_stays_text_in_tables_and_svg() {
    let grammar = file("bnf", AWKWARD);
    for (command, format, expected) in [
        ("table", "text", AWKWARD_SHOWN),
        ("table", "csv", "\"'=</script>\"\"&amp;\\|$␛\""),
        ("table", "markdown", "=&lt;/script&gt;\"&amp;amp;\\\\\\|\\$␛"),
        (
            "table",
            "latex",
            "=\\textless{}/script\\textgreater{}\\texttt{\\char34}\\&amp;\\textbackslash{}\\textbar{}\\$\\texttt{U+001B}",
        ),
        ("states", "svg", &format!(">{AWKWARD_AS_MARKUP}</text>")),
    ] {
        let out = grammar.run(&format!("{command} --format {format}")).out;
        assert!(out.contains(expected) && !out.contains('\x1b'), "{out}");
    }
}

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_shows_the_same_text() {
    let grammar = file("bnf", AWKWARD);
    for line in ["states --format dot", "parse --format dot"] {
        let dot = grammar.run_on(line, AWKWARD_INPUT).out;
        let drawn = finish(Command::new("dot").arg("-Tjson"), dot.as_bytes());
        assert_eq!(drawn.err, "");
        assert!(
            drawn.out.replace("\\/", "/").contains(&format!("\"text\": {}", json!(AWKWARD_SHOWN))),
            "{}",
            drawn.out
        );
    }
}
