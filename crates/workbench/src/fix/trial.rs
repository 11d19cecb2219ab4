//! Tries a proposal: it is applied, read again, analysed and compared with the grammar as it was.

use std::hash::BuildHasher;
use std::ops::ControlFlow;

use calc_lr_base::source::{Edit, Patch, Source, Span};
use foldhash::fast::FixedState;
use foldhash::{HashMap, HashSet};

use super::written::Written;
use crate::analysis::{Analysis, Conflicts, CountedCells, Counts, ItemConflict, Winner};
use crate::compare::{Effort, compare};
use crate::conflict::ConflictDetails;
use crate::model::grammar::{Grammar, Symbol};
use crate::model::requirements::Requirements;
use crate::read::{Definition, read_edited};

/// A grammar with more gets no fix.
const MAX_CONFLICTS_VISITED: usize = 300_000;

/// A clash as it stays when rules are renamed or moved: by its tokens, and where its dots stand among them.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Signature(u64);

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
pub(super) struct Findings {
    pub(super) analyses: Vec<Analysis>,
    conflicts: HashSet<([Span; 2], Signature)>,
    decisions: HashMap<(String, String), Winner>,
    counts: Counts,
}

impl Findings {
    /// `None` as soon as `is_allowed` refuses a clash, or a limit is passed.
    fn gather(
        definition: &Definition,
        starts: &[String],
        requirements: Requirements,
        is_allowed: impl Fn(Signature) -> bool,
    ) -> Option<Self> {
        let mut findings = Self {
            analyses: Vec::new(),
            conflicts: HashSet::default(),
            decisions: HashMap::default(),
            counts: Counts::default(),
        };
        let mut counted = CountedCells::default();
        for start in starts {
            let analysis = Analysis::new(&definition.bottom_up, definition.bottom_up.find(start)?).ok()?;
            let (survey, grammar) = (
                Conflicts::new(&analysis, requirements.method, requirements.is_minimal).ok()?,
                &analysis.grammar,
            );
            let (mut seen, mut is_refused) = (0, false);
            let visit = |conflict: ItemConflict| {
                let signature = Signature::of(grammar, conflict);
                findings.conflicts.insert((conflict.spans(grammar), signature));
                seen += 1;
                is_refused = seen == MAX_CONFLICTS_VISITED || !is_allowed(signature);
                if is_refused { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            };
            survey.visit(visit).ok().filter(|()| !is_refused)?;
            if let Some(resolved) = &survey.resolved {
                findings.counts = findings.counts + resolved.counts(requirements.is_minimal, &mut counted);
                let named = |conflict: ItemConflict| {
                    (
                        grammar.show(conflict.items[0].production, None),
                        grammar.terminals[conflict.term].clone(),
                    )
                };
                findings.decisions.extend(
                    resolved
                        .resolved_conflicts()
                        .into_iter()
                        .map(|decision| (named(decision.conflict), decision.winner)),
                );
            }
            drop(survey);
            findings.analyses.push(analysis);
        }
        Some(findings)
    }

    pub(super) fn new(
        definition: &Definition,
        starts: &[String],
        requirements: Requirements,
    ) -> Option<Self> {
        Self::gather(definition, starts, requirements, |_| true)
    }

    /// The work of one more like it, in items of automata.
    pub(super) fn size(&self) -> usize {
        self.analyses.iter().map(Analysis::cost).sum()
    }
}

pub(super) struct Trial<'a> {
    pub(super) written: Written<'a>,
    pub(super) starts: &'a [String],
    pub(super) requirements: Requirements,
    pub(super) before: &'a Findings,
}

impl Trial<'_> {
    /// The edits, and the text with them, if the conflict is gone, there is no new one, precedence decides what it
    /// did, comments and actions survive, and no sentence is found that only one of the two accepts.
    pub(super) fn run(&self, details: &ConflictDetails, mut edits: Vec<Edit>) -> Option<(Patch, Source)> {
        let (definition, source) = (self.written.definition, self.written.source);
        let patch = Patch::new(edits.clone()).filter(|patch| !patch.is_empty())?;
        let edited = source.patched(&patch).ok()?;
        let again = read_edited(definition, &edited).filter(|again| {
            again.warnings.len() <= definition.warnings.len() || definition.own_method().is_some()
        })?;
        self.keeps_comments_and_actions(&patch, &again, &edited).then_some(())?;
        let own: HashSet<[Span; 2]> = details.pairs.iter().copied().collect();
        let others: HashSet<Signature> = self
            .before
            .conflicts
            .iter()
            .filter(|conflict| !own.contains(&conflict.0))
            .map(|conflict| conflict.1)
            .collect();
        let after = Findings::gather(&again, self.starts, self.requirements, |signature| {
            others.contains(&signature)
        })?;
        let keeps_decisions = after
            .decisions
            .iter()
            .all(|(key, winner)| self.before.decisions.get(key).is_none_or(|old| old == winner));
        (keeps_decisions && after.conflicts.len() < self.before.conflicts.len()).then_some(())?;
        for (old, new) in self.before.analyses.iter().zip(&after.analyses) {
            let tables = [definition.general_table(old).ok()?, again.general_table(new).ok()?];
            compare(tables.each_ref(), Effort::EDIT).is_convincing().then_some(())?;
        }
        // An `%expect` that is now too high would be an error, so it is lowered.
        let allowances = [self.requirements.shift_reduce, self.requirements.reduce_reduce]
            .into_iter()
            .zip(after.counts.conflicts());
        edits.extend(allowances.filter_map(|(allowance, left)| {
            Some(Edit::replace(allowance.filter(|allowance| allowance.count > left)?.span, left.to_string()))
        }));
        let patch = Patch::new(edits)?;
        Some((patch.clone(), source.patched(&patch).ok()?))
    }

    fn keeps_comments_and_actions(&self, patch: &Patch, again: &Definition, edited: &Source) -> bool {
        let written = self.written;
        let mut comments = patch.edits().iter().flat_map(|edit| written.comments(written.text(edit.span())));
        // Yacc's `$1` may have got another number.
        let actions = |definition: &Definition, source: &Source| -> HashSet<String> {
            let spans = definition
                .rules
                .iter()
                .flat_map(|rule| &rule.alternatives)
                .flat_map(|each| each.action.iter().chain(&each.blocks));
            spans
                .map(|&span| {
                    source.slice(span).replace(|sign: char| sign.is_whitespace() || sign.is_ascii_digit(), "")
                })
                .collect()
        };
        comments.all(|(_, comment)| patch.edits().iter().any(|edit| edit.text().contains(comment)))
            && actions(written.definition, written.source).is_subset(&actions(again, edited))
    }
}
