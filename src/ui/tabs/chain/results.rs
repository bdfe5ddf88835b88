//! The chain's headline and its two plots.

use figures::chain::LongRunResults;
use figures::{Point, format};
use formats::scenario::chain::draft::clock_of;
use formats::scenario::fields;
use leptos::prelude::*;
use models::chain::Clock;
use solvers::report::Method;

use super::ChainContext;
use crate::ui::document::use_document;
use crate::ui::widgets::{Choice, Field, MethodTag, Plot, Scrubber, Tile, Verdict};

/// A tile's key, label and meaning, and where its value comes from.
type TimeTile = (&'static str, &'static str, &'static str, fn(&LongRunResults) -> f64);

const TILES: [TimeTile; 3] = [
    (
        "relaxation_time",
        "Relaxation time",
        "The time in which the slowest departure from the limit shrinks by a factor e. \
         It is found for classes of up to 500 states.",
        |results| results.relaxation_time,
    ),
    (
        "passage_time",
        "Mean first passage",
        "The mean time from the start until the chosen state is first reached; ∞ if it may never be.",
        |results| results.passage_time,
    ),
    (
        "absorption_time",
        "Mean time to absorption",
        "The mean time from the start until the chain enters a closed class.",
        |results| results.absorption_time,
    ),
];

#[component]
pub(super) fn Headline(chain_tab: ChainContext) -> impl IntoView {
    let (document, editor, results) = (use_document(), chain_tab.editor, chain_tab.results);
    let text = move |pick: fn(&LongRunResults) -> &String| {
        Memo::new(move |_| results.get().map(|results| pick(&results).clone()))
    };
    let (sentence, remarks) = (text(|results| &results.sentence), text(|results| &results.remarks));
    let is_stale = move || results.is_stale() || chain_tab.is_faulty() || chain_tab.is_reading();
    let suffix = Signal::derive(move || match chain_tab.chain.read().clock {
        Clock::Discrete => "steps".to_owned(),
        Clock::Continuous => document.unit().map_or("", |unit| unit.symbol()).to_owned(),
    });
    let tile = move |(key, label, meaning, pick): TimeTile| {
        let value = Signal::derive(move || results.get().map_or(f64::NAN, |results| pick(&results)));
        view! { <Tile key label meaning value
        suffix=Signal::derive(move || if value.get().is_finite() { suffix.get() } else { String::new() }) /> }
    };
    let fault = move || {
        let (fault, clock) = (editor.fault.get()?, clock_of(&editor.object.read()));
        let cures = fault.cures.into_iter().map(|cure| {
            view! {
                <button type="button" on:click=move |_| editor.cure(cure)>{cure.words(clock)}</button>
            }
        });
        Some(view! { <div class="fault cures"><p role="alert">{fault.message}</p>{cures.collect_view()}</div> })
    };
    let said = move || match (chain_tab.is_reading(), results.error()) {
        (true, _) => Some("Reading the matrix…".to_owned()),
        (_, Some(error)) => Some(error.message().to_owned()),
        _ => sentence.get(),
    };
    view! {
        <div class="verdict">
            <div class="reading" class:stale=is_stale class:hidden=move || chain_tab.is_faulty()>
                <p class="sentence">{said}</p>
                <p class="remarks"><MethodTag method=Signal::derive(move || results.get().map(|_| Method::Exact)) />
                    {remarks}</p>
            </div>
            {fault}
            <div class="tiles" class:stale=is_stale>{TILES.map(tile)}</div>
        </div>
    }
}

/// The play button and slider that the plot over time and the P(t) panel share.
#[component]
pub(super) fn Timeline(chain_tab: ChainContext, name: &'static str) -> impl IntoView {
    let ChainContext { transient, playhead, .. } = chain_tab;
    let steps = Signal::derive(move || transient.get().map_or(1, |transient| transient.grid.times.len() - 1));
    let moment = move || {
        transient.get().map(|transient| transient.grid.moment(transient.grid.index_at(playhead.0.get().unwrap_or(0.0))))
    };
    view! { <Scrubber playhead steps name text=Signal::derive(move || moment().unwrap_or_default()) /> }
}

#[component]
pub(super) fn Plots(chain_tab: ChainContext) -> impl IntoView {
    let ChainContext { results, transient, playhead, .. } = chain_tab;
    let document = use_document();
    let [mode, scale, horizon] =
        [("time", "curves"), ("scale", ""), ("horizon", "")].map(|(key, default)| document.setting(key, default));
    let long_run = results.drawing(move |results| match playhead.0.get().zip(transient.get()) {
        Some((share, frames)) if !transient.is_stale() => frames.overlay(share, &results.long_run),
        _ => results.long_run.clone(),
    });
    let over_time = transient
        .drawing(move |transient| if mode.is("heat") { transient.heat.clone() } else { transient.curves.clone() });
    let is_log = Memo::new(move |_| transient.get().is_some_and(|transient| transient.grid.is_log()));
    // A heat map on a log scale has the powers of ten themselves for its axis.
    let is_in_powers = move || is_log.get() && mode.is("heat");
    let cursor = Signal::derive(move || {
        let (share, transient) = playhead.0.get().zip(transient.get())?;
        Some(transient.grid.time_at(share)).map(|time| if is_in_powers() { time.log10() } else { time })
    });
    let pick = move |(x, _): Point| {
        untrack(|| {
            playhead.0.set(
                transient
                    .get()
                    .map(|transient| transient.grid.share_at(if is_in_powers() { 10_f64.powf(x) } else { x })),
            )
        });
    };
    let type_horizon = move |text: String| {
        Verdict::from(
            match text.trim() {
                "" | "auto" => Ok(String::new()),
                text => fields::time(&text.into(), untrack(|| document.unit())).and_then(|time| match time {
                    1e-300..=1e300 => Ok(format::typed(time, 12)),
                    _ => Err("Type a time above zero, or clear the field to let it pick itself.".to_owned()),
                }),
            }
            .map(|text| horizon.set(text)),
        )
    };
    let tools = move || {
        view! {
            <Choice label="Show" setting=mode options=&[("curves", "States"), ("heat", "Heat map")] />
            <button type="button" class="toggle" aria-pressed=move || is_log.get().to_string()
                on:click=move |_| scale.set(if is_log.get_untracked() { "linear" } else { "log" })>"Log time"</button>
        }
    };
    view! {
        <Plot id="distribution" title="Long run" drawing=long_run />
        <Plot id="transient" title="Over time" drawing=over_time tools cursor on_pick=pick>
            <Timeline chain_tab name="time" />
            <label>"until"<Field name="horizon" label="Until time" on_commit=type_horizon placeholder="auto".to_owned()
                text=Signal::derive(move || horizon.get()) /></label>
        </Plot>
    }
}
