//! A program, read for an editor.

use calc_lr_base::navigation::{
    Colour, Completion, Completions, Hover, Index, Navigator, SymbolKind, word_before,
};
use calc_lr_base::source::Source;
use calc_lr_base::text::excerpt;
use indexmap::IndexMap;

use super::index::index;
use crate::check::{Analysis, Builtin, Type};
use crate::syntax::ParseOptions;
use crate::syntax::token::Kind;

pub(crate) struct ProgramNavigator {
    analysis: Analysis,
    index: Index,
}

impl ProgramNavigator {
    pub(crate) fn new(source: Source, options: ParseOptions) -> Self {
        let analysis = Analysis::new(source, options);
        Self { index: index(&analysis), analysis }
    }

    /// The first match is the innermost, since the arena has an expression after its parts.
    fn expression_at(&self, offset: usize) -> Option<Hover> {
        let Analysis { tree, decorations, source, .. } = &self.analysis;
        let expr = tree.exprs.position(|expr| expr.span.range().contains(&offset))?;
        let span = tree[expr].span;
        let ty = decorations.types[expr];
        let is_in_comment = matches!(self.index.colour_before(offset + 1), Some((_, Colour::Comment)));
        (ty != Type::Error && !is_in_comment)
            .then(|| Hover { span, text: format!("{}: {ty}", excerpt(source.slice(span))) })
    }
}

impl Navigator for ProgramNavigator {
    fn source(&self) -> &Source {
        &self.analysis.source
    }

    fn index(&self) -> &Index {
        &self.index
    }

    fn error_count(&self) -> usize {
        self.analysis.errors.len()
    }

    fn hover(&self, offset: usize) -> Option<Hover> {
        let named = self.index.mention_at(offset).and_then(|mention| {
            Some(Hover { span: mention.span, text: self.index.symbols[mention.symbol].detail.clone()? })
        });
        named.or_else(|| self.expression_at(offset))
    }

    fn completions(&self, offset: usize) -> Completions {
        let is_in_text = self.index.colour_before(offset).is_some_and(|(span, colour)| {
            let written = self.source().slice(span);
            let is_past = offset == span.end()
                && (written.ends_with("*/") || written.len() > 1 && written.ends_with('"'));
            matches!(colour, Colour::Comment | Colour::String) && !is_past
        });
        if is_in_text {
            return Completions::default();
        }
        // Variables are in the order of their scopes, so an inner one takes the place of the one it hides.
        let visible = self.index.symbols.iter().filter(|symbol| symbol.is_in_scope(offset));
        let visible: IndexMap<_, _> =
            visible.map(|symbol| ((&symbol.name, symbol.kind == SymbolKind::Function), symbol)).collect();
        let items = visible
            .into_values()
            .map(Completion::from)
            .chain(Kind::keywords().map(Kind::name).map(Completion::keyword));
        Completions { replaced: word_before(self.source().text(), offset), items: items.collect() }
    }

    /// A function may have a built-in's name, but nobody would mean a rename to hide one.
    fn is_reserved(&self, name: &str, kind: SymbolKind) -> bool {
        Kind::keywords().any(|keyword| keyword.name() == name)
            || kind == SymbolKind::Function && Builtin::named(name).is_some()
    }

    fn read_again(&self, edited: Source) -> Box<dyn Navigator> {
        Box::new(Self::new(edited, self.analysis.options.clone()))
    }
}
