//! Questions about a renewal process: its count of events, and its intervals.

use models::distribution::Shape;
use models::question::{Question, Statistic};
use models::renewal::{FirstEvent, Renewal};
use numerics::Pmf;
use numerics::analysis::{gamma_tail, poisson};
use numerics::error::Result;
use numerics::work::{BudgetHint, Work};

use super::{events, mean_counts};
use crate::question::count::Count;
use crate::question::part::Part;
use crate::question::time::TimeLaw;
use crate::question::{Answer, ROUNDING, UNDERFLOW, refusal, time};
use crate::simulator::Stream;

const BUDGET_HINT: BudgetHint = BudgetHint("question", "Ask about an earlier time.");
/// The largest mean count, which keeps every count within the browser's 32-bit indices.
const MAX_MEAN: f64 = 1e9;
const EVENT_COST: f64 = 60.0;
const MIN_PATHS: f64 = 100.0;
const MAX_PATHS: f64 = 40_000.0;
/// The most events simulated on one path, on average.
const MAX_SIMULATED: f64 = 1e6;

pub(crate) fn answer(model: &Renewal, question: &Question, effort: f64, work: &Work) -> Result<Answer> {
    let Some(time) = question.elapsed() else { return time::answer(&mut Intervals { model, work }, question) };
    let (since, already) = question.start.unwrap_or_default();
    let is_poisson = model.interval.is_exponential() && !matches!(model.delay, FirstEvent::At(_));
    if since > 0.0 && !is_poisson {
        return Err(refusal("Only a Poisson process forgets when its last event was. Leave the condition out."));
    }
    if model.lambda * time > MAX_MEAN {
        return Err(refusal("The limit is 10⁹ events on average. Ask about an earlier time."));
    }
    let count = Count::new(question, None);
    let shifted = |pmf: Pmf| Pmf { first: pmf.first + already, ..pmf };
    let answer = match distribution(model, time, work)? {
        Some((pmf, least)) => {
            let pmf = shifted(pmf);
            let answer = Answer::exact(count.of_table(&pmf, Part::default(), work)?);
            Answer { distribution: Some(pmf), ..answer.resolved_to(if count.is_possible(None) { least } else { 0.0 }) }
        }
        None => {
            let (pmf, paths) = sampled(model, time, effort, work)?;
            count.of_paths(shifted(pmf), paths, true, work)?
        }
    };
    if question.statistic != Statistic::Mean || question.given.is_some() {
        return Ok(answer);
    }
    // The renewal equation gives the mean for every shape.
    let (means, method) = mean_counts(model, &[time], work)?;
    Ok(Answer { value: already as f64 + means[0], method, half_width: None, ..answer })
}

/// The distribution of N(`time`) where sums of intervals have a known law, and the least chance that it resolves.
fn distribution(model: &Renewal, time: f64, work: &Work) -> Result<Option<(Pmf, f64)>> {
    let (first, left) = match model.delay {
        FirstEvent::At(delay) if time < delay * (1.0 - 4.0 * f64::EPSILON) => {
            return Ok(Some((Pmf::new(0, vec![1.0]), 0.0)));
        }
        FirstEvent::At(delay) => (1, (time - delay).max(0.0)),
        _ => (0, time),
    };
    let (x, is_stationary) = (model.lambda * left, model.delay == FirstEvent::Stationary);
    let (pmf, least) = match model.interval {
        Shape::Exponential => {
            work.spend(500.0 * (10.0 + x.sqrt()), BUDGET_HINT)?;
            (poisson(x, UNDERFLOW), if x > 0.0 { 1e6 * UNDERFLOW } else { 0.0 })
        }
        Shape::Deterministic if is_stationary => (Pmf::new(x as usize, vec![1.0 - x.fract(), x.fract()]), 0.0),
        Shape::Deterministic => (Pmf::new((x + 1e-13 * model.lambda * time) as usize, vec![1.0]), 0.0),
        Shape::Gamma { k } if !is_stationary && k * x < MAX_SIMULATED => (of_gamma(k, x, work)?, ROUNDING),
        _ => return Ok(None),
    };
    Ok(Some((Pmf { first: pmf.first + first, ..pmf }, least)))
}

