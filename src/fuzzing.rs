//! Entry points for `cargo fuzz`, which can reach only public items.

use std::io::{self, Read};
use std::thread;

use calc_lr_base::source::Source;

use crate::check::Analysis;
use crate::lsp::{self, Settings};
use crate::syntax::{Mode, ParseOptions};

/// Checks a text and words its errors, without the translation of habits, which is slow.
pub fn check_as_written(source: &Source) {
    let is_untyped = source.text().len().is_multiple_of(4);
    let analysis = Analysis::new(
        source.clone(),
        ParseOptions { mode: Mode::File, is_untyped, ..ParseOptions::default() },
    );
    for error in analysis.errors.iter().take(4) {
        analysis.explain(error);
    }
    analysis.warnings();
}

/// All that the language server writes, given all that it reads.
pub fn serve(input: Vec<u8>) -> Vec<u8> {
    let (mut reader, writer) = io::pipe().unwrap();
    let mut output = Vec::new();
    let server = thread::spawn(move || lsp::serve(io::Cursor::new(input), writer, Settings::default()));
    reader.read_to_end(&mut output).unwrap();
    server.join().unwrap().unwrap();
    output
}
