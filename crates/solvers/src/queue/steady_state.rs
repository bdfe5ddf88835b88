//! The best that can be said of a queue's steady state: theory where there is some, and simulation for the rest.

use models::queue::{Delay, Queue};
use numerics::deferred;
use numerics::error::Result;
use numerics::work::Work;
use serde::{Deserialize, Serialize};

use super::quantile::quantile;
use super::{Solution, Summary, solve};
use crate::measure::{Measure, Measures, Observer};
use crate::report::{Interval, Method};
use crate::simulator::SteadyRun;

/// Every run that stands in for theory has this seed, so that its numbers move smoothly with the parameters.
pub(crate) const SEED: u64 = 1;

/// Some numbers and how they were found.
#[derive(Clone, Debug, Default)]
pub struct Estimate {
    pub values: Vec<f64>,
    /// Empty unless simulated.
    pub half_widths: Vec<f64>,
    pub method: Method,
}

impl Estimate {
    /// Whether the run saw so little of some value that it could be out by half.
    pub(crate) fn is_rough(&self) -> bool {
        self.values.iter().zip(&self.half_widths).any(|(value, half_width)| value.is_nan() || *value < 2.0 * half_width)
    }

    pub(super) fn exact(values: Vec<f64>) -> Self {
        Self { values, ..Self::default() }
    }
}

impl From<Vec<Interval>> for Estimate {
    fn from(intervals: Vec<Interval>) -> Self {
        let (values, half_widths) = intervals.iter().map(|interval| (interval.mean, interval.half_width)).unzip();
        Self { values, half_widths, method: Method::Simulated }
    }
}

/// A summary whose gaps are filled by simulation.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Estimates {
    pub summary: Summary,
    /// NaN for each measure that was not simulated.
    pub half_widths: Measures,
    /// The standard approximation, where simulation has taken its place.
    pub approximation: Option<Summary>,
    /// Reasons to distrust the intervals.
    pub warnings: Vec<String>,
}

impl From<Summary> for Estimates {
    fn from(summary: Summary) -> Self {
        Self { summary, half_widths: Measures::UNKNOWN, approximation: None, warnings: Vec::new() }
    }
}

impl Estimates {
    pub fn value(&self, measure: Measure) -> f64 {
        measure.of(&self.summary.measures)
    }

    pub fn half_width(&self, measure: Measure) -> Option<f64> {
        Some(measure.of(&self.half_widths)).filter(|half_width| !half_width.is_nan())
    }

    pub fn method(&self, measure: Measure) -> Method {
        self.half_width(measure).map_or(self.summary.method, |_| Method::Simulated)
    }
}

/// When simulation takes over from theory.
#[derive(Clone, Copy)]
pub enum Fallback<'a> {
    /// Whenever a wanted measure has no exact value.
    UnlessExact,
    /// Only if theory, exact or approximate, has no value for one of these, or a run has been needed already.
    UnlessKnown(&'a [Measure]),
}

/// The one place where a queue's steady state falls back from theory to simulation.
pub struct SteadyState {
    pub queue: Queue,
    solution: Option<Box<dyn Solution>>,
    run: Option<SteadyRun>,
    /// The measures that the run has stood in for.
    simulated: Vec<Measure>,
    /// How long the run should be, if one is needed.
    pub customers: u64,
}

impl SteadyState {
    pub fn new(queue: Queue, customers: u64, work: &Work) -> Result<Self> {
        Ok(Self { solution: solve(&queue, work)?, queue, run: None, simulated: Vec::new(), customers })
    }

    /// What theory alone says, exactly or approximately.
    fn theory(&self) -> Option<&Summary> {
        self.solution.as_deref().map(Solution::summary)
    }

    pub fn is_stable(&self) -> bool {
        self.theory().is_none_or(|summary| summary.stable)
    }

    pub fn has_simulated(&self) -> bool {
        self.run.is_some()
    }

    /// The reasons to distrust what has been simulated so far; none if theory has answered everything.
    pub fn warnings(&self) -> Vec<String> {
        self.run.as_ref().map_or_else(Vec::new, |run| run.warnings(&self.simulated))
    }

