//! Tests that really build or install a copy of the project. They take minutes, so `cargo test` leaves
//! them to `cargo test --test builds -- --ignored`.
#![cfg(unix)]

mod compiled_parsers;
mod copy;
mod edits;
mod installing;
mod other_project;
mod sharing;
mod walk_through;
