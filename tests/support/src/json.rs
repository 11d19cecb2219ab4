//! Taking JSON results apart. Each function panics if the value has another type.

use serde_json::Value;

/// The contents of a string.
pub fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_else(|| panic!("{value}"))
}

/// The elements of an array.
pub fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap_or_else(|| panic!("{value}"))
}

/// The elements of an array of strings.
pub fn strings(array: &Value) -> Vec<&str> {
    list(array).iter().map(text).collect()
}

/// One string from each object in an array.
pub fn field<'a>(array: &'a Value, key: &str) -> Vec<&'a str> {
    list(array).iter().map(|element| text(&element[key])).collect()
}
