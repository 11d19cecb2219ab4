//! The syntax tree of one grammar file.

use calc_lr_base::source::Source;
use foldhash::HashSet;
use unicode_xid::UnicodeXID;

use super::ast::Rule;
use super::item::{Item, ItemKind, Origin};
use super::loose::Assumption;
use super::notation::Dialect;
use super::problem::SyntaxProblem;
use super::token::{Token, Tokens};

#[derive(Debug)]
pub(crate) struct SyntaxTree {
    pub(crate) dialect: Dialect,
    pub(crate) tokens: Tokens,
    pub(crate) items: Vec<Item>,
    pub(crate) problems: Vec<SyntaxProblem>,
    /// What the loose reading took for granted, in source order.
    pub(crate) assumptions: Vec<Assumption>,
    /// A Yacc file for grmtools: its actions are Rust, `'INT'` and `INT` are one token, and its tables are LR(1).
    pub(crate) is_for_grmtools: bool,
    /// Something in a Yacc file is never closed, so all the items after it are guesses.
    pub(crate) is_cut_short: bool,
}

impl SyntaxTree {
    pub(super) fn new(
        dialect: Dialect,
        text: &str,
        tokens: Vec<Token>,
        items: Vec<Item>,
        problems: Vec<SyntaxProblem>,
    ) -> Self {
        Self {
            dialect,
            tokens: Tokens::new(text, tokens),
            items,
            problems,
            assumptions: Vec::new(),
            is_for_grmtools: false,
            is_cut_short: false,
        }
    }

    /// The items that have no syntax error. The grammar is made of these.
    pub(crate) fn sound_items(&self) -> impl Iterator<Item = &Item> + Clone {
        self.items.iter().filter(|item| item.origin != Origin::Salvaged)
    }

    pub(crate) fn broken_items(&self) -> impl Iterator<Item = &Item> {
        self.items.iter().filter(|item| item.origin == Origin::Salvaged)
    }

    /// Every rule, also those that were salvaged.
    pub(crate) fn rules(&self) -> impl Iterator<Item = &Rule> {
        self.items.iter().filter_map(|item| match &item.kind {
            ItemKind::Rule(rule) => Some(rule),
            _ => None,
        })
    }

    /// The words of the broken items. Such an item may define any of them, so none is reported as missing.
    pub(crate) fn uncertain_words<'s>(&self, source: &'s Source) -> HashSet<&'s str> {
        let is_in_name =
            |sign: char| sign.is_xid_continue() || self.dialect == Dialect::Yacc && matches!(sign, '.' | '-');
        let tokens = self.broken_items().flat_map(|item| self.tokens.within(item.span));
        tokens.flat_map(|token| source.slice(token.span).split(move |sign| !is_in_name(sign))).collect()
    }
}
