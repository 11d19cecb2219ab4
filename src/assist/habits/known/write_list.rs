//! Builds a `write` from text and values that another language would run together.

#[derive(Default)]
pub(super) struct WriteList {
    items: Vec<String>,
    /// What has come since the last value, as it stands between quotes.
    text: String,
}

impl WriteList {
    pub(super) fn push_text(&mut self, text: &str) {
        self.text += text;
    }

    /// `write` puts a space between its items, so the text loses one on each side of a value.
    pub(super) fn push_value(&mut self, value: &str) {
        if self.text.ends_with(' ') {
            self.text.pop();
        }
        self.flush();
        self.items.push(value.to_owned());
    }

    fn flush(&mut self) {
        let text = std::mem::take(&mut self.text);
        let text = if self.items.is_empty() { &text } else { text.strip_prefix(' ').unwrap_or(&text) };
        if !text.is_empty() {
            self.items.push(format!("\"{text}\""));
        }
    }

    /// The items, with commas between them.
    pub(super) fn finish(mut self) -> String {
        self.flush();
        if self.items.is_empty() { "\"\"".to_owned() } else { self.items.join(", ") }
    }

    /// The statement, which ends the line by itself.
    pub(super) fn finish_line(mut self) -> String {
        if self.text.ends_with("\\n") && !self.text.ends_with("\\\\n") {
            self.text.truncate(self.text.len() - 2);
        }
        format!("write {}", self.finish())
    }
}

/// What stands between the quotes of a string.
pub(super) fn unquoted(string: &str) -> &str {
    string.get(1..string.len().saturating_sub(1)).unwrap_or_default()
}
