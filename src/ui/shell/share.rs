//! The link, its QR code, and the code that embeds the page in another.

use formats::scenario::link;
use leptos::prelude::*;
use qrcodegen::{QrCode, QrCodeEcc};
use wasm_bindgen::JsCast;

use crate::ui::app::{App, use_app, with_fragment};
use crate::ui::loading::deferred_view;
use crate::ui::widgets::{CopyButton, Dialog, Select};

/// The blank border that a QR code needs, in modules.
const QUIET_ZONE: i32 = 4;

#[component]
pub(super) fn Share() -> impl IntoView {
    let open = RwSignal::new(false);
    view! {
        <button type="button" on:click=move |_| open.set(true)>"Share"</button>
        <Dialog title="Share this model" open>{deferred_view!(Link)}</Dialog>
    }
}

#[component]
fn Link() -> impl IntoView {
    let app = use_app();
    move || match app.fragment() {
        None => view! { <p>"This model is too large for a link. Save it under File, and share that."</p> }.into_any(),
        Some(fragment) => {
            let address = with_fragment(&fragment);
            let caution = only_here();
            view! {
                {caution.map(|caution| view! { <p class="caution" role="note">{caution}</p> })}
                <div class="copyable">
                    <input type="text" name="link" aria-label="Link" readonly prop:value=address.clone() />
                    <CopyButton label="Copy link" text=address.clone() />
                </div>
                {(!address.starts_with("file:")).then(|| qr_code(&address))}
                <Embed app />
            }
            .into_any()
        }
    }
}

/// Why the link will not work for anyone else, if that is so.
fn only_here() -> Option<&'static str> {
    let location = window().location();
    if location.protocol().ok()? == "file:" {
        return Some(
            "This link points to a file on this computer, so it will not open for anyone else. Save the scenario under \
             File and send it with sojourn.html, or share from a copy of Sojourn that is on the web.",
        );
    }
    ["localhost", "127.0.0.1", "[::1]"].contains(&location.hostname().ok()?.as_str()).then_some(
        "This link points to a server on this computer, so it will not open on any other. Save the scenario under \
         File, or share from a copy of Sojourn that is on the web.",
    )
}

fn qr_code(address: &str) -> AnyView {
    let Ok(code) = QrCode::encode_text(address, QrCodeEcc::Low) else {
        return view! { <p class="hint">"This link is too long for a QR code."</p> }.into_any();
    };
    let modules = (0..code.size()).flat_map(|y| (0..code.size()).map(move |x| (x, y)));
    let path: String =
        modules.filter(|&(x, y)| code.get_module(x, y)).map(|(x, y)| format!("M{x} {y}h1v1h-1z")).collect();
    let frame = format!("{0} {0} {1} {1}", -QUIET_ZONE, code.size() + 2 * QUIET_ZONE);
    view! { <svg class="qr" role="img" aria-label="QR code of the link" viewBox=frame><path d=path /></svg> }.into_any()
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
