//! A birth–death process in charts and words.

mod cuts;
mod overview;
mod presets;
mod stationary;
mod transient;

use models::birth_death::{BirthDeath, Step};
use models::unit::Unit;
use numerics::error::Result;
use numerics::work::Work;
pub use overview::{Overview, ProcessSummary, Quantity};
pub use presets::PRESETS;
use serde::{Deserialize, Serialize};
use solvers::birth_death;
use solvers::birth_death::LongRun;
pub use stationary::StationaryPlot;
pub use transient::TransientPlot;
pub(crate) use transient::natural_horizon;

use crate::Ink;

const STATE_LABEL: &str = "State n";

/// The colours of the states, and what each means.
const KINDS: [(Ink, &str); 4] = [
    (Ink::Served, "births lead"),
    (Ink::Waiting, "deaths lead"),
    (Ink::Reference, "rates equal"),
    (Ink::Lost, "absorbing"),
];

/// The colour of the way that the process is pushed in `state`.
pub fn ink_of_state(model: &BirthDeath, state: usize) -> Ink {
    match (model.shown(Step::Birth, state), model.shown(Step::Death, state)) {
        (birth, death) if birth > death * (1.0 + 1e-12) => Ink::Served,
        (birth, death) if death > birth * (1.0 + 1e-12) => Ink::Waiting,
        (birth, _) if birth > 0.0 => Ink::Reference,
        _ => Ink::Lost,
    }
}

/// The process that a figure is about.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Process {
    pub model: BirthDeath,
    pub start: usize,
    pub unit: Option<Unit>,
}

impl Process {
    fn long_run(&self, work: &Work) -> Result<LongRun> {
        birth_death::long_run(&self.model, self.start, 0, work)
    }

    /// The states that hold the mass, or else those near the start.
    fn states_of_interest(&self, run: &LongRun) -> (usize, usize) {
        let spread = run.bulk(2e-3).filter(|_| {
            run.outcomes.iter().any(|outcome| outcome.classification == birth_death::Classification::Steady)
        });
        let (low, high) = spread.unwrap_or((self.start / 2, self.start.saturating_mul(2).max(self.start + 12)));
        (
            if low < high / 3 { 0 } else { low },
            high.min(self.model.last.unwrap_or(usize::MAX)).min(run.highest_reached()),
        )
    }
}

#[cfg(test)]
mod tests;
