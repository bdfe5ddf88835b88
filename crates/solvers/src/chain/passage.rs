//! First passage: how long it takes, and which of two states comes first.

use models::chain::Chain;
use numerics::dense::{FundamentalMatrix, Matrix, dot};
use numerics::error::{Error, Result};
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

/// The chance from each state of reaching `target` before `avoid`, or with nothing to avoid, of ever reaching it.
pub fn hit_chances(chain: &Chain, target: usize, avoid: Option<usize>, work: &Work) -> Result<Vec<f64>> {
    if avoid == Some(target) {
        return Err(Error::new("avoid", "A state cannot come before itself. Choose two different states."));
    }
    work.spend(12.0 * chain.rates.cells().len() as f64, TOO_LARGE)?;
    // The arcs alone show where the chance is 0 or 1.
    let others = || (0..chain.size()).filter(|&state| state != target && Some(state) != avoid);
    let hopeless = unable_to_reach(&chain.rates, vec![target], others().collect());
    let mut open: Vec<usize> = others().filter(|state| hopeless.binary_search(state).is_err()).collect();
    let mut sure = unable_to_reach(&chain.rates, hopeless.into_iter().chain(avoid).collect(), open.clone());
    open.retain(|state| sure.binary_search(state).is_err());
    sure.push(target);

    let mut chances = vec![0.0; chain.size()];
    sure.iter().for_each(|&state| chances[state] = 1.0);
    let rates_in: Vec<f64> = open.iter().map(|&from| dot(chain.rates.row(from), &chances)).collect();
    let found = FundamentalMatrix::new(&chain.rates, &open, work, TOO_LARGE)?.earnings(&rates_in);
    open.iter().zip(found).for_each(|(&state, chance)| chances[state] = chance.min(1.0));
    Ok(chances)
}

/// The states to which no path leads from where `start` has mass.
pub(super) fn never_reached(rates: &Matrix, start: &[f64]) -> Vec<usize> {
    let (mut reached, mut states): (Vec<usize>, Vec<usize>) = (0..start.len()).partition(|&state| start[state] > 0.0);
    while let Some(from) = reached.pop() {
        reached.extend(states.extract_if(.., |&mut to| rates[(from, to)] != 0.0));
    }
    states
}

/// Those of `states` that have no path within `states` to any of the goals, in their order.
pub(super) fn unable_to_reach(rates: &Matrix, mut goals: Vec<usize>, mut states: Vec<usize>) -> Vec<usize> {
    while let Some(goal) = goals.pop() {
        goals.extend(states.extract_if(.., |&mut state| rates[(state, goal)] != 0.0));
    }
    states
}

/// The mean of `values` over a starting distribution. An infinite one counts only where the start has mass.
pub fn mean_over(start: &[f64], values: &[f64]) -> f64 {
    start.iter().zip(values).filter(|pair| *pair.0 > 0.0).map(|(share, value)| share * value).sum()
}
