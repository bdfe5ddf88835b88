//! The time that a birth–death chain spends in each state, from where it begins and ends alone.
//!
//! What crosses the cut between n and n + 1 is what the states above it gain. With qₙ the time in state n,
//!
//! ```text
//! λₙ qₙ − μₙ₊₁ qₙ₊₁ = Σ_{m > n} (p_m(end) − p_m(start)),      Σ qₙ = the time in all.
//! ```
//!
//! The recurrence is run outward from the mode, the direction in which it shrinks errors.

use std::ops::Range;

use numerics::Pmf;
use numerics::birth_death::BirthDeathRates;
use numerics::error::Result;
use numerics::work::Work;

use super::{BUDGET_HINT, check_size, present};

/// With fewer jumps than this the differences are mostly rounding, and the trapezoid is good to its square.
const FEWEST_JUMPS: f64 = 1e-6;
/// The chance of an excursion that is left out.
const NEGLIGIBLE: f64 = 1e-15;

pub(super) fn time_in_states(
    rates: &impl BirthDeathRates,
    [start, end]: [&Pmf; 2],
    span: f64,
    work: &Work,
) -> Result<Pmf> {
    let top = start.end().max(end.end()) - 1;
    let jumps = span * (rates.birth(0) + rates.death(top));
    if jumps < FEWEST_JUMPS {
        return Ok(present::combined(&[(span / 2.0, start), (span / 2.0, end)]));
    }
    // Against its drift the chain strays no further than a walk that has none.
    let strayed = with_excursions(rates, start.first..start.end(), (8.0 * jumps.sqrt() + 30.0) as usize)?;
    let states = strayed.start.min(end.first)..strayed.end.max(end.end());
    check_size(states.len())?;
    let mut time = from_gains(rates, &present::gains(start, end), states, span, work)?;
    time.mass.iter_mut().for_each(|time| *time = time.max(0.0));
    let scale = span / time.mass.iter().sum::<f64>();
    time.mass.iter_mut().for_each(|time| *time *= scale);
    Ok(time)
}

/// `states`, and those within `reach` of them that the chain may visit.
pub(super) fn with_excursions(
    rates: &impl BirthDeathRates,
    states: Range<usize>,
    reach: usize,
) -> Result<Range<usize>> {
    let (mut low, mut high, mut chance) = (states.start, states.end - 1, 1.0f64);
    while chance > NEGLIGIBLE && rates.birth(high) > 0.0 && high + 1 - states.end < reach {
        chance = (chance * rates.birth(high) / rates.death(high + 1)).min(1.0);
        high += 1;
        check_size(high - low)?;
    }
    chance = 1.0;
    while chance > NEGLIGIBLE && low > 0 && rates.death(low) > 0.0 && states.start - low < reach {
        chance = (chance * rates.death(low) / rates.birth(low - 1)).min(1.0);
        low -= 1;
    }
    Ok(low..high + 1)
}

/// Solves the equations on `states`, given what each gains, so that the times add up to `total`.
pub(super) fn from_gains(
    rates: &impl BirthDeathRates,
    gains: &Pmf,
    states: Range<usize>,
    total: f64,
    work: &Work,
) -> Result<Pmf> {
    work.spend(20.0 * states.len() as f64, BUDGET_HINT)?;
    let (first, width) = (states.start, states.len());
    let mode = (1..width).take_while(|&at| rates.death(first + at) < rates.birth(first + at - 1)).count();
    // Each cut's flux is summed from the nearer end, so that a faint tail keeps its digits.
    let mut flux = vec![0.0; width];
    let mut sum = 0.0;
    for at in (mode + 1..width).rev() {
        sum += gains.at(first + at);
        flux[at] = sum;
    }
    sum = 0.0;
    for (at, flux) in flux[..mode].iter_mut().enumerate() {
        sum -= gains.at(first + at);
        *flux = sum;
    }
    // The solution with no time at the mode, and the one with no flux.
    let (mut time, mut balanced) = (flux, vec![1.0; width]);
    for at in mode + 1..width {
        let (up, per_down) = (rates.birth(first + at - 1), 1.0 / rates.death(first + at));
        (time[at], balanced[at]) = ((up * time[at - 1] - time[at]) * per_down, balanced[at - 1] * up * per_down);
    }
    for at in (0..mode).rev() {
        let (down, per_up) = (rates.death(first + at + 1), 1.0 / rates.birth(first + at));
        (time[at], balanced[at]) = ((down * time[at + 1] + time[at]) * per_up, balanced[at + 1] * down * per_up);
    }
    let at_mode = (total - time.iter().sum::<f64>()) / balanced.iter().sum::<f64>();
    numerics::dense::add_scaled(&mut time, at_mode, &balanced);
    Ok(Pmf::new(first, time))
}
