//! Each line is a message to the language server, which has one document open. It answers to the end.
#![no_main]

use serde_json::{Value, json};

const OPENING: [&str; 2] = [
    r#"{"id":"first","method":"initialize","params":{}}"#,
    r#"{"method":"textDocument/didOpen","params":{"textDocument":{"uri":"u","languageId":"calc","version":0,"text":"int é // 😀\r\nwrite é"}}}"#,
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let last = json!({ "id": "last", "method": "shutdown" }).to_string();
    let own = || bytes.split(|&byte| byte == b'\n');
    let messages = OPENING.iter().map(|line| line.as_bytes()).chain(own()).chain([last.as_bytes()]);
    let framed =
        |content: &[u8]| [format!("Content-Length: {}\r\n\r\n", content.len()).as_bytes(), content].concat();
    let output = String::from_utf8(calc_lr::fuzzing::serve(messages.flat_map(framed).collect())).unwrap();
    let has_exit = own()
        .any(|line| serde_json::from_slice::<Value>(line).is_ok_and(|message| message["method"] == "exit"));
    assert!(has_exit || output.contains(r#""id":"last""#), "{output}");
});
