//! The Staff it panel.

use figures::format;
use figures::schedule::{CheckStaff, PlanReport, Plans, StaffIt};
use leptos::prelude::*;
use solvers::schedule::Standard;

use super::{start_of, use_schedule};
use crate::ui::app::use_appearance;
use crate::ui::browser::download;
use crate::ui::compute::use_task;
use crate::ui::document::use_document;
use crate::ui::widgets::{DataTable, MethodTag, Plot, TargetInputs};

/// More rows than this are set closer, so that 48 fit on a printed page.
const ROOMY_ROWS: usize = 32;

#[component]
pub(super) fn StaffingPanel(inputs: TargetInputs) -> impl IntoView {
    let (document, schedule, appearance) = (use_document(), use_schedule(), use_appearance());

    let asked = Memo::new(move |_| StaffIt {
        schedule: schedule.get(),
        unit: document.unit(),
        start: start_of(document, &schedule.read()),
        standard: Standard { target: inputs.target(), max_occupancy: inputs.max_occupancy() },
    });
    let plans = use_task(move || Some(asked.read().without_staff()));
    let present = use_task(move || Some(CheckStaff(asked.get())));
    let report = Memo::new(move |_| plans.get().map(|plans| plans.report(inputs.shrinkage())));
    let has_plan = Memo::new(move |_| report.read().is_some());
    let is_behind = move || plans.is_stale();

    let is_applied = move || {
        let staff = schedule.with(|schedule| Vec::from_iter(schedule.periods.iter().map(|period| period.servers)));
        plans.get().is_some_and(|plans| plans.servers() == staff)
    };
    let apply = move |_| {
        let Some(plans) = untrack(|| plans.get()) else { return };
        _ = document.edit(|object| {
            object.insert("s".into(), plans.servers().into());
            object.shift_remove("s_scale");
        });
    };
    let export = move |_| {
        untrack(|| plans.get().map(|plans| download("sojourn-plan.csv", "text/csv", &plans.csv(inputs.shrinkage()))));
    };
    let buttons = move || {
        view! {
            <button type="button" class="primary" on:click=apply aria-disabled=move || is_applied().then_some("true") disabled=is_behind>
                {move || if is_applied() { "Applied" } else { "Apply" }}
            </button>
            <button type="button" on:click=export disabled=is_behind>"Export CSV"</button>
            <button type="button" on:click=move |_| appearance.print() disabled=is_behind>"Print"</button>
        }
    };

    let part =
        move |pick: fn(&PlanReport) -> &String| move || report.read().as_ref().map(|report| pick(report).clone());
    let hours = move || report.read().as_ref().map_or(String::new(), |report| format::typed(report.hours, 17));
    let headline = move || match (part(|report| &report.headline)(), plans.error()) {
        (Some(headline), _) => headline,
        (_, Some(error)) if !is_behind() => error.message().to_owned(),
        _ => "Finding a plan…".to_owned(),
    };
    let drawing = plans.drawing(Plans::chart);
    let comparison = Memo::new(move |_| Some(plans.get()?.comparison(present.get().as_deref())));
    let periods = Memo::new(move |_| report.read().as_ref().map(|report| report.periods.clone()));
    let is_long = move || periods.read().as_ref().is_some_and(|table| table.rows.len() > ROOMY_ROWS);
    let situation =
        Memo::new(move |_| report.read().as_ref().map(|report| report.situation.clone()).unwrap_or_default());
    let fact = |(heading, text): (String, String)| view! { <dt>{heading}</dt><dd>{text}</dd> };
    let evidence = move || {
        view! {
            <div class="evidence">
                <Plot id="plans" title="The three plans" drawing />
                <div class="grounds">
                    <div class="neighbours plans" class:behind=move || present.is_stale()>
                        {move || comparison.get().map(|table| view! { <DataTable table key="plans".to_owned() /> })}
                    </div>
                    <p class="caution">{move || present.error().map(|error| format!("The present staff: {}", error.message()))}</p>
                    <p class="hint">{move || plans.get().map(|plans| plans.about_erlang())}</p>
                </div>
            </div>
            <div class="in-full">
                <div class="neighbours periods" class:long=is_long>
                    {move || periods.get().map(|table| view! { <DataTable table key="plan".to_owned() /> })}
                </div>
                <dl class="situation">{move || situation.get().into_iter().map(fact).collect_view()}</dl>
            </div>
        }
    };
    let always = Signal::stored(true);
    view! {
        <div class="sizing staffing" class:behind=is_behind>
            {move || is_behind().then(|| view! { <progress aria-label="Finding a plan" value=move || plans.progress.get() /> })}
            <p class="answer">
                <output data-sized data-answer="staff" data-value=hours>{headline}</output>" "
                <MethodTag method=Signal::derive(move || report.read().as_ref().map(|report| report.method)) />
                {move || has_plan.get().then(buttons)}
            </p>
            <div class="sizing-goal"><span>"In every period"</span>{inputs.fields()}</div>
            {inputs.allowances(always, always, always)}
            <p class="reason">{part(|report| &report.reason)}</p>
            <p class="caution">{part(|report| &report.caution)}</p>
            {move || has_plan.get().then(|| untrack(evidence))}
        </div>
    }
}
