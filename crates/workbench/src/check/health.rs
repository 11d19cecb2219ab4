//! Warnings about symbols that can play no part in a sentence, and about cycles.

use crate::analysis::Shortest;
use crate::model::grammar::{Grammar, NontermId, Notation, Symbol};
use crate::model::lexicon::{Matcher, TokenRule};
use calc_lr_base::diagnostic::{Code, Diagnostic};
use calc_lr_base::text::{clip, closest, quote};

/// For the grammar as written, before inlining.
pub(crate) fn warnings(grammar: &Grammar, starts: &[NontermId]) -> Vec<Diagnostic> {
    let shortest = Shortest::new(grammar);
    let is_reachable = grammar.reachable(starts);
    // A rule can have many instances and levels: it is useless only if all are.
    let mut rules = indexmap::IndexMap::new();
    for (id, nonterminal) in grammar.nonterminals.iter_enumerated() {
        let Some(rule) = nonterminal.rule.as_ref().filter(|_| !nonterminal.is_action) else { continue };
        let (_, reached, productive) = rules.entry(rule).or_insert((nonterminal.span, false, false));
        *reached |= is_reachable[id];
        *productive |= shortest.production[id].is_some();
    }
    let mut warnings = Vec::new();
    for (rule, (span, reached, productive)) in rules {
        if !reached {
            let message = format!("{} cannot be reached from a start symbol", quote(rule));
            warnings.push(Diagnostic::warning(Code::Unreachable, span, message).here("never used"));
        }
        if !productive {
            let warning =
                Diagnostic::warning(Code::Unproductive, span, format!("{} derives no sentence", quote(rule)));
            warnings.push(
                warning.here("never ends").with_help("give it an alternative that leads only to terminals"),
            );
        }
    }
    warnings.extend(cycles(grammar, &shortest));
    warnings.extend(doubtful_terminals(grammar));
    warnings.sort_by_key(Diagnostic::span);
    warnings
}

fn cycles(grammar: &Grammar, shortest: &Shortest) -> Vec<Diagnostic> {
    let graph = shortest.unit_derivations(grammar);
    let warn = |members: Vec<usize>| {
        let name = |&index: &usize| grammar.written_name(Symbol::Nonterm(NontermId::new(index)));
        let path: Vec<&str> = graph.cycle_through(members[0]).iter().map(name).collect();
        let message = format!("{} derives itself: {}", quote(path[0]), clip(&path.join(" ⇒ "), 200));
        Diagnostic::warning(Code::Cycle, grammar.nonterminals[members[0]].span, message)
            .here("has endlessly many derivations")
    };
    graph.cyclic_components().into_iter().map(warn).collect()
}

/// In `.bnf` a misspelt nonterminal, or one with no rule, silently makes a terminal.
fn doubtful_terminals(grammar: &Grammar) -> Vec<Diagnostic> {
    const MOST_COMPARED: usize = 200;
    let doubt = |term| {
        let name = grammar.name(Symbol::Term(term));
        let rules = || grammar.nonterminals.iter().map(|nonterminal| nonterminal.name.as_str());
        // A terminal in quotes takes more room than its name.
        let is_bare = |rule: &TokenRule| {
            rule.terminal == Some(term)
                && matches!(rule.matcher, Matcher::Spelling(_))
                && rule.span.range().len() < name.len() + 2
        };
        let is_angled = name.len() > 2
            && name.starts_with('<')
            && name.ends_with('>')
            && name[1..].starts_with(char::is_alphabetic);
        let looks_like_rule =
            name.len() > 2 && name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase);
        let own = (is_angled || looks_like_rule)
            .then(|| grammar.lexicon.rules.iter().find(|rule| is_bare(rule)))??;
        let help = match closest(name, rules()) {
            Some(close) => format!("did you mean the rule {}?", quote(close)),
            None if is_angled => "give it a rule, or a pattern with `%token`".to_owned(),
            None => return None,
        };
        Some(
            Diagnostic::warning(
                Code::Undefined,
                own.span,
                format!("{} heads no rule, so it is a terminal", quote(name)),
            )
            .with_help(help),
        )
    };
    if grammar.notation == Notation::Lalrpop {
        Vec::new()
    } else {
        grammar.used_terminals().into_iter().take(MOST_COMPARED).filter_map(doubt).collect()
    }
}
