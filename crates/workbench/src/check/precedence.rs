//! Warnings about what precedence did, and failed to do.

use calc_lr_base::diagnostic::{Code, Diagnostic};
use calc_lr_base::source::Span;
use calc_lr_base::text::{join_first, quote};
use foldhash::HashSet;
use index_vec::{IndexVec, index_vec};

use crate::analysis::ResolvedTable;
use crate::model::grammar::{Grammar, ProdId, Symbol, TermId};

/// What the tables of all start symbols show together.
#[derive(Debug)]
pub(super) struct Effects {
    /// `None` for a production that no start symbol leads to.
    is_reduced: IndexVec<ProdId, Option<bool>>,
    /// The tokens whose precedence took part in a decision.
    deciding: HashSet<TermId>,
    /// Each production with a token that it was decided against.
    decisions: HashSet<(ProdId, TermId)>,
}

impl Effects {
    pub(super) fn new(grammar: &Grammar) -> Self {
        Self {
            is_reduced: index_vec![None; grammar.productions.len()],
            deciding: HashSet::default(),
            decisions: HashSet::default(),
        }
    }

    pub(super) fn add(&mut self, resolved: &ResolvedTable) {
        let grammar = &resolved.table.analysis.grammar;
        for (production, is_reduced) in self.is_reduced.iter_mut_enumerated() {
            if grammar.is_reachable[grammar.head(production)]
                && grammar.shortest.is_productive(grammar.body(production))
            {
                *is_reduced = Some(*is_reduced == Some(true) || resolved.is_reduced[production]);
            }
        }
        for conflict in resolved.resolved_conflicts().into_iter().map(|decision| decision.conflict) {
            self.deciding.extend(
                grammar.ruling_token(conflict.items[0].production).into_iter().chain([conflict.term]),
            );
            self.decisions.insert((conflict.items[0].production, conflict.term));
        }
    }

    pub(super) fn decisions(&self) -> usize {
        self.decisions.len()
    }

    pub(super) fn warnings(&self, grammar: &Grammar) -> Vec<Diagnostic> {
        self.never_reduced(grammar).chain(self.idle_declarations(grammar)).collect()
    }

    /// An alternative may expand to several productions, and is useless only if all are.
    fn never_reduced(&self, grammar: &Grammar) -> impl Iterator<Item = Diagnostic> {
        let spans = |wanted: bool| {
            let own = self.is_reduced.iter_enumerated().filter(move |entry| *entry.1 == Some(wanted));
            own.map(|(production, _)| (grammar.productions[production].span, grammar.head(production)))
        };
        let mut seen: HashSet<_> = spans(true).collect();
        spans(false).filter(move |entry| seen.insert(*entry)).map(|(span, head)| {
            let name = quote(grammar.written_name(Symbol::Nonterm(head)));
            let message = match grammar.nonterminals[head].is_action {
                true => format!("the mid-rule action {name} never runs"),
                false => format!("this alternative of {name} is never reduced"),
            };
            Diagnostic::warning(Code::NeverReduced, span, message).here("another action always wins")
        })
    }

    fn idle_declarations(&self, grammar: &Grammar) -> impl Iterator<Item = Diagnostic> {
        const MAX_NAMED: usize = 4;
        grammar.precedence.levels.iter().filter_map(|level| {
            let idle: Vec<&(TermId, Span)> =
                level.tokens.iter().filter(|token| !self.deciding.contains(&token.0)).collect();
            let names = join_first(idle.iter().map(|token| grammar.term_words(token.0)), MAX_NAMED);
            let message = format!("the precedence of {names} decides nothing");
            let warning = Diagnostic::warning(Code::UselessPrecedence, idle.first()?.1, message);
            Some(
                warning
                    .here("no conflict is settled by this")
                    .with_repeats(idle[1..].iter().map(|token| token.1)),
            )
        })
    }
}
