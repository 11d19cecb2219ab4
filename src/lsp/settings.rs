//! What a user can set.

use std::fmt;

use serde_json::Value;

/// The name under which an editor keeps the settings.
pub(super) const SECTION: &str = "calc-lr";

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Settings {
    /// The features that `#[cfg]` sees in a grammar.
    pub features: Vec<String>,
    pub is_untyped: bool,
}

#[derive(Debug)]
pub(super) enum SettingError {
    Features,
    Untyped,
}

impl fmt::Display for SettingError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, wanted) = match self {
            Self::Features => ("features", "a list of strings"),
            Self::Untyped => ("untyped", "true or false"),
        };
        write!(out, "calc-lr's settings are ignored: `{name}` must be {wanted}")
    }
}

impl Settings {
    /// A copy, overridden by what `json` sets. Editors differ on whether they wrap it in its section.
    pub(super) fn with(&self, json: &Value) -> Result<Self, SettingError> {
        let json = json.get(SECTION).unwrap_or(json);
        let features = match &json["features"] {
            Value::Null => self.features.clone(),
            // Lua cannot tell an empty list from an empty table.
            Value::Object(table) if table.is_empty() => Vec::new(),
            list => serde_json::from_value(list.clone()).map_err(|_| SettingError::Features)?,
        };
        let is_untyped = match &json["untyped"] {
            Value::Null => self.is_untyped,
            flag => flag.as_bool().ok_or(SettingError::Untyped)?,
        };
        Ok(Self { features, is_untyped })
    }
}
