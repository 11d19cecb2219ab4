//! Tests of the product as its users meet it: through the command and the public API.

mod command;
mod examples;
mod manual;
mod model;
mod prompt;
mod properties;
mod recovery;
mod support;
