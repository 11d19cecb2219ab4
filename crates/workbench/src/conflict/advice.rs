//! Each cause of conflicts in words, and the usual way out. None of this was tried, and it is worded so.

use calc_lr_base::text::{join_words, quote};
use indexmap::IndexSet;

use super::problem::Cause;
use crate::model::grammar::{Grammar, NontermId, Notation};
use crate::model::method::Method;

const MAX_NAMES: usize = 6;

impl Cause {
    /// `lookahead` is the token of the conflict, in words.
    pub(super) fn describe(&self, grammar: &Grammar, lookahead: &str) -> String {
        let name = |head: &NontermId| quote(&grammar.shown_name(*head));
        match self {
            Self::WeakMethod(Method::Lr1) => "only LALR's merging of states makes this conflict; LR(1) tells the two apart by what came earlier".into(),
            Self::WeakMethod(method) => format!("{method} has no such conflict: its lookahead settles it"),
            Self::MidRuleAction => "a mid-rule action must run before the parser has seen what tells the alternatives apart".into(),
            Self::Duplicate => "the same alternative is written twice".into(),
            Self::Cycle(members) => {
                let written = members.iter().filter(|&&head| grammar.nonterminals[head].rule.is_some());
                let named: IndexSet<String> = written.map(name).take(MAX_NAMES).collect();
                match Vec::from_iter(named) {
                    names if names.len() > 1 => format!("a cycle: {} can each be the other alone, without end", join_words(&names, "and")),
                    names => format!("a cycle: {} can be itself alone, without end", names.first().cloned().unwrap_or_else(|| name(&members[0]))),
                }
            }
            Self::ListOfOptionals(list) => format!("{} repeats something that may be empty, so it can hold any number of empty items", name(list)),
            Self::ListOfLists => "a list of lists, with nothing between them to show where one ends".into(),
            Self::AdjacentLists => "two lists or options of the same thing in a row, with nothing between them".into(),
            Self::Unseparated([one, other]) => {
                let next = if one == other { "the next".to_owned() } else { name(other) };
                format!("nothing stands between {} and {next}, so {lookahead} can go on with the first or begin the second", name(one))
            }
            Self::SameText => "the same text has two derivations, so no lookahead would help".into(),
            Self::BothEmpty([one, other]) => format!("{} and {} can both be empty, and then nothing tells them apart", name(one), name(other)),
            Self::Dangling => format!("the shape of the dangling `else`: {lookahead} can belong to the inner construct or the outer"),
            Self::Operators => "no precedence says how these operators group".into(),
            Self::TrailingSeparator(term) => format!("a trailing separator: {} may end the list, or stand before another item", grammar.term_words(*term)),
            Self::Generics => "generics against `<`: the same signs can be brackets or comparisons".into(),
            Self::TwoTokens => "here it takes two tokens of lookahead to choose, and the parser has one".into(),
            Self::LateDifference => "two kinds of phrase begin alike and are told apart only at their end, as a lambda's parameters or an assignment's target are from an expression".into(),
            Self::LeftRecursion => "a top-down parser would predict the rule again without reading anything".into(),
            Self::CommonBeginning | Self::HiddenCommonBeginning => format!("one token of lookahead, {lookahead}, fits two alternatives"),
        }
    }

    pub(super) fn advice(&self, notation: Notation) -> Option<&'static str> {
        Some(match (self, notation) {
            (Self::WeakMethod(Method::Lr1), Notation::Lalrpop) => {
                "it may help to remove `#[LALR]`, so that LALRPOP keeps such states apart"
            }
            (Self::WeakMethod(Method::Lr1), Notation::Yacc) => "Bison does so with `%define lr.type ielr`",
            (Self::WeakMethod(Method::Lr1), _) => "use `--method lr1`",
            (Self::WeakMethod(_), _) => return None,
            (Self::MidRuleAction, _) => {
                "it may help to move the action past what tells them apart, or to the end of its alternative"
            }
            (Self::Duplicate, _) => "choose the one that is meant, and remove the other",
            (Self::Cycle(_), _) => {
                "the usual way out is to put brackets around the inner one, or to drop the alternative that closes the cycle"
            }
            (Self::ListOfOptionals(_), _) => {
                "the usual way out is an item that cannot be empty, in a list that can"
            }
            (Self::ListOfLists | Self::AdjacentLists, _) => {
                "the usual way out is one list, or a separator between the two"
            }
            (Self::Unseparated(_), _) => {
                "the usual way out is a sign between them, or to keep the second from beginning with that token"
            }
            (Self::SameText, _) => {
                "the usual ways out are to narrow one of the two, or to keep only the wider and tell them apart in its action"
            }
            (Self::BothEmpty(_), _) => "the usual way out is to make one of them hold at least one item",
            (Self::Dangling, _) => {
                "the usual ways out are a word that closes the construct, or a closed form of it that alone may stand before that token"
            }
            (Self::Operators, Notation::Yacc) => {
                "the usual way out is `%left` or `%right` for each operator, and `%prec` for an alternative that ends in another token"
            }
            (Self::Operators, _) => {
                "the usual way out is one rule for each level of precedence, whose operands are of that level or the next tighter"
            }
            (Self::TrailingSeparator(_), _) => {
                "the usual ways out are to put the separator after each item and make only the last item optional, all in one rule; or to allow it only inside brackets"
            }
            (Self::Generics, _) => {
                "the usual ways out are a mark before the brackets, as Rust's `::<`, or a lexer that tells the two signs apart"
            }
            (Self::TwoTokens, _) => {
                "the usual ways out are to write the alternatives out side by side in one rule, or to have the lexer join the two tokens"
            }
            (Self::LateDifference, _) => {
                "the usual way out is to parse both as the wider kind, and to check in the action that it is allowed"
            }
            (Self::LeftRecursion, _) => {
                "try `calc-lr grammar transform --remove-left-recursion --left-factor` on this grammar"
            }
            (Self::CommonBeginning, _) => "try `calc-lr grammar transform --left-factor` on this grammar",
            (Self::HiddenCommonBeginning, _) => {
                "it may help to bring the common beginning into one rule with `calc-lr grammar transform --inline NAME`, and then to use `--left-factor`"
            }
        })
    }
}
