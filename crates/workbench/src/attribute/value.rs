//! The values of attributes. They live in one heap, so that however deeply they nest, nothing
//! recurses to print, compare or drop them.

use std::rc::Rc;

use super::rope::{EMPTY, Rope, Ropes};

#[derive(Clone, Copy, Debug)]
pub(super) enum Value {
    Number(f64),
    Bool(bool),
    Text(Rope),
    List(Rope),
    Map(Rope),
    /// Its name, and its arguments as a list.
    Term(Rope, Rope),
}

impl Value {
    pub(super) fn kind(self) -> &'static str {
        match self {
            Self::Number(_) => "a number",
            Self::Bool(_) => "a boolean",
            Self::Text(_) => "a string",
            Self::List(_) => "a list",
            Self::Map(_) => "a map",
            Self::Term(..) => "a term",
        }
    }
}

/// An element of a list has no key.
pub(super) struct Entry {
    pub(super) key: Option<Rc<str>>,
    pub(super) value: Value,
}

pub(super) struct Heap {
    pub(super) texts: Ropes<Box<str>>,
    pub(super) entries: Ropes<Entry>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Spelling {
    /// As a rule would write it, but a string on its own has no quotes.
    Plain,
    Json,
}

enum Piece<'a> {
    Fixed(&'static str),
    Key(&'a str),
    Value(Value),
    /// The entries that are left, and whether one came before.
    Entries(Box<dyn Iterator<Item = &'a Entry> + 'a>, bool),
}

impl Heap {
    pub(super) fn new() -> Self {
        Self { texts: Ropes::new(), entries: Ropes::new() }
    }

    /// About how many characters it takes to print.
    pub(super) fn weight(&self, value: Value) -> usize {
        2 + match value {
            Value::Number(_) | Value::Bool(_) => 0,
            Value::Text(text) => self.texts.weight(text),
            Value::List(entries) | Value::Map(entries) => self.entries.weight(entries),
            Value::Term(name, arguments) => self.texts.weight(name) + self.entries.weight(arguments),
        }
    }

    pub(super) fn text(&mut self, text: &str) -> Rope {
        if text.is_empty() { EMPTY } else { self.texts.leaf(text.into(), text.chars().count(), text.len()) }
    }

    pub(super) fn flat(&self, text: Rope) -> String {
        self.texts.iter(text).map(|chunk| &**chunk).collect()
    }

    pub(super) fn list(&mut self, values: impl IntoIterator<Item = Value>) -> Rope {
        values.into_iter().fold(EMPTY, |list, value| {
            let leaf = self.entries.leaf(Entry { key: None, value }, 1, self.weight(value));
            self.entries.join(list, leaf)
        })
    }

    pub(super) fn put(&mut self, map: Rope, key: Rope, value: Value) -> Rope {
        let entry = Entry { key: Some(self.flat(key).into()), value };
        let leaf = self.entries.leaf(entry, 1, self.texts.weight(key) + self.weight(value));
        self.entries.insert(map, leaf, |one, other| one.key.cmp(&other.key))
    }

    pub(super) fn look_up(&self, map: Rope, key: Rope) -> Option<Value> {
        let key = self.flat(key);
        self.entries.find(map, |entry| entry.key.as_deref().cmp(&Some(key.as_str()))).map(|entry| entry.value)
    }

    pub(super) fn equal(&self, one: Value, other: Value) -> bool {
        let same_text = |one: Rope, other: Rope| one == other || self.flat(one) == self.flat(other);
        let mut pending = vec![(one, other)];
        while let Some(pair) = pending.pop() {
            let (left, right) = match pair {
                _ if self.weight(pair.0) != self.weight(pair.1) => return false,
                (Value::Number(one), Value::Number(other)) if one == other => continue,
                (Value::Bool(one), Value::Bool(other)) if one == other => continue,
                (Value::Text(one), Value::Text(other)) if same_text(one, other) => continue,
                (Value::List(left), Value::List(right)) | (Value::Map(left), Value::Map(right)) => {
                    (left, right)
                }
                (Value::Term(one, left), Value::Term(other, right)) if same_text(one, other) => (left, right),
                _ => return false,
            };
            if left == right {
                continue;
            }
            let pairs = || self.entries.iter(left).zip(self.entries.iter(right));
            if self.entries.length(left) != self.entries.length(right)
                || pairs().any(|(one, other)| one.key != other.key)
            {
                return false;
            }
            pending.extend(pairs().map(|(one, other)| (one.value, other.value)));
        }
        true
    }

    /// Stops soon after `max_bytes` bytes.
    pub(super) fn print(&self, value: Value, spelling: Spelling, max_bytes: usize) -> String {
        let flat = |text: Rope| -> String {
            let mut flat = String::new();
            for chunk in self.texts.iter(text) {
                if flat.len() > max_bytes {
                    break;
                }
                flat += chunk;
            }
            flat
        };
        if let (Value::Text(text), Spelling::Plain) = (value, spelling) {
            return flat(text);
        }
        let quoted = |text: &str| serde_json::Value::from(text).to_string();
        let mut out = String::new();
        let mut pending = vec![Piece::Value(value)];
        while out.len() <= max_bytes
            && let Some(piece) = pending.pop()
        {
            let mut open = |entries: Rope, closer| {
                pending.extend([
                    Piece::Fixed(closer),
                    Piece::Entries(Box::new(self.entries.iter(entries)), false),
                ])
            };
            match piece {
                Piece::Fixed(text) => out += text,
                Piece::Key(key) => out += &(quoted(key) + ": "),
                // Adding zero turns `-0` into `0`.
                Piece::Value(Value::Number(number)) => out += &(number + 0.0).to_string(),
                Piece::Value(Value::Bool(truth)) => out += &truth.to_string(),
                Piece::Value(Value::Text(text)) => out += &quoted(&flat(text)),
                Piece::Value(Value::List(entries)) => {
                    out += "[";
                    open(entries, "]");
                }
                Piece::Value(Value::Map(entries)) => {
                    out += "{";
                    open(entries, "}");
                }
                Piece::Value(Value::Term(name, arguments)) if spelling == Spelling::Json => {
                    out += &format!("{{\"term\": {}, \"arguments\": [", quoted(&flat(name)));
                    open(arguments, "]}");
                }
                Piece::Value(Value::Term(name, EMPTY)) => out += &flat(name),
                Piece::Value(Value::Term(name, arguments)) => {
                    out += &(flat(name) + "(");
                    open(arguments, ")");
                }
                Piece::Entries(mut rest, has_begun) => {
                    let Some(entry) = rest.next() else { continue };
                    out += if has_begun { ", " } else { "" };
                    pending.extend([Piece::Entries(rest, true), Piece::Value(entry.value)]);
                    pending.extend(entry.key.as_deref().map(Piece::Key));
                }
            }
        }
        out
    }
}
