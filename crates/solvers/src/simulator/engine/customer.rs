//! The customers who are present.

use std::ops::{Index, IndexMut};

use super::heap::{Slot, make_room};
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
    #[inline(always)]
    pub(super) fn new(id: u32, Job { class, size }: Job) -> Self {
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
pub(super) struct Customers {
    customers: Box<[Customer]>,
    present: usize,
    /// A stack of the places left by those who have gone, `vacancies` high.
    vacant: Box<[Slot]>,
    vacancies: usize,
}

impl Customers {
    #[inline(always)]
    pub fn insert(&mut self, customer: Customer) -> Slot {
        let slot = if self.vacancies > 0 {
            self.vacancies -= 1;
            self.vacant[self.vacancies]
        } else {
            make_room(&mut self.customers, self.present);
            self.present as Slot
        };
        self.present += 1;
        self[slot] = customer;
        slot
    }

    #[inline(always)]
    pub fn take(&mut self, slot: Slot) -> Customer {
        make_room(&mut self.vacant, self.vacancies);
        self.vacant[self.vacancies] = slot;
        self.vacancies += 1;
        self.present -= 1;
        self[slot]
    }
}

impl Index<Slot> for Customers {
    type Output = Customer;

    #[inline(always)]
    fn index(&self, slot: Slot) -> &Customer {
        &self.customers[slot as usize]
    }
}

impl IndexMut<Slot> for Customers {
    #[inline(always)]
    fn index_mut(&mut self, slot: Slot) -> &mut Customer {
        &mut self.customers[slot as usize]
    }
}
