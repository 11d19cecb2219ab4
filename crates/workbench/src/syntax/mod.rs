//! A grammar file as it is written.

pub(crate) mod ast;
pub(crate) mod blocks;
pub(crate) mod bnf;
pub(crate) mod lalrpop;
pub(crate) mod loose;
pub(crate) mod nesting;
pub(crate) mod rust_code;
pub(crate) mod yacc;
