//! The symbols of a program, and every mention of them. Mentions come from the tokens, so that a statement
//! that does not parse has them too.

use calc_lr_base::navigation::{Colour, Index, Mention, Symbol, SymbolId, SymbolKind};
use calc_lr_base::source::Span;
use foldhash::HashMap;
use index_vec::IndexVec;

use crate::check::{Analysis, Builtin, Resolution, Type, VarId, VariableRole, header};
use crate::syntax::lexer::Lexer;
use crate::syntax::token::{T, Token};

pub(super) fn index(analysis: &Analysis) -> Index {
    let text = analysis.source.text();
    let tokens: Vec<Token> = Lexer::new(text, 0).collect();
    let resolution = Resolution::new(&analysis.tree, &analysis.decorations, text, &tokens);
    let mut indexer = Indexer::default();
    indexer.declare_functions(analysis);
    for &(variable, range) in &resolution.ranges {
        indexer.declare_variable(analysis, variable, range);
    }
    let mut mentions = Vec::new();
    for (at, &Token { span, .. }) in tokens.iter().enumerate().filter(|(_, token)| token.is(T![Id])) {
        let definition = indexer.definitions.get(&span).copied();
        let symbol = if let Some(definition) = definition {
            definition.symbol
        } else if tokens.get(at + 1).is_some_and(|next| next.is(T!["("])) {
            indexer.by_name(&text[span.range()], SymbolKind::Function)
        } else if let Some(variable) = resolution.uses.get(&span) {
            indexer.variables[variable]
        } else {
            indexer.by_name(&text[span.range()], SymbolKind::Variable)
        };
        let definition = definition.map(|definition| definition.extent);
        mentions.push(Mention { symbol, span, name: Some(span), definition });
    }
    Index::new(indexer.symbols, mentions, colours(analysis, &tokens))
}

#[derive(Default)]
struct Indexer<'a> {
    symbols: IndexVec<SymbolId, Symbol>,
    /// By the place of the name that is declared.
    definitions: HashMap<Span, Definition>,
    variables: HashMap<VarId, SymbolId>,
    functions: HashMap<&'a str, SymbolId>,
    undeclared_variables: HashMap<&'a str, SymbolId>,
}

#[derive(Clone, Copy)]
struct Definition {
    symbol: SymbolId,
    extent: Span,
}

fn symbol(name: &str, kind: SymbolKind, detail: Option<String>, scope: Option<Span>) -> Symbol {
    Symbol { name: name.to_owned(), kind, detail, scope, is_built_in: false }
}

impl<'a> Indexer<'a> {
    fn declare_functions(&mut self, Analysis { tree, source, .. }: &'a Analysis) {
        let everywhere = Some(Span::new(0, source.text().len()));
        for stmt in tree.stmts.indices() {
            let Some(func) = tree.func(stmt) else { continue };
            let Some(name) = func.signature.name.filter(|name| !name.span.range().is_empty()) else {
                continue;
            };
            let function =
                symbol(tree.name(name.id), SymbolKind::Function, header(tree, &func.signature), everywhere);
            let symbol =
                *self.functions.entry(tree.name(name.id)).or_insert_with(|| self.symbols.push(function));
            self.definitions.insert(name.span, Definition { symbol, extent: tree[stmt].span });
        }
        for (name, builtin) in Builtin::ALL {
            let function = symbol(name, SymbolKind::Function, Some(builtin.signature(name)), everywhere);
            self.functions
                .entry(name)
                .or_insert_with(|| self.symbols.push(Symbol { is_built_in: true, ..function }));
        }
    }

    fn declare_variable(&mut self, analysis: &Analysis, id: VarId, range: Span) {
        let variable = analysis.decorations.variables[id];
        let name = analysis.tree.name(variable.name.id);
        let detail = (variable.ty != Type::Error).then(|| variable.ty.declaration(name));
        let kind = if variable.role == VariableRole::Parameter {
            SymbolKind::Parameter
        } else {
            SymbolKind::Variable
        };
        let symbol = self.symbols.push(symbol(name, kind, detail, Some(range)));
        self.definitions.insert(variable.name.span, Definition { symbol, extent: variable.extent });
        self.variables.insert(id, symbol);
    }

    /// A function, or a variable that is not in scope. A name that nothing declares gets a symbol too.
    fn by_name(&mut self, name: &'a str, kind: SymbolKind) -> SymbolId {
        let table =
            if kind == SymbolKind::Function { &mut self.functions } else { &mut self.undeclared_variables };
        *table.entry(name).or_insert_with(|| self.symbols.push(symbol(name, kind, None, None)))
    }
}

fn colours(analysis: &Analysis, tokens: &[Token]) -> Vec<(Span, Colour)> {
    let of_token = |token: &Token| {
        let colour = match token.kind {
            T![IntConst] | T![RealConst] | T![BadNumber] => Colour::Number,
            T![StringConst] | T![OpenString] | T![CurlyString] => Colour::String,
            T![OpenComment] => Colour::Comment,
            kind if kind.is_type() => Colour::Type,
            kind if kind.is_keyword() => Colour::Keyword,
            kind if kind.is_infix() || kind == T![":="] => Colour::Operator,
            _ => return None,
        };
        Some((token.span, colour))
    };
    let ends = [0].into_iter().chain(tokens.iter().map(|token| token.span.end()));
    let starts = tokens.iter().map(|token| token.span.start()).chain([analysis.source.text().len()]);
    let gaps = ends.zip(starts).map(|(end, start)| analysis.source.trimmed(Span::new(end, start)));
    let comments = gaps.filter(|gap| !gap.range().is_empty()).map(|gap| (gap, Colour::Comment));
    tokens.iter().filter_map(of_token).chain(comments).collect()
}
