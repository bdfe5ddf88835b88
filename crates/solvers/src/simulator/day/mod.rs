//! Simulates a schedule: independent days, or for a repeating day one run of many. Intervals are by batch means.

mod line;
mod station;
mod tallies;

use models::schedule::Schedule;
use numerics::Pmf;
use numerics::birth_death::Snapshot;
use numerics::error::{Error, Result};
use numerics::work::{BudgetHint, Work};
use station::Station;
use tallies::Tallies;

use super::histogram::Histogram;
use super::streams::Stream;
use super::student;
use crate::report::Method;
use crate::schedule::{Day, Moment, PeriodMeasures, Request, Tally, unstable};

const BUDGET_HINT: BudgetHint =
    BudgetHint("service", "Take less traffic, or exponential service, which is solved exactly.");

const BATCHES: usize = 20;
/// A repeating day is first run for as long as this many batches, and that is not counted.
const WARM_UP: usize = 3;
/// Work for one customer, and for one period or look at the number present.
const CUSTOMER_COST: f64 = 120.0;
const PERIOD_COST: f64 = 60.0;
/// The most pairs of a time and a state that are counted.
const MAX_CELLS: usize = 8_000_000;
/// With fewer days, a period's chance near a half may not be known to within 0.1.
const FEW_DAYS: usize = 100;

const FEW: &str = "Fewer than 100 days were simulated, so each period is only roughly known.";
const UNSETTLED: &str = "The line carries over for many days, so the run may not have settled, and its intervals may \
    be too narrow.";

/// Runs as many days as hold about `customers`.
pub(crate) fn simulate_day(
    schedule: &Schedule,
    request: &Request,
    (customers, seed): (u64, u64),
    work: &Work,
    visit: &mut dyn FnMut(Snapshot),
) -> Result<Day> {
    let (count, moments) = (schedule.periods.len(), Moment::all(schedule, &request.times));
    let afterwards = moments.last().filter(|last| last.period == count).map_or(0.0, |last| last.elapsed);
    let start = if schedule.repeats { 0 } else { request.start };
    let in_a_day = schedule.demand() + afterwards * schedule.at(count).lambda + start as f64;
    let day_cost = CUSTOMER_COST * in_a_day + PERIOD_COST * (count + moments.len()) as f64;
    let in_batch = ((CUSTOMER_COST * customers as f64 / day_cost) as usize / BATCHES).max(1);
    let days = in_batch * BATCHES;
    work.expect(day_cost * days as f64, BUDGET_HINT)?;

    let seed = Stream::new(seed);
    let mut station = Station::new(schedule, Tallies::new(BATCHES, count, request.within), &seed, work);
    let mut counts = vec![Histogram::default(); moments.len()];
    if schedule.repeats {
        (0..WARM_UP * in_batch).try_for_each(|_| station.run_day(None, &[], &mut |_, _| {}))?;
    }
    let mut line_halfway = 0;
    for day in 0..days {
        work.spend(PERIOD_COST * moments.len() as f64, BUDGET_HINT)?;
        if !schedule.repeats {
            station.restart(start, &seed.branch(day as u64))?;
        }
        let mut cells = 0;
        station.run_day(Some(day / in_batch), &moments, &mut |index, present| {
            cells += counts[index].reach_of(present as i32);
            if cells <= MAX_CELLS {
                *counts[index].at_mut(present as i32) += 1.0;
            }
        })?;
        if cells > MAX_CELLS {
            return Err(Error::new("times", "The days spread over too many states to count. Ask for fewer times."));
        }
        line_halfway = if day == days / 2 { station.waiting() } else { line_halfway };
        // A line with no drift strays by about the square root of the customers that pass.
        let has_grown = station.waiting().saturating_sub(line_halfway) as f64 > 4.0 * (in_a_day * days as f64).sqrt();
        if day + 1 == days && has_grown && schedule.has_unknown_stability() {
            return Err(unstable());
        }
        if !schedule.repeats || day + 1 == days {
            station.run_until_started()?;
        }
        work.progress((day + 1) as f64 / days as f64);
    }
    for (index, shares) in counts.iter().map(Histogram::shares).enumerate() {
        visit(Snapshot::new(index, shares.first, &shares.mass));
    }
    let (batches, states) = station.tallies.finish();
    Ok(estimate(schedule, &batches, states, days))
}

/// `batches` holds a tally for each period of each batch.
fn estimate(schedule: &Schedule, batches: &[Vec<Tally>], states: Pmf, days: usize) -> Day {
    let by_period: Vec<Vec<Tally>> =
        (0..schedule.periods.len()).map(|index| batches.iter().map(|batch| batch[index]).collect()).collect();
    let whole_days: Vec<Tally> = batches.iter().map(|batch| Tally::over_periods(batch)).collect();
    let student = student((BATCHES - 1) as f64);
    // The arrivals are known, so their count is given and not estimated.
    let known = |measures: &mut PeriodMeasures, arrivals| measures.arrivals = arrivals;
    let half_widths = |batches: &[Tally]| PeriodMeasures { arrivals: 0.0, ..half_widths(batches, student) };
    let doubts = [(days < FEW_DAYS, FEW), (schedule.repeats && carries_over(&whole_days), UNSETTLED)];
    let mut day = Day::new(Method::Simulated, &by_period.iter().map(Tally::over_days).collect::<Vec<_>>());
    day.periods.iter_mut().zip(&schedule.periods).for_each(|(one, period)| known(one, period.lambda * schedule.period));
    known(&mut day.total, schedule.demand());
    Day {
        half_widths: by_period.iter().map(|batches| half_widths(batches)).collect(),
        total_half_widths: Some(half_widths(&whole_days)),
        warnings: doubts.iter().filter(|doubt| doubt.0).map(|doubt| doubt.1.to_owned()).collect(),
        states,
        ..day
    }
}

/// Of a ratio of totals, from how far each batch strays from it.
fn half_widths(batches: &[Tally], student: f64) -> PeriodMeasures {
    let (all, count) = (Tally::over_days(batches), batches.len() as f64);
    PeriodMeasures::from_ratios(|ratio| {
        let (above, below) = ratio(&all);
        let strays = batches
            .iter()
            .map(ratio)
            .map(|(own_above, own_below)| own_above / below - above / below * own_below / below);
        student * (strays.map(|stray| stray * stray).sum::<f64>() * count / (count - 1.0)).sqrt()
    })
}

/// Whether one batch's line says much about the next one's.
fn carries_over(batches: &[Tally]) -> bool {
    let mean = Tally::over_days(batches).waiting / batches.len() as f64;
    let strays: Vec<f64> = batches.iter().map(|batch| batch.waiting - mean).collect();
    let together: f64 = strays.windows(2).map(|pair| pair[0] * pair[1]).sum();
    together > 0.45 * strays.iter().map(|stray| stray * stray).sum::<f64>()
}
