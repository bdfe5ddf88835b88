//! The panels under a birth–death process's plots.

use leptos::prelude::*;

use crate::figure::Ink;
use crate::figure::birth_death::{Process, Reading};
use crate::scenario::birth_death::Step;
use crate::sim::Terrain;
use crate::ui::compute::Computed;
use crate::ui::simulate::{Token, WalkPanel};
use crate::ui::widgets::{StateLine, StateNode};

#[component]
pub(super) fn Diagram(
    process: Memo<Process>,
    reading: Computed<Reading>,
    #[prop(optional)] token: RwSignal<Option<Token>>,
) -> impl IntoView {
    let node = move |state: usize| {
        let model = &process.read().model;
        let (up, down) = (model.shown(Step::Birth, state), model.shown(Step::Death, state));
        StateNode { up, down, ink: if up + down > 0.0 { Ink::Served } else { Ink::Lost } }
    };
    view! {
        <StateLine node last=Signal::derive(move || process.read().model.last)
            landmarks=Signal::derive(move || reading.get().map(|reading| reading.landmarks.clone()).unwrap_or_default())
            token=Signal::derive(move || token.get().map(|token| token.position())) />
    }
}

#[component]
pub(super) fn Cuts(reading: Computed<Reading>) -> impl IntoView {
    let row = |cells: &[String; 3]| view! { <tr>{cells.clone().map(|cell| view! { <td>{cell}</td> })}</tr> };
    let headings =
        ["Flow up = flow down", "With the rates", "So"].map(|heading| view! { <th scope="col">{heading}</th> });
    view! {
        <div class="scroller" class:stale=move || reading.is_stale() tabindex="0" role="region"
            aria-label="Cut equations">
            <table class="numbers cuts">
                <caption>"In balance, the process crosses the cut between n and n + 1 as often upward as downward."</caption>
                <thead><tr>{headings}</tr></thead>
                <tbody>{move || reading.get().map(|reading| reading.cuts.iter().map(row).collect_view())}</tbody>
            </table>
        </div>
        <p>{move || reading.get().map(|reading| reading.after_cuts.clone())}</p>
    }
}

#[component]
pub(super) fn Walk(process: Memo<Process>, reading: Computed<Reading>) -> impl IntoView {
    let token = RwSignal::new(None);
    view! {
        <WalkPanel terrain=Signal::derive(move || Terrain::Ladder(process.read().model.clone()))
            start=Signal::derive(move || process.read().start) token>
            <Diagram process reading token />
        </WalkPanel>
    }
}
