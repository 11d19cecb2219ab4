//! Finds tokens that tie, which LALRPOP refuses, and tokens that can never win.

use std::collections::BTreeMap;

use calc_lr_base::diagnostic::{Code, Diagnostic, Explanation};
use calc_lr_base::source::{Edit, Source, Span};
use calc_lr_base::text::{join_words, quote};
use regex_syntax::hir::{Capture, Hir, HirKind, Repetition};

use super::automaton::{Automaton, LexerState};
use super::engine::has_own_order;
use super::explanation::{reason, rule_name, shown};
use crate::model::error::GrammarError;
use crate::model::grammar::{Grammar, Notation};
use crate::model::lexicon::{Matcher, Rank, TokenRule};

/// The pairs of rules that tie for first place, each with a shortest text for which they do.
type Ties = BTreeMap<(usize, usize), String>;

/// In source order. Outside `.lalrpop` files the earlier pattern wins a tie, which is no error.
pub(crate) fn token_problems(grammar: &Grammar, source: &Source) -> Vec<Explanation> {
    let rules = &grammar.lexicon.rules;
    // An automaton cannot say where a lazy or an anchored pattern stops, so those are left out.
    let plain = (0..rules.len())
        .filter(|&rule| !has_own_order(grammar, rule))
        .map(|rule| (rule, rules[rule].matcher.hir()));
    let (chosen, patterns): (Vec<usize>, Vec<Hir>) =
        plain.filter(|(_, pattern)| pattern.properties().look_set().is_empty()).unzip();
    let may_tie = grammar.notation == Notation::Lalrpop && can_tie(rules);
    if !may_tie && !can_shadow(rules) {
        return Vec::new();
    }
    let analyse = || -> Result<Vec<Explanation>, GrammarError> {
        let automaton = Automaton::of_patterns(grammar, chosen.clone(), &patterns)?;
        let judge = Judge { grammar, source, standings: standings(grammar, &automaton) };
        let mut faults: Vec<Explanation> =
            (0..rules.len()).filter_map(|rule| judge.shadowed(rule, &automaton)).collect();
        if may_tie {
            let real = ties(rules, &automaton);
            let bytewise: Vec<Hir> = patterns.iter().map(as_lalrpop_checks_it).collect();
            let refused = if bytewise == patterns {
                real.clone()
            } else {
                ties(rules, &Automaton::of_patterns(grammar, chosen.clone(), &bytewise)?)
            };
            faults.extend(
                real.iter()
                    .map(|(&pair, example)| judge.overlap(pair, Some(example), refused.contains_key(&pair))),
            );
            faults.extend(
                refused
                    .keys()
                    .filter(|pair| !real.contains_key(pair))
                    .map(|&pair| judge.overlap(pair, None, true)),
            );
        }
        Ok(faults)
    };
    // A limit is an error only if ties had to be ruled out. Shadowing is a mere warning, and can be skipped.
    let mut faults = analyse().unwrap_or_else(|limit| Vec::from_iter(may_tie.then(|| limit.explain(source))));
    faults.sort_by_key(|fault| fault.diagnostic.span());
    faults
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

/// How one rule fares against the others.
#[derive(Clone, Default)]
struct Standing {
    /// For some text, no rule of a higher priority matches.
    is_ever_first: bool,
    /// The rules that beat it, each with the first state in which it does.
    beaten_by: BTreeMap<usize, LexerState>,
}

fn standings(grammar: &Grammar, automaton: &Automaton) -> Vec<Standing> {
    let rules = &grammar.lexicon.rules;
    let mut standings = vec![Standing::default(); rules.len()];
    for (id, state) in automaton.states.iter_enumerated().skip(1) {
        for &rule in &state.matches {
            let (best, standing) = (state.matches[0], &mut standings[rule]);
            let is_level = grammar.notation == Notation::Lalrpop && rules[best].rank == rules[rule].rank;
            if is_level || rules[best].terminal == rules[rule].terminal {
                standing.is_ever_first = true;
            } else {
                standing.beaten_by.entry(best).or_insert(id);
            }
        }
    }
    standings
}

struct Judge<'a> {
    grammar: &'a Grammar,
    source: &'a Source,
    standings: Vec<Standing>,
}

