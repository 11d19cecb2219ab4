//! Warnings about symbols that can play no part in a sentence, and about cycles.

use calc_lr_base::diagnostic::{Code, Diagnostic};
use calc_lr_base::source::Span;
use calc_lr_base::text::{clip, closest, quote};
use indexmap::IndexMap;

use crate::analysis::Shortest;
use crate::model::grammar::{Grammar, NontermId, Symbol, TermId};
use crate::model::lexicon::{Matcher, TokenRule};
use crate::syntax::Notation;

/// Only this many terminals are compared with the names of the rules.
const MAX_COMPARED: usize = 200;

pub(crate) enum HealthWarning {
    Unreachable(Span, String),
    Unproductive(Span, String),
    /// The rules on the cycle, with the first one again at the end.
    Cycle(Span, Vec<String>),
    /// A terminal that looks like a rule, and a rule with a close name.
    TerminalLikeRule(Span, String, Option<String>),
}

impl HealthWarning {
    pub(crate) fn span(&self) -> Span {
        let (Self::Unreachable(span, _)
        | Self::Unproductive(span, _)
        | Self::Cycle(span, _)
        | Self::TerminalLikeRule(span, ..)) = self;
        *span
    }

    pub(crate) fn diagnostic(&self) -> Diagnostic {
        let warning = |code, message: String| Diagnostic::warning(code, self.span(), message);
        match self {
            Self::Unreachable(_, rule) => {
                warning(Code::Unreachable, format!("{} cannot be reached from a start symbol", quote(rule)))
                    .here("never used")
            }
            Self::Unproductive(_, rule) => {
                warning(Code::Unproductive, format!("{} derives no sentence", quote(rule)))
                    .here("never ends")
                    .with_help("give it an alternative that leads only to terminals")
            }
            Self::Cycle(_, path) => warning(
                Code::Cycle,
                format!("{} derives itself: {}", quote(&path[0]), clip(&path.join(" ⇒ "), 200)),
            )
            .here("has endlessly many derivations"),
            Self::TerminalLikeRule(_, name, close) => {
                let help = match close {
                    Some(close) => format!("did you mean the rule {}?", quote(close)),
                    None => "give it a rule, or a pattern with `%token`".to_owned(),
                };
                warning(Code::Undefined, format!("{} heads no rule, so it is a terminal", quote(name)))
                    .with_help(help)
            }
        }
    }
}

/// For the grammar as written, before inlining. In source order.
pub(crate) fn warnings(grammar: &Grammar, starts: &[NontermId]) -> Vec<HealthWarning> {
    let shortest = Shortest::new(grammar);
    let mut warnings = useless_rules(grammar, starts, &shortest);
    let graph = shortest.unit_derivations(grammar);
    for members in graph.cyclic_components() {
        let name = |index| grammar.written_name(Symbol::Nonterm(NontermId::new(index))).to_owned();
        let path = graph.cycle_through(members[0]).into_iter().map(name).collect();
        warnings.push(HealthWarning::Cycle(grammar.nonterminals[members[0]].span, path));
    }
    // In BNF, a misspelt nonterminal, or one with no rule, silently makes a terminal.
    if grammar.notation != Notation::Lalrpop {
        let terminals = grammar.used_terminals().into_iter().take(MAX_COMPARED);
        warnings.extend(terminals.filter_map(|term| terminal_like_rule(grammar, term)));
    }
    warnings.sort_by_key(HealthWarning::span);
    warnings
}

/// A rule can have many instances and levels, and is useless only if all are.
fn useless_rules(grammar: &Grammar, starts: &[NontermId], shortest: &Shortest) -> Vec<HealthWarning> {
    let is_reachable = grammar.reachable(starts);
    let mut rules = IndexMap::new();
    for (id, nonterminal) in grammar.nonterminals.iter_enumerated().filter(|(_, each)| !each.is_action) {
        let Some(rule) = &nonterminal.rule else { continue };
        let (_, is_reached, is_productive) = rules.entry(rule).or_insert((nonterminal.span, false, false));
        *is_reached |= is_reachable[id];
        *is_productive |= shortest.is_productive(&[Symbol::Nonterm(id)]);
    }
    let mut warnings = Vec::new();
    for (rule, (span, is_reached, is_productive)) in rules {
        if !is_reached {
            warnings.push(HealthWarning::Unreachable(span, rule.clone()));
        }
        if !is_productive {
            warnings.push(HealthWarning::Unproductive(span, rule.clone()));
        }
    }
    warnings
}

fn terminal_like_rule(grammar: &Grammar, term: TermId) -> Option<HealthWarning> {
    let name = grammar.name(Symbol::Term(term));
    let is_angled =
        name.starts_with('<') && name.ends_with('>') && name[1..].starts_with(char::is_alphabetic);
    let is_capitalised = name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase);
    if name.len() <= 2 || !is_angled && !is_capitalised {
        return None;
    }
    // A terminal in quotes takes more room than its name.
    let is_bare = |rule: &&TokenRule| {
        rule.terminal == Some(term)
            && matches!(rule.matcher, Matcher::Spelling(_))
            && rule.span.range().len() < name.len() + 2
    };
    let span = grammar.lexicon.rules.iter().find(is_bare)?.span;
    let close = closest(name, grammar.nonterminals.iter().map(|nonterminal| nonterminal.name.as_str()));
    if close.is_none() && !is_angled {
        return None;
    }
    Some(HealthWarning::TerminalLikeRule(span, name.to_owned(), close.map(str::to_owned)))
}
