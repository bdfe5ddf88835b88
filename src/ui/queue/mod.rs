//! The Queue tab.

mod controls;
mod diagram;
mod headline;
mod pins;
mod plots;

use figures::queue::{Overview, StationaryPlot, Subject, Sweep, TransientPlot, Waits, WhatIf};
use formats::scenario::queue::CarriedRoom;
use leptos::prelude::*;
use models::Model;
use models::queue::Queue;
use numerics::error::Result;
pub(super) use pins::PinButton;

use super::compute::{Entry, entry, use_task};
use super::document::{Document, use_document};
use super::simulate::SimulatePanel;
use super::teaching::{FormulasPanel, SizingPanel};
use super::variability::DetailsPanel;
use super::widgets::{Drawer, Explorer, Panel};

pub(super) const TASKS: &[Entry] = &[
    entry::<Overview>(),
    entry::<StationaryPlot>(),
    entry::<TransientPlot>(),
    entry::<Sweep>(),
    entry::<Waits>(),
    entry::<WhatIf>(),
];

/// The link to the model that the tab opens on.
pub(super) const DEFAULT: &str = "lambda=4&mu=1.5&s=3&K=10";

/// The present queue, anywhere within the tab.
pub(super) fn use_queue() -> Memo<Queue> {
    expect_context()
}

fn use_carried_room() -> StoredValue<CarriedRoom> {
    expect_context()
}

fn set_servers(document: Document, carried: StoredValue<CarriedRoom>, servers: serde_json::Value) -> Result<()> {
    document.edit(|object| carried.write_value().set_servers(object, servers))
}

#[component]
pub(super) fn QueueTab() -> impl IntoView {
    let document = use_document();
    let queue = Memo::new(move |_| match &document.scenario().model {
        Model::Queue(queue) => queue.clone(),
        // A document only ever holds its own tab's kind of model.
        _ => Queue::markovian(1.0, 1.0, None, None),
    });
    provide_context(queue);
    provide_context(StoredValue::new(CarriedRoom::default()));
    let subject = Memo::new(move |_| {
        let unit = document.unit();
        Subject { queue: queue.get(), unit, pins: document.pins().iter().map(|pin| pin.queue_in(unit)).collect() }
    });
    let overview = use_task(move || Some(Overview { queue: queue.get(), unit: document.unit() }));
    let panels = vec![
        Panel::new("diagram", "Diagram", diagram::Diagram),
        Panel::new("simulate", "Simulate", SimulatePanel),
        Panel::new("formulas", "Formulas", FormulasPanel),
        Panel::new("size", "Size it", SizingPanel),
        Panel::new("compare", "What if", move || view! { <pins::WhatIfPanel subject /> }),
        Panel::new("details", "Details", DetailsPanel),
    ];
    view! {
        <Explorer controls=controls::Controls headline=move || view! { <headline::Headline overview /> }>
            <plots::Plots subject overview />
            <Drawer panels />
        </Explorer>
    }
}
