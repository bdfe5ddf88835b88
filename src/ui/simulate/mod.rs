//! The Simulate panel, and the walking token of the tabs for birth–death processes and chains.

mod experiments;
mod player;
mod readings;
mod stage;
mod transport;
mod walk;

use leptos::prelude::*;

pub(super) use crate::figure::simulate::Token;
pub(super) use walk::WalkPanel;

use super::compute::{Entry, entry};
use super::document::use_document;
use super::on_change;
use super::queue::use_queue;
use super::widgets::Choice;
use crate::figure::simulate::{Limits, Paths, QueueShow, Race};
use player::Player;

pub(super) const TASKS: &[Entry] = &[entry::<Paths>(), entry::<Race>(), entry::<Limits>()];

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
    let player = Player::new(move |seed| QueueShow::new(&queue.read_untracked(), seed));
    on_change(move || queue.get(), move |queue| player.change(|show| show.retune(&queue)));
    let view = Memo::new(move |_| VIEWS.iter().map(|view| view.0).find(|view| watch.is(view)));
    let content = move || {
        let view = view.get();
        untrack(|| match view {
            Some("arrivals") => view! { <readings::Arrivals player /> }.into_any(),
            Some("little") => view! { <readings::Little player /> }.into_any(),
            Some("paths") => view! { <experiments::ManyPaths seed=player.transport.seed /> }.into_any(),
            Some("disciplines") => view! { <experiments::Disciplines seed=player.transport.seed /> }.into_any(),
            _ => view! { <readings::Settling player /> }.into_any(),
        })
    };
    view! {
        {player.buttons("arrivals".into())}
        <stage::Stage player />
        <div class="views"><Choice label="What to watch" setting=watch options=VIEWS otherwise=VIEWS[0].0 /></div>
        {content}
    }
}
