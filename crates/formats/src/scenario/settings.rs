//! The settings that the browser stores between visits.

use super::fields::Object;
use super::{VERSION, object_from_json};

/// The key in local storage.
pub const KEY: &str = "sojourn.settings";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Theme {
    Light,
    Dark,
}

/// The theme that was chosen, if any. Damaged settings count as none.
pub fn theme(stored: &str) -> Option<Theme> {
    match object_from_json(stored, KEY).ok()?.get("theme")?.as_str()? {
        "light" => Some(Theme::Light),
        "dark" => Some(Theme::Dark),
        _ => None,
    }
}

/// The stored settings with another theme. Settings that this release does not know are kept.
pub fn with_theme(stored: Option<&str>, theme: Theme) -> String {
    let mut settings: Object = stored.and_then(|text| object_from_json(text, KEY).ok()).unwrap_or_default();
    settings.entry("version").or_insert(VERSION.into());
    settings.insert("theme".into(), if theme == Theme::Dark { "dark" } else { "light" }.into());
    serde_json::Value::from(settings).to_string()
}
