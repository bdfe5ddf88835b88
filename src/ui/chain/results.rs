//! The chain's headline and its two plots.

use leptos::prelude::*;

use super::Bench;
use crate::figure::chain::Findings;
use crate::figure::{Point, format};
use crate::report::Method;
use crate::scenario::chain::Clock;
use crate::scenario::chain::draft::clock_of;
use crate::scenario::fields;
use crate::ui::document::use_document;
use crate::ui::widgets::{Choice, Field, MethodTag, Plot, Scrubber, Tile, Verdict};

/// A tile's key, label and meaning, and where its value comes from.
type TimeTile = (&'static str, &'static str, &'static str, fn(&Findings) -> f64);

const TILES: [TimeTile; 3] = [
    (
        "relaxation_time",
        "Relaxation time",
        "The time in which the slowest departure from the limit shrinks by a factor e. \
         It is found for classes of up to 500 states.",
        |findings| findings.relaxation_time,
    ),
    (
        "passage_time",
        "Mean first passage",
        "The mean time from the start until the chosen state is first reached; ∞ if it may never be.",
        |findings| findings.passage_time,
    ),
    (
        "absorption_time",
        "Mean time to absorption",
        "The mean time from the start until the chain enters a closed class.",
        |findings| findings.absorption_time,
    ),
];

#[component]
pub(super) fn Headline(bench: Bench) -> impl IntoView {
    let (document, editor, findings) = (use_document(), bench.editor, bench.findings);
    let text = move |pick: fn(&Findings) -> &String| {
        Memo::new(move |_| findings.get().map(|findings| pick(&findings).clone()))
    };
    let (sentence, remarks) = (text(|findings| &findings.sentence), text(|findings| &findings.remarks));
    let is_stale = move || findings.is_stale() || bench.is_faulty() || bench.is_reading();
    let suffix = Signal::derive(move || match bench.chain.read().clock {
        Clock::Discrete => "steps".to_owned(),
        Clock::Continuous => document.unit().map_or("", |unit| unit.symbol()).to_owned(),
    });
    let tile = move |(key, label, meaning, pick): TimeTile| {
        let value = Signal::derive(move || findings.get().map_or(f64::NAN, |findings| pick(&findings)));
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
    let said = move || match (bench.is_reading(), findings.error()) {
        (true, _) => Some("Reading the matrix…".to_owned()),
        (_, Some(error)) => Some(error.message().to_owned()),
        _ => sentence.get(),
    };
    view! {
        <div class="verdict">
            <div class="reading" class:stale=is_stale class:hidden=move || bench.is_faulty()>
                <p class="sentence">{said}</p>
                <p class="remarks"><MethodTag method=Signal::derive(move || findings.get().map(|_| Method::Exact)) />
                    {remarks}</p>
            </div>
            {fault}
            <div class="tiles" class:stale=is_stale>{TILES.map(tile)}</div>
        </div>
    }
}

/// The play button and slider that the plot over time and the P(t) panel share.
#[component]
pub(super) fn Timeline(bench: Bench, name: &'static str) -> impl IntoView {
    let Bench { journey, playhead, .. } = bench;
    let steps = Signal::derive(move || journey.get().map_or(1, |journey| journey.times.len() - 1));
    let moment = move || journey.get().map(|journey| journey.moment(journey.index_at(playhead.0.get().unwrap_or(0.0))));
    view! { <Scrubber playhead steps name text=Signal::derive(move || moment().unwrap_or_default()) /> }
}

#[component]
pub(super) fn Plots(bench: Bench) -> impl IntoView {
    let Bench { findings, journey, playhead, .. } = bench;
    let document = use_document();
    let [mode, scale, horizon] =
        [("time", "curves"), ("scale", ""), ("horizon", "")].map(|(key, default)| document.setting(key, default));
    let long_run = findings.drawing(move |findings| match playhead.0.get().zip(journey.get()) {
        Some((share, frames)) if !journey.is_stale() => frames.overlay(frames.index_at(share), &findings.long_run),
        _ => findings.long_run.clone(),
    });
    let over_time =
        journey.drawing(move |journey| if mode.is("heat") { journey.heat.clone() } else { journey.curves.clone() });
    let is_log = Memo::new(move |_| journey.get().is_some_and(|journey| journey.is_log));
    // A heat map on a log scale has the powers of ten themselves for its axis.
    let is_in_powers = move || is_log.get() && mode.is("heat");
    let cursor = Signal::derive(move || {
        let (share, journey) = playhead.0.get().zip(journey.get())?;
        Some(journey.times[journey.index_at(share)]).map(|time| if is_in_powers() { time.log10() } else { time })
    });
    let pick = move |(x, _): Point| {
        untrack(|| {
            playhead
                .0
                .set(journey.get().map(|journey| journey.share_at(if is_in_powers() { 10_f64.powf(x) } else { x })))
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
            <Timeline bench name="time" />
            <label>"until"<Field name="horizon" label="Until time" on_commit=type_horizon placeholder="auto".to_owned()
                text=Signal::derive(move || horizon.get()) /></label>
        </Plot>
    }
}
