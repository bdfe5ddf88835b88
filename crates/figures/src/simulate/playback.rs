//! What the play buttons drive.
//!
//! A run's pace is counted in *beats*, each about one arrival or one jump, so that any model can be watched.

use models::queue::Queue;
use numerics::error::{Error, Result};
use solvers::simulator::Live;

use super::animation::{Motion, Sprites};
use super::floor_plan;
use super::station::{Piece, description};

pub trait Playback: Send + Sync + 'static {
    /// Moves on to the next event, or by `beats` if that comes first. Returns the beats taken, or `None` at the end.
    fn step(&mut self, beats: f64, motion: Motion) -> Option<f64>;

    /// Moves the picture on by `seconds`, and says whether it has further to go.
    fn animate(&mut self, seconds: f64, motion: Motion) -> bool;

    /// The number of arrivals or jumps so far.
    fn count(&self) -> u64;

    fn clock(&self) -> f64;

    /// Why the run can go no further, if it cannot.
    fn ending(&self) -> Option<String>;
}

/// A run that is shown as a picture of its customers.
pub trait Scene: Playback {
    /// The picture's height, in the units of its width.
    const HEIGHT: f64;

    fn width(&self) -> f64;

    fn resize(&mut self, width: f64);

    fn picture(&self) -> Vec<Piece>;

    /// The picture in words.
    fn description(&self) -> String;
}

/// A slider may change the rate of arrivals by this factor before the beat follows it. Until then the change shows.
const BEAT_SLACK: f64 = 4.0;

/// A queue as it plays.
pub struct QueueAnimation {
    live: Result<Live>,
    seed: u64,
    overflow: Option<Error>,
    /// The model's time in one beat.
    pub(super) beat: f64,
    sprites: Sprites,
}

impl QueueAnimation {
    pub fn new(queue: &Queue, seed: u64) -> Self {
        let live = Live::new(queue, seed);
        let beat = live.as_ref().map_or(1.0, |live| 1.0 / live.arrival_rate());
        Self { live, seed, overflow: None, beat, sprites: Sprites::new(1000.0, Self::HEIGHT) }
    }

    /// Takes new parameters, with the same customers if there are any to keep.
    pub fn retune(&mut self, queue: &Queue) {
        let kept = self.live.as_mut().ok().filter(|live| self.overflow.is_none() && live.totals().clock > 0.0);
        match kept.and_then(|live| live.retune(queue).ok().map(|()| 1.0 / live.arrival_rate())) {
            Some(natural) => self.beat = self.beat.clamp(natural / BEAT_SLACK, natural * BEAT_SLACK),
            None => *self = Self { sprites: Sprites::new(self.width(), Self::HEIGHT), ..Self::new(queue, self.seed) },
        }
    }

    /// `None` if the queue is too large to watch.
    pub fn live(&self) -> Option<&Live> {
        self.live.as_ref().ok()
    }
}

impl Scene for QueueAnimation {
    const HEIGHT: f64 = floor_plan::HEIGHT;

    fn width(&self) -> f64 {
        self.sprites.width
    }

    fn resize(&mut self, width: f64) {
        self.sprites = Sprites::new(width, Self::HEIGHT);
    }

    fn picture(&self) -> Vec<Piece> {
        self.live().map(|live| self.sprites.picture(live)).unwrap_or_default()
    }

    fn description(&self) -> String {
        self.live().map(description).unwrap_or_default()
    }
}

impl Playback for QueueAnimation {
    fn step(&mut self, beats: f64, motion: Motion) -> Option<f64> {
        let event =
            self.live.as_mut().ok()?.step(beats * self.beat).map_err(|error| self.overflow = Some(error)).ok()?;
        if motion != Motion::Jump {
            self.sprites.notice(&event.kind);
        }
        Some(event.elapsed / self.beat)
    }

    fn animate(&mut self, seconds: f64, motion: Motion) -> bool {
        self.live.as_ref().is_ok_and(|live| self.sprites.animate(live, seconds, motion))
    }

    fn count(&self) -> u64 {
        self.live().map_or(0, |live| live.totals().arrived)
    }

    fn clock(&self) -> f64 {
        self.live().map_or(0.0, |live| live.totals().clock)
    }

    fn ending(&self) -> Option<String> {
        self.live.as_ref().err().or(self.overflow.as_ref()).map(|error| error.message().to_owned())
    }
}
