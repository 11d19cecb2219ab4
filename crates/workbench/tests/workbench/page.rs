//! The page, in a real browser.

use std::process::Command;

use serde_json::{Value, json};
use test_support::files::scratch;
use test_support::process::finish;
use test_support::texts::{AWKWARD, AWKWARD_INPUT, AWKWARD_SHOWN};

use crate::grammar_file::{file, gallery};

/// Opens the page, takes each of `moves` (a button's id or a key), and gives what the driver's function
/// `observer` sees after each.
fn observe(observer: &str, page: &str, moves: &[&str]) -> Vec<Value> {
    assert!(!page.contains("src=") && !page.contains("href="), "the page must stand alone");
    let driver = format!(
        "<script>const moves = {}, observer = \"{observer}\";\n{}</script></body>",
        json!(moves),
        include_str!("page_driver.js")
    );
    let driven = scratch("page.html", page.replace("</body>", &driver));
    let profile = tempfile::tempdir().unwrap();
    let flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
                 --disable-component-update --disable-sync --window-size=1280,800 --dump-dom";
    let mut browser = Command::new("chromium");
    browser.args(flags.split_whitespace()).arg(format!("--user-data-dir={}", profile.path().display()));
    // Chromium refuses to run as root with its sandbox on.
    if finish(Command::new("id").arg("-u"), b"").out.trim() == "0" {
        browser.arg("--no-sandbox");
    }
    let dom = finish(browser.arg(format!("file://{}", driven.path)), b"").out;
    let bytes =
        dom.split_once("data-seen=\"").unwrap_or_else(|| panic!("{dom}")).1.split('"').next().unwrap();
    serde_json::from_slice(&bytes.split(',').map(|byte| byte.parse().unwrap()).collect::<Vec<u8>>()).unwrap()
}

#[test]
#[ignore = "needs Chromium"]
fn it_steps_forward_and_back() {
    let seen = observe(
        "contents",
        &gallery("pairs").run_on("page", "a b b").out,
        &["next", "ArrowRight", "next", "ArrowLeft", "last", "Home"],
    );
    let expected = [
        json!({"stack": "$0 a3", "tree": "a", "action": "shift 4", "cell": "s4", "lookahead": "b", "items": 3}),
        json!({"stack": "$0 a3 b4", "tree": "a b", "action": "reduce A → b", "cell": "r3", "lookahead": "b", "items": 1}),
        json!({"stack": "$0 a3 A6", "tree": "a A b", "action": "reduce A → a A", "cell": "r2", "lookahead": "b", "items": 1}),
        json!({"stack": "$0 a3 b4", "tree": "a b", "action": "reduce A → b", "cell": "r3", "lookahead": "b", "items": 1}),
        json!({"stack": "$0 S1", "tree": "S A a A b A b", "action": "accept", "cell": "acc", "lookahead": "$", "items": 1}),
        json!({"stack": "$0", "tree": "", "action": "shift 3", "cell": "s3", "lookahead": "a", "items": 4}),
    ];
    assert_eq!(seen, expected);
}

#[test]
#[ignore = "needs Chromium"]
fn it_grows_a_tree_downwards_and_stops_at_an_error() {
    let seen = observe(
        "contents",
        &gallery("blocks").run_on("page --method ll1", "begin prog prog").out,
        &["next", "End"],
    );
    assert_eq!((&seen[0]["stack"], &seen[0]["tree"]), (&json!("$ Q begin"), &json!("P begin Q")));
    assert_eq!(
        (&seen[1]["stack"], &seen[1]["action"]),
        (&json!("$ Q ;"), &json!("error: expected `;`, found `prog`"))
    );
}

#[test]
#[ignore = "needs Chromium"]
fn text_stays_text() {
    let seen =
        observe("contents", &file("bnf", AWKWARD).run_on("page", AWKWARD_INPUT).out, &["first", "last"]);
    assert_eq!(
        (&seen[0]["lookahead"], &seen[1]["tree"]),
        (&json!(AWKWARD_SHOWN), &json!(format!("S {AWKWARD_SHOWN}")))
    );
}

#[test]
#[ignore = "needs Chromium"]
fn expr_fits_a_small_screen_with_the_item_and_production_in_use_lit() {
    assert_eq!(
        observe("layout", &gallery("expr").run_on("page", "id + id * id").out, &["first", "next"]),
        [
            json!({"lit": "F → • id   [+ * $]", "headers": "id 0", "scrolls": false}),
            json!({"lit": "F → id •   [+ * ) $] 6  F → id", "headers": "+ 5", "scrolls": false}),
        ]
    );
}

#[test]
#[ignore = "needs Chromium"]
fn the_headers_of_the_lit_cell_stay_in_view() {
    let page = gallery("mini-triangle").run_on("page", "if a then b := 1 else c(2)").out;
    let seen = observe("layout", &page, &["next"; 20]);
    for step in &seen {
        assert!(
            step["scrolls"] == true && step["headers"].as_str().unwrap().split(' ').count() == 2,
            "{step}"
        );
    }
}
