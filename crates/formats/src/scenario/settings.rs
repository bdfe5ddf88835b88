//! The settings that the browser stores between visits.

use serde_json::Value;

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

/// The stored settings with another theme.
pub fn with_theme(stored: Option<&str>, theme: Theme) -> String {
    with(stored, "theme", if theme == Theme::Dark { "dark" } else { "light" }.into())
}

/// The ids of the lessons that are done. Whatever is damaged counts as not done.
pub fn lessons_done(stored: Option<&str>) -> Vec<String> {
    let settings = stored.and_then(|text| object_from_json(text, KEY).ok()).unwrap_or_default();
    let ids = settings.get("lessons").and_then(Value::as_array).into_iter().flatten();
    ids.filter_map(Value::as_str).map(str::to_owned).collect()
}

pub fn with_lessons_done(stored: Option<&str>, ids: &[String]) -> String {
    with(stored, "lessons", ids.into())
}

/// Settings that this release does not know are kept.
fn with(stored: Option<&str>, key: &str, value: Value) -> String {
    let mut settings: Object = stored.and_then(|text| object_from_json(text, KEY).ok()).unwrap_or_default();
    settings.entry("version").or_insert(VERSION.into());
    settings.insert(key.into(), value);
    Value::from(settings).to_string()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn progress_and_the_theme_leave_each_other_alone() {
        let done = ["pasta".to_owned(), "from-a-later-release".to_owned()];
        let stored = with_lessons_done(Some(r#"{"version":1,"theme":"dark","other":3}"#), &done);
        assert_eq!(theme(&stored), Some(Theme::Dark));
        let stored = with_theme(Some(&stored), Theme::Light);
        assert_eq!(lessons_done(Some(&stored)), done);
        assert!(stored.contains(r#""other":3"#));
    }

    #[test]
    fn damaged_progress_counts_as_none_and_can_be_written_over() {
        for stored in ["", "{", "[1]", "null", r#"{"lessons":"pasta"}"#, r#"{"lessons":[1,null,{}]}"#] {
            assert!(lessons_done(Some(stored)).is_empty(), "{stored}");
            assert_eq!(lessons_done(Some(&with_lessons_done(Some(stored), &["little".into()]))), ["little"]);
        }
    }
}
