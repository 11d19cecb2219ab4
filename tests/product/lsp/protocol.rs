//! What the protocol's specification asks of any server.

use serde_json::{Value, json};
use test_support::json::list;
use test_support::texts::exponential_grammar;

use super::editor::Editor;
use crate::support::run_with;

#[test]
fn a_session_goes_from_initialize_to_exit() {
    let mut editor = Editor::uninitialised(&["--stdio"]);
    assert_eq!(editor.request("shutdown", Value::Null).unwrap_err(), "-32002 `initialize` must come first");
    editor.open("file:///early.calc", "calc", "write");
    assert_eq!(
        editor.request("initialize", json!({ "capabilities": {} })).unwrap()["serverInfo"]["name"],
        "calc-lr"
    );
    assert_eq!(editor.request("initialize", json!({})).unwrap_err(), "-32600 `initialize` has already come");
    assert_eq!(editor.ask("hover", "‸", json!({})).unwrap_err(), "-32602 file:///early.calc is not open");
    assert_eq!(editor.request("shutdown", Value::Null), Ok(Value::Null));
    assert_eq!(editor.ask("hover", "‸", json!({})).unwrap_err(), "-32600 only `exit` may follow `shutdown`");
    editor.notify("exit", Value::Null);
    assert_eq!((editor.status(), editor.unread.len()), (0, 0));
}

#[test]
fn an_end_without_shutdown_is_a_failure() {
    let mut editor = Editor::new("a.calc", "");
    editor.notify("exit", Value::Null);
    assert_eq!(editor.status(), 1);
    assert_eq!(run_with(&["lsp"], b"Content-Length: 99999999999\r\n\r\n{").status, 1);
    let ran = run_with(&["lsp"], b"hello\n");
    let message =
        "error: cannot read the editor's messages: a message must start with a `Content-Length` header\n";
    assert_eq!((ran.status, ran.err.as_str()), (2, message));
}

