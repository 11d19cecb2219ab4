//! The language server: positions and messages only. What it says comes from the libraries.
//!
//! One thread reads messages and one writes them. `server` keeps the documents and never waits: it hands
//! requests to one more thread, and each analysis to a thread of its own.

mod analyses;
mod answers;
mod client;
mod colours;
mod diagnostics;
mod language;
mod outline;
mod positions;
mod requests;
mod server;
mod settings;
mod snapshot;
mod transport;

pub use server::{Ending, serve};
pub use settings::Settings;
