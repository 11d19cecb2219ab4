//! Names the kind of a conflict from the shape of its two examples. Only angle brackets are known by name.

use calc_lr_base::source::Span;
use index_vec::{IndexVec, index_vec};

use super::diagnosis::{Cause, Diagnosis, Kind};
use super::outline::Outline;
use crate::analysis::{Augmented, NodeId};
use crate::model::grammar::{NontermId, Symbol, TermId};

const ANGLES: [[&str; 2]; 4] = [["<", ">"], ["lt", "gt"], ["less", "greater"], ["langle", "rangle"]];

pub(super) struct Classifier<'a> {
    grammar: &'a Augmented,
    /// For a nonterminal that derives itself, the index of its cycle in `components`.
    cycles: IndexVec<NontermId, Option<usize>>,
    components: Vec<Vec<NontermId>>,
}

impl<'a> Classifier<'a> {
    pub(super) fn new(grammar: &'a Augmented) -> Self {
        let components = grammar.shortest.unit_derivations(grammar).cyclic_components();
        let components: Vec<Vec<NontermId>> =
            components.into_iter().map(|members| members.into_iter().map(NontermId::new).collect()).collect();
        let mut cycles = index_vec![None; grammar.nonterminals.len()];
        for (index, members) in components.iter().enumerate() {
            members.iter().for_each(|&member| cycles[member] = Some(index));
        }
        Self { grammar, cycles, components }
    }

    pub(super) fn classify(&self, diagnosis: &Diagnosis) -> Option<Cause> {
        let (grammar, items) =
            (self.grammar, diagnosis.items.map(|item| &self.grammar.productions[item.production]));
        if items.iter().any(|production| grammar.nonterminals[production.head].is_action) {
            return Some(Cause::MidRuleAction);
        } else if diagnosis.kind == Kind::ReduceReduce
            && (items[0].head, &items[0].body) == (items[1].head, &items[1].body)
        {
            // One alternative expands to the same body twice if either of two parts can be the one left out.
            return Some(if items[0].span == items[1].span {
                Cause::AdjacentLists
            } else {
                Cause::Duplicate
            });
        }
        let sides = diagnosis.examples.as_ref()?.each_ref().map(Outline::new);
        let of_any = || {
            self.cycle(&sides).or_else(|| self.trailing_separator(&sides)).or_else(|| self.generics(&sides))
        };
        of_any().or_else(|| {
            if diagnosis.is_ambiguous() {
                self.ambiguity(&sides).or(Some(Cause::SameText))
            } else {
                self.lookahead(diagnosis, &sides)
            }
        })
    }

