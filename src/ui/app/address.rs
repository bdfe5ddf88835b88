//! Keeps the address and the page in step.
//!
//! Each tab, lesson, example and file that is opened is an entry in the browser's history; edits only rewrite the
//! present entry. An entry's state names its page and its model's origin, so Back finds that model as it was last left,
//! even if the entry's fragment is older.

use std::time::Duration;

use formats::scenario::sheet::Sheet;
use formats::scenario::{Scenario, link};
use leptos::ev;
use leptos::prelude::*;

use super::{App, Notice, Page, Tab, storage};
use crate::ui::browser::{now, random_id};
use crate::ui::loading::busy_until_loaded;
use crate::ui::watch;

/// Safari throws if the address is replaced more than 100 times in 30 seconds.
const PAUSE: Duration = Duration::from_millis(400);
/// A slider that does not move again within this time is not being dragged.
const SECOND_STEP: Duration = Duration::from_millis(120);

/// What the address holds in place of a model that is too large for it.
const TOO_LARGE: &str = "too-large-for-a-link";

/// Whether there is no stored work to restore, and the address holds at most a model that can be read already.
pub(crate) fn begins_with_plain_queue() -> bool {
    let is_readable = |sheet: Sheet| {
        !sheet.view.contains_key("lesson")
            && !sheet.view.contains_key("question")
            && (sheet.scenario.is_empty() || Scenario::read(&sheet.scenario).is_ok())
    };
    storage::is_empty() && link::read(&entry().1).and_then(Sheet::split).is_ok_and(is_readable)
}

pub(super) fn follow(app: App) {
    let is_bare = entry().1.is_empty();
    // The key must begin a pair, since a lesson's text may hold the same words.
    let is_embedded = entry().1.replace("&amp;", "&").replace('#', "&").contains("&view.embed=");
    let is_restored = !is_embedded && storage::restore(app) == Ok(true);
    arrive(app);
    app.all_documents().for_each(|document| document.forget_first_step());
    storage::save_all(app);
    if is_restored && is_bare && app.has_work(Tab::Queue) {
        app.notice.set(Some(Notice::Restored));
    }
    window_event_listener(ev::popstate, move |_| busy_until_loaded(move || arrive(app)));
    window_event_listener(ev::hashchange, move |_| busy_until_loaded(move || arrive(app)));
    window_event_listener(ev::pagehide, move |_| save_if_due(app));
    watch(move || {
        app.current().inspect(|document| document.track());
        let opened = app.address.write_value().opened.take();
        if opened.is_some_and(|opened| opened == untrack(|| app.fragment())) {
            return;
        }
        // A change by itself is written at once, and a drag when it pauses: each write costs the browser frames.
        let changed_at = app.address.write_value().changed_at.replace(now());
        let is_quiet = changed_at.is_none_or(|time| now() - time >= PAUSE.as_millis() as f64);
        let is_first = !stop_timer(app) && is_quiet;
        let is_slid = app.slid.try_update_value(std::mem::take) == Some(true);
        if is_first && !is_slid {
            write(app);
        } else {
            let timer = set_timeout_with_handle(move || write(app), if is_first { SECOND_STEP } else { PAUSE });
            app.address.write_value().timer = timer.ok();
        }
    });
}

/// Makes a change that Back can return from.
pub(super) fn navigate(app: App, change: impl FnOnce()) {
    if stop_timer(app) {
        write(app);
    }
    change();
    record(app, web_sys::History::push_state_with_url, Some(&present_address(app)));
    storage::save(app);
    begin_entry(app);
}

/// Returns whether a write was due.
fn stop_timer(app: App) -> bool {
    app.address.write_value().timer.take().map(|timer| timer.clear()).is_some()
}

fn save_if_due(app: App) {
    if stop_timer(app) {
        storage::save(app);
    }
}

