//! A grammar, read for an editor.

use std::cell::OnceCell;

use calc_lr_base::navigation::{Completions, Hover, Index, Navigator, SymbolId, SymbolKind};
use calc_lr_base::source::{Edit, Source};

use super::completion::completions;
use super::hover::{Sets, describe};
use crate::read::{Draft, Options, Syntax};
use crate::syntax::bnf::lexer::is_bare;
use crate::syntax::{lalrpop, yacc};

pub struct GrammarNavigator {
    source: Source,
    options: Options,
    draft: Draft,
    sets: OnceCell<Option<Sets>>,
}

impl GrammarNavigator {
    pub fn new(source: Source, options: Options) -> Self {
        Self { draft: Draft::read(&source, &options), source, options, sets: OnceCell::new() }
    }
}

/// Yacc makes a token's name a constant of its C parser.
fn is_reserved_in_c(name: &str) -> bool {
    const KEYWORDS: &str = "auto bool break case char const continue default do double else enum extern false float \
        for goto if inline int long register restrict return short signed sizeof static struct switch true typedef \
        union unsigned void volatile while";
    KEYWORDS.split(' ').any(|keyword| keyword == name) || name.starts_with("yy")
}

impl Navigator for GrammarNavigator {
    fn source(&self) -> &Source {
        &self.source
    }

    fn index(&self) -> &Index {
        &self.draft.marked.index
    }

    fn error_count(&self) -> usize {
        self.draft.error_count + self.draft.marked.ambiguous_references
    }

    fn hover(&self, offset: usize) -> Option<Hover> {
        let mention = self.index().mention_at(offset)?;
        let sets = || self.sets.get_or_init(|| Sets::new(self.draft.grammar.as_ref()?)).as_ref();
        Some(Hover { span: mention.span, text: describe(mention.symbol, &self.source, &self.draft, sets) })
    }

    fn completions(&self, offset: usize) -> Completions {
        completions(offset, &self.source, &self.draft)
    }

    fn is_reserved(&self, name: &str, kind: SymbolKind) -> bool {
        match self.draft.syntax {
            Syntax::Lalrpop => lalrpop::lexer::KEYWORDS.contains(&name) || name == "use",
            Syntax::Yacc => {
                let is_constant =
                    kind == SymbolKind::Token && !yacc::lexer::is_for_grmtools(self.source.text());
                crate::read::yacc::BUILT_IN.contains(&name) || is_constant && is_reserved_in_c(name)
            }
            _ => {
                kind != SymbolKind::Attribute
                    && !name.is_empty()
                    && !name.contains(char::is_whitespace)
                    && !is_bare(name)
            }
        }
    }

    fn read_again(&self, edited: Source) -> Box<dyn Navigator> {
        Box::new(Self::new(edited, self.options.clone()))
    }

    /// Code is left alone, so a symbol that an action calls `$old` becomes `new[old]`.
    fn rename_companions(&self, symbol: SymbolId) -> Vec<Edit> {
        let is_own =
            |start: usize| self.index().mention_at(start).is_some_and(|mention| mention.symbol == symbol);
        let used = self.draft.marked.used_by_actions.iter().filter(|span| is_own(span.start()));
        used.map(|&span| Edit::insert(span.end(), format!("[{}]", self.source.slice(span)))).collect()
    }
}
