//! Chains on 0, 1, 2, … that step only to a neighbour, and their distribution over time.

mod march;
mod pade;
mod rates;
mod snapshot;
#[cfg(test)]
mod tests;
mod uniformise;
mod window;

pub(crate) use march::FOREVER;
pub(crate) use snapshot::{Snapshot, VISIBLE};

use super::Pmf;
use crate::error::Result;
use crate::work::{Blame, Work};
use march::March;

const BLAME: Blame = Blame("times", "Shorten the horizon, or start nearer to where the process settles.");

/// The rates of a birth–death chain. State 0 has no deaths, and the last state no births.
pub(crate) trait Ladder {
    fn birth(&self, n: usize) -> f64;
    fn death(&self, n: usize) -> f64;
    /// The last state, or `None` for an endless ladder.
    fn last(&self) -> Option<usize>;

    /// Whether the stationary distribution is known to have no second peak for the mass to leak to.
    fn has_one_mode(&self) -> bool {
        false
    }
}

/// Shows `visit` the distribution at each of `times` (ascending), and returns an estimate of the largest error in
/// a probability.
pub(crate) fn evolve(
    ladder: &dyn Ladder,
    start: &Pmf,
    times: &[f64],
    work: &Work,
    visit: &mut dyn FnMut(Snapshot),
) -> Result<f64> {
    let mut march = March::new(ladder, start, work)?;
    let (horizon, mut reported) = (times.last().copied().unwrap_or(0.0), 0.0);
    for (index, &time) in times.iter().enumerate() {
        march.show(index, time, horizon, visit)?;
        // Most times fall within a step that has already been taken.
        if work.spent() - reported > 1e5 {
            reported = work.spent();
            work.progress((index + 1) as f64 / times.len() as f64);
        }
    }
    Ok(march.error())
}