#[test]
fn a_bad_message_gets_an_error_and_the_session_goes_on() {
    let mut editor = Editor::new("a.calc", "int n");
    let invalid = "-32600 this is no request, notification or response";
    for (content, id, error) in [
        ("{", Value::Null, "-32700 EOF while parsing an object at line 1 column 1"),
        ("[]", Value::Null, invalid),
        (r#"{"id": 7, "method": 1}"#, 7.into(), invalid),
        (r#"{"id": true, "method": "shutdown"}"#, Value::Null, invalid),
        (r#"{"id": "x", "method": "$/dance"}"#, "x".into(), "-32601 there is no method `$/dance`"),
        (
            r#"{"id": 8, "method": "textDocument/hover", "params": {}}"#,
            8.into(),
            "-32602 missing field `textDocument`",
        ),
    ] {
        editor.write(content.as_bytes());
        assert_eq!(editor.reply(id).unwrap_err(), error);
    }
    editor.notify("$/unheard", json!({}));
    editor.notify("textDocument/didChange", json!({}));
    let warning = editor.wait_for(|message| message["method"] == "window/showMessage");
    assert_eq!(
        warning["params"]["message"],
        "calc-lr cannot read `textDocument/didChange`: missing field `textDocument`"
    );
    assert_eq!(editor.hover("int ‸n"), "int n");
}

#[test]
fn half_a_surrogate_pair_takes_one_column() {
    let mut editor = Editor::new("a.calc", "write \"?😀\", x");
    let document = r#""uri": "file:///a.calc", "languageId": "", "version": 2, "text": "write \"\ud800\ud83d\ude00\", x""#;
    editor.write(
        format!(r#"{{"method": "textDocument/didOpen", "params": {{"textDocument": {{{document}}}}}}}"#)
            .as_bytes(),
    );
    editor.version = 2;
    assert_eq!(editor.diagnostics(), ["undefined «x»"]);
}

#[test]
fn places_and_edits_are_in_the_editors_own_text() {
    for (mark, end) in [("", "\n"), ("\u{FEFF}", "\r\n"), ("", "\r")] {
        let own = |text: &str| format!("{mark}{}", text.replace('\n', end));
        let mut editor = Editor::new("a.calc", &own("int é /* 😀😀 */ write é\n/* 😀\n*/ n := é\n"));
        assert_eq!(editor.diagnostics(), ["undefined «n»"]);
        assert_eq!(editor.references("write ‸é"), own("int «é» /* 😀😀 */ write «é»\n/* 😀\n*/ n := «é»\n"));
        assert_eq!(
            editor.coloured(),
            own("‹type int› ‹variable! é› ‹comment /* 😀😀 */› ‹keyword write› ‹variable é›
‹comment /* 😀›\n‹comment */› ‹variable n› ‹operator :=› ‹variable é›\n")
        );
        editor.replace("n := é", &format!("write 1{end}n := n + é"));
        assert_eq!(editor.diagnostics(), ["undefined «n»", "undefined «n»"]);
        editor.fix("‸n := n");
        assert_eq!(editor.text, own("int é /* 😀😀 */ write é\n/* 😀\n*/ write 1\nint n\nn := n + é\n"));
        assert_eq!(editor.diagnostics(), [""; 0]);
    }
}

#[test]
fn the_name_or_else_the_editors_word_gives_the_language() {
    let mut editor = Editor::new("a.calc", "");
    for (uri, language, text, found) in [
        ("untitled:Untitled-1", "lalrpop", "grammar; pub S = T;", "undefined «T»"),
        ("untitled:Untitled-2", "bison", "%%\ns: t", "undefined «t»"),
        ("untitled:Untitled-3", "calc", "write t", "undefined «t»"),
        ("file:///my%20notes/g%2Ebnf", "calc", "S -> a\nT -> b", "unreachable «T»"),
        ("file:///a.txt", "plaintext", "write t", "notation «»"),
    ] {
        editor.open(uri, language, text);
        assert_eq!(editor.diagnostics(), [found]);
    }
    editor.notify("textDocument/didClose", json!({ "textDocument": { "uri": "untitled:Untitled-3" } }));
    let cleared = editor.wait_for(|message| message["params"]["uri"] == "untitled:Untitled-3");
    assert_eq!(cleared["params"], json!({ "uri": "untitled:Untitled-3", "diagnostics": [] }));
}

#[test]
fn a_slow_analysis_blocks_nothing_and_a_stale_one_is_dropped() {
    let slow = exponential_grammar(10);
    let mut editor = Editor::new("slow.bnf", &slow);
    assert_eq!(editor.definition("S -> ‸A0").lines().count(), 1);
    let range = json!({ "start": editor.position("‸S"), "end": editor.position("S‸") });
    let params =
        json!({ "textDocument": { "uri": editor.uri }, "range": range, "context": { "diagnostics": [] } });
    editor.send(json!({ "id": "cancelled", "method": "textDocument/codeAction", "params": params }));
    editor.notify("$/cancelRequest", json!({ "id": "cancelled" }));
    assert_eq!(editor.reply("cancelled".into()).unwrap_err(), "-32800 the request was cancelled");

    editor.replace(&slow, "S -> a");
    assert_eq!(editor.diagnostics(), [""; 0]);
    // By the end of a slower analysis, the first has ended too.
    editor.open("file:///slower.bnf", "", &exponential_grammar(11));
    editor.published();
    assert_eq!(Vec::from(editor.unread.clone()), [Value::Null; 0]);
}

#[test]
fn settings_come_from_flags_from_initialize_and_from_the_editor_later() {
    let grammar = r#"grammar; pub S = A; #[cfg(feature = "on")] A = "a";"#;
    let mut editor = Editor::uninitialised(&["--features", "on"]);
    editor.request("initialize", json!({ "initializationOptions": { "untyped": true } })).unwrap();
    editor.open("file:///a.calc", "", "n = 1");
    assert_eq!(editor.diagnostics(), [""; 0]);
    assert_eq!(editor.hover("‸n"), "int n");
    editor.open("file:///g.lalrpop", "", grammar);
    assert_eq!(editor.diagnostics(), [""; 0]);
    editor
        .notify("workspace/didChangeConfiguration", json!({ "settings": { "calc-lr": { "features": [] } } }));
    assert_eq!(editor.diagnostics(), ["undefined «A»"]);
    editor.notify("workspace/didChangeConfiguration", json!({ "settings": { "features": "on" } }));
    let warning = editor.wait_for(|message| message["method"] == "window/showMessage");
    assert_eq!(
        warning["params"]["message"],
        "calc-lr's settings are ignored: `features` must be a list of strings"
    );

    let mut editor =
        Editor::initialised(json!({ "capabilities": { "workspace": { "configuration": true } } }));
    let asked = editor.wait_for(|message| message["method"] == "workspace/configuration");
    assert_eq!(asked["params"], json!({ "items": [{ "section": "calc-lr" }] }));
    editor.send(json!({ "id": asked["id"], "result": [{ "features": ["on"] }] }));
    editor.open("file:///g.lalrpop", "", grammar);
    assert_eq!(editor.diagnostics(), [""; 0]);
}

#[test]
fn an_editor_gets_the_richer_replies_that_it_asks_for() {
    let mut editor = Editor::initialised(json!({ "capabilities": {
        "workspace": { "workspaceEdit": { "documentChanges": true } },
        "textDocument": {
            "hover": { "contentFormat": ["markdown"] },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
        },
    } }));
    editor.open("file:///g.bnf", "", "%notation strict\nS -> ```[x](y) | <b>\u{1B}");
    assert_eq!(
        editor.hover("‸S"),
        "````text\nS\nnullable: no\nFIRST: { ```[x](y) <b>␛ }\nFOLLOW: { $ }\nshortest sentence: ```[x](y)\n````"
    );
    editor.open("file:///a.calc", "", "func f() int n end");
    let outline = editor.ask("documentSymbol", "‸", json!({})).unwrap();
    let shown = |entry: &Value| [&entry["range"], &entry["selectionRange"]].map(|range| editor.slice(range));
    assert_eq!((list(&outline).len(), shown(&outline[0])), (1, ["func f() int n end", "f"]));
    assert_eq!(outline[0]["children"][0]["detail"], "int n");
    let edit = editor.ask("rename", "‸f(", json!({ "newName": "g" })).unwrap();
    assert_eq!(edit["documentChanges"][0]["textDocument"], json!({ "uri": "file:///a.calc", "version": 1 }));
}
