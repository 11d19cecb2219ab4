//! Pictures, read back from their SVG.

use regex::Regex;
use test_support::files::scratch;
use test_support::texts::{AWKWARD, AWKWARD_AS_MARKUP, AWKWARD_INPUT};

use crate::support::{run, run_shell};

fn picture(arguments: &[&str]) -> String {
    let ran = run(&[&["grammar"], arguments, &["--format", "svg"]].concat());
    assert_eq!(ran.status, 0, "{ran:?}");
    ran.out
}

/// Each text with the place at which it stands, in the order of the file.
fn placed_texts(svg: &str) -> Vec<(String, f32, f32)> {
    let number = |tag: &str, name: &str| {
        tag.split_once(&format!(" {name}=\"")).unwrap().1.split('"').next().unwrap().parse().unwrap()
    };
    let texts = Regex::new(r"(<text[^>]*>)([^<]*)</text>").unwrap();
    let placed =
        |found: regex::Captures| (found[2].trim().into(), number(&found[1], "x"), number(&found[1], "y"));
    texts.captures_iter(svg).map(placed).collect()
}

fn texts(svg: &str) -> String {
    placed_texts(svg).into_iter().map(|(text, ..)| text).collect::<Vec<_>>().join(" ¦ ")
}

#[test]
fn flow_has_inherited_attributes_on_the_left_and_synthesized_on_the_right() {
    let rules = scratch("g.ag", "S -> A { A.down := 1; S.up := A.up }\nA -> a { A.up := A.down + 1 }");
    let svg = picture(&["eval", &rules.path, "-e", "a", "--view", "flow"]);
    let mut placed = placed_texts(&svg);
    placed.sort_by(|first, second| (first.2, first.1).partial_cmp(&(second.2, second.1)).unwrap());
    let rows = placed.chunk_by(|first, second| first.2 == second.2);
    let rows: Vec<String> =
        rows.map(|row| row.iter().map(|(text, ..)| text.as_str()).collect::<Vec<_>>().join(" ")).collect();
    assert_eq!(rows, ["S up", "2", "down A up", "1 2", "a"]);
    assert_eq!(svg.matches("marker-end").count(), 2);
}

#[test]
fn a_neighbourhood_has_one_state_whole_between_the_kernels_of_its_neighbours() {
    assert_eq!(
        texts(&picture(&["states", "@pairs", "--method", "lr0", "--around", "2"])),
        "A ¦ A ¦ a ¦ b ¦ state 0 ¦ S' → • S ¦ state 2 ¦ S → A • A ¦ A → • a A ¦ A → • b ¦ \
         state 5 ¦ S → A A • ¦ state 3 ¦ A → a • A ¦ state 4 ¦ A → b •"
    );
}

#[test]
fn a_diagram_is_the_same_in_each_notation() {
    for (name, text) in [
        ("g.bnf", "List -> List , Item | Item\nItem -> x | [ List ]"),
        ("g.y", "%%\nList: List ',' Item | Item ;\nItem: 'x' | '[' { act(); } List ']' ;"),
        (
            "g.lalrpop",
            "grammar;\npub List: () = { List \",\" Item, Item };\nItem: () = { \"x\", \"[\" List \"]\" };",
        ),
    ] {
        let svg = picture(&["diagram", &scratch(name, text).path]);
        assert_eq!(texts(&svg), "List ¦ , ¦ Item ¦ Item ¦ x ¦ [ ¦ List ¦ ]", "{name}");
        assert_eq!(svg.matches("class=\"repeat\"").count(), 1, "{name}");
    }
}

#[test]
fn a_page_of_diagrams_links_each_name_to_its_rule() {
    let page = run(&["grammar", "diagram", "@pairs", "--format", "html"]).out;
    let anchors = Regex::new(r"[#\x22](rule-\d+)").unwrap();
    let found: Vec<&str> = anchors.find_iter(&page).map(|found| found.as_str()).collect();
    // `S` names `A` twice; `A` names itself, and is used in `S`.
    assert_eq!(found, ["\"rule-0", "#rule-1", "#rule-1", "\"rule-1", "#rule-1", "#rule-0"]);
}

#[test]
fn text_stays_text() {
    let (plain, attributed) =
        (scratch("g.bnf", AWKWARD), scratch("g.ag", format!("{AWKWARD} {{ S.v := 1 }}")));
    assert_eq!(texts(&picture(&["diagram", &plain.path])), format!("S ¦ {AWKWARD_AS_MARKUP}"));
    let flow = picture(&["eval", &attributed.path, "-e", AWKWARD_INPUT, "--view", "flow"]);
    assert_eq!(texts(&flow), format!("S ¦ {AWKWARD_AS_MARKUP} ¦ v ¦ 1"));
}

#[test]
fn the_picture_in_the_readme_is_what_its_command_draws() {
    let read = |path| std::fs::read_to_string(path).unwrap();
    let readme = read("README.md");
    let command = readme.lines().find_map(|line| line.strip_suffix(" > docs/flow.svg")).unwrap();
    assert_eq!(run_shell(command).out, read("docs/flow.svg"));
}

#[test]
fn no_boxes_overlap_or_leave_the_picture() {
    let number = r#""([-\d.]+)""#;
    let (size, rect) = (
        format!("width={number} height={number}"),
        Regex::new(&format!("<rect x={number} y={number} width={number} height={number}")).unwrap(),
    );
    for arguments in [
        &["show", "types", "examples/sort.calc"][..],
        &["grammar", "states", "@mini-triangle"],
        &["grammar", "eval", "@boxes", "-e", "a sub b c", "--view", "graph"],
        &["grammar", "eval", "@three-address", "-e", "a := b * -c", "--view", "flow"],
        &["grammar", "states", "@mini-triangle", "--around", "3"],
    ] {
        let svg = run(&[arguments, &["--format", "svg"]].concat()).out;
        let [width, height] = Regex::new(&size)
            .unwrap()
            .captures(&svg)
            .unwrap()
            .extract()
            .1
            .map(|value| value.parse::<f32>().unwrap());
        let boxes: Vec<[f32; 4]> = rect
            .captures_iter(&svg)
            .map(|found| found.extract().1.map(|value| value.parse().unwrap()))
            .collect();
        assert!(boxes.len() > 5);
        for (index, &[x, y, w, h]) in boxes.iter().enumerate() {
            assert!(x >= -0.1 && y >= -0.1 && x + w < width && y + h < height, "{arguments:?}");
            assert!(
                boxes[..index]
                    .iter()
                    .all(|&[ox, oy, ow, oh]| x >= ox + ow || ox >= x + w || y >= oy + oh || oy >= y + h),
                "{arguments:?}"
            );
        }
    }
}
