//! The panel of Pⁿ or P(t), for a number of steps or a time that is typed or dragged.

use figures::chain::{Powers, read_power};
use figures::format;
use formats::input::rate;
use leptos::prelude::*;
use models::chain::Clock;

use super::ChainContext;
use super::answer::AnswerPanel;
use super::ends::StartChoice;
use crate::ui::browser::use_animation;
use crate::ui::compute::use_task;
use crate::ui::document::use_document;
use crate::ui::widgets::{Field, Verdict};

/// How far through the horizon the panel opens, as P(0) says nothing.
const FIRST_LOOK: f64 = 0.1;
/// How long the whole horizon takes to play.
const PLAY_SECONDS: f64 = 6.0;

pub(super) fn powers(chain_tab: ChainContext) -> impl IntoView {
    let (document, transient) = (use_document(), chain_tab.transient);
    let (setting, clock) = (document.setting("power", ""), Memo::new(move |_| chain_tab.chain.read().clock));
    let read = move |text: &str| read_power(text, clock.get(), document.unit());
    let typed = Memo::new(move |_| read(&setting.get()).ok());
    let usual = move || {
        let time = format::rounded(transient.get()?.grid.time_at(FIRST_LOOK), 1);
        Some(if clock.get() == Clock::Discrete { time.ceil().clamp(2.0, 1e15) } else { time })
    };
    let time = Memo::new(move |_| typed.get().or_else(usual));
    let answer = use_task(move || Some(Powers { origin: chain_tab.origin(), time: time.get()? }));

    let text = Signal::derive(move || match typed.get() {
        Some(_) => setting.get(),
        None => time.get().map(|time| format::typed(time, 12)).unwrap_or_default(),
    });
    let commit = move |text: String| Verdict::from(untrack(|| read(&text)).map(|_| setting.set(text.trim())));
    let suffix = move || match (clock.get(), document.unit()) {
        (Clock::Discrete, _) => "steps",
        (_, Some(unit)) if rate::unit_in(&text.get()).is_none() => unit.symbol(),
        _ => "",
    };
    let steps = move || transient.get().map_or(1, |transient| transient.grid.times.len() - 1) as f64;
    let share = move || Some(transient.get()?.grid.share_at(time.get()?));
    let go_to = move |share: f64| {
        let digits = if clock.get_untracked() == Clock::Discrete { 15 } else { 3 };
        untrack(|| transient.get())
            .inspect(|transient| setting.set(format::typed(transient.grid.time_at(share), digits)));
    };
    let played = RwSignal::new(None::<f64>);
    let playing = Memo::new(move |_| played.read().is_some());
    use_animation(playing.into(), move |seconds| {
        let next = played.get_untracked().map(|share| share + seconds / PLAY_SECONDS);
        next.into_iter().for_each(go_to);
        played.set(next.filter(|&share| share < 1.0));
    });
    let play = move |_| {
        played.set((!playing.get_untracked()).then(|| untrack(share).filter(|&share| share < 1.0).unwrap_or(0.0)));
    };
    let slide = move |event| {
        played.set(None);
        _ = event_target_value(&event).parse().map(|step: f64| go_to(step / untrack(steps)));
    };
    view! {
        <AnswerPanel chain_tab answer key="power" plot=("power-chances", "From this start")>
            <StartChoice chain_tab />
            <label>
                {move || if clock.get() == Clock::Discrete { "after n =" } else { "after t =" }}
                <Field name="power" label="Steps or time" text on_commit=commit />{suffix}
            </label>
            <span class="timeline">
                <button type="button" class="icon play" class:pause=playing on:click=play
                    aria-label=move || if playing.get() { "Pause" } else { "Play" } />
                <input type="range" class="scrubber" name="power" aria-label="Time" aria-valuetext=text min="0" max=steps
                    step="1" prop:value=move || (share().unwrap_or(0.0) * steps()).round() on:input=slide />
            </span>
        </AnswerPanel>
    }
}
