//! The grammar workbench. It knows nothing of the calc language.
//!
//! `read` makes the `grammar` model; `sets`, `lr` and `ll` analyse it; `conflict` explains what
//! they find; `parse` runs input through it; and `views` turns results into plain shapes to render.

pub(crate) mod analysis;
pub(crate) mod attribute;
mod conflict;
pub(crate) mod coverage;
pub(crate) mod descent;
pub(crate) mod gallery;
pub(crate) mod generate;
pub(crate) mod grammar;
mod graph;
pub(crate) mod health;
mod inline;
mod lexicon;
pub(crate) mod limits;
mod ll;
pub(crate) mod lr;
pub(crate) mod parse;
pub(crate) mod read;
mod routes;
pub(crate) mod scanner;
pub(crate) mod sets;
mod shortest;
pub(crate) mod spelling;
pub(crate) mod transform;
mod tree;
pub(crate) mod verdict;
pub(crate) mod views;
