//! The loop that takes each message in turn, and the life of a session from `initialize` to `exit`.

use std::io::{self, BufReader, Read, Write};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::thread;
use std::time::{Duration, Instant};

use gen_lsp_types::{self as lsp, LspNotificationMethod, LspRequestMethod, Uri};
use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, ResponseError};
use serde_json::{Value, json};

use super::analyses::{Analyses, Document};
use super::client::Client;
use super::colours;
use super::diagnostics::{Report, analyse, quick_fixes};
use super::requests::{Requests, params_of, question, spawn};
use super::settings::{SECTION, Settings};
use super::snapshot::Snapshot;
use super::transport::{self, Incoming, Outbox, error};

/// An editor that writes faster than this loop reads must wait, so that memory stays flat.
const MAX_QUEUED: usize = 64;
/// How long a request may wait for an analysis.
const MAX_WAIT: Duration = Duration::from_secs(1);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    AfterShutdown,
    Abrupt,
}

/// Serves one editor until it says `exit`, or its input ends.
pub fn serve(
    input: impl Read + Send + 'static,
    output: impl Write + Send + 'static,
    flags: Settings,
) -> io::Result<Ending> {
    let (events, queue) = mpsc::sync_channel(MAX_QUEUED);
    let (outbox, writer) = Outbox::new(output);
    let from_editor = events.clone();
    thread::spawn(move || read_all(input, &from_editor));
    let mut server = Server {
        phase: Phase::Starting,
        client: Client::default(),
        settings: Arc::new(flags.clone()),
        initial_settings: flags,
        settings_asked: 0,
        analyses: Analyses::default(),
        waiting: Vec::new(),
        requests: Requests::new(outbox.clone())?,
        outbox,
        events,
    };
    let outcome = server.run(&queue);
    let Server { phase, requests, outbox, .. } = server;
    requests.finish();
    drop(outbox);
    _ = writer.join();
    outcome.map(|()| if phase == Phase::ShutDown { Ending::AfterShutdown } else { Ending::Abrupt })
}

enum Event {
    Incoming(Incoming),
    /// The editor has said `exit`, or has gone.
    End(io::Result<()>),
    Analysed(Arc<Snapshot>, Vec<Report>),
}

fn read_all(input: impl Read, events: &SyncSender<Event>) {
    let mut input = BufReader::new(input);
    let outcome = loop {
        match transport::read(&mut input) {
            Ok(Some(Incoming::Message(Message::Notification(note)))) if note.method == "exit" => break Ok(()),
            Ok(Some(incoming)) => _ = events.send(Event::Incoming(incoming)),
            end => break end.map(drop),
        }
    };
    _ = events.send(Event::End(outcome));
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Starting,
    Serving,
    ShutDown,
}

/// A request that is better answered once an analysis has ended.
struct Waiting {
    id: RequestId,
    deadline: Instant,
    /// `None` for `shutdown`, which lets the last diagnostics out first.
    fixes: Option<(Arc<Snapshot>, lsp::CodeActionParams)>,
}

struct Server {
    phase: Phase,
    client: Client,
    /// From the command line and `initialize`. Later settings are laid over these.
    initial_settings: Settings,
    settings: Arc<Settings>,
    /// The id of the latest request for the editor's settings.
    settings_asked: i32,
    analyses: Analyses,
    waiting: Vec<Waiting>,
    requests: Requests,
    outbox: Outbox,
    events: SyncSender<Event>,
}

impl Server {
    fn run(&mut self, queue: &Receiver<Event>) -> io::Result<()> {
        let mut end = None;
        while end.is_none() || !self.waiting.is_empty() {
            let first = match self.waiting.first() {
                Some(oldest) => {
                    queue.recv_timeout(oldest.deadline.saturating_duration_since(Instant::now())).ok()
                }
                None => queue.recv().ok(),
            };
            // Changes that have already come are analysed as one.
            for event in first.into_iter().chain(queue.try_iter().take(MAX_QUEUED)) {
                match event {
                    Event::Incoming(incoming) => self.receive(incoming),
                    Event::Analysed(snapshot, reports) => self.publish(&snapshot, reports),
                    Event::End(outcome) => end = Some(outcome),
                }
            }
            while let Some(snapshot) = self.analyses.start_next() {
                let events = self.events.clone();
                spawn(move || _ = events.send(Event::Analysed(Arc::clone(&snapshot), analyse(&snapshot))))?;
            }
            let mut waiting = std::mem::take(&mut self.waiting);
            waiting.retain(|request| !self.try_to_answer(request));
            self.waiting = waiting;
        }
        end.unwrap_or(Ok(()))
    }

