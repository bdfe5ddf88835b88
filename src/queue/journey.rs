//! A queue over time: exact where theory allows, and otherwise from an ensemble of simulated paths.

use super::survey::{Estimate, SEED};
use super::{Snapshot, evolve};
use crate::error::{Error, Result};
use crate::scenario::queue::Queue;
use crate::sim::Ensemble;
use crate::work::Work;

/// Fewer paths than this give intervals that cannot be trusted.
const MIN_PATHS: u64 = 16;
const MAX_PATHS: u64 = 10_000;

pub(crate) struct Journey<'a> {
    pub queue: &'a Queue,
    pub start: usize,
    /// Ascending.
    pub times: &'a [f64],
    /// The work to spend on paths, if they are needed.
    pub effort: f64,
}

pub(crate) enum Route {
    /// With an estimate of the largest error in a probability.
    Exact(f64),
    Simulated(Box<Ensemble>),
}

impl Journey<'_> {
    /// Shows `visit` the distribution at each time.
    pub fn travel(&self, work: &Work, visit: &mut dyn FnMut(Snapshot)) -> Result<Route> {
        if let Some(last) = self.queue.last_state().filter(|&last| self.start > last) {
            return Err(Error::new(
                "start",
                format!("This queue holds at most {last} customers. Start from that many or fewer."),
            ));
        }
        if let Some(error) = evolve(self.queue, self.start, self.times, work, visit)? {
            return Ok(Route::Exact(error));
        }
        let mut ensemble = Ensemble::new(self.queue, self.start, self.times, SEED)?;
        ensemble.advance(((self.effort / ensemble.path_cost()) as u64).clamp(MIN_PATHS, MAX_PATHS), work)?;
        for index in 0..self.times.len() {
            let pmf = ensemble.distribution(index);
            visit(Snapshot::new(index, pmf.first, &pmf.mass));
        }
        Ok(Route::Simulated(Box::new(ensemble)))
    }

    /// The half-widths of the mean at each time, or of the probability of `state`. Empty if exact.
    pub fn half_widths(&self, route: &Route, state: Option<usize>) -> Vec<f64> {
        let Route::Simulated(ensemble) = route else { return Vec::new() };
        let interval = |index| state.map_or_else(|| ensemble.mean(index), |state| ensemble.probability(index, state));
        Estimate::from((0..self.times.len()).map(interval).collect::<Vec<_>>()).half_widths
    }
}
