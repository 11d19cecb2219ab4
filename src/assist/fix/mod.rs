//! Tries proposed edits, so that only those that hold are ever shown or applied.

mod all;
mod merger;
mod trials;

pub(crate) use all::fix_all;
pub(crate) use trials::Trials;
