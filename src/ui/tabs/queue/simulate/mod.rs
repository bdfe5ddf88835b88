//! The Simulate panel.

mod experiments;
mod statistics;

use figures::simulate::QueueAnimation;
use leptos::prelude::*;

use crate::ui::document::use_document;
use crate::ui::on_change;
use crate::ui::tabs::queue::use_queue;
use crate::ui::widgets::{Animation, Choice, Player};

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
        <Animation player />
        <div class="watch"><Choice label="What to watch" setting=watch options=VIEWS otherwise=VIEWS[0].0 /></div>
        {content}
    }
}
