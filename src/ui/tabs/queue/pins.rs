//! The table that compares the queue with its pins.

use figures::Table;
use figures::queue::{Subject, WhatIf};
use leptos::prelude::*;

use crate::ui::compute::use_task;
use crate::ui::widgets::DataTable;

#[component]
pub(super) fn WhatIfPanel(subject: Memo<Subject>) -> impl IntoView {
    let table = use_task(move || Some(WhatIf { subject: subject.get() }));
    view! {
        <div class="scroller" class:stale=move || table.is_stale() tabindex="0" role="region" aria-label="Differences">
            {move || table.get().map(|table| view! { <DataTable table=Table::clone(&table) class="numbers differences" /> })}
            {move || table.error().map(|error| view! { <p class="hint">{error.message().to_owned()}</p> })}
        </div>
        <p class="hint">"Each percentage is the change from now. Pin a model to keep it here and in every plot."</p>
    }
}
