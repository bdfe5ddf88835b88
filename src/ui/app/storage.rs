//! Keeps each tab's work in the browser: for this window's reloads in session storage, and for later visits in local
//! storage, where each window has an entry for each model that it has worked on.

use std::sync::LazyLock;

use formats::scenario::chain::draft::validate;
use formats::scenario::fields::Object;
use formats::scenario::offloaded::blob_id_of;
use formats::scenario::stored::Entry;
use formats::scenario::{Scenario, link, stored};
use leptos::prelude::*;
use numerics::deferred;
use numerics::error::Result;

use super::{App, Tab, stored_matrix};
use crate::ui::browser::{Storage, random_id};

static WINDOW_ID: LazyLock<u32> = LazyLock::new(random_id);

/// View settings that belong to one sitting.
const PASSING: [&str; 2] = ["present", "plot"];

deferred!(
    /// Puts the stored models in their tabs, the earlier ones within reach of Undo. Returns whether there were any.
    pub(super) fn restore(app: App) -> Result<bool> {
        let mut is_restored = false;
        for (tab, document) in Tab::MODELS.into_iter().filter_map(|tab| Some((tab, app.document(tab)?))) {
            let entries = |storage: Storage| stored::read(storage.get(&stored::key(tab.key())).as_deref());
            let earlier = entries(Storage::Local).into_iter().rev().map(|entry| Entry { id: random_id(), ..entry });
            let mut entries = earlier.chain(entries(Storage::Session)).peekable();
            while let Some(Entry { id, sheet, unfinished }) = entries.next() {
                if tab == Tab::Chain && entries.peek().is_none() && blob_id_of(&sheet.scenario).is_some() {
                    stored_matrix::open_when_shown(app, document, sheet, id);
                    break;
                }
                let Some(scenario) = Scenario::read(&sheet.scenario).ok().filter(|it| Tab::of(&it.model) == tab) else {
                    continue;
                };
                document.load(sheet, scenario, id);
                if let Some(mut object) = unfinished
                    && let Err(fault) = validate(&mut object, None)
                {
                    document.hold_unfinished(object, fault);
                }
                is_restored = true;
            }
            // It is stored already, and storing it again would put it ahead of other windows' newer work.
            document.is_own.set_value(false);
        }
        Ok(is_restored)
    }
);

pub(super) fn is_empty() -> bool {
    let keys = Tab::MODELS.map(|tab| stored::key(tab.key()));
    keys.iter().all(|key| Storage::Local.get(key).is_none() && Storage::Session.get(key).is_none())
}

pub(super) fn save(app: App) {
    let page = app.page.get_untracked();
    if !page.is_lesson && Tab::MODELS.contains(&page.tab) {
        untrack(|| save_tab(app, page.tab));
    }
}

pub(super) fn save_all(app: App) {
    Tab::MODELS.into_iter().for_each(|tab| _ = untrack(|| save_tab(app, tab)));
}

fn save_tab(app: App, tab: Tab) -> Option<()> {
    let (document, key) = (app.document(tab)?, stored::key(tab.key()));
    if app.current()?.view("embed").is_some() || stored_matrix::is_awaited(document) {
        return None;
    }
    let unfinished = document.unfinished().filter(|held| link::fits(&held.0)).map(|held| Object::clone(&held.0));
    let mut entry = Entry { id: document.origin(), sheet: document.sheet(), unfinished };
    stored_matrix::keep(&mut entry.sheet, entry.id);
    // A reload must not take an older copy for the present model.
    if stored::with_entry(None, entry.clone()).and_then(|text| Storage::Session.set(&key, &text)).is_none() {
        Storage::Session.remove(&key);
    }
    entry.id = document.is_own.get_value().then_some(*WINDOW_ID ^ entry.id)?;
    entry.sheet.view.retain(|key, _| !PASSING.contains(&key.as_str()));
    Storage::Local.set(&key, &stored::with_entry(Storage::Local.get(&key).as_deref(), entry)?)
}

pub(super) fn forget() {
    Tab::MODELS.into_iter().for_each(|tab| Storage::Local.remove(&stored::key(tab.key())));
    stored_matrix::forget();
}
