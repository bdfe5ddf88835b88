//! A plot's dialog: its summary, its table, and its exports.

use std::sync::Arc;

use figures::plot::Picture;
use figures::queue::pin_name;
use figures::{Chart, Ink, format};
use leptos::prelude::*;

use super::{DataTable, Dialog, export};
use crate::ui::browser::download;
use crate::ui::document::use_document;
use crate::ui::loading::deferred_view;

/// A longer table would take more than a frame to lay out. The CSV has every row.
const MAX_ROWS: usize = 400;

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
            let (chart, caption) = (chart.get()?, export::caption(title.get(), model));
            match format {
                "CSV" => download(&format!("sojourn-{id}.csv"), "text/csv", &chart.csv(&caption.pins)),
                _ => export::save(id, format, Picture::Chart(&chart), &caption)?,
            }
            Some(())
        };
        view! { <button type="button" on:click=move |_| _ = untrack(save)>"Save "{format}</button> }
    };
    move || {
        let chart = chart.get()?;
        let numbers = (!chart.is_empty())
            .then(|| view! { <div class="buttons">{["SVG", "PNG", "CSV"].map(export)}</div>{table(&chart)} });
        let mut words = format!("{} {}", chart.summary, chart.note);
        for (index, parameters) in export::caption(String::new(), model).pins.iter().enumerate() {
            if chart.series.iter().any(|series| series.ink == Ink::Pin(index)) {
                words += &format!(" {}: {parameters}.", pin_name(index));
            }
        }
        Some(view! { <p>{words}</p><p class="caution">{chart.caution.clone()}</p>{numbers} })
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
