//! A grammar written out in another form: an equivalent grammar, or a recursive-descent parser in Rust.

pub mod descent;
pub mod transform;
