//! From a decorated tree to typed register bytecode, and the machine that runs it.

mod arithmetic;
pub(crate) mod code;
mod compile;
mod errors;
mod hot_loop;
mod input;
mod listing;
mod machine;
mod memory;
mod operands;
mod processor;
mod value;

pub(crate) use compile::compile;
pub use machine::{Console, Limits};
pub(crate) use machine::{Halt, run};
pub(crate) use memory::Memory;
