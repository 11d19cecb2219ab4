//! Names the cause of a conflict from the shape of its two examples. Only angle brackets are known by name.

use calc_lr_base::source::Span;
use index_vec::{IndexVec, index_vec};

use super::example::common_prefix;
use super::problem::{Cause, ConflictProblem, Kind};
use super::tree::Tree;
use crate::analysis::{Augmented, NodeId};
use crate::model::grammar::{NontermId, Symbol, TermId};

const ANGLES: [[&str; 2]; 4] = [["<", ">"], ["lt", "gt"], ["less", "greater"], ["langle", "rangle"]];
/// How many of a list's recursive alternatives are compared with each of its others.
const MAX_REPEATS: usize = 20;

pub(super) struct Classifier<'a> {
    grammar: &'a Augmented,
    /// Each set of nonterminals that derive each other.
    cycles: Vec<Vec<NontermId>>,
    /// An index into `cycles`.
    cycle_of: IndexVec<NontermId, Option<usize>>,
}

impl<'a> Classifier<'a> {
    pub(super) fn new(grammar: &'a Augmented) -> Self {
        let cycles = grammar.shortest.unit_derivations(grammar).cyclic_components();
        let cycles: Vec<Vec<NontermId>> =
            cycles.into_iter().map(|members| members.into_iter().map(NontermId::new).collect()).collect();
        let mut cycle_of = index_vec![None; grammar.nonterminals.len()];
        for (index, members) in cycles.iter().enumerate() {
            members.iter().for_each(|&member| cycle_of[member] = Some(index));
        }
        Self { grammar, cycles, cycle_of }
    }

    pub(super) fn classify(&self, problem: &ConflictProblem) -> Option<Cause> {
        let [one, other] = problem.items.map(|item| &self.grammar.productions[item.production]);
        if [one, other].iter().any(|production| self.grammar.nonterminals[production.head].is_action) {
            return Some(Cause::MidRuleAction);
        }
        if problem.kind == Kind::ReduceReduce && one.head == other.head && one.body == other.body {
            // One alternative expands to the same body twice if either of two parts can be the one left out.
            return Some(if one.span == other.span { Cause::AdjacentLists } else { Cause::Duplicate });
        }
        let trees = problem.examples.as_ref()?.each_ref().map(Tree::new);
        if let Some(cause) = self.cycle(&trees).or_else(|| self.trailing_separator(&trees)) {
            Some(cause)
        } else if self
            .pairs_angles(&trees[0])
            .zip(self.pairs_angles(&trees[1]))
            .is_some_and(|(one, other)| one != other)
        {
            Some(Cause::Generics)
        } else if problem.is_ambiguous() {
            Some(self.ambiguity(&trees).unwrap_or(Cause::SameText))
        } else {
            short_lookahead(problem, &trees)
        }
    }

    fn cycle(&self, trees: &[Tree; 2]) -> Option<Cause> {
        let cycle_in = |tree: &Tree| {
            // Up to the first node that covers more text than the item's.
            let own = tree.range(tree.item_node());
            let height = tree.spine().take_while(|&node| tree.range(node) == own).count();
            tree.spine().take(height + 1).find_map(|node| self.cycle_of[tree.head(node)?])
        };
        Some(match &self.cycles[trees.iter().find_map(cycle_in)?][..] {
            &[only] if self.is_list(only) || self.grammar.nonterminals[only].rule.is_none() => {
                Cause::ListOfOptionals(only)
            }
            members => Cause::Cycle(members.to_vec()),
        })
    }

