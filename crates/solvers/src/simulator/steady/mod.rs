//! One long run, for a queue's steady state.

mod batch_means;
mod bins;
mod distribution;
mod estimate;
pub(super) mod interval;
mod record;
mod repeats;
mod starts;
mod warnings;

pub use estimate::RunEstimates;
use models::queue::{Delay, Queue};
use numerics::error::Result;
use numerics::work::{BudgetHint, Work};
pub(super) use record::Detail;
pub use record::Record;
pub(super) use warnings::TINY_QUANTUM;

use super::cost::{Costs, EventMeter};
use super::engine::Engine;
use super::planning;
use super::streams::Stream;
use crate::measure::{Measure, Observer};
use crate::report::{Interval, Simulation};

const BUDGET_HINT: BudgetHint = BudgetHint("simulate", "Simulate fewer customers.");

/// Arrivals between two reports of progress.
const STRIDE: u64 = 1 << 16;

/// Arrivals to each of a long run's first batches. Smaller ones would only be joined again, at some cost.
const FIRST_BATCH: u64 = 32;

/// Runs until `customers` have arrived, and reports the measures of `ask.simulate`.
pub fn simulate(queue: &Queue, customers: u64, seed: u64, work: &Work) -> Result<Simulation> {
    estimate(queue, customers, seed, work).map(Simulation::from)
}

/// Runs until `customers` have arrived, and reports every measure.
pub(crate) fn estimate(queue: &Queue, customers: u64, seed: u64, work: &Work) -> Result<RunEstimates> {
    work.expect(customers as f64 * Costs::of(queue, Detail::Means).customer, BUDGET_HINT)?;
    let batch_size = if customers < 64 * FIRST_BATCH { 1 } else { FIRST_BATCH };
    let mut run = SteadyRun::keeping(Detail::Means, batch_size, queue, seed, work)?;
    while run.customers() < customers && !run.engine.is_overrun() {
        run.advance(STRIDE.min(customers - run.customers()), work)?;
        work.progress(run.customers() as f64 / customers as f64);
    }
    Ok(run.estimates())
}

/// A run that can be read and resumed any number of times. How it is cut into pieces changes nothing.
/// It has intervals from about 700 customers on.
pub struct SteadyRun {
    engine: Engine,
    record: Record,
    meter: EventMeter,
    /// What to say if the long run depends on the start.
    on_start: Option<&'static str>,
}

impl SteadyRun {
    pub fn new(queue: &Queue, seed: u64, work: &Work) -> Result<Self> {
        Self::keeping(Detail::Distributions, FIRST_BATCH, queue, seed, work)
    }

    fn keeping(detail: Detail, batch_size: u64, queue: &Queue, seed: u64, work: &Work) -> Result<Self> {
        planning::prepare(queue, work)?;
        let on_start = starts::warning(queue, work)?;
        Ok(Self { on_start, ..Self::watching(Engine::settled(queue, &Stream::new(seed)), detail, batch_size) })
    }

    fn watching(engine: Engine, detail: Detail, batch_size: u64) -> Self {
        let meter = EventMeter::new(engine.queue(), detail, BUDGET_HINT);
        Self { record: Record::new(&engine, detail, batch_size), engine, meter, on_start: None }
    }

    /// Runs until `customers` more have arrived, or the run has stopped at its limit. An error leaves it intact.
    pub fn advance(&mut self, customers: u64, work: &Work) -> Result<()> {
        work.expect(customers as f64 * self.meter.costs.customer, BUDGET_HINT)?;
        let target = self.engine.arrivals().saturating_add(customers);
        self.engine.run(target, &mut self.meter, work, &mut self.record)
    }

    pub fn customers(&self) -> u64 {
        self.engine.arrivals()
    }

    pub fn estimates(&self) -> RunEstimates {
        let mut estimates = self.record.estimates(self.engine.is_overrun());
        estimates.warnings.extend(self.on_start.map(str::to_owned));
        estimates
    }

    /// The reasons to distrust the run, leaving out rare events that none of `measures` rests on.
    pub fn warnings(&self, measures: &[Measure]) -> Vec<String> {
        let mut warnings = self.record.warnings(measures, self.engine.is_overrun());
        warnings.extend(self.on_start.map(str::to_owned));
        warnings
    }

    /// The long-run probability of each of `states`.
    pub fn probabilities(&self, observer: Observer, states: &[usize]) -> Vec<Interval> {
        self.record.probabilities(observer, states)
    }

    /// The least and the greatest state worth showing: about `neglect` of the time was spent outside them.
    pub fn bulk(&self, neglect: f64) -> (usize, usize) {
        self.record.bulk(neglect)
    }

    /// P(delay > t) for each of `times`.
    pub fn tail(&self, delay: Delay, times: &[f64]) -> Vec<Interval> {
        self.record.tail(delay, times)
    }

    /// The share of all arrivals who are served, and first start `within` a time.
    pub(crate) fn service_level(&self, within: f64) -> Interval {
        self.record.service_level(within)
    }

    /// The share of all arrivals who give up after waiting no longer than `within`.
    pub(crate) fn given_up(&self, within: f64) -> Interval {
        self.record.given_up(within)
    }

    /// The mean time until service first starts, of those who are served.
    pub(crate) fn answer_speed(&self) -> Interval {
        self.record.answer_speed()
    }

    /// The least t with P(delay ≤ t) ≥ p.
    pub fn quantile(&self, delay: Delay, p: f64) -> f64 {
        self.record.quantile(delay, p)
    }
}
