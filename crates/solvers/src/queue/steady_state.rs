//! The best that can be said of a queue's steady state: theory where there is some, then a fit, then simulation.

use std::cell::OnceCell;

use models::queue::{Delay, Queue};
use numerics::deferred;
use numerics::error::Result;
use numerics::work::Work;

use super::method::fit;
use super::quantile::quantile;
use super::{Estimate, Estimates, Solution, Summary, solve};
use crate::measure::{Measure, Measures, Observer};
use crate::report::{Interval, Method};
use crate::simulator::{RunEstimates, SteadyRun};

/// Every run that stands in for theory has this seed, so that its numbers move smoothly with the parameters.
pub(crate) const SEED: u64 = 1;

/// When simulation takes over from theory.
#[derive(Clone, Copy)]
pub enum Fallback<'a> {
    /// Whenever theory, exact or approximate, has no value for a wanted measure.
    ForAnyGap,
    /// Only if it has none for one of these, or none at all, or a run has been needed already.
    UnlessKnown(&'a [Measure]),
}

/// The one place where a queue's steady state falls back from theory to simulation.
pub struct SteadyState {
    pub queue: Queue,
    solution: Option<Box<dyn Solution>>,
    fit: OnceCell<Option<Box<dyn Solution>>>,
    run: Option<SteadyRun>,
    /// The measures that the run has stood in for.
    simulated: Vec<Measure>,
    /// How long the run should be, if one is needed.
    pub customers: u64,
}

impl SteadyState {
    pub fn new(queue: Queue, customers: u64, work: &Work) -> Result<Self> {
        Ok(Self {
            solution: solve(&queue, work)?,
            queue,
            fit: OnceCell::new(),
            run: None,
            simulated: Vec::new(),
            customers,
        })
    }

    /// What theory alone says, exactly or approximately.
    pub fn theory(&self) -> Option<&Summary> {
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
        self.run.as_ref().and_then(|run| warnings_of(run, &self.simulated).ok()).unwrap_or_default()
    }

    fn lean_on(&mut self, measure: Measure) {
        if !self.simulated.contains(&measure) {
            self.simulated.push(measure);
        }
    }

    pub(super) fn exact_measure(&self, measure: Measure) -> Option<f64> {
        let estimates = Estimates::new(&self.queue, self.theory());
        Some(estimates.value(measure)).filter(|value| !value.is_nan() && estimates.method(measure) == Method::Exact)
    }

    pub(super) fn run(&mut self, work: &Work) -> Result<&SteadyRun> {
        let run = simulate(self.run.take(), &self.queue, self.customers, work)?;
        Ok(self.run.insert(run))
    }

    pub(super) fn exactly<T>(&self, ask: impl FnOnce(&dyn Solution) -> Result<Option<T>>) -> Result<Option<T>> {
        self.solution.as_deref().filter(|solution| solution.summary().method == Method::Exact).map_or(Ok(None), ask)
    }

    /// Asks the solution, and then the fit that fills an exact solution's gaps.
    pub(super) fn known<T>(
        &self,
        work: &Work,
        ask: impl Fn(&dyn Solution) -> Result<Option<T>>,
    ) -> Result<Option<(T, Method)>> {
        let put = |solution: Option<&dyn Solution>| {
            solution.map_or(Ok(None), |solution| Ok(ask(solution)?.map(|answer| (answer, solution.summary().method))))
        };
        put(self.solution.as_deref())?.map_or_else(|| put(self.fit(work)?), |answer| Ok(Some(answer)))
    }

    fn fit(&self, work: &Work) -> Result<Option<&dyn Solution>> {
        let has_gaps = |summary: &Summary| summary.stable && summary.measures.wq.is_finite();
        if self.fit.get().is_none() && self.theory().is_some_and(has_gaps) {
            _ = self.fit.set(fit(&self.queue, work)?);
        }
        Ok(self.fit.get().and_then(Option::as_deref))
    }

