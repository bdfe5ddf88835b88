//! The buttons that play, pause, step, skip and restart a run.

use figures::format;
use formats::scenario::{fields, link};
use leptos::prelude::*;
use models::ask::MAX_SEED;

use super::{Field, Verdict};
use crate::ui::compute::Pending;
use crate::ui::document::{Setting, use_document};

/// In beats a second.
const SPEEDS: [f64; 11] = [0.25, 0.5, 1.0, 2.0, 4.0, 8.0, 20.0, 50.0, 200.0, 1000.0, 10_000.0];
/// A skip goes to the next power of ten from the first of these, but never further than the second.
const SKIPS: (u64, u64) = (100, 1_000_000);

/// The run in a few figures.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Status {
    pub clock: f64,
    pub count: u64,
    pub ending: Option<String>,
}

impl Status {
    pub fn is_under_way(&self) -> bool {
        self.clock > 0.0 && self.ending.is_none()
    }
}

/// What the buttons set, and a player obeys.
#[derive(Clone, Copy)]
pub(crate) struct Transport {
    pub seed: Memo<u64>,
    pub speed: Memo<f64>,
    pub playing: RwSignal<bool>,
    /// The count at which the present skip ends. The page is busy until then.
    pub skip: RwSignal<Option<(u64, Pending)>>,
    pub status: RwSignal<Status>,
    seed_setting: Setting,
    speed_setting: Setting,
}

impl Transport {
    pub fn new(playing: bool) -> Self {
        let [seed_setting, speed_setting] = ["seed", "speed"].map(|key| use_document().setting(key, "1"));
        Self {
            seed: Memo::new(move |_| seed_setting.parsed().filter(|&seed| seed <= MAX_SEED).unwrap_or(1)),
            speed: Memo::new(move |_| {
                speed_setting.parsed().filter(|speed| (SPEEDS[0]..=SPEEDS[10]).contains(speed)).unwrap_or(1.0)
            }),
            playing: RwSignal::new(playing),
            skip: RwSignal::new(None),
            status: RwSignal::default(),
            seed_setting,
            speed_setting,
        }
    }
}

fn skip_target(count: u64) -> u64 {
    10u64.pow(count.max(1).ilog10() + 1).max(SKIPS.0).min((count / SKIPS.1 + 1) * SKIPS.1)
}

#[component]
pub(crate) fn Buttons(
    transport: Transport,
    on_step: Callback<()>,
    on_restart: Callback<()>,
    /// What the run counts, in the plural.
    #[prop(into)]
    counted: Signal<&'static str>,
) -> impl IntoView {
    let Transport { seed, speed, playing, skip, status, seed_setting, speed_setting } = transport;
    let ending = Memo::new(move |_| status.read().ending.clone());
    let target = Memo::new(move |_| skip_target(status.read().count));
    let speed_text = Memo::new(move |_| format!("×{}", format::trimmed(speed.get(), 5)));
    let document = use_document();
    let clock = move || {
        let Status { clock, count, .. } = *status.read();
        let unit = document.unit().map(|unit| format!(" {}", unit.symbol())).unwrap_or_default();
        format!("t = {}{unit}, {} {}", format::figure(clock), format::whole(count as usize), counted.get())
    };
    let play_or_pause = move |_| {
        skip.set(None);
        playing.update(|playing| *playing = !*playing);
    };
    let set_speed = move |event| {
        let notch = event_target_value(&event).parse::<usize>().ok().and_then(|notch| SPEEDS.get(notch));
        notch.inspect(|speed| speed_setting.set(speed));
    };
    let type_seed = move |text: String| {
        Verdict::from(fields::whole(&link::value_of(&text), 0, MAX_SEED).map(|seed| seed_setting.set(seed)))
    };
    let seed_text = Signal::derive(move || seed.get().to_string());
    let next_seed = move |_| seed_setting.set((seed.get_untracked() + 1) % MAX_SEED);
    let skip_title = move || format!("Run on to {} {}", format::whole(target.get() as usize), counted.get());
    view! {
        <div class="transport buttons" role="group" aria-label="Playback"
            data-clock=move || status.read().clock data-count=move || status.read().count>
            <button type="button" class="primary" on:click=play_or_pause>
                {move || if playing.get() { "Pause" } else { "Play" }}
            </button>
            <button type="button" title="Go to the next event" on:click=move |_| on_step.run(())>"Step"</button>
            <button type="button" title=skip_title
                on:click=move |_| skip.set(Some((target.get_untracked(), Pending::begin())))>"Skip ahead"</button>
            <button type="button" title="Replay this seed from the start"
                on:click=move |_| on_restart.run(())>"Restart"</button>
            <label>"Speed"
                <input type="range" name="speed" min="0" max={SPEEDS.len() - 1} step="1"
                    aria-valuetext=speed_text on:input=set_speed
                    prop:value=move || SPEEDS.iter().position(|&notch| notch >= speed.get()) />
                <span class="speed" aria-hidden="true">{speed_text}</span>
            </label>
            <label class="seed">"Seed"<Field name="seed" label="Seed" on_commit=type_seed text=seed_text /></label>
            <button type="button" class="seed" on:click=next_seed>"Next seed"</button>
            <span class="clock">{clock}</span>
        </div>
        <p class="ending" role="status">{ending}</p>
    }
}
