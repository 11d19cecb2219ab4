//! Answers requests on a thread of its own, in order, each from the text as it was when the request came.

use std::collections::HashSet;
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::JoinHandle;
use std::{io, thread};

use calc_lr_base::navigation::Navigator;
use gen_lsp_types::{self as lsp, Request};
use lsp_server::{ErrorCode, RequestId, ResponseError};
use serde_json::Value;

use super::answers::Answers;
use super::client::Client;
use super::snapshot::Snapshot;
use super::transport::{Outbox, error};

/// The libraries' limits on nesting assume a main thread's stack, and a spawned thread gets less by default.
const STACK_BYTES: usize = 16 << 20;

pub(super) fn spawn(work: impl FnOnce() + Send + 'static) -> io::Result<JoinHandle<()>> {
    thread::Builder::new().stack_size(STACK_BYTES).spawn(work)
}

/// The result is JSON text.
type Reply = Result<String, ResponseError>;

/// A request whose parameters have been read.
pub(super) type Question = Box<dyn FnOnce(&Answers) -> Reply + Send>;

/// `None` if the method is not one that reads a document.
pub(super) fn question(method: &str, params: &Value) -> Option<Result<Question, ResponseError>> {
    use lsp::LspRequestMethod::*;
    Some(match method.into() {
        TextDocumentHover => ask::<lsp::HoverRequest>(params, |answers, params| Ok(answers.hover(params))),
        TextDocumentDefinition => {
            ask::<lsp::DefinitionRequest>(params, |answers, params| Ok(answers.definition(params)))
        }
        TextDocumentReferences => {
            ask::<lsp::ReferencesRequest>(params, |answers, params| Ok(answers.references(params)))
        }
        TextDocumentDocumentHighlight => {
            ask::<lsp::DocumentHighlightRequest>(params, |answers, params| Ok(answers.highlights(params)))
        }
        TextDocumentDocumentSymbol => {
            ask::<lsp::DocumentSymbolRequest>(params, |answers, _| Ok(Some(answers.outline())))
        }
        TextDocumentCompletion => {
            ask::<lsp::CompletionRequest>(params, |answers, params| Ok(Some(answers.completion(params))))
        }
        TextDocumentPrepareRename => {
            ask::<lsp::PrepareRenameRequest>(params, |answers, params| answers.prepare_rename(params))
        }
        TextDocumentRename => {
            ask::<lsp::RenameRequest>(params, |answers, params| answers.rename(params).map(Some))
        }
        TextDocumentSemanticTokensFull => {
            ask::<lsp::SemanticTokensRequest>(params, |answers, _| Ok(Some(answers.colours(None))))
        }
        TextDocumentSemanticTokensRange => {
            ask::<lsp::SemanticTokensRangeRequest>(params, |answers, params| {
                Ok(Some(answers.colours(Some(params.range))))
            })
        }
        _ => return None,
    })
}

type Answer<R> = fn(&Answers, <R as Request>::Params) -> Result<<R as Request>::Result, ResponseError>;

fn ask<R: Request + 'static>(params: &Value, answer: Answer<R>) -> Result<Question, ResponseError> {
    let params = params_of::<R>(params)?;
    Ok(Box::new(move |answers| {
        serde_json::to_string(&answer(answers, params)?)
            .map_err(|cause| error(ErrorCode::InternalError, cause.to_string()))
    }))
}

pub(super) fn params_of<R: Request>(params: &Value) -> Result<R::Params, ResponseError> {
    serde_json::from_value(params.clone()).map_err(|cause| error(ErrorCode::InvalidParams, cause.to_string()))
}

enum Job {
    Answer(Arc<Snapshot>, Client, Question),
    /// A reply that must not overtake the earlier ones.
    Acknowledge,
}

/// The requests that have been neither answered nor cancelled.
#[derive(Clone, Default)]
struct Unanswered(Arc<Mutex<HashSet<RequestId>>>);

impl Unanswered {
    fn ids(&self) -> MutexGuard<'_, HashSet<RequestId>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

pub(super) struct Requests {
    jobs: Sender<(RequestId, Job)>,
    unanswered: Unanswered,
    thread: JoinHandle<()>,
}

impl Requests {
    pub(super) fn new(outbox: Outbox) -> io::Result<Self> {
        let (jobs, queue) = mpsc::channel();
        let unanswered = Unanswered::default();
        let shared = unanswered.clone();
        Ok(Self { jobs, unanswered, thread: spawn(move || answer_all(queue, &shared, &outbox))? })
    }

    pub(super) fn ask(&self, id: RequestId, snapshot: Arc<Snapshot>, client: Client, question: Question) {
        self.queue(id, Job::Answer(snapshot, client, question));
    }

    pub(super) fn acknowledge(&self, id: RequestId) {
        self.queue(id, Job::Acknowledge);
    }

    fn queue(&self, id: RequestId, job: Job) {
        self.unanswered.ids().insert(id.clone());
        _ = self.jobs.send((id, job));
    }

    /// Whether it was still unanswered. If so, the caller must reply.
    pub(super) fn cancel(&self, id: &RequestId) -> bool {
        self.unanswered.ids().remove(id)
    }

    /// Waits for the answers that are due.
    pub(super) fn finish(self) {
        drop(self.jobs);
        _ = self.thread.join();
    }
}

fn answer_all(queue: Receiver<(RequestId, Job)>, unanswered: &Unanswered, outbox: &Outbox) {
    let mut latest = None;
    for (id, job) in queue.into_iter().filter(|(id, _)| unanswered.ids().contains(id)) {
        let reply = match job {
            Job::Acknowledge => Ok(Value::Null.to_string()),
            Job::Answer(snapshot, client, question) => answer(&snapshot, client, question, &mut latest),
        };
        let was_cancelled = !unanswered.ids().remove(&id);
        if was_cancelled {
            continue;
        }
        match reply {
            Ok(result) => outbox.reply_with_json(&id, &result),
            Err(error) => outbox.reply(id, Err(error)),
        }
    }
}

/// An editor asks many things of one snapshot in a row, so `latest` keeps the last snapshot's navigator.
fn answer(
    snapshot: &Arc<Snapshot>,
    client: Client,
    question: Question,
    latest: &mut Option<(Arc<Snapshot>, Box<dyn Navigator>)>,
) -> Reply {
    let view = snapshot.view().map_err(|cause| error(ErrorCode::RequestFailed, cause.to_string()))?;
    let kept = latest.take().filter(|(of, _)| Arc::ptr_eq(of, snapshot)).map(|(_, navigator)| navigator);
    let Some(navigator) =
        kept.or_else(|| snapshot.language.navigator(view.source.clone(), &snapshot.settings))
    else {
        return Ok(Value::Null.to_string());
    };
    let navigator = &*latest.insert((Arc::clone(snapshot), navigator)).1;
    question(&Answers { snapshot, view, navigator, client })
}
