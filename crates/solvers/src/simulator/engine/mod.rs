//! The event loop. It moves a queue from one event to the next and says what happened; it measures nothing.
//!
//! The `clock` keeps the time. A `station` knows only its own customers and its next event. The `routing` takes
//! customers from the `source` to the station, and on from there. The loop alone decides whose event comes next.
//!
//! At one instant, services and turns end first (the earliest arrival's first), then customers give up, then one
//! arrives. Instants that differ only by rounding count as one.

mod clock;
mod customer;
mod event;
mod routing;
mod source;
mod station;
#[cfg(test)]
mod tests;

use clock::{EventClock, TIE, earlier};
pub use customer::Customer;
pub(super) use customer::FIRST_ARRIVAL;
pub(super) use event::Watcher;
pub use event::{Event, EventKind};
use models::queue::{Discipline, Queue};
use numerics::error::Result;
use numerics::work::Work;
use routing::Routing;
use source::Source;
pub use station::Occupancy;
use station::{AnyStation, Station, with_station};

use super::cost::EventMeter;
use super::planning::{self, MAX_PRESENT};
use super::streams::{Job, Stream, Streams};

/// A browser optimises a function while it runs, but switches to the better code only at the next call.
const ARRIVALS_TO_A_CALL: u64 = 1024;

pub(super) struct Engine {
    queue: Queue,
    streams: Streams,
    clock: EventClock,
    routing: Routing,
    station: AnyStation,
}

impl Engine {
    /// A queue at time 0 with `start` newly arrived customers.
    pub fn fresh(queue: &Queue, start: usize, seed: &Stream) -> Self {
        let mut engine = Self::vacant(queue, start, false, seed);
        engine.admit_starters(start);
        engine
    }

    /// A queue caught in mid-flow near its usual level, so that a large system need not fill from empty.
    pub fn settled(queue: &Queue, seed: &Stream) -> Self {
        let level = planning::starting_level(queue);
        let mut engine = Self::vacant(queue, level, true, seed);
        // Numbers that no arrival reaches.
        let job = |index: u64| engine.streams.job(u64::MAX / 2 + index);
        let in_service: Vec<_> = {
            let mut residual = engine.streams.residuals(queue.mean_service(), |index| job(index).size);
            let unfinished = |(index, size)| Job { size, ..job(index) };
            (0..level.min(queue.servers.unwrap_or(level))).map(|_| unfinished(residual())).collect()
        };
        for (id, job) in (0..).zip(in_service) {
            engine.admit(Customer::new(id, job));
        }
        engine.admit_starters(level);
        engine
    }

    /// An empty queue to which nobody comes but by [`Self::send_after`]. While it has no event ahead, a step must be
    /// given a finite time.
    pub fn by_hand(queue: &Queue, seed: &Stream) -> Self {
        let mut engine = Self::vacant(queue, 0, false, seed);
        engine.routing.source = Source::by_hand();
        engine.station = AnyStation::under(planning::discipline_for_few(queue), queue);
        engine
    }

    /// Sets the time from now to the next arrival.
    pub fn send_after(&mut self, delay: f64) {
        self.routing.source.next = self.clock.now + delay;
    }

    /// An engine that awaits its first `start` customers.
    fn vacant(queue: &Queue, start: usize, settled: bool, seed: &Stream) -> Self {
        let streams = Streams::new(queue, seed);
        Self {
            queue: queue.clone(),
            clock: EventClock::default(),
            routing: Routing::new(queue, Source::new(queue, start, 0, settled, &streams), 0, &streams),
            station: AnyStation::new(queue),
            streams,
        }
    }

    /// As [`Self::fresh`], without preparing the shapes again.
    pub fn restart(&mut self, start: usize, seed: &Stream) {
        self.streams.reseed(seed);
        let source = Source::new(&self.queue, start, 0, false, &self.streams);
        self.routing = Routing::new(&self.queue, source, 0, &self.streams);
        self.station = AnyStation::new(&self.queue);
        self.clock = EventClock::default();
        self.admit_starters(start);
    }

    fn admit_starters(&mut self, start: usize) {
        for id in self.present() as u32..start as u32 {
            self.admit(Customer::new(id, self.streams.job(id.into())));
        }
    }

    /// Changes the parameters under a running system. Everyone stays, even beyond a lowered K, and the times that
    /// they have left stretch with the means.
    pub fn retune(&mut self, queue: &Queue, seed: &Stream) {
        let Occupancy { mut serving, waiting } = self.occupancy(usize::MAX);
        serving.sort_unstable_by_key(|customer| customer.id);
        let old_streams = std::mem::replace(&mut self.streams, Streams::new(queue, seed));
        let gap_left = (self.routing.source.next - self.clock.now) * (self.queue.lambda / queue.lambda);
        let mut source = Source::new(queue, self.present(), self.routing.source.draws, true, &self.streams);
        if queue.population.is_none() && self.queue.population.is_none() {
            source.next = gap_left;
        }
        self.routing = Routing::new(queue, source, self.arrivals(), &self.streams);
        (self.queue, self.clock, self.station) = (queue.clone(), EventClock::default(), AnyStation::new(queue));
        let last_class = queue.classes.len().saturating_sub(1);
        let mut customers = [serving, waiting].concat();
        // This line keeps the order in which it is filled.
        if queue.discipline == Discipline::Fcfs
            && let Some(line) = queue.servers.and_then(|servers| customers.get_mut(servers..))
        {
            line.sort_unstable_by_key(|customer| customer.id);
        }
        for customer in customers {
            let stretch = self.streams.mean_service(customer.class) / old_streams.mean_service(customer.class);
            let remaining = customer.remaining * stretch;
            let size = (customer.size - customer.remaining) + remaining;
            self.admit(Customer { class: customer.class.min(last_class), size, remaining, ..customer });
        }
    }

