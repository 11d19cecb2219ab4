//! Typed 32-bit indices.

/// Defines an index type for `IndexVec`.
macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        index_vec::define_index_type! {
            $(#[$doc])*
            pub(crate) struct $name = u32;
        }
    };
}

pub(crate) use id;
