//! Ties each name in a program's text to its declaration.
//!
//! The checker does so only for the names in the tree. Here the names come from the tokens, so that those
//! in a statement that does not parse are found too.

use calc_lr_base::navigation::{Colour, Index, Mention, Symbol, SymbolId, SymbolKind};
use calc_lr_base::source::Span;
use foldhash::HashMap;
use index_vec::IndexVec;

use super::scopes::{Declared, declarations};
use crate::check::analysis::Findings;
use crate::check::{Builtin, Type, func_of};
use crate::syntax::lexer::Lexer;
use crate::syntax::token::{T, Token};
use crate::syntax::tree::{Param, Signature, Tree, TypeName};

pub(super) fn index(findings: &Findings) -> Index {
    let text = findings.source.text();
    let tokens: Vec<Token> = Lexer::new(text, 0, None).collect();
    let mut indexer = Indexer {
        findings,
        everywhere: Span::new(0, text.len()),
        symbols: IndexVec::new(),
        definitions: HashMap::default(),
        functions: HashMap::default(),
        variables: HashMap::default(),
        unknown: HashMap::default(),
    };
    indexer.declare_functions();
    let declared = declarations(&findings.tree, &tokens, text.len());
    let written = declared.iter().filter(|declared| !declared.name.span.range().is_empty());
    let variables: Vec<_> = written.map(|declared| (declared, indexer.declare_variable(declared))).collect();
    let (mut variables, mut mentions) = (variables.into_iter().peekable(), Vec::new());
    for (at, token) in tokens.iter().enumerate().filter(|(_, token)| token.is(T![Id])) {
        while let Some((declared, id)) = variables.next_if(|next| next.0.scope.start() <= token.span.start())
        {
            indexer.variables.entry(findings.tree.name(declared.name.id)).or_default().push(id);
        }
        mentions.push(indexer.mention(token.span, tokens.get(at + 1).is_some_and(|next| next.is(T!["("]))));
    }
    Index::new(indexer.symbols, mentions, colours(findings, &tokens))
}

struct Indexer<'a> {
    findings: &'a Findings,
    everywhere: Span,
    symbols: IndexVec<SymbolId, Symbol>,
    /// For the name in each declaration, its symbol and the declaration's extent.
    definitions: HashMap<Span, (SymbolId, Span)>,
    functions: HashMap<&'a str, SymbolId>,
    /// The variables of each name whose scopes have started, the innermost last.
    variables: HashMap<&'a str, Vec<SymbolId>>,
    /// The variables that nothing declares.
    unknown: HashMap<&'a str, SymbolId>,
}

fn symbol(name: &str, kind: SymbolKind, detail: Option<String>, scope: Option<Span>) -> Symbol {
    Symbol { name: name.to_owned(), kind, detail, scope, is_built_in: false }
}

impl Indexer<'_> {
    fn declare_functions(&mut self) {
        let (tree, scope) = (&self.findings.tree, Some(self.everywhere));
        for (stmt, func) in tree.stmts.indices().filter_map(|stmt| Some((stmt, func_of(tree, stmt)?))) {
            let Some(name) = func.signature.name.filter(|name| !name.span.range().is_empty()) else {
                continue;
            };
            let function =
                symbol(tree.name(name.id), SymbolKind::Function, signature(tree, &func.signature), scope);
            let id = *self.functions.entry(tree.name(name.id)).or_insert_with(|| self.symbols.push(function));
            self.definitions.insert(name.span, (id, tree[stmt].span));
        }
        for (name, builtin) in Builtin::ALL {
            let function = symbol(name, SymbolKind::Function, Some(builtin.signature(name)), scope);
            self.functions
                .entry(name)
                .or_insert_with(|| self.symbols.push(Symbol { is_built_in: true, ..function }));
        }
    }

    fn declare_variable(&mut self, declared: &Declared) -> SymbolId {
        let (decorations, name) = (&self.findings.decorations, self.findings.tree.name(declared.name.id));
        let ty =
            decorations.declared.get(&declared.name.span).map(|&variable| decorations.variables[variable].ty);
        let detail = ty.filter(|&ty| ty != Type::Error).map(|ty| declaration(ty, name));
        let kind = if declared.is_parameter { SymbolKind::Parameter } else { SymbolKind::Variable };
        let id = self.symbols.push(symbol(name, kind, detail, Some(declared.scope)));
        self.definitions.insert(declared.name.span, (id, declared.extent));
        id
    }

    fn mention(&mut self, span: Span, is_called: bool) -> Mention {
        let (name, definition) = (self.findings.source.slice(span), self.definitions.get(&span).copied());
        let symbol = match definition
            .map(|definition| definition.0)
            .or_else(|| self.variable(name, span).filter(|_| !is_called))
        {
            Some(known) => known,
            None => {
                let (table, kind) = match is_called {
                    true => (&mut self.functions, SymbolKind::Function),
                    false => (&mut self.unknown, SymbolKind::Variable),
                };
                *table.entry(name).or_insert_with(|| self.symbols.push(symbol(name, kind, None, None)))
            }
        };
        Mention { symbol, span, name: Some(span), definition: definition.map(|definition| definition.1) }
    }

    fn variable(&mut self, name: &str, place: Span) -> Option<SymbolId> {
        let started = self.variables.get_mut(name)?;
        while started.pop_if(|&mut last| !self.symbols[last].is_in_scope(place.start())).is_some() {}
        started.last().copied()
    }
}

/// `int n`, or `real a[]`.
pub(super) fn declaration(ty: Type, name: &str) -> String {
    match ty {
        Type::Array(scalar) => format!("{} {name}[]", scalar.spelling()),
        _ => format!("{ty} {name}"),
    }
}

fn signature(tree: &Tree, signature: &Signature) -> Option<String> {
    let name = signature.name.filter(|_| signature.intact)?;
    let param = |param: &Param| declaration(Type::of_param(param), tree.name(param.name.id));
    let params: Vec<String> = signature.params.iter().map(param).collect();
    let result = signature.result.map(|result: TypeName| format!(": {}", Type::named(result, false)));
    Some(format!("func {}({}){}", tree.name(name.id), params.join(", "), result.unwrap_or_default()))
}

fn colours(findings: &Findings, tokens: &[Token]) -> Vec<(Span, Colour)> {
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
    let starts = tokens.iter().map(|token| token.span.start()).chain([findings.source.text().len()]);
    let gaps = ends.zip(starts).map(|(end, start)| findings.source.trimmed(Span::new(end, start)));
    let comments = gaps.filter(|gap| !gap.range().is_empty()).map(|gap| (gap, Colour::Comment));
    tokens.iter().filter_map(of_token).chain(comments).collect()
}
