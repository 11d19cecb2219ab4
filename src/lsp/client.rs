//! What the editor says that it understands, and the replies that depend on it.

use gen_lsp_types::{
    DocumentChange, Edit, MarkupContent, MarkupKind, OptionalVersionedTextDocumentIdentifier,
    TextDocumentEdit, TextDocumentIdentifier, TextEdit, WorkspaceEdit,
};
use serde_json::Value;

use super::snapshot::Snapshot;
use calc_lr_base::text::visible_lines;

#[derive(Clone, Copy, Default)]
pub(super) struct Client {
    has_markdown: bool,
    has_versioned_edits: bool,
    pub(super) has_nested_outline: bool,
    pub(super) prepares_renames: bool,
    /// It can be asked for its settings.
    pub(super) has_configuration: bool,
}

impl Client {
    /// Only what matters here is read, so that a malformed capability elsewhere cannot keep the server from starting.
    pub(super) fn new(capabilities: &Value) -> Self {
        let has = |pointer| capabilities.pointer(pointer) == Some(&Value::Bool(true));
        let formats = capabilities.pointer("/textDocument/hover/contentFormat").and_then(Value::as_array);
        Self {
            has_markdown: formats.is_some_and(|formats| formats.contains(&"markdown".into())),
            has_versioned_edits: has("/workspace/workspaceEdit/documentChanges"),
            has_nested_outline: has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            prepares_renames: has("/textDocument/rename/prepareSupport"),
            has_configuration: has("/workspace/configuration"),
        }
    }

    /// In Markdown it stands between fences that nothing in it can close, so it stays text.
    pub(super) fn plain_text(self, text: &str) -> MarkupContent {
        let text = visible_lines(text);
        if !self.has_markdown {
            return MarkupContent { kind: MarkupKind::PlainText, value: text.trim_end().to_owned() };
        }
        let longest_run = text.split(|character| character != '`').map(str::len).max().unwrap_or(0);
        let fence = "`".repeat(longest_run.max(2) + 1);
        MarkupContent { kind: MarkupKind::Markdown, value: format!("{fence}text\n{text}{fence}") }
    }

    /// With a version, the editor refuses edits to a text that has changed since.
    pub(super) fn workspace_edit(self, snapshot: &Snapshot, edits: Vec<TextEdit>) -> WorkspaceEdit {
        let uri = snapshot.uri.clone();
        if !self.has_versioned_edits {
            return WorkspaceEdit { changes: Some([(uri, edits)].into()), ..WorkspaceEdit::default() };
        }
        let text_document = OptionalVersionedTextDocumentIdentifier {
            version: Some(snapshot.version),
            text_document_identifier: TextDocumentIdentifier { uri },
        };
        let change =
            TextDocumentEdit { text_document, edits: edits.into_iter().map(Edit::TextEdit).collect() };
        WorkspaceEdit {
            document_changes: Some(vec![DocumentChange::TextDocumentEdit(change)]),
            ..WorkspaceEdit::default()
        }
    }
}
