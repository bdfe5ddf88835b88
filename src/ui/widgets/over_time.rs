//! The plot of a distribution over time, with its start, horizon and scrubber.

use figures::transient::{FRAMES, TransientSeries};
use figures::{Chart, Point, format};
use formats::scenario::{fields, link};
use leptos::prelude::*;

use super::{Choice, Drawing, Field, Plot, Verdict};
use crate::ui::browser::use_animation;
use crate::ui::compute::{Computed, Lag, expect_change};
use crate::ui::document::{Setting, use_document};

/// How long the whole horizon takes to play.
const PLAY_SECONDS: f64 = 6.0;

/// Where a scrubber stands, as a share of its length; `None` until it is touched.
#[derive(Clone, Copy, Default)]
pub(crate) struct Playhead(pub RwSignal<Option<f64>>);

/// A play button and a slider over `steps` equal steps.
#[component]
pub(crate) fn Scrubber(
    playhead: Playhead,
    #[prop(into)] steps: Signal<usize>,
    /// The present place in words, such as "t = 2.5".
    #[prop(into)]
    text: Signal<String>,
    #[prop(default = "time")] name: &'static str,
) -> impl IntoView {
    let Playhead(share) = playhead;
    let playing = RwSignal::new(false);
    use_animation(playing.into(), move |seconds| {
        let next = share.get_untracked().map(|share| (share + seconds / PLAY_SECONDS).min(1.0));
        share.set(next);
        if next.is_none_or(|next| next == 1.0) {
            playing.set(false);
        }
    });
    let play = move |_| {
        share.update(|share| *share = Some(share.filter(|&share| share < 1.0).unwrap_or(0.0)));
        playing.update(|playing| *playing = !*playing);
    };
    let scrub = move |event| {
        expect_change();
        playing.set(false);
        share
            .set(event_target_value(&event).parse::<f64>().ok().map(|step| step / steps.get_untracked().max(1) as f64));
    };
    view! {
        <button type="button" class="icon play" class:pause=playing on:click=play
            aria-label=move || if playing.get() { "Pause" } else { "Play" } />
        <input type="range" class="scrubber" name=name aria-label="Time" aria-valuetext=text min="0" max=steps step="1"
            prop:value=move || (share.get().unwrap_or(0.0) * steps.get() as f64).round() on:input=scrub />
    }
}

/// The start and the horizon that the link holds, as `view.start` and `view.horizon`.
#[derive(Clone, Copy)]
pub(crate) struct TimeSettings {
    start: Setting,
    horizon: Setting,
    last_state: Signal<Option<usize>>,
}

impl TimeSettings {
    pub fn new(default_start: &'static str, last_state: Signal<Option<usize>>) -> Self {
        let document = use_document();
        Self { start: document.setting("start", default_start), horizon: document.setting("horizon", ""), last_state }
    }

    /// The chosen start, held within the states that exist.
    pub fn start(self) -> usize {
        self.start.parsed().unwrap_or(0).min(self.last_state.get().unwrap_or(models::limits::MAX_COUNT))
    }

    /// `None` lets the horizon pick itself.
    pub fn horizon(self) -> Option<f64> {
        self.horizon.parsed().filter(|horizon| (1e-300..=1e300).contains(horizon))
    }
}

/// The stationary chart with the distribution at the playhead over it; without a steady state, that distribution alone.
pub(crate) fn with_transient(
    stationary: Computed<Option<Chart>>,
    transient: Computed<TransientSeries>,
    playhead: Playhead,
    log: Setting,
) -> Drawing {
    let shown = Memo::new(move |_| {
        playhead.0.get().or_else(|| stationary.get().is_some_and(|chart| chart.is_none()).then_some(1.0))
    });
    let drawing =
        stationary.drawing(move |chart| match (chart, shown.get().and_then(|share| Some((share, transient.get()?)))) {
            (Some(chart), Some((share, frames))) if !transient.is_stale() => frames.overlay(share, chart),
            (Some(chart), _) => chart.clone(),
            (None, Some((share, transient))) => transient.instant_chart(share, log.is_on()),
            (None, None) => Chart::empty("There is no steady state, so there is no long-run distribution."),
        });
    let alone = move || stationary.get().is_some_and(|chart| chart.is_none()) && stationary.lag.get() == Lag::None;
    Drawing { lag: Signal::derive(move || if alone() { transient.lag.get() } else { stationary.lag.get() }), ..drawing }
}

#[component]
pub(crate) fn TimePlot(
    transient: Computed<TransientSeries>,
    settings: TimeSettings,
    playhead: Playhead,
) -> impl IntoView {
    let document = use_document();
    let mode = document.setting("time", "");
    // With no limits to settle on, the mean tells the story best.
    let natural = Memo::new(move |_| {
        if transient.get().is_some_and(|transient| transient.mean.limit.is_none()) { "mean" } else { "curves" }
    });
    let drawing = transient.drawing(move |transient| match (mode.get().as_str(), natural.get()) {
        ("heat", _) => transient.heat_chart(),
        ("mean", _) | ("", "mean") => transient.mean_chart(),
        _ => transient.curves_chart(),
    });
    let time = Memo::new(move |_| {
        playhead.0.get().zip(transient.get()).map(|(share, transient)| transient.grid.time_at(share))
    });
    let type_start = move |text: String| {
        let last = settings.last_state.get_untracked().unwrap_or(models::limits::MAX_COUNT);
        Verdict::from(fields::whole(&link::value_of(&text), 0, last as u64).map(|start| settings.start.set(start)))
    };
    let type_horizon = move |text: String| {
        let horizon = match text.trim() {
            "" | "auto" => Ok(String::new()),
            text => fields::time(&text.into(), untrack(|| document.unit())).and_then(|horizon| match horizon {
                1e-300..=1e300 => Ok(format::typed(horizon, 12)),
                _ => Err("Type a time above zero, or clear the field to let it pick itself.".to_owned()),
            }),
        };
        Verdict::from(horizon.map(|horizon| settings.horizon.set(horizon)))
    };
    let pick =
        move |(t, _): Point| playhead.0.set(untrack(|| transient.get()).map(|transient| t / transient.grid.horizon()));
    let modes = &[("curves", "States"), ("mean", "Mean"), ("heat", "Heat map")];
    let tools = move || view! { <Choice label="Show" setting=mode options=modes otherwise=natural /> };
    let now = Signal::derive(move || format!("t = {}", format::brief(time.get().unwrap_or(0.0))));
    let start = Signal::derive(move || settings.start().to_string());
    let horizon = Signal::derive(move || settings.horizon().map(|time| format::typed(time, 6)).unwrap_or_default());
    view! {
        <Plot id="transient" title="Over time" drawing cursor=time on_pick=pick tools>
            <Scrubber playhead steps={FRAMES - 1} text=now />
            <button type="button" class="icon remove" aria-label="Put the scrubber away" title="Put the scrubber away"
                disabled=move || playhead.0.read().is_none() on:click=move |_| playhead.0.set(None) />
            <label>"from n ="<Field name="start" label="Starting state" on_commit=type_start text=start /></label>
            <label>
                "until"
                <Field name="horizon" label="Until time" on_commit=type_horizon placeholder="auto" text=horizon />
            </label>
        </Plot>
    }
}
