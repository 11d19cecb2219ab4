//! Between byte offsets and the protocol's positions, whose columns count UTF-16 code units.

use gen_lsp_types::Position;

/// Each conversion takes a binary search, however long the line.
pub(super) struct Positions {
    /// The start and end of each line, without its line end: LF, CRLF or CR.
    lines: Vec<(u32, u32)>,
    /// The end of each character that is not ASCII, as an offset in bytes and in code units.
    wide_ends: Vec<(u32, u32)>,
}

impl Positions {
    pub(super) fn new(text: &str) -> Self {
        let mut lines = Vec::new();
        let mut start = 0;
        for line in text.split('\n') {
            let is_last = start + line.len() == text.len();
            let mut part_start = start;
            let without_end = if is_last { line } else { line.strip_suffix('\r').unwrap_or(line) };
            for part in without_end.split('\r') {
                lines.push((part_start as u32, (part_start + part.len()) as u32));
                part_start += part.len() + 1;
            }
            start += line.len() + 1;
        }
        let mut wide_ends = Vec::new();
        if !text.is_ascii() {
            let mut extra_bytes = 0;
            for (at, character) in text.char_indices().filter(|(_, character)| !character.is_ascii()) {
                extra_bytes += character.len_utf8() - character.len_utf16();
                let end = at + character.len_utf8();
                wide_ends.push((end as u32, (end - extra_bytes) as u32));
            }
        }
        Self { lines, wide_ends }
    }

    fn units_before(&self, offset: u32) -> u32 {
        let passed = &self.wide_ends[..self.wide_ends.partition_point(|end| end.0 <= offset)];
        passed.last().map_or(offset, |&(bytes, units)| units + (offset - bytes))
    }

    pub(super) fn position(&self, offset: usize) -> Position {
        let line = self.lines.partition_point(|line| line.0 as usize <= offset) - 1;
        let (start, end) = self.lines[line];
        Position {
            line: line as u32,
            character: self.units_before(end.min(offset as u32)) - self.units_before(start),
        }
    }

    /// A place past the end of a line or of `text` counts as that end, and one inside a character as its start.
    pub(super) fn offset(&self, text: &str, position: Position) -> usize {
        let Some(&(start, end)) = self.lines.get(position.line as usize) else { return text.len() };
        let wanted = self.units_before(start).saturating_add(position.character).min(self.units_before(end));
        let passed = &self.wide_ends[..self.wide_ends.partition_point(|end| end.1 <= wanted)];
        text.floor_char_boundary(
            passed.last().map_or(wanted, |&(bytes, units)| bytes + (wanted - units)) as usize
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_code_units_and_every_line_end_counts_once() {
        let text = "é😀x\r\nb\rc\n\r";
        let positions = Positions::new(text);
        let places =
            [(0, 0, 0), (2, 0, 1), (6, 0, 3), (7, 0, 4), (9, 1, 0), (11, 2, 0), (13, 3, 0), (14, 4, 0)];
        for (offset, line, character) in places {
            assert_eq!(positions.position(offset), Position { line, character });
            assert_eq!(positions.offset(text, Position { line, character }), offset);
        }
        for (offset, line, character) in [(2, 0, 2), (7, 0, 5), (7, 0, u32::MAX), (14, 9, 0)] {
            assert_eq!(positions.offset(text, Position { line, character }), offset);
        }
    }
}