    fn cycle(&self, sides: &[Outline; 2]) -> Option<Cause> {
        let find = |side: &Outline| {
            // Up to the first phrase that has more text than the item's.
            let own = side.range(side.mark());
            let height = side.upwards(side.mark()).take_while(|&node| side.range(node) == own).count();
            side.upwards(side.mark()).take(height + 1).find_map(|node| self.cycles[side.head(node)?])
        };
        Some(match &self.components[sides.iter().find_map(find)?][..] {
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
            body.strip_prefix(&[own])
                .or(body.strip_suffix(&[own]))
                .filter(|rest| !rest.is_empty() && !rest.contains(&own))
        };
        let is_base = |body: &[Symbol]| {
            !body.contains(&own)
                && bodies()
                    .filter_map(repeated)
                    .take(20)
                    .any(|rest| rest.starts_with(body) || rest.ends_with(body))
        };
        bodies().any(|body| repeated(body).is_some())
            && bodies().all(|body| repeated(body).is_some() || is_base(body))
    }

    fn is_list_node(&self, side: &Outline, node: NodeId) -> bool {
        side.head(node).is_some_and(|head| self.is_list(head))
    }

    fn span(&self, side: &Outline, node: NodeId) -> Option<Span> {
        Some(self.grammar.productions[side.production(node)?].span)
    }

    /// A token that parts the items of a list in one example, and follows its last item in the other.
    fn trailing_separator(&self, sides: &[Outline; 2]) -> Option<Cause> {
        let point = sides[0].point;
        let parts_items = |side: &Outline, at: usize| {
            let holds_an_item = |node| {
                side.children(node).iter().filter(|&&child| side.symbol(child) != side.symbol(node)).count()
                    > 1
            };
            side.above(at).next().is_some_and(|node| self.is_list_node(side, node) && holds_an_item(node))
        };
        let follows_list = |side: &Outline, at: usize| {
            let Some(holder) = side.above(at).find(|&node| side.range(node).start < at) else { return false };
            let is_last_but_closers = side
                .children(holder)
                .iter()
                .all(|&child| side.range(child).end <= at + 1 || side.head(child).is_none());
            let is_optional = |head| {
                self.grammar
                    .productions_of(head)
                    .any(|other| self.grammar.body(other).len() + 1 == side.children(holder).len())
            };
            let is_in_option = side
                .above(at)
                .next()
                .is_some_and(|parent| parent != holder && self.grammar.is_nullable(&[side.symbol(parent)]));
            !self.is_list_node(side, holder)
                && is_last_but_closers
                && (is_in_option || side.head(holder).is_some_and(is_optional))
        };
        let term = |side: &Outline, at: usize| side.symbol(*side.tokens.get(at)?).term();
        let is_so = |&at: &usize| {
            (0..2).any(|one| parts_items(&sides[one], at) && follows_list(&sides[1 - one], at))
                && term(&sides[0], at) == term(&sides[1], at)
        };
        let at = [Some(point), point.checked_sub(1)].into_iter().flatten().find(is_so)?;
        term(&sides[0], at).map(Cause::TrailingSeparator)
    }

    /// Angle brackets that are a pair in one example, and not in the other.
    fn generics(&self, sides: &[Outline; 2]) -> Option<Cause> {
        let name = |term: TermId| self.grammar.terminals[term].to_lowercase();
        let is_paired = |side: &Outline| {
            let (holder, next) =
                (side.above(side.point).next()?, name(side.symbol(side.tokens[side.point]).term()?));
            let pair = ANGLES.into_iter().find(|pair| pair.contains(&next.as_str()))?;
            let own: Vec<String> = side
                .children(holder)
                .iter()
                .filter_map(|&child| side.symbol(child).term())
                .map(name)
                .collect();
            Some(pair.iter().all(|angle| own.iter().any(|name| name == angle)))
        };
        (is_paired(&sides[0])? != is_paired(&sides[1])?).then_some(Cause::Generics)
    }

    fn ambiguity(&self, sides: &[Outline; 2]) -> Option<Cause> {
        let [one, other] = sides;
        if let [Some(left), Some(right)] =
            sides.each_ref().map(|side| side.head(side.mark()).filter(|_| side.range(side.mark()).is_empty()))
            && left != right
        {
            return Some(Cause::BothEmpty([left, right]));
        } else if sides.iter().any(|side| self.has_adjacent_lists(side)) {
            return Some(Cause::AdjacentLists);
        }
        let attached = [one.attachment()?, other.attachment()?];
        if one.range(attached[0]) == other.range(attached[1])
            && one.production(attached[0]) == other.production(attached[1])
        {
            return None;
        }
        let owner = |side: usize| {
            sides[side].upwards(attached[side]).find(|&node| !self.is_list_node(&sides[side], node))
        };
        let is_same = |nodes: [NodeId; 2]| self.span(one, nodes[0]) == self.span(other, nodes[1]);
        let is_operator =
            one.children_before_point(attached[0]) == 1 && one.head(one.children(attached[0])[0]).is_some();
        let unseparated =
            || (0..2).find_map(|side| self.neighbours(&sides[side], attached[side])).map(Cause::Unseparated);
        match [owner(0), owner(1)] {
            [Some(outer), Some(inner)]
                if is_same([outer, inner]) && other.children_before_point(inner) > 1 =>
            {
                Some(Cause::Dangling)
            }
            _ if is_same(attached)
                && is_operator
                && (one.children(attached[0]).len() > 2 || !self.is_list_node(one, attached[0])) =>
            {
                Some(Cause::Operators)
            }
            [_, Some(inner)]
                if other.children_before_point(inner) > 1
                    && one.range(attached[0]).start < other.range(inner).start
                    && self.has_short_form(sides, inner) =>
            {
                Some(Cause::Dangling)
            }
            _ if !self.is_list_node(one, attached[0]) => unseparated(),
            [_, Some(inner)]
                if self.is_list_node(other, attached[1])
                    && (other.children(inner).len() == 1 || is_same(attached)) =>
            {
                Some(Cause::ListOfLists)
            }
            _ if self.is_list_node(other, attached[1])
                && other.upwards(attached[1]).nth(1).is_some_and(|node| self.is_list_node(other, node)) =>
            {
                Some(Cause::ListOfLists)
            }
            _ => unseparated(),
        }
    }

    /// Whether the first tree has a phrase that ends at the point, and is divided as `long` in the second is up to there.
    fn has_short_form(&self, [one, other]: &[Outline; 2], long: NodeId) -> bool {
        let starts = |side: &Outline, node| {
            Vec::from_iter(
                side.children(node)
                    .iter()
                    .map(|&child| side.range(child).start)
                    .filter(|&start| start < side.point),
            )
        };
        one.upwards(one.mark())
            .any(|node| one.range(node).end == one.point && starts(one, node) == starts(other, long))
    }

    /// The two phrases that meet at the point, if the second is no mere operator or separator.
    fn neighbours(&self, side: &Outline, node: NodeId) -> Option<[NontermId; 2]> {
        let solid: Vec<NodeId> =
            side.children(node).iter().copied().filter(|&child| !side.range(child).is_empty()).collect();
        let second = solid.iter().position(|&child| side.range(child).start == side.point)?;
        let is_sign = second + 1 < solid.len() && side.range(solid[second]).len() == 1;
        let (first, second) =
            (side.head(solid[second.checked_sub(1)?])?, side.head(solid[second]).filter(|_| !is_sign)?);
        Some([if self.is_list(first) && Some(first) == side.head(node) { second } else { first }, second])
    }

    /// Whether one list ends at the point, and another of the same kind begins there.
    fn has_adjacent_lists(&self, side: &Outline) -> bool {
        let first_token = |node| side.tokens[side.range(node)].first().map(|&token| side.symbol(token));
        let meet = |pair: &[NodeId]| {
            side.range(pair[0]).end == side.point
                && (side.symbol(pair[0]) == side.symbol(pair[1])
                    || first_token(pair[0]) == first_token(pair[1]))
                && pair.iter().all(|&node| self.is_list_node(side, node))
        };
        side.upwards(side.mark())
            .any(|node| !self.is_list_node(side, node) && side.children(node).windows(2).any(meet))
    }

    fn lookahead(&self, diagnosis: &Diagnosis, sides: &[Outline; 2]) -> Option<Cause> {
        let [one, other] = sides.each_ref().map(|side| side.example.sentence());
        let parting = one.iter().zip(&other).take_while(|(left, right)| left == right).count();
        match parting.checked_sub(sides[0].point)? {
            0 => None,
            1 if diagnosis.kind == Kind::ShiftReduce || diagnosis.terms.len() == 1 => Some(Cause::TwoTokens),
            _ => Some(Cause::LateDifference),
        }
    }
}
