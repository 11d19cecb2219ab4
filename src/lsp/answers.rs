//! The answers to requests about a document.

use calc_lr_base::navigation::{
    self, Completion, CompletionKind, Mention, Navigator, RenameError, SymbolKind,
};
use calc_lr_base::source::Span;
use gen_lsp_types::{self as lsp, CompletionItemKind, TextDocumentPositionParams};
use lsp_server::{ErrorCode, ResponseError};

use super::client::Client;
use super::snapshot::{Snapshot, View};
use super::transport::error;
use super::{colours, outline};

pub(super) struct Answers<'a> {
    pub(super) snapshot: &'a Snapshot,
    pub(super) view: &'a View,
    pub(super) navigator: &'a dyn Navigator,
    pub(super) client: Client,
}

impl Answers<'_> {
    fn offset(&self, place: &TextDocumentPositionParams) -> usize {
        self.view.offset(place.position)
    }

    /// Every mention of the symbol at a place.
    fn mentions(&self, place: &TextDocumentPositionParams) -> Option<impl Iterator<Item = &Mention>> {
        let index = self.navigator.index();
        Some(index.mentions_of(index.mention_at(self.offset(place))?.symbol))
    }

    pub(super) fn hover(&self, params: lsp::HoverParams) -> Option<lsp::Hover> {
        let hover = self.navigator.hover(self.offset(&params.text_document_position_params))?;
        let contents = lsp::Contents::MarkupContent(self.client.plain_text(&hover.text));
        Some(lsp::Hover { contents, range: Some(self.view.range(hover.span)) })
    }

    pub(super) fn definition(&self, params: lsp::DefinitionParams) -> Option<lsp::DefinitionResponse> {
        let index = self.navigator.index();
        let symbol = index.mention_at(self.offset(&params.text_document_position_params))?.symbol;
        let places: Vec<_> =
            index.definitions_of(symbol).iter().map(|mention| self.view.location(mention.span)).collect();
        (!places.is_empty())
            .then_some(lsp::DefinitionResponse::Definition(lsp::Definition::LocationList(places)))
    }

    pub(super) fn references(&self, params: lsp::ReferenceParams) -> Option<Vec<lsp::Location>> {
        let mentions = self.mentions(&params.text_document_position_params)?;
        let wanted =
            mentions.filter(|mention| params.context.include_declaration || mention.definition.is_none());
        Some(wanted.map(|mention| self.view.location(mention.span)).collect())
    }

    pub(super) fn highlights(
        &self,
        params: lsp::DocumentHighlightParams,
    ) -> Option<Vec<lsp::DocumentHighlight>> {
        let highlight =
            |mention: &Mention| lsp::DocumentHighlight { range: self.view.range(mention.span), kind: None };
        Some(self.mentions(&params.text_document_position_params)?.map(highlight).collect())
    }

    pub(super) fn outline(&self) -> lsp::DocumentSymbolResponse {
        outline::outline(self.navigator.index(), self.view, self.client.has_nested_outline)
    }

    pub(super) fn colours(&self, range: Option<lsp::Range>) -> lsp::SemanticTokens {
        let whole = Span::new(0, self.view.source.text().len());
        let span = range
            .map_or(whole, |range| Span::new(self.view.offset(range.start), self.view.offset(range.end)));
        colours::semantic_tokens(self.navigator.index(), self.view, span)
    }

    pub(super) fn completion(&self, params: lsp::CompletionParams) -> lsp::CompletionResponse {
        let completions = self.navigator.completions(self.offset(&params.text_document_position_params));
        let range = self.view.range(completions.replaced);
        let item = |Completion { text, kind, detail }| lsp::CompletionItem {
            label: calc_lr_base::text::visible(&text).into_owned(),
            kind: Some(completion_kind(kind)),
            detail,
            text_edit: Some(lsp::CompletionItemTextEdit::TextEdit(lsp::TextEdit { range, new_text: text })),
            ..lsp::CompletionItem::default()
        };
        lsp::CompletionResponse::CompletionItemList(completions.items.into_iter().map(item).collect())
    }

    pub(super) fn prepare_rename(
        &self,
        params: lsp::PrepareRenameParams,
    ) -> Result<Option<lsp::PrepareRenameResult>, ResponseError> {
        let offset = self.offset(&params.text_document_position_params);
        let name = match navigation::renamed_part(self.navigator, offset) {
            Err(RenameError::NoName) => return Ok(None),
            found => found.map_err(refusal)?.1,
        };
        let range = self.view.range(name);
        let placeholder = self.view.source.slice(name).to_owned();
        Ok(Some(lsp::PrepareRenameResult::PrepareRenamePlaceholder(lsp::PrepareRenamePlaceholder {
            range,
            placeholder,
        })))
    }

    pub(super) fn rename(&self, params: lsp::RenameParams) -> Result<lsp::WorkspaceEdit, ResponseError> {
        let offset = self.offset(&params.text_document_position_params);
        let patch = navigation::rename(self.navigator, offset, &params.new_name).map_err(refusal)?;
        Ok(self.client.workspace_edit(self.snapshot, self.view.text_edits(patch.edits())))
    }
}

fn refusal(cause: RenameError) -> ResponseError {
    error(ErrorCode::RequestFailed, cause.to_string())
}

fn completion_kind(kind: CompletionKind) -> CompletionItemKind {
    let CompletionKind::Symbol(kind) = kind else { return CompletionItemKind::Keyword };
    match kind {
        SymbolKind::Rule | SymbolKind::Macro | SymbolKind::Function => CompletionItemKind::Function,
        SymbolKind::Token => CompletionItemKind::Value,
        SymbolKind::Attribute => CompletionItemKind::Property,
        SymbolKind::Parameter | SymbolKind::Variable => CompletionItemKind::Variable,
    }
}
