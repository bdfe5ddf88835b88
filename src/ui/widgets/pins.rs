//! The button that pins a scenario, and the list of those pinned.

use figures::Ink;
use figures::queue::pin_name;
use formats::scenario::fields::Object;
use formats::scenario::sheet::{MAX_PINS, Pin};
use leptos::prelude::*;
use models::unit::Unit;

use crate::ui::document::{Document, use_document};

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
pub(crate) fn PinList(
    /// A pin in one line, with its rates per the given unit.
    in_brief: fn(&Pin, Option<Unit>) -> Option<String>,
) -> impl IntoView {
    let document = use_document();
    let item = move |(index, pin): (usize, Pin)| {
        let (name, brief) = (pin_name(index), in_brief(&pin, document.unit()));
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
