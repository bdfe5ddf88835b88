//! The queue's four plots.

use figures::queue::{QueueSummary, StationaryPlot, Subject, Sweep, TransientPlot, Waits};
use figures::{Chart, Point, format};
use leptos::prelude::*;
use models::queue::Parameter;
use solvers::measure::Measure;

use super::{set_servers, use_carried_room, use_queue};
use crate::ui::compute::{Computed, use_task};
use crate::ui::document::use_document;
use crate::ui::watch;
use crate::ui::widgets::{Drawing, Plot, Select, TimePlot, TimeSettings, Toggle, with_transient};

#[component]
pub(super) fn Plots(subject: Memo<Subject>, overview: Computed<QueueSummary>) -> impl IntoView {
    let (document, queue) = (use_document(), use_queue());
    let log = document.setting("log", "off");
    let distribution = use_task(move || Some(StationaryPlot { subject: subject.get(), log: log.is_on() }));
    let waits = use_task(move || Some(Waits { subject: subject.get() }));
    let settings = TimeSettings::new("0", Signal::derive(move || queue.read().last_state()));
    let transient = use_task(move || {
        let (start, horizon, focus) = (settings.start(), settings.horizon(), settings.focus());
        Some(TransientPlot { subject: subject.get(), start, horizon, focus })
    });
    view! {
        <div class="plots">
            <Plot id="distribution" title="State distribution" drawing=with_transient(distribution, transient, settings, log)
                tools=move || view! { <Toggle label="Log scale" setting=log /> } />
            <TimePlot transient settings />
            <SweepPlot subject overview />
            <Plot id="wait" title="Waiting time" drawing=waits.drawing(Chart::clone) />
        </div>
    }
}

#[component]
fn SweepPlot(subject: Memo<Subject>, overview: Computed<QueueSummary>) -> impl IntoView {
    let (document, queue) = (use_document(), use_queue());
    let [measure_key, across_key, family_key, heat] =
        [("measure", "W"), ("across", "rho"), ("family", "s"), ("heat", "off")]
            .map(|(key, default)| document.setting(key, default));
    // A memo would wake every option of the lists at each step of a drag, only to find nothing changed.
    let parameters = RwSignal::new(Parameter::all_for(&queue.read_untracked()));
    watch(move || {
        let now = Parameter::all_for(&queue.read());
        parameters.maybe_update(|known| std::mem::replace(known, now) != *known);
    });
    let measure = Memo::new(move |_| Measure::from_key(&measure_key.get()).unwrap_or(Measure::W));
    let across = Memo::new(move |_| {
        parameters.get().into_iter().find(|parameter| across_key.is(parameter.key())).unwrap_or(Parameter::Lambda)
    });
    let seconds = Memo::new(move |_| {
        parameters.get().into_iter().filter(|parameter| parameter.goes_with(across.get())).collect::<Vec<_>>()
    });
    let family = Memo::new(move |_| seconds.get().into_iter().find(|parameter| family_key.is(parameter.key())));
    let backdrop =
        use_task(move || Some(Sweep::new(subject.get(), measure.get(), across.get(), family.get(), heat.is_on())));
    let drawing = Drawing {
        lag: Signal::derive(move || backdrop.lag.get().max(overview.lag.get())),
        ..backdrop.drawing(move |backdrop| backdrop.marked(overview.get().as_deref()))
    };

    let carried = use_carried_room();
    let write = move |parameter: Parameter, value: f64| {
        let (queue, round) = (queue.get_untracked(), |value| format::rounded(value, 6));
        // A system that was given no waiting places keeps none, as on the curve.
        let has_places = queue.capacity != queue.servers || carried.read_value().holds(&untrack(|| document.object()));
        _ = match parameter {
            Parameter::Servers if has_places => set_servers(document, carried, (value.round() as usize).into()),
            _ => document
                .edit(|object| _ = formats::scenario::queue::set_parameter(parameter, &queue, value, round, object)),
        };
    };
    let drag = move |(x, y): Point| {
        family.get_untracked().filter(|_| untrack(|| heat.is_on())).inspect(|&family| write(family, y));
        write(across.get_untracked(), x);
    };
    let listed = |parameters: Vec<Parameter>| {
        parameters.into_iter().map(|parameter| (parameter.key().to_owned(), parameter.symbol().to_owned()))
    };
    let measures = Measure::ALL.map(|measure| (measure.about().key.to_owned(), measure.short().to_owned())).to_vec();
    let acrosses = Signal::derive(move || listed(parameters.get()).collect());
    let families = Signal::derive(move || listed(seconds.get()).chain([("none".into(), "none".into())]).collect());
    let tools = move || {
        view! {
            <span class="phrase">
                <Select name="measure" label="Measure" options=measures on_change=move |key| measure_key.set(key)
                    value=Signal::derive(move || measure.get().about().key.to_owned()) />
                "against"
                <Select name="across" label="Against" options=acrosses on_change=move |key| across_key.set(key)
                    value=Signal::derive(move || across.get().key().to_owned()) />
                "and"
                <Select name="family" label="Second parameter" options=families on_change=move |key| family_key.set(key)
                    value=Signal::derive(move || family.get().map_or("none", Parameter::key).to_owned()) />
            </span>
            {move || family.read().is_some().then(|| view! { <Toggle label="Heat map" setting=heat /> })}
        }
    };
    let title = Signal::derive(move || format!("{} against {}", measure.get().short(), across.get().symbol()));
    view! { <Plot id="sweep" title drawing tools on_pick=drag /> }
}
