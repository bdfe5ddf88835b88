//! The panel of what is special to the present queue.

use figures::variability::Details;
use figures::{Chart, Table};
use leptos::prelude::*;

use super::use_queue;
use crate::ui::compute::use_task;
use crate::ui::document::use_document;
use crate::ui::widgets::{DataTable, Plot};

#[component]
pub(crate) fn DetailsPanel() -> impl IntoView {
    let (document, queue) = (use_document(), use_queue());
    let details = use_task(move || Some(Details { queue: queue.get(), unit: document.unit() }));
    let title = Memo::new(move |_| details.get().and_then(|details| Some(details.steps.as_ref()?.0.clone())));
    let has_steps = Memo::new(move |_| title.read().is_some());
    let drawing =
        details.drawing(|details| details.steps.as_ref().map_or_else(Chart::default, |steps| steps.1.clone()));
    let title = Signal::derive(move || title.get().unwrap_or_default());
    let has_classes = Memo::new(move |_| !queue.read().classes.is_empty());
    let unknown = || Chart::empty("No class has a finite mean time that can be found. Lower the load.");
    let classes = details.drawing(move |details| details.classes.clone().unwrap_or_else(unknown));
    let table = |(key, table): (String, Table)| view! { <DataTable table key /> };
    let tables = move || details.get().map(|details| details.tables.iter().cloned().map(table).collect_view());
    view! {
        <div class="particulars" class:stale=move || details.is_stale()>
            {move || has_classes.get().then(|| view! { <Plot id="classes" title="Each class’s mean time" drawing=classes /> })}
            {tables}
            {move || details.error().map(|error| view! { <p class="hint">{error.message().to_owned()}</p> })}
            {move || has_steps.get().then(|| view! { <Plot id="steps" title drawing /> })}
        </div>
    }
}
