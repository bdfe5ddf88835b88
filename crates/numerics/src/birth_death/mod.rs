//! Chains on 0, 1, 2, … that step only to a neighbour, and their distribution over time.

mod integrator;
mod pade;
mod rates;
mod snapshot;
#[cfg(test)]
mod tests;
mod uniformise;
mod window;

pub use integrator::FOREVER;
use integrator::Integrator;
pub use snapshot::{Snapshot, VISIBLE};

use crate::Pmf;
use crate::error::Result;
use crate::work::{BudgetHint, Work};

const BUDGET_HINT: BudgetHint =
    BudgetHint("times", "Shorten the horizon, or start nearer to where the process settles.");

/// The rates of a birth–death chain. State 0 has no deaths, and the last state no births.
pub trait BirthDeathRates {
    fn birth(&self, n: usize) -> f64;
    fn death(&self, n: usize) -> f64;
    /// The last state, or `None` for infinitely many states.
    fn last(&self) -> Option<usize>;

    /// Whether the stationary distribution is known to have no second peak for the mass to leak to.
    fn has_one_mode(&self) -> bool {
        false
    }
}

/// The times at which a transient is wanted, and who is shown the distribution at each.
pub struct Observations<'a> {
    /// Ascending.
    pub times: &'a [f64],
    pub work: &'a Work,
    pub visit: &'a mut dyn FnMut(Snapshot),
}

impl<'a> Observations<'a> {
    pub fn new(times: &'a [f64], work: &'a Work, visit: &'a mut dyn FnMut(Snapshot)) -> Self {
        Self { times, work, visit }
    }
}

/// Returns an estimate of the largest error in a probability.
pub fn evolve(process: &dyn BirthDeathRates, start: &Pmf, observations: Observations) -> Result<f64> {
    follow(Integrator::new(process, start, observations.work)?, observations)
}

/// The same, and faster where the start is already spread out and the first time is far off.
pub fn resume(process: &dyn BirthDeathRates, start: &Pmf, observations: Observations) -> Result<f64> {
    let mut integrator = Integrator::new(process, start, observations.work)?;
    integrator.first_move = Some(Integrator::try_equal_steps);
    follow(integrator, observations)
}

fn follow(mut integrator: Integrator, Observations { times, work, visit }: Observations) -> Result<f64> {
    let (horizon, mut reported) = (times.last().copied().unwrap_or(0.0), 0.0);
    for (index, &time) in times.iter().enumerate() {
        integrator.show(index, time, horizon, visit)?;
        // Most times fall within a step that has already been taken.
        if work.spent() - reported > 1e5 {
            reported = work.spent();
            work.progress((index + 1) as f64 / times.len() as f64);
        }
    }
    Ok(integrator.error())
}
