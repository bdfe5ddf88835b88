//! The customers who are present.

use std::ops::{Index, IndexMut};

use super::heap::Slot;
use crate::sim::dice::Job;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Customer {
    /// Counts up in order of arrival.
    pub id: u64,
    pub class: u8,
    /// The service time that it came for.
    pub size: f64,
    /// The part of that still to be received.
    pub remaining: f64,
    /// Its time in the system so far, less the service received.
    pub waited: f64,
}

impl Customer {
    #[inline(always)]
    pub(super) fn new(id: u64, Job { class, size }: Job) -> Self {
        Self { id, class, size, remaining: size, waited: 0.0 }
    }

    /// Its time in the system so far.
    #[inline(always)]
    pub fn sojourn(&self) -> f64 {
        self.waited + (self.size - self.remaining)
    }
}

/// A table that reuses the places of those who have left, so that its size follows the crowd and not the run.
#[derive(Clone, Debug, Default)]
pub(super) struct Table {
    customers: Vec<Customer>,
    vacant: Vec<Slot>,
}

impl Table {
    #[inline(always)]
    pub fn insert(&mut self, customer: Customer) -> Slot {
        if let Some(slot) = self.vacant.pop() {
            self[slot] = customer;
            return slot;
        }
        self.customers.push(customer);
        (self.customers.len() - 1) as Slot
    }

    #[inline(always)]
    pub fn take(&mut self, slot: Slot) -> Customer {
        self.vacant.push(slot);
        self[slot]
    }
}

impl Index<Slot> for Table {
    type Output = Customer;

    #[inline(always)]
    fn index(&self, slot: Slot) -> &Customer {
        &self.customers[slot as usize]
    }
}

impl IndexMut<Slot> for Table {
    #[inline(always)]
    fn index_mut(&mut self, slot: Slot) -> &mut Customer {
        &mut self.customers[slot as usize]
    }
}
