//! Typed 32-bit indices.

/// Defines an index type for `IndexVec`.
macro_rules! id {
    ($(#[$doc:meta])* $name:ident $(, $format:literal)?) => {
        index_vec::define_index_type! {
            $(#[$doc])*
            pub(crate) struct $name = u32;
            $(DEBUG_FORMAT = $format;)?
        }
    };
}

pub(crate) use id;
