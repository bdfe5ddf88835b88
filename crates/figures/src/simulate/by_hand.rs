//! A queue whose customers the reader sends in. It plays in real time, so its rates are per second.

use formats::scenario::fields::Object;
use formats::scenario::sheet::Pin;
use models::queue::Queue;
use models::unit::Unit;
use serde::{Deserialize, Serialize};
use solvers::report::Method;
use solvers::simulator::Live;

use super::animation::{Motion, Sprites};
use super::settling::path_axis;
use super::station::description;
use super::{Piece, Playback, Scene};
use crate::{Axis, Chart, Ink, Mark, Naming, Series, format};

/// The services are the same in every run, so that only the arrivals differ.
pub(super) const SEED: u64 = 1;
/// Times are kept to a hundredth of a second.
const TICKS: f64 = 100.0;
/// The clock stops this many seconds after the last event, until someone comes; sooner once all have been sent.
const LONGEST_IDLE: f64 = 10.0;
const LAST_IDLE: f64 = 1.0;
/// A link's times may not pass an hour.
const LATEST: f64 = 3600.0;
/// Catching up stops after so many events, which only a tiny quantum reaches.
const MAX_CATCH_UP: usize = 20_000;

/// The times at which customers were sent, in seconds from the first.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Sent(pub(super) Vec<f64>);

impl Sent {
    /// Takes up to `most` times, for as long as they can be read and ascend from 0.
    pub fn read(text: &str, most: usize) -> Self {
        let mut times: Vec<f64> = Vec::new();
        for time in text.split(',').take(most).map_while(|time| time.trim().parse::<f64>().ok()) {
            let time = (time * TICKS).round() / TICKS;
            if !times.last().map_or(time == 0.0, |&last| last < time && time <= LATEST) {
                break;
            }
            times.push(time.abs());
        }
        Self(times)
    }

    /// `count` customers, with `gaps` over and over between them.
    pub(crate) fn with_gaps(gaps: &[f64], count: usize) -> Self {
        let later = gaps.iter().cycle().scan(0.0, |time, gap| {
            *time = ((*time + gap) * TICKS).round() / TICKS;
            Some(*time)
        });
        Self([0.0].into_iter().chain(later).take(count).collect())
    }

    pub fn text(&self) -> String {
        self.0.iter().map(|&time| format::typed(time, 7)).collect::<Vec<_>>().join(",")
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub(super) fn span(&self) -> f64 {
        self.0.last().copied().unwrap_or(0.0)
    }

    /// One over the mean gap; `None` until there is a gap.
    pub(super) fn rate(&self) -> Option<f64> {
        (self.count() > 1).then(|| (self.count() - 1) as f64 / self.span())
    }
}

pub struct HandRun {
    live: Live,
    /// Some may still lie ahead of the clock.
    sent: Sent,
    /// How many the reader is asked for.
    quota: usize,
    /// The time of the latest event.
    stirred: f64,
    sprites: Sprites,
}

impl HandRun {
    /// A scenario's queue in seconds, without what it says of arrivals.
    pub fn station(scenario: &Object) -> Option<Queue> {
        let queue = Pin::read(scenario.clone()).ok()?.queue_in(Some(Unit::Second))?;
        let plain = Queue::markovian(queue.mu, queue.mu, None, None);
        Some(Queue { lambda: plain.lambda, arrival: plain.arrival, population: None, ..queue })
    }

    /// The run as it stood when the last of `sent` came.
    pub fn new(station: &Queue, sent: Sent, quota: usize) -> Self {
        let mut run = Self::ahead(station, sent, quota, 1000.0);
        run.catch_up(run.sent.span(), Motion::Jump);
        run
    }

    fn ahead(station: &Queue, sent: Sent, quota: usize, width: f64) -> Self {
        Self {
            live: Live::by_hand(station, SEED),
            sent,
            quota,
            stirred: 0.0,
            sprites: Sprites::new(width, Self::HEIGHT),
        }
    }

    /// Plays these arrivals from the start.
    pub fn play(&mut self, sent: Sent) {
        *self = Self::ahead(self.live.queue(), sent, self.quota, self.width());
    }

    /// Shows what the same arrivals would have met by now at another station.
    pub fn retune(&mut self, station: &Queue) {
        let clock = self.clock();
        *self = Self::ahead(station, std::mem::take(&mut self.sent), self.quota, self.width());
        self.catch_up(clock, Motion::Jump);
    }

    fn catch_up(&mut self, time: f64, motion: Motion) {
        for _ in 0..MAX_CATCH_UP {
            let is_due = self.next_arrival().is_some_and(|next| next <= time);
            let left = (time - self.clock()).max(0.0);
            if !is_due && left < 1e-9 || self.step(left, motion).is_none() {
                break;
            }
        }
    }

