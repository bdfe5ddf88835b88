//! The customers who are present.

use std::ops::{Index, IndexMut};

use super::heap::{Slot, set};
use crate::simulator::streams::Job;

/// In the browser this is 32 bytes, the most that is copied without a slow `memory.copy`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Customer {
    /// Counts up in order of arrival.
    pub id: u32,
    pub class: usize,
    /// The service time that it came for.
    pub size: f64,
    /// The part of that still to be received.
    pub remaining: f64,
    /// Its time in the system so far, less the service received.
    pub waited: f64,
}

impl Customer {
    pub(super) fn new(id: u32, Job { class, size }: Job) -> Self {
        Self { id, class, size, remaining: size, waited: 0.0 }
    }

    /// Its time in the system so far.
    pub fn sojourn(&self) -> f64 {
        self.waited + (self.size - self.remaining)
    }
}

/// A table that reuses the places of those who have left, so that its size follows the crowd and not the run.
#[derive(Clone, Debug, Default)]
pub(super) struct Customers {
    customers: Vec<Customer>,
    /// The places left by those who have gone.
    vacant: Vec<Slot>,
}

impl Customers {
    pub fn insert(&mut self, customer: Customer) -> Slot {
        let slot = self.vacant.pop().unwrap_or(self.customers.len() as Slot);
        set(&mut self.customers, slot, customer);
        slot
    }

    pub fn take(&mut self, slot: Slot) -> Customer {
        self.vacant.push(slot);
        self[slot]
    }
}

impl Index<Slot> for Customers {
    type Output = Customer;

    fn index(&self, slot: Slot) -> &Customer {
        &self.customers[slot as usize]
    }
}

impl IndexMut<Slot> for Customers {
    fn index_mut(&mut self, slot: Slot) -> &mut Customer {
        &mut self.customers[slot as usize]
    }
}
