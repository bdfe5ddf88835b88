//! Mean first-passage times.

use models::chain::Chain;
use numerics::dense::{FundamentalMatrix, Matrix};
use numerics::error::Result;
use numerics::work::Work;

use super::TOO_LARGE;

/// The mean time from each state to `target`: zero from itself, and infinite from a state that may never reach it.
pub fn passage_times(chain: &Chain, target: usize, work: &Work) -> Result<Vec<f64>> {
    work.spend(8.0 * chain.rates.cells().len() as f64, TOO_LARGE)?;
    let others = || (0..chain.size()).filter(|&state| state != target);
    let cut_off = unable_to_reach(&chain.rates, vec![target], others().collect());
    let candidates = others().filter(|state| cut_off.binary_search(state).is_err()).collect();
    let sure = unable_to_reach(&chain.rates, cut_off, candidates);

    let mut times = vec![f64::INFINITY; chain.size()];
    times[target] = 0.0;
    for (&state, &time) in sure.iter().zip(FundamentalMatrix::new(&chain.rates, &sure, work, TOO_LARGE)?.mean_times()) {
        times[state] = time;
    }
    Ok(times)
}

/// Those of `states` that have no path within `states` to any of the goals, in their order.
fn unable_to_reach(rates: &Matrix, mut goals: Vec<usize>, mut states: Vec<usize>) -> Vec<usize> {
    while let Some(goal) = goals.pop() {
        goals.extend(states.extract_if(.., |&mut state| rates[(state, goal)] != 0.0));
    }
    states
}

/// The mean of `times` over a starting distribution. An infinite time counts only where the start has mass.
pub fn mean_over(start: &[f64], times: &[f64]) -> f64 {
    start.iter().zip(times).filter(|pair| *pair.0 > 0.0).map(|(share, time)| share * time).sum()
}
