//! Shows two examples side by side, with only what tells them apart.

use std::ops::Range;

use calc_lr_base::source::Source;
use foldhash::HashSet;

use super::outline::Outline;
use crate::analysis::{NodeId, Visit};
use crate::model::grammar::{Grammar, ProdId, Symbol};
use crate::tokens::words::Words;

/// This many tokens of context are no trouble, and keep the example a whole sentence.
const MOST_CONTEXT: usize = 8;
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
    pub(super) sides: &'a [Outline<'a>; 2],
}

impl Contrast<'_> {
    /// For two trees of one sentence: the least subtrees that hold all their differences.
    fn focus(&self) -> [NodeId; 2] {
        let ([one, other], mut focus) = (self.sides, self.sides.each_ref().map(|side| side.example.root));
        let [ones, others] = [one, other].map(|side| side.example.forest.fingerprints(side.example.root));
        while one.production(focus[0]) == other.production(focus[1]) {
            let pairs = one.children(focus[0]).iter().zip(other.children(focus[1]));
            let mut differing = pairs.filter(|&(&left, &right)| ones[&left] != others[&right]);
            match (differing.next(), differing.next()) {
                (Some((&left, &right)), None) => focus = [left, right],
                _ => break,
            }
        }
        [0, 1].map(|at| {
            let side = &self.sides[at];
            let named = || side.upwards(focus[at]).filter(|&node| self.is_named(side, node));
            named().find(|&node| !side.range(node).is_empty()).or_else(|| named().next()).unwrap_or(focus[at])
        })
    }

    /// The sentence with `•` at the point, and `…` for context that is long and plays no part.
    pub(super) fn pointed(&self, side: usize, is_ambiguous: bool) -> String {
        let (outline, sentence) = (&self.sides[side], self.sides[side].example.sentence());
        let matters = if is_ambiguous { outline.range(self.focus()[side]) } else { self.decisive(side) };
        let (start, end) =
            (matters.start.min(outline.point), matters.end.max(outline.point).min(sentence.len()));
        let start = if start > MOST_CONTEXT { start - KEPT_CONTEXT } else { 0 };
        let end = if sentence.len() - end > MOST_CONTEXT { end + KEPT_CONTEXT } else { sentence.len() };
        let [before, after] =
            [start..outline.point, outline.point..end].map(|part| self.words.sentence(&sentence[part]));
        if sentence.is_empty() {
            return "• (the empty input)".to_owned();
        }
        let gap = |is_cut: bool| if is_cut { "…" } else { "" };
        let parts = [gap(start > 0), &before, "•", &after, gap(end < sentence.len())];
        parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" ")
    }

    /// From where the items begin to where the sentences part.
    fn decisive(&self, side: usize) -> Range<usize> {
        let [one, other] = self.sides.each_ref().map(|side| side.example.sentence());
        let parting = one.iter().zip(&other).take_while(|(left, right)| left == right).count();
        let start = self.sides.iter().map(|side| side.range(side.mark()).start).min().unwrap_or_default();
        start.min(parting)..parting.max(self.sides[side].point) + 1
    }

    /// Two trees of one sentence, as `⟨E: ⟨E: a + a⟩ + a⟩`. They never read alike.
    pub(super) fn trees(&self) -> [String; 2] {
        let focus = self.focus();
        let show = |detail| [0, 1].map(|side| self.tree(side, focus[side], detail));
        let plainer = [Detail::Phrases, Detail::Chains, Detail::Everything, Detail::Places];
        plainer
            .into_iter()
            .map(show)
            .find(|[one, other]| one != other)
            .unwrap_or_else(|| show(Detail::Expansions))
    }

    fn is_named(&self, outline: &Outline, node: NodeId) -> bool {
        outline.head(node).is_some_and(|head| self.grammar.nonterminals[head].rule.is_some())
    }

    /// How many children it has once repetitions are dissolved, counted up to 2.
    fn width(&self, outline: &Outline, node: NodeId) -> usize {
        let (mut width, mut pending) = (0, outline.children(node).to_vec());
        while let Some(child) = pending.pop().filter(|_| width < 2) {
            match outline.head(child).is_none() || self.is_named(outline, child) {
                true => width += usize::from(!outline.range(child).is_empty()),
                false => pending.extend(outline.children(child)),
            }
        }
        width
    }

    fn tree(&self, side: usize, focus: NodeId, detail: Detail) -> String {
        let (outline, other) = (&self.sides[side], &self.sides[1 - side]);
        let phrase = |outline: &Outline, node| (outline.production(node), outline.range(node));
        let theirs: HashSet<_> =
            other.example.forest.preorder(other.example.root).map(|node| phrase(other, node)).collect();
        let marked = self
            .sides
            .each_ref()
            .map(|side| side.upwards(side.mark()).find(|&node| self.is_named(side, node)));
        let marked_symbols = [0, 1].map(|side| marked[side].map(|node| self.sides[side].symbol(node)));
        let is_shown = |node| {
            let (is_own, is_named) = (!theirs.contains(&phrase(outline, node)), self.is_named(outline, node));
            match detail {
                _ if node == focus => true,
                Detail::Phrases => {
                    is_own
                        && is_named
                        && (self.width(outline, node) > 1
                            || marked_symbols.contains(&Some(outline.symbol(node))))
                }
                Detail::Chains => is_own && is_named,
                _ => is_own,
            }
        };
        let mut text = String::new();
        for visit in outline.example.forest.walk(focus) {
            match visit {
                Visit::Enter(node) if let Symbol::Term(term) = outline.symbol(node) => {
                    text += &format!(" {}", self.words.of(term))
                }
                Visit::Enter(node)
                    if let Some(production) = outline.production(node).filter(|_| is_shown(node)) =>
                {
                    text += &format!(" ⟨{}:", self.title(production, detail));
                }
                Visit::Leave(node) if outline.production(node).is_some() && is_shown(node) => {
                    text +=
                        if text.ends_with(':') && outline.range(node).is_empty() { " ε⟩" } else { "⟩" };
                }
                _ => {}
            }
        }
        text.trim_start().to_owned()
    }

    fn title(&self, production: ProdId, detail: Detail) -> String {
        let (grammar, head) = (self.grammar, self.grammar.head(production));
        let (name, span) = (grammar.shown_name(head), grammar.productions[production].span);
        let at = self.source.position(span.start());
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
