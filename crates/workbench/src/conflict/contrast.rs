//! Shows two examples side by side, with only what tells them apart.

use std::ops::Range;

use calc_lr_base::source::Source;
use foldhash::HashSet;

use super::example::common_prefix;
use super::tree::{Tree, start_of_items};
use crate::analysis::{NodeId, Visit};
use crate::model::grammar::{Grammar, ProdId, Symbol};
use crate::tokens::words::Words;

/// Context of more than `MAX_CONTEXT` tokens is cut down to `KEPT_CONTEXT`.
const MAX_CONTEXT: usize = 8;
const KEPT_CONTEXT: usize = 3;

/// How much of a tree is shown. The least that makes the two differ is taken.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Detail {
    /// The phrases that only this tree has, without chains of rules that have one child.
    Phrases,
    Chains,
    /// Repetitions too.
    Everything,
    /// With the place of each alternative.
    Places,
    /// With its number among those that one alternative expands to.
    Expansions,
}

pub(super) struct Contrast<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) words: &'a Words,
    pub(super) source: &'a Source,
    pub(super) trees: &'a [Tree<'a>; 2],
}

impl Contrast<'_> {
    /// For two trees of one sentence: the least subtrees that hold all their differences.
    fn focus(&self) -> [NodeId; 2] {
        let [one, other] = self.trees;
        let mut focus = [one.example.root, other.example.root];
        let [ones, others] = [one, other].map(|side| side.example.forest.fingerprints(side.example.root));
        while one.production(focus[0]) == other.production(focus[1]) {
            let pairs = one.children(focus[0]).iter().zip(other.children(focus[1]));
            let mut differing = pairs.filter(|&(&left, &right)| ones[&left] != others[&right]);
            match (differing.next(), differing.next()) {
                (Some((&left, &right)), None) => focus = [left, right],
                _ => break,
            }
        }
        // Each is widened to a rule that the author wrote, and if possible to one with some text.
        [0, 1].map(|at| {
            let side = &self.trees[at];
            let named = || side.upwards(focus[at]).filter(|&node| self.is_written_rule(side, node));
            named().find(|&node| !side.range(node).is_empty()).or_else(|| named().next()).unwrap_or(focus[at])
        })
    }

    /// The sentence with `•` at the point, and `…` for context that is long and plays no part.
    pub(super) fn sentence_with_point(&self, side: usize, is_ambiguous: bool) -> String {
        let tree = &self.trees[side];
        let sentence = tree.example.sentence();
        if sentence.is_empty() {
            return "• (the empty input)".to_owned();
        }
        let matters = if is_ambiguous { tree.range(self.focus()[side]) } else { self.decisive(side) };
        let start = matters.start.min(tree.point);
        let end = matters.end.max(tree.point).min(sentence.len());
        let start = if start > MAX_CONTEXT { start - KEPT_CONTEXT } else { 0 };
        let end = if sentence.len() - end > MAX_CONTEXT { end + KEPT_CONTEXT } else { sentence.len() };
        let [before, after] =
            [start..tree.point, tree.point..end].map(|part| self.words.sentence(&sentence[part]));
        let gap = |is_cut: bool| if is_cut { "…" } else { "" };
        let parts = [gap(start > 0), &before, "•", &after, gap(end < sentence.len())];
        parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" ")
    }

    /// From where the items begin to where the sentences part.
    fn decisive(&self, side: usize) -> Range<usize> {
        let [one, other] = self.trees.each_ref().map(|side| side.example.sentence());
        let parting = common_prefix(&one, &other);
        start_of_items(self.trees).min(parting)..parting.max(self.trees[side].point) + 1
    }

    /// Two trees of one sentence, as `⟨E: ⟨E: a + a⟩ + a⟩`. They never read alike.
    pub(super) fn bracketed_trees(&self) -> [String; 2] {
        let focus = self.focus();
        let show = |detail| [0, 1].map(|side| self.bracketed(side, focus[side], detail));
        let plainer = [Detail::Phrases, Detail::Chains, Detail::Everything, Detail::Places];
        plainer
            .into_iter()
            .map(show)
            .find(|[one, other]| one != other)
            .unwrap_or_else(|| show(Detail::Expansions))
    }

    /// False for a terminal, and for a repetition or a group.
    fn is_written_rule(&self, tree: &Tree, node: NodeId) -> bool {
        tree.head(node).is_some_and(|head| self.grammar.nonterminals[head].rule.is_some())
    }

    /// Whether it has two children with text, once repetitions and groups are dissolved into it.
    fn branches(&self, tree: &Tree, node: NodeId) -> bool {
        let mut count = 0;
        let mut pending = tree.children(node).to_vec();
        while count < 2
            && let Some(child) = pending.pop()
        {
            if tree.head(child).is_some() && !self.is_written_rule(tree, child) {
                pending.extend(tree.children(child));
            } else if !tree.range(child).is_empty() {
                count += 1;
            }
        }
        count == 2
    }

    fn bracketed(&self, side: usize, focus: NodeId, detail: Detail) -> String {
        let (tree, other) = (&self.trees[side], &self.trees[1 - side]);
        let phrase = |tree: &Tree, node| (tree.production(node), tree.range(node));
        let theirs: HashSet<_> = other.nodes().map(|node| phrase(other, node)).collect();
        let conflicting_rules = self.trees.each_ref().map(|tree| {
            tree.spine().find(|&node| self.is_written_rule(tree, node)).map(|node| tree.symbol(node))
        });
        let is_detailed_enough = |node| match detail {
            Detail::Phrases => {
                self.is_written_rule(tree, node)
                    && (self.branches(tree, node) || conflicting_rules.contains(&Some(tree.symbol(node))))
            }
            Detail::Chains => self.is_written_rule(tree, node),
            Detail::Everything | Detail::Places | Detail::Expansions => true,
        };
        let is_shown =
            |node| node == focus || (!theirs.contains(&phrase(tree, node)) && is_detailed_enough(node));
        let mut text = String::new();
        for visit in tree.example.forest.walk(focus) {
            match visit {
                Visit::Enter(node) if let Symbol::Term(term) = tree.symbol(node) => {
                    text += &format!(" {}", self.words.of(term))
                }
                Visit::Enter(node)
                    if let Some(production) = tree.production(node)
                        && is_shown(node) =>
                {
                    text += &format!(" ⟨{}:", self.title(production, detail));
                }
                Visit::Leave(node) if tree.production(node).is_some() && is_shown(node) => {
                    text += if text.ends_with(':') && tree.range(node).is_empty() { " ε⟩" } else { "⟩" };
                }
                _ => {}
            }
        }
        text.trim_start().to_owned()
    }

    fn title(&self, production: ProdId, detail: Detail) -> String {
        let grammar = self.grammar;
        let head = grammar.head(production);
        let name = grammar.shown_name(head);
        let at = self.source.position(grammar.productions[production].span.start());
        match detail {
            Detail::Places => format!("{name} at {}:{}", at.line, at.column),
            Detail::Expansions => format!(
                "{name}, way {}",
                1 + grammar.productions_of(head).take_while(|&other| other != production).count()
            ),
            _ => name,
        }
    }
}
