//! One path of a birth–death process or of a Markov chain, with the time that it has spent in each state.

use models::birth_death::BirthDeath;
use models::chain::{Chain, Clock};
use numerics::Pmf;
use numerics::birth_death::BirthDeathRates;
use rand::Rng;
use serde::{Deserialize, Serialize};

use super::histogram::Histogram;
use super::streams::Stream;

/// A path stops this far from its start, which bounds its tally.
pub const MAX_DISTANCE: usize = 20_000;

/// What a path moves on.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum JumpProcess {
    BirthDeath(BirthDeath),
    Chain(Chain),
}

impl JumpProcess {
    pub fn is_discrete(&self) -> bool {
        matches!(self, Self::Chain(chain) if chain.clock == Clock::Discrete)
    }

    pub fn last_state(&self) -> usize {
        match self {
            Self::BirthDeath(process) => process.last().unwrap_or(usize::MAX),
            Self::Chain(chain) => chain.size() - 1,
        }
    }

    /// The total rate out of `state`, and the state to which `chance`, uniform on [0, 1), leads; `None` for a state
    /// that is never left.
    fn exit(&self, state: usize, chance: f64) -> Option<(f64, usize)> {
        match self {
            Self::BirthDeath(process) => {
                // Far out, a formula may overflow or cease to be a rate.
                let sound = |rate: f64| if rate > 0.0 { rate.clamp(1e-300, 1e300) } else { 0.0 };
                let birth = if state < self.last_state() { sound(process.birth(state)) } else { 0.0 };
                let total = birth + if state > 0 { sound(process.death(state)) } else { 0.0 };
                (total > 0.0).then(|| (total, if chance < birth / total { state + 1 } else { state - 1 }))
            }
            Self::Chain(chain) => {
                let row = chain.rates.row(state);
                let (total, mut reached) = (row.iter().sum::<f64>(), 0.0);
                let next = row.iter().position(|rate| {
                    reached += rate;
                    chance < reached / total
                });
                next.filter(|_| row[state] == 0.0 || row.iter().filter(|&&rate| rate > 0.0).count() > 1)
                    .map(|next| (total, next))
            }
        }
    }
}

/// The stay in one state.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Visit {
    pub state: usize,
    /// When it began.
    pub since: f64,
    /// Its length and its mean length; infinite in a state that is never left.
    pub stay: f64,
    pub mean_stay: f64,
    pub next: usize,
}

pub struct JumpPath {
    process: JumpProcess,
    stream: Stream,
    start: usize,
    visit: Visit,
    /// How much of the present stay has passed.
    spent: f64,
    time_in: Histogram,
    jumps: u64,
}

impl JumpPath {
    pub fn new(process: JumpProcess, start: usize, seed: u64) -> Self {
        Self::resume(process, start, Stream::new(seed))
    }

    fn resume(process: JumpProcess, state: usize, mut stream: Stream) -> Self {
        let start = state.min(process.last_state());
        let visit = Self::plan(&process, start, 0.0, &mut stream);
        Self { process, stream, start, visit, spent: 0.0, time_in: Histogram::default(), jumps: 0 }
    }

    /// Carries on from the same state under new rates. The clock and the shares start again.
    pub fn retuned(&self, process: JumpProcess) -> Self {
        Self::resume(process, self.visit.state, self.stream.clone())
    }

    fn plan(process: &JumpProcess, state: usize, since: f64, stream: &mut Stream) -> Visit {
        let (mean_stay, next) =
            process.exit(state, stream.random()).map_or((f64::INFINITY, state), |exit| (1.0 / exit.0, exit.1));
        let (stay, mean_stay) = match (mean_stay.is_finite(), process.is_discrete()) {
            (false, _) => (mean_stay, mean_stay),
            (true, true) => (1.0, 1.0),
            (true, false) => (mean_stay * stream.exponential(), mean_stay),
        };
        Visit { state, since, stay, mean_stay, next }
    }

    /// Moves on to the next jump, or by `allowed` if that comes first, and returns the time taken.
    /// A path that has ended stands still.
    pub fn step(&mut self, allowed: f64) -> f64 {
        if self.is_absorbed() || self.is_lost() {
            return 0.0;
        }
        let Visit { state, since, stay, next, .. } = self.visit;
        let left = stay - self.spent;
        *self.time_in.at_mut(state as i32) += left.min(allowed);
        if allowed < left {
            self.spent += allowed;
            return allowed;
        }
        self.visit = Self::plan(&self.process, next, since + stay, &mut self.stream);
        self.spent = 0.0;
        self.jumps += 1;
        left
    }

    pub fn is_absorbed(&self) -> bool {
        self.visit.stay.is_infinite()
    }

    /// Whether it has strayed [`MAX_DISTANCE`] from its start.
    pub fn is_lost(&self) -> bool {
        self.visit.state.abs_diff(self.start) >= MAX_DISTANCE
    }

    pub fn process(&self) -> &JumpProcess {
        &self.process
    }

    pub fn visit(&self) -> Visit {
        self.visit
    }

    pub fn clock(&self) -> f64 {
        self.visit.since + self.spent
    }

    pub fn jumps(&self) -> u64 {
        self.jumps
    }

    /// The share of the time so far that was spent in each state.
    pub fn shares(&self) -> Pmf {
        self.time_in.shares()
    }
}
