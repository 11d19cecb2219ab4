//! Tests of the product as its users meet it: through the command and the public API.

mod architecture;
mod command;
mod examples;
mod exhaustive;
mod fixes;
mod grammar_command;
mod hard_input;
mod lsp;
mod manual;
mod model;
mod own_grammar;
mod prompt;
mod properties;
mod recovery;
mod support;
mod views;