fn write(app: App) {
    app.notice.maybe_update(|notice| notice.take_if(|notice| matches!(notice, Notice::BrokenLink(_))).is_some());
    app.address.update_value(|address| (address.timer, address.changed_at) = (None, Some(now())));
    record(app, web_sys::History::replace_state_with_url, Some(&present_address(app)));
    storage::save(app);
}

fn begin_entry(app: App) {
    let opened = Some(untrack(|| app.fragment()));
    app.address.update_value(|address| (address.opened, address.changed_at) = (opened, None));
}

fn present_address(app: App) -> String {
    format!("#{}", untrack(|| app.fragment()).as_deref().unwrap_or(TOO_LARGE))
}

type Recorder = fn(&web_sys::History, &wasm_bindgen::JsValue, &str, Option<&str>) -> Result<(), wasm_bindgen::JsValue>;

fn record(app: App, recorder: Recorder, address: Option<&str>) {
    let Page { tab, is_lesson } = app.page.get_untracked();
    let origin = untrack(|| app.current()).map_or(0, |document| document.origin());
    let state = format!("{} {is_lesson} {origin}", tab.key());
    window().history().and_then(|history| recorder(&history, &state.into(), "", address)).ok();
    app.address.write_value().seen = Some(entry());
}

/// The present entry's state and fragment.
fn entry() -> (Option<String>, String) {
    let state = window().history().and_then(|history| history.state()).ok().and_then(|state| state.as_string());
    (state, window().location().hash().unwrap_or_default())
}

fn read_state(state: &str) -> Option<(Page, u32)> {
    let mut words = state.split(' ');
    let (key, is_lesson, origin) = (words.next()?, words.next()?.parse().ok()?, words.next()?.parse().ok()?);
    Some((Page { tab: Tab::ALL.into_iter().find(|tab| tab.key() == key)?, is_lesson }, origin))
}

/// Shows what the present entry stands for.
fn arrive(app: App) {
    let (state, fragment) = entry();
    let is_first = match app.address.write_value().seen.replace(entry()) {
        Some(seen) if seen == entry() => return,
        seen => seen.is_none(),
    };
    save_if_due(app);
    let known = state.as_deref().and_then(read_state);
    let held = known.filter(|&(page, origin)| app.document(page).is_some_and(|document| document.return_to(origin)));
    let mut outcome = Ok(());
    match held {
        // After a reload the page itself says whether it was being presented.
        Some((page, _)) if is_first => app.switch_to(page),
        Some((page, _)) => app.go_to(page),
        None if fragment.ends_with(TOO_LARGE) => app.go_to(known.map_or(Tab::Queue, |known| known.0.tab).into()),
        None => {
            let origin = known.map_or_else(random_id, |known| known.1);
            outcome = link::read(&fragment).and_then(|object| app.open_link(object, origin));
        }
    }
    let instead = if app.has_work(app.page.get_untracked().tab) { "your last model" } else { "the default model" };
    let is_lost = fragment.ends_with(TOO_LARGE) && held.is_none();
    match &outcome {
        Err(error) => {
            let message = format!("This link could not be opened, so here is {instead}. {error}");
            app.notice.set(Some(Notice::BrokenLink(message)));
        }
        Ok(()) if is_lost => {
            app.refuse(format!("That model was too large for a link, so here is {instead}. Open it from its file."))
        }
        Ok(()) => {}
    }
    // A broken link stays in the address, to be mended, and is not taken for the model on show.
    if outcome.is_ok() {
        let is_stale = if fragment.is_empty() { app.has_work(Tab::Queue) } else { held.is_some() };
        record(app, web_sys::History::replace_state_with_url, is_stale.then(|| present_address(app)).as_deref());
        storage::save(app);
    }
    begin_entry(app);
}

/// The page's own address with another fragment.
pub(crate) fn with_fragment(fragment: &str) -> String {
    let address = window().location().href().unwrap_or_default();
    format!("{}#{fragment}", address.split('#').next().unwrap_or_default())
}
