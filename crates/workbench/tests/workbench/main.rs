//! Tests of the workbench, through its services and its documented API.

mod agreement;
mod api;
mod attributes;
mod bison;
mod compare;
mod conflicts;
mod every_tree;
mod fixes;
mod front;
mod gallery;
mod grammar_file;
mod hard_input;
mod loose;
mod notations;
mod page;
mod parsing;
mod pictures;
mod random;
mod schemes;
mod token_blocks;
mod transforms;
mod yacc;
