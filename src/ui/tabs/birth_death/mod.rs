//! The Birth–death tab.

mod controls;
mod panels;

use figures::birth_death::{Overview, Process, ProcessSummary, Quantity, StationaryPlot, TransientPlot};
use figures::sweep::{ParamSweep, Swept};
use formats::scenario::params;
use leptos::prelude::*;
use models::Model;
use models::birth_death::BirthDeath;
use models::expression::Expression;

use crate::ui::compute::{Computed, Entry, entry, use_task};
use crate::ui::document::use_document;
use crate::ui::widgets::{
    Explorer, NamedParameters, Panel, Plot, Reading, Select, SweepPlot, Tile, TimePlot, TimeSettings, Toggle,
    with_transient,
};

pub(super) const TASKS: &[Entry] =
    &[entry::<Overview>(), entry::<StationaryPlot>(), entry::<TransientPlot>(), entry::<ParamSweep>()];

#[component]
pub(super) fn BirthDeathTab() -> impl IntoView {
    let document = use_document();
    let model = Memo::new(move |_| match &document.scenario().model {
        Model::BirthDeath(model) => model.clone(),
        // A document only ever holds its own tab's kind of model.
        _ => BirthDeath { birth: Expression::State, death: Expression::State, last: None },
    });
    let settings = TimeSettings::new("0", Signal::derive(move || model.read().last));
    let process = Memo::new(move |_| Process { model: model.get(), start: settings.start(), unit: document.unit() });
    let parameters = NamedParameters {
        params: Memo::new(move |_| params::of(&document.object(), document.unit())),
        among_probabilities: Signal::stored(false),
        set: Callback::new(move |(name, value): (String, _)| {
            document.edit(|object| params::set(object, &name, value)).map_err(|error| error.message().to_owned())
        }),
    };
    let overview = use_task(move || Some(Overview(process.get())));
    let log = document.setting("log", "off");
    let distribution = use_task(move || Some(StationaryPlot { process: process.get(), log: log.is_on() }));
    let transient = use_task(move || {
        Some(TransientPlot { process: process.get(), horizon: settings.horizon(), focus: settings.focus() })
    });
    let panels = vec![
        Panel::new("diagram", "Diagram", move || view! { <panels::Diagram process overview /> }),
        Panel::new("cuts", "Cut equations", move || view! { <panels::Cuts overview /> }),
        Panel::new("simulate", "Simulate", move || view! { <panels::JumpPath process overview /> }),
    ];
    let fault = move || {
        move || overview.error().map(|error| view! { <p class="fault" role="alert">{error.message().to_owned()}</p> })
    };
    view! {
        <Explorer controls=move || view! { <controls::Controls model parameters /> } reading=reading(overview) fault panels
            tiles=move || view! { <Tiles overview /> }>
            <div class="plots">
                <Plot id="distribution" title="State distribution" drawing=with_transient(distribution, transient, settings, log)
                    tools=move || view! { <Toggle label="Log scale" setting=log /> } />
                <TimePlot transient settings />
                <Sweep parameters process overview settings />
                <Plot id="rates" title="Rates" drawing=overview.drawing(|overview| overview.rates.clone()) />
            </div>
        </Explorer>
    }
}

fn value_of(overview: Computed<ProcessSummary>, quantity: Quantity) -> f64 {
    overview.get().map_or(f64::NAN, |overview| overview.values[quantity as usize])
}

fn reading(overview: Computed<ProcessSummary>) -> Reading {
    Reading {
        sentence: Signal::derive(move || Some(overview.get()?.sentence.clone())),
        remarks: Signal::derive(move || Some(overview.get()?.remarks.clone())),
        method: Signal::derive(move || Some(overview.get()?.method)),
        is_stale: Signal::derive(move || overview.is_stale()),
        ..Reading::default()
    }
}

#[component]
fn Tiles(overview: Computed<ProcessSummary>) -> impl IntoView {
    let document = use_document();
    let tile = move |quantity: Quantity| {
        let about = quantity.about();
        view! {
            <Tile key=about.key label=about.name symbol=about.symbol meaning=about.meaning
                value=Signal::derive(move || value_of(overview, quantity))
                suffix=Signal::derive(move || quantity.unit(document.unit())) />
        }
    };
    view! { <div class="tiles" class:stale=move || overview.is_stale()>{Quantity::ALL.map(tile)}</div> }
}

#[component]
fn Sweep(
    parameters: NamedParameters,
    process: Memo<Process>,
    overview: Computed<ProcessSummary>,
    settings: TimeSettings,
) -> impl IntoView {
    let chosen = use_document().setting("measure", "L");
    let quantity =
        Memo::new(move |_| Quantity::ALL.into_iter().find(|one| chosen.is(one.about().key)).unwrap_or(Quantity::Mean));
    let options =
        Quantity::ALL.map(|quantity| (quantity.about().key.to_owned(), quantity.about().name.to_owned())).to_vec();
    let swept = Signal::derive(move || {
        Some(Swept::BirthDeath { quantity: quantity.get(), start: process.read().start, time: settings.chosen_time() })
    });
    view! {
        <SweepPlot parameters swept now=Signal::derive(move || value_of(overview, quantity.get()))>
            <Select name="measure" label="Measure" options on_change=move |key| chosen.set(key)
                value=Signal::derive(move || quantity.get().about().key.to_owned()) />
        </SweepPlot>
    }
}
