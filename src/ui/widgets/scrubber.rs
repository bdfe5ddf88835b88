//! A moment in time that is played, dragged or typed.

use figures::transient::TimeGrid;
use figures::{format, round_up};
use formats::input::Parsed;
use formats::scenario::{fields, link};
use leptos::prelude::*;

use super::{Field, Verdict};
use crate::ui::browser::use_animation;
use crate::ui::compute::expect_change;
use crate::ui::document::{Document, Setting, use_document};

/// How long the whole horizon takes to play.
const PLAY_SECONDS: f64 = 6.0;
/// The last step that can be typed; whole numbers are exact well beyond it.
const MAX_STEP: u64 = 1_000_000_000_000;

/// Where a scrubber stands: at one of a grid's frames, or at a typed time, which the link keeps.
#[derive(Clone, Copy)]
pub(crate) struct Playhead {
    /// Of the way through; `None` until it is touched.
    share: RwSignal<Option<f64>>,
    typed: Setting,
    horizon: Setting,
}

impl Default for Playhead {
    fn default() -> Self {
        Self::new("at", None)
    }
}

impl Playhead {
    pub fn new(key: &'static str, share: Option<f64>) -> Self {
        let [typed, horizon] = [key, "horizon"].map(|key| use_document().setting(key, ""));
        Self { share: RwSignal::new(share), typed, horizon }
    }

    pub fn typed(self) -> Option<f64> {
        self.typed.parsed().filter(|time| (0.0..=1e300).contains(time))
    }

    pub fn is_set(self) -> bool {
        self.typed().is_some() || self.share.read().is_some()
    }

    pub fn share(self, grid: &TimeGrid) -> Option<f64> {
        self.typed().map(|time| grid.share_at(time)).or(self.share.get())
    }

    pub fn time(self, grid: &TimeGrid) -> Option<f64> {
        let typed = self.typed().map(|time| if grid.is_discrete() { time.floor() } else { time });
        typed.or_else(|| Some(grid.time_at(self.share.get()?)))
    }

    /// Goes to `share` of the way through. `None` puts it away.
    pub fn set(self, share: Option<f64>) {
        self.typed.set("");
        self.share.set(share);
    }

    /// The same, on a grid that keeps its length even if a typed time gave it that.
    pub fn drag(self, grid: &TimeGrid, share: f64) {
        if untrack(|| self.typed()).is_some_and(|time| time > 0.0 && round_up(time).max(time) == grid.horizon()) {
            self.horizon.set(format::typed(grid.horizon(), 12));
        }
        self.set(Some(share));
    }

    /// `None` lets the horizon pick itself.
    pub fn horizon(self) -> Option<f64> {
        self.horizon.parsed().filter(|horizon| (1e-300..=1e300).contains(horizon))
    }

    pub(super) fn type_horizon(self, document: Document, text: &str) -> Parsed<()> {
        let horizon = match text.trim() {
            "" | "auto" => None,
            text => match fields::time(&text.into(), document.unit())? {
                horizon @ 1e-300..=1e300 => Some(horizon),
                _ => return Err("Type a time above zero, or clear the field to let it pick itself.".into()),
            },
        };
        if horizon.is_some() && self.typed() > horizon {
            self.set(Some(1.0));
        }
        self.horizon.set(horizon.map(|time| format::typed(time, 12)).unwrap_or_default());
        Ok(())
    }

    fn type_time(self, document: Document, text: &str, is_discrete: bool) -> Parsed<()> {
        let time = match text.trim() {
            "" => {
                self.typed.set("");
                return Ok(());
            }
            text if is_discrete => fields::whole(&link::value_of(text), 0, MAX_STEP)? as f64,
            text => fields::time(&text.into(), document.unit())?,
        };
        if time > 1e300 {
            return Err("Type a time up to 1e300.".into());
        }
        if self.horizon().is_some_and(|horizon| horizon < time) {
            self.horizon.set(format::typed(round_up(time).max(time), 13));
        }
        self.typed.set(format::typed(time, 13));
        Ok(())
    }
}

/// Has a scrubber tell the time by a clock, over a horizon that is fixed.
#[derive(Clone, Copy)]
pub(crate) struct ClockFace {
    /// The time on show, even while none is chosen.
    pub time: Signal<Option<f64>>,
    pub text: Callback<f64, String>,
    pub read: Callback<String, Parsed<f64>>,
}

/// A play button, a slider over a grid's frames, and a field for any time.
#[component]
pub(crate) fn Scrubber(
    playhead: Playhead,
    #[prop(into)] grid: Signal<Option<TimeGrid>>,
    #[prop(default = "time")] name: &'static str,
    #[prop(optional)] face: Option<ClockFace>,
) -> impl IntoView {
    let (document, playing, grid) = (use_document(), RwSignal::new(false), Memo::new(move |_| grid.get()));
    let go_to = move |share: f64| match face {
        Some(_) => playhead.set(Some(share)),
        None => _ = grid.read_untracked().as_ref().map(|grid| playhead.drag(grid, share)),
    };
    use_animation(playing.into(), move |seconds| {
        let next = playhead.share.get_untracked().map(|share| (share + seconds / PLAY_SECONDS).min(1.0));
        playhead.share.set(next);
        if next.is_none_or(|next| next == 1.0) {
            playing.set(false);
        }
    });
    let share = move || playhead.share(grid.read().as_ref()?);
    let steps = move || grid.read().as_ref().map_or(1, |grid| grid.times.len().max(2) - 1);
    let play = move |_| {
        go_to(untrack(share).filter(|&share| share < 1.0).unwrap_or(0.0));
        playing.update(|playing| *playing = !*playing);
    };
    let scrub = move |event| {
        expect_change();
        playing.set(false);
        _ = event_target_value(&event).parse().map(|step: f64| go_to(step / untrack(steps) as f64));
    };
    let is_discrete = move || grid.read().as_ref().is_some_and(TimeGrid::is_discrete);
    let text = Signal::derive(move || {
        if let Some(face) = face {
            return face.time.get().map(|time| face.text.run(time)).unwrap_or_default();
        }
        let time = grid.read().as_ref().and_then(|grid| playhead.time(grid)).or(playhead.typed());
        time.map(|time| format::typed(time, if is_discrete() { 13 } else { 7 })).unwrap_or_default()
    });
    let symbol = move || match face {
        Some(_) => "",
        None if is_discrete() => "n = ",
        None => "t = ",
    };
    let thumb = move || share().or_else(|| Some(grid.read().as_ref()?.share_at(face?.time.get()?)));
    let spoken = move || [symbol(), Some(text.get().as_str()).filter(|text| !text.is_empty()).unwrap_or("0")].concat();
    let commit = move |text: String| {
        Verdict::from(match face {
            Some(_) if text.trim().is_empty() => {
                playhead.set(None);
                Ok(())
            }
            Some(face) => face.read.run(text).map(|time| playhead.typed.set(format::typed(time, 13))),
            None => untrack(|| playhead.type_time(document, &text, is_discrete())),
        })
    };
    view! {
        <button type="button" class="icon play" class:pause=playing on:click=play
            aria-label=move || if playing.get() { "Pause" } else { "Play" } />
        <input type="range" class="scrubber" name=name aria-label="Time" aria-valuetext=spoken min="0" max=steps step="1"
            prop:value=move || (thumb().unwrap_or(0.0) * steps() as f64).round() on:input=scrub />
        <label on:focusin=move |_| playing.set(false)>{symbol}<Field name label="Time to show" text on_commit=commit /></label>
    }
}
