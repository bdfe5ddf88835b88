//! The controls for the shapes of arrivals and service.

use leptos::prelude::*;
use models::distribution::Shape;

use super::use_queue;
use crate::ui::loading::deferred_view;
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
    let pickers = move || {
        deferred_view!(|arrival: Memo<Shape>, service: Memo<Shape>| view! {
            <ShapePicker key="arrival" label="Arrivals" shape=arrival />
            <ShapePicker key="service" label="Service" shape=service />
            <ShapeNotes />
        })
    };
    view! { <Fold title="Variability" status>{pickers()}</Fold> }
}
