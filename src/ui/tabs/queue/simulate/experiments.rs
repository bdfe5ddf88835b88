//! Experiments that need many runs, and so go to the background.

use figures::simulate::{CompareDisciplines, DisciplineResults, Paths, with_interval};
use figures::{Point, format};
use leptos::prelude::*;
use models::queue::{Discipline, Queue};

use crate::ui::compute::use_task;
use crate::ui::document::use_document;
use crate::ui::tabs::queue::use_queue;
use crate::ui::widgets::{Choice, Playhead, Plot, Scrubber, TimeSettings};

const PATH_COUNTS: &[(&str, &str)] = &[("10", "10"), ("100", "100"), ("1000", "1000"), ("10000", "10,000")];

#[component]
pub(super) fn ManyPaths(seed: Memo<u64>) -> impl IntoView {
    let (document, queue) = (use_document(), use_queue());
    let (count, settings) =
        (document.setting("paths", "1000"), TimeSettings::new("0", Signal::derive(move || queue.read().last_state())));
    let playhead = Playhead::new("slice", Some(0.25));
    let bundle = use_task(move || {
        let paths = count.parsed().unwrap_or(0).min(100_000);
        Some(Paths {
            queue: queue.get(),
            unit: document.unit(),
            start: settings.start(),
            horizon: settings.horizon(),
            time: playhead.typed(),
            paths,
            seed: seed.get(),
        })
    });
    let grid = Signal::derive(move || bundle.get().map(|bundle| bundle.grid.clone()));
    let time = Memo::new(move |_| playhead.time(&bundle.get()?.grid));
    let moment = Signal::derive(move || format!("t = {}", format::time(time.get().unwrap_or(0.0), document.unit())));
    let pick = move |(t, _): Point| _ = grid.get_untracked().map(|grid| playhead.drag(&grid, grid.share_at(t)));
    let paths = bundle.drawing(|bundle| bundle.chart.clone());
    let slice = bundle.drawing(move |bundle| bundle.slice(time.get().unwrap_or(0.0)));
    let title = Signal::derive(move || format!("The slice at {}", moment.get()));
    view! {
        <div class="watching">
            <Plot id="ensemble" title="Paths" drawing=paths cursor=time on_pick=pick
                tools=move || view! { <Choice label="Number of paths" setting=count options=PATH_COUNTS /> }>
                <Scrubber playhead grid name="slice" />
            </Plot>
            <Plot id="slice" title drawing=slice />
        </div>
        <p class="hint note">
            "π(t) is the share of all possible paths in each state at time t. \
             The start and the horizon are those of the plot “Over time”."
        </p>
    }
}

#[component]
pub(super) fn Disciplines(seed: Memo<u64>) -> impl IntoView {
    let (document, queue) = (use_document(), use_queue());
    let comparison = use_task(move || {
        Some(CompareDisciplines {
            queue: Queue { discipline: Discipline::Fcfs, ..queue.get() },
            unit: document.unit(),
            seed: seed.get(),
        })
    });
    let count = Memo::new(move |_| comparison.get().map_or(0, |compared| compared.rows.len()));
    // The rows outlive each draft, so that a button keeps the focus.
    let row = move |index: usize| {
        let results = Memo::new(move |_| comparison.get()?.rows.get(index).cloned());
        let cell = move |text: fn(&DisciplineResults) -> String| move || results.read().as_ref().map(text);
        let discipline = move || results.read().as_ref().map(|results| results.discipline);
        let is_present = move || (discipline() == Some(queue.read().discipline)).to_string();
        let choose = move |_| _ = untrack(discipline).map(|discipline| document.set("discipline", discipline.key()));
        view! {
            <tr>
                <th scope="row">
                    <button type="button" class="toggle" aria-pressed=is_present on:click=choose>
                        <i class:dashed={index >= 8} style:color=cell(|results| results.ink.css()) />
                        {cell(|results| results.discipline.name().to_owned())}
                    </button>
                </th>
                <td>{cell(|results| with_interval(results.mean))}</td>
                <td>{cell(|results| with_interval(results.variance))}</td>
                <td>{cell(|results| format::significant(results.tail, 3))}</td>
            </tr>
        }
    };
    let heads = ["Discipline", "Mean wait", "Variance", "99% within"].map(|head| view! { <th scope="col">{head}</th> });
    view! {
        <div class="watching race">
            <Plot id="disciplines" title="Tail of the wait" drawing=comparison.drawing(|compared| compared.chart.clone()) />
            <div class="scroller" class:stale=move || comparison.is_stale()>
                <table class="numbers" hidden=move || count.get() == 0>
                    <thead><tr>{heads}</tr></thead>
                    <tbody>{move || (0..count.get()).map(row).collect_view()}</tbody>
                </table>
            </div>
        </div>
        <p class="hint note">
            {move || comparison.get().map(|compared| compared.remarks.clone())}
            " A wait is the time in the system less the service received. Press a name to watch that discipline."
        </p>
    }
}
