//! Finds tokens that tie, which LALRPOP refuses, and tokens that can never win.

use std::collections::BTreeMap;

use calc_lr_base::source::Edit;

use regex_syntax::hir::{Capture, Hir, HirKind, Repetition};

use super::automaton::{Automaton, LexerState};
use super::engine::is_lazy;
use super::explanation::{Priority, rule_name};
use super::problem::{Named, Overlap, Remedy, Shadowed, TokenProblem};
use crate::model::error::GrammarError;
use crate::model::grammar::{Grammar, Notation};
use crate::model::lexicon::{Matcher, Rank, TokenRule};
use crate::syntax::Writer;
use crate::trials::Problem;

/// The pairs of rules that tie for first place, each with a shortest text for which they do.
type Ties = BTreeMap<(usize, usize), String>;

/// In source order. Outside `.lalrpop` files the earlier pattern wins a tie, which is no error.
pub(crate) fn token_problems(grammar: &Grammar, writer: &dyn Writer) -> Vec<TokenProblem> {
    let rules = &grammar.lexicon.rules;
    let may_tie = grammar.notation == Notation::Lalrpop && can_tie(rules);
    if !may_tie && !can_shadow(rules) {
        return Vec::new();
    }
    let mut problems = match (Finder { grammar, writer }).problems(may_tie) {
        Ok(problems) => problems,
        Err(limit) if may_tie => vec![TokenProblem::TooLarge(limit)],
        // Shadowing is a mere warning, so a search for it that passes a limit is dropped.
        Err(_) => Vec::new(),
    };
    problems.sort_by_key(Problem::span);
    problems
}

/// Spellings tie only if they are equal, so most grammars need no automaton.
fn can_tie(rules: &[TokenRule]) -> bool {
    let mut seen = foldhash::HashSet::default();
    let are_rivals =
        |pair: &[TokenRule]| pair[0].rank == pair[1].rank && matches!(pair[0].matcher, Matcher::Pattern(_));
    rules.windows(2).any(are_rivals) || rules.iter().any(|rule| !seen.insert(&rule.matcher))
}

fn can_shadow(rules: &[TokenRule]) -> bool {
    rules.iter().any(|rule| match &rule.matcher {
        Matcher::Pattern(_) => matches!(rule.rank, Rank::Declared { .. }),
        Matcher::Spelling(text) => text.trim().is_empty(),
    })
}

fn ties(rules: &[TokenRule], automaton: &Automaton) -> Ties {
    let mut ties = Ties::new();
    for (id, state) in automaton.states.iter_enumerated() {
        // A tie does no harm where a rule of a higher priority matches too. LALRPOP looks for
        // ties before it adds its own skipping of white space.
        let mut declared = state.matches.iter().copied().filter(|&rule| rules[rule].rank != Rank::First);
        if let Some((best, next)) = declared.next().zip(declared.next())
            && rules[best].rank == rules[next].rank
        {
            ties.entry((best, next)).or_insert_with(|| automaton.example(id));
        }
    }
    ties
}

/// LALRPOP's search for overlaps takes each byte of a literal for a character.
fn as_lalrpop_checks_it(pattern: &Hir) -> Hir {
    let parts = || pattern.kind().subs().iter().map(as_lalrpop_checks_it).collect();
    match pattern.kind() {
        HirKind::Literal(literal) => {
            Hir::literal(literal.0.iter().map(|&byte| char::from(byte)).collect::<String>().into_bytes())
        }
        HirKind::Concat(_) => Hir::concat(parts()),
        HirKind::Alternation(_) => Hir::alternation(parts()),
        HirKind::Capture(group) => {
            Hir::capture(Capture { sub: Box::new(as_lalrpop_checks_it(&group.sub)), ..group.clone() })
        }
        HirKind::Repetition(loops) => {
            Hir::repetition(Repetition { sub: Box::new(as_lalrpop_checks_it(&loops.sub)), ..loops.clone() })
        }
        _ => pattern.clone(),
    }
}

