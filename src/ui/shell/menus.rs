//! The menus into which a small screen folds the header.

use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement, KeyboardEvent};

/// Holds the element id of the one that is open.
#[derive(Clone, Copy)]
pub(super) struct Menus(RwSignal<Option<&'static str>>);

impl Menus {
    pub fn new() -> Self {
        let open = RwSignal::new(None);
        window_event_listener(leptos::ev::click, move |event| {
            let is_opener = event_target::<Element>(&event).matches(".opener") == Ok(true);
            open.maybe_update(|open| !is_opener && open.take().is_some());
        });
        Self(open)
    }

    /// The button for the menu `id`, which must follow it in the page.
    pub fn opener(self, id: &'static str, caption: Signal<&'static str>) -> impl IntoView {
        let toggle = move |_| self.0.update(|open| *open = Some(id).filter(|_| *open != Some(id)));
        view! {
            <button type="button" class="opener" aria-controls=id on:click=toggle
                aria-expanded=move || (self.0.get() == Some(id)).to_string()>{caption}</button>
        }
    }

    /// Before a menu closes, or a dialog that it opened would have nowhere to give the focus back to.
    pub fn return_focus(self) {
        let opener = document().query_selector(".opener[aria-expanded=true]").ok().flatten();
        opener.map(|opener| opener.unchecked_into::<HtmlElement>().focus());
    }

    pub fn on_key(self, event: &KeyboardEvent) {
        if event.key() == "Escape" && self.0.get_untracked().is_some() {
            event.stop_propagation();
            self.return_focus();
            self.0.set(None);
        }
    }
}
