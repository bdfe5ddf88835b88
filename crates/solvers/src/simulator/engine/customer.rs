//! A customer, as it passes from the source through a station.

use crate::simulator::planning::MAX_PRESENT;
use crate::simulator::streams::Job;

/// Lower numbers are kept for the customers present at the start.
pub(in crate::simulator) const FIRST_ARRIVAL: u32 = MAX_PRESENT as u32;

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
