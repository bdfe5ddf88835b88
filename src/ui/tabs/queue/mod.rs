//! The Queue tab.

mod controls;
mod details;
mod diagram;
mod discipline;
mod formulas;
mod headline;
mod pins;
mod plots;
mod simulate;
mod sizing;
mod variability;

use figures::formulas::WriteFormulas;
use figures::queue::{Overview, StationaryPlot, Subject, Sweep, TransientPlot, Waits, WhatIf};
use figures::simulate::{CompareDisciplines, Paths};
use figures::sizing::SizeIt;
use figures::variability::Details;
use formats::scenario::queue::CarriedRoom;
use leptos::prelude::*;
use models::Model;
use models::queue::Queue;
use numerics::error::Result;

use crate::ui::compute::{Entry, entry, use_task};
use crate::ui::document::{Document, use_document};
use crate::ui::loading::deferred_view;
use crate::ui::widgets::{Explorer, Panel};

pub(super) const TASKS: &[Entry] = &[
    entry::<Overview>(),
    entry::<StationaryPlot>(),
    entry::<TransientPlot>(),
    entry::<Sweep>(),
    entry::<Waits>(),
    entry::<WhatIf>(),
    entry::<Paths>(),
    entry::<CompareDisciplines>(),
    entry::<WriteFormulas>(),
    entry::<SizeIt>(),
    entry::<Details>(),
];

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
        Subject {
            queue: queue.get(),
            unit,
            pins: document.pins().iter().filter_map(|pin| pin.queue_in(unit)).collect(),
        }
    });
    let overview = use_task(move || Some(Overview { queue: queue.get(), unit: document.unit() }));
    let panels = vec![
        Panel::new("diagram", "Diagram", diagram::Diagram),
        Panel::new("simulate", "Simulate", || deferred_view!(simulate::SimulatePanel)),
        Panel::new("formulas", "Formulas", || deferred_view!(formulas::FormulasPanel)),
        Panel::new("size", "Size it", || deferred_view!(sizing::SizingPanel)),
        Panel::new("compare", "What if", move || {
            deferred_view!(|subject: Memo<Subject>| view! { <pins::WhatIfPanel subject /> })
        }),
        Panel::new("details", "Details", || deferred_view!(details::DetailsPanel)),
    ];
    view! {
        <Explorer controls=controls::Controls reading=headline::reading(overview) panels
            tiles=move || view! { <headline::Tiles overview /> }>
            <plots::Plots subject overview />
        </Explorer>
    }
}
