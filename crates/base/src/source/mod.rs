//! Text with a name: decoding, spans and the line index.

mod decode;
mod encode;
mod lines;
mod patch;
mod span;

use std::sync::OnceLock;

pub use decode::SourceError;
#[doc(hidden)]
pub use decode::{Encoding, MAX_SOURCE_BYTES};
#[doc(hidden)]
pub use encode::{Unencodable, patched_bytes};
use lines::LineIndex;
pub use lines::Position;
pub use patch::{Edit, Patch};
pub use span::Span;

/// The text of a program or a grammar, with the name that diagnostics call it by.
#[derive(Clone, Debug)]
pub struct Source {
    text: String,
    /// Where each named part starts. A file has one part; a prompt adds one for each entry.
    parts: Vec<(u32, String)>,
    lines: OnceLock<LineIndex>,
    /// The bytes were not UTF-8 or UTF-16, so the text may not be what its writer saw.
    is_guessed: bool,
}

impl Source {
    /// Takes text. Line ends become LF, and a byte-order mark and a last Ctrl-Z are dropped.
    ///
    /// # Errors
    /// If the text is over 256 MiB.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Result<Self, SourceError> {
        Ok(Self { text: decode::normalise(text.into())?, ..Self::empty(name) })
    }

    /// Takes the bytes of a file: UTF-8, UTF-16, or else Windows-1252.
    ///
    /// # Errors
    /// If the bytes are not text, or are over 256 MiB.
    pub fn decode(name: impl Into<String>, bytes: Vec<u8>) -> Result<Self, SourceError> {
        let (text, is_guessed) = decode::decode(bytes)?;
        Ok(Self { is_guessed, ..Self::new(name, text)? })
    }

    /// Takes text just as it is, for a parser whose tokens tell a carriage return from a line feed.
    ///
    /// # Errors
    /// If the text is over 256 MiB.
    pub fn verbatim(name: impl Into<String>, text: impl Into<String>) -> Result<Self, SourceError> {
        Ok(Self { text: decode::within_limit(text.into())?, ..Self::empty(name) })
    }

    /// Decodes as [`Source::decode`] does, and then drops only a byte-order mark.
    #[doc(hidden)]
    pub fn decode_verbatim(name: impl Into<String>, bytes: Vec<u8>) -> Result<Self, SourceError> {
        let (text, is_guessed) = decode::decode(bytes)?;
        Ok(Self { is_guessed, ..Self::verbatim(name, text.strip_prefix('\u{FEFF}').unwrap_or(&text))? })
    }

    /// No text yet: what a prompt starts from, and what stands for a file that was refused.
    #[doc(hidden)]
    pub fn empty(name: impl Into<String>) -> Self {
        Self { text: String::new(), parts: vec![(0, name.into())], lines: OnceLock::new(), is_guessed: false }
    }

    /// The name given when it was made.
    pub fn name(&self) -> &str {
        self.name_at(0)
    }

    /// The text that spans count bytes in.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The line and column of a byte offset. An offset past the end counts as the end.
    pub fn position(&self, offset: usize) -> Position {
        let Position { line, column } = self.lines().position(&self.text, offset);
        let first_line = self.lines().line_of(self.part_at(offset).0 as usize);
        Position { line: line - first_line, column }
    }

    /// What to tell someone who meets a strange character here, if the way it was saved explains it.
    #[doc(hidden)]
    pub fn explain_character(&self, offset: usize) -> Option<&'static str> {
        match self.text.as_bytes().get(offset..)? {
            [0x1B, b'[', ..] => Some("this is a terminal's colour code; save the text without colours"),
            [0x80..=0xFF, ..] if self.is_guessed => {
                Some("the file is not UTF-8, so it was read as Windows-1252; save it as UTF-8")
            }
            _ => None,
        }
    }

    #[doc(hidden)]
    pub fn slice(&self, span: Span) -> &str {
        self.text.get(span.range()).unwrap_or_default()
    }

    /// `span` without the white space at its ends.
    #[doc(hidden)]
    pub fn trimmed(&self, span: Span) -> Span {
        let rest = self.slice(span).trim_start();
        let start = span.end() - rest.len();
        Span::new(start, start + rest.trim_end().len())
    }

    /// The parts of `span` between its line ends.
    #[doc(hidden)]
    pub fn lines_of(&self, span: Span) -> impl Iterator<Item = Span> {
        self.slice(span).split('\n').scan(span.start(), |start, line| {
            let part = Span::new(*start, *start + line.len());
            *start = part.end() + 1;
            Some(part)
        })
    }

    #[doc(hidden)]
    pub fn name_at(&self, offset: usize) -> &str {
        &self.part_at(offset).1
    }

    /// The line that holds `offset`, without its line end.
    #[doc(hidden)]
    pub fn line_around(&self, offset: usize) -> Span {
        let line = self.lines().line_span(self.lines().line_of(offset), self.text.len());
        Span::new(line.start(), line.end() - usize::from(self.slice(line).ends_with('\r')))
    }

    /// A copy with `part` added on lines of its own, and the offset at which it starts.
    #[doc(hidden)]
    pub fn followed_by(&self, part: &Source) -> Result<(Self, usize), SourceError> {
        let start = self.text.len() + 1;
        let text = decode::within_limit(format!("{}\n{}", self.text, part.text))?;
        let mut parts = self.parts.clone();
        parts.push((start as u32, part.name().to_owned()));
        Ok((Self { text, parts, lines: OnceLock::new(), is_guessed: false }, start))
    }

    /// A copy with `patch` applied. The patch must lie in the last part.
    #[doc(hidden)]
    pub fn patched(&self, patch: &Patch) -> Result<Self, SourceError> {
        let text = decode::within_limit(patch.apply(&self.text))?;
        Ok(Self { text, parts: self.parts.clone(), lines: OnceLock::new(), is_guessed: self.is_guessed })
    }

    /// Removes `span` with the space before it, or its whole line if nothing else is on that.
    #[doc(hidden)]
    pub fn removal(&self, span: Span) -> Edit {
        let text = self.text();
        let before = text[..span.start()].trim_end_matches([' ', '\t']);
        let after = text[span.end()..].trim_start_matches([' ', '\t']);
        let (start, end) = (before.len(), text.len() - after.len());
        let starts_line = before.is_empty() || before.ends_with('\n');
        let ends_line = after.is_empty() || after.starts_with('\n');
        let (start, end) = match (starts_line, ends_line) {
            (true, true) => (start, text.len().min(end + 1)),
            (false, _) if ends_line || end > span.end() || after.starts_with([';', ',', ')']) => {
                (start, span.end())
            }
            (true, false) => (span.start(), end),
            (false, _) => (span.start(), span.end()),
        };
        Edit::remove(Span::new(start, end))
    }

    /// The spaces and tabs that start the line that holds `offset`.
    #[doc(hidden)]
    pub fn indentation(&self, offset: usize) -> &str {
        let line = self.slice(self.line_around(offset));
        &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
    }

    /// Whether only indentation stands before `offset` on its line.
    #[doc(hidden)]
    pub fn starts_line(&self, offset: usize) -> bool {
        self.line_around(offset).start() + self.indentation(offset).len() == offset
    }

    #[doc(hidden)]
    pub fn same_part(&self, one: usize, other: usize) -> bool {
        self.part_at(one).0 == self.part_at(other).0
    }

    fn part_at(&self, offset: usize) -> &(u32, String) {
        &self.parts[self.parts.partition_point(|part| part.0 as usize <= offset) - 1]
    }

    fn lines(&self) -> &LineIndex {
        self.lines.get_or_init(|| LineIndex::new(&self.text))
    }
}
