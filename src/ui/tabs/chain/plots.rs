//! The chain's two plots.

use figures::{Point, format};
use formats::scenario::fields;
use leptos::prelude::*;

use super::ChainContext;
use crate::ui::document::use_document;
use crate::ui::widgets::{Choice, Field, Plot, Scrubber, Verdict};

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