    pub fn queue(&self) -> &Queue {
        &self.queue
    }

    pub fn present(&self) -> usize {
        with_station!(&self.station, station => station.present())
    }

    /// The time since the start, or since the last [`Self::retune`].
    pub fn time(&self) -> f64 {
        self.clock.time()
    }

    /// How many have come since the start, those turned away included.
    pub fn arrivals(&self) -> u64 {
        self.routing.arrivals
    }

    /// Whether the run has reached [`MAX_PRESENT`], and so must stop.
    pub fn is_overrun(&self) -> bool {
        self.present() >= MAX_PRESENT
    }

    /// Up to `most` of those in service, and as many of those waiting, next to be served first.
    pub fn occupancy(&self, most: usize) -> Occupancy {
        with_station!(&self.station, station => station.occupancy(self.clock.now, most))
    }

    /// The class of each customer present.
    pub fn classes_present(&self) -> impl Iterator<Item = usize> {
        let Occupancy { serving, waiting } = self.occupancy(usize::MAX);
        serving.into_iter().chain(waiting).map(|customer| customer.class)
    }

    /// Moves on to the next event, or by `allowed` if that comes first. An event at the very end is included.
    pub fn step(&mut self, allowed: f64) -> Event {
        let Self { streams, clock, routing, station, .. } = self;
        with_station!(station, station => Parts { streams, clock, routing, station }.step(allowed, &mut ()))
    }

    /// As [`Self::step`], but passes in silence over most ends of turns, and charges for its work.
    pub fn leap(&mut self, allowed: f64, meter: &mut EventMeter, work: &Work) -> Result<Event> {
        let Self { streams, clock, routing, station, .. } = self;
        with_station!(station, station => Parts { streams, clock, routing, station }.leap(allowed, meter, work, &mut ()))
    }

    /// Leaps from event to event until there have been so many `arrivals`, or the run is overrun.
    pub fn run(
        &mut self,
        arrivals: u64,
        meter: &mut EventMeter,
        work: &Work,
        watcher: &mut impl Watcher,
    ) -> Result<()> {
        while self.arrivals() < arrivals && !self.is_overrun() {
            let until = arrivals.min(self.arrivals() + ARRIVALS_TO_A_CALL);
            let Self { streams, clock, routing, station, .. } = self;
            with_station!(station, station => Parts { streams, clock, routing, station }.run(until, meter, work, watcher))?;
        }
        Ok(())
    }

    /// Places a customer in the station without an arrival.
    fn admit(&mut self, customer: Customer) {
        with_station!(&mut self.station, station => station.admit(customer, self.clock.now, &self.streams));
    }
}

/// An engine whose kind of station is known.
struct Parts<'a, S> {
    streams: &'a Streams,
    clock: &'a mut EventClock,
    routing: &'a mut Routing,
    station: &'a mut S,
}

impl<S: Station> Parts<'_, S> {
    /// Each kind of station has a function of its own, which the browser can compile apart.
    #[inline(never)]
    fn run(mut self, arrivals: u64, meter: &mut EventMeter, work: &Work, watcher: &mut impl Watcher) -> Result<()> {
        while self.routing.arrivals < arrivals && self.station.present() < MAX_PRESENT {
            self.leap(f64::INFINITY, meter, work, watcher)?;
        }
        Ok(())
    }

    /// The earliest and the latest reading that count as the instant `reading`, when set beside an arrival.
    #[inline(always)]
    fn instant(&self, reading: f64) -> (f64, f64) {
        let blur = if self.routing.source.keeps_absolute_time() { TIE * self.clock.origin } else { 0.0 };
        (reading * (1.0 - TIE) - blur, reading * (1.0 + TIE) + blur)
    }

    #[inline(always)]
    fn leap(&mut self, allowed: f64, meter: &mut EventMeter, work: &Work, watcher: &mut impl Watcher) -> Result<Event> {
        meter.event(self.station.present(), work)?;
        // A turn that ties with the horizon is left to the step.
        let (horizon, _) = self.instant(earlier(self.routing.source.next, self.clock.now + allowed));
        meter.turns(self.station.pass_turns(horizon));
        Ok(self.step(allowed, watcher))
    }

    /// The watcher is told within each branch, so that it need not branch again on the kind of event.
    #[inline(always)]
    fn step(&mut self, allowed: f64, watcher: &mut impl Watcher) -> Event {
        let (own, arrival) = (self.station.next_time(self.clock.now), self.routing.source.next);
        let (found, (earliest, latest)) = (self.station.present(), self.instant(arrival));
        let Self { streams, clock, routing, station } = self;
        if own <= latest && found > 0 {
            // An event that ties with the arrival takes its time, so that rounding errors do not add up.
            let (elapsed, due) = clock.advance(if own < earliest { own } else { arrival }, allowed);
            station.pass(elapsed);
            let kind = if due { station.fire(clock.now, streams) } else { EventKind::Nothing };
            routing.depart(&kind, *station, **clock, streams);
            let event = Event { elapsed, found, kind };
            watcher.observe(&event);
            if let EventKind::Served(customer) = &kind {
                watcher.observe_start(customer, station.first_wait(customer));
            }
            event
        } else {
            let (elapsed, due) = clock.advance(arrival, allowed);
            station.pass(elapsed);
            if due && found == 0 {
                clock.restart();
            }
            let kind = if due { routing.arrive(*station, **clock, streams) } else { EventKind::Nothing };
            let event = Event { elapsed, found, kind };
            watcher.observe(&event);
            event
        }
    }
}
