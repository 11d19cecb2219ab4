//! What a check finds, and how that is printed.

use calc_lr_base::diagnostic::{self, Diagnostic, Format, Severity};
use calc_lr_base::source::Source;
use serde_json::{Map, Value, json};

use super::verdict::{Request, Verdict};
use super::{summary, traps};
use crate::analysis::Augmented;
use crate::attribute::{Attribution, Summary};
use crate::conflict::Conflict;
use crate::model::grammar::Notation;
use crate::model::method::Method;
use crate::read::{Definition, health};

use crate::tokens::scanner::Scanner;
use crate::trials::diagnose;

/// What a check finds: the grammar's classes, its conflicts, and its other problems.
#[derive(Debug)]
pub struct Report {
    required: Method,
    /// `None` if the grammar cannot be read, or is too large.
    verdict: Option<Verdict>,
    attributes: Option<Summary>,
    diagnostics: Vec<Diagnostic>,
    summary: String,
}

impl Report {
    /// `starts` are names of nonterminals, at least one.
    pub(crate) fn new(definition: &Definition, source: &Source, starts: &[String], request: Request) -> Self {
        let required = request.method.unwrap_or(definition.requirements.method);
        let (written, bottom_up) = (&definition.written, &definition.bottom_up);
        let named =
            definition.unused_on_purpose.iter().chain(&starts[..1]).map(|name| written.start_named(name));
        let roots: Vec<_> = written.starts.iter().copied().chain(named).collect();
        let mut diagnostics: Vec<Diagnostic> =
            health::warnings(written, &roots).iter().map(|warning| warning.diagnostic()).collect();
        diagnostics.extend(token_diagnostics(definition, source));
        let verdict = match Verdict::new(definition, source, starts, request) {
            Ok(verdict) => Some(verdict),
            Err(limit) => {
                diagnostics.push(limit.into());
                None
            }
        };
        diagnostics.extend(verdict.iter().flat_map(|verdict| verdict.diagnostics(definition)));
        diagnostics.extend(traps::diagnostics(definition, source, verdict.as_ref()));
        diagnostics.sort_by_key(Diagnostic::span);
        let mut attributes = None;
        // If augmenting passes a limit, the verdict has said so.
        if written.notation == Notation::Attributed
            && let Ok(augmented) = Augmented::new(bottom_up, bottom_up.start_named(&starts[0]))
        {
            match Attribution::new(definition, source, augmented.start) {
                Ok(attribution) => {
                    let mut summary = attribution.summary(&augmented, source);
                    diagnostics.append(&mut summary.diagnostics);
                    attributes = Some(summary);
                }
                Err(errors) => diagnostics.extend(errors),
            }
        }
        let summary = verdict.as_ref().map_or(String::new(), |verdict| {
            let attributes = attributes.as_ref().map(Summary::text).unwrap_or_default();
            summary::text(definition, source, starts, verdict) + &attributes
        });
        Self { required, verdict, attributes, diagnostics, summary }
    }

    /// For a grammar that cannot be read.
    pub(crate) fn of_errors(diagnostics: Vec<Diagnostic>, method: Option<Method>) -> Self {
        let required = method.unwrap_or(Method::Lr1);
        Self { required, verdict: None, attributes: None, diagnostics, summary: String::new() }
    }

    /// Adds what reading the grammar warned of.
    pub(crate) fn with_warnings(mut self, warnings: Vec<Diagnostic>) -> Self {
        self.diagnostics.splice(0..0, warnings);
        self
    }

    /// Whether the grammar has no error, and the method that was asked for meets no conflict but those that
    /// precedence settles or `%expect` allows.
    pub fn passes(&self) -> bool {
        self.verdict.as_ref().is_some_and(Verdict::is_as_expected)
            && self.diagnostics.iter().all(|diagnostic| diagnostic.severity() != Severity::Error)
    }

    /// Whether `method` is known to meet no conflict, from any start symbol, without the help of precedence.
    pub fn is_in(&self, method: Method) -> bool {
        self.verdict.as_ref().is_some_and(|verdict| verdict.is_in(method))
    }

    /// The first 100 causes of conflicts for the method that was asked for.
    pub fn conflicts(&self) -> &[Conflict] {
        self.verdict.as_ref().map_or(&[], |verdict| &verdict.conflicts)
    }

    /// The errors and warnings that are not conflicts.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The other diagnostics, and then those of the conflicts.
    pub(crate) fn all_diagnostics(&self) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics.iter().chain(self.conflicts().iter().map(Conflict::diagnostic))
    }

    /// All that `calc-lr grammar check` prints. `source` is the grammar's.
    pub fn render(&self, source: &Source, format: Format) -> String {
        match format {
            Format::Json => format!("{}\n", self.json(source)),
            _ => self.render_diagnostics(source, format) + &self.summary,
        }
    }

    /// The part of [`Report::render`] that is for standard error.
    pub(crate) fn render_diagnostics(&self, source: &Source, format: Format) -> String {
        let conflicts = self.conflicts().iter().map(|conflict| conflict.diagnostic().clone());
        diagnostic::render_all(self.diagnostics.iter().cloned(), source, format)
            .chain(diagnostic::render_all(conflicts, source, format))
            .collect()
    }

    /// The part for standard output: the grammar's size and classes.
    pub(crate) fn summary(&self) -> &str {
        &self.summary
    }

    fn json(&self, source: &Source) -> Value {
        let classes = self.verdict.as_ref().map(|verdict| {
            Map::from_iter(
                Method::ALL.iter().map(|&method| (method.key().into(), verdict.is_in(method).into())),
            )
        });
        let conflicts = self.conflicts().iter().map(|conflict| {
            let mut json = conflict.json.clone();
            json["diagnostic"] = conflict.diagnostic().to_json(source);
            json
        });
        let counts = self.verdict.as_ref().and_then(|verdict| verdict.counts).map(|counts| {
            json!({ "states": counts.states, "shift_reduce": counts.shift_reduce, "reduce_reduce": counts.reduce_reduce })
        });
        let resolved = self.verdict.as_ref().and_then(|verdict| verdict.resolutions.as_ref());
        json!({
            "ok": self.passes(),
            "method": self.required.key(),
            "classes": classes,
            "counts": counts,
            "resolved": resolved.map(|all| all.iter().map(|each| each.json(source)).collect::<Value>()),
            "conflicts": conflicts.collect::<Vec<_>>(),
            "attributes": self.attributes.as_ref().map(Summary::json),
            "diagnostics": self.diagnostics.iter().map(|diagnostic| diagnostic.to_json(source)).collect::<Vec<_>>(),
        })
    }
}

fn token_diagnostics(definition: &Definition, source: &Source) -> Vec<Diagnostic> {
    if let Err(error) = Scanner::new(&definition.written) {
        return vec![error.diagnostic(source)];
    }
    let problems_of = |edited: &Source| Some(definition.read_again(edited).ok()?.token_problems(edited));
    diagnose(&definition.token_problems(source), source, problems_of)
}