    fn lean_on(&mut self, measure: Measure) {
        if !self.simulated.contains(&measure) {
            self.simulated.push(measure);
        }
    }

    pub(super) fn exact_measure(&self, measure: Measure) -> Option<f64> {
        let summary = self.theory().filter(|summary| summary.method == Method::Exact)?;
        Some(measure.of(&summary.measures)).filter(|value| !value.is_nan())
    }

    pub(super) fn run(&mut self, work: &Work) -> Result<&SteadyRun> {
        let run = simulate(self.run.take(), &self.queue, self.customers, work)?;
        Ok(self.run.insert(run))
    }

    pub(super) fn exactly<T>(&self, ask: impl FnOnce(&dyn Solution) -> Result<Option<T>>) -> Result<Option<T>> {
        self.solution.as_deref().map_or(Ok(None), ask)
    }

    /// The summary, with the `wanted` measures simulated where `fallback` says so.
    pub fn estimates(&mut self, wanted: &[Measure], fallback: Fallback, work: &Work) -> Result<Estimates> {
        let (exact, approximation) = match self.theory().cloned() {
            Some(summary) if summary.method == Method::Exact || !summary.stable => (Some(summary), None),
            other => (None, other),
        };
        let has = |summary: &Summary, measures: &[Measure]| {
            !summary.stable || measures.iter().all(|measure| !measure.of(&summary.measures).is_nan())
        };
        let known = match fallback {
            Fallback::UnlessKnown(needed) if !self.has_simulated() => self.theory().filter(|known| has(known, needed)),
            _ => None,
        };
        if let Some(summary) = known.or(exact.as_ref().filter(|exact| has(exact, wanted))) {
            return Ok(summary.clone().into());
        }
        let mut half_widths = Measures::UNKNOWN;
        let estimates = self.run(work)?.estimates();
        let mut summary = exact.unwrap_or_else(|| Summary {
            method: Method::Simulated,
            class_w: estimates.class_w.iter().map(|interval| interval.mean).collect(),
            // The approximation's notes matter here only if they explain an infinite mean.
            notes: approximation
                .iter()
                .filter(|summary| summary.measures.w.is_infinite())
                .flat_map(|summary| summary.notes.clone())
                .collect(),
            ..Summary::exact("discrete-event simulation", Measures::UNKNOWN)
        });
        for measure in Measure::ALL {
            // No run, however long, can show that a mean is infinite.
            if approximation.as_ref().is_some_and(|summary| measure.of(&summary.measures) == f64::INFINITY) {
                *measure.within(&mut summary.measures) = f64::INFINITY;
            } else if measure.of(&summary.measures).is_nan() {
                *measure.within(&mut summary.measures) = measure.of(&estimates.mean);
                *measure.within(&mut half_widths) = measure.of(&estimates.half_width);
                if wanted.contains(&measure) {
                    self.lean_on(measure);
                }
            }
        }
        Ok(Estimates { summary, half_widths, approximation, warnings: self.warnings() })
    }

    pub fn class_w(&mut self, work: &Work) -> Result<Estimate> {
        let classes = self.queue.classes.len();
        let known = match self.theory().filter(|summary| summary.class_w.len() == classes) {
            Some(summary) => Estimate { method: summary.method, ..Estimate::exact(summary.class_w.clone()) },
            None => Estimate::exact(vec![f64::NAN; classes]),
        };
        if !self.is_stable() || !known.values.iter().any(|time| time.is_nan()) {
            return Ok(known);
        }
        let seen = self.run(work)?.estimates().class_w.into_iter().zip(known.values);
        let times = seen.map(|(seen, mean)| if mean.is_nan() { seen } else { Interval { mean, half_width: 0.0 } });
        Ok(times.collect::<Vec<_>>().into())
    }

    pub fn probabilities(&mut self, observer: Observer, states: &[usize], work: &Work) -> Result<Estimate> {
        match self.exactly(|solution| solution.probabilities(observer, states, work))? {
            Some(values) => Ok(Estimate::exact(values)),
            None if !self.is_stable() => Ok(Estimate::exact(vec![f64::NAN; states.len()])),
            None => Ok(self.run(work)?.probabilities(observer, states).into()),
        }
    }

