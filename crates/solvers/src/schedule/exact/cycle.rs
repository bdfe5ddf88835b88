//! The distribution with which a repeating day both starts and ends.
//!
//! Most days forget their start within a few periods, and one day from empty is enough. Where the line carries over for
//! many days, the fixed point is found by the mixing of Anderson (1965), "Iterative procedures for nonlinear integral
//! equations". Each step first moves the slowly changing part of the distribution as far as the chain with the day's
//! average rates would, which keeps the number of days small however near to overload the day is.

use models::schedule::Schedule;
use numerics::Pmf;
use numerics::birth_death::BirthDeathRates;
use numerics::dense::{Lu, Matrix, dot};
use numerics::error::{Error, Result};
use numerics::work::Work;

use super::present::{self, Rates, combined, distance};
use super::{BUDGET_HINT, flux};

/// Two distributions as near as this differ only by the integrator's error.
const SAME: f64 = 1e-10;
/// A step that has stopped shrinking is that error, magnified by the number of days that the line remembers.
const NEARLY_SAME: f64 = 1e-5;
/// The steps that are mixed.
const MEMORY: usize = 8;
/// In a day with fewer events than this, the distribution moves less than its rounding can show.
const FEWEST_EVENTS: f64 = 1e-5;
const MAX_DAYS: usize = 200;

pub(super) fn settled_start(schedule: &Schedule, work: &Work) -> Result<Pmf> {
    if schedule.demand() > 0.0 && schedule.demand() + schedule.most_served() < FEWEST_EVENTS {
        return Err(Error::new("period", "Next to nobody comes or goes in a day this short. Lengthen the periods."));
    }
    let (count, mut present) = (schedule.periods.len(), Pmf::new(0, vec![1.0]));
    let mut first_day = Vec::new();
    for index in 0..count {
        present = next_start(schedule, index, &present, work)?;
        first_day.extend((index + 1).is_power_of_two().then(|| present.clone()));
    }
    let (first_end, mut first_day) = (present.clone(), first_day.iter());
    // Unless the day is long enough to move anyone, two days that agree show nothing.
    let same = SAME * schedule.demand().min(1.0);
    for index in 0..count {
        present = next_start(schedule, index, &present, work)?;
        if (index + 1).is_power_of_two() && first_day.next().is_some_and(|then| distance(then, &present) <= same) {
            return Ok(first_end);
        }
    }
    fixed_point(schedule, present, work)
}

fn next_start(schedule: &Schedule, index: usize, start: &Pmf, work: &Work) -> Result<Pmf> {
    let end = Rates::of(schedule, index).distributions(start, &[schedule.period], work)?.pop().unwrap_or_default();
    present::after_change(schedule, index, end, work)
}

fn fixed_point(schedule: &Schedule, mut start: Pmf, work: &Work) -> Result<Pmf> {
    let average = AverageRates::of(schedule);
    // The latest starts, each with the step that it calls for.
    let mut history: Vec<[Pmf; 2]> = Vec::new();
    let (mut least, mut best, mut days_since) = (f64::INFINITY, Pmf::default(), 0);
    for _ in 0..MAX_DAYS {
        let end =
            (0..schedule.periods.len()).try_fold(start.clone(), |at, index| next_start(schedule, index, &at, work))?;
        let change = present::gains(&start, &end);
        let states = flux::with_excursions(&average, change.first..change.end(), usize::MAX)?;
        let still_to_come = flux::from_gains(&average, &change, states, 0.0, work)?;
        let step = combined(&[(1.0, &change), (-1.0, &still_to_come)]);
        let size: f64 = step.mass.iter().map(|mass| mass.abs()).sum();
        days_since = if size < least / 2.0 { 0 } else { days_since + 1 };
        if size < least {
            (least, best) = (size, end);
        }
        if least <= SAME || least <= NEARLY_SAME && days_since > 1 {
            return Ok(best);
        }
        history.drain(..(history.len() + 1).saturating_sub(MEMORY));
        history.push([start, step]);
        work.spend((history[0][1].mass.len() * MEMORY * MEMORY) as f64, BUDGET_HINT)?;
        start = present::trimmed(mixed(&history));
    }
    let why = "The line changes too slowly from day to day for its cycle to be found.";
    Err(Error::new("repeat", format!("{why} Add staff, lengthen the periods, or let the day start empty.")))
}

/// The mean of the stepped starts under the weights that make the same mean of the steps least.
fn mixed(history: &[[Pmf; 2]]) -> Pmf {
    let overlap = |one: &Pmf, other: &Pmf| {
        let states = one.first.max(other.first)..one.end().min(other.end());
        let [one, other] = [one, other].map(|step| &step.mass[(states.start - step.first).min(step.mass.len())..]);
        dot(&one[..states.len()], &other[..states.len()])
    };
    let count = history.len();
    let sizes: Vec<f64> = history.iter().map(|[_, step]| overlap(step, step).sqrt()).collect();
    let cosine = |i: usize, j: usize| overlap(&history[i][1], &history[j][1]) / (sizes[i] * sizes[j]);
    let gram = Matrix::from_fn(count, count, |i, j| if i == j { 1.0 + 1e-10 } else { cosine(i, j) });
    let per_size: Vec<f64> = sizes.iter().map(|size| 1.0 / size).collect();
    let solved = Lu::new(&gram).map_or_else(|| per_size.clone(), |gram| gram.solve_row(&per_size));
    let total = dot(&solved, &per_size);
    let weighted = |(at, pair): (usize, &'_ [Pmf; 2])| {
        (solved[at] * per_size[at] / total, combined(&[(1.0, &pair[0]), (1.0, &pair[1])]))
    };
    let terms: Vec<(f64, Pmf)> = history.iter().enumerate().map(weighted).collect();
    combined(&terms.iter().map(|(weight, stepped)| (*weight, stepped)).collect::<Vec<_>>())
}

/// The mean number of births and of deaths in a whole day spent in each state.
struct AverageRates {
    births: f64,
    capacity: Option<usize>,
    /// The deaths are linear in the state between one period's staff and the next larger.
    corners: Vec<Corner>,
}

struct Corner {
    state: usize,
    deaths: f64,
    slope: f64,
}

impl AverageRates {
    fn of(schedule: &Schedule) -> Self {
        let deaths = |n: usize| {
            let in_period = |index: usize| {
                let servers = schedule.at(index).servers;
                let taken_along =
                    schedule.finishing_after(index) as f64 * n.min(servers) as f64 / servers.max(1) as f64;
                schedule.period * Rates::of(schedule, index).death(n) + taken_along
            };
            (0..schedule.periods.len()).map(in_period).sum::<f64>()
        };
        let mut corners: Vec<usize> = schedule.periods.iter().map(|period| period.servers).chain([0]).collect();
        corners.sort_unstable();
        corners.dedup();
        let corner = |state: usize| Corner { state, deaths: deaths(state), slope: deaths(state + 1) - deaths(state) };
        Self {
            births: schedule.demand(),
            capacity: schedule.capacity,
            corners: corners.into_iter().map(corner).collect(),
        }
    }
}

impl BirthDeathRates for AverageRates {
    fn birth(&self, n: usize) -> f64 {
        if self.capacity == Some(n) { 0.0 } else { self.births }
    }

    fn death(&self, n: usize) -> f64 {
        let corner = &self.corners[self.corners.partition_point(|corner| corner.state <= n) - 1];
        corner.deaths + (n - corner.state) as f64 * corner.slope
    }

    fn last(&self) -> Option<usize> {
        self.capacity
    }
}
