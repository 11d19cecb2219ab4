//! Edits of a Yacc file.

use calc_lr_base::source::{Edit, Span};

use super::{EMPTY, END_TOKEN, ERROR_TOKENS, UNDEFINED_TOKEN, directive_names};
use crate::syntax::ast::Alternative;
use crate::syntax::document::{self, Document};
use crate::syntax::item::{Associativity, Item, ItemKind, ListKind};
use crate::syntax::quoting::is_word_character;
use crate::syntax::token::{CodeKind, Token, TokenKind};
use crate::syntax::writer::Writer;

const C_KEYWORDS: &str = "auto bool break case char const continue default do double else enum extern false float \
    for goto if inline int long register restrict return short signed sizeof static struct switch true typedef \
    union unsigned void volatile while";

pub(in crate::syntax) struct YaccWriter<'a>(pub(in crate::syntax) Document<'a>);

impl Writer for YaccWriter<'_> {
    fn document(&self) -> Document<'_> {
        self.0
    }

    /// Yacc makes a token's name a constant of its C parser.
    fn is_reserved(&self, name: &str, is_token: bool) -> bool {
        let is_reserved_in_c = C_KEYWORDS.split(' ').any(|keyword| keyword == name) || name.starts_with("yy");
        is_predefined(name) || is_token && is_reserved_in_c && !self.0.tree.is_for_grmtools
    }

    fn is_built_in(&self, name: &str) -> bool {
        is_predefined(name) && !self.0.tree.is_for_grmtools
    }

    /// A macro can make code of a string, so every word of the file counts.
    fn is_used_in_code(&self, name: &str) -> bool {
        let tokens = self.0.tree.tokens.iter().map(|token| self.0.text(token.span));
        tokens.flat_map(|text| text.split(|sign| !is_word_character(sign))).any(|word| word == name)
    }

    fn directives(&self) -> Vec<&'static str> {
        directive_names().collect()
    }

    fn keep_name_for_actions(&self, symbol: Span) -> Option<Edit> {
        Some(Edit::insert(symbol.end(), format!("[{}]", self.0.text(symbol))))
    }

    fn empty_alternative(&self) -> &'static str {
        EMPTY
    }

    fn remove_item(&self, extent: Span) -> Edit {
        self.0.source.removal(self.0.with_separator(extent, ";"))
    }

    fn undeclare_rules(&self, is_gone: &dyn Fn(&str) -> bool) -> Option<Vec<Edit>> {
        let mut edits = Vec::new();
        for item in &self.0.tree.items {
            if matches!(item.kind, ItemKind::List(ListKind::Inert | ListKind::Nonterminals, _)) {
                edits.extend(self.remove_from_list(item, is_gone)?);
            }
        }
        Some(edits)
    }

    fn has_action_that_looks_back(&self) -> bool {
        let mut positions = self.0.tree.rules().flat_map(|rule| self.0.code(rule.extent, CodeKind::Position));
        positions.any(|position| self.0.text(position).starts_with(['0', '-']))
    }

    fn renumber_references(&self, alternative: &Alternative, lengths: &[usize]) -> Option<Vec<Edit>> {
        let mut edits = Vec::new();
        for position in self.0.code(alternative.extent, CodeKind::Position) {
            let number: usize = self.0.text(position).parse().ok()?;
            if lengths.get(number.checked_sub(1)?) != Some(&1) {
                return None;
            }
            edits.push(Edit::replace(position, lengths[..number].iter().sum::<usize>().to_string()));
        }
        Some(edits)
    }

    fn declare_level(
        &self,
        associativity: Associativity,
        names: &[String],
        tighter: Option<Span>,
    ) -> Option<Edit> {
        let rules_start = self.0.tree.items.iter().find(|item| matches!(item.kind, ItemKind::RulesStart))?;
        Some(self.0.declare_level(associativity, names, tighter, rules_start.span.start()))
    }

    fn set_prec(&self, alternative: &Alternative, name: &str) -> Option<Edit> {
        Some(document::set_prec(alternative, name))
    }

    /// Only Bison has `%precedence`, so it is used only in a file that has it already.
    fn no_associativity(&self) -> Associativity {
        let is_unspecified = |item: &Item| matches!(&item.kind, ItemKind::Level(level) if level.associativity == Associativity::Unspecified);
        if self.0.tree.items.iter().any(is_unspecified) {
            Associativity::Unspecified
        } else {
            Associativity::Nonassoc
        }
    }
}

impl YaccWriter<'_> {
    /// A tag, or the whole directive, goes with its last symbol. `None` if the directive has code, as `%printer` has.
    fn remove_from_list(&self, list: &Item, is_gone: &dyn Fn(&str) -> bool) -> Option<Vec<Edit>> {
        let (tokens, source) = (self.0.tokens(list.span), self.0.source);
        let is_removed = |token: &&Token| token.kind == TokenKind::Name && is_gone(self.0.text(token.span));
        let Some(last) = tokens.iter().rfind(is_removed) else { return Some(Vec::new()) };
        if tokens.iter().any(|token| matches!(token.kind, TokenKind::Code(_))) {
            return None;
        }
        let is_entry =
            |token: &&Token| matches!(token.kind, TokenKind::Tag | TokenKind::Name | TokenKind::String);
        let entries: Vec<&Token> = tokens.iter().filter(is_entry).collect();
        let is_emptied =
            |group: &[&Token]| group.iter().all(|token| token.kind == TokenKind::Tag || is_removed(token));
        if is_emptied(&entries) {
            return Some(vec![self.remove_item(Span::new(list.span.start(), last.span.end()))]);
        }
        let mut edits = Vec::new();
        for group in entries.chunk_by(|_, next| next.kind != TokenKind::Tag) {
            if is_emptied(group) {
                edits.push(source.removal(group[0].span.to(group[group.len() - 1].span)));
            } else {
                edits
                    .extend(group.iter().copied().filter(is_removed).map(|token| source.removal(token.span)));
            }
        }
        Some(edits)
    }
}

fn is_predefined(name: &str) -> bool {
    ERROR_TOKENS.contains(&name) || name == END_TOKEN || name == UNDEFINED_TOKEN
}
