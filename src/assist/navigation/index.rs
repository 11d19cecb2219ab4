//! The symbols of a program, and every mention of them. Mentions come from the tokens, so that a statement
//! that does not parse has them too.

use calc_lr_base::navigation::{Colour, Index, Mention, Symbol, SymbolId, SymbolKind};
use calc_lr_base::source::Span;
use foldhash::HashMap;
use indexmap::IndexMap;

use crate::check::{Analysis, Builtin, Callee, Resolution, Type, VarId, VariableRole, header};
use crate::syntax::lexer::Lexer;
use crate::syntax::token::{T, Token};

pub(super) fn index(analysis: &Analysis) -> Index {
    let text = analysis.source.text();
    let tokens: Vec<Token> = Lexer::new(text, 0).collect();
    let resolution = Resolution::new(&analysis.tree, &analysis.decorations, text, &tokens);
    let mut indexer = Indexer { analysis, symbols: IndexMap::new(), definitions: HashMap::default() };
    indexer.declare_functions();
    for &(variable, range) in &resolution.ranges {
        indexer.declare_variable(variable, range);
    }
    let mut mentions = Vec::new();
    for (at, &Token { span, .. }) in tokens.iter().enumerate().filter(|(_, token)| token.is(T![Id])) {
        let name = &text[span.range()];
        let definition = indexer.definitions.get(&span);
        let is_called = tokens.get(at + 1).is_some_and(|next| next.is(T!["("]));
        let meaning = match (definition, resolution.uses.get(&span)) {
            (Some(definition), _) => definition.meaning,
            _ if is_called => indexer.function(name),
            (_, Some(&variable)) => Meaning::Variable(variable),
            _ => Meaning::Undeclared { name, is_called },
        };
        let definition = definition.map(|definition| definition.extent);
        let entry = indexer.symbols.entry(meaning);
        mentions.push(Mention { symbol: SymbolId::new(entry.index()), span, name: Some(span), definition });
        // A name that nothing declares gets a symbol too.
        let kind = if is_called { SymbolKind::Function } else { SymbolKind::Variable };
        entry.or_insert_with(|| symbol(name, kind, None, None));
    }
    Index::new(indexer.symbols.into_values().collect(), mentions, colours(analysis, &tokens))
}

/// What the checker's resolver makes of a name.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Meaning<'a> {
    Variable(VarId),
    Function(Callee),
    Undeclared { name: &'a str, is_called: bool },
}

struct Indexer<'a> {
    analysis: &'a Analysis,
    symbols: IndexMap<Meaning<'a>, Symbol>,
    /// By the place of the name that is declared.
    definitions: HashMap<Span, Definition<'a>>,
}

struct Definition<'a> {
    meaning: Meaning<'a>,
    extent: Span,
}

fn symbol(name: &str, kind: SymbolKind, detail: Option<String>, scope: Option<Span>) -> Symbol {
    Symbol { name: name.to_owned(), kind, detail, scope, is_built_in: false }
}

impl<'a> Indexer<'a> {
    fn function(&self, name: &'a str) -> Meaning<'a> {
        match self.analysis.decorations.callee(self.analysis.tree.name_id(name), name) {
            Callee::Unknown => Meaning::Undeclared { name, is_called: true },
            callee => Meaning::Function(callee),
        }
    }

    fn declare_functions(&mut self) {
        let Analysis { tree, source, .. } = self.analysis;
        let everywhere = Some(Span::new(0, source.text().len()));
        for stmt in tree.stmts.indices() {
            let Some(func) = tree.func(stmt) else { continue };
            let Some(name) = func.signature.name.filter(|name| !name.span.range().is_empty()) else {
                continue;
            };
            let meaning = self.function(tree.name(name.id));
            let function =
                symbol(tree.name(name.id), SymbolKind::Function, header(tree, &func.signature), everywhere);
            self.symbols.entry(meaning).or_insert(function);
            self.definitions.insert(name.span, Definition { meaning, extent: tree[stmt].span });
        }
        for (name, builtin) in Builtin::ALL {
            let function = symbol(name, SymbolKind::Function, Some(builtin.signature(name)), everywhere);
            self.symbols.entry(self.function(name)).or_insert(Symbol { is_built_in: true, ..function });
        }
    }

    fn declare_variable(&mut self, id: VarId, range: Span) {
        let variable = self.analysis.decorations.variables[id];
        let name = self.analysis.tree.name(variable.name.id);
        let detail = (variable.ty != Type::Error).then(|| variable.ty.declaration(name));
        let is_parameter = variable.role == VariableRole::Parameter;
        let kind = if is_parameter { SymbolKind::Parameter } else { SymbolKind::Variable };
        let meaning = Meaning::Variable(id);
        self.symbols.insert(meaning, symbol(name, kind, detail, Some(range)));
        self.definitions.insert(variable.name.span, Definition { meaning, extent: variable.extent });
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
