//! Linear growth, λ_n = a + bn and μ_n = dn, whose mean obeys m′ = a + (b − d)m at any horizon.

use models::birth_death::BirthDeath;
use numerics::birth_death::{BirthDeathRates, Observations, Snapshot};
use numerics::error::Result;
use numerics::{Pmf, birth_death};

use super::Escaping;
use super::periodicity::line;

/// A path that has climbed so far that its chance of coming back is e to the minus this is followed no further.
const ESCAPED: f64 = 36.0;

pub(super) struct Linear {
    immigration: f64,
    birth: f64,
    death: f64,
}

impl Linear {
    pub fn of(model: &BirthDeath) -> Option<Self> {
        let ((immigration, birth), (floor, death)) = (line(&model.birth)?, line(&model.death)?);
        let fits = model.last.is_none() && floor == 0.0 && [immigration, birth, death].iter().all(|&rate| rate >= 0.0);
        fits.then_some(Self { immigration, birth, death })
    }

    pub fn grows(&self) -> bool {
        self.birth > self.death
    }

    pub fn mean(&self, start: usize, time: f64) -> f64 {
        let growth = self.birth - self.death;
        let per_arrival = if (growth * time).abs() < 1e-17 { time } else { (growth * time).exp_m1() / growth };
        // Nothing grows from nobody, even where the factor overflows.
        let grown = |count: f64, factor: f64| if count == 0.0 { 0.0 } else { count * factor };
        grown(start as f64, (growth * time).exp()) + grown(self.immigration, per_arrival)
    }

    /// Shows the mean at each time, with probabilities that are right up to state `highest` if given.
    pub fn evolve(
        &self,
        model: &BirthDeath,
        start: usize,
        highest: Option<usize>,
        observations: Observations,
    ) -> Result<f64> {
        let Observations { times, work, visit } = observations;
        let mut show = |index: usize, first, mass: &[f64]| {
            visit(Snapshot::with_mean(index, first, mass, self.mean(start, times[index])));
        };
        let Some(highest) = highest else {
            (0..times.len()).for_each(|index| show(index, start, &[]));
            return Ok(0.0);
        };
        let exit = highest.max(start) as f64 + 2.0 + ESCAPED / (self.birth / self.death).ln();
        let stopped = Escaping { model, exit: exit as usize };
        let process: &dyn BirthDeathRates = if self.grows() && exit < 4e9 { &stopped } else { model };
        birth_death::evolve(
            process,
            &Pmf::new(start, vec![1.0]),
            Observations::new(times, work, &mut |snapshot| {
                show(snapshot.index, snapshot.first, snapshot.mass());
            }),
        )
    }
}
