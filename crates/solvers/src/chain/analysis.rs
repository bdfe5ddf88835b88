//! A chain's long run: its classes, their distributions, the flows, and where it ends up.

use models::chain::{Chain, Clock};
use numerics::dense;
use numerics::dense::{FundamentalMatrix, Matrix, Scaled};
use numerics::error::Result;
use numerics::work::Work;
use serde::{Deserialize, Serialize};

use super::passage::never_reached;
use super::{TOO_LARGE, classes};
use crate::report::Class;

/// Two flows that differ by less than this share count as equal.
const BALANCE_TOLERANCE: f64 = 1e-9;
/// Below this a probability has lost digits to underflow.
const SMALLEST_TRUSTED: f64 = 1e-290;

pub struct Analysis {
    pub classes: Vec<Class>,
    /// Each state's share in its own class's stationary distribution; zero if it is transient.
    pub shares: Vec<f64>,
    pub(super) transient_states: Vec<usize>,
    pub(super) transient: FundamentalMatrix,
}

/// Where a chain ends up from one starting distribution.
pub struct Absorption {
    /// The chance of ending in each class.
    pub chances: Vec<f64>,
    /// The mean time until a recurrent class is entered.
    pub time: f64,
}

/// An arc on which local balance fails.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Imbalance {
    pub from: usize,
    pub to: usize,
    /// π_from · q(from, to), the larger flow.
    pub forward: f64,
    pub backward: f64,
}

impl Analysis {
    pub fn new(chain: &Chain, work: &Work) -> Result<Self> {
        work.spend(8.0 * chain.rates.cells().len() as f64, TOO_LARGE)?;
        let mut classes = classes::classify(chain);
        let mut shares = vec![0.0; chain.size()];
        for class in classes.iter_mut().filter(|class| class.recurrent) {
            let pi = if class.states.len() == chain.size() {
                dense::stationary(&chain.rates, work, TOO_LARGE)?
            } else {
                dense::stationary(&chain.rates.restricted(&class.states), work, TOO_LARGE)?
            };
            class.states.iter().zip(&pi).for_each(|(&state, &share)| shares[state] = share);
            class.pi = Some(pi);
        }
        let mut transient_states: Vec<usize> =
            classes.iter().filter(|class| !class.recurrent).flat_map(|class| class.states.iter().copied()).collect();
        transient_states.sort_unstable();
        let transient = FundamentalMatrix::new(&chain.rates, &transient_states, work, TOO_LARGE)?;
        Ok(Self { classes, shares, transient_states, transient })
    }

    /// The stationary distribution, if the chain is irreducible.
    pub fn pi(&self) -> Option<&[f64]> {
        (self.classes.len() == 1).then_some(&self.shares)
    }

    /// The stationary flow out of each state to others, π_i q_i. In balance it equals the flow in.
    pub fn outflows(&self, chain: &Chain) -> Vec<f64> {
        self.shares.iter().enumerate().map(|(state, share)| share * chain.exit_rate(state)).collect()
    }

    /// The stationary flow into each state from others, Σ_j π_j q_ji.
    pub fn inflows(&self, chain: &Chain) -> Vec<f64> {
        let mut flows = vec![0.0; chain.size()];
        for (from, &share) in self.shares.iter().enumerate() {
            let row = chain.rates.row(from);
            dense::add_scaled(&mut flows[..from], share, row);
            dense::add_scaled(&mut flows[from + 1..], share, &row[from + 1..]);
        }
        flows
    }

    /// Kac's formula: 1/(π_i q_i) between entries, or 1/π_i steps between visits.
    pub fn return_times(&self, chain: &Chain) -> Vec<f64> {
        let rates = if chain.clock == Clock::Continuous { self.outflows(chain) } else { self.shares.clone() };
        rates.into_iter().map(f64::recip).collect()
    }

    /// The jump chain's stationary distribution in each recurrent class, in proportion to π_i q_i.
    pub fn jump_shares(&self, chain: &Chain) -> Vec<f64> {
        let mut shares = self.outflows(chain);
        for class in self.classes.iter().filter(|class| class.recurrent) {
            let total: f64 = class.states.iter().map(|&state| shares[state]).sum();
            class
                .states
                .iter()
                .for_each(|&state| shares[state] = if total > 0.0 { shares[state] / total } else { 1.0 });
        }
        shares
    }

