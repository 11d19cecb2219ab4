//! The few lines of a source that one report shows, clipped and cleaned for miette.
//!
//! Given a whole file, miette panics on a label past column 65,535 or past the end, loses an empty
//! label at the very end, prints control characters raw, counts columns in bytes, and rescans from
//! the start for each label. It sees only this window, which answers with true lines and columns.

use std::ops::Range;

use miette::{MietteError, MietteSpanContents, SourceCode, SourceSpan, SpanContents};

use crate::source::{Position, Source, Span};
use crate::text::{clip, picture_or_tab, visible};

/// A longer line, in bytes, is cut down to what surrounds its labels.
const MAX_LINE_BYTES: usize = 160;
const CONTEXT: usize = 30;

#[derive(Debug, Default)]
pub(super) struct Window {
    name: String,
    text: String,
    /// The range in `text`, line end included, and the true number of each line shown.
    lines: Vec<(Range<usize>, usize)>,
    /// For each span asked for: its range in `text`, and its true position.
    places: Vec<(Range<usize>, Position)>,
}

impl Window {
    /// A span that covers several lines is shown on its first.
    pub(super) fn new(source: &Source, spans: &[Span]) -> Self {
        let first = spans.first().map_or(0, |span| span.start());
        let mut window = Self { name: visible(source.name_at(first)).into_owned(), ..Self::default() };
        window.places = spans.iter().map(|span| (0..0, source.position(span.start()))).collect();
        let mut lines: Vec<Span> = spans.iter().map(|span| source.line_around(span.start())).collect();
        lines.sort();
        lines.dedup();
        for line in lines {
            let marks: Vec<(usize, Range<usize>)> = (spans.iter().enumerate())
                .filter(|(_, span)| source.line_around(span.start()) == line)
                .map(|(index, span)| (index, span.start().min(line.end())..span.end().min(line.end())))
                .collect();
            window.add_line(source, line, &marks);
        }
        window
    }

    fn add_line(&mut self, source: &Source, line: Span, marks: &[(usize, Range<usize>)]) {
        let line_start = self.text.len();
        let mut edges: Vec<usize> = marks.iter().flat_map(|(_, mark)| [mark.start, mark.end]).collect();
        edges.extend([line.start(), line.end()]);
        edges.sort_unstable();
        edges.dedup();
        let mut moved = vec![line_start];
        for pair in edges.windows(2) {
            let piece = source.slice(Span::new(pair[0], pair[1]));
            let piece = if line.range().len() > MAX_LINE_BYTES && piece.chars().nth(2 * CONTEXT).is_some() {
                let tail = piece.char_indices().nth_back(CONTEXT - 1).map_or(0, |(at, _)| at);
                clip(piece, CONTEXT) + &piece[tail..]
            } else {
                piece.into()
            };
            self.text.extend(piece.chars().map(picture_or_tab));
            moved.push(self.text.len());
        }
        let moved = |offset: usize| moved[edges.partition_point(|&edge| edge < offset)];
        for (index, mark) in marks {
            self.places[*index].0 = moved(mark.start)..moved(mark.end);
        }
        // The space gives an empty label at the end of the line something to point at.
        self.text.push_str(" \n");
        self.lines.push((line_start..self.text.len(), source.position(line.start()).line));
    }

    pub(super) fn name(&self) -> &str {
        &self.name
    }

    pub(super) fn places(&self) -> impl Iterator<Item = &Range<usize>> {
        self.places.iter().map(|(range, _)| range)
    }
}

impl SourceCode for Window {
    fn read_span<'a>(
        &'a self,
        span: &SourceSpan,
        _lines_before: usize,
        _lines_after: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let line_at = |offset: usize| {
            self.lines.iter().find(|(range, _)| range.contains(&offset)).ok_or(MietteError::OutOfBounds)
        };
        let (first, first_number) = line_at(span.offset())?;
        let (last, last_number) = line_at(span.offset() + span.len())?;
        let range = first.start..last.end;
        let place = self.places.iter().find(|(range, _)| range.start == span.offset());
        Ok(Box::new(MietteSpanContents::new_named(
            self.name.clone(),
            self.text[range.clone()].as_bytes(),
            range.into(),
            first_number - 1,
            place.map_or(0, |(_, position)| position.column - 1),
            last_number - first_number + 1,
        )))
    }
}
