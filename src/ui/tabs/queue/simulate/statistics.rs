//! What is read off the animated run.

use figures::queue::{Overview, StationaryPlot, Subject};
use figures::simulate::{QueueAnimation, with_interval};
use figures::{Chart, format};
use leptos::prelude::*;
use serde_json::json;
use solvers::measure::Measure;
use solvers::report::{Interval, Method};

use crate::ui::compute::use_task;
use crate::ui::document::use_document;
use crate::ui::tabs::queue::use_queue;
use crate::ui::widgets::{Drawing, Player, Plot};

/// A chart of the run that is framed on the long-run distribution.
fn against_long_run(player: Player<QueueAnimation>, chart: fn(&QueueAnimation, Option<&Chart>) -> Chart) -> Drawing {
    let queue = use_queue();
    let long_run = use_task(move || {
        Some(StationaryPlot { subject: Subject { queue: queue.get(), unit: None, pins: Vec::new() }, log: false })
    });
    let drawing = Drawing::derive(move || {
        Some(player.read(|show| chart(show, long_run.get().as_deref().and_then(Option::as_ref))))
    });
    Drawing { lag: long_run.lag.into(), ..drawing }
}

/// A table of figures that change as the run goes on. Each row is a name and two cells.
fn table(heads: [Signal<&'static str>; 3], rows: Memo<Vec<[String; 3]>>) -> impl IntoView {
    let count = Memo::new(move |_| rows.read().len());
    let cell = move |row: usize, column: usize| move || rows.read().get(row).map(|row| row[column].clone());
    let row =
        move |row| view! { <tr><th scope="row">{cell(row, 0)}</th><td>{cell(row, 1)}</td><td>{cell(row, 2)}</td></tr> };
    view! {
        <table class="numbers estimates">
            <thead><tr>{heads.map(|head| view! { <th scope="col">{head}</th> })}</tr></thead>
            <tbody>{move || (0..count.get()).map(row).collect_view()}</tbody>
        </table>
    }
}

#[component]
pub(super) fn Settling(player: Player<QueueAnimation>) -> impl IntoView {
    let (document, queue) = (use_document(), use_queue());
    let path = player
        .moving(move |show| show.path_chart((8.0 * player.transport.speed.get()).clamp(50.0, 1000.0), document.unit()));
    let histogram = against_long_run(player, QueueAnimation::histogram);
    let overview = use_task(move || Some(Overview { queue: queue.get(), unit: None }));
    let estimates = Memo::new(move |_| player.read(|show| show.live().map(|live| live.record().estimates(false))));
    let rows = Memo::new(move |_| {
        let (queue, estimates, overview) =
            (queue.read(), estimates.read(), overview.get().filter(|_| !overview.is_stale()));
        let matters = |measure: &Measure| match measure {
            Measure::PBlock => queue.can_be_full(),
            Measure::PAbandon => queue.theta > 0.0,
            other => !matches!(other, Measure::VarN | Measure::Throughput),
        };
        let row = |measure: Measure| {
            let seen =
                estimates.as_ref().map(|seen| Interval::new(measure.of(&seen.mean), measure.of(&seen.half_width)));
            let limit = overview.as_ref().map(|overview| &overview.estimates).map(|estimates| {
                let mark = if estimates.method(measure) == Method::Exact { "" } else { "≈ " };
                format!("{mark}{}", format::significant(estimates.value(measure), 3))
            });
            [
                measure.short().to_owned(),
                seen.map_or_else(|| format::UNKNOWN.into(), with_interval),
                limit.unwrap_or_default(),
            ]
        };
        Measure::ALL.into_iter().filter(matters).map(row).collect()
    });
    let is_exact = move || overview.get().is_none_or(|overview| overview.estimates.summary.method == Method::Exact);
    let heads =
        ["Measure".into(), "This run".into(), Signal::derive(move || if is_exact() { "Exact" } else { "Long run" })];
    let remark =
        Memo::new(move |_| estimates.read().as_ref().and_then(|estimates| estimates.warnings.first().cloned()));
    view! {
        <div class="watching running three">
            <Plot id="run-path" title="The path" drawing=path />
            <Plot id="run-histogram" title="Time in each state" drawing=histogram />
            <div>{table(heads, rows)}</div>
        </div>
        <p class="hint note">
            "A disc’s area is the service that it needs, and it empties as it is served. ± is a 95% interval. "
            {remark}
        </p>
    }
}

#[component]
pub(super) fn Arrivals(player: Player<QueueAnimation>) -> impl IntoView {
    let (document, queue) = (use_document(), use_queue());
    let rows = Memo::new(move |_| {
        let row = |(name, [by_time, found]): (&str, [Interval; 2])| {
            [name.to_owned(), with_interval(by_time), with_interval(found)]
        };
        player.read(QueueAnimation::two_views).into_iter().map(row).collect()
    });
    let poisson = Memo::new(move |_| queue.read().has_poisson_arrivals());
    let verdict = move || match (poisson.get(), queue.read().population) {
        (true, _) => {
            "Poisson arrivals see time averages (PASTA): they come without regard to the state, \
             so the two columns settle on the same values."
        }
        (false, Some(_)) => {
            "The more customers are present, the fewer are left to arrive, \
             so arrivals find the system emptier than it is on average."
        }
        (false, None) => {
            "These arrivals are not Poisson, so the two columns part. \
             Regular arrivals give the system time to drain; bursty ones find their own crowd."
        }
    };
    let switch = move |_| {
        _ = document.edit(|object| match poisson.get_untracked() {
            true => _ = object.insert("arrival".into(), json!({"kind": "deterministic"})),
            false => _ = object.shift_remove("arrival"),
        });
    };
    let drawing = against_long_run(player, QueueAnimation::arrivals_chart);
    let offer = move || if poisson.get() { "Make arrivals regular" } else { "Make arrivals Poisson" };
    let can_switch = Memo::new(move |_| queue.read().population.is_none());
    view! {
        <div class="watching running">
            <Plot id="run-arrivals" title="What arrivals find" drawing />
            <div class="beside">
                {table(["Measure".into(), "Over time".into(), "Found by arrivals".into()], rows)}
                <p>{verdict}</p>
                {move || can_switch.get().then(|| view! {
                    <button type="button" on:click=switch>{offer}</button>
                })}
            </div>
        </div>
        <p class="hint note">"Skip ahead a few times to let both histograms settle."</p>
    }
}

#[component]
pub(super) fn Little(player: Player<QueueAnimation>) -> impl IntoView {
    let document = use_document();
    let by_time = player.moving(move |show| show.area_by_time(document.unit()));
    let by_customer = player.moving(move |show| show.area_by_customer(document.unit()));
    let sums = Memo::new(move |_| player.read(QueueAnimation::littles_sums));
    let sum = move |index: usize| move || sums.read()[index].clone();
    view! {
        <div class="watching running">
            <Plot id="run-by-time" title="Counted by time" drawing=by_time>
                <span class="sum">{sum(0)}</span>
            </Plot>
            <Plot id="run-by-customer" title="Counted by customer" drawing=by_customer>
                <span class="sum">{sum(1)}</span>
            </Plot>
        </div>
        <p class="note">{sum(2)}</p>
    }
}
