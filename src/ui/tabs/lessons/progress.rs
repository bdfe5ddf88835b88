//! Which lessons are done. It is read afresh each time, since another window may have added to it.

use formats::scenario::settings;
use leptos::prelude::*;

use crate::ui::app::App;
use crate::ui::browser::Storage;

pub(super) fn done() -> Vec<String> {
    settings::lessons_done(Storage::Local.get(settings::KEY).as_deref())
}

pub(super) fn store(done: &[String]) {
    let stored = Storage::Local.get(settings::KEY);
    Storage::Local.set(settings::KEY, &settings::with_lessons_done(stored.as_deref(), done));
}

pub(super) fn mark_done(app: App, id: &str) {
    let mut done = done();
    if untrack(|| app.embedded_controls()).is_none() && done.iter().all(|known| known != id) {
        done.push(id.to_owned());
        store(&done);
    }
}
