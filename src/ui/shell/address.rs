//! Keeps the address and the page in step.

use std::time::Duration;

use leptos::prelude::*;
use wasm_bindgen::JsValue;

use super::App;
use crate::scenario::fields::Object;
use crate::scenario::link;
use crate::ui::browser::now;
use crate::ui::watch;

/// Safari throws if the address is replaced more than 100 times in 30 seconds.
const PAUSE: Duration = Duration::from_millis(400);
/// A slider that does not move again within this time is not being dragged.
const SECOND_STEP: Duration = Duration::from_millis(120);

/// What the address holds in place of a model that is too large for it.
const TOO_LARGE: &str = "too-large-for-a-link";

pub(super) fn follow(app: App) {
    let timer = StoredValue::new(None::<TimeoutHandle>);
    let changed_at = StoredValue::new(f64::NEG_INFINITY);
    // The fragment of the model that the address gave. The address is left as typed until the model changes.
    let opened = StoredValue::new(None);
    let stop_timer = move || timer.try_update_value(Option::take).flatten().map(|timer| timer.clear());
    let open = move || {
        stop_timer();
        open_address(app);
        opened.set_value(Some(untrack(|| app.fragment())));
    };
    open();
    window_event_listener(leptos::ev::hashchange, move |_| open());
    let write = move || {
        timer.set_value(None);
        changed_at.set_value(now());
        let address = format!("#{}", untrack(|| app.fragment()).as_deref().unwrap_or(TOO_LARGE));
        window().history().and_then(|history| history.replace_state_with_url(&JsValue::NULL, "", Some(&address))).ok();
    };
    watch(move || {
        app.current().inspect(|document| document.track());
        if opened.read_value().as_ref().is_some_and(|opened| *opened == untrack(|| app.fragment())) {
            return;
        }
        opened.set_value(None);
        // A change by itself is written at once, and a drag when it pauses: each write costs the browser frames.
        let quiet = now() - changed_at.try_update_value(|time| std::mem::replace(time, now())).unwrap_or_default();
        let is_first = stop_timer().is_none() && quiet >= PAUSE.as_millis() as f64;
        let is_slid = app.slid.try_update_value(std::mem::take) == Some(true);
        if is_first && !is_slid {
            write();
        } else {
            timer.set_value(set_timeout_with_handle(write, if is_first { SECOND_STEP } else { PAUSE }).ok());
        }
    });
}

fn open_address(app: App) {
    let fragment = window().location().hash().unwrap_or_default();
    let message = match link::read(&fragment).and_then(|object| app.open(object)) {
        Ok(()) => return,
        Err(_) if fragment.ends_with(TOO_LARGE) => {
            "That model was too large for a link, so this is the default one. Open it from its file.".to_owned()
        }
        Err(error) => format!("This link could not be opened, so here is the default model. {error}"),
    };
    app.open(Object::new()).ok();
    app.notice.set(Some(message));
}

/// The page's own address with another fragment.
pub(super) fn with_fragment(fragment: &str) -> String {
    let address = window().location().href().unwrap_or_default();
    format!("{}#{fragment}", address.split('#').next().unwrap_or_default())
}
