//! What the page does between its first screen and the arrival of the rest. See [`numerics::deferred`].

use std::cell::RefCell;

use leptos::prelude::*;
use numerics::deferred::{is_loaded, set_loaded};
use numerics::error::Result;
use wasm_bindgen::prelude::*;

use crate::ui::compute::Pending;

thread_local! {
    static WAITING: RefCell<Vec<Box<dyn FnOnce()>>> = RefCell::default();
}

/// A view whose code the first screen does without: `deferred_view!(Panel)`, or with the local values that it needs,
/// `deferred_view!(|app: App| view! { … })`.
macro_rules! deferred_view {
    (|$($input:ident: $kind:ty),*| $view:expr) => {{
        numerics::deferred!(
            fn build($($input: $kind),*) -> numerics::error::Result<AnyView> {
                Ok($view.into_any())
            }
        );
        $crate::ui::loading::shown_when_loaded(Box::new(move || build($($input),*)))
    }};
    ($component:path) => {
        deferred_view!(| | $component())
    };
}
pub(crate) use deferred_view;

pub(crate) fn shown_when_loaded(build: Box<dyn Fn() -> Result<AnyView> + Send>) -> AnyView {
    build().unwrap_or_else(|_| {
        let arrival = Trigger::new();
        when_loaded(move || arrival.notify());
        let view = move || {
            arrival.track();
            untrack(&build).unwrap_or_else(|_| placeholder())
        };
        view.into_any()
    })
}

fn placeholder() -> AnyView {
    // The page is busy for as long as this is on show.
    StoredValue::new(Pending::begin());
    view! { <p class="hint blank" role="status">"Loading…"</p> }.into_any()
}

/// Does `action` now, or as soon as the rest has arrived.
pub(crate) fn when_loaded(action: impl FnOnce() + 'static) {
    if is_loaded() { action() } else { WAITING.with_borrow_mut(|waiting| waiting.push(Box::new(action))) }
}

/// The same for something that the user has asked for: the page is busy until it is done.
pub(crate) fn busy_until_loaded(action: impl FnOnce() + 'static) {
    let pending = (!is_loaded()).then(Pending::begin);
    when_loaded(move || {
        action();
        drop(pending);
    });
}

#[wasm_bindgen(js_name = restArrived)]
pub fn rest_arrived() {
    set_loaded();
    WAITING.take().into_iter().for_each(|action| action());
}
