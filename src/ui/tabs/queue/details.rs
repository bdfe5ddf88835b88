//! The panel of what is special to the present queue.

use figures::Chart;
use figures::variability::{Details, Listing};
use leptos::prelude::*;

use super::use_queue;
use crate::ui::compute::use_task;
use crate::ui::document::use_document;
use crate::ui::widgets::Plot;

#[component]
pub(crate) fn DetailsPanel() -> impl IntoView {
    let (document, queue) = (use_document(), use_queue());
    let details = use_task(move || Some(Details { queue: queue.get(), unit: document.unit() }));
    let title = Memo::new(move |_| details.get().and_then(|details| Some(details.steps.as_ref()?.0.clone())));
    let has_steps = Memo::new(move |_| title.read().is_some());
    let drawing =
        details.drawing(|details| details.steps.as_ref().map_or_else(Chart::default, |steps| steps.1.clone()));
    let title = Signal::derive(move || title.get().unwrap_or_default());
    let listings = move || details.get().map(|details| details.listings.iter().map(table).collect_view());
    view! {
        <div class="particulars" class:stale=move || details.is_stale()>
            {listings}
            {move || details.error().map(|error| view! { <p class="hint">{error.message().to_owned()}</p> })}
            {move || has_steps.get().then(|| view! { <Plot id="steps" title drawing /> })}
        </div>
    }
}

fn table(listing: &Listing) -> impl IntoView + use<> {
    let Listing { key, caption, columns, rows, present } = listing.clone();
    let head = (!columns.is_empty()).then(|| {
        let names = columns.into_iter().map(|name| view! { <th scope="col">{name}</th> });
        view! { <thead><tr>{names.collect_view()}</tr></thead> }
    });
    let rows = rows.into_iter().enumerate().map(|(index, mut cells)| {
        let heading = cells.remove(0);
        view! {
            <tr aria-current=(present == Some(index)).then_some("true")>
                <th scope="row">{heading}</th>
                {cells.into_iter().map(|cell| view! { <td>{cell}</td> }).collect_view()}
            </tr>
        }
    });
    view! {
        <table class="numbers" data-listing=key>
            <caption>{caption}</caption>
            {head}
            <tbody>{rows.collect_view()}</tbody>
        </table>
    }
}
