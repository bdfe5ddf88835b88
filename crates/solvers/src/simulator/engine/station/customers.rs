//! The customers who are present at a station.

use std::ops::{Index, IndexMut};

use super::heap::{Slot, set};
use crate::simulator::engine::Customer;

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
