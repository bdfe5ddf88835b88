//! Controls and results for shapes and disciplines.

mod details;
mod discipline;
mod measured;
mod shape_picker;

pub(super) use details::DetailsPanel;
pub(super) use discipline::DisciplineControls;
use figures::variability::{Details, Sketch};
use leptos::prelude::*;
pub(super) use shape_picker::{ShapeNotes, ShapePicker};

use super::compute::{Entry, entry};
use super::queue::use_queue;
use super::widgets::Fold;

pub(super) const TASKS: &[Entry] = &[entry::<Sketch>(), entry::<Details>()];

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