    fn next_arrival(&self) -> Option<f64> {
        self.sent.0.get(self.count() as usize).copied()
    }

    pub fn can_send(&self) -> bool {
        self.sent.count() < self.quota && self.next_arrival().is_none() && self.clock() < LATEST
    }

    /// Sends one in now, if any are left to send.
    pub fn send(&mut self) {
        if self.can_send() {
            let earliest = self.sent.0.last().map_or(0.0, |last| (last * TICKS).round() + 1.0);
            self.sent.0.push((self.clock() * TICKS).ceil().max(earliest) / TICKS);
            self.catch_up(self.sent.span(), Motion::Glide(1.0));
        }
    }

    pub fn sent(&self) -> &Sent {
        &self.sent
    }

    /// How far the reader has come, and at what pace.
    pub fn status(&self) -> String {
        let come = Sent(self.sent.0[..self.count() as usize].to_vec());
        let so_far = format!("{} of {} sent", come.count(), self.quota);
        match come.rate() {
            Some(rate) => format!("{so_far}: {}", pace(self.live.queue(), rate)),
            None if come.count() == 0 => format!("{so_far}. The clock starts with the first."),
            None => so_far,
        }
    }

    /// The number in the system since the start, with a dot for each arrival.
    pub fn chart(&self) -> Chart {
        let (now, present) = (self.clock(), self.live.present());
        let trail = self.live.trail_since(0.0);
        let most = trail.clone().map(|point| point.present).max().unwrap_or(0);
        let path = trail.map(|point| (point.time, point.present as f64)).chain([(now, present as f64)]);
        let arrivals = self.sent.0[..self.count() as usize].iter().map(|&time| (time, 0.0));
        let series = vec![
            Series::new("N(t)", Ink::Simulated, Mark::Steps, path).named(Naming::Quiet),
            Series::new("arrivals", Ink::Strong, Mark::Rings, arrivals).named(Naming::None),
            Series::new("now", Ink::Simulated, Mark::Dots, [(now, present as f64)]).named(Naming::None),
        ];
        let x = Axis::up_to("Time (s); a ring marks each arrival", now.max(20.0));
        let summary = format!("The number in the system during your run: {present} now, and at most {most}.");
        Chart::new(x, path_axis("In system", 0, most), series, summary).found_by(Method::Simulated)
    }
}

/// The load that arrivals at `rate` put on each server.
pub(super) fn load(station: &Queue, rate: f64) -> f64 {
    Queue { lambda: rate, ..station.clone() }.load()
}

pub(super) fn pace(station: &Queue, rate: f64) -> String {
    format!("{} a second, a load of {}", format::trimmed(rate, 2), format::percent(load(station, rate)))
}

impl Playback for HandRun {
    /// A beat is a second.
    fn step(&mut self, beats: f64, motion: Motion) -> Option<f64> {
        if self.ending().is_some() {
            return None;
        }
        if let Some(time) = self.next_arrival() {
            self.live.send_after(time - self.clock());
        }
        let event = self.live.step(beats.min(LATEST)).ok()?;
        if event.found > 0 || self.live.present() > 0 {
            self.stirred = self.clock();
        }
        if motion != Motion::Jump {
            self.sprites.notice(&event.kind);
        }
        Some(event.elapsed)
    }

    fn animate(&mut self, seconds: f64, motion: Motion) -> bool {
        self.sprites.animate(&self.live, seconds, motion)
    }

    fn count(&self) -> u64 {
        self.live.totals().arrived
    }

    fn clock(&self) -> f64 {
        self.live.totals().clock
    }

    fn ending(&self) -> Option<String> {
        let patience = match self.sent.count() {
            0 => 0.0,
            count if count < self.quota => LONGEST_IDLE,
            _ => LAST_IDLE,
        };
        let is_idle = self.live.present() == 0 && self.next_arrival().is_none();
        (is_idle && self.clock() - self.stirred >= patience).then(|| "The clock waits for a customer.".to_owned())
    }
}

impl Scene for HandRun {
    /// Room for one row of servers, which leaves a phone room for the plot.
    const HEIGHT: f64 = 112.0;

    fn width(&self) -> f64 {
        self.sprites.width
    }

    fn resize(&mut self, width: f64) {
        self.sprites = Sprites::new(width, Self::HEIGHT);
    }

    fn picture(&self) -> Vec<Piece> {
        self.sprites.picture(&self.live)
    }

    fn description(&self) -> String {
        description(&self.live)
    }
}
