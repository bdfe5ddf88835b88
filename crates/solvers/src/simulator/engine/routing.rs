//! Where customers go: from the source to the station, and from there out, or back to a finite source.

use models::queue::Queue;

use super::clock::EventClock;
use super::customer::{Customer, FIRST_ARRIVAL};
use super::event::EventKind;
use super::source::Source;
use super::station::Station;
use crate::simulator::streams::{Job, Streams};

pub(super) struct Routing {
    pub source: Source,
    /// How many the source has sent, those turned away included.
    pub arrivals: u64,
    capacity: usize,
    /// What the next arrival brings. It is drawn early, so that the loop need not wait for it.
    job: Job,
}

impl Routing {
    /// From a source that has already sent so many `arrivals`.
    pub fn new(queue: &Queue, source: Source, arrivals: u64, streams: &Streams) -> Self {
        let (capacity, job) = (queue.capacity.unwrap_or(usize::MAX), streams.job(number(arrivals).into()));
        Self { source, arrivals, capacity, job }
    }

    /// Sends the source's next customer to the station, or back if that is full.
    #[inline(always)]
    pub fn arrive(&mut self, station: &mut impl Station, clock: EventClock, streams: &Streams) -> EventKind {
        let customer = Customer::new(number(self.arrivals), self.job);
        let admitted = station.present() < self.capacity;
        self.source.arrived(admitted, station.present() + usize::from(admitted), clock, streams);
        self.arrivals += 1;
        self.job = streams.job(number(self.arrivals).into());
        if !admitted {
            return EventKind::TurnedAway(customer);
        }
        station.admit(customer, clock.now, streams);
        EventKind::Admitted(customer)
    }

    /// Sends on the customer, if any, who left the station in its latest event.
    #[inline(always)]
    pub fn depart(&mut self, event: &EventKind, station: &impl Station, clock: EventClock, streams: &Streams) {
        if event.is_departure() {
            self.source.departed(station.present(), clock, streams);
        }
    }
}

/// The number of the customer who follows so many `arrivals`.
fn number(arrivals: u64) -> u32 {
    FIRST_ARRIVAL.wrapping_add(arrivals as u32)
}
