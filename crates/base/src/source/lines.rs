//! From byte offsets to lines and columns, in time that does not grow with the line.

use super::Span;

/// A line and a column, both counted from 1. Columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Position {
    /// The line.
    pub line: usize,
    /// The column.
    pub column: usize,
}

const BLOCK_BYTES: usize = 128;

#[derive(Clone, Debug)]
pub(super) struct LineIndex {
    starts: Vec<u32>,
    /// How many characters come before each block of bytes.
    characters: Vec<u32>,
}

fn count_characters(bytes: &[u8]) -> usize {
    if bytes.is_ascii() { bytes.len() } else { bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count() }
}

impl LineIndex {
    pub(super) fn new(text: &str) -> Self {
        let mut starts = vec![0];
        starts.extend(memchr::memchr_iter(b'\n', text.as_bytes()).map(|at| at as u32 + 1));
        let mut characters = vec![0];
        characters.extend(text.as_bytes().chunks(BLOCK_BYTES).scan(0, |total, block| {
            *total += count_characters(block) as u32;
            Some(*total)
        }));
        Self { starts, characters }
    }

    /// Lines are counted from 0 here.
    pub(super) fn line_of(&self, offset: usize) -> usize {
        self.starts.partition_point(|&start| start as usize <= offset) - 1
    }

    pub(super) fn line_span(&self, line: usize, text_length: usize) -> Span {
        let end = self.starts.get(line + 1).map_or(text_length, |&next| next as usize - 1);
        Span::new(self.starts[line] as usize, end)
    }

    pub(super) fn position(&self, text: &str, offset: usize) -> Position {
        let offset = offset.min(text.len());
        let before = |at: usize| {
            self.characters[at / BLOCK_BYTES] as usize
                + count_characters(&text.as_bytes()[at - at % BLOCK_BYTES..at])
        };
        let line = self.line_of(offset);
        Position { line: line + 1, column: before(offset) - before(self.starts[line] as usize) + 1 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_characters_across_blocks() {
        let text = format!("a\n{}x\n", "é".repeat(300));
        let index = LineIndex::new(&text);
        assert_eq!(index.position(&text, 602), Position { line: 2, column: 301 });
        assert_eq!(index.position(&text, 9999), Position { line: 3, column: 1 });
    }
}
