//! The page's other forms: presenting, with its keys; embedded; and printed.

use figures::parameters;
use formats::scenario::link;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement, KeyboardEvent};

use crate::ui::app::{App, use_app, use_appearance, with_fragment};
use crate::ui::browser::mark_root;
use crate::ui::watch;

const KEYS: &str =
    "L, M, S, K pick a slider · ← → move it · 1–4 enlarge a plot · V next view · 0 shows all · P plays · Esc leaves";

pub(super) fn listen(app: App) {
    watch(move || mark_root("data-present", app.is_presenting().then_some("")));
    watch(move || mark_root("data-embed", app.embedded_controls().map(|_| "")));
    window_event_listener(leptos::ev::keydown, move |event| {
        if untrack(|| on_key(app, &event)).is_some() {
            event.prevent_default();
        }
    });
}

/// Returns `Some` if the key was used.
fn on_key(app: App, event: &KeyboardEvent) -> Option<()> {
    let target = event.target().and_then(|target| target.dyn_into::<Element>().ok());
    let elsewhere = target
        .is_some_and(|target| target.closest("dialog, textarea, select, input[type=text]").ok().flatten().is_some());
    if elsewhere || event.ctrl_key() || event.meta_key() || event.alt_key() || app.embedded_controls().is_some() {
        return None;
    }
    let (model, key) = (app.current()?, event.key().to_ascii_lowercase());
    let find = |selector: &str, nth: u32| {
        document().query_selector_all(selector).ok()?.get(nth)?.dyn_into::<HtmlElement>().ok()
    };
    let focus = |name: &str, nth: u32| {
        find(&format!("input[type=range][name={name}]"), 0)
            .or_else(|| find(".controls input[type=range]", nth))?
            .focus()
            .ok()
    };
    match key.as_str() {
        "escape" if model.view("plot").is_some() => model.set_view("plot", None),
        // Single letters act only while presenting, so they cannot surprise anyone.
        _ if !app.is_presenting() => return None,
        "escape" => app.set_presenting(false),
        "0" => ["plot", "panel"].into_iter().for_each(|key| model.set_view(key, None)),
        "l" => focus("lambda", 0)?,
        "m" => focus("mu", 1)?,
        "s" => focus("s", 2)?,
        "k" => focus("K", 3)?,
        "v" => {
            find(".views [aria-pressed=true] + button, .views .next", 0).or_else(|| find(".views button", 0))?.click()
        }
        "p" => {
            find(".enlarged .play", 0).or_else(|| find(".transport .primary", 0)).or_else(|| find(".play", 0))?.click()
        }
        digit => {
            let figure = find("[data-figure]", digit.parse::<u32>().ok()?.checked_sub(1)?)?;
            if figure.closest(".panel").ok()?.is_none() {
                model.set_view("panel", None);
            }
            model.set_view("plot", figure.get_attribute("data-figure").as_deref());
        }
    }
    Some(())
}

/// Lines that only one form of the page shows.
#[component]
pub(super) fn Footnotes() -> impl IntoView {
    let app = use_app();
    let whole_page = move || {
        app.embedded_controls()?;
        let mut sheet = app.current()?.sheet();
        sheet.view.retain(|key, _| key != "embed" && key != "plot");
        let address = with_fragment(&link::write(&sheet.joined())?);
        Some(view! { <a class="open-whole" target="_blank" href=address>"Open in Sojourn"</a> })
    };
    let printing = use_appearance().printing;
    let printed = move || {
        app.current().filter(|_| printing.get()).map(|document| parameters(&document.object()).join("\u{2003}"))
    };
    view! {
        <p class="keys">{KEYS}</p>
        <p class="printed">{printed}</p>
        {whole_page}
    }
}
