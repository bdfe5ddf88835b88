//! Queues with general times or another discipline than first come, first served.

use crate::scenario::queue::Queue;

impl Queue {
    /// Whether a steady state exists. A load within rounding error of 1 counts as 1.
    pub fn is_stable(&self) -> bool {
        let bounded = self.last_state().is_some() || self.theta > 0.0;
        let clockwork = self.arrival.is_deterministic() && self.service.is_deterministic() && self.has_one_mean();
        let rounding = 4.0 * f64::EPSILON;
        bounded || self.load() < if clockwork { 1.0 + rounding } else { 1.0 - rounding }
    }

    /// Each class's share and mean service time.
    fn class_means(&self) -> impl Iterator<Item = (f64, f64)> {
        self.classes.iter().map(|class| (class.share, 1.0 / class.mu.unwrap_or(self.mu)))
    }

    /// Whether every class needs the same mean service time.
    pub(super) fn has_one_mean(&self) -> bool {
        self.class_means().zip(self.class_means().skip(1)).all(|(a, b)| a.1 == b.1)
    }
}
