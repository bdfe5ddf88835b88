//! The work that the browser stores for one tab between visits: a few sheets, the newest first.

use serde_json::{Value, json};

use super::fields::Object;
use super::sheet::Sheet;
use super::{VERSION, object_from_json};

/// Earlier models and other windows' have entries of their own, so that nothing is overwritten.
const MAX_ENTRIES: usize = 10;
/// Browsers allow a site about five million characters, for all its tabs.
const MAX_LENGTH: usize = 2_500_000;

#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    /// Whose it is.
    pub id: u32,
    pub sheet: Sheet,
    /// A chain that was being edited and is not yet valid.
    pub unfinished: Option<Object>,
}

/// The key in the browser's storage for the tab with this name.
pub fn key(tab: &str) -> String {
    format!("sojourn.work.{tab}")
}

/// A damaged entry is passed over.
pub fn read(stored: Option<&str>) -> Vec<Entry> {
    let entry = |entry: Value| {
        Some(Entry {
            id: entry["id"].as_u64()? as u32,
            sheet: Sheet::split(entry["sheet"].as_object()?.clone()).ok()?,
            unfinished: entry["unfinished"].as_object().cloned(),
        })
    };
    entries(stored).unwrap_or_default().into_iter().filter_map(entry).collect()
}

/// The stored text with `entry` first, in place of its owner's last. `None` if the entry is too large, or the text
/// belongs to a newer release.
pub fn with_entry(stored: Option<&str>, entry: Entry) -> Option<String> {
    let mut newest = json!({"id": entry.id, "sheet": entry.sheet.joined()});
    if let Some(unfinished) = entry.unfinished {
        newest["unfinished"] = unfinished.into();
    }
    let mut kept = entries(stored)?;
    kept.retain(|other| other["id"] != newest["id"] && other["sheet"] != newest["sheet"]);
    kept.insert(0, newest);
    let text = |count: usize| json!({"version": VERSION, "entries": kept[..count]}).to_string();
    (1..=kept.len().min(MAX_ENTRIES)).rev().map(text).find(|text| text.len() <= MAX_LENGTH)
}

/// `None` if they are in a newer format. Damaged text holds none.
fn entries(stored: Option<&str>) -> Option<Vec<Value>> {
    let mut object = stored.and_then(|text| object_from_json(text, "stored").ok()).unwrap_or_default();
    let is_newer = object.get("version").and_then(Value::as_u64).is_some_and(|version| version > VERSION);
    let entries = if let Some(Value::Array(entries)) = object.remove("entries") { entries } else { Vec::new() };
    (!is_newer).then_some(entries)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scenario::link;

    fn entry(id: u32, fragment: &str) -> Entry {
        Entry { id, sheet: Sheet::split(link::read(fragment).unwrap()).unwrap(), unfinished: None }
    }

    #[test]
    fn each_window_replaces_only_its_own_entry() {
        let mut stored = None;
        for (id, fragment) in [(1, "lambda=1&mu=2"), (2, "lambda=3&mu=4&pins.1.lambda=1&pins.1.mu=9"), (1, "lambda=5")]
        {
            stored = with_entry(stored.as_deref(), entry(id, fragment));
        }
        let kept = [entry(1, "lambda=5"), entry(2, "lambda=3&mu=4&pins.1.lambda=1&pins.1.mu=9")];
        assert_eq!(read(stored.as_deref()), kept);
    }

    #[test]
    fn damaged_text_is_replaced_and_a_newer_format_is_left_alone() {
        for damaged in ["", "{", "[1]", r#"{"entries": [3, {"id": 1}]}"#] {
            assert_eq!(read(Some(damaged)), []);
            assert_eq!(read(with_entry(Some(damaged), entry(7, "s=2")).as_deref()), [entry(7, "s=2")]);
        }
        assert_eq!(with_entry(Some(r#"{"version": 2}"#), entry(7, "s=2")), None);
    }

    #[test]
    fn version_1_is_read() {
        let stored = read(Some(include_str!("../../../../tests/fixtures/v1/work.json")));
        assert_eq!(stored[0], entry(11, "lambda=7&mu=2&s=4&view.log=on&pins.1.lambda=1&pins.1.mu=2"));
        assert_eq!(stored.len(), 2);
    }
}
