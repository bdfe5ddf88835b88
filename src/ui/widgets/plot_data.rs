//! A plot's dialog: its summary, its table, and its exports.

use std::sync::Arc;

use figures::plot::{Caption, EXPORT_SIZE};
use figures::{Chart, format, parameters, plot};
use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use web_sys::{Blob, HtmlCanvasElement};

use super::canvas_backend::CanvasBackend2d;
use super::{DataTable, Dialog};
use crate::ui::browser::{download, download_blob};
use crate::ui::document::use_document;
use crate::ui::loading::deferred_view;

/// A longer table would take more than a frame to lay out. The CSV has every row.
const MAX_ROWS: usize = 400;
const PNG_DENSITY: f64 = 2.0;

#[component]
pub(super) fn PlotData(
    id: &'static str,
    title: Signal<String>,
    chart: Memo<Option<Arc<Chart>>>,
    open: RwSignal<bool>,
) -> impl IntoView {
    let body = move || {
        deferred_view!(|id: &'static str, title: Signal<String>, chart: Memo<Option<Arc<Chart>>>| contents(
            id, title, chart
        ))
    };
    view! { <Dialog title open>{body()}</Dialog> }
}

fn contents(id: &'static str, title: Signal<String>, chart: Memo<Option<Arc<Chart>>>) -> impl IntoView {
    let model = use_document();
    let export = move |format: &'static str| {
        let save = move || {
            let chart = chart.get()?;
            let (name, caption) = (
                format!("sojourn-{id}.{}", format.to_ascii_lowercase()),
                Caption { title: title.get(), parameters: parameters(&model.object()) },
            );
            match format {
                "SVG" => download(&name, "image/svg+xml", &plot::svg(&chart, &caption)),
                "PNG" => save_png(name, &chart, &caption)?,
                _ => download(&name, "text/csv", &chart.csv()),
            }
            Some(())
        };
        view! { <button type="button" on:click=move |_| _ = untrack(save)>"Save "{format}</button> }
    };
    move || {
        let chart = chart.get()?;
        let numbers = (!chart.is_empty())
            .then(|| view! { <div class="buttons">{["SVG", "PNG", "CSV"].map(export)}</div>{table(&chart)} });
        Some(view! { <p>{chart.summary.clone()}</p><p class="caution">{chart.caution.clone()}</p>{numbers} })
    }
}

fn table(chart: &Chart) -> impl IntoView + use<> {
    let mut table = chart.table();
    if table.rows.len() > MAX_ROWS {
        let count = format::whole(table.rows.len());
        table.caption += &format!(" The first {MAX_ROWS} of {count} rows; the CSV has them all.");
        table.rows.truncate(MAX_ROWS);
    }
    view! { <div class="scroller" tabindex="0" role="region" aria-label="The plot's numbers"><DataTable table /></div> }
}

fn save_png(name: String, chart: &Chart, caption: &Caption) -> Option<()> {
    let canvas: HtmlCanvasElement = document().create_element("canvas").ok()?.unchecked_into();
    plot::draw_captioned(&mut CanvasBackend2d::new(&canvas, EXPORT_SIZE, PNG_DENSITY)?, chart, caption);
    let save = Closure::once_into_js(move |blob: Option<Blob>| _ = blob.map(|blob| download_blob(&name, &blob)));
    canvas.to_blob(save.unchecked_ref()).ok()
}
