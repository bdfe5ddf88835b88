//! Questions about a queue, through [`SteadyState`] and [`Transient`].

use models::question::{Question, Statistic, Variable};
use models::queue::{Delay, Discipline, Queue};
use numerics::Pmf;
use numerics::error::Result;
use numerics::work::Work;

use super::answer::QUANTILE_TOLERANCE;
use super::{Fallback, SteadyState, Transient, TransientMethod};
use crate::measure::{Measure, Observer};
use crate::question::count::Count;
use crate::question::part::Part;
use crate::question::time::TimeLaw;
use crate::question::{Answer, BUDGET_HINT, ROUNDING, UNDERFLOW, refusal, time};
use crate::report::Method;

/// Tails found by inversion or by integration are accurate in absolute terms only.
const INVERTED: f64 = 1e-10;
const INTEGRATED: f64 = 1e-18;
/// A fit says nothing of rarer events than this.
const FITTED: f64 = 1e-4;
/// Work for one state of a run's distribution, over all that is asked of it.
const SAMPLE_COST: f64 = 600.0;

pub(crate) fn in_long_run(steady_state: &mut SteadyState, question: &Question, work: &Work) -> Result<Answer> {
    if !steady_state.is_stable() {
        return Err(refusal(
            "No long-run answer: at ρ ≥ 1 the queue grows without end. Lower ρ, set K, or ask about a time, as in N(10).",
        ));
    }
    let mut answer = match question.variable {
        Variable::Wait => time::answer(&mut Delays { steady_state, delay: Delay::Wait, work }, question),
        Variable::Sojourn => time::answer(&mut Delays { steady_state, delay: Delay::Sojourn, work }, question),
        _ => number(steady_state, question, work),
    }?;
    answer.warnings.extend(steady_state.warnings());
    Ok(answer)
}

fn measure(steady_state: &mut SteadyState, measure: Measure, work: &Work) -> Result<Answer> {
    let estimates = steady_state.estimates(&[measure], Fallback::ForAnyGap, work)?;
    let (half_width, method) = (estimates.half_width(measure), estimates.method(measure));
    Ok(Answer { half_width, method, ..Answer::exact(estimates.value(measure)) })
}

fn number(steady_state: &mut SteadyState, question: &Question, work: &Work) -> Result<Answer> {
    let queue = steady_state.queue.clone();
    let observer = if question.at_arrivals { Observer::Arrival } else { Observer::Clock };
    if question.given.is_none() && (observer == Observer::Clock || queue.has_poisson_arrivals()) {
        match (&question.statistic, question.variable) {
            (Statistic::Mean, Variable::State) => return measure(steady_state, Measure::L, work),
            (Statistic::Mean, _) => return measure(steady_state, Measure::Lq, work),
            (Statistic::Variance, Variable::State) => return measure(steady_state, Measure::VarN, work),
            (Statistic::Deviation, Variable::State) => {
                return measure(steady_state, Measure::VarN, work).map(Answer::root);
            }
            _ => {}
        }
    }
    let count = Count::new(question, queue.servers);
    let (is_chance, is_possible) =
        (matches!(question.statistic, Statistic::Probability(_)), count.is_possible(queue.last_state()));
    if is_chance && !is_possible && question.given.is_none() {
        return Ok(Answer::exact(0.0));
    }
    let part = |first, last| steady_state.known(work, |solution| solution.part(observer, first, last, work));
    if let Some((_, method)) = part(0.0, 0.0)? {
        let value = count.value(&|first, last| Ok(part(first, last)?.unwrap_or_default().0))?;
        let answer = Answer { method, ..Answer::exact(value.max(0.0)) };
        // A table leaves out what is negligible, and a heavy tail is summed by its complement.
        let may_be_heavy = queue.service.phase_count().is_none() && queue.service.range().1.is_infinite();
        let is_coarse = !queue.is_markovian() && (answer.value == 0.0 || may_be_heavy);
        let least = match method {
            Method::Exact if is_coarse => ROUNDING,
            Method::Exact => UNDERFLOW,
            _ => FITTED,
        };
        return Ok(answer.resolved_to(if is_possible && queue.is_random() { least } else { 0.0 }));
    }
    let run = steady_state.run(work)?;
    let seen = run.distribution(observer);
    work.spend(SAMPLE_COST * seen.mass.len() as f64, BUDGET_HINT)?;
    let unseen = if queue.is_random() { 3.0 / run.customers() as f64 } else { 0.0 };
    count.of_sample(&seen, &|of| run.half_width(observer, of), unseen, work)
}

