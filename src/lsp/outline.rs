//! A document's definitions, in order. A function's variables stand under it.

#![allow(deprecated, reason = "the protocol's types cannot be built without their old field")]

use calc_lr_base::navigation::{Index, Mention, SymbolKind};
use calc_lr_base::source::Span;
use calc_lr_base::text::visible;
use gen_lsp_types::{self as lsp, DocumentSymbol, DocumentSymbolResponse, SymbolInformation};

use super::snapshot::View;

pub(super) fn outline(index: &Index, view: &View, is_nested: bool) -> DocumentSymbolResponse {
    let mut outer: Vec<DocumentSymbol> = Vec::new();
    let mut open_until = 0;
    for (mention, extent) in
        index.mentions().iter().filter_map(|mention| Some((mention, mention.definition?)))
    {
        let Some(entry) = entry(index, view, mention, extent) else { continue };
        match outer.last_mut() {
            Some(parent) if extent.end() <= open_until => parent.children.get_or_insert_default().push(entry),
            _ => {
                open_until = extent.end();
                outer.push(entry);
            }
        }
    }
    match is_nested {
        true => DocumentSymbolResponse::DocumentSymbolList(outer),
        false => DocumentSymbolResponse::SymbolInformationList(flattened(&outer, view)),
    }
}

fn entry(index: &Index, view: &View, mention: &Mention, extent: Span) -> Option<DocumentSymbol> {
    let symbol = &index.symbols[mention.symbol];
    let kind = match symbol.kind {
        SymbolKind::Rule | SymbolKind::Macro | SymbolKind::Function => lsp::SymbolKind::Function,
        SymbolKind::Token => lsp::SymbolKind::Constant,
        SymbolKind::Variable => lsp::SymbolKind::Variable,
        SymbolKind::Attribute | SymbolKind::Parameter => return None,
    };
    let whole = Span::new(extent.start().min(mention.span.start()), extent.end().max(mention.span.end()));
    Some(DocumentSymbol {
        name: visible(&symbol.name).into_owned(),
        detail: symbol.detail.clone(),
        kind,
        tags: None,
        deprecated: None,
        range: view.range(whole),
        selection_range: view.range(mention.span),
        children: None,
    })
}

fn flattened(outer: &[DocumentSymbol], view: &View) -> Vec<SymbolInformation> {
    let information = |entry: &DocumentSymbol, parent: Option<&DocumentSymbol>| SymbolInformation {
        deprecated: None,
        location: lsp::Location { range: entry.range, ..view.location(Span::default()) },
        base_symbol_information: lsp::BaseSymbolInformation {
            name: entry.name.clone(),
            kind: entry.kind,
            tags: None,
            container_name: parent.map(|parent| parent.name.clone()),
        },
    };
    let mut all = Vec::new();
    for parent in outer {
        all.push(information(parent, None));
        all.extend(parent.children.iter().flatten().map(|child| information(child, Some(parent))));
    }
    all
}
