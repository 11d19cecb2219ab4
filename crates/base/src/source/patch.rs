//! Edits of a text, and how places move under them.

use std::ops::Range;

use super::Span;

/// Text to put in the place of other text. Either may be empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    span: Span,
    text: String,
}

impl Edit {
    #[doc(hidden)]
    pub fn replace(span: Span, text: impl Into<String>) -> Self {
        Self { span, text: text.into() }
    }

    #[doc(hidden)]
    pub fn insert(at: usize, text: impl Into<String>) -> Self {
        Self::replace(Span::empty(at), text)
    }

    #[doc(hidden)]
    pub fn remove(span: Span) -> Self {
        Self::replace(span, "")
    }

    /// What it replaces, in the text as it was before any edit.
    pub fn span(&self) -> Span {
        self.span
    }

    /// What it puts there. Lines end in LF.
    pub fn text(&self) -> &str {
        &self.text
    }
}

/// Edits of one text, in order. No two overlap or touch, so they can be made in any order.
#[doc(hidden)]
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Patch {
    edits: Vec<Edit>,
    /// Where the text of each edit stands once all are made.
    placed: Vec<Range<usize>>,
}

impl Patch {
    /// Insertions at one place keep their order. `None` if two edits overlap.
    pub fn new(mut edits: Vec<Edit>) -> Option<Self> {
        edits.sort_by_key(|edit| edit.span);
        let is_apart = edits.windows(2).all(|pair| pair[0].span.end() <= pair[1].span.start());
        is_apart.then(|| Self::of_sorted(edits))
    }

    fn of_sorted(edits: Vec<Edit>) -> Self {
        let mut patch = Self::default();
        for edit in edits.into_iter().filter(|edit| !(edit.text.is_empty() && edit.span.range().is_empty())) {
            let (old_end, new_end) = patch.ends(patch.edits.len());
            match patch.edits.last_mut().zip(patch.placed.last_mut()) {
                Some((last, placed)) if old_end == edit.span.start() => {
                    last.span = last.span.to(edit.span);
                    last.text += &edit.text;
                    placed.end += edit.text.len();
                }
                _ => {
                    let start = new_end + (edit.span.start() - old_end);
                    patch.placed.push(start..start + edit.text.len());
                    patch.edits.push(edit);
                }
            }
        }
        patch
    }

    /// Where the first `count` edits end, before and after they are made.
    fn ends(&self, count: usize) -> (usize, usize) {
        count.checked_sub(1).map_or((0, 0), |last| (self.edits[last].span.end(), self.placed[last].end))
    }

    pub fn edits(&self) -> &[Edit] {
        &self.edits
    }

    /// Where the text of each edit stands once all are made.
    pub fn placed(&self) -> &[Range<usize>] {
        &self.placed
    }

    pub fn is_empty(&self) -> bool {
        self.edits.is_empty()
    }

    pub fn apply(&self, text: &str) -> String {
        splice(text, 0..text.len(), &self.edits)
    }

    /// Where the character at an old offset went: if it was replaced, the start of the new text.
    pub fn forward(&self, old: usize) -> usize {
        let before = self.edits.partition_point(|edit| edit.span.end() <= old);
        let (old_end, new_end) = self.ends(before);
        let moved = new_end + (old - old_end);
        self.placed.get(before).map_or(moved, |placed| moved.min(placed.start))
    }

    /// Where the character at a new offset came from: if it is new, the start of what it replaced.
    pub fn backward(&self, new: usize) -> usize {
        let before = self.placed.partition_point(|placed| placed.end <= new);
        let (old_end, new_end) = self.ends(before);
        let moved = old_end + (new - new_end);
        self.edits.get(before).map_or(moved, |edit| moved.min(edit.span.start()))
    }

    /// The old text that a stretch of the new text stands for.
    pub fn backward_span(&self, new: Span) -> Span {
        let start = self.backward(new.start());
        let Some(last) = new.range().next_back() else { return Span::empty(start) };
        Span::new(start, self.edit_of(last).map_or_else(|| self.backward(last) + 1, |edit| edit.span.end()))
    }

    /// The edit that wrote the character at a new offset, if one did.
    pub fn edit_of(&self, new: usize) -> Option<&Edit> {
        let index = self.placed.partition_point(|placed| placed.end <= new);
        if self.placed.get(index)?.contains(&new) { Some(&self.edits[index]) } else { None }
    }

