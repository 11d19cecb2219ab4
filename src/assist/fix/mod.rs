//! Tries proposed edits, so that only those that hold are ever shown or applied.

mod all;
mod trials;

pub(crate) use all::mend_all;
pub(crate) use trials::Trials;