    /// The states that hold all but about `neglect` of the time; `None` without a steady state.
    pub fn bulk(&mut self, neglect: f64, work: &Work) -> Result<Option<(usize, usize)>> {
        match self.exactly(|solution| solution.bulk(neglect, work))? {
            None if self.is_stable() => Ok(Some(self.run(work)?.bulk(neglect))),
            known => Ok(known),
        }
    }

    pub fn tail(&mut self, delay: Delay, times: &[f64], work: &Work) -> Result<Estimate> {
        match self.exactly(|solution| solution.tail(delay, times, work))? {
            Some(values) => Ok(Estimate::exact(values)),
            None if !self.is_stable() => Ok(Estimate::exact(vec![f64::NAN; times.len()])),
            None => {
                if delay == Delay::Wait {
                    self.lean_on(Measure::PWait);
                }
                let longest = self.queue.longest(delay).unwrap_or(f64::INFINITY);
                let seen = self.run(work)?.tail(delay, times).into_iter().zip(times);
                let tail = seen.map(|(seen, &time)| if time < longest { seen } else { Interval::default() });
                Ok(tail.collect::<Vec<_>>().into())
            }
        }
    }

    /// For each p, the least t with P(delay ≤ t) ≥ p, to the relative `tolerance`.
    pub fn quantiles(&mut self, delay: Delay, levels: &[f64], tolerance: f64, work: &Work) -> Result<Estimate> {
        if !self.is_stable() {
            return Ok(Estimate::exact(vec![f64::NAN; levels.len()]));
        }
        let longest = self.queue.longest(delay);
        if let Some(longest) = longest.filter(|_| levels.iter().all(|&p| p == 1.0)) {
            return Ok(Estimate::exact(vec![longest; levels.len()]));
        }
        if self.exactly(|solution| solution.tail(delay, &[0.0], work))?.is_none() {
            if delay == Delay::Wait {
                self.lean_on(Measure::PWait);
            }
            let run = self.run(work)?;
            let values = levels.iter().map(|&p| longest.filter(|_| p == 1.0).unwrap_or_else(|| run.quantile(delay, p)));
            return Ok(Estimate { method: Method::Simulated, ..Estimate::exact(values.collect()) });
        }
        let measures = self.theory().map_or(Measures::UNKNOWN, |summary| summary.measures);
        let mean = if delay == Delay::Wait { measures.wq / measures.p_wait } else { measures.w };
        let scale = if mean.is_normal() { mean } else { self.queue.mean_service() };
        let (service, classes) = (&self.queue.service, self.queue.classes.len().max(1));
        let values = service.atoms().map_or(usize::from(service.range().1.is_finite()), |atoms| atoms.len());
        let steps = values * classes;
        // The search only nears a jump. Those of the time in the system are at the service times.
        let pooled = (steps > 0 && delay == Delay::Sojourn).then(|| self.queue.pooled());
        let jumps = pooled.and_then(|pooled| Some((pooled.service.atoms()?, pooled.mu)));
        let snapped = |found: f64| {
            let mut jumps = jumps.iter().flat_map(|(atoms, mu)| atoms.iter().map(move |atom| atom.0 / mu));
            jumps.find(|jump| (jump - found).abs() <= (tolerance + 2e-13) * jump).unwrap_or(found)
        };
        let mut tail = |t: f64| Ok(self.tail(delay, &[t], work)?.values[0]);
        let values = levels.iter().map(|&p| match p {
            1.0 => Ok(longest.unwrap_or(f64::INFINITY)),
            _ => quantile(&mut tail, p, (scale, steps), tolerance).map(snapped),
        });
        values.collect::<Result<_>>().map(Estimate::exact)
    }
}

deferred!(
    /// Starts or resumes a run, until it has had so many customers.
    fn simulate(run: Option<SteadyRun>, queue: &Queue, customers: u64, work: &Work) -> Result<SteadyRun> {
        let mut run = run.map_or_else(|| SteadyRun::new(queue, SEED, work), Ok)?;
        run.advance(customers.saturating_sub(run.customers()), work)?;
        Ok(run)
    }
);
