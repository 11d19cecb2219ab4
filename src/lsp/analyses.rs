//! The open documents, and how far the analysis of each has come.
//!
//! An analysis cannot be stopped, so a stale one runs to its end and is dropped. Changes that come meanwhile
//! are analysed together.

use std::sync::Arc;

use gen_lsp_types::Uri;
use indexmap::IndexMap;

use super::diagnostics::Finding;
use super::snapshot::Snapshot;

/// Two, so that the analysis of the latest text need not wait for a stale one.
const MOST_FOR_A_DOCUMENT: usize = 2;
const MOST_AT_ONCE: usize = 16;

pub(super) struct Document {
    pub(super) snapshot: Arc<Snapshot>,
    /// `None` until this snapshot has been analysed.
    pub(super) findings: Option<Vec<Finding>>,
    is_started: bool,
}

#[derive(Default)]
pub(super) struct Analyses {
    documents: IndexMap<Uri, Document>,
    running: Vec<Arc<Snapshot>>,
}

impl Analyses {
    pub(super) fn document(&self, uri: &Uri) -> Option<&Document> {
        self.documents.get(uri)
    }

    pub(super) fn documents(&self) -> impl Iterator<Item = &Document> {
        self.documents.values()
    }

    /// Opens a document, or replaces its last snapshot.
    pub(super) fn update(&mut self, snapshot: Snapshot) {
        let document = Document { snapshot: Arc::new(snapshot), findings: None, is_started: false };
        self.documents.insert(document.snapshot.uri.clone(), document);
    }

    pub(super) fn close(&mut self, uri: &Uri) {
        self.documents.swap_remove(uri);
    }

    /// A snapshot that can be analysed now. It counts as running until `finish`.
    pub(super) fn start_next(&mut self) -> Option<Arc<Snapshot>> {
        let has_room = |uri: &Uri| {
            self.running.len() < MOST_AT_ONCE
                && self.running.iter().filter(|running| running.uri == *uri).count() < MOST_FOR_A_DOCUMENT
        };
        let document = self
            .documents
            .values_mut()
            .find(|document| !document.is_started && has_room(&document.snapshot.uri))?;
        document.is_started = true;
        self.running.push(Arc::clone(&document.snapshot));
        Some(Arc::clone(&document.snapshot))
    }

    /// Keeps the findings and returns them, unless they are stale.
    pub(super) fn finish(&mut self, snapshot: &Arc<Snapshot>, findings: Vec<Finding>) -> Option<&[Finding]> {
        self.running.retain(|running| !Arc::ptr_eq(running, snapshot));
        let document = self
            .documents
            .get_mut(&snapshot.uri)
            .filter(|document| Arc::ptr_eq(&document.snapshot, snapshot))?;
        Some(document.findings.insert(findings))
    }
}