impl Judge<'_> {
    fn rule(&self, index: usize) -> &TokenRule {
        &self.grammar.lexicon.rules[index]
    }

    /// There is no `example` if only LALRPOP sees a tie.
    fn overlap(&self, pair: (usize, usize), example: Option<&String>, is_refused: bool) -> Explanation {
        let mut pair = [pair.0, pair.1];
        pair.sort_by_key(|&rule| self.rule(rule).span);
        let [first, second] = pair.map(|rule| self.rule(rule).span);
        let message = match example.map(String::as_str) {
            Some("") => "two tokens of one priority both match the empty text".to_owned(),
            Some(text) => format!("two tokens of one priority both match {}", shown(text)),
            None => "LALRPOP takes these two tokens to overlap, since it reads a character beyond ASCII as several".to_owned(),
        };
        let report = if is_refused { Diagnostic::error } else { Diagnostic::warning };
        let labels = if example.is_some() {
            ["this matches it", "and so does this"]
        } else {
            ["this one", "and this"]
        };
        let advice = Explanation::from(report(Code::TokenOverlap, second, message).with_label(first, labels[0]).here(labels[1]))
            .or_else("narrow one of them, or say which wins by putting it in an earlier block of `match { … } else { … }`");
        // The earlier wins, unless the trial finds that it would hide the other altogether.
        [pair, [pair[1], pair[0]]].into_iter().fold(advice, |advice, [winner, loser]| {
            let title = format!("let {} win", quote(&rule_name(self.grammar, self.rule(winner))));
            advice.propose(title, self.demotion(self.rule(loser)))
        })
    }

    /// Moves `rule` to a block of its own, just below the one that it is in.
    fn demotion(&self, rule: &TokenRule) -> Vec<Edit> {
        let (layout, Rank::Declared { block, .. }) = (&self.grammar.lexicon.layout, rule.rank) else {
            return Vec::new();
        };
        let (entry, removal) = self.taken_out(rule);
        let addition = match layout.blocks.get(block) {
            Some(own) => Edit::insert(own.end(), format!(" else {{ {entry} }}")),
            None => Edit::insert(layout.header_end, format!("\n\nmatch {{ _ }} else {{ {entry} }}")),
        };
        removal.into_iter().chain([addition]).collect()
    }

    /// The text of a rule's entry, and the edit that removes it and its comma if it has one.
    fn taken_out(&self, rule: &TokenRule) -> (&str, Option<Edit>) {
        let removal = rule.entry.map(|entry| {
            let after = &self.source.text()[entry.end()..];
            let comma = after.trim_start().strip_prefix(',').map_or(0, |rest| after.len() - rest.len());
            self.source.removal(Span::new(entry.start(), entry.end() + comma))
        });
        (self.source.slice(rule.entry.unwrap_or(rule.span)), removal)
    }

    fn shadowed(&self, index: usize, automaton: &Automaton) -> Option<Explanation> {
        const MOST_SHOWN: usize = 3;
        let (rule, standing) = (self.rule(index), &self.standings[index]);
        let (&winner, &state) = standing
            .beaten_by
            .first_key_value()
            .filter(|_| !standing.is_ever_first && rule.terminal.is_some())?;
        let (winner, example) = (self.rule(winner), automaton.example(state));
        let name = |rule| {
            if matches!(rule, &TokenRule { rank: Rank::First, .. }) {
                rule_name(self.grammar, rule)
            } else {
                quote(&rule_name(self.grammar, rule))
            }
        };
        let winners = || standing.beaten_by.keys().take(MOST_SHOWN).map(|&winner| self.rule(winner));
        let mut names: Vec<String> = winners().map(name).collect();
        names.extend((standing.beaten_by.len() > MOST_SHOWN).then(|| "others".to_owned()));
        let message = format!(
            "the token {} can never win: {} takes all that it matches",
            name(rule),
            join_words(&names, "or")
        );
        let warning = Diagnostic::warning(Code::TokenShadowed, rule.span, message).here("never lexed");
        let written = winners().filter(|winner| winner.rank != Rank::First);
        let warning = written.fold(warning, |warning, winner| warning.with_label(winner.span, "this wins"));
        let advice = Explanation::from(warning.with_help(format!(
            "both match {}, and {}",
            shown(&example),
            reason(self.grammar, winner, rule)
        )));
        let layout = &self.grammar.lexicon.layout;
        Some(match winner.rank {
            Rank::First if example == "\n" => {
                let skip = r#"r"[^\S\n]+" => { }"#;
                let edit = match layout.blocks.last() {
                    Some(last) => Edit::insert(last.end(), format!(" else {{ {skip} }}")),
                    None => Edit::insert(layout.header_end, format!("\n\nmatch {{ {skip}, _ }}")),
                };
                advice.propose("skip only the other white space", [edit])
            }
            Rank::Declared { block, .. } if let Some(block) = layout.blocks.get(block) => {
                let (entry, removal) = self.taken_out(rule);
                let promotion = Edit::insert(block.start(), format!("{{ {entry} }} else "));
                advice.propose(
                    "put it in an earlier block",
                    Vec::from_iter(removal.into_iter().chain([promotion])),
                )
            }
            _ if self.grammar.notation != Notation::Lalrpop => {
                advice.or_else("a narrower pattern goes before a wider one")
            }
            _ => advice,
        })
    }
}
