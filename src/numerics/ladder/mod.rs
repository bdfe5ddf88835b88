//! Chains on 0, 1, 2, … that step only to a neighbour, and their distribution over time.

mod march;
mod pade;
mod rates;
#[cfg(test)]
mod tests;
mod uniformise;
mod window;

use wide::f64x2;

use super::{Pmf, splat};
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

/// The distribution at one time: the probabilities of the states from `first` on.
pub(crate) struct Snapshot<'a> {
    /// Which of the times asked for.
    pub index: usize,
    pub first: usize,
    pub mass: &'a [f64],
}

impl Snapshot<'_> {
    pub fn at(&self, state: usize) -> f64 {
        state.checked_sub(self.first).and_then(|offset| self.mass.get(offset)).copied().unwrap_or(0.0)
    }

    pub fn mean(&self) -> f64 {
        let (pairs, odd) = self.mass.as_chunks();
        let mut states = splat(self.first as f64) + f64x2::new([0.0, 1.0]);
        let mut sum = f64x2::ZERO;
        for &pair in pairs {
            sum += states * f64x2::new(pair);
            states += splat(2.0);
        }
        sum.reduce_add() + odd.first().map_or(0.0, |mass| mass * states.to_array()[0])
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
    let (mut mass, horizon) = (Vec::new(), times.last().copied().unwrap_or(0.0));
    for (index, &time) in times.iter().enumerate() {
        let first = march.write_at(time, horizon, &mut mass)?;
        visit(Snapshot { index, first, mass: &mass });
        work.progress((index + 1) as f64 / times.len() as f64);
    }
    Ok(march.error())
}
