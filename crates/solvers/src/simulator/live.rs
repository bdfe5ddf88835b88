//! A run to be watched: it moves at the viewer's pace, remembers its recent past, and takes new parameters as it goes.

use std::collections::VecDeque;

use models::queue::Queue;
use numerics::error::{Error, Result};

use super::engine::{Engine, Event, EventKind, Occupancy, Watcher};
use super::planning;
use super::steady::{Detail, Record};
use super::streams::Stream;

/// The most customers, or sources with timers of their own, that can be retuned within a frame.
const MAX_WATCHED: usize = 30_000;
const TOO_FULL: &str = "The animation holds up to 30,000 customers.";

/// The changes and the stays that are remembered for the plots, so that a long watch takes no more memory.
const TRAIL_LENGTH: usize = 3000;
const STAYS_KEPT: usize = 150;

/// The system just after a change.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TrailPoint {
    pub time: f64,
    pub present: usize,
    /// How many have entered so far, those present at the start included.
    pub entered: u64,
}

/// One admitted customer's time in the system.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stay {
    id: u32,
    /// Its place in the order of entry, from 1.
    pub number: u64,
    pub entered: f64,
    pub left: Option<f64>,
}

impl Stay {
    /// Whether it lasts beyond `time`.
    pub fn reaches(&self, time: f64) -> bool {
        self.left.is_none_or(|left| left > time)
    }
}

/// Totals since the start of the run.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Totals {
    pub clock: f64,
    pub arrived: u64,
    pub entered: u64,
    pub served: u64,
    pub turned_away: u64,
    pub gave_up: u64,
    /// The integral over time of the number in the system.
    pub area: f64,
    /// The sum of the times in the system of those who have left.
    pub finished_stays: f64,
    /// The sum of the times at which those still present entered.
    entry_times: f64,
}

impl Totals {
    /// The sum of the times so far in the system of those still present.
    pub fn unfinished_stays(&self) -> f64 {
        let present = self.entered - self.served - self.gave_up;
        if present == 0 { 0.0 } else { (present as f64 * self.clock - self.entry_times).max(0.0) }
    }
}

pub struct Live {
    engine: Engine,
    seed: Stream,
    record: Record,
    totals: Totals,
    trail: VecDeque<TrailPoint>,
    stays: VecDeque<Stay>,
}

impl Live {
    pub fn new(queue: &Queue, seed: u64) -> Result<Self> {
        check_size(queue)?;
        let seed = Stream::new(seed);
        Ok(Self::of(Engine::settled(queue, &seed), seed))
    }

    /// An empty queue whose arrivals come from [`Self::send_after`]. Each step must be given a finite time.
    pub fn by_hand(queue: &Queue, seed: u64) -> Self {
        let seed = Stream::new(seed);
        Self::of(Engine::by_hand(queue, &seed), seed)
    }

    /// Sets the time from now to the next arrival.
    pub fn send_after(&mut self, delay: f64) {
        self.engine.send_after(delay);
    }

    fn of(engine: Engine, seed: Stream) -> Self {
        let (present, entered) = (engine.present(), engine.present() as u64);
        Self {
            record: Record::new(&engine, Detail::Distributions, 1),
            engine,
            seed,
            totals: Totals { entered, ..Totals::default() },
            trail: [TrailPoint { time: 0.0, present, entered }].into(),
            stays: VecDeque::new(),
        }
    }

    /// Carries the same customers on under new parameters. The estimates start again, since their targets have moved.
    pub fn retune(&mut self, queue: &Queue) -> Result<()> {
        check_size(queue)?;
        self.engine.retune(queue, &self.seed);
        self.record = Record::new(&self.engine, Detail::Distributions, 1);
        Ok(())
    }

    /// Moves on to the next event, or by `allowed` if that comes first.
    pub fn step(&mut self, allowed: f64) -> Result<Event> {
        if self.engine.present() > MAX_WATCHED {
            return Err(Error::new(
                "lambda",
                format!("{TOO_FULL} Restart it, with a lighter load to go on for longer."),
            ));
        }
        let event = self.engine.step(allowed);
        self.record.observe(&event);
        self.enter(&event);
        Ok(event)
    }

    fn enter(&mut self, event: &Event) {
        let totals = &mut self.totals;
        totals.clock += event.elapsed;
        totals.area += event.elapsed * event.found as f64;
        match event.kind {
            EventKind::Admitted(_) => (totals.arrived, totals.entered) = (totals.arrived + 1, totals.entered + 1),
            EventKind::TurnedAway(_) => {
                (totals.arrived, totals.turned_away) = (totals.arrived + 1, totals.turned_away + 1)
            }
            EventKind::Served(_) => totals.served += 1,
            EventKind::GaveUp(_) => totals.gave_up += 1,
            EventKind::TurnEnded | EventKind::Nothing => {}
        }
        match event.kind {
            EventKind::Admitted(customer) => {
                totals.entry_times += totals.clock;
                let stay = Stay { id: customer.id, number: totals.entered, entered: totals.clock, left: None };
                remember(&mut self.stays, stay, STAYS_KEPT);
            }
            EventKind::Served(customer) | EventKind::GaveUp(customer) => {
                totals.finished_stays += customer.sojourn();
                totals.entry_times -= totals.clock - customer.sojourn();
                if let Ok(place) = self.stays.binary_search_by_key(&customer.id, |stay| stay.id) {
                    self.stays[place].left = Some(totals.clock);
                }
            }
            _ => return,
        }
        let point = TrailPoint { time: totals.clock, present: self.engine.present(), entered: totals.entered };
        remember(&mut self.trail, point, TRAIL_LENGTH);
    }

    pub fn queue(&self) -> &Queue {
        self.engine.queue()
    }

    /// The usual number of arrivals per unit of time.
    pub fn arrival_rate(&self) -> f64 {
        planning::arrival_rate(self.queue())
    }

    pub fn present(&self) -> usize {
        self.engine.present()
    }

    /// Up to `most` of those in service, and as many of those waiting, next to be served first.
    pub fn occupancy(&self, most: usize) -> Occupancy {
        self.engine.occupancy(most)
    }

    /// What has been seen since the parameters last changed.
    pub fn record(&self) -> &Record {
        &self.record
    }

    pub fn totals(&self) -> Totals {
        self.totals
    }

    /// The changes in the number present, from the last one before `time` or the oldest remembered; never empty.
    pub fn trail_since(&self, time: f64) -> impl Iterator<Item = &TrailPoint> + Clone {
        self.trail.range(self.trail.partition_point(|point| point.time <= time).saturating_sub(1)..)
    }

    /// The latest customers to be admitted, oldest first.
    pub fn stays(&self) -> &VecDeque<Stay> {
        &self.stays
    }
}

fn remember<T>(memory: &mut VecDeque<T>, item: T, most: usize) {
    if memory.len() == most {
        memory.pop_front();
    }
    memory.push_back(item);
}

fn check_size(queue: &Queue) -> Result<()> {
    if planning::starting_level(queue).max(planning::timers(queue)) > MAX_WATCHED {
        return Err(Error::new("lambda", format!("{TOO_FULL} This queue has more: scale it down to watch it.")));
    }
    Ok(())
}
