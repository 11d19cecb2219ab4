//! The lines that end a check: the grammar's size, its classes, and what is left of its conflicts.

use calc_lr_base::source::Source;
use calc_lr_base::text::{count, join_words, quote, visible};

use super::verdict::Verdict;
use crate::model::grammar::Grammar;
use crate::model::method::Method;
use crate::read::Definition;

pub(super) fn text(definition: &Definition, source: &Source, starts: &[String], verdict: &Verdict) -> String {
    let resolutions = verdict.resolutions.iter().flatten().map(|resolution| resolution.text(source));
    let parts = [
        sizes(definition, source, starts, verdict),
        terminals(&definition.bottom_up),
        classes(verdict),
        outcome(verdict),
    ];
    resolutions.chain(parts).collect()
}

fn sizes(definition: &Definition, source: &Source, starts: &[String], verdict: &Verdict) -> String {
    let grammar = &definition.bottom_up;
    let starts: Vec<String> = starts.iter().map(|start| quote(start)).collect();
    let sizes = [
        (grammar.productions.len(), "production"),
        (grammar.used_terminals().len() - 1, "terminal"),
        (verdict.states, "LR(0) state"),
    ];
    let sizes = sizes.map(|(number, noun)| count(number, noun)).join(", ");
    format!("{}: {sizes}, from {}\n", visible(source.name()), join_words(&starts, "and"))
}

/// For a small grammar, so that a symbol that was misread shows at once.
fn terminals(grammar: &Grammar) -> String {
    const MAX_LISTED: usize = 40;
    let names: Vec<String> = grammar
        .used_terminals()
        .into_iter()
        .filter(|&term| term != grammar.end())
        .map(|term| grammar.typed(term))
        .collect();
    if (1..=MAX_LISTED).contains(&names.len()) {
        format!("terminals: {}\n", visible(&names.join(" ")))
    } else {
        String::new()
    }
}

fn classes(verdict: &Verdict) -> String {
    let answer = |&method: &Method| format!("{method}: {}", if verdict.is_in(method) { "yes" } else { "no" });
    Method::ALL.iter().map(answer).collect::<Vec<_>>().join("   ") + "\n"
}

fn outcome(verdict: &Verdict) -> String {
    let (method, causes) = (verdict.requirements.method, verdict.conflicts.len() + verdict.unreported);
    let shown = match verdict.unreported {
        0 => String::new(),
        _ => format!(", of which the first {} are shown", verdict.conflicts.len()),
    };
    let (Some(effects), Some(counts)) = (&verdict.effects, verdict.counts) else {
        return if !verdict.is_in(method) {
            format!("not {method}: {}{shown}\n", count(causes, "conflict"))
        } else if method == Method::Lr1 && !verdict.is_in(Method::Lalr1) {
            "only merging states makes conflicts; `--method lalr1` shows them\n".to_owned()
        } else if verdict.resolutions.is_some() {
            "precedence decided nothing\n".to_owned()
        } else {
            String::new()
        };
    };
    let left = match counts.conflicts() {
        [0, 0] => "no conflict is left".to_owned(),
        [shifts, reductions] => {
            let expected = if verdict.is_as_expected() { ", as expected" } else { "" };
            format!(
                "conflicts left{expected}: {shifts} shift/reduce, {reductions} reduce/reduce, from {}{shown}",
                count(causes, "cause")
            )
        }
    };
    format!(
        "{method} table: {}, {} by precedence; {left}\n",
        count(counts.states, "state"),
        count(effects.decisions(), "decision")
    )
}
