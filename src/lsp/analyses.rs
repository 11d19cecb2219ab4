//! The open documents, and how far the analysis of each has come.
//!
//! An analysis cannot be stopped, so a stale one runs to its end and is dropped. Changes that come meanwhile
//! are analysed together.

use std::sync::Arc;

use gen_lsp_types::Uri;
use indexmap::IndexMap;

use super::diagnostics::Report;
use super::snapshot::Snapshot;

/// Two, so that the analysis of the latest text need not wait for a stale one.
const MAX_PER_DOCUMENT: usize = 2;
const MAX_RUNNING: usize = 16;

pub(super) struct Document {
    pub(super) snapshot: Arc<Snapshot>,
    /// `None` until this snapshot has been analysed.
    pub(super) reports: Option<Vec<Report>>,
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

    /// The snapshot's document, unless that has changed or been closed since.
    pub(super) fn current(&self, snapshot: &Arc<Snapshot>) -> Option<&Document> {
        self.document(&snapshot.uri).filter(|document| Arc::ptr_eq(&document.snapshot, snapshot))
    }

    pub(super) fn documents(&self) -> impl Iterator<Item = &Document> {
        self.documents.values()
    }

    /// Opens a document, or replaces its last snapshot.
    pub(super) fn update(&mut self, snapshot: Snapshot) {
        let document = Document { snapshot: Arc::new(snapshot), reports: None, is_started: false };
        self.documents.insert(document.snapshot.uri.clone(), document);
    }

    pub(super) fn close(&mut self, uri: &Uri) {
        self.documents.swap_remove(uri);
    }

    /// A snapshot that can be analysed now. It counts as running until `finish`.
    pub(super) fn start_next(&mut self) -> Option<Arc<Snapshot>> {
        let has_room = |uri: &Uri| {
            self.running.len() < MAX_RUNNING
                && self.running.iter().filter(|running| running.uri == *uri).count() < MAX_PER_DOCUMENT
        };
        let document = self
            .documents
            .values_mut()
            .find(|document| !document.is_started && has_room(&document.snapshot.uri))?;
        document.is_started = true;
        self.running.push(Arc::clone(&document.snapshot));
        Some(Arc::clone(&document.snapshot))
    }

    /// Keeps the reports and returns them, unless they are stale.
    pub(super) fn finish(&mut self, snapshot: &Arc<Snapshot>, reports: Vec<Report>) -> Option<&[Report]> {
        self.running.retain(|running| !Arc::ptr_eq(running, snapshot));
        self.current(snapshot)?;
        Some(self.documents[&snapshot.uri].reports.insert(reports))
    }
}