    /// The summary, with the `wanted` measures fitted, or simulated where `fallback` says so.
    pub fn estimates(&mut self, wanted: &[Measure], fallback: Fallback, work: &Work) -> Result<Estimates> {
        let mut estimates = Estimates::new(&self.queue, self.theory());
        if !estimates.has(wanted) {
            self.fit(work)?.inspect(|fit| estimates.fill_from_fit(fit.summary()));
        }
        let needed = match fallback {
            Fallback::UnlessKnown(needed) if self.theory().is_some() && !self.has_simulated() => needed,
            _ => wanted,
        };
        if !estimates.has(needed) {
            estimates.fill_from_run(&self.queue.clone(), &estimates_of(self.run(work)?)?);
            let simulated = wanted.iter().filter(|&&measure| estimates.method(measure) == Method::Simulated);
            simulated.for_each(|&measure| self.lean_on(measure));
            estimates.warnings = self.warnings();
        }
        Ok(estimates)
    }

    pub fn class_w(&mut self, work: &Work) -> Result<Estimate> {
        let classes = self.queue.classes.len();
        let known = match self.theory().filter(|summary| summary.class_w.len() == classes) {
            Some(summary) => Estimate::by(summary.method, summary.class_w.clone()),
            None => Estimate::exact(vec![f64::NAN; classes]),
        };
        if !self.is_stable() || !known.values.iter().any(|time| time.is_nan()) {
            return Ok(known);
        }
        let seen = estimates_of(self.run(work)?)?.class_w.into_iter().zip(known.values);
        let times = seen.map(|(seen, mean)| if mean.is_nan() { seen } else { Interval { mean, half_width: 0.0 } });
        Ok(times.collect::<Vec<_>>().into())
    }

    pub fn probabilities(&mut self, observer: Observer, states: &[usize], work: &Work) -> Result<Estimate> {
        match self.known(work, |solution| solution.probabilities(observer, states, work))? {
            Some((values, method)) => Ok(Estimate::by(method, values)),
            None if !self.is_stable() => Ok(Estimate::exact(vec![f64::NAN; states.len()])),
            None => Ok(self.run(work)?.probabilities(observer, states).into()),
        }
    }

    /// The states that hold all but about `neglect` of the time; `None` without a steady state.
    pub fn bulk(&mut self, neglect: f64, work: &Work) -> Result<Option<(usize, usize)>> {
        match self.known(work, |solution| solution.bulk(neglect, work))?.map(|bulk| bulk.0) {
            None if self.is_stable() => Ok(Some(self.run(work)?.bulk(neglect))),
            known => Ok(known),
        }
    }

    pub fn tail(&mut self, delay: Delay, times: &[f64], work: &Work) -> Result<Estimate> {
        let longest = || self.queue.longest(delay).unwrap_or(f64::INFINITY);
        match self.known(work, |solution| solution.tail(delay, times, work))? {
            Some((values, Method::Exact)) => Ok(Estimate::exact(values)),
            Some((values, method)) => {
                let ended =
                    values.into_iter().zip(times).map(|(tail, &time)| if time < longest() { tail } else { 0.0 });
                Ok(Estimate::by(method, ended.collect()))
            }
            None if !self.is_stable() => Ok(Estimate::exact(vec![f64::NAN; times.len()])),
            None => {
                let longest = longest();
                if delay == Delay::Wait {
                    self.lean_on(Measure::PWait);
                }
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
        let Some((_, method)) = self.known(work, |solution| solution.tail(delay, &[0.0], work))? else {
            if delay == Delay::Wait {
                self.lean_on(Measure::PWait);
            }
            let run = self.run(work)?;
            let values = levels.iter().map(|&p| longest.filter(|_| p == 1.0).unwrap_or_else(|| run.quantile(delay, p)));
            return Ok(Estimate::by(Method::Simulated, values.collect()));
        };
        // So far out, the tail's error moves the quantile.
        let resolution = self.theory().map_or(0.0, |summary| summary.resolution);
        let is_far_out = levels.iter().any(|&p| p < 1.0 && 1.0 - p < 50.0 * resolution);
        let method = if is_far_out { Method::Approximate } else { method };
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
        values.collect::<Result<_>>().map(|values| Estimate::by(method, values))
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

// A run exists only once the deferred code is here, so these two never refuse.
deferred!(
    fn estimates_of(run: &SteadyRun) -> Result<RunEstimates> {
        Ok(run.estimates())
    }
);

deferred!(
    fn warnings_of(run: &SteadyRun, measures: &[Measure]) -> Result<Vec<String>> {
        Ok(run.warnings(measures))
    }
);
