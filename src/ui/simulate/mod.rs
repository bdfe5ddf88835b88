//! The Simulate panel, and the walking token of the tabs for birth–death processes and chains.

mod animation;
mod experiments;
mod jump_path;
mod player;
mod statistics;
mod transport;

pub(super) use figures::simulate::Token;
use figures::simulate::{CompareDisciplines, Limits, Paths, QueueAnimation};
pub(super) use jump_path::JumpPathPanel;
use leptos::prelude::*;
use player::Player;

use super::compute::{Entry, entry};
use super::document::use_document;
use super::on_change;
use super::queue::use_queue;
use super::widgets::Choice;

pub(super) const TASKS: &[Entry] = &[entry::<Paths>(), entry::<CompareDisciplines>(), entry::<Limits>()];

const VIEWS: &[(&str, &str)] = &[
    ("settling", "Settling"),
    ("arrivals", "What arrivals see"),
    ("little", "Little’s law"),
    ("paths", "Many paths"),
    ("disciplines", "Disciplines"),
];

#[component]
pub(super) fn SimulatePanel() -> impl IntoView {
    let (queue, watch) = (use_queue(), use_document().setting("watch", VIEWS[0].0));
    let player = Player::new(move |seed| QueueAnimation::new(&queue.read_untracked(), seed));
    on_change(move || queue.get(), move |queue| player.change(|show| show.retune(&queue)));
    let view = Memo::new(move |_| VIEWS.iter().map(|view| view.0).find(|view| watch.is(view)));
    let content = move || {
        let view = view.get();
        untrack(|| match view {
            Some("arrivals") => view! { <statistics::Arrivals player /> }.into_any(),
            Some("little") => view! { <statistics::Little player /> }.into_any(),
            Some("paths") => view! { <experiments::ManyPaths seed=player.transport.seed /> }.into_any(),
            Some("disciplines") => view! { <experiments::Disciplines seed=player.transport.seed /> }.into_any(),
            _ => view! { <statistics::Settling player /> }.into_any(),
        })
    };
    view! {
        {player.buttons("arrivals".into())}
        <animation::Stage player />
        <div class="views"><Choice label="What to watch" setting=watch options=VIEWS otherwise=VIEWS[0].0 /></div>
        {content}
    }
}