pub(crate) fn at_time(
    queue: &Queue,
    question: &Question,
    (start, time): (usize, f64),
    effort: f64,
    work: &Work,
) -> Result<Answer> {
    if question.start.is_some_and(|start| start.0 > 0.0) && !queue.is_birth_death() {
        return Err(refusal(
            "In this queue the future depends on more than N. Give the start at time 0, as in | N(0) = 2.",
        ));
    }
    let (count, mut pmf) = (Count::new(question, queue.servers), Pmf::default());
    let transient = Transient { queue, start, times: &[time], effort };
    match transient.solve(work, &mut |snapshot| pmf = Pmf::new(snapshot.first, snapshot.mass().to_vec()))? {
        solved @ (TransientMethod::Exact(_) | TransientMethod::Fitted) => {
            let answer =
                Answer { method: solved.method(), ..Answer::exact(count.of_table(&pmf, Part::default(), work)?) };
            let least = if answer.method == Method::Exact { ROUNDING } else { FITTED };
            let least = if time > 0.0 && count.is_possible(queue.last_state()) { least } else { 0.0 };
            Ok(Answer { distribution: Some(pmf), ..answer.resolved_to(least) })
        }
        TransientMethod::Simulated(paths) => {
            let answer = count.of_paths(pmf, paths.paths() as f64, queue.is_random() && time > 0.0, work)?;
            Ok(Answer { warnings: paths.warnings(&[]), ..answer })
        }
    }
}

/// The wait or the time in the system of an admitted customer.
struct Delays<'a> {
    steady_state: &'a mut SteadyState,
    delay: Delay,
    work: &'a Work,
}

impl Delays<'_> {
    /// Whether a service runs to its end once begun, and was chosen with no regard to its length.
    fn is_blind(&self) -> bool {
        use Discipline::*;
        matches!(self.steady_state.queue.discipline, Fcfs | Lcfs | Siro | Priority | DynamicPriority)
    }
}

impl TimeLaw for Delays<'_> {
    fn tail(&mut self, time: f64) -> Result<Answer> {
        // The order of service leaves the chance of waiting exact, even where the rest of the tail is simulated.
        if let Some(p_wait) = self.steady_state.exact_measure(Measure::PWait)
            && (self.delay, time) == (Delay::Wait, 0.0)
            && self.is_blind()
            && !self.steady_state.queue.has_simultaneous_arrivals()
        {
            return Ok(Answer::exact(p_wait));
        }
        let queue = &self.steady_state.queue;
        if queue.longest(self.delay).is_some_and(|longest| time >= longest) {
            return Ok(Answer::exact(0.0));
        }
        let is_first_come = queue.keeps_order_of_arrival() || !queue.has_waiting_room();
        let least = match (queue.is_markovian() && is_first_come, queue.is_textbook()) {
            (true, true) => UNDERFLOW,
            (true, false) => INTEGRATED,
            (false, _) => INVERTED,
        };
        let tail = self.steady_state.tail(self.delay, &[time], self.work)?;
        let answer = Answer {
            half_width: tail.half_widths.first().copied(),
            method: tail.method,
            ..Answer::exact(tail.values[0])
        };
        let resolution = self.steady_state.theory().map_or(0.0, |summary| summary.resolution);
        Ok(answer.resolved_to(if tail.method == Method::Approximate { FITTED } else { least.max(resolution) }))
    }

    fn quantile(&mut self, level: f64) -> Result<f64> {
        Ok(self.steady_state.quantiles(self.delay, &[level], QUANTILE_TOLERANCE, self.work)?.values[0])
    }

    fn mean(&mut self) -> Result<Answer> {
        measure(self.steady_state, if self.delay == Delay::Wait { Measure::Wq } else { Measure::W }, self.work)
    }

    fn variance(&mut self) -> Result<Answer> {
        let queue = &self.steady_state.queue;
        let of_service = match self.delay {
            Delay::Wait => 0.0,
            // The wait and the service are then independent.
            Delay::Sojourn if self.is_blind() && queue.theta == 0.0 && queue.has_one_mean() => {
                queue.service.scv() * queue.mean_service().powi(2)
            }
            Delay::Sojourn => {
                return Err(refusal("That variance is not known for this queue. Ask for Var(wait), or a percentile."));
            }
        };
        match self.steady_state.theory().and_then(|summary| Some((summary.var_wait?, summary.method))) {
            Some((variance, method)) => Ok(Answer { method, ..Answer::exact(variance + of_service) }),
            None if of_service.is_infinite() || self.mean()?.value.is_infinite() => Ok(Answer::exact(f64::INFINITY)),
            None => {
                let seen = self.steady_state.run(self.work)?.estimates().var_wait;
                Ok(Answer::simulated(seen.mean + of_service, seen.half_width))
            }
        }
    }

    fn has_atoms(&self) -> bool {
        self.steady_state.queue.service.atoms().is_some()
            || self.steady_state.queue.discipline == Discipline::RoundRobin
    }

    fn at_most(&mut self, time: f64) -> Result<Option<f64>> {
        let admitted =
            self.steady_state.exact_measure(Measure::Throughput).map(|rate| rate / self.steady_state.queue.lambda);
        let queue = &self.steady_state.queue;
        // Where everyone who is admitted is served, it is the service level on another base.
        if self.delay != Delay::Wait || queue.theta > 0.0 || !queue.has_poisson_arrivals() {
            return Ok(None);
        }
        let level = self.steady_state.exactly(|solution| solution.service_level(time, self.work))?;
        Ok(level.zip(admitted).map(|(level, admitted)| level / admitted).filter(|&share| share > 0.0))
    }
}
