//! Lexes a large text on a second thread, while the first parses it.

use std::iter::Flatten;
use std::sync::mpsc;
use std::thread;

use super::lexer::{Lexer, Token};

/// Below this many bytes a thread costs more than it saves.
const LARGE_TEXT: usize = 1 << 20;
const BATCH: usize = 8192;
const BATCHES_AHEAD: usize = 8;

type Tokens = Flatten<mpsc::IntoIter<Vec<Token>>>;

/// Gives `consume` the lexer's tokens. `None`, with nothing done, if a thread would not help.
pub(super) fn with_tokens<R>(mut lexer: Lexer, consume: impl FnOnce(Tokens) -> R) -> Option<R> {
    if lexer.text().len() < LARGE_TEXT || thread::available_parallelism().ok()?.get() < 2 {
        return None;
    }
    let (sender, receiver) = mpsc::sync_channel(BATCHES_AHEAD);
    let produce = move || {
        loop {
            let mut batch = Vec::with_capacity(BATCH);
            while batch.len() < BATCH
                && let Some(token) = lexer.next()
            {
                batch.push(token);
            }
            // Sending fails once the parser has stopped at a mistake.
            if batch.is_empty() || sender.send(batch).is_err() {
                return;
            }
        }
    };
    thread::scope(|scope| {
        thread::Builder::new().spawn_scoped(scope, produce).ok()?;
        Some(consume(receiver.into_iter().flatten()))
    })
}
