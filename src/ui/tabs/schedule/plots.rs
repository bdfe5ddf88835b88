//! The day's plots, on one clock.

use figures::schedule::{Clock, SolvedDay};
use figures::{Chart, Point};
use leptos::prelude::*;
use models::schedule::Schedule;

use super::editor::LoadPlot;
use super::use_schedule;
use crate::ui::compute::Computed;
use crate::ui::document::use_document;
use crate::ui::widgets::{ClockFace, Drawing, Playhead, Plot, Scrubber, use_stage};

/// From the day and its pins.
type ChartOfDay = Box<dyn Fn(&SolvedDay, &[SolvedDay]) -> Chart + Send + Sync>;

#[component]
pub(super) fn Plots(
    solved: Computed<SolvedDay>,
    pinned: Computed<Vec<SolvedDay>>,
    pins: Memo<Vec<Schedule>>,
    playhead: Playhead,
) -> impl IntoView {
    let (document, schedule) = (use_document(), use_schedule());
    use_stage().prefer(Some("load"));
    let clock = Memo::new(move |_| Clock::of(&schedule.read(), document.unit()));
    let grid = Signal::derive(move || solved.get().map(|solved| solved.grid.clone()));
    let chosen = Memo::new(move |_| Some(playhead.time(&solved.get()?.grid)?.min(clock.get().length())));
    // Until a time is chosen, the distribution is that of the fullest.
    let shown = Memo::new(move |_| chosen.get().or_else(|| Some(solved.get()?.fullest())));
    let pick = move |(time, _): Point| _ = grid.get_untracked().map(|grid| playhead.set(Some(grid.share_at(time))));
    let drawing = move |chart: ChartOfDay| {
        let drawing = solved.drawing(move |solved| {
            let mut chart = chart(solved, &pinned.get().unwrap_or_default());
            chart.caution.extend(pinned.error().map(|error| format!(" The pins are not drawn. {}", error.message())));
            chart
        });
        Drawing { lag: Signal::derive(move || solved.lag.get().max(pinned.lag.get())), ..drawing }
    };
    let plot =
        move |id, title: &'static str, cursor: Memo<Option<f64>>, chart: fn(&SolvedDay, &[SolvedDay]) -> Chart| {
            view! { <Plot id title drawing=drawing(Box::new(chart)) cursor on_pick=pick /> }
        };
    let moment = drawing(Box::new(move |solved, pins| solved.moment_chart(shown.get().unwrap_or_default(), pins)));
    let face = ClockFace {
        time: shown.into(),
        text: Callback::new(move |time| clock.get().time(time)),
        read: Callback::new(move |text: String| clock.get_untracked().read(&text)),
    };
    view! {
        <div class="plots day">
            <LoadPlot clock pins cursor=chosen />
            {plot("transient", "Number present", shown, SolvedDay::present_chart)}
            {plot("service", "Service level", chosen, SolvedDay::service_chart)}
            {plot("wait", "Wait", chosen, SolvedDay::wait_chart)}
            {plot("losses", "Losses", chosen, SolvedDay::losses_chart)}
            <Plot id="distribution" title="At one time" drawing=moment><Scrubber playhead grid face /></Plot>
        </div>
    }
}
