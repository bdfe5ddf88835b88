//! A token that walks a birth–death process or a chain.

use figures::simulate::{JumpAnimation, Limits, Token};
use leptos::prelude::*;
use solvers::simulator::JumpProcess;

use super::player::Player;
use super::transport::Status;
use super::{Drawing, Plot};
use crate::ui::compute::use_task;
use crate::ui::document::use_document;
use crate::ui::{on_change, watch};

#[component]
pub(crate) fn JumpPathPanel(
    #[prop(into)] process: Signal<JumpProcess>,
    #[prop(into)] start: Signal<usize>,
    /// Where the token is, for a diagram to show; `None` once the panel closes.
    token: RwSignal<Option<Token>>,
    /// What goes between the buttons and the plots.
    #[prop(optional)]
    children: Option<Children>,
) -> impl IntoView {
    let document = use_document();
    let (process, start) = (Memo::new(move |_| process.get()), Memo::new(move |_| start.get()));
    let player = Player::new(move |seed| JumpAnimation::new(process.get_untracked(), start.get_untracked(), seed));
    let retune = move |process: &JumpProcess| match player.transport.status.with_untracked(Status::is_under_way) {
        true => player.change(|show| show.retune(process.clone())),
        false => player.restart(),
    };
    on_change(move || process.get(), move |process| retune(&process));
    on_change(move || start.get(), move |_| player.restart());
    watch(move || {
        let place = Some(player.watch(JumpAnimation::token));
        token.maybe_update(|token| std::mem::replace(token, place) != place);
    });
    on_cleanup(move || _ = token.try_set(None));
    let limits = use_task(move || Some(Limits { process: process.get(), start: start.get() }));
    let shares = Drawing::derive(move || {
        Some(player.read(|show| show.shares_chart(limits.get().as_deref().map_or(&[], Vec::as_slice))))
    });
    view! {
        {player.buttons(Signal::derive(move || if process.read().is_discrete() { "steps" } else { "jumps" }))}
        {children.map(|children| children())}
        <div class="watching running">
            <Plot id="walk-path" title="The path" drawing=player.moving(move |show| show.path_chart(document.unit())) />
            <Plot id="walk-shares" title="Time in each state" drawing=Drawing { lag: limits.lag.into(), ..shares } />
        </div>
    }
}
