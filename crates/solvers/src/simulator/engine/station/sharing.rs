//! Processor sharing: each of n customers is served at the rate min(1, s/n).
//!
//! All receive service at one rate, so two clocks do for everyone: one of service received, and one of time lost.

use models::queue::Queue;

use super::Occupancy;
use super::customers::Customers;
use super::heap::{Heap, Slot};
use crate::simulator::engine::{Customer, EventKind};
use crate::simulator::streams::Streams;

/// While a customer is present, its `waited` lacks the reading of `lost`.
#[derive(Default)]
pub(super) struct Sharing {
    servers: f64,
    table: Customers,
    /// What a customer present since the system was last empty would have received, and have lost.
    received: f64,
    lost: f64,
    /// By the reading of `received` at which they finish.
    ends: Heap,
    /// By the reading of `lost` at which they give up.
    deadlines: Heap,
}

impl Sharing {
    pub fn new(queue: &Queue) -> Self {
        Self { servers: queue.servers.map_or(f64::INFINITY, |servers| servers as f64), ..Self::default() }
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

    pub fn next_time(&self, now: f64) -> f64 {
        let (to_end, to_deadline) = self.delays();
        now + to_end.min(to_deadline)
    }

    pub fn pass(&mut self, time: f64) {
        let rate = self.rate();
        self.received += rate * time;
        self.lost += (1.0 - rate) * time;
    }

    pub fn admit(&mut self, customer: Customer, streams: &Streams) {
        if self.ends.len() == 0 {
            (self.received, self.lost) = (0.0, 0.0);
        }
        let slot = self.table.insert(Customer { waited: customer.waited - self.lost, ..customer });
        self.ends.push(self.received + customer.remaining, customer.id, slot);
        if let Some(patience) = streams.patience(customer.id) {
            self.deadlines.push(self.lost + (patience - customer.waited).max(0.0), customer.id, slot);
        }
    }

    /// Carries out the event that `next_time` announced.
    pub fn fire(&mut self) -> EventKind {
        let (to_end, to_deadline) = self.delays();
        match (self.deadlines.first(), self.ends.first()) {
            (Some(due), _) if to_deadline < to_end => EventKind::GaveUp(self.release(due.slot)),
            (_, Some(ended)) => EventKind::Served(Customer { remaining: 0.0, ..self.release(ended.slot) }),
            _ => EventKind::Nothing,
        }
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

    /// Up to `most` customers, all of whom are in service.
    pub fn occupancy(&self, most: usize) -> Occupancy {
        let serving = self.ends.entries().iter().take(most).map(|end| self.as_it_stands(self.table[end.slot], end.key));
        Occupancy { serving: serving.collect(), waiting: Vec::new() }
    }
}
