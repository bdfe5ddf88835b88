//! A token that walks a birth–death process or a chain.

use leptos::prelude::*;

use super::Token;
use super::player::Player;
use super::transport::Status;
use crate::figure::simulate::{Limits, WalkShow};
use crate::sim::Terrain;
use crate::ui::compute::use_task;
use crate::ui::document::use_document;
use crate::ui::widgets::{Drawing, Plot};
use crate::ui::{on_change, watch};

#[component]
pub(in crate::ui) fn WalkPanel(
    #[prop(into)] terrain: Signal<Terrain>,
    #[prop(into)] start: Signal<usize>,
    /// Where the token is, for a diagram to show; `None` once the panel closes.
    token: RwSignal<Option<Token>>,
    /// What goes between the buttons and the plots.
    #[prop(optional)]
    children: Option<Children>,
) -> impl IntoView {
    let document = use_document();
    let (terrain, start) = (Memo::new(move |_| terrain.get()), Memo::new(move |_| start.get()));
    let player = Player::new(move |seed| WalkShow::new(terrain.get_untracked(), start.get_untracked(), seed));
    let retune = move |terrain: &Terrain| match player.transport.status.with_untracked(Status::is_under_way) {
        true => player.change(|show| show.retune(terrain.clone())),
        false => player.restart(),
    };
    on_change(move || terrain.get(), move |terrain| retune(&terrain));
    on_change(move || start.get(), move |_| player.restart());
    watch(move || {
        let place = Some(player.watch(WalkShow::token));
        token.maybe_update(|token| std::mem::replace(token, place) != place);
    });
    on_cleanup(move || _ = token.try_set(None));
    let limits = use_task(move || Some(Limits { terrain: terrain.get(), start: start.get() }));
    let shares = Drawing::derive(move || {
        Some(player.read(|show| show.shares_chart(limits.get().as_deref().map_or(&[], Vec::as_slice))))
    });
    view! {
        {player.buttons(Signal::derive(move || if terrain.read().is_discrete() { "steps" } else { "jumps" }))}
        {children.map(|children| children())}
        <div class="watching">
            <Plot id="walk-path" title="The path" drawing=player.moving(move |show| show.path_chart(document.unit())) />
            <Plot id="walk-shares" title="Time in each state" drawing=Drawing { lag: limits.lag.into(), ..shares } />
        </div>
    }
}
