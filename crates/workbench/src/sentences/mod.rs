//! Sentences that exercise a grammar: making them, and seeing what they use.

pub mod coverage;
pub mod generate;
pub mod sampler;
