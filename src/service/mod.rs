//! What the fronts offer, each as one function from text and options to data.

pub mod gallery;
