//! A first-come line from which customers may give up.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use super::tallies::Account;

#[derive(Clone, Copy)]
pub(super) struct Waiter {
    pub arrived: f64,
    /// The service still needed, in mean service times.
    pub size: f64,
    /// When it gives up; infinite if never.
    pub deadline: f64,
    pub account: Account,
}

#[derive(Default)]
pub(super) struct Line {
    /// One who has given up leaves a gap until it reaches the head.
    places: VecDeque<Option<Waiter>>,
    /// The ticket of the first place. Tickets count up along the line.
    first_ticket: i64,
    /// The bits of each deadline, which sort as times do, with its ticket. Some are of customers who have since left.
    deadlines: BinaryHeap<Reverse<(u64, i64)>>,
    waiting: usize,
}

impl Line {
    pub fn len(&self) -> usize {
        self.waiting
    }

    /// The places and deadlines that are held in memory.
    pub fn size(&self) -> usize {
        self.places.len().max(self.deadlines.len())
    }

    pub fn join_tail(&mut self, waiter: Waiter) {
        self.admit(waiter, self.first_ticket + self.places.len() as i64);
        self.places.push_back(Some(waiter));
    }

    pub fn join_head(&mut self, waiter: Waiter) {
        self.first_ticket -= 1;
        self.admit(waiter, self.first_ticket);
        self.places.push_front(Some(waiter));
    }

    fn admit(&mut self, waiter: Waiter, ticket: i64) {
        self.waiting += 1;
        if waiter.deadline.is_finite() {
            self.deadlines.push(Reverse((waiter.deadline.to_bits(), ticket)));
        }
    }

    pub fn take_head(&mut self) -> Option<Waiter> {
        while let Some(place) = self.places.pop_front() {
            self.first_ticket += 1;
            if place.is_some() {
                self.waiting -= 1;
                return place;
            }
        }
        self.deadlines.clear();
        None
    }

    /// No customer gives up sooner.
    pub fn next_deadline(&self) -> f64 {
        self.deadlines.peek().map_or(f64::INFINITY, |next| f64::from_bits(next.0.0))
    }

    /// Passes the next deadline, and gives the customer who gives up at it, if it is still waiting.
    pub fn take_impatient(&mut self) -> Option<Waiter> {
        let Reverse((deadline, ticket)) = self.deadlines.pop()?;
        let place = self.places.get_mut(usize::try_from(ticket - self.first_ticket).ok()?)?;
        let waiter = place.take_if(|waiter| waiter.deadline.to_bits() == deadline)?;
        self.waiting -= 1;
        while self.places.front().is_some_and(Option::is_none) {
            self.places.pop_front();
            self.first_ticket += 1;
        }
        Some(waiter)
    }
}
