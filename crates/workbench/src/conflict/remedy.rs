//! Known ways out of a conflict.

use super::causes::{self, Cause};
use crate::analysis::classes::Analysis;
use crate::analysis::survey::Survey;
use crate::model::grammar::{Grammar, NontermId, Notation};
use crate::model::inline::inline;
use crate::model::method::Method;
use calc_lr_base::text::{join_words, quote};

/// Inlining a rule can move the conflict up to its user; this is how often it is followed.
const MOST_ROUNDS: usize = 4;

pub(super) enum Remedy {
    /// Tried: with these rules inlined, the conflict is gone and there is no new one.
    Inline(Vec<String>),
    Precedence,
    DanglingElse,
    MidRuleAction,
    StrongerMethod(Method),
    Transform(&'static str),
    InlineThenFactor,
}

impl Remedy {
    pub(super) fn words(&self, notation: Notation, lookahead: &str) -> String {
        let is_lalrpop = notation == Notation::Lalrpop;
        match self {
            Self::Inline(rules) => {
                let quoted: Vec<String> = rules.iter().map(|rule| quote(rule)).collect();
                let how = match is_lalrpop {
                    true => format!("put `#[inline]` on {}", join_words(&quoted, "and")),
                    false => format!("inline {} (`grammar transform --inline {}`)", join_words(&quoted, "and"), rules.join(" --inline ")),
                };
                format!("{how}, which puts the decision off. This was tried, and the conflict goes.")
            }
            Self::Precedence if is_lalrpop => "say how the operators group: give each alternative `#[precedence(level=\"…\")]`, \
                lowest binding tightest, and each operator `#[assoc(side=\"left\")]` or \"right\"."
                .into(),
            Self::Precedence if notation == Notation::Yacc => {
                "say how the operators group, with `%left`, `%right` or `%nonassoc`; a later line binds tighter.".into()
            }
            Self::MidRuleAction => "a mid-rule action runs before the parser has seen what follows it. Move it past the \
                symbols that tell the alternatives apart, or to the end of its own."
                .into(),
            Self::Precedence => {
                "say how the operators group: one nonterminal for each precedence level, as in `E -> E + T | T`.".into()
            }
            Self::DanglingElse => format!(
                "this is the dangling `else`: {lookahead} can belong to the inner construct or the outer. End the construct \
                 with a closing word, or split the rule into matched and open forms, with only a matched one before {lookahead}."
            ),
            Self::StrongerMethod(Method::Lr1) => format!(
                "only LALR's merging of states makes this conflict; LR(1) tells the two apart by what came earlier. {}",
                if is_lalrpop { "LALRPOP needs no `#[LALR]`." } else { "Use `--method lr1`." }
            ),
            Self::StrongerMethod(method) => format!("{method} has no such conflict: its lookahead settles it."),
            Self::Transform(steps) => format!("try `calc-lr grammar transform {steps}` on this grammar."),
            Self::InlineThenFactor => {
                "bring the common beginning into one rule, and factor it out: try `calc-lr grammar transform` with \
                 `--inline NAME`, and again with `--left-factor`."
                    .into()
            }
        }
    }
}

/// Tries inlining the rules that `cause` reduces. It is one of `total` causes.
pub(super) fn by_inlining(
    grammar: &Grammar,
    analysis: &Analysis,
    method: Method,
    (cause, total): (&Cause, usize),
    budget: &mut usize,
) -> Option<Remedy> {
    let start = &grammar.nonterminals[analysis.grammar.start].name;
    let own = reduced_rules(&analysis.grammar, cause);
    let singles = own.iter().take(2).map(|rule| vec![rule.clone()]);
    for mut rules in singles.chain((own.len() > 1).then(|| own.clone())) {
        for _ in 0..MOST_ROUNDS {
            *budget = budget.checked_sub(analysis.lr0.size + 1_000)?;
            let is_chosen = |id: NontermId| {
                grammar.nonterminals[id].rule.as_ref().is_some_and(|rule| rules.contains(rule))
            };
            // Nobody wants a remedy that multiplies the grammar.
            let is_modest =
                |inlined: &Grammar| inlined.productions.len() < 4 * grammar.productions.len() + 200;
            let Some(inlined) = inline(grammar, is_chosen).ok().filter(is_modest) else { break };
            let trial = Analysis::new(&inlined, inlined.find(start)?).ok()?;
            let left = causes::find(&Survey::new(&trial, method, true).ok()?).ok()?;
            let is_related = |other: &&Cause| {
                let productions = other
                    .clashes
                    .iter()
                    .flat_map(|clash| clash.items)
                    .map(|item| &trial.grammar.productions[item.production]);
                let mut written = productions
                    .flat_map(|production| &production.alternatives)
                    .map(|&alternative| &inlined.alternatives[alternative]);
                other.terms.iter().any(|term| cause.terms.contains(term))
                    && written
                        .any(|written| rules.contains(&written.rule) || cause.spans.contains(&written.span))
            };
            let Some(moved) = left.iter().find(is_related) else {
                if left.len() < total {
                    return Some(Remedy::Inline(rules));
                }
                break;
            };
            let further: Vec<String> =
                reduced_rules(&trial.grammar, moved).into_iter().filter(|rule| !own.contains(rule)).collect();
            if further.is_empty() {
                break;
            }
            rules.extend(further);
        }
    }
    None
}

/// The named rules whose reduction is in question. A start symbol cannot be inlined.
fn reduced_rules(grammar: &Grammar, cause: &Cause) -> Vec<String> {
    let reduced =
        cause.clashes.iter().flat_map(|clash| clash.items).filter(|item| item.next(grammar).is_none());
    let heads =
        reduced.map(|item| grammar.head(item.production)).filter(|head| !grammar.starts.contains(head));
    let rules: indexmap::IndexSet<String> =
        heads.filter_map(|head| grammar.nonterminals[head].rule.clone()).collect();
    rules.into_iter().collect()
}
