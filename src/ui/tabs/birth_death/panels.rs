//! A birth–death process's panels.

use figures::birth_death::{Process, ProcessSummary, ink_of_state};
use figures::simulate::Token;
use figures::state_row::StateNode;
use leptos::prelude::*;
use models::birth_death::Step;
use solvers::simulator::JumpProcess;

use crate::ui::compute::Computed;
use crate::ui::widgets::{DataTable, JumpPathPanel, RowDiagram, StateLine, StateRow};

fn row(process: Memo<Process>, overview: Computed<ProcessSummary>) -> StateRow {
    let node = move |state: usize| {
        let model = &process.read().model;
        let (up, down) = (model.shown(Step::Birth, state), model.shown(Step::Death, state));
        StateNode { up, down, ink: ink_of_state(model, state) }
    };
    StateRow {
        last: Signal::derive(move || process.read().model.last),
        landmarks: Signal::derive(move || {
            overview.get().map(|overview| overview.landmarks.clone()).unwrap_or_default()
        }),
        node: Callback::new(node),
    }
}

#[component]
pub(super) fn Diagram(process: Memo<Process>, overview: Computed<ProcessSummary>) -> impl IntoView {
    view! { <RowDiagram row=row(process, overview) /> }
}

#[component]
pub(super) fn Cuts(overview: Computed<ProcessSummary>) -> impl IntoView {
    let table = move || overview.get().map(|overview| overview.cuts.clone());
    view! {
        <div class="scroller" class:stale=move || overview.is_stale() tabindex="0" role="region"
            aria-label="Cut equations">
            {move || table().map(|table| view! { <DataTable table class="numbers cuts" /> })}
        </div>
        <p>{move || overview.get().map(|overview| overview.after_cuts.clone())}</p>
    }
}

#[component]
pub(super) fn JumpPath(process: Memo<Process>, overview: Computed<ProcessSummary>) -> impl IntoView {
    let token = RwSignal::new(None);
    view! {
        <JumpPathPanel process=Signal::derive(move || JumpProcess::BirthDeath(process.read().model.clone()))
            start=Signal::derive(move || process.read().start) token>
            <StateLine row=row(process, overview) token=Signal::derive(move || token.get().map(Token::position)) />
        </JumpPathPanel>
    }
}
