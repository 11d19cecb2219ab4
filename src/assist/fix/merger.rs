//! Gathers patches of one text into one, leaving out each that touches an earlier one.

use std::collections::BTreeMap;

use calc_lr_base::source::{Edit, Patch};

#[derive(Default)]
pub(super) struct Merger {
    by_start: BTreeMap<usize, Edit>,
}

impl Merger {
    /// Returns whether the patch was taken.
    pub(super) fn add(&mut self, patch: &Patch) -> bool {
        if patch.edits().iter().any(|edit| self.touches(edit)) {
            return false;
        }
        self.by_start.extend(patch.edits().iter().map(|edit| (edit.span().start(), edit.clone())));
        true
    }

    fn touches(&self, edit: &Edit) -> bool {
        let nearest = self.by_start.range(..=edit.span().end()).next_back();
        nearest.is_some_and(|(_, other)| other.span().end() >= edit.span().start())
    }

    /// `None` if no patch was taken.
    pub(super) fn finish(self) -> Option<Patch> {
        Patch::new(self.by_start.into_values().collect()).filter(|patch| !patch.is_empty())
    }
}
