//! A small editor with one buffer. It shares no code with the server. In a place, `‸` is the cursor.

use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use serde_json::{Value, json};
use test_support::json::{list, text};

use crate::support::BINARY;

pub struct Editor {
    server: Child,
    output: BufReader<ChildStdout>,
    /// The messages that came while another was awaited.
    pub unread: VecDeque<Value>,
    requests: i64,
    token_types: Value,
    pub uri: String,
    pub text: String,
    pub version: i64,
}

impl Editor {
    pub fn uninitialised(flags: &[&str]) -> Self {
        let mut server = Command::new(BINARY)
            .arg("lsp")
            .args(flags)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let output = BufReader::new(server.stdout.take().unwrap());
        Self {
            server,
            output,
            unread: VecDeque::new(),
            requests: 0,
            token_types: Value::Null,
            uri: String::new(),
            text: String::new(),
            version: 0,
        }
    }

    pub fn initialised(params: Value) -> Self {
        let mut editor = Self::uninitialised(&[]);
        let reply = editor.request("initialize", params).unwrap();
        editor.token_types = reply["capabilities"]["semanticTokensProvider"]["legend"]["tokenTypes"].clone();
        editor.notify("initialized", json!({}));
        editor
    }

    /// With `text` open as the file `name`.
    pub fn new(name: &str, text: &str) -> Self {
        let mut editor = Self::initialised(json!({ "capabilities": {} }));
        editor.open(&format!("file:///{name}"), "", text);
        editor
    }

    pub fn write(&mut self, content: &[u8]) {
        let input = self.server.stdin.as_mut().unwrap();
        input
            .write_all(&[format!("Content-Length: {}\r\n\r\n", content.len()).as_bytes(), content].concat())
            .unwrap();
    }

