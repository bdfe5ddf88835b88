//! First come, first served. Nobody is ranked or interrupted, so the line is a plain queue.
//!
//! Its events are those of a `WaitingLine`, to the last bit. It is inlined whole into the engine's loop.

use std::collections::VecDeque;

use models::queue::Queue;

use super::heap::Slot;
use super::tournament::Tournament;
use super::{Occupancy, Station};
use crate::simulator::engine::{Customer, EventKind};
use crate::simulator::streams::Streams;

/// A place in the line, which outlasts a customer who gives up.
#[derive(Clone, Copy)]
struct Place {
    /// Its `waited` lacks the clock's reading.
    customer: Customer,
    /// Its slot among the deadlines, if it has one.
    deadline: Option<Slot>,
}

impl Place {
    #[inline(always)]
    fn is_held(&self, deadlines: &Tournament<Customer>) -> bool {
        self.deadline.is_none_or(|slot| deadlines.holds(slot, self.customer.id))
    }
}

pub(in crate::simulator::engine) struct FirstCome {
    servers: usize,
    is_impatient: bool,
    present: usize,
    /// Those in service, by when they finish.
    ends: Tournament<Customer>,
    line: VecDeque<Place>,
    /// Those waiting, by when they give up.
    deadlines: Tournament<Customer>,
}

impl FirstCome {
    pub fn new(queue: &Queue) -> Self {
        Self {
            servers: queue.servers.unwrap_or(usize::MAX),
            is_impatient: queue.theta > 0.0,
            present: 0,
            ends: Tournament::new(),
            line: VecDeque::new(),
            deadlines: Tournament::new(),
        }
    }

    #[inline(always)]
    fn gives_up_next(&self) -> bool {
        self.is_impatient && self.deadlines.least() < self.ends.least()
    }

    #[inline(always)]
    fn next_in_line(&mut self) -> Option<Customer> {
        loop {
            let place = self.line.pop_front()?;
            if place.is_held(&self.deadlines) {
                if let Some(slot) = place.deadline {
                    self.deadlines.remove(slot);
                }
                return Some(place.customer);
            }
        }
    }

    fn give_up(&mut self, now: f64) -> Customer {
        let (slot, customer) = self.deadlines.first();
        self.deadlines.remove(slot);
        // Clearing many places at once costs a few moves for each.
        if 2 * self.line.len() > 3 * (self.present - self.servers) + 32 {
            self.line.retain(|place| place.is_held(&self.deadlines));
        }
        Customer { waited: customer.waited + now, ..customer }
    }
}

impl Station for FirstCome {
    fn present(&self) -> usize {
        self.present
    }

    #[inline(always)]
    fn next_time(&self, _now: f64) -> f64 {
        if self.gives_up_next() { self.deadlines.least() } else { self.ends.least() }
    }

    #[inline(always)]
    fn admit(&mut self, customer: Customer, now: f64, streams: &Streams) {
        self.present += 1;
        if self.present <= self.servers {
            self.ends.push(now + customer.remaining, customer.id, customer);
            return;
        }
        let deadline = streams.patience(customer.id).map(|patience| now + (patience - customer.waited).max(0.0));
        let customer = Customer { waited: customer.waited - now, ..customer };
        let deadline = deadline.map(|time| self.deadlines.push(time, customer.id, customer));
        self.line.push_back(Place { customer, deadline });
    }

    #[inline(always)]
    fn fire(&mut self, now: f64, _streams: &Streams) -> EventKind {
        self.present -= 1;
        if self.gives_up_next() {
            return EventKind::GaveUp(self.give_up(now));
        }
        let (server, served) = self.ends.first();
        match self.next_in_line() {
            Some(next) => {
                self.ends.replace(server, now + next.remaining, next.id, Customer { waited: next.waited + now, ..next })
            }
            None => self.ends.remove(server),
        }
        EventKind::Served(Customer { remaining: 0.0, ..served })
    }

    fn first_wait(&self, served: &Customer) -> f64 {
        served.waited
    }

    fn occupancy(&self, now: f64, most: usize) -> Occupancy {
        let serving = self.ends.iter().map(|(end, customer)| Customer { remaining: (end - now).max(0.0), ..customer });
        let waiting = self.line.iter().filter(|place| place.is_held(&self.deadlines));
        let waiting = waiting.map(|&Place { customer, .. }| Customer { waited: customer.waited + now, ..customer });
        Occupancy { serving: serving.take(most).collect(), waiting: waiting.take(most).collect() }
    }
}
