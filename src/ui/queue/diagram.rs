//! The queue's state-transition diagram.

use leptos::prelude::*;

use super::use_queue;
use crate::figure::queue::ink_of_state;
use crate::numerics::ladder::Ladder;
use crate::queue::markovian::Rates;
use crate::ui::widgets::{StateLine, StateNode};

#[component]
pub(super) fn Diagram() -> impl IntoView {
    let queue = use_queue();
    let is_chain = Memo::new(move |_| queue.read().is_birth_death());
    let node = move |state: usize| {
        let queue = queue.read();
        let rates = Rates::of(&queue);
        let up = if rates.last() == Some(state) { 0.0 } else { rates.birth(state) };
        StateNode { up, down: if state == 0 { 0.0 } else { rates.death(state) }, ink: ink_of_state(&queue, state) }
    };
    move || {
        match is_chain.get() {
        true => view! {
            <StateLine node last=Signal::derive(move || queue.read().last_state())
                landmarks=Signal::derive(move || queue.read().servers.into_iter().collect()) />
        }
        .into_any(),
        false => view! {
            <p class="hint blank">
                "With these times or classes, the number in the system is not a Markov chain on its own, so it has no diagram of rates. "
                "Choose exponential times and one service rate to see one."
            </p>
        }
        .into_any(),
    }
    }
}
