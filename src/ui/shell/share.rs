//! The link, its QR code, and the code that embeds the page in another.

use formats::scenario::link;
use leptos::prelude::*;
use wasm_bindgen::JsCast;

use crate::ui::app::{App, Tab, use_app, with_fragment};
use crate::ui::loading::deferred_view;
use crate::ui::tabs::LessonMaker;
use crate::ui::widgets::{CopyButton, Dialog, Handout, Select};

#[component]
pub(super) fn Share() -> impl IntoView {
    let open = RwSignal::new(false);
    view! {
        <button type="button" on:click=move |_| open.set(true)>"Share"</button>
        <Dialog title="Share this model" open>{deferred_view!(Link)}</Dialog>
        <Dialog title="Make a lesson" open=use_app().is_making_lesson>{deferred_view!(LessonMaker)}</Dialog>
    }
}

#[component]
fn Link() -> impl IntoView {
    let app = use_app();
    let make = move |event: web_sys::MouseEvent| {
        // Closing through the element puts the focus on Share, to which it will then come back.
        let dialog = event_target::<web_sys::Element>(&event).closest("dialog").ok().flatten();
        dialog.inspect(|dialog| dialog.unchecked_ref::<web_sys::HtmlDialogElement>().close());
        app.make_lesson();
    };
    let is_log = app.page.get_untracked().tab == Tab::Log;
    let fragment = move || if is_log { link::write(&app.sheet()?.joined()) } else { app.fragment() };
    move || match fragment() {
        None if is_log && app.sheet().is_none() => {
            view! { <p>"There is no model to share yet. Open a log, and give it any rate or time that it lacks."</p> }
                .into_any()
        }
        None => view! { <p>"This model is too large for a link. Save it under File, and share that."</p> }.into_any(),
        Some(fragment) if is_log => view! {
            <p>"The link holds the fitted model, which opens in its own tab. It holds none of the log’s rows."</p>
            <Handout name="link" address=with_fragment(&fragment) />
        }
        .into_any(),
        Some(fragment) => {
            let is_made = app.current().is_some_and(|document| document.view("made").is_some());
            view! {
                <Handout name="link" address=with_fragment(&fragment) />
                <div class="offers">
                    <button type="button" on:click=make>{if is_made { "Edit this lesson" } else { "Make a lesson" }}</button>
                    <p>"Hand it out with a question of your own, and an explanation with live numbers."</p>
                </div>
                <Embed app />
            }
            .into_any()
        }
    }
}

/// What is on the page now: each element's `attribute`, with the text of its `caption`.
fn on_page(attribute: &str, caption: &str) -> Vec<(String, String)> {
    let Ok(nodes) = document().query_selector_all(&format!("main [{attribute}]")) else { return Vec::new() };
    let elements = (0..nodes.length()).filter_map(|index| nodes.get(index)?.dyn_into::<web_sys::Element>().ok());
    elements
        .filter_map(|element| {
            Some((element.get_attribute(attribute)?, element.query_selector(caption).ok()??.text_content()?))
        })
        .collect()
}

#[component]
fn Embed(app: App) -> impl IntoView {
    let (controls, plots) = (on_page("data-control", ".caption"), on_page("data-figure", "h2"));
    let chosen = RwSignal::new(controls.iter().take(2).map(|control| control.0.clone()).collect::<Vec<_>>());
    let plot = RwSignal::new(plots.first()?.0.clone());
    let code = Signal::derive(move || {
        let mut sheet = app.current().map(|document| document.sheet()).unwrap_or_default();
        sheet.view.shift_remove("present");
        sheet.view.extend([("embed".into(), chosen.get().join(",").into()), ("plot".into(), plot.get().into())]);
        let address = with_fragment(&link::write(&sheet.joined()).unwrap_or_default()).replace('&', "&amp;");
        format!(r#"<iframe src="{address}" title="Sojourn" width="100%" height="460" style="border:0"></iframe>"#)
    });
    let boxes = controls.into_iter().map(|(name, caption)| {
        let ticked = chosen.read_untracked().contains(&name);
        let tick = move |event| {
            chosen.update(|chosen| {
                chosen.retain(|other| *other != name);
                chosen.extend(event_target_checked(&event).then(|| name.clone()));
            });
        };
        view! { <label><input type="checkbox" prop:checked=ticked on:change=tick />{caption}</label> }
    });
    Some(view! {
        <details class="fold embed">
            <summary>"Embed in a course page"</summary>
            <fieldset><legend>"Controls"</legend>{boxes.collect_view()}</fieldset>
            <label class="row">
                "Plot"
                <Select name="embed-plot" label="Plot" options=plots value=plot on_change=move |id| plot.set(id) />
            </label>
            <div class="copyable">
                <input type="text" name="embed" aria-label="Embed code" readonly prop:value=code />
                <CopyButton label="Copy code" text=code />
            </div>
        </details>
    })
}
