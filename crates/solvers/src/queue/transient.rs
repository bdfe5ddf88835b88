//! A queue over time: exact where theory allows, and otherwise from a fit or from an ensemble of simulated paths.

use models::queue::Queue;
use numerics::birth_death::{Observations, Snapshot};
use numerics::deferred;
use numerics::error::{Error, Result};
use numerics::work::Work;

use super::method::evolve_fit;
use super::steady_state::SEED;
use super::{Estimate, evolve};
use crate::report::Method;
use crate::simulator::Ensemble;

/// Fewer paths than this give intervals that cannot be trusted.
const MIN_PATHS: u64 = 16;
/// This many give any probability to within 0.01, at 95% confidence.
const MAX_PATHS: u64 = 10_000;

pub struct Transient<'a> {
    pub queue: &'a Queue,
    pub start: usize,
    /// Ascending.
    pub times: &'a [f64],
    /// The work to spend on paths, if they are needed.
    pub effort: f64,
}

pub enum TransientMethod {
    /// With an estimate of the largest error in a probability.
    Exact(f64),
    Fitted,
    Simulated(Box<Ensemble>),
}

impl TransientMethod {
    pub fn method(&self) -> Method {
        match self {
            Self::Exact(_) => Method::Exact,
            Self::Fitted => Method::Approximate,
            Self::Simulated(_) => Method::Simulated,
        }
    }
}

impl Transient<'_> {
    /// Shows `visit` the distribution at each time.
    pub fn solve(&self, work: &Work, visit: &mut dyn FnMut(Snapshot)) -> Result<TransientMethod> {
        if let Some(last) = self.queue.last_state().filter(|&last| self.start > last) {
            return Err(Error::new(
                "start",
                format!("This queue holds at most {last} customers. Start from that many or fewer."),
            ));
        }
        if let Some(error) = evolve(self.queue, self.start, Observations::new(self.times, work, visit))? {
            return Ok(TransientMethod::Exact(error));
        }
        if evolve_fit(self.queue, self.start, Observations::new(self.times, work, visit))? {
            return Ok(TransientMethod::Fitted);
        }
        simulate(self, work, visit)
    }

    /// The half-widths of the mean at each time, or of the probability of `state`. Empty unless simulated.
    pub fn half_widths(&self, method: &TransientMethod, state: Option<usize>) -> Vec<f64> {
        let TransientMethod::Simulated(ensemble) = method else { return Vec::new() };
        let interval = |index| state.map_or_else(|| ensemble.mean(index), |state| ensemble.probability(index, state));
        Estimate::from((0..self.times.len()).map(interval).collect::<Vec<_>>()).half_widths
    }
}

deferred!(
    fn simulate(transient: &Transient<'_>, work: &Work, visit: &mut dyn FnMut(Snapshot)) -> Result<TransientMethod> {
        let mut ensemble = Ensemble::new(transient.queue, transient.start, transient.times, SEED)?;
        ensemble.advance(((transient.effort / ensemble.path_cost()) as u64).clamp(MIN_PATHS, MAX_PATHS), work)?;
        for index in 0..transient.times.len() {
            let pmf = ensemble.distribution(index);
            visit(Snapshot::new(index, pmf.first, &pmf.mass));
        }
        Ok(TransientMethod::Simulated(Box::new(ensemble)))
    }
);
