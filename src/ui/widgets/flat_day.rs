//! The button that opens a queue in the Schedule tab.

use figures::schedule::flat_day;
use leptos::prelude::*;
use models::Model;

use crate::ui::app::use_app;
use crate::ui::document::Document;

#[component]
pub(crate) fn FlatDayButton(queue: Document, label: &'static str) -> impl IntoView {
    let app = use_app();
    let open = move || {
        let Model::Queue(model) = &queue.scenario().model else { return };
        let (sheet, words) = flat_day(&queue.sheet(), model, queue.unit());
        match app.open(sheet.joined()) {
            Ok(()) => app.remark(words),
            Err(error) => app.refuse(format!("This queue cannot be opened as a day. {error}")),
        }
    };
    view! {
        <button type="button" class="flat-day" title="A schedule whose periods all have this queue’s rates and servers"
            on:click=move |_| untrack(open)>{label}</button>
    }
}
