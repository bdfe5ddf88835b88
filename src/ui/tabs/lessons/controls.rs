//! Brings the controls that a task names to the reader.

use figures::lessons::Control;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlDetailsElement};

use super::on_page;
use crate::ui::compute::Pending;

/// Marks a control that the task names, or its fold. On a small screen these come first, next to the card.
const NAMED: &str = "data-named";

/// Without any `controls`, one button leads to the first slider.
#[component]
pub(super) fn ControlButtons(controls: Vec<Control>) -> impl IntoView {
    let named = StoredValue::new(controls.clone());
    after_drawing(move || named.try_get_value().into_iter().flatten().for_each(|control| _ = mark(&control)));
    on_cleanup(|| {
        while let Some(marked) = on_page(&format!("[{NAMED}]")) {
            marked.remove_attribute(NAMED).ok();
        }
    });
    if controls.is_empty() {
        let go = |_| go_to(".controls input[type=range]".to_owned());
        return view! { <button type="button" on:click=go>"Go to the sliders"</button> }.into_any();
    }
    let button = |control: Control| {
        let caption = format!("Go to {}", control.caption);
        let go = move |_| {
            mark(&control);
            go_to(selector(&control));
        };
        view! { <button type="button" class="go" on:click=go>{caption}</button> }
    };
    controls.into_iter().map(button).collect_view().into_any()
}

fn selector(control: &Control) -> String {
    format!(r#".controls :is(input[type=range], select)[name="{}"]"#, control.name)
}

/// Also opens its fold.
fn mark(control: &Control) -> Option<()> {
    let holder: Element = match &control.fold {
        None => on_page(&selector(control))?.closest(".control").ok()??,
        Some(title) => {
            let folds = document().query_selector_all(".controls details").ok()?;
            let mut folds = (0..folds.length()).filter_map(|index| folds.get(index));
            let fold = folds.find(|fold| fold.text_content().is_some_and(|text| text.starts_with(title)))?;
            fold.dyn_ref::<HtmlDetailsElement>()?.set_open(true);
            fold.unchecked_into()
        }
    };
    holder.set_attribute(NAMED, "").ok()
}

fn go_to(selector: String) {
    after_drawing(move || _ = on_page(&selector).map(|control| control.focus()));
}

/// A fold builds its controls only once it has opened.
fn after_drawing(action: impl FnOnce() + 'static) {
    let pending = Pending::begin();
    let action = move || {
        action();
        drop(pending);
    };
    request_animation_frame(move || request_animation_frame(action));
}
