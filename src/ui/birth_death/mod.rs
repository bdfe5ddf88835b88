//! The Birth–death tab.

mod controls;
mod panels;

use leptos::prelude::*;

use super::compute::{Computed, Entry, entry, use_task};
use super::document::use_document;
use super::params::{Knobs, SweepPlot};
use super::widgets::{
    Drawer, Explorer, MethodTag, Panel, Playhead, Plot, Select, Tile, TimePlot, TimeSettings, Toggle, with_film,
};
use crate::figure::birth_death::{Distribution, Overview, PRESETS, Process, Quantity, Reading, Transient};
use crate::figure::param_sweep::{ParamSweep, Swept};
use crate::input::formula::Expression;
use crate::scenario::birth_death::BirthDeath;
use crate::scenario::{Model, params};

pub(super) const TASKS: &[Entry] =
    &[entry::<Overview>(), entry::<Distribution>(), entry::<Transient>(), entry::<ParamSweep>()];

/// The link to the model that the tab opens on.
pub(super) const DEFAULT: &str = PRESETS[0].1;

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
    let knobs = Knobs {
        params: Memo::new(move |_| params::of(&document.object(), document.unit())),
        among_probabilities: Signal::stored(false),
        set: Callback::new(move |(name, value): (String, _)| {
            document.edit(|object| params::set(object, &name, value)).map_err(|error| error.message().to_owned())
        }),
    };
    let reading = use_task(move || Some(Overview(process.get())));
    let log = document.setting("log", "off");
    let distribution = use_task(move || Some(Distribution { process: process.get(), log: log.is_on() }));
    let film = use_task(move || Some(Transient { process: process.get(), horizon: settings.horizon() }));
    let playhead = Playhead::default();
    let panels = vec![
        Panel::new("diagram", "Diagram", move || view! { <panels::Diagram process reading /> }),
        Panel::new("cuts", "Cut equations", move || view! { <panels::Cuts reading /> }),
        Panel::new("simulate", "Simulate", move || view! { <panels::Walk process reading /> }),
    ];
    view! {
        <Explorer controls=move || view! { <controls::Controls model knobs /> }
            headline=move || view! { <Headline reading /> }>
            <div class="plots">
                <Plot id="distribution" title="State distribution" drawing=with_film(distribution, film, playhead, log)
                    tools=move || view! { <Toggle label="Log scale" setting=log /> } />
                <TimePlot film settings playhead />
                <Sweep knobs process reading />
                <Plot id="rates" title="Rates" drawing=reading.drawing(|reading| reading.rates.clone()) />
            </div>
            <Drawer panels />
        </Explorer>
    }
}

fn value_of(reading: Computed<Reading>, quantity: Quantity) -> f64 {
    reading.get().map_or(f64::NAN, |reading| reading.values[quantity as usize])
}

#[component]
fn Headline(reading: Computed<Reading>) -> impl IntoView {
    let document = use_document();
    let text =
        move |pick: fn(&Reading) -> &String| Memo::new(move |_| reading.get().map(|reading| pick(&reading).clone()));
    let tile = move |quantity: Quantity| {
        let about = quantity.about();
        view! {
            <Tile key=about.key label=about.name symbol=about.symbol meaning=about.meaning
                value=Signal::derive(move || value_of(reading, quantity))
                suffix=Signal::derive(move || quantity.unit(document.unit())) />
        }
    };
    view! {
        <div class="reading" class:stale=move || reading.is_stale()>
            {move || reading.error().map(|error| view! { <p class="fault" role="alert">
                {error.message().to_owned()}</p> })}
            <p class="sentence">{text(|reading| &reading.sentence)}</p>
            <p class="remarks">
                <MethodTag method=Signal::derive(move || reading.get().map(|reading| reading.method)) />
                {text(|reading| &reading.remarks)}
            </p>
        </div>
        <div class="tiles" class:stale=move || reading.is_stale()>{Quantity::ALL.map(tile)}</div>
    }
}

#[component]
fn Sweep(knobs: Knobs, process: Memo<Process>, reading: Computed<Reading>) -> impl IntoView {
    let chosen = use_document().setting("measure", "L");
    let quantity =
        Memo::new(move |_| Quantity::ALL.into_iter().find(|one| chosen.is(one.about().key)).unwrap_or(Quantity::Mean));
    let options =
        Quantity::ALL.map(|quantity| (quantity.about().key.to_owned(), quantity.about().name.to_owned())).to_vec();
    let swept =
        Signal::derive(move || Some(Swept::BirthDeath { quantity: quantity.get(), start: process.read().start }));
    view! {
        <SweepPlot knobs swept now=Signal::derive(move || value_of(reading, quantity.get()))>
            <Select name="measure" label="Measure" options on_change=move |key| chosen.set(key)
                value=Signal::derive(move || quantity.get().about().key.to_owned()) />
        </SweepPlot>
    }
}