    fn receive(&mut self, incoming: Incoming) {
        match incoming {
            Incoming::Malformed(id, error) => self.outbox.refuse(id, error),
            Incoming::Message(Message::Request(request)) => {
                let id = request.id.clone();
                self.request(request).unwrap_or_else(|error| self.outbox.reply(id, Err(error)));
            }
            Incoming::Message(_) if self.phase != Phase::Serving => {}
            Incoming::Message(Message::Notification(Notification { method, params })) => {
                if let Err(cause) = self.notification(&method, params) {
                    self.warn(format!("calc-lr cannot read `{method}`: {cause}"));
                }
            }
            Incoming::Message(Message::Response(response)) => {
                if response.id == self.settings_asked.into()
                    && let Ok(sections) = response.response_result
                {
                    self.configure(&sections[0]);
                }
            }
        }
    }

    fn request(&mut self, Request { id, method, params }: Request) -> Result<(), ResponseError> {
        let deadline = Instant::now() + MAX_WAIT;
        match (self.phase, method.as_str().into()) {
            (Phase::Starting, LspRequestMethod::Initialize) => {
                let reply = self.initialize(&params);
                self.outbox.reply(id, reply);
            }
            (Phase::Starting, _) => {
                return Err(error(ErrorCode::ServerNotInitialized, "`initialize` must come first"));
            }
            (Phase::ShutDown, _) => {
                return Err(error(ErrorCode::InvalidRequest, "only `exit` may follow `shutdown`"));
            }
            (_, LspRequestMethod::Initialize) => {
                return Err(error(ErrorCode::InvalidRequest, "`initialize` has already come"));
            }
            (_, LspRequestMethod::Shutdown) => {
                self.phase = Phase::ShutDown;
                self.waiting.push(Waiting { id, deadline, fixes: None });
            }
            (_, LspRequestMethod::TextDocumentCodeAction) => {
                let wanted = params_of::<lsp::CodeActionRequest>(&params)?;
                self.waiting.push(Waiting {
                    id,
                    deadline,
                    fixes: Some((self.snapshot_in(&params)?, wanted)),
                });
            }
            _ => {
                let unknown = || error(ErrorCode::MethodNotFound, format!("there is no method `{method}`"));
                let question = question(&method, &params).ok_or_else(unknown)??;
                self.requests.ask(id, self.snapshot_in(&params)?, self.client, question);
            }
        }
        Ok(())
    }

    fn snapshot_in(&self, params: &Value) -> Result<Arc<Snapshot>, ResponseError> {
        let uri = Uri(params["textDocument"]["uri"].as_str().unwrap_or_default().to_owned());
        let closed = || error(ErrorCode::InvalidParams, format!("{} is not open", uri.0));
        Ok(Arc::clone(&self.analyses.document(&uri).ok_or_else(closed)?.snapshot))
    }

    fn initialize(&mut self, params: &Value) -> Result<Value, ResponseError> {
        if !params.is_object() {
            return Err(error(ErrorCode::InvalidParams, "the parameters must be an object"));
        }
        self.phase = Phase::Serving;
        self.client = Client::new(&params["capabilities"]);
        self.configure(&params["initializationOptions"]);
        self.initial_settings = Settings::clone(&self.settings);
        let rename =
            if self.client.prepares_renames { json!({ "prepareProvider": true }) } else { json!(true) };
        let legend = json!({ "tokenTypes": colours::TYPES, "tokenModifiers": colours::MODIFIERS });
        Ok(json!({
            "serverInfo": { "name": "calc-lr", "version": env!("CARGO_PKG_VERSION") },
            "capabilities": {
                "positionEncoding": "utf-16",
                "textDocumentSync": { "openClose": true, "change": lsp::TextDocumentSyncKind::Incremental },
                "codeActionProvider": { "codeActionKinds": ["quickfix"] },
                "completionProvider": { "triggerCharacters": [".", "%"] },
                "definitionProvider": true,
                "documentHighlightProvider": true,
                "documentSymbolProvider": true,
                "hoverProvider": true,
                "referencesProvider": true,
                "renameProvider": rename,
                "semanticTokensProvider": { "legend": legend, "full": true, "range": true },
            },
        }))
    }

