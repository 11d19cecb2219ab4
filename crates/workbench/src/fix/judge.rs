//! Judges a proposal for a conflict: the edited grammar is read, analysed, and compared with the grammar as it was.

use std::hash::BuildHasher;
use std::ops::ControlFlow;

use calc_lr_base::source::{Edit, Patch, Source, Span};
use calc_lr_base::trial::Edited;
use foldhash::fast::FixedState;
use foldhash::{HashMap, HashSet};

use crate::analysis::{Analysis, Conflicts, CountedCells, Counts, ItemConflict, Winner};
use crate::compare::{Effort, compare};
use crate::conflict::ConflictDetails;
use crate::model::grammar::{Grammar, Symbol};
use crate::model::requirements::Requirements;
use crate::read::{Definition, read_edited};
use crate::syntax::{CodeKind, Document, Token, TokenKind};

/// A grammar with more gets no fix.
const MAX_CONFLICTS: usize = 300_000;

/// A conflict as it stays when rules are renamed or moved: by its tokens, and where its dots stand among them.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Signature(u64);

impl Signature {
    fn of(grammar: &Grammar, conflict: ItemConflict) -> Self {
        let outline = |symbol: &Symbol| symbol.term().map(|term| grammar.terminals[term].as_str());
        let mut items = conflict
            .items
            .map(|item| (item.dot(), grammar.body(item.production).iter().map(outline).collect::<Vec<_>>()));
        items.sort();
        Self(FixedState::default().hash_one((items, &grammar.terminals[conflict.term])))
    }
}

/// What a grammar's tables hold, from all its start symbols.
#[derive(Default)]
pub(super) struct Tables {
    pub(super) analyses: Vec<Analysis>,
    /// Each with the places of its two alternatives.
    conflicts: HashSet<([Span; 2], Signature)>,
    /// What precedence decided, for each production and token by name.
    decisions: HashMap<(String, String), Winner>,
    counts: Counts,
}

impl Tables {
    /// `None` as soon as `is_allowed` refuses a conflict, or a limit is passed.
    pub(super) fn new(
        definition: &Definition,
        starts: &[String],
        requirements: Requirements,
        is_allowed: impl Fn(Signature) -> bool,
    ) -> Option<Self> {
        let (mut tables, mut counted) = (Self::default(), CountedCells::default());
        for start in starts {
            let analysis = Analysis::new(&definition.bottom_up, definition.bottom_up.find(start)?).ok()?;
            let conflicts = Conflicts::new(&analysis, requirements.method, requirements.is_minimal).ok()?;
            let grammar = &analysis.grammar;
            let (mut visited, mut is_refused) = (0, false);
            let visit = |conflict: ItemConflict| {
                let signature = Signature::of(grammar, conflict);
                tables.conflicts.insert((conflict.spans(grammar), signature));
                visited += 1;
                is_refused = visited == MAX_CONFLICTS || !is_allowed(signature);
                if is_refused { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            };
            conflicts.visit(visit).ok()?;
            if is_refused {
                return None;
            }
            if let Some(resolved) = &conflicts.resolved {
                tables.counts = tables.counts + resolved.counts(requirements.is_minimal, &mut counted);
                for decision in resolved.resolved_conflicts() {
                    let ItemConflict { items, term, .. } = decision.conflict;
                    let names = (grammar.show(items[0].production, None), grammar.terminals[term].clone());
                    tables.decisions.insert(names, decision.winner);
                }
            }
            drop(conflicts);
            tables.analyses.push(analysis);
        }
        Some(tables)
    }

    /// The work of building them, in items of automata.
    pub(super) fn cost(&self) -> usize {
        self.analyses.iter().map(Analysis::cost).sum()
    }
}

pub(super) struct Judge<'a> {
    pub(super) definition: &'a Definition,
    pub(super) source: &'a Source,
    pub(super) starts: &'a [String],
    pub(super) requirements: Requirements,
    pub(super) before: &'a Tables,
}

impl Judge<'_> {
    /// Accepts the edits if the conflict is gone, there is no new one, precedence decides what it did, comments and
    /// actions survive, and no sentence is found that only one of the two grammars accepts.
    pub(super) fn accept(&self, details: &ConflictDetails, edited: Edited) -> Option<Edited> {
        let again = read_edited(self.definition, &edited.source)?;
        let old = Document { tree: &self.definition.tree, source: self.source };
        let new = Document { tree: &again.tree, source: &edited.source };
        if traps(&again) > traps(self.definition)
            || !keeps_comments(old, new)
            || !actions(old).is_subset(&actions(new))
        {
            return None;
        }
        let own: HashSet<[Span; 2]> = details.pairs.iter().copied().collect();
        let others = self.before.conflicts.iter().filter(|(places, _)| !own.contains(places));
        let allowed: HashSet<Signature> = others.map(|&(_, signature)| signature).collect();
        let after =
            Tables::new(&again, self.starts, self.requirements, |signature| allowed.contains(&signature))?;
        let is_kept = |(key, winner)| self.before.decisions.get(key).is_none_or(|old| old == winner);
        if after.conflicts.len() >= self.before.conflicts.len() || !after.decisions.iter().all(is_kept) {
            return None;
        }
        for (old, new) in self.before.analyses.iter().zip(&after.analyses) {
            let tables = [self.definition.general_table(old).ok()?, again.general_table(new).ok()?];
            if !compare(tables.each_ref(), Effort::EDIT).is_convincing() {
                return None;
            }
        }
        self.with_expectations_lowered(edited, after.counts)
    }

    /// An `%expect` that is now too high would be an error.
    fn with_expectations_lowered(&self, edited: Edited, counts: Counts) -> Option<Edited> {
        let mut edits = edited.patch.edits().to_vec();
        let expectations = [self.requirements.shift_reduce, self.requirements.reduce_reduce];
        for (expected, left) in expectations.into_iter().zip(counts.conflicts()) {
            if let Some(expected) = expected
                && expected.count > left
            {
                edits.push(Edit::replace(expected.span, left.to_string()));
            }
        }
        Edited::new(self.source, Patch::new(edits)?)
    }
}

fn traps(definition: &Definition) -> usize {
    definition.warnings.iter().filter(|warning| warning.is_trap()).count()
}

/// Whether each comment is there at least as often as it was.
fn keeps_comments(old: Document, new: Document) -> bool {
    fn tally<'a>(document: Document<'a>) -> HashMap<&'a str, usize> {
        let mut counts = HashMap::default();
        for comment in document.comments(Span::new(0, document.source.text().len())) {
            *counts.entry(document.text(comment)).or_default() += 1;
        }
        counts
    }
    let kept = tally(new);
    tally(old).into_iter().all(|(comment, count)| kept.get(comment).is_some_and(|&kept| kept >= count))
}

/// The tokens of each action. Only the number in a `$1` may change, so it is left out.
fn actions<'a>(document: Document<'a>) -> HashSet<Vec<&'a str>> {
    let is_fixed = |token: &&Token| !token.is_comment() && token.kind != TokenKind::Code(CodeKind::Position);
    let words =
        |code| document.tokens(code).iter().filter(is_fixed).map(|token| document.text(token.span)).collect();
    document
        .tree
        .rules()
        .flat_map(|rule| &rule.alternatives)
        .flat_map(|each| each.code())
        .map(words)
        .collect()
}
