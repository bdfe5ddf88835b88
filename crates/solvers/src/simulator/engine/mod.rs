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

use clock::{EventClock, TIE};
pub use customer::Customer;
pub(super) use customer::FIRST_ARRIVAL;
pub use event::{Event, EventKind};
use models::queue::Queue;
use routing::Routing;
use source::Source;
pub use station::Occupancy;
use station::Station;

use super::planning::{self, MAX_PRESENT};
use super::streams::{Job, Stream, Streams};

pub(super) struct Engine {
    queue: Queue,
    streams: Streams,
    clock: EventClock,
    routing: Routing,
    station: Station,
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
        Self { routing: Routing::new(Source::by_hand()), ..Self::vacant(queue, 0, false, seed) }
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
            routing: Routing::new(Source::new(queue, start, 0, settled, &streams)),
            station: Station::new(queue),
            streams,
        }
    }

    /// As [`Self::fresh`], without preparing the shapes again.
    pub fn restart(&mut self, start: usize, seed: &Stream) {
        self.streams.reseed(seed);
        self.routing = Routing::new(Source::new(&self.queue, start, 0, false, &self.streams));
        self.station = Station::new(&self.queue);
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
        let source = &mut self.routing.source;
        let gap_left = (source.next - self.clock.now) * (self.queue.lambda / queue.lambda);
        *source = Source::new(queue, self.station.present(), source.draws, true, &self.streams);
        if queue.population.is_none() && self.queue.population.is_none() {
            source.next = gap_left;
        }
        (self.queue, self.clock, self.station) = (queue.clone(), EventClock::default(), Station::new(queue));
        let last_class = queue.classes.len().saturating_sub(1);
        for customer in serving.into_iter().chain(waiting) {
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
        self.station.present()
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
        self.station.occupancy(self.clock.now, most)
    }

    /// How long the customer who has just been `served` waited for its service to first start.
    pub fn first_wait(&self, served: &Customer) -> f64 {
        self.station.first_wait(served)
    }

    /// The class of each customer present.
    pub fn classes_present(&self) -> impl Iterator<Item = usize> {
        let Occupancy { serving, waiting } = self.occupancy(usize::MAX);
        serving.into_iter().chain(waiting).map(|customer| customer.class)
    }

    /// Moves on to the next event, or by `allowed` if that comes first. An event at the very end is included.
    pub fn step(&mut self, allowed: f64) -> Event {
        let Self { streams, clock, routing, station, .. } = self;
        let (own, arrival, found) = (station.next_time(clock.now), routing.source.next, station.present());
        let slack = TIE * (own + if routing.source.keeps_absolute_time() { clock.origin } else { 0.0 });
        let station_first = found > 0 && own - slack <= arrival;
        // An event that ties with the arrival takes its time, so that rounding errors do not add up.
        let (elapsed, due) = clock.advance(if station_first && own + slack < arrival { own } else { arrival }, allowed);
        station.pass(elapsed);
        let kind = if !due {
            EventKind::Nothing
        } else if station_first {
            let kind = station.fire(clock.now, streams);
            routing.depart(&kind, station, *clock, streams);
            kind
        } else {
            if found == 0 {
                clock.restart();
            }
            routing.arrive(station, *clock, streams)
        };
        Event { elapsed, found, kind }
    }

    /// Places a customer in the station without an arrival.
    fn admit(&mut self, customer: Customer) {
        self.station.admit(customer, self.clock.now, &self.streams);
    }
}
