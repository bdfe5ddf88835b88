//! The event loop. It moves a queue from one event to the next and says what happened; it measures nothing.
//!
//! At one instant, services and turns end first (the earliest arrival's first), then customers give up, then one
//! arrives. Instants that differ only by rounding count as one.

mod customer;
mod heap;
mod line;
mod sharing;
mod source;
mod station;

pub use customer::Customer;
use models::queue::Queue;
use source::Source;
use station::Station;

use super::planning;
use super::streams::{Job, Stream, Streams};

/// The most customers that a simulated queue holds at once.
pub(crate) const MAX_PRESENT: usize = 1 << 20;

/// Lower numbers are kept for the customers present at the start.
pub(crate) const FIRST_ARRIVAL: u32 = MAX_PRESENT as u32;

/// Two readings of the clock that differ by less than this share are one instant.
const TIE: f64 = 1e-13;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum EventKind {
    Admitted(Customer),
    TurnedAway(Customer),
    Served(Customer),
    GaveUp(Customer),
    /// Under round robin, a customer went to the back of the line.
    TurnEnded,
    /// The time allowed ran out first.
    Nothing,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Event {
    /// The time since the event before.
    pub elapsed: f64,
    /// The number in the system during that time.
    pub found: usize,
    pub kind: EventKind,
}

/// Who is where.
#[derive(Clone, Debug, Default)]
pub struct Occupancy {
    pub serving: Vec<Customer>,
    pub waiting: Vec<Customer>,
}

pub(super) struct Engine {
    queue: Queue,
    streams: Streams,
    source: Source,
    station: Station,
    present: usize,
    arrivals: u64,
    /// The clock restarts with each busy period, so that short services keep their precision late in a long run.
    /// This is the time at which it last did.
    origin: f64,
    now: f64,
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

    /// An engine that awaits its first `start` customers.
    fn vacant(queue: &Queue, start: usize, settled: bool, seed: &Stream) -> Self {
        let streams = Streams::new(queue, seed);
        Self {
            queue: queue.clone(),
            source: Source::new(queue, start, 0, settled, &streams),
            station: Station::new(queue),
            streams,
            present: 0,
            arrivals: 0,
            origin: 0.0,
            now: 0.0,
        }
    }

    /// As [`Self::fresh`], without preparing the shapes again.
    pub fn restart(&mut self, start: usize, seed: &Stream) {
        self.streams.reseed(seed);
        self.source = Source::new(&self.queue, start, 0, false, &self.streams);
        self.station = Station::new(&self.queue);
        (self.present, self.arrivals, self.origin, self.now) = (0, 0, 0.0, 0.0);
        self.admit_starters(start);
    }

    fn admit_starters(&mut self, start: usize) {
        for id in self.present as u32..start as u32 {
            self.admit(Customer::new(id, self.streams.job(id.into())));
        }
    }

    /// Changes the parameters under a running system. Everyone stays, even beyond a lowered K, and the times that
    /// they have left stretch with the means.
    pub fn retune(&mut self, queue: &Queue, seed: &Stream) {
        let Occupancy { mut serving, waiting } = self.occupancy(usize::MAX);
        serving.sort_unstable_by_key(|customer| customer.id);
        let old_streams = std::mem::replace(&mut self.streams, Streams::new(queue, seed));
        let gap_left = (self.source.next - self.now) * (self.queue.lambda / queue.lambda);
        self.source = Source::new(queue, self.present, self.source.draws, true, &self.streams);
        if queue.population.is_none() && self.queue.population.is_none() {
            self.source.next = gap_left;
        }
        (self.queue, self.station) = (queue.clone(), Station::new(queue));
        (self.present, self.origin, self.now) = (0, 0.0, 0.0);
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
        self.present
    }

    /// The time since the start, or since the last [`Self::retune`].
    pub fn time(&self) -> f64 {
        self.origin + self.now
    }

    /// How many have come since the start, those turned away included.
    pub fn arrivals(&self) -> u64 {
        self.arrivals
    }

    /// Whether the run has reached [`MAX_PRESENT`], and so must stop.
    pub fn is_overrun(&self) -> bool {
        self.present >= MAX_PRESENT
    }

    /// Up to `most` of those in service, and as many of those waiting, next to be served first.
    pub fn occupancy(&self, most: usize) -> Occupancy {
        self.station.occupancy(self.now, most)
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
        let own = self.station.next_time(self.now);
        let arrival = self.source.next;
        let slack = TIE * (own + if self.source.keeps_absolute_time() { self.origin } else { 0.0 });
        let station_first = self.present > 0 && own - slack <= arrival;
        // An event that ties with the arrival takes its time, so that rounding errors do not add up.
        let time = if station_first && own + slack < arrival { own } else { arrival };
        let until = if time > self.now { time - self.now } else { 0.0 };
        let due = until <= allowed + TIE * (self.time() + allowed);
        let (elapsed, found) = (if due { until } else { allowed }, self.present);
        self.now = if due && until > 0.0 { time } else { self.now + elapsed };
        self.station.pass(elapsed);
        let kind = match (due, station_first) {
            (false, _) => EventKind::Nothing,
            (true, true) => self.fire(),
            (true, false) => self.arrive(),
        };
        Event { elapsed, found, kind }
    }

    fn fire(&mut self) -> EventKind {
        let kind = self.station.fire(self.now, &self.streams);
        if matches!(kind, EventKind::Served(_) | EventKind::GaveUp(_)) {
            self.present -= 1;
            self.source.departed(self.present, self.origin, self.now, &self.streams);
        }
        kind
    }

    fn arrive(&mut self) -> EventKind {
        if self.present == 0 {
            self.origin += std::mem::take(&mut self.now);
        }
        let id = FIRST_ARRIVAL.wrapping_add(self.arrivals as u32);
        self.arrivals += 1;
        let customer = Customer::new(id, self.streams.job(id.into()));
        let admitted = self.present < self.queue.capacity.unwrap_or(usize::MAX);
        if admitted {
            self.admit(customer);
        }
        self.source.arrived(admitted, self.present, self.origin, self.now, &self.streams);
        if admitted { EventKind::Admitted(customer) } else { EventKind::TurnedAway(customer) }
    }

    fn admit(&mut self, customer: Customer) {
        self.present += 1;
        self.station.admit(customer, self.now, &self.streams);
    }
}
