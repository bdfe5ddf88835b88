//! The number in the system over time, and how long it takes to settle.

use models::queue::Queue;
use numerics::birth_death::{Observations, Snapshot};
use numerics::error::Result;
use numerics::work::{BudgetHint, Work};
use numerics::{Pmf, birth_death};

use super::Rates;
use super::steady::Stable;
use crate::measure::Measures;
use crate::queue::Solution;

const BUDGET_HINT: BudgetHint = BudgetHint("times", "Shorten the horizon, or start nearer to where the queue settles.");
/// The least work in carrying the mass past one state.
const TRAVEL_COST: f64 = 300.0;
/// A variance whose distribution the transient solver holds with ease.
const MAX_VARIANCE: f64 = 1e8;
/// Each settling time shrinks the distance from the steady state some tenfold, so this many leave only rounding.
const MIXED: f64 = 50.0;

/// Shows `visit` the distribution at each of `times` (ascending) from `start` customers, and returns an estimate of
/// the largest error in a probability.
pub fn evolve(queue: &Queue, start: usize, observations: Observations) -> Result<f64> {
    let Observations { times, work, visit } = observations;
    let (rates, from) = (Rates::of(queue), start as f64);
    let steady = steady(&rates).filter(|_| from <= rates.last);
    let mixed = steady.as_ref().map_or(f64::INFINITY, |steady| time_to_mix(&rates, steady, from));
    let (early, late) = times.split_at(times.partition_point(|&time| time < mixed));
    if from <= rates.last {
        work.expect(TRAVEL_COST * least_travel(&rates, from, early.last().copied().unwrap_or(0.0)), BUDGET_HINT)?;
    }
    let error = birth_death::evolve(&rates, &Pmf::new(start, vec![1.0]), Observations::new(early, work, visit))?;
    if let Some(steady) = steady.filter(|_| !late.is_empty()) {
        let limit = steady.whole(work, BUDGET_HINT)?;
        let snapshot = Snapshot::new(0, limit.first, &limit.mass);
        for index in early.len()..times.len() {
            work.spend(limit.mass.len() as f64, BUDGET_HINT)?;
            visit(snapshot.again(index));
        }
    }
    Ok(error)
}

/// About when the distribution from `start` looks settled; for an unstable queue, when its growth is plain.
/// A queue that would take too long to follow that far gets a horizon that can be afforded.
pub fn settling_time(queue: &Queue, start: usize) -> f64 {
    let rates = Rates::of(queue);
    let start = (start as f64).min(rates.last);
    let Some(steady) = steady(&rates) else {
        let filling = if start < rates.servers { rates.servers.ln_1p() / rates.mu } else { 0.0 };
        let growth = (rates.servers.max(start) / 2.0).clamp(40.0, 1e5);
        let by_drift = growth / rates.spare_service().abs();
        return filling + by_drift.min(growth * growth / rates.lambda).min(MAX_VARIANCE / rates.lambda);
    };
    let (time, Measures { l: mean, var_n, .. }) = (time_to_settle(&rates, &steady, start), steady.summary().measures);
    let pace = rates.leaving(mean) + rates.offered(mean.min(rates.last - 1.0));
    if var_n > MAX_VARIANCE { time.min(MAX_VARIANCE / pace) } else { time }
}

/// When only rounding is left of the start, even in states too rare to see.
fn time_to_mix(rates: &Rates, steady: &Stable, start: f64) -> f64 {
    // No step towards the mode is slower than the last one, from below or from above.
    let mode = steady.mode();
    let rising = if mode > 0.0 { rates.offered(mode - 1.0) } else { f64::INFINITY };
    let falling = if mode < rates.last { rates.leaving(mode + 1.0) } else { f64::INFINITY };
    MIXED * (time_to_settle(rates, steady, start) + (steady.summary().measures.var_n + 1.0) / rising.min(falling))
}

fn time_to_settle(rates: &Rates, steady: &Stable, start: f64) -> f64 {
    let Measures { l: mean, var_n: variance, .. } = steady.summary().measures;
    // The Rayleigh quotient of n bounds the slowest rate of decay by the flow over the variance.
    let relaxation = variance / rates.leaving(mean);
    // The bound is loosest for a distribution pressed against a wall.
    let pressed = (variance.sqrt() / mean.min(rates.last - mean)).min(1.0);
    let mut time = (4.5 + 4.0 * pressed) * relaxation;

    // Until it is within a standard deviation, the mean follows the drift, and its time of arrival spreads.
    const STAGES: i32 = 48;
    let (distance, near) = ((start - mean).abs(), variance.sqrt().max(0.5));
    let mut spread = 0.0;
    if distance > near {
        let shrink = (near / distance).powf(1.0 / f64::from(STAGES));
        for stage in 0..STAGES {
            let (away, step) = ((start - mean) * shrink.powi(stage), distance * shrink.powi(stage) * (1.0 - shrink));
            let n = mean + away * (1.0 + shrink) / 2.0;
            let activity = rates.offered(n) + rates.leaving(n);
            let speed = drift(rates, n).abs() + activity / away.abs();
            time += step / speed;
            spread += step * activity / speed.powi(3);
        }
    }
    time + 3.0 * spread.sqrt()
}

fn steady(rates: &Rates) -> Option<Stable> {
    rates.is_stable().then(|| Stable::new(*rates, &Work::full()).ok())?
}

fn drift(rates: &Rates, n: f64) -> f64 {
    rates.offered(n) - rates.leaving(n)
}

/// A lower bound on how far the mean moves by `horizon`. The drift weakens on the way, so the bound is the furthest
/// point, of a few tried, that the drift there would reach in time.
fn least_travel(rates: &Rates, from: f64, horizon: f64) -> f64 {
    let direction = drift(rates, from).signum();
    let reaches = |distance: &f64| {
        let n = from + direction * distance;
        (0.0..=rates.last).contains(&n) && direction * drift(rates, n) * horizon >= *distance
    };
    (10..32).map(|power| 2f64.powi(power)).take_while(reaches).last().unwrap_or(0.0)
}
