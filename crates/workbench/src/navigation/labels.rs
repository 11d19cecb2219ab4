//! Bison's actions can call a symbol by its name, as in `$expr`. A rename must not change what those mean.

use calc_lr_base::source::Span;
use foldhash::HashSet;

use crate::syntax::{CodeKind, Document};

#[derive(Default)]
pub(super) struct NamedReferences {
    /// The mentions that an action calls by their own names, and not by a label.
    pub(super) unlabelled: HashSet<Span>,
    /// How often a name in an action fits two symbols, which Bison refuses.
    pub(super) ambiguous: usize,
}

impl NamedReferences {
    pub(super) fn new(document: Document) -> Self {
        let mut found = Self::default();
        for rule in document.tree.rules() {
            for alternative in &rule.alternatives {
                let used: HashSet<&str> = document
                    .code(alternative.extent, CodeKind::Label)
                    .map(|name| document.text(name))
                    .collect();
                let body = alternative.terms.iter().map(|term| (term.span, term.label()));
                let mut seen = HashSet::default();
                for (span, label) in body.chain([(rule.name.span, rule.label.as_ref())]) {
                    let name = document.text(label.map_or(span, |label| label.span));
                    if !used.contains(name) {
                        continue;
                    }
                    if label.is_none() {
                        found.unlabelled.insert(span);
                    }
                    found.ambiguous += usize::from(!seen.insert(name));
                }
            }
        }
        found
    }
}
