//! Where customers go: from the source to the station, and from there out, or back to a finite source.

use super::clock::EventClock;
use super::customer::{Customer, FIRST_ARRIVAL};
use super::event::EventKind;
use super::source::Source;
use super::station::Station;
use crate::simulator::streams::Streams;

pub(super) struct Routing {
    pub source: Source,
    /// How many the source has sent, those turned away included.
    pub arrivals: u64,
}

impl Routing {
    pub fn new(source: Source) -> Self {
        Self { source, arrivals: 0 }
    }

    /// Sends the source's next customer to the station, or back if that is full.
    pub fn arrive(&mut self, station: &mut Station, clock: EventClock, streams: &Streams) -> EventKind {
        let id = FIRST_ARRIVAL.wrapping_add(self.arrivals as u32);
        self.arrivals += 1;
        let customer = Customer::new(id, streams.job(id.into()));
        let admitted = station.has_room();
        if admitted {
            station.admit(customer, clock.now, streams);
        }
        self.source.arrived(admitted, station.present(), clock, streams);
        if admitted { EventKind::Admitted(customer) } else { EventKind::TurnedAway(customer) }
    }

    /// Sends on the customer, if any, who left the station in its latest event.
    pub fn depart(&mut self, event: &EventKind, station: &Station, clock: EventClock, streams: &Streams) {
        if event.is_departure() {
            self.source.departed(station.present(), clock, streams);
        }
    }
}
