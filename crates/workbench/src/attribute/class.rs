//! Which attributes are synthesized and which inherited, and the class of the grammar.

use calc_lr_base::diagnostic::Diagnostic;
use calc_lr_base::source::Source;
use calc_lr_base::text::{count, excerpt, visible};
use serde_json::{Value, json};

use super::problem::{AttributeProblem, ProblemKind};
use super::{Attribution, Rule, Slot, TOKEN_ATTRIBUTES};
use crate::analysis::Augmented;
use crate::model::grammar::ProdId;
use crate::syntax::blocks::lexer;

#[derive(Debug)]
pub(crate) struct Summary {
    synthesized: Vec<String>,
    inherited: Vec<String>,
    /// `None` if the grammar is S-attributed.
    why_not_s: Option<String>,
    /// `None` if it is L-attributed.
    why_not_l: Option<String>,
    /// For a translation scheme, how many rules stand where their values are not ready.
    misplaced: Option<usize>,
    /// About cycles, misplaced rules, markers, and rules that are bound to fail.
    pub(crate) diagnostics: Vec<Diagnostic>,
}

impl Attribution<'_> {
    pub(crate) fn summary(&self, augmented: &Augmented, source: &Source) -> Summary {
        let cite = |rule: &Rule| {
            format!(
                "line {}, `{}`,",
                source.position(rule.span.start()).line,
                excerpt(source.slice(rule.extent))
            )
        };
        let inherits = self.rules().find(|(_, rule)| rule.inherited_target().is_some());
        let inherits = inherits.map(|(_, rule)| format!("{} defines an inherited attribute", cite(rule)));
        let reads_right = self.rules().find_map(|(production, rule)| {
            let target = rule.inherited_target()?;
            let &read = rule.reads.iter().find(|&&read| !self.is_on_the_left(production, read, target))?;
            Some(format!(
                "{} needs {}, which a left-to-right walk has not reached",
                cite(rule),
                self.slot_name(production, read)
            ))
        });
        let circularity = self.circularity(augmented);
        let is_circular = circularity
            .iter()
            .any(|problem| matches!(problem.kind, ProblemKind::Circular { is_certain: true, .. }));
        let circular = is_circular.then(|| "the rules are circular".to_owned());
        let misplaced = self.is_scheme().then(|| self.misplaced_rules());

        let word = |problem: &AttributeProblem| problem.diagnostic(source);
        let mut diagnostics: Vec<Diagnostic> = circularity.iter().map(word).collect();
        diagnostics.extend(self.valueless_reads().map(|problem| word(&problem)));
        diagnostics.extend(self.warnings.iter().cloned());
        diagnostics.extend(misplaced.iter().flatten().map(word));
        diagnostics.extend(self.marker_conflicts(augmented, source).unwrap_or_default());
        Summary {
            synthesized: self.qualified_names(false),
            inherited: self.qualified_names(true),
            why_not_s: inherits.or(circular.clone()),
            why_not_l: reads_right.or(circular),
            misplaced: misplaced.map(|rules| rules.len()),
            diagnostics,
        }
    }

    /// All the inherited attributes or all the synthesized ones, as in `E.val`.
    fn qualified_names(&self, is_inherited: bool) -> Vec<String> {
        let mut names = Vec::new();
        for (attributes, owner) in self.attributes.iter().zip(&self.grammar.nonterminals) {
            let own = attributes.iter().filter(|attribute| attribute.is_inherited == is_inherited);
            names.extend(own.map(|attribute| format!("{}.{}", owner.name, attribute.name)));
        }
        names
    }

    /// Rules that read `val` of a terminal whose only spelling is no number. It is often a misspelt nonterminal.
    fn valueless_reads(&self) -> impl Iterator<Item = AttributeProblem> {
        self.rules().filter_map(|(production, rule)| {
            let values = rule.reads.iter().filter_map(|read| {
                let term = self.symbol(production, read.occurrence).term()?;
                (TOKEN_ATTRIBUTES[read.attribute] == "val").then_some(term)
            });
            let mut spellings = values.filter_map(|term| self.grammar.lexicon.spelling(term));
            let spelling = spellings.find(|spelling| lexer::number(spelling).is_none())?;
            Some(ProblemKind::NeverANumber(spelling.to_owned()).at(rule.span))
        })
    }

    /// Whether a depth-first walk knows `read` when it is about to enter the owner of `target`.
    pub(super) fn is_on_the_left(&self, production: ProdId, read: Slot, target: Slot) -> bool {
        let is_inherited = self.is_inherited(self.symbol(production, read.occurrence), read.attribute);
        if read.occurrence == 0 || read.occurrence == target.occurrence {
            is_inherited
        } else {
            read.occurrence < target.occurrence
        }
    }
}

impl Summary {
    pub(crate) fn text(&self) -> String {
        let list = |names: &[String]| if names.is_empty() { "none".to_owned() } else { names.join(", ") };
        let class = match (&self.why_not_s, &self.why_not_l) {
            (None, _) => "S-attributed".to_owned(),
            (Some(why), None) => format!("L-attributed, not S-attributed: {why}"),
            (_, Some(why)) => format!("neither S-attributed nor L-attributed: {why}"),
        };
        let lines = [
            format!("synthesized: {}", list(&self.synthesized)),
            format!("inherited: {}", list(&self.inherited)),
            class,
        ];
        let scheme = self.misplaced.map(|misplaced| match misplaced {
            0 => "a translation scheme: every rule stands where its values are ready".to_owned(),
            _ => format!("a translation scheme, with {} out of place", count(misplaced, "rule")),
        });
        lines.into_iter().chain(scheme).map(|line| format!("{}\n", visible(&line))).collect()
    }

    pub(crate) fn json(&self) -> Value {
        json!({
            "synthesized": self.synthesized,
            "inherited": self.inherited,
            "s_attributed": self.why_not_s.is_none(),
            "l_attributed": self.why_not_l.is_none(),
            "scheme": self.misplaced.map(|misplaced| json!({ "ready": misplaced == 0 })),
            "reason": self.why_not_l.as_ref().or(self.why_not_s.as_ref()),
        })
    }
}
