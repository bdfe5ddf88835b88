//! The controls for the shapes of arrivals and service.

use leptos::prelude::*;

use super::use_queue;
use crate::ui::widgets::{Fold, ShapeNotes, ShapePicker};

#[component]
pub(super) fn VariabilityControls() -> impl IntoView {
    let queue = use_queue();
    let arrival = Memo::new(move |_| queue.read().arrival.clone());
    let service = Memo::new(move |_| queue.read().service.clone());
    let status = Signal::derive(move || {
        let (arrival, service) = (arrival.read().symbol(), service.read().symbol());
        if arrival == "M" && service == "M" { String::new() } else { format!("{arrival}/{service}") }
    });
    view! {
        <Fold title="Variability" status>
            <ShapePicker key="arrival" label="Arrivals" shape=arrival />
            <ShapePicker key="service" label="Service" shape=service />
            <ShapeNotes />
        </Fold>
    }
}
