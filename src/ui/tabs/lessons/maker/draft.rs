//! Keeps what a lecturer has typed when the dialog closes, and through a reload.

use std::cell::RefCell;

use figures::lessons::Made;

use crate::ui::browser::Storage;

/// A new lesson and the edits to an open one are kept apart, so that neither replaces the other.
const KEYS: [&str; 2] = ["sojourn.draft.new", "sojourn.draft.edited"];

thread_local! {
    /// For a browser that stores nothing.
    static KEPT: RefCell<[Option<String>; 2]> = RefCell::default();
}

pub(super) fn blank() -> Made {
    Made { choices: vec![String::new(); 2], ..Made::default() }
}

/// The draft that began as `original`, or as a blank one.
pub(super) fn load(original: Option<&Made>) -> Made {
    let slot = usize::from(original.is_some());
    let text = KEPT.with_borrow(|kept| kept[slot].clone()).or_else(|| Storage::Session.get(KEYS[slot]));
    let stored = text.and_then(|text| serde_json::from_str::<(Option<Made>, Made)>(&text).ok());
    match stored {
        Some((of, draft)) if of.as_ref() == original && (2..=Made::MAX_CHOICES).contains(&draft.choices.len()) => draft,
        _ => original.cloned().unwrap_or_else(blank),
    }
}

pub(super) fn keep(original: Option<&Made>, draft: &Made) {
    let (slot, text) = (usize::from(original.is_some()), serde_json::to_string(&(original, draft)).unwrap_or_default());
    Storage::Session.set(KEYS[slot], &text);
    KEPT.with_borrow_mut(|kept| kept[slot] = Some(text));
}