    pub fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = "2.0".into();
        self.write(message.to_string().as_bytes());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({ "method": method, "params": params }));
    }

    /// The first message that `is_wanted`. The others are kept.
    pub fn wait_for(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        while !self.unread.iter().any(&is_wanted) {
            let mut header = String::new();
            while !header.ends_with("\r\n\r\n") {
                assert!(self.output.read_line(&mut header).unwrap() > 0, "the server has gone");
            }
            let mut content =
                vec![0; header.trim().strip_prefix("Content-Length: ").unwrap().parse().unwrap()];
            self.output.read_exact(&mut content).unwrap();
            self.unread.push_back(serde_json::from_slice(&content).unwrap());
        }
        self.unread.remove(self.unread.iter().position(is_wanted).unwrap()).unwrap()
    }

    /// The result, or the error as `CODE MESSAGE`.
    pub fn reply(&mut self, id: Value) -> Result<Value, String> {
        let reply =
            self.wait_for(|message| message.get("id") == Some(&id) && message.get("method").is_none());
        reply
            .get("result")
            .cloned()
            .ok_or_else(|| format!("{} {}", reply["error"]["code"], text(&reply["error"]["message"])))
    }

    pub fn request(&mut self, method: &str, params: Value) -> Result<Value, String> {
        self.requests += 1;
        self.send(json!({ "id": self.requests, "method": method, "params": params }));
        self.reply(self.requests.into())
    }

    /// The exit status. The input stays open, since its end would stop the server too.
    pub fn status(&mut self) -> i32 {
        let _input = self.server.stdin.take();
        self.server.wait().unwrap().code().unwrap()
    }

    pub fn open(&mut self, uri: &str, language: &str, text: &str) {
        self.uri = uri.into();
        self.text = text.into();
        self.version = 1;
        self.notify(
            "textDocument/didOpen",
            json!({ "textDocument": { "uri": uri, "languageId": language, "version": 1, "text": text } }),
        );
    }

    /// Makes edits as the protocol gives them, and tells the server of each.
    pub fn edit(&mut self, edits: &[Value]) {
        let changes: Value = edits
            .iter()
            .rev()
            .map(|edit| json!({ "range": edit["range"], "text": edit["newText"] }))
            .collect();
        self.text = self.edited(edits);
        self.version += 1;
        let document = json!({ "uri": self.uri, "version": self.version });
        self.notify("textDocument/didChange", json!({ "textDocument": document, "contentChanges": changes }));
    }

    pub fn replace(&mut self, old: &str, new: &str) {
        let range =
            json!({ "start": self.position(&format!("‸{old}")), "end": self.position(&format!("{old}‸")) });
        self.edit(&[json!({ "range": range, "newText": new })]);
    }

    fn edited(&self, edits: &[Value]) -> String {
        let mut edited = self.text.clone();
        for edit in edits.iter().rev() {
            edited.replace_range(self.bytes(&edit["range"]), text(&edit["newText"]));
        }
        edited
    }

    /// Every place in the text, as an offset and as a position.
    fn places(&self) -> Vec<(usize, Value)> {
        let mut places = Vec::new();
        let mut line = 0;
        let mut character = 0;
        for (offset, next) in self.text.char_indices().chain([(self.text.len(), ' ')]) {
            places.push((offset, json!({ "line": line, "character": character })));
            let ends_line = next == '\n' || next == '\r' && !self.text[offset..].starts_with("\r\n");
            (line, character) = if ends_line { (line + 1, 0) } else { (line, character + next.len_utf16()) };
        }
        places
    }

    pub fn position(&self, place: &str) -> Value {
        let offset = self.text.find(&place.replace('‸', "")).expect(place) + place.find('‸').unwrap();
        self.places().into_iter().find(|place| place.0 == offset).unwrap().1
    }

    fn bytes(&self, range: &Value) -> std::ops::Range<usize> {
        let places = self.places();
        let offset = |end: &str| {
            places.iter().find(|place| place.1 == range[end]).unwrap_or_else(|| panic!("{range}")).0
        };
        offset("start")..offset("end")
    }

    pub fn slice(&self, range: &Value) -> &str {
        &self.text[self.bytes(range)]
    }

    /// The diagnostics of the text's latest version.
    pub fn published(&mut self) -> Vec<Value> {
        let uri = self.uri.clone();
        let version = self.version;
        let message = self
            .wait_for(|message| message["params"]["uri"] == uri && message["params"]["version"] == version);
        list(&message["params"]["diagnostics"]).to_vec()
    }

    /// Each diagnostic as its code and the text that it marks.
    pub fn diagnostics(&mut self) -> Vec<String> {
        self.published()
            .iter()
            .map(|found| format!("{} «{}»", text(&found["code"]), self.slice(&found["range"])))
            .collect()
    }

    pub fn ask(&mut self, method: &str, place: &str, mut params: Value) -> Result<Value, String> {
        params["textDocument"] = json!({ "uri": self.uri });
        params["position"] = self.position(place);
        self.request(&format!("textDocument/{method}"), params)
    }

    pub fn fixes(&mut self, place: &str) -> Vec<Value> {
        let range = json!({ "start": self.position(place), "end": self.position(place) });
        list(
            &self
                .ask("codeAction", place, json!({ "range": range, "context": { "diagnostics": [] } }))
                .unwrap(),
        )
        .to_vec()
    }

    /// Applies the one fix at `place`, and returns its title.
    pub fn fix(&mut self, place: &str) -> String {
        let [fix] = &self.fixes(place)[..] else { panic!("not one fix") };
        self.edit(list(&fix["edit"]["changes"][&self.uri]));
        text(&fix["title"]).to_owned()
    }

    pub fn hover(&mut self, place: &str) -> String {
        self.ask("hover", place, json!({})).unwrap()["contents"]["value"]
            .as_str()
            .unwrap_or("none")
            .to_owned()
    }

    /// The text, with `«»` around each location.
    fn marked(&self, locations: &Value) -> String {
        let mark = |place: &Value| json!({ "range": place["range"], "newText": format!("«{}»", self.slice(&place["range"])) });
        let locations = if locations.is_null() { &[] } else { list(locations) };
        self.edited(&locations.iter().map(mark).collect::<Vec<_>>())
    }

    /// The lines with a definition.
    pub fn definition(&mut self, place: &str) -> String {
        let found = self.ask("definition", place, json!({})).unwrap();
        self.marked(&found).lines().filter(|line| line.contains('«')).collect::<Vec<_>>().join("\n")
    }

    pub fn references(&mut self, place: &str) -> String {
        let found =
            self.ask("references", place, json!({ "context": { "includeDeclaration": true } })).unwrap();
        self.marked(&found)
    }

    /// The text as the rename would leave it, or the refusal.
    pub fn renamed(&mut self, place: &str, name: &str) -> String {
        let reply = self.ask("rename", place, json!({ "newName": name }));
        reply.map_or_else(|refusal| refusal, |edit| self.edited(list(&edit["changes"][&self.uri])))
    }

    pub fn outline(&mut self) -> String {
        let entry = |entry: &Value| match entry["containerName"].as_str() {
            Some(parent) => format!("{parent}/{}", text(&entry["name"])),
            None => text(&entry["name"]).to_owned(),
        };
        list(&self.ask("documentSymbol", "‸", json!({})).unwrap())
            .iter()
            .map(entry)
            .collect::<Vec<_>>()
            .join(" ")
    }

    /// The labels, after the text that they replace.
    pub fn completions(&mut self, place: &str) -> String {
        let items = self.ask("completion", place, json!({})).unwrap();
        let Some(first) = list(&items).first() else { return "none".to_owned() };
        let labels: Vec<&str> = list(&items).iter().map(|item| text(&item["label"])).collect();
        format!("«{}» {}", self.slice(&first["textEdit"]["range"]), labels.join(" "))
    }

    /// The text, with each token as `‹type text›`, and `!` after the type of a declaration.
    pub fn coloured(&mut self) -> String {
        let data: Vec<usize> =
            serde_json::from_value(self.ask("semanticTokens/full", "‸", json!({})).unwrap()["data"].take())
                .unwrap();
        let mut line = 0;
        let mut start = 0;
        let mut edits = Vec::new();
        for token in data.chunks(5) {
            line += token[0];
            start = if token[0] == 0 { start + token[1] } else { token[1] };
            let range = json!({ "start": { "line": line, "character": start }, "end": { "line": line, "character": start + token[2] } });
            let kind = text(&self.token_types[token[3]]);
            let mark = ["", "!"][token[4] & 1];
            edits
                .push(json!({ "newText": format!("‹{kind}{mark} {}›", self.slice(&range)), "range": range }));
        }
        self.edited(&edits)
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}
