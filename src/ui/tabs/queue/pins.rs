//! Pinned scenarios, and the table that compares them.

use figures::queue::{Subject, WhatIf, in_brief, pin_name};
use figures::{Ink, Table};
use formats::scenario::fields::Object;
use formats::scenario::sheet::{MAX_PINS, Pin};
use leptos::prelude::*;

use crate::ui::compute::use_task;
use crate::ui::document::{Document, use_document};
use crate::ui::widgets::DataTable;

#[component]
pub(crate) fn PinButton(document: Document) -> impl IntoView {
    let full = move || document.pins().len() >= MAX_PINS;
    let pin = move |_| {
        _ = Pin::read(Object::clone(&untrack(|| document.object())))
            .map(|pin| document.edit_pins(|pins| pins.push(pin)))
    };
    let hint = move || {
        if full() {
            "Four are pinned. Remove one to pin another."
        } else {
            "Keep this model in every plot, to compare with"
        }
    };
    view! { <button type="button" disabled=full title=hint on:click=pin>"Pin"</button> }
}

#[component]
pub(super) fn PinList() -> impl IntoView {
    let document = use_document();
    let item = move |(index, pin): (usize, Pin)| {
        let (name, brief) = (pin_name(index), in_brief(&pin.queue_in(document.unit())));
        let recall = move |_| _ = document.edit(|object| *object = pin.scenario.clone());
        let remove = move |_| document.edit_pins(|pins| _ = pins.remove(index));
        view! {
            <li>
                <button type="button" class="recall" title="Go back to this model" on:click=recall>
                    <b style:color=Ink::Pin(index).css()>{name.clone()}</b>" "{brief}
                </button>
                <button type="button" class="icon remove" aria-label=format!("Remove {name}") on:click=remove />
            </li>
        }
    };
    move || {
        let items: Vec<_> = document.pins().into_iter().enumerate().map(item).collect();
        (!items.is_empty()).then(|| view! { <ul class="pins" aria-label="Pinned scenarios">{items}</ul> })
    }
}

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
