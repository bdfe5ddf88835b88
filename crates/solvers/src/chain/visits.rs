//! The mean time in each state, for ever or until a chosen state is reached.

use std::sync::Arc;

use models::chain::{Chain, Clock};
use numerics::error::Result;
use numerics::work::Work;

use super::{Analysis, TOO_LARGE, jump_matrix};

pub struct Visits<'a> {
    chain: &'a Chain,
    stop: Option<usize>,
    /// The chain with no way out of `stop`.
    stopped: Chain,
    analysis: Analysis,
}

impl<'a> Visits<'a> {
    pub fn new(chain: &'a Chain, stop: Option<usize>, work: &Work) -> Result<Self> {
        work.spend(8.0 * chain.rates.cells().len() as f64, TOO_LARGE)?;
        let mut stopped = chain.clone();
        if let Some(stop) = stop {
            let row = Arc::make_mut(&mut stopped.rates).row_mut(stop);
            row.fill(0.0);
            row[stop] = f64::from(chain.clock == Clock::Discrete);
        }
        Ok(Self { chain, stop, analysis: Analysis::new(&stopped, work)?, stopped })
    }

    /// Whether `start` is the stopping state itself, so that the count runs until the first return to it.
    pub fn is_round_trip(&self, start: &[f64]) -> bool {
        self.stop.is_some_and(|stop| start[stop] == 1.0)
    }

    /// The mean time in each state, which in discrete time is the visits. Reaching the stopping state is not counted.
    pub fn times(&self, start: &[f64]) -> Vec<f64> {
        let Some(stop) = self.stop else { return self.analysis.time_in_states(self.chain, start) };
        let (onward, first_stay) = match self.chain.clock {
            _ if !self.is_round_trip(start) => (start.to_vec(), 0.0),
            Clock::Discrete => (self.chain.rates.row(stop).to_vec(), 1.0),
            Clock::Continuous => (jump_matrix(self.chain).row(stop).to_vec(), self.chain.exit_rate(stop).recip()),
        };
        let mut times = self.analysis.time_in_states(&self.stopped, &onward);
        times[stop] = first_stay;
        times
    }

    /// In continuous time, the mean number of stays that make up `times`. An absorbing state's is the chance of it.
    pub fn stays(&self, start: &[f64], times: &[f64]) -> Vec<f64> {
        let chain = self.chain;
        let entries = |state: usize| {
            let arcs = (0..chain.size()).map(|from| (times[from], chain.rates[(from, state)]));
            start[state] + arcs.filter(|arc| arc.1 > 0.0).map(|(time, rate)| time * rate).sum::<f64>()
        };
        let stays = |(state, &time): (usize, &f64)| match chain.exit_rate(state) {
            0.0 if time > 0.0 => entries(state).min(1.0),
            rate => time * rate,
        };
        times.iter().enumerate().map(stays).collect()
    }
}
