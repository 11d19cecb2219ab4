//! What a user can set.

use std::fmt;

use serde_json::Value;

/// The name under which an editor keeps these.
pub(super) const SECTION: &str = "calc-lr";

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Settings {
    /// Those that `#[cfg]` sees.
    pub(crate) features: Vec<String>,
    pub(crate) is_untyped: bool,
}

#[derive(Debug)]
pub(super) enum BadSetting {
    Features,
    Untyped,
}

impl fmt::Display for BadSetting {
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
    pub(super) fn with(&self, json: &Value) -> Result<Self, BadSetting> {
        let json = json.get(SECTION).unwrap_or(json);
        let features = match &json["features"] {
            Value::Null => self.features.clone(),
            // Lua cannot tell an empty list from an empty table.
            Value::Object(table) if table.is_empty() => Vec::new(),
            list => serde_json::from_value(list.clone()).map_err(|_| BadSetting::Features)?,
        };
        let is_untyped = match &json["untyped"] {
            Value::Null => self.is_untyped,
            flag => flag.as_bool().ok_or(BadSetting::Untyped)?,
        };
        Ok(Self { features, is_untyped })
    }
}
