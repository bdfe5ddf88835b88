//! The queue's state-transition diagram.

use figures::queue::ink_of_state;
use figures::state_row::StateNode;
use leptos::prelude::*;
use numerics::birth_death::BirthDeathRates;
use solvers::queue::markovian::Rates;

use super::use_queue;
use crate::ui::app::{Source, use_app};
use crate::ui::document::use_document;
use crate::ui::widgets::{RowDiagram, StateRow};

#[component]
pub(super) fn Diagram() -> impl IntoView {
    let queue = use_queue();
    let is_chain = Memo::new(move |_| queue.read().is_birth_death());
    let node = move |state: usize| {
        let queue = queue.read().pooled();
        let rates = Rates::of(&queue);
        let up = if rates.last() == Some(state) { 0.0 } else { rates.birth(state) };
        StateNode { up, down: if state == 0 { 0.0 } else { rates.death(state) }, ink: ink_of_state(&queue, state) }
    };
    let last = Signal::derive(move || queue.read().last_state());
    let landmarks = Signal::derive(move || queue.read().servers.into_iter().collect());
    let row = StateRow { last, landmarks, node: Callback::new(node) };
    let (app, document) = (use_app(), use_document());
    let open_chain = move |_| {
        let source = Source::Queue(Box::new(queue.get_untracked()), untrack(|| document.unit()));
        app.open_source(source, Box::new(move |error| app.refuse(error.message().to_owned())));
    };
    move || match is_chain.get() {
        true => view! {
            <RowDiagram row>
                <button type="button" hidden=move || last.get().is_none() on:click=open_chain>
                    "Open as a Markov chain"
                </button>
            </RowDiagram>
        }
        .into_any(),
        false => view! {
            <p class="hint blank">
                "In this model the number in the system is not a Markov chain on its own, so it has no diagram of "
                "rates. That takes exponential times, one service rate, and an order that ignores the size of jobs."
            </p>
        }
        .into_any(),
    }
}
