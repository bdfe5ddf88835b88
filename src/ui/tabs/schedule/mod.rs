//! The Schedule tab.

mod controls;
mod day;
mod editor;
mod forecast;
mod formula;
mod headline;
mod panels;
mod plots;
mod staffing;

use figures::schedule::{CheckStaff, CompareDays, ReadForecast, SolveDay, SolvePins, StaffIt};
use leptos::prelude::*;
use models::Model;
use models::schedule::{Period, Schedule};
use numerics::error::Result;
use solvers::schedule::Standard;
use solvers::sizing::Target;

use crate::ui::compute::{Entry, entry, use_task};
use crate::ui::document::{Document, use_document};
use crate::ui::widgets::{Explorer, Panel, Playhead, TargetInputs};

pub(super) const TASKS: &[Entry] = &[
    entry::<SolveDay>(),
    entry::<SolvePins>(),
    entry::<CompareDays>(),
    entry::<ReadForecast>(),
    entry::<StaffIt>(),
    entry::<CheckStaff>(),
];

/// The present schedule, anywhere within the tab.
fn use_schedule() -> Memo<Schedule> {
    expect_context()
}

/// The number present at the start, held within the room.
fn start_of(document: Document, schedule: &Schedule) -> usize {
    let start = document.view("start").and_then(|text| text.parse().ok()).unwrap_or(0);
    schedule.capacity.unwrap_or(models::limits::MAX_COUNT).min(start)
}

/// Changes the keys, given the schedule that they hold now.
fn edit_day(document: Document, change: impl FnOnce(&mut formats::scenario::fields::Object, &Schedule)) -> Result<()> {
    match &untrack(|| document.scenario()).model {
        Model::Schedule(schedule) => document.edit(|object| change(object, schedule)),
        _ => Ok(()),
    }
}

#[component]
pub(super) fn ScheduleTab() -> impl IntoView {
    let document = use_document();
    let schedule = Memo::new(move |_| match &document.scenario().model {
        Model::Schedule(schedule) => schedule.clone(),
        // A document only ever holds its own tab's kind of model.
        _ => Schedule::markovian(1.0, vec![Period { lambda: 0.0, mu: 1.0, servers: 1 }]),
    });
    provide_context(schedule);
    let (target, playhead) = (TargetInputs::new("service"), Playhead::default());
    let ask = move |schedule: Schedule| SolveDay {
        unit: document.unit(),
        start: start_of(document, &schedule),
        standard: Standard { target: target.target(), max_occupancy: target.max_occupancy() },
        within: if let Target::ServedWithin { time, .. } = target.service() { time } else { 0.0 },
        at: None,
        schedule,
    };
    let pins = Memo::new(move |_| {
        document.pins().iter().filter_map(|pin| pin.schedule_in(document.unit())).collect::<Vec<_>>()
    });
    let solved = use_task(move || Some(SolveDay { at: playhead.typed(), ..ask(schedule.get()) }));
    let opens = Memo::new(move |_| schedule.read().opens);
    let pinned = use_task(move || {
        let at =
            |pin: &Schedule| playhead.typed().map(|time| time + opens.get() - pin.opens).filter(|&time| time >= 0.0);
        Some(SolvePins(pins.get().into_iter().map(|pin| SolveDay { at: at(&pin), ..ask(pin) }).collect()))
    });
    let comparison = Signal::derive(move || CompareDays { now: ask(schedule.get()), pins: pins.get() });
    let panels = vec![
        Panel::new("staff", "Staff it", move || view! { <staffing::StaffingPanel inputs=target /> }),
        Panel::new("periods", "By period", move || view! { <panels::ByPeriod solved /> }),
        Panel::new("compare", "What if", move || view! { <panels::WhatIf comparison /> }),
    ];
    view! {
        <Explorer controls=move || view! { <controls::Controls target /> } reading=headline::reading(solved) panels
            no_strip=true tiles=move || view! { <headline::Tiles solved /> }>
            <plots::Plots solved pinned pins playhead />
        </Explorer>
    }
}