    fn notification(&mut self, method: &str, params: Value) -> serde_json::Result<()> {
        match method.into() {
            LspNotificationMethod::TextDocumentDidOpen => {
                let opened: lsp::DidOpenTextDocumentParams = serde_json::from_value(params)?;
                self.analyses.update(Snapshot::new(opened.text_document, Arc::clone(&self.settings)));
            }
            LspNotificationMethod::TextDocumentDidChange => {
                let lsp::DidChangeTextDocumentParams { text_document, content_changes } =
                    serde_json::from_value(params)?;
                if let Some(Document { snapshot, .. }) =
                    self.analyses.document(&text_document.text_document_identifier.uri)
                {
                    self.analyses.update(snapshot.changed(
                        text_document.version,
                        content_changes,
                        Arc::clone(&self.settings),
                    ));
                }
            }
            LspNotificationMethod::TextDocumentDidClose => {
                let uri =
                    serde_json::from_value::<lsp::DidCloseTextDocumentParams>(params)?.text_document.uri;
                self.analyses.close(&uri);
                self.send_diagnostics(uri, None, Vec::new());
            }
            LspNotificationMethod::CancelRequest => {
                self.cancel(serde_json::from_value(params["id"].clone())?)
            }
            LspNotificationMethod::Initialized => self.ask_for_settings(),
            LspNotificationMethod::WorkspaceDidChangeConfiguration => match &params["settings"] {
                Value::Null => self.ask_for_settings(),
                settings => self.configure(settings),
            },
            _ => {}
        }
        Ok(())
    }

    fn cancel(&mut self, id: RequestId) {
        let was_waiting = self.waiting.extract_if(.., |waiting| waiting.id == id).next().is_some();
        if was_waiting || self.requests.cancel(&id) {
            self.outbox.reply(id, Err(error(ErrorCode::RequestCanceled, "the request was cancelled")));
        }
    }

    fn ask_for_settings(&mut self) {
        if self.client.has_configuration {
            self.settings_asked = self.settings_asked.wrapping_add(1);
            let params = json!({ "items": [{ "section": SECTION }] });
            self.outbox.send(Request::new(
                self.settings_asked.into(),
                "workspace/configuration".to_owned(),
                params,
            ));
        }
    }

    fn configure(&mut self, json: &Value) {
        match self.initial_settings.with(json) {
            Err(error) => self.warn(error.to_string()),
            Ok(settings) if settings == *self.settings => {}
            Ok(settings) => {
                self.settings = Arc::new(settings);
                let again = |Document { snapshot, .. }: &Document| {
                    snapshot.changed(snapshot.version, Vec::new(), Arc::clone(&self.settings))
                };
                let snapshots: Vec<Snapshot> = self.analyses.documents().map(again).collect();
                for snapshot in snapshots {
                    self.analyses.update(snapshot);
                }
            }
        }
    }

    fn warn(&self, message: String) {
        self.outbox.notify::<lsp::ShowMessageNotification>(lsp::ShowMessageParams {
            kind: lsp::MessageType::Warning,
            message,
        });
    }

    fn publish(&mut self, snapshot: &Arc<Snapshot>, reports: Vec<Report>) {
        let Some(reports) = self.analyses.finish(snapshot, reports) else { return };
        let diagnostics = reports.iter().map(|report| report.diagnostic.clone()).collect();
        self.send_diagnostics(snapshot.uri.clone(), Some(snapshot.version), diagnostics);
    }

    fn send_diagnostics(&self, uri: Uri, version: Option<i32>, diagnostics: Vec<lsp::Diagnostic>) {
        self.outbox.notify::<lsp::PublishDiagnosticsNotification>(lsp::PublishDiagnosticsParams {
            uri,
            version,
            diagnostics,
        });
    }

    /// Returns whether the request was answered.
    fn try_to_answer(&self, Waiting { id, deadline, fixes }: &Waiting) -> bool {
        let is_due = *deadline <= Instant::now();
        let Some((snapshot, params)) = fixes else {
            let is_ready = is_due || self.analyses.documents().all(|document| document.reports.is_some());
            if is_ready {
                self.requests.acknowledge(id.clone());
            }
            return is_ready;
        };
        let reply = match self.analyses.current(snapshot).map(|document| &document.reports) {
            None => Err(error(ErrorCode::ContentModified, "the document has changed")),
            Some(Some(reports)) => Ok(json!(quick_fixes(reports, params, snapshot, self.client))),
            Some(None) if is_due => Ok(json!([])),
            Some(None) => return false,
        };
        self.outbox.reply(id.clone(), reply);
        true
    }
}
