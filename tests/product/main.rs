//! Tests of the product as its users meet it: through the command and the public API.

mod architecture;
mod command;
mod examples;
mod fixes;
mod hard_input;
mod lsp;
mod manual;
mod model;
mod page;
mod pictures;
mod prompt;
mod properties;
mod recovery;
mod support;
mod views;
mod workbench;