    /// The arc of a recurrent class with the largest net flow, unless π_i q_ij = π_j q_ji on every one.
    pub fn imbalance(&self, chain: &Chain) -> Option<Imbalance> {
        let mut worst: Option<Imbalance> = None;
        for &from in self.classes.iter().filter(|class| class.recurrent).flat_map(|class| &class.states) {
            for (to, &rate) in chain.rates.row(from).iter().enumerate() {
                let forward = self.shares[from] * rate;
                // An arc whose whole flow is less than the worst net flow cannot be worse.
                if rate == 0.0 || worst.is_some_and(|worst| forward <= worst.forward - worst.backward) {
                    continue;
                }
                let back_rate = chain.rates[(to, from)];
                let backward = self.shares[to] * back_rate;
                let is_trusted = self.shares[from].min(self.shares[to]).min(forward) > SMALLEST_TRUSTED;
                let fails = back_rate == 0.0 || (is_trusted && forward - backward > BALANCE_TOLERANCE * forward);
                if fails && worst.is_none_or(|worst| forward - backward > worst.forward - worst.backward) {
                    worst = Some(Imbalance { from, to, forward, backward });
                }
            }
        }
        worst
    }

    pub fn absorption(&self, chain: &Chain, start: &[f64]) -> Absorption {
        let stays = self.stays(start);
        // A state is entered at the start, or along an arc: time spent at its tail, times its rate.
        let entry = |&to: &usize| {
            let arcs = self
                .transient_states
                .iter()
                .zip(&stays)
                .map(|(&from, &stay)| stay * Scaled::new(chain.rates[(from, to)]));
            start[to] + arcs.sum::<Scaled>().value()
        };
        let chance = |class: &Class| if class.recurrent { class.states.iter().map(entry).sum() } else { 0.0 };
        let chances: Vec<f64> = self.classes.iter().map(chance).collect();
        let total: f64 = chances.iter().sum();
        Absorption {
            chances: chances.iter().map(|chance| chance / total).collect(),
            time: stays.into_iter().sum::<Scaled>().value(),
        }
    }

    /// The mean total time in each transient state.
    fn stays(&self, start: &[f64]) -> Vec<Scaled> {
        self.transient.occupancy(&self.transient_states.iter().map(|&state| start[state]).collect::<Vec<_>>())
    }

    /// The mean total time in each state, or in discrete time the visits. A recurrent state that can be reached at all
    /// is visited without end. The arcs decide that, since the chance of it may be too small for a double.
    pub fn time_in_states(&self, chain: &Chain, start: &[f64]) -> Vec<f64> {
        let mut times = vec![f64::INFINITY; chain.size()];
        never_reached(&chain.rates, start).into_iter().for_each(|state| times[state] = 0.0);
        self.transient_states.iter().zip(self.stays(start)).for_each(|(&state, stay)| times[state] = stay.value());
        times
    }

    /// The transient states, and the mean time from each until a recurrent class is entered.
    pub fn times_to_absorption(&self) -> (&[usize], &[f64]) {
        (&self.transient_states, self.transient.mean_times())
    }

    /// The chance of ending in a recurrent class, from each transient state.
    pub fn chances_of_ending_in(&self, chain: &Chain, class: &Class) -> Vec<f64> {
        let rate_in = |&from: &usize| class.states.iter().map(|&to| chain.rates[(from, to)]).sum();
        self.transient.earnings(&self.transient_states.iter().map(rate_in).collect::<Vec<f64>>())
    }

    /// The long-run share of time in each state: each class's distribution, weighted by the chance of ending in it.
    pub fn time_shares(&self, absorption: &Absorption) -> Vec<f64> {
        let mut shares = self.shares.clone();
        for (class, chance) in self.classes.iter().zip(&absorption.chances) {
            class.states.iter().for_each(|&state| shares[state] *= chance);
        }
        shares
    }

    /// The limit of π(t), unless the chain can end in a periodic class.
    pub fn limit(&self, absorption: &Absorption) -> Option<Vec<f64>> {
        let cycles = |(class, &chance): (&Class, &f64)| chance > 0.0 && class.period.is_some_and(|period| period > 1);
        (!self.classes.iter().zip(&absorption.chances).any(cycles)).then(|| self.time_shares(absorption))
    }
}

/// The chances q_ij / q_i of where the next jump goes. An absorbing state jumps to itself.
pub fn jump_matrix(chain: &Chain) -> Matrix {
    let exits: Vec<f64> = (0..chain.size()).map(|state| chain.exit_rate(state)).collect();
    Matrix::from_fn(chain.size(), chain.size(), |from, to| match exits[from] {
        0.0 => f64::from(from == to),
        _ if from == to => 0.0,
        exit => chain.rates[(from, to)] / exit,
    })
}
