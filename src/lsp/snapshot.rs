//! One version of an open document. It never changes, so any thread can work on it.

use std::sync::{Arc, OnceLock};

use calc_lr_base::source::{Edit, Patch, Source, SourceError, Span};
use gen_lsp_types::{
    Location, Position, Range, TextDocumentContentChangeEvent as Change, TextDocumentItem, TextEdit, Uri,
};

use super::language::Language;
use super::positions::Positions;
use super::settings::Settings;

pub(super) struct Snapshot {
    pub(super) uri: Uri,
    pub(super) version: i32,
    pub(super) language: Language,
    pub(super) settings: Arc<Settings>,
    /// The editor's own text, with its line ends.
    text: String,
    view: OnceLock<Result<View, SourceError>>,
}

impl Snapshot {
    pub(super) fn new(item: TextDocumentItem, settings: Arc<Settings>) -> Self {
        let language = Language::of(&item.uri, &String::from(item.language_id));
        Self {
            uri: item.uri,
            version: item.version,
            language,
            settings,
            text: item.text,
            view: OnceLock::new(),
        }
    }

    pub(super) fn changed(&self, version: i32, changes: Vec<Change>, settings: Arc<Settings>) -> Self {
        let text = changed_text(self.text.clone(), changes);
        Self {
            uri: self.uri.clone(),
            version,
            language: self.language.clone(),
            settings,
            text,
            view: OnceLock::new(),
        }
    }

    pub(super) fn view(&self) -> Result<&View, SourceError> {
        self.view.get_or_init(|| View::new(self)).as_ref().map_err(|&error| error)
    }
}

/// A replace-all comes as many changes from the bottom up. None of those moves the places above it, so they are
/// made together.
fn changed_text(mut text: String, changes: Vec<Change>) -> String {
    let mut changes = changes.into_iter().peekable();
    while let Some(change) = changes.next() {
        let mut part = match change {
            Change::TextDocumentContentChangePartial(part) => part,
            Change::TextDocumentContentChangeWholeDocument(whole) => {
                text = whole.text;
                continue;
            }
        };
        let positions = Positions::new(&text);
        let mut edits = Vec::new();
        let span_of = |range: Range| {
            let [start, end] = [range.start, range.end].map(|place| positions.offset(&text, place));
            Span::new(start.min(end), start.max(end))
        };
        loop {
            let span = span_of(part.range);
            edits.push(Edit::replace(span, part.text));
            let is_above = |next: &Change| match next {
                Change::TextDocumentContentChangePartial(next) => span_of(next.range).end() < span.start(),
                Change::TextDocumentContentChangeWholeDocument(_) => false,
            };
            let Some(Change::TextDocumentContentChangePartial(next)) = changes.next_if(is_above) else {
                break;
            };
            part = next;
        }
        text = Patch::new(edits).unwrap_or_default().apply(&text);
    }
    text
}

/// The text as the libraries read it, with LF line ends and no byte-order mark. It also converts places
/// and edits back to the editor's text.
pub(super) struct View {
    pub(super) source: Source,
    uri: Uri,
    positions: Positions,
    /// A byte-order mark takes a column of the editor's first line.
    has_mark: bool,
    line_end: &'static str,
}

impl View {
    fn new(Snapshot { uri, language, text, .. }: &Snapshot) -> Result<Self, SourceError> {
        let source = Source::new(language.file_name(), text.as_str())?;
        let first_end = &text[text.find(['\r', '\n']).unwrap_or(text.len())..];
        Ok(Self {
            positions: Positions::new(source.text()),
            source,
            uri: uri.clone(),
            has_mark: text.starts_with('\u{FEFF}'),
            line_end: ["\r\n", "\r"].into_iter().find(|end| first_end.starts_with(end)).unwrap_or("\n"),
        })
    }

    fn mark_width(&self, line: u32) -> u32 {
        u32::from(self.has_mark && line == 0)
    }

    pub(super) fn offset(&self, Position { line, character }: Position) -> usize {
        let character = character.saturating_sub(self.mark_width(line));
        self.positions.offset(self.source.text(), Position { line, character })
    }

    pub(super) fn range(&self, span: Span) -> Range {
        let [start, end] = [span.start(), span.end()].map(|offset| {
            let Position { line, character } = self.positions.position(offset);
            Position { line, character: character + self.mark_width(line) }
        });
        Range { start, end }
    }

    pub(super) fn location(&self, span: Span) -> Location {
        Location { uri: self.uri.clone(), range: self.range(span) }
    }

    pub(super) fn text_edits(&self, edits: &[Edit]) -> Vec<TextEdit> {
        let convert = |edit: &Edit| TextEdit {
            range: self.range(edit.span()),
            new_text: edit.text().replace('\n', self.line_end),
        };
        edits.iter().map(convert).collect()
    }
}
