//! The plot of a distribution over time, with its start, horizon and choice of states.

use figures::transient::{Focus, TimeGrid, TransientSeries, read_states};
use figures::{Chart, Point, format};
use formats::input::Parsed;
use formats::scenario::{fields, link};
use leptos::prelude::*;
use models::ask::MAX_STATE;

use super::{Choice, Drawing, Field, Playhead, Plot, Scrubber, Verdict};
use crate::ui::compute::{Computed, Lag};
use crate::ui::document::{Setting, use_document};
use crate::ui::watch;

/// What the link holds as `view.start`, `view.horizon`, `view.states` and `view.at`.
#[derive(Clone, Copy)]
pub(crate) struct TimeSettings {
    playhead: Playhead,
    start: Setting,
    states: Setting,
    last_state: Signal<Option<usize>>,
    /// The time of the distribution whose table is open. Only a time that is asked for has cumulative sums.
    tabled: RwSignal<Option<f64>>,
}

impl TimeSettings {
    pub fn new(default_start: &'static str, last_state: Signal<Option<usize>>) -> Self {
        let (start, states) = (use_document().setting("start", default_start), use_document().setting("states", ""));
        Self { playhead: Playhead::default(), start, states, last_state, tabled: RwSignal::new(None) }
    }

    /// The chosen start, held within the states that exist.
    pub fn start(self) -> usize {
        self.start.parsed().unwrap_or(0).min(self.last_state.get().unwrap_or(models::limits::MAX_COUNT))
    }

    /// `None` lets the horizon pick itself.
    pub fn horizon(self) -> Option<f64> {
        self.playhead.horizon()
    }

    /// The typed time, or else the typed horizon.
    pub fn chosen_time(self) -> Option<f64> {
        self.playhead.typed().filter(|&time| time > 0.0).or(self.horizon())
    }

    pub fn focus(self) -> Focus {
        Focus { states: self.states.get(), time: self.playhead.typed().or(self.tabled.get()) }
    }
}

/// The stationary chart with the distribution at the playhead over it; without a steady state, that distribution alone.
pub(crate) fn with_transient(
    stationary: Computed<Option<Chart>>,
    transient: Computed<TransientSeries>,
    settings: TimeSettings,
    log: Setting,
) -> Drawing {
    let (playhead, is_alone) = (settings.playhead, move || stationary.get().is_some_and(|chart| chart.is_none()));
    let is_shown = Memo::new(move |_| playhead.is_set() || is_alone());
    let shown = move || {
        let transient = is_shown.get().then(|| transient.get())??;
        Some((playhead.share(&transient.grid).unwrap_or(1.0), transient))
    };
    let drawing = stationary.drawing(move |chart| match (chart, shown()) {
        (Some(chart), Some((share, frames))) if !transient.is_stale() => frames.overlay(share, chart),
        (Some(chart), _) => chart.clone(),
        (None, Some((share, transient))) => transient.instant_chart(share, log.is_on()),
        (None, None) => Chart::empty("There is no steady state, so there is no long-run distribution."),
    });
    watch(move || {
        let shown = drawing.is_tabled.get().then(shown).flatten();
        let time = shown.map(|(share, transient)| transient.grid.time_at(share));
        settings.tabled.maybe_update(|tabled| std::mem::replace(tabled, time) != time);
    });
    let alone = move || is_alone() && stationary.lag.get() == Lag::None;
    Drawing { lag: Signal::derive(move || if alone() { transient.lag.get() } else { stationary.lag.get() }), ..drawing }
}

#[component]
pub(crate) fn TimePlot(transient: Computed<TransientSeries>, settings: TimeSettings) -> impl IntoView {
    let TimeSettings { playhead, states, last_state, .. } = settings;
    let mode = use_document().setting("time", "");
    // With no limits to settle on, the mean tells the story best.
    let natural = Memo::new(move |_| {
        let is_unsettled = transient.get().is_some_and(|transient| transient.mean.limit.is_none());
        if is_unsettled && states.is("") { "mean" } else { "curves" }
    });
    let drawing = transient.drawing(move |transient| match (mode.get().as_str(), natural.get()) {
        ("heat", _) => transient.heat_chart(),
        ("mean", _) | ("", "mean") => transient.mean_chart(),
        _ => transient.curves_chart(),
    });
    let grid = Signal::derive(move || transient.get().map(|transient| transient.grid.clone()));
    let time = Memo::new(move |_| playhead.time(&transient.get()?.grid));
    let type_start = move |text: String| {
        let last = last_state.get_untracked().unwrap_or(models::limits::MAX_COUNT);
        Verdict::from(fields::whole(&link::value_of(&text), 0, last as u64).map(|start| settings.start.set(start)))
    };
    let read = move |text: String| read_states(&text, &[], last_state.get_untracked().unwrap_or(MAX_STATE as usize));
    let pick = move |(t, _): Point| _ = grid.get_untracked().map(|grid| playhead.drag(&grid, grid.share_at(t)));
    let modes = &[("curves", "States"), ("mean", "Mean"), ("heat", "Heat map")];
    let tools = move || view! { <Choice label="Show" setting=mode options=modes otherwise=natural /> };
    let start = Signal::derive(move || settings.start().to_string());
    view! {
        <Plot id="transient" title="Over time" drawing cursor=time on_pick=pick tools>
            <TimeFooter playhead grid mode read>
                <label>"from n ="<Field name="start" label="Starting state" on_commit=type_start text=start /></label>
            </TimeFooter>
        </Plot>
    }
}

/// The scrubber of a plot over time, and the rarer fields, which a narrow plot folds away.
#[component]
pub(crate) fn TimeFooter(
    playhead: Playhead,
    grid: Signal<Option<TimeGrid>>,
    /// What the plot shows. A choice of states turns it to their curves.
    mode: Setting,
    /// Reads a choice of states.
    #[prop(into)]
    read: Callback<String, Parsed<Vec<usize>>>,
    #[prop(optional)] children: Option<Children>,
) -> impl IntoView {
    let (document, is_open) = (use_document(), RwSignal::new(false));
    let states = document.setting("states", "");
    let type_states = move |text: String| {
        let text = if text.trim() == "auto" { "" } else { text.trim() };
        Verdict::from(read.run(text.to_owned()).map(|chosen| {
            states.set(if chosen.is_empty() { "" } else { text });
            if !chosen.is_empty() && untrack(|| !mode.is("")) {
                mode.set("curves");
            }
        }))
    };
    let type_horizon = move |text: String| Verdict::from(untrack(|| playhead.type_horizon(document, &text)));
    let horizon = Signal::derive(move || playhead.horizon().map(|time| format::typed(time, 6)).unwrap_or_default());
    view! {
        <Scrubber playhead grid />
        <button type="button" class="icon remove" aria-label="Put the scrubber away" title="Put the scrubber away"
            disabled=move || !playhead.is_set() on:click=move |_| playhead.set(None) />
        <button type="button" class="toggle more" aria-expanded=move || is_open.get().to_string()
            title="Choose the states, the start and the horizon"
            on:click=move |_| is_open.update(|is_open| *is_open = !*is_open)>"Options"</button>
        <div class="options">
            <label class="states" title="States or ranges, such as 0, 2, 5-8">
                "states"
                <Field name="states" label="Shown states" on_commit=type_states placeholder="auto"
                    text=Signal::derive(move || states.get()) />
            </label>
            {children.map(|children| children())}
            <label>
                "until"
                <Field name="horizon" label="Until time" on_commit=type_horizon placeholder="auto" text=horizon />
            </label>
        </div>
    }
}
