//! A grammar written out in another form: an equivalent grammar, or a recogniser in Rust.

pub mod descent;
pub mod transform;