    /// Whether it only repeats something: at one end, perhaps with a separator.
    fn is_list(&self, head: NontermId) -> bool {
        let own = Symbol::Nonterm(head);
        let bodies = || self.grammar.productions_of(head).map(|production| self.grammar.body(production));
        let repeated = |body: &'a [Symbol]| {
            let rest = body.strip_prefix(&[own]).or(body.strip_suffix(&[own]))?;
            (!rest.is_empty() && !rest.contains(&own)).then_some(rest)
        };
        let is_base_case = |body: &[Symbol]| {
            let mut repeats = bodies().filter_map(repeated).take(MAX_REPEATS);
            !body.contains(&own) && repeats.any(|rest| rest.starts_with(body) || rest.ends_with(body))
        };
        bodies().any(|body| repeated(body).is_some())
            && bodies().all(|body| repeated(body).is_some() || is_base_case(body))
    }

    fn is_list_node(&self, tree: &Tree, node: NodeId) -> bool {
        tree.head(node).is_some_and(|head| self.is_list(head))
    }

    /// Where the alternative that made `node` was written.
    fn alternative(&self, tree: &Tree, node: NodeId) -> Option<Span> {
        Some(self.grammar.productions[tree.production(node)?].span)
    }

    /// A token beside the point that separates a list's items in one example, and follows its last item in the other.
    fn trailing_separator(&self, [one, other]: &[Tree; 2]) -> Option<Cause> {
        let is_both = |&at: &usize| {
            one.term_at(at) == other.term_at(at)
                && ((self.separates_items(one, at) && self.follows_list(other, at))
                    || (self.separates_items(other, at) && self.follows_list(one, at)))
        };
        let at = (one.point.saturating_sub(1)..=one.point).rev().find(is_both)?;
        one.term_at(at).map(Cause::TrailingSeparator)
    }

    /// Whether the token at `at` is in a list's own production, beside an item.
    fn separates_items(&self, tree: &Tree, at: usize) -> bool {
        let Some(parent) = tree.above(at).next() else { return false };
        let repeated =
            tree.children(parent).iter().filter(|&&child| tree.symbol(child) != tree.symbol(parent));
        repeated.count() > 1 && self.is_list_node(tree, parent)
    }

    /// Whether the token at `at` is optional, and only terminals come after it in a production that is no list's.
    fn follows_list(&self, tree: &Tree, at: usize) -> bool {
        let Some(holder) = tree.above(at).find(|&node| tree.range(node).start < at) else { return false };
        let children = tree.children(holder);
        let is_last =
            children.iter().all(|&child| tree.range(child).end <= at + 1 || tree.head(child).is_none());
        let is_in_option = tree
            .above(at)
            .next()
            .is_some_and(|parent| parent != holder && self.grammar.is_nullable(&[tree.symbol(parent)]));
        let has_form_without = |head| {
            self.grammar
                .productions_of(head)
                .any(|other| self.grammar.body(other).len() + 1 == children.len())
        };
        is_last
            && !self.is_list_node(tree, holder)
            && (is_in_option || tree.head(holder).is_some_and(has_form_without))
    }

    /// Whether the token after the point has its partner in the same production. `None` if it is no angle bracket.
    fn pairs_angles(&self, tree: &Tree) -> Option<bool> {
        let name = |term: TermId| self.grammar.terminals[term].to_lowercase();
        let next = name(tree.term_at(tree.point)?);
        let pair = ANGLES.into_iter().find(|pair| pair.contains(&next.as_str()))?;
        let siblings = tree.children(tree.above(tree.point).next()?);
        let names: Vec<String> =
            siblings.iter().filter_map(|&sibling| tree.symbol(sibling).term()).map(name).collect();
        Some(pair.iter().all(|angle| names.iter().any(|name| name == angle)))
    }

    /// For two trees of one sentence. The first reduces at the point.
    fn ambiguity(&self, trees: &[Tree; 2]) -> Option<Cause> {
        let [one, other] = trees;
        if trees.iter().all(|tree| tree.range(tree.item_node()).is_empty())
            && let [Some(left), Some(right)] = trees.each_ref().map(|tree| tree.head(tree.item_node()))
            && left != right
        {
            return Some(Cause::BothEmpty([left, right]));
        }
        if trees.iter().any(|tree| self.has_adjacent_lists(tree)) {
            return Some(Cause::AdjacentLists);
        }

        // The other causes differ in what the token after the point is attached to.
        let (one_joint, other_joint) = (one.joining_node()?, other.joining_node()?);
        if one.range(one_joint) == other.range(other_joint)
            && one.production(one_joint) == other.production(other_joint)
        {
            return None;
        }
        let is_same_joint = self.alternative(one, one_joint) == self.alternative(other, other_joint);
        let is_one_list = self.is_list_node(one, one_joint);
        // The construct that takes the token, which may hold it in a list.
        let outer = one.upwards(one_joint).find(|&node| !self.is_list_node(one, node));
        let inner = other.upwards(other_joint).find(|&node| !self.is_list_node(other, node));
        let inner_with_tail = inner.filter(|&inner| other.children_before_point(inner) > 1);

        if let (Some(outer), Some(inner)) = (outer, inner_with_tail)
            && self.alternative(one, outer) == self.alternative(other, inner)
        {
            return Some(Cause::Dangling);
        }
        let operands = one.children(one_joint);
        let has_left_operand = one.children_before_point(one_joint) == 1 && one.head(operands[0]).is_some();
        if is_same_joint && has_left_operand && (operands.len() > 2 || !is_one_list) {
            return Some(Cause::Operators);
        }
        if let Some(inner) = inner_with_tail
            && one.range(one_joint).start < other.range(inner).start
            && has_short_form(trees, inner)
        {
            return Some(Cause::Dangling);
        }
        if is_one_list && self.is_list_node(other, other_joint) {
            let is_whole_item = inner.is_some_and(|inner| other.children(inner).len() == 1 || is_same_joint);
            let is_in_list =
                other.upwards(other_joint).nth(1).is_some_and(|parent| self.is_list_node(other, parent));
            if is_whole_item || is_in_list {
                return Some(Cause::ListOfLists);
            }
        }
        self.neighbours(one, one_joint)
            .or_else(|| self.neighbours(other, other_joint))
            .map(Cause::Unseparated)
    }

    /// The two children of `node` that meet at the point, if both are nonterminals and the second is no mere
    /// operator or separator.
    fn neighbours(&self, tree: &Tree, node: NodeId) -> Option<[NontermId; 2]> {
        let children = tree.nonempty_children(node);
        let at = children.iter().position(|&child| tree.range(child).start == tree.point)?;
        let is_operator = at + 1 < children.len() && tree.range(children[at]).len() == 1;
        if at == 0 || is_operator {
            return None;
        }
        let (first, second) = (tree.head(children[at - 1])?, tree.head(children[at])?);
        // In `List → List Item`, it is two items that meet.
        let is_rest_of_list = self.is_list(first) && Some(first) == tree.head(node);
        Some([if is_rest_of_list { second } else { first }, second])
    }

    /// Whether one list ends at the point, and another of the same kind begins there.
    fn has_adjacent_lists(&self, tree: &Tree) -> bool {
        let first_token = |node| tree.tokens[tree.range(node)].first().map(|&token| tree.symbol(token));
        let meet = |&[left, right]: &[NodeId; 2]| {
            tree.range(left).end == tree.point
                && (tree.symbol(left) == tree.symbol(right) || first_token(left) == first_token(right))
                && self.is_list_node(tree, left)
                && self.is_list_node(tree, right)
        };
        tree.spine()
            .any(|node| !self.is_list_node(tree, node) && tree.children(node).array_windows().any(meet))
    }
}

/// Whether a node of the first tree ends at the point, and has the children that `long`, in the second, has up to
/// there: `if c S` for `if c S else S`.
fn has_short_form([one, other]: &[Tree; 2], long: NodeId) -> bool {
    let starts = |tree: &Tree, node| -> Vec<usize> {
        let starts = tree.children(node).iter().map(|&child| tree.range(child).start);
        starts.filter(|&start| start < tree.point).collect()
    };
    one.spine().any(|node| one.range(node).end == one.point && starts(one, node) == starts(other, long))
}

/// For two sentences that differ only past the lookahead.
fn short_lookahead(problem: &ConflictProblem, trees: &[Tree; 2]) -> Option<Cause> {
    let [one, other] = trees.each_ref().map(|tree| tree.example.sentence());
    match common_prefix(&one, &other).checked_sub(trees[0].point)? {
        0 => None,
        1 if problem.kind == Kind::ShiftReduce || problem.terms.len() == 1 => Some(Cause::TwoTokens),
        _ => Some(Cause::LateDifference),
    }
}
