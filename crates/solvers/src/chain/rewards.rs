//! What a chain earns: in the long run, and in total with or without a discount.
//!
//! A recurrent class's *gain* is its long-run reward per unit of time, π·R.

use models::chain::{Chain, Clock};
use numerics::dense::{FundamentalMatrix, dot};
use numerics::error::Result;
use numerics::work::Work;

use super::passage::unable_to_reach;
use super::{Analysis, TOO_LARGE};
use crate::report::Class;

/// A gain below this share of the class's turnover, π·|R|, is rounding.
const CANCELLED: f64 = 1e-13;

/// A value for each starting state.
pub struct Earnings {
    /// The long-run reward per unit of time.
    pub rates: Vec<f64>,
    /// The mean of all that is earned. NaN where gains and losses are both endless, and neither prevails.
    pub totals: Vec<f64>,
}

/// What a recurrent class does to a total that is not discounted.
#[derive(Clone, Copy, PartialEq)]
enum Trend {
    Idle,
    Gains,
    Loses,
    /// Its gains and losses cancel on average.
    Wanders,
}

impl Earnings {
    pub fn new(chain: &Chain, analysis: &Analysis, reward: &[f64], work: &Work) -> Result<Self> {
        work.spend(30.0 * chain.rates.cells().len() as f64, TOO_LARGE)?;
        let (mut rates, mut trends) = (vec![0.0; chain.size()], Vec::new());
        for class in analysis.classes.iter().filter(|class| class.recurrent) {
            let (gain, trend) = gain(class, &analysis.shares, reward);
            class.states.iter().for_each(|&state| rates[state] = gain);
            trends.push((class, trend));
        }
        extend(chain, &analysis.transient, &analysis.transient_states, &vec![0.0; chain.size()], &mut rates);
        let totals = match chain.rewards.discount {
            0.0 => undiscounted(chain, analysis, reward, &trends),
            _ => discounted(chain, analysis, reward, &trends, work)?,
        };
        Ok(Self { rates, totals })
    }
}

fn gain(class: &Class, shares: &[f64], reward: &[f64]) -> (f64, Trend) {
    let terms = || class.states.iter().map(|&state| shares[state] * reward[state]);
    let (gain, turnover) = (terms().sum::<f64>(), terms().map(f64::abs).sum::<f64>());
    // The signs count even where a state's share is too small for a double.
    let has = |sign: f64| class.states.iter().any(|&state| sign * reward[state] > 0.0);
    match (has(1.0), has(-1.0)) {
        (false, false) => (0.0, Trend::Idle),
        (true, true) if gain.abs() <= CANCELLED * turnover => (0.0, Trend::Wanders),
        (has_gains, has_losses) if has_gains && (!has_losses || gain > 0.0) => (gain, Trend::Gains),
        _ => (gain, Trend::Loses),
    }
}

/// Fills in `values`, which are zero `inside`: what is earned until the set is left, and the value where it is left.
fn extend(chain: &Chain, fundamental: &FundamentalMatrix, inside: &[usize], reward: &[f64], values: &mut [f64]) {
    let income: Vec<f64> = inside.iter().map(|&from| reward[from] + dot(chain.rates.row(from), values)).collect();
    inside.iter().zip(fundamental.net_earnings(&income)).for_each(|(&state, value)| values[state] = value);
}

fn undiscounted(chain: &Chain, analysis: &Analysis, reward: &[f64], trends: &[(&Class, Trend)]) -> Vec<f64> {
    let (mut totals, transient) = (vec![0.0; chain.size()], &analysis.transient_states);
    extend(chain, &analysis.transient, transient, reward, &mut totals);
    // Adding ∞ to −∞ leaves NaN, as it should.
    for (trend, total) in [(Trend::Gains, f64::INFINITY), (Trend::Loses, f64::NEG_INFINITY), (Trend::Wanders, f64::NAN)]
    {
        let classes = trends.iter().filter(|entry| entry.1 == trend);
        let members: Vec<usize> = classes.flat_map(|entry| entry.0.states.iter().copied()).collect();
        let spared = unable_to_reach(&chain.rates, members.clone(), transient.clone());
        let leading_there = transient.iter().filter(|state| spared.binary_search(state).is_err());
        members.iter().chain(leading_there).for_each(|&state| totals[state] += total);
    }
    totals
}

/// (rI − Q)⁻¹R. In discrete time Q = P − I, and (I − P/(1 + r))⁻¹ is 1 + r times that.
fn discounted(
    chain: &Chain,
    analysis: &Analysis,
    reward: &[f64],
    trends: &[(&Class, Trend)],
    work: &Work,
) -> Result<Vec<f64>> {
    let rate = chain.rewards.discount;
    let (mut totals, mut is_open) = (vec![0.0; chain.size()], vec![true; chain.size()]);
    for (class, _) in trends.iter().filter(|entry| entry.1 == Trend::Wanders) {
        without_gain(chain, class, &analysis.shares, reward, &mut totals, work)?;
        class.states.iter().for_each(|&state| is_open[state] = false);
    }
    let open: Vec<usize> = (0..chain.size()).filter(|&state| is_open[state]).collect();
    let fundamental = FundamentalMatrix::discounted(&chain.rates, &open, rate, work, TOO_LARGE)?;
    extend(chain, &fundamental, &open, reward, &mut totals);
    let factor = if chain.clock == Clock::Discrete { 1.0 + rate } else { 1.0 };
    Ok(totals.into_iter().map(|total| factor * total).collect())
}

/// In a class with no gain, the discounted gains and losses each grow like 1/r, and a small r would leave no digit of
/// their difference. So a total is split at the first visit to a home state, whose own follows from π·v = 0.
fn without_gain(
    chain: &Chain,
    class: &Class,
    shares: &[f64],
    reward: &[f64],
    totals: &mut [f64],
    work: &Work,
) -> Result<()> {
    let likelier = |best: usize, &state: &usize| if shares[state] > shares[best] { state } else { best };
    let home = class.states.iter().fold(class.states[0], likelier);
    let away: Vec<usize> = class.states.iter().copied().filter(|&state| state != home).collect();
    let of_away = |value: &dyn Fn(usize) -> f64| away.iter().map(|&state| value(state)).collect::<Vec<_>>();
    let fundamental = FundamentalMatrix::discounted(&chain.rates, &away, chain.rewards.discount, work, TOO_LARGE)?;
    let on_the_way = fundamental.net_earnings(&of_away(&|state| reward[state]));
    let factors = fundamental.earnings(&of_away(&|state| chain.rates[(state, home)]));
    let weights = of_away(&|state| shares[state]);
    totals[home] = -dot(&weights, &on_the_way) / (shares[home] + dot(&weights, &factors));
    for (at, &state) in away.iter().enumerate() {
        totals[state] = on_the_way[at] + factors[at] * totals[home];
    }
    Ok(())
}
