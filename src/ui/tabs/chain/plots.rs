//! The chain's two plots.

use figures::Point;
use figures::transient::{TimeGrid, read_states};
use leptos::prelude::*;

use super::ChainContext;
use crate::ui::document::use_document;
use crate::ui::widgets::{Choice, Plot, TimeFooter};

fn grid(chain_tab: ChainContext) -> Signal<Option<TimeGrid>> {
    Signal::derive(move || chain_tab.transient.get().map(|transient| transient.grid.clone()))
}

#[component]
pub(super) fn Plots(chain_tab: ChainContext) -> impl IntoView {
    let ChainContext { results, transient, playhead, chain, .. } = chain_tab;
    let [mode, scale] = [("time", "curves"), ("scale", "")].map(|(key, default)| use_document().setting(key, default));
    let long_run = results.drawing(move |results| {
        let frames = playhead.is_set().then(|| transient.get().filter(|_| !transient.is_stale())).flatten();
        let overlay = frames.and_then(|frames| Some(frames.overlay(playhead.share(&frames.grid)?, &results.long_run)));
        overlay.unwrap_or_else(|| results.long_run.clone())
    });
    let over_time = transient
        .drawing(move |transient| if mode.is("heat") { transient.heat.clone() } else { transient.curves.clone() });
    let is_log = Memo::new(move |_| transient.get().is_some_and(|transient| transient.grid.is_log()));
    // A heat map on a log scale has the powers of ten themselves for its axis.
    let is_in_powers = move || is_log.get() && mode.is("heat");
    let cursor = Signal::derive(move || {
        playhead.time(&transient.get()?.grid).map(|time| if is_in_powers() { time.log10() } else { time })
    });
    let grid = grid(chain_tab);
    let pick = move |(x, _): Point| {
        let time = if untrack(is_in_powers) { 10_f64.powf(x) } else { x };
        _ = grid.get_untracked().map(|grid| playhead.drag(&grid, grid.share_at(time)));
    };
    let read = move |text: String| chain.with_untracked(|chain| read_states(&text, &chain.labels, chain.size() - 1));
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
            <TimeFooter playhead grid mode read />
        </Plot>
    }
}