    /// `next`, which edits the new text, as edits of the old. `None` if it changes what this wrote.
    pub fn backward_patch(&self, next: &Patch) -> Option<Patch> {
        let back = |edit: &Edit| {
            let first = self.placed.partition_point(|placed| placed.end <= edit.span.start());
            let is_apart = self.placed.get(first).is_none_or(|placed| edit.span.end() <= placed.start);
            is_apart.then(|| Edit::replace(self.backward_span(edit.span), edit.text.clone()))
        };
        Patch::new(next.edits.iter().map(back).collect::<Option<_>>()?)
    }

    /// One patch that does what this does, and then `next`. `middle` is the text between the two.
    pub fn then(&self, middle: &str, next: &Patch) -> Patch {
        let mut changed: Vec<Range<usize>> = self.placed.clone();
        changed.extend(next.edits.iter().map(|edit| edit.span.range()));
        changed.sort_by_key(|range| range.start);
        changed.dedup_by(|later, earlier| {
            let joins = later.start <= earlier.end;
            if joins {
                earlier.end = earlier.end.max(later.end);
            }
            joins
        });
        let join = |range: Range<usize>| {
            let old = |new: usize, edits_before: usize| {
                let (old_end, new_end) = self.ends(edits_before);
                old_end + (new - new_end)
            };
            let start = old(range.start, self.placed.partition_point(|placed| placed.start < range.start));
            let end = old(range.end, self.placed.partition_point(|placed| placed.start <= range.end));
            let first = next.edits.partition_point(|edit| edit.span.start() < range.start);
            let last = next.edits.partition_point(|edit| edit.span.start() <= range.end);
            Edit::replace(Span::new(start, end), splice(middle, range, &next.edits[first..last]))
        };
        Self::of_sorted(changed.into_iter().map(join).collect())
    }
}

/// Applies `edits` to `text[range]`, which must hold them all.
fn splice(text: &str, range: Range<usize>, edits: &[Edit]) -> String {
    let mut out = String::with_capacity(range.len());
    let mut at = range.start;
    for edit in edits {
        out += &text[at..edit.span.start()];
        out += &edit.text;
        at = edit.span.end();
    }
    out + &text[at..range.end]
}

#[cfg(test)]
mod tests {
    use super::*;

    fn patch(edits: &[(usize, usize, &str)]) -> Option<Patch> {
        Patch::new(
            edits.iter().map(|&(start, end, text)| Edit::replace(Span::new(start, end), text)).collect(),
        )
    }

    #[test]
    fn places_move_with_the_edits() {
        let patch = patch(&[(2, 3, ":="), (0, 0, "int "), (5, 6, "")]).unwrap();
        assert_eq!(patch.apply("x = 5; y"), "int x := 5 y");
        assert_eq!([0, 2, 4, 5, 7].map(|old| patch.forward(old)), [4, 6, 9, 10, 11]);
        assert_eq!([1, 4, 7, 9, 11].map(|new| patch.backward(new)), [0, 0, 2, 4, 7]);
        assert_eq!(patch.backward_span(Span::new(4, 7)), Span::new(0, 3));
        assert_eq!(patch.backward_span(Span::new(9, 10)), Span::new(4, 5));
    }

    #[test]
    fn edits_that_overlap_are_no_patch() {
        assert_eq!(patch(&[(0, 2, "a"), (1, 3, "b")]), None);
        assert_eq!(patch(&[(1, 1, "a"), (1, 1, "b"), (1, 2, "c")]), patch(&[(1, 2, "abc")]));
    }

    #[test]
    fn two_patches_join_into_one_that_does_the_same() {
        let all = |length: usize| {
            let spans: Vec<_> =
                (0..=length).flat_map(|end| (0..=end).map(move |start| (start, end))).collect();
            let mut patches = Vec::new();
            for (&(a, b), &(c, d)) in spans.iter().flat_map(|one| spans.iter().map(move |other| (one, other)))
            {
                for (one, other) in [("", "Y"), ("XX", "")] {
                    patches.extend(patch(&[(a, b, one), (c, d, other)]));
                }
            }
            patches
        };
        for first in all(3) {
            let middle = first.apply("abc");
            for second in all(middle.len()) {
                assert_eq!(first.then(&middle, &second).apply("abc"), second.apply(&middle));
            }
        }
    }
}
