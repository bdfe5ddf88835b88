//! Processor sharing: each of n customers is served at the rate min(1, s/n).
//!
//! All receive service at one rate, so two clocks do for everyone: one of service received, and one of time lost.

use models::queue::{Discipline, Queue};

use super::customers::Customers;
use super::heap::{Heap, Slot, set};
use super::{Occupancy, Station};
use crate::simulator::engine::{Customer, EventKind};
use crate::simulator::streams::Streams;

/// While a customer is present, its `waited` lacks the reading of `lost`.
#[derive(Default)]
pub(in crate::simulator::engine) struct Sharing {
    servers: f64,
    table: Customers,
    /// What a customer present since the system was last empty would have received, and have lost.
    received: f64,
    lost: f64,
    /// By the reading of `received` at which they finish.
    ends: Heap,
    /// By the reading of `lost` at which they give up.
    deadlines: Heap,
    /// Where this stands in for round robin, the time between the ends of turns while all servers are busy; else 0.
    turn_spacing: f64,
    /// By slot, the wait for a first turn: until each customer ahead in the line, and then itself, is given a server.
    first_waits: Vec<f64>,
    last_served: Slot,
}

impl Sharing {
    pub fn new(queue: &Queue) -> Self {
        let servers = queue.servers.map_or(f64::INFINITY, |servers| servers as f64);
        let turn_spacing = if queue.discipline == Discipline::RoundRobin { queue.quantum / servers } else { 0.0 };
        Self { servers, turn_spacing, ..Self::default() }
    }

    fn rate(&self) -> f64 {
        let present = self.ends.len() as f64;
        if present > self.servers { self.servers / present } else { 1.0 }
    }

    /// The time to the next completion, and to the next giving up.
    fn delays(&self) -> (f64, f64) {
        let rate = self.rate();
        let to_deadline = if rate < 1.0 { (self.deadlines.least() - self.lost) / (1.0 - rate) } else { f64::INFINITY };
        ((self.ends.least() - self.received) / rate, to_deadline)
    }

    fn release(&mut self, slot: Slot) -> Customer {
        if self.deadlines.len() > 0 {
            self.deadlines.remove(slot);
        }
        let (end, customer) = (self.ends.remove(slot), self.table.take(slot));
        self.as_it_stands(customer, end)
    }

    fn as_it_stands(&self, customer: Customer, end: f64) -> Customer {
        let remaining = (end - self.received).clamp(0.0, customer.size);
        Customer { remaining, waited: customer.waited + self.lost, ..customer }
    }
}

impl Station for Sharing {
    fn present(&self) -> usize {
        self.ends.len()
    }

    fn next_time(&self, now: f64) -> f64 {
        let (to_end, to_deadline) = self.delays();
        now + to_end.min(to_deadline)
    }

    fn pass(&mut self, time: f64) {
        let rate = self.rate();
        self.received += rate * time;
        self.lost += (1.0 - rate) * time;
    }

    fn admit(&mut self, customer: Customer, _now: f64, streams: &Streams) {
        if self.ends.len() == 0 {
            (self.received, self.lost) = (0.0, 0.0);
        }
        let slot = self.table.insert(Customer { waited: customer.waited - self.lost, ..customer });
        let ahead = self.ends.len() as f64 - self.servers;
        set(&mut self.first_waits, slot, if ahead < 0.0 { 0.0 } else { (ahead + 0.5) * self.turn_spacing });
        self.ends.push(self.received + customer.remaining, customer.id, slot);
        if let Some(patience) = streams.patience(customer.id) {
            self.deadlines.push(self.lost + (patience - customer.waited).max(0.0), customer.id, slot);
        }
    }

    fn fire(&mut self, _now: f64, _streams: &Streams) -> EventKind {
        let (to_end, to_deadline) = self.delays();
        match (self.deadlines.first(), self.ends.first()) {
            (Some(due), _) if to_deadline < to_end => EventKind::GaveUp(self.release(due.slot)),
            (_, Some(ended)) => {
                self.last_served = ended.slot;
                EventKind::Served(Customer { remaining: 0.0, ..self.release(ended.slot) })
            }
            _ => EventKind::Nothing,
        }
    }

    fn first_wait(&self, _served: &Customer) -> f64 {
        self.first_waits[self.last_served as usize]
    }

    /// Everyone is in service.
    fn occupancy(&self, _now: f64, most: usize) -> Occupancy {
        let serving = self.ends.entries().iter().take(most).map(|end| self.as_it_stands(self.table[end.slot], end.key));
        Occupancy { serving: serving.collect(), waiting: Vec::new() }
    }
}
