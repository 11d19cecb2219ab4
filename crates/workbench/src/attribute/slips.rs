//! Spellings from textbooks and other languages.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Slip {
    /// A string in other quotes than `"`.
    Quotes,
    /// With the sign that the rules have for it.
    Sign(&'static str),
    /// `||` between operands that could be strings or booleans.
    Bars,
}

/// Without its first and last character.
pub(crate) fn unquoted(quoted: &str) -> String {
    let mut inside = quoted.chars();
    inside.next();
    inside.next_back();
    crate::syntax::rust_code::unescape(inside.as_str()).unwrap_or_else(|| inside.as_str().to_owned())
}
