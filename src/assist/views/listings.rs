//! The views that are lists: tokens, postfix and bytecode.

use std::fmt;
use std::io::{self, Write};
use std::sync::Arc;

use calc_lr_base::render::write_json_list;
use calc_lr_base::source::{Position, Source};
use calc_lr_base::text::{clip, visible};
use serde_json::{Value, json};

use crate::assist::diagnosis::Diagnosis;
use crate::check::Analysis;
use crate::syntax::lexer::Lexer;
use crate::syntax::{Node, Part};
use crate::vm::code::{Address, Bytecode};

/// Rows are made as they are read, since a large program has millions.
#[doc(hidden)]
pub struct Listing<'a> {
    /// What the rows are, and their key in JSON.
    pub name: &'static str,
    pub rows: Box<dyn Iterator<Item = Row<'a>> + 'a>,
}

#[doc(hidden)]
pub enum Row<'a> {
    Token {
        kind: &'static str,
        text: &'a str,
        position: Position,
    },
    /// One top-level statement.
    Postfix(String),
    Instruction {
        address: usize,
        name: String,
        operands: String,
        /// The number of the line that it was compiled from.
        line: Option<usize>,
        /// The start of that line's text, unless the instruction before has the same line.
        excerpt: Option<String>,
    },
}

#[doc(hidden)]
impl Listing<'_> {
    pub fn write_text(mut self, out: &mut dyn Write) -> io::Result<()> {
        self.rows.try_for_each(|row| writeln!(out, "{row}"))
    }

    pub fn write_json(self, out: &mut dyn Write) -> io::Result<()> {
        write_json_list(out, json!({}), self.name, self.rows.map(Row::into_json))
    }
}

impl Row<'_> {
    fn into_json(self) -> Value {
        match self {
            Self::Token { kind, text, position } => {
                json!({ "kind": kind, "text": text, "line": position.line, "column": position.column })
            }
            Self::Postfix(words) => words.into(),
            Self::Instruction { address, name, operands, line, .. } => {
                json!({ "address": address, "op": name, "operands": operands, "line": line })
            }
        }
    }
}

impl fmt::Display for Row<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Token { kind, text, position } => {
                let position = format!("{}:{}", position.line, position.column);
                write!(out, "{position:8} {kind:12} {}", visible(text))
            }
            Self::Postfix(words) => out.write_str(&visible(words)),
            Self::Instruction { address, name, operands, line, excerpt } => {
                let instruction = format!("{:>5}  {name:15} {:22}", format!("@{address}"), visible(operands));
                match (line, excerpt) {
                    (Some(line), Some(excerpt)) => {
                        write!(out, "{instruction} {line:>4} | {}", visible(excerpt))
                    }
                    _ => out.write_str(instruction.trim_end()),
                }
            }
        }
    }
}

pub(crate) fn tokens(source: &Source) -> Listing<'_> {
    let rows = Lexer::new(source.text(), 0).map(|token| Row::Token {
        kind: token.kind.name(),
        text: source.slice(token.span),
        position: source.position(token.span.start()),
    });
    Listing { name: "tokens", rows: Box::new(rows) }
}

pub(crate) fn postfix(root: Node<'_>) -> Listing<'_> {
    let root = root.without_wrapper();
    let statements = if matches!(root.part, Part::Program) { root.children() } else { vec![root] };
    let rows = statements.into_iter().map(|statement| Row::Postfix(postfix_words(statement)));
    Listing { name: "postfix", rows: Box::new(rows) }
}

/// Prefix minus is `neg`, since nothing else shows how many operands it takes.
fn postfix_words(root: Node) -> String {
    let mut words = Vec::new();
    let mut pending = vec![root];
    while let Some(node) = pending.pop() {
        words.push(if node.is_negation() { "neg".into() } else { node.label() });
        pending.extend(node.children());
    }
    words.reverse();
    words.join(" ")
}

pub(crate) fn bytecode<'a>(diagnosis: Arc<Diagnosis>, code: Bytecode) -> Listing<'a> {
    let mut previous_line = None;
    let rows = (0..code.instrs.len()).map(move |address| {
        let Analysis { source, tree, decorations, .. } = &diagnosis.as_written;
        let (name, operands) = code.describe(Address::new(address), tree, decorations);
        let line = code.offset(Address::new(address), tree).map(|offset| source.line_around(offset));
        let new_line = if line == previous_line { None } else { line };
        previous_line = line;
        Row::Instruction {
            address,
            name,
            operands,
            line: line.map(|line| source.position(line.start()).line),
            excerpt: new_line.map(|line| line_excerpt(source.slice(line))),
        }
    });
    Listing { name: "instructions", rows: Box::new(rows) }
}

fn line_excerpt(line: &str) -> String {
    let start = clip(line, 200).replace('\t', " ");
    clip(start.trim_end(), 80).to_string()
}
