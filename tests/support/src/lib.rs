//! What the tests of `calc-lr` and of its workbench share. Cargo runs a test in its package's folder, so
//! paths are relative to that.

pub mod cases;
pub mod docs;
pub mod files;
pub mod json;
pub mod process;
pub mod texts;
