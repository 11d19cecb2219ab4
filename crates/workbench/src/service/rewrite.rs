//! The services that write a grammar in another form: `grammar transform` and `descent`.

use serde_json::json;

use super::answer::{Answer, Diagnostics};
use super::grammar::Grammar;
use super::print::{Print, PrintError, Printer};
use super::usage::UsageError;
use crate::check::Request;
use crate::check::verdict::Verdict;
use crate::model::method::Method;
use crate::rewrite::descent;
use crate::rewrite::transform::{self, Steps, TransformError};

/// The text of a new file.
pub enum Generated {
    Grammar(String),
    Rust(String),
}

impl Print for Generated {
    fn print(self, printer: &mut Printer) -> Result<(), PrintError> {
        let (key, text) = match self {
            Self::Grammar(text) => ("grammar", text),
            Self::Rust(text) => ("source", text),
        };
        if printer.is_json() { printer.write_json(&json!({ key: text })) } else { printer.write_text(&text) }
    }
}

/// An equivalent grammar, as `.bnf`.
pub fn transform<'a>(grammar: &'a Grammar, steps: &Steps) -> Answer<'a, Generated> {
    Answer::of(|messages| {
        let form = grammar.definition.top_down();
        for loss in steps.losses(form) {
            messages.add(grammar.source, [loss.into()]);
        }
        match transform::transform(form, form.start_named(grammar.start()), steps) {
            Ok(text) => Ok(Generated::Grammar(text)),
            Err(TransformError::UnknownRule(name)) => Err(UsageError::UnknownRuleToInline(name).into()),
            Err(TransformError::Grammar(error)) => Err(grammar.refuse(error).into()),
        }
    })
}

/// An attribute grammar in which marker nonterminals replace the blocks inside bodies.
pub fn markers<'a>(grammar: &'a Grammar) -> Answer<'a, Generated> {
    Answer::of(|messages| {
        let attribution = grammar.attribution("`--markers`", messages)?;
        let conflicts = attribution
            .marker_conflicts(grammar.bottom_up()?, grammar.source)
            .map_err(|limit| grammar.refuse(limit))?;
        messages.add(grammar.source, conflicts);
        Ok(Generated::Grammar(attribution.with_markers_text(&grammar.definition, grammar.source)))
    })
}

/// A recursive-descent recogniser for an LL(1) grammar. `name` is what the user calls the grammar.
pub fn descent<'a>(grammar: &'a Grammar, name: &str) -> Answer<'a, Generated> {
    Answer::of(|_| {
        let augmented = grammar.top_down()?;
        let transform = format!("calc-lr grammar transform {name} --remove-left-recursion --left-factor");
        expect_ll1(grammar, &format!("try `{transform}`"))?;
        Ok(Generated::Rust(descent::recogniser(&augmented, name).map_err(|error| grammar.refuse(error))?))
    })
}

/// A recursive-descent program that also evaluates the rules of an L-attributed grammar.
pub fn translator<'a>(grammar: &'a Grammar, name: &str) -> Answer<'a, Generated> {
    Answer::of(|messages| {
        let augmented = grammar.top_down()?;
        let attribution = grammar.attribution("`--translate`", messages)?;
        let advice =
            "`calc-lr grammar list value-ll` shows how a left-recursive rule becomes one that inherits";
        expect_ll1(grammar, advice)?;
        let program = descent::translator(&augmented, &grammar.schedule(&attribution)?, name);
        Ok(Generated::Rust(program.map_err(|error| grammar.refuse(error))?))
    })
}

/// The error holds the LL(1) conflicts, with `advice` under the last.
fn expect_ll1<'a>(grammar: &Grammar<'a>, advice: &str) -> Result<(), Diagnostics<'a>> {
    let request = Request { method: Some(Method::Ll1), ..Request::default() };
    let verdict = Verdict::new(&grammar.definition, grammar.source, &grammar.starts[..1], request)
        .map_err(|limit| grammar.refuse(limit))?;
    if verdict.is_in(Method::Ll1) {
        return Ok(());
    }
    let mut conflicts: Vec<_> =
        verdict.conflicts.iter().map(|conflict| conflict.diagnostic().clone()).collect();
    if let Some(last) = conflicts.pop() {
        conflicts.push(last.with_help(format!("recursive descent needs LL(1); {advice}")));
    }
    Err(Diagnostics { source: grammar.source, list: conflicts })
}
