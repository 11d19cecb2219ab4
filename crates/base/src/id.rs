//! Typed 32-bit indices.

/// Defines an index type for `IndexVec`. The caller's crate must depend on `index_vec`.
#[doc(hidden)]
#[macro_export]
macro_rules! id {
    ($(#[$doc:meta])* $name:ident $(, $format:literal)?) => {
        index_vec::define_index_type! {
            $(#[$doc])*
            pub struct $name = u32;
            $(DEBUG_FORMAT = $format;)?
        }
    };
}
