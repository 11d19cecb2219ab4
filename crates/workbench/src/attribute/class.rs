//! Which attributes are synthesized and which inherited, and the class of the grammar.

use serde_json::{Value, json};

use super::problem::Fault;
use super::{Attribution, Rule, Slot, TOKEN_ATTRIBUTES};
use crate::analysis::Augmented;
use crate::model::grammar::ProdId;
use crate::syntax::blocks::lexer;
use calc_lr_base::diagnostic::Diagnostic;
use calc_lr_base::source::Source;
use calc_lr_base::text::{count, excerpt, visible};

#[derive(Debug)]
pub(crate) struct Summary {
    synthesized: Vec<String>,
    inherited: Vec<String>,
    /// What keeps the grammar from being S-attributed, and L-attributed.
    spoils_s: Option<String>,
    spoils_l: Option<String>,
    /// For a translation scheme, how many rules stand where their values are not ready.
    misplaced: Option<usize>,
    /// About cycles, misplaced rules, markers, and rules that are bound to fail.
    pub(crate) diagnostics: Vec<Diagnostic>,
}

impl Attribution<'_> {
    pub(crate) fn summary(&self, rooted: &Augmented, source: &Source) -> Summary {
        let names = |is_inherited: bool| {
            let all = self
                .attributes
                .iter()
                .zip(&self.grammar.nonterminals)
                .flat_map(|(attributes, owner)| attributes.iter().map(move |each| (owner, each)));
            all.filter(|(_, each)| each.is_inherited == is_inherited)
                .map(|(owner, each)| format!("{}.{}", owner.name, each.name))
                .collect()
        };
        let cite = |rule: &Rule| {
            format!(
                "line {}, `{}`,",
                source.position(rule.span.start()).line,
                excerpt(source.slice(rule.extent))
            )
        };
        let inheriting = || {
            let all =
                self.rules().filter_map(|(production, rule)| Some((production, (rule.target()?, rule))));
            all.filter(|(_, (target, _))| target.occurrence > 0)
        };
        let circularity = self.circularity(rooted);
        let cycle = matches!(circularity, Some(Fault::Circular { is_certain: true, .. }))
            .then(|| "the rules are circular".to_owned());
        let spoils_l = inheriting().find_map(|(production, (target, rule))| {
            let &read = rule.reads.iter().find(|&&read| !self.is_on_the_left(production, read, target))?;
            Some(format!(
                "{} needs {}, which a left-to-right walk has not reached",
                cite(rule),
                self.slot_name(production, read)
            ))
        });
        let misplaced = self.is_scheme().then(|| self.misplaced_rules());
        Summary {
            misplaced: misplaced.as_ref().map(Vec::len),
            synthesized: names(false),
            inherited: names(true),
            spoils_s: inheriting()
                .next()
                .map(|(_, (_, rule))| format!("{} defines an inherited attribute", cite(rule)))
                .or(cycle.clone()),
            spoils_l: spoils_l.or(cycle),
            diagnostics: circularity
                .into_iter()
                .chain(self.valueless_reads())
                .map(|fault| fault.diagnostic(source))
                .chain(self.warnings.iter().cloned())
                .chain(misplaced.into_iter().flatten())
                .chain(self.marker_conflicts(rooted).unwrap_or_default())
                .collect(),
        }
    }

    /// Rules that read `val` of a terminal whose only spelling is no number. It is often a misspelt nonterminal.
    fn valueless_reads(&self) -> impl Iterator<Item = Fault> {
        self.rules().filter_map(|(production, rule)| {
            let spelling = rule.reads.iter().find_map(|read| {
                let term = self
                    .symbol(production, read.occurrence)
                    .term()
                    .filter(|_| TOKEN_ATTRIBUTES[read.attribute] == "val")?;
                self.grammar.lexicon.spelling(term).filter(|spelling| lexer::number(spelling).is_none())
            })?;
            Some(Fault::NeverANumber(rule.span, spelling.to_owned()))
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
        let class = match (&self.spoils_s, &self.spoils_l) {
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
            "s_attributed": self.spoils_s.is_none(),
            "l_attributed": self.spoils_l.is_none(),
            "scheme": self.misplaced.map(|misplaced| json!({ "ready": misplaced == 0 })),
            "reason": self.spoils_l.as_ref().or(self.spoils_s.as_ref()),
        })
    }
}
