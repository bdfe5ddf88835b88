//! The number present: a birth–death chain within each period, and a jump where servers leave with their customers.

use models::schedule::{Period, Schedule};
use numerics::Pmf;
use numerics::birth_death::{self, BirthDeathRates, Observations, Snapshot};
use numerics::dense::add_scaled;
use numerics::error::{Error, Result};
use numerics::work::Work;

use super::BUDGET_HINT;

/// The mass that may be cut from either end of a distribution.
const NEGLIGIBLE: f64 = 1e-14;

/// The least work in carrying the mass past one state.
const TRAVEL_COST: f64 = 300.0;

/// The chain of one period.
#[derive(Clone, Copy)]
pub(super) struct Rates {
    period: Period,
    theta: f64,
    capacity: Option<usize>,
}

impl BirthDeathRates for Rates {
    fn birth(&self, n: usize) -> f64 {
        if self.capacity == Some(n) { 0.0 } else { self.period.lambda }
    }

    fn death(&self, n: usize) -> f64 {
        let busy = n.min(self.period.servers);
        busy as f64 * self.period.mu + (n - busy) as f64 * self.theta
    }

    fn last(&self) -> Option<usize> {
        self.capacity
    }

    /// Births never rise with the state, and deaths never fall.
    fn has_one_mode(&self) -> bool {
        self.period.lambda > 0.0 && self.death(1) > 0.0
    }
}

impl Rates {
    pub fn of(schedule: &Schedule, index: usize) -> Self {
        Self { period: schedule.at(index), theta: schedule.theta, capacity: schedule.capacity }
    }

    /// Shows `visit` the distribution at each of `times`, which ascend.
    pub fn evolve(&self, start: &Pmf, times: &[f64], work: &Work, visit: &mut dyn FnMut(Snapshot)) -> Result<()> {
        work.expect(TRAVEL_COST * self.least_travel(start.first, times.last().copied().unwrap_or(0.0)), BUDGET_HINT)?;
        let outcome = work.quietly(|| birth_death::resume(self, start, Observations::new(times, work, visit)));
        // The integrator's advice is about a horizon, which a schedule does not have.
        outcome.map(drop).map_err(|error| match error.is_over_budget() {
            true => Error::over_budget(BUDGET_HINT.0, BUDGET_HINT.1),
            false => error,
        })
    }

    /// A number of states that the mass surely climbs in `span`.
    fn least_travel(&self, from: usize, span: f64) -> f64 {
        let is_passed = |states: &usize| {
            let to = from + states;
            self.capacity.is_none_or(|room| to < room) && (self.period.lambda - self.death(to)) * span >= *states as f64
        };
        (10..30).map(|power| 1 << power).take_while(is_passed).last().unwrap_or(0) as f64
    }

    /// The distribution at each of `times`, which ascend.
    pub fn distributions(&self, start: &Pmf, times: &[f64], work: &Work) -> Result<Vec<Pmf>> {
        let mut all = Vec::with_capacity(times.len());
        self.evolve(start, times, work, &mut |snapshot| all.push(kept(&snapshot)))?;
        Ok(all)
    }
}

pub(super) fn kept(snapshot: &Snapshot) -> Pmf {
    trimmed(Pmf::new(snapshot.first, snapshot.mass().to_vec()))
}

/// The distribution after the change of staff that ends a period.
///
/// The number who leave the count is hypergeometric, so the servers are taken away one at a time: each is busy with
/// the chance min(n, s)/s.
pub(super) fn after_change(schedule: &Schedule, index: usize, mut present: Pmf, work: &Work) -> Result<Pmf> {
    let (servers, leaving) = (schedule.at(index).servers, schedule.finishing_after(index));
    if present.first >= servers {
        return Ok(Pmf::new(present.first - leaving, present.mass));
    }
    for servers in (servers - leaving + 1..=servers).rev() {
        work.spend(30.0 + 2.0 * present.mass.len() as f64, BUDGET_HINT)?;
        if present.first > 0 && present.mass[0] > 0.0 {
            present.first -= 1;
            present.mass.insert(0, 0.0);
        }
        let (per_server, mut from_above) = (1.0 / servers as f64, 0.0);
        for (offset, mass) in present.mass.iter_mut().enumerate().rev() {
            let gone = *mass * ((present.first + offset) as f64 * per_server).min(1.0);
            *mass = *mass - gone + std::mem::replace(&mut from_above, gone);
        }
        if servers % 32 == 0 {
            present = trimmed(present);
        }
    }
    Ok(trimmed(present))
}

/// Without its negligible ends or negative specks, and adding up to 1.
pub(super) fn trimmed(Pmf { first, mut mass, .. }: Pmf) -> Pmf {
    fn negligible<'a>(from_end: impl Iterator<Item = &'a f64>) -> usize {
        let mut sum = 0.0;
        let is_negligible = |mass: &&f64| {
            sum += **mass;
            sum < NEGLIGIBLE
        };
        from_end.take_while(is_negligible).count()
    }
    mass.iter_mut().for_each(|mass| *mass = if *mass > 0.0 { *mass } else { 0.0 });
    mass.truncate(mass.len() - negligible(mass.iter().rev()));
    let below = negligible(mass.iter());
    mass.drain(..below);
    let scale = 1.0 / mass.iter().sum::<f64>();
    mass.iter_mut().for_each(|mass| *mass *= scale);
    Pmf::new(first + below, mass)
}

/// A weighted sum, which may have either sign.
pub(super) fn combined(terms: &[(f64, &Pmf)]) -> Pmf {
    let terms = || terms.iter().filter(|term| !term.1.mass.is_empty());
    let first = terms().map(|term| term.1.first).min().unwrap_or(0);
    let mut mass = vec![0.0; terms().map(|term| term.1.end()).max().unwrap_or(0) - first];
    for (weight, term) in terms() {
        add_scaled(&mut mass[term.first - first..term.end() - first], *weight, &term.mass);
    }
    Pmf::new(first, mass)
}

/// What each state gains from `start` to `end`. A faint tail that was only cut has not flowed anywhere.
pub(super) fn gains(start: &Pmf, end: &Pmf) -> Pmf {
    let mut gains = combined(&[(1.0, end), (-1.0, start)]);
    let is_faint = |n: usize| start.at(n).max(end.at(n)) < 2.0 * NEGLIGIBLE;
    (gains.first..).zip(&mut gains.mass).filter(|&(n, _)| is_faint(n)).for_each(|(_, gain)| *gain = 0.0);
    gains
}

/// The sum of the differences between two distributions. No later period makes it larger.
pub(in crate::schedule) fn distance(one: &Pmf, other: &Pmf) -> f64 {
    combined(&[(1.0, one), (-1.0, other)]).mass.iter().map(|gap| gap.abs()).sum()
}
