//! Saves a plot or a diagram as a picture that stands alone.

use figures::plot::{Caption, Diagram, EXPORT_SIZE, Picture};
use figures::{parameters, plot};
use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use web_sys::{Blob, HtmlCanvasElement};

use super::canvas_backend::CanvasBackend2d;
use crate::ui::browser::{download, download_blob};
use crate::ui::document::{Document, use_document};

const PNG_DENSITY: f64 = 2.0;

pub(super) fn caption(title: String, model: Document) -> Caption {
    let pins = model.pins().iter().map(|pin| parameters(&pin.scenario).join(", ")).collect();
    Caption { title, parameters: parameters(&model.object()), pins }
}

/// `format` is `SVG` or `PNG`.
pub(super) fn save(id: &str, format: &str, picture: Picture, caption: &Caption) -> Option<()> {
    let name = format!("sojourn-{id}.{}", format.to_ascii_lowercase());
    if format == "SVG" {
        download(&name, "image/svg+xml", &plot::svg(picture, caption));
        return Some(());
    }
    let canvas: HtmlCanvasElement = document().create_element("canvas").ok()?.unchecked_into();
    plot::draw_captioned(&mut CanvasBackend2d::new(&canvas, EXPORT_SIZE, PNG_DENSITY)?, picture, caption);
    let save = Closure::once_into_js(move |blob: Option<Blob>| _ = blob.map(|blob| download_blob(&name, &blob)));
    canvas.to_blob(save.unchecked_ref()).ok()
}

/// What a diagram's dialog holds: the buttons that save it, and the picture as it will be saved.
pub(crate) fn diagram_contents(title: String, diagram: Diagram) -> impl IntoView {
    let caption = untrack(|| caption(title, use_document()));
    let (preview, label) = (plot::svg(Picture::Diagram(&diagram), &caption), caption.title.clone());
    let parts = StoredValue::new((diagram, caption));
    let button = move |format: &'static str| {
        let save = move |_| {
            _ = parts.with_value(|(diagram, caption)| save("diagram", format, Picture::Diagram(diagram), caption))
        };
        view! { <button type="button" on:click=save>"Save "{format}</button> }
    };
    let source = format!("data:image/svg+xml,{}", js_sys::encode_uri_component(&preview));
    view! { <div class="buttons">{["SVG", "PNG"].map(button)}</div><img class="preview" alt=label src=source /> }
}
