//! The loop that plays a run, a few milliseconds in each frame.

use figures::Chart;
use figures::simulate::{Motion, Playback};
use leptos::prelude::*;

use super::Drawing;
use super::transport::{Buttons, Status, Transport};
use crate::ui::browser::{now, use_animation, use_media};
use crate::ui::compute::expect_change;
use crate::ui::on_change;

/// Above this speed nobody could follow a customer, so nothing glides.
const FASTEST_GLIDE: f64 = 20.0;
/// The most milliseconds of a frame that the run may take. It slows down before the page does.
const FRAME_SHARE: f64 = 6.0;
/// Milliseconds between two readings of the figures, which would otherwise flicker. Under reduced motion the
/// picture too changes only this often, and less often still.
const READING_PAUSE: f64 = 160.0;
const CALM_PAUSE: f64 = 700.0;

pub(crate) struct Player<Show: 'static> {
    pub transport: Transport,
    show: StoredValue<Show>,
    start: Callback<u64, Show>,
    calm: Signal<bool>,
    /// Whether the picture is still catching up with the run.
    gliding: RwSignal<bool>,
    /// Fires when the picture has moved; `counted`, less often, when the figures should be read again.
    moved: Trigger,
    counted: Trigger,
}

impl<Show> Clone for Player<Show> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<Show> Copy for Player<Show> {}

impl<Show: Playback> Player<Show> {
    /// `start` begins a run from a seed. The run plays at once, unless the viewer has asked for less motion.
    pub fn new(start: impl Fn(u64) -> Show + Send + Sync + 'static) -> Self {
        let calm = use_media("(prefers-reduced-motion: reduce)");
        let transport = Transport::new(!calm.get_untracked());
        let show = StoredValue::new(start(transport.seed.get_untracked()));
        let (moved, counted) = (Trigger::new(), Trigger::new());
        let player =
            Self { transport, show, start: Callback::new(start), calm, gliding: RwSignal::new(false), moved, counted };
        player.publish();
        on_change(move || transport.seed.get(), move |_| player.restart());
        let runs = move || transport.status.read().ending.is_none() && transport.playing.get();
        let running = Memo::new(move |_| runs() || transport.skip.read().is_some() || player.gliding.get());
        let mut last_reading = 0.0;
        use_animation(running.into(), move |seconds| untrack(|| player.frame(seconds, &mut last_reading)));
        // The figures are read only now and then during play, so a pause brings them up to date.
        on_change(move || transport.playing.get(), move |_| player.change(|_| {}));
        player
    }

    fn motion(self) -> Motion {
        let speed = if self.transport.playing.get_untracked() { self.transport.speed.get_untracked() } else { 1.0 };
        let jumps =
            self.calm.get_untracked() || speed > FASTEST_GLIDE || self.transport.skip.read_untracked().is_some();
        if jumps { Motion::Jump } else { Motion::Glide(speed.sqrt().max(1.0)) }
    }

    fn frame(self, seconds: f64, last_reading: &mut f64) {
        let Transport { playing, speed, skip, .. } = self.transport;
        let (motion, target) = (self.motion(), skip.read().as_ref().map(|skip| skip.0));
        let beats = match target {
            Some(_) => f64::INFINITY,
            None if playing.get() => seconds * speed.get(),
            None => 0.0,
        };
        let (arrived, gliding) = {
            let show = &mut *self.show.write_value();
            (advance(show, beats, target.unwrap_or(u64::MAX), motion), show.animate(seconds, motion))
        };
        self.gliding.maybe_update(|old| std::mem::replace(old, gliding) != gliding);
        if arrived && target.is_some() {
            skip.set(None);
        }
        let calm = self.calm.get();
        if arrived || beats > 0.0 && now() - *last_reading > if calm { CALM_PAUSE } else { READING_PAUSE } {
            *last_reading = now();
            self.publish();
        } else if !calm {
            self.moved.notify();
        }
    }

    fn publish(self) {
        let status =
            self.show.with_value(|show| Status { clock: show.clock(), count: show.count(), ending: show.ending() });
        self.transport.status.set(status);
        self.moved.notify();
        self.counted.notify();
    }

    /// Changes the run, and shows the result.
    pub fn change(self, change: impl FnOnce(&mut Show)) {
        expect_change();
        self.show.update_value(change);
        self.gliding.set(self.show.write_value().animate(0.0, self.motion()));
        self.publish();
    }

    pub fn restart(self) {
        self.transport.skip.set(None);
        self.change(|show| *show = self.start.run(self.transport.seed.get_untracked()));
    }

    /// Reads the run again in every frame.
    pub fn watch<T>(self, read: impl FnOnce(&Show) -> T) -> T {
        self.moved.track();
        self.show.with_value(read)
    }

    /// Reads the run again a few times a second.
    pub fn read<T>(self, read: impl FnOnce(&Show) -> T) -> T {
        self.counted.track();
        self.show.with_value(read)
    }

    /// A chart that moves with every frame.
    pub fn moving(self, chart: impl Fn(&Show) -> Chart + Send + Sync + 'static) -> Drawing {
        Drawing::derive(move || Some(self.watch(&chart)))
    }

    pub fn buttons(self, counted: Signal<&'static str>) -> impl IntoView {
        let step = Callback::new(move |()| {
            self.transport.playing.set(false);
            self.transport.skip.set(None);
            self.change(|show| _ = show.step(f64::INFINITY, self.motion()));
        });
        let restart = Callback::new(move |()| self.restart());
        view! { <Buttons transport=self.transport on_step=step on_restart=restart counted /> }
    }
}

/// Runs for `beats`, or for this frame's share of time. Returns whether it reached `target` or the end of the run.
fn advance(show: &mut dyn Playback, mut beats: f64, target: u64, motion: Motion) -> bool {
    let deadline = now() + FRAME_SHARE;
    for steps in 1u32.. {
        if show.count() >= target {
            return true;
        }
        if beats <= 1e-9 || steps % 256 == 0 && now() > deadline {
            break;
        }
        let Some(taken) = show.step(beats, motion) else { return true };
        beats -= taken;
    }
    false
}