/// N(x) < n just when the first n intervals outlast x, and their sum is gamma with shape nk.
fn of_gamma(k: f64, x: f64, work: &Work) -> Result<Pmf> {
    let fewer = |n: usize| {
        work.spend(400.0 + 30.0 * (k * n as f64).sqrt(), BUDGET_HINT)?;
        Ok(if n == 0 { 0.0 } else { gamma_tail(k * n as f64, k * x) })
    };
    let first = (x - 12.0 * (x / k).sqrt() - 1.0).max(0.0) as usize;
    let (mut mass, mut before) = (Vec::new(), 0.0);
    while before < 1.0 - f64::EPSILON {
        let through: f64 = fewer(first + mass.len() + 1)?;
        mass.push((through - before).max(0.0));
        before = through;
    }
    Ok(Pmf::new(first, mass))
}

/// The share of seeded paths with each count, and how many paths there were.
fn sampled(model: &Renewal, time: f64, effort: f64, work: &Work) -> Result<(Pmf, f64)> {
    if model.lambda * time > MAX_SIMULATED {
        return Err(refusal(
            "This shape’s counts are simulated, up to 10⁶ events on average. Ask about an earlier time.",
        ));
    }
    let to_start = if model.delay == FirstEvent::Stationary { 40.0 * model.interval.curve_cost() } else { 200.0 };
    let paths = (effort / (to_start + EVENT_COST * (model.lambda * time + 1.0))).clamp(MIN_PATHS, MAX_PATHS).floor();
    let (mut counts, end) = (Vec::new(), time * (1.0 + 1e-11));
    for path in 0..paths as u64 {
        work.spend(to_start, BUDGET_HINT)?;
        let mut within = events(model, Stream::new(1).branch(path)).take_while(|event| event.time <= end);
        counts.push(within.try_fold(0_usize, |count, _| work.spend(EVENT_COST, BUDGET_HINT).map(|()| count + 1))?);
    }
    let (first, last) = counts.iter().fold((usize::MAX, 0), |(low, high), &count| (low.min(count), high.max(count)));
    let mut mass = vec![0.0; last - first + 1];
    counts.into_iter().for_each(|count| mass[count - first] += 1.0);
    mass.iter_mut().for_each(|share| *share /= paths);
    Ok((Pmf::new(first, mass), paths))
}

struct Intervals<'a> {
    model: &'a Renewal,
    work: &'a Work,
}

impl TimeLaw for Intervals<'_> {
    fn tail(&mut self, time: f64) -> Result<Answer> {
        let (shape, x) = (&self.model.interval, self.model.lambda * time);
        self.work.spend(shape.curve_cost(), BUDGET_HINT)?;
        Ok(Answer::exact(shape.tail(x)).resolved_to(if shape.range().1.is_finite() { 0.0 } else { UNDERFLOW }))
    }

    fn quantile(&mut self, level: f64) -> Result<f64> {
        self.work.spend(60.0 * self.model.interval.curve_cost(), BUDGET_HINT)?;
        Ok(self.model.interval.exceeded_with(1.0 - level) / self.model.lambda)
    }

    fn mean(&mut self) -> Result<Answer> {
        Ok(Answer::exact(1.0 / self.model.lambda))
    }

    fn variance(&mut self) -> Result<Answer> {
        Ok(Answer::exact(self.model.interval.scv() / self.model.lambda.powi(2)))
    }

    fn has_atoms(&self) -> bool {
        self.model.interval.atoms().is_some()
    }

    fn at_most(&mut self, time: f64) -> Result<Option<f64>> {
        Ok(self.model.interval.is_exponential().then(|| -(-self.model.lambda * time).exp_m1()))
    }

    fn excess(&mut self, time: f64) -> Result<Option<Answer>> {
        Ok(Some(Answer::exact(self.model.interval.excess(self.model.lambda * time) / self.model.lambda)))
    }
}