/// For each rule that never wins, the rules that beat it, each with the first state in which it does.
fn losers(grammar: &Grammar, automaton: &Automaton) -> BTreeMap<usize, BTreeMap<usize, LexerState>> {
    let rules = &grammar.lexicon.rules;
    let mut beaten_by: BTreeMap<usize, BTreeMap<_, _>> = BTreeMap::new();
    let mut ever_wins = vec![false; rules.len()];
    // A match in the first state is empty, and no token.
    for (id, state) in automaton.states.iter_enumerated().skip(1) {
        for &rule in &state.matches {
            let best = state.matches[0];
            let is_tie = grammar.notation == Notation::Lalrpop && rules[best].rank == rules[rule].rank;
            if is_tie || rules[best].terminal == rules[rule].terminal {
                ever_wins[rule] = true;
            } else {
                beaten_by.entry(rule).or_default().entry(best).or_insert(id);
            }
        }
    }
    beaten_by.retain(|&rule, _| !ever_wins[rule] && rules[rule].terminal.is_some());
    beaten_by
}

struct Finder<'a> {
    grammar: &'a Grammar,
    writer: &'a dyn Writer,
}

impl Finder<'_> {
    fn problems(&self, may_tie: bool) -> Result<Vec<TokenProblem>, GrammarError> {
        let grammar = self.grammar;
        let rules = &grammar.lexicon.rules;
        // An automaton cannot say where a lazy or an anchored pattern stops, so those are left out.
        let greedy = (0..rules.len())
            .filter(|&rule| !is_lazy(grammar, rule))
            .map(|rule| (rule, rules[rule].matcher.hir()));
        let (chosen, patterns): (Vec<usize>, Vec<Hir>) =
            greedy.filter(|(_, pattern)| pattern.properties().look_set().is_empty()).unzip();
        let automaton = Automaton::of_patterns(grammar, chosen.clone(), &patterns)?;
        let losers = losers(grammar, &automaton).into_iter();
        let mut problems: Vec<_> =
            losers.filter_map(|(rule, winners)| self.shadowed(&rules[rule], &winners, &automaton)).collect();
        if !may_tie {
            return Ok(problems);
        }

        let real = ties(rules, &automaton);
        let bytewise: Vec<Hir> = patterns.iter().map(as_lalrpop_checks_it).collect();
        let refused = if bytewise == patterns {
            real.clone()
        } else {
            ties(rules, &Automaton::of_patterns(grammar, chosen, &bytewise)?)
        };
        for pair in real.keys().chain(refused.keys().filter(|pair| !real.contains_key(pair))) {
            let mut tied = [&rules[pair.0], &rules[pair.1]];
            tied.sort_by_key(|rule| rule.span);
            problems.push(TokenProblem::Overlap(Overlap {
                rules: tied.map(|rule| self.named(rule)),
                example: real.get(pair).cloned(),
                is_refused: refused.contains_key(pair),
                demotions: tied.map(|rule| self.demote_token(rule).unwrap_or_default()),
            }));
        }
        Ok(problems)
    }

    fn named(&self, rule: &TokenRule) -> Named {
        Named { name: rule_name(self.grammar, rule), span: rule.span, is_written: rule.rank != Rank::First }
    }

    fn shadowed(
        &self,
        rule: &TokenRule,
        winners: &BTreeMap<usize, LexerState>,
        automaton: &Automaton,
    ) -> Option<TokenProblem> {
        let rules = &self.grammar.lexicon.rules;
        let (&first, &state) = winners.first_key_value()?;
        let example = automaton.example(state);
        let remedy = match rules[first].rank {
            Rank::First if example == "\n" => {
                self.writer.stop_skipping_line_ends().map(Remedy::StopSkippingLineEnds)
            }
            Rank::Declared { block, .. } if let Some(edits) = self.writer.promote_token(rule.span, block) => {
                Some(Remedy::Promote(edits))
            }
            _ if self.grammar.notation != Notation::Lalrpop => Some(Remedy::Reorder),
            _ => None,
        };
        Some(TokenProblem::Shadowed(Shadowed {
            rule: self.named(rule),
            winners: winners.keys().map(|&winner| self.named(&rules[winner])).collect(),
            example,
            priority: Priority::between(self.grammar, &rules[first], rule),
            remedy,
        }))
    }

    /// Moves `rule` to a block of its own, just below the one that it is in.
    fn demote_token(&self, rule: &TokenRule) -> Option<Vec<Edit>> {
        let Rank::Declared { block, .. } = rule.rank else { return None };
        self.writer.demote_token(rule.span, block)
    }
}
