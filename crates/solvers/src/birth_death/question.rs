//! Questions about the state of a birth–death process.

use models::birth_death::BirthDeath;
use models::question::{Question, Statistic};
use numerics::Pmf;
use numerics::birth_death::{Observations, Snapshot};
use numerics::error::Result;
use numerics::work::Work;

use super::linear::Linear;
use super::{Classification, LongRun, MAX_STATES, evolve, long_run};
use crate::question::count::Count;
use crate::question::part::Part;
use crate::question::{Answer, ROUNDING, UNDERFLOW, refusal};
use crate::report::Method;

/// The states listed past twice the highest that is asked about, so that the list ends well into the tail.
const MARGIN: usize = 4000;
/// A population that grows without end is followed this far, or as far as the question goes.
const FOLLOWED: f64 = 2000.0;
/// Less than this is missing from a list that holds all the mass, and a tail this large keeps its digits as a difference.
const MISSING: f64 = 1e-4;

pub(crate) fn answer(model: &BirthDeath, question: &Question, start: usize, work: &Work) -> Result<Answer> {
    let count = Count::new(question, None);
    let highest = count.highest().min(MAX_STATES as f64) as usize;
    match question.elapsed() {
        Some(time) => at_time(model, question, (start, time), highest, work),
        None => in_long_run(model, question, &long_run(model, start, 2 * highest + MARGIN, work)?, work),
    }
}

fn in_long_run(model: &BirthDeath, question: &Question, run: &LongRun, work: &Work) -> Result<Answer> {
    if run.limits.is_empty() || run.share(0).is_nan() {
        let why = match run.classification() {
            Classification::NullRecurrent => "the process spreads over ever more states",
            Classification::Undecided => "the tests cannot tell whether the process settles",
            settling if settling.settles() => "the steady state lies too far out to compute",
            _ => "the process grows without end",
        };
        return Err(refusal(format!("No long-run answer: {why}. Change the rates, or ask about a time, as in N(10).")));
    }
    let count = Count::new(question, None);
    let escaping = run.outcomes.iter().filter(|outcome| !outcome.classification.settles());
    let escaped = Part::at(f64::INFINITY, escaping.fold(0.0, |sum, outcome| sum + outcome.chance));
    let mut method = run.method();
    let value = match question.statistic {
        Statistic::Mean if question.given.is_none() => run.mean,
        Statistic::Variance if question.given.is_none() => run.variance,
        Statistic::Deviation if question.given.is_none() => run.variance.sqrt(),
        _ => {
            let heavy: Vec<_> = run.limits.iter().map(|(_, pmf)| PowerTail::of(pmf)).collect();
            let is_estimated = std::cell::Cell::new(false);
            let value = count.value(&|first, last| {
                let mut sum = if last.is_infinite() { escaped } else { Part::default() };
                for ((chance, pmf), heavy) in run.limits.iter().zip(&heavy) {
                    work.spend(8.0 * (last - first).min(pmf.mass.len() as f64), crate::question::BUDGET_HINT)?;
                    let part = match heavy {
                        Some(tail) if last >= tail.from => {
                            let (listed, rest) = (Part::of(pmf, first, tail.from - 1.0), tail.part(first, last));
                            let is_known = tail.is_by_difference && first <= tail.from && last.is_infinite();
                            is_estimated.set(is_estimated.get() || (!is_known && rest.mass > 1e-6 * listed.mass));
                            listed.and(rest)
                        }
                        _ => Part::of(pmf, first, last),
                    };
                    sum = sum.and(part.scaled(*chance));
                }
                Ok(sum)
            })?;
            method = method.max(if is_estimated.get() { Method::Approximate } else { Method::Exact });
            value
        }
    };
    let is_positive = run.classification() == Classification::Steady && count.is_possible(model.last);
    Ok(Answer { method, ..Answer::exact(value) }.resolved_to(if is_positive { UNDERFLOW } else { 0.0 }))
}

/// The states past the end of a list whose terms fall like n^(−power), and not geometrically.
struct PowerTail {
    from: f64,
    mass: f64,
    power: f64,
    is_by_difference: bool,
}

impl PowerTail {
    fn of(pmf: &Pmf) -> Option<Self> {
        let (ratio, count) = (pmf.tail_ratio, pmf.mass.len());
        let earlier = pmf.mass.get(count.checked_sub(MARGIN / 2)?..)?;
        let (from, term) = ((pmf.first + count) as f64, pmf.mass[count - 1]);
        let power = ratio.ln() / (-1.0 / (from - 1.0)).ln_1p();
        if ratio == 0.0 || term < UNDERFLOW || power <= 1.0 || (earlier[1] / earlier[0] - ratio).abs() < 1e-13 {
            return None;
        }
        let missing = 1.0 - pmf.mass.iter().sum::<f64>();
        // The integral of the power law from halfway to the next state.
        let estimate = term * (from - 0.5) / (power - 1.0) * ratio.sqrt();
        let is_by_difference = missing > MISSING;
        Some(Self { from, mass: if is_by_difference { missing } else { estimate }, power, is_by_difference })
    }

    /// Its moments are left unknown, unless there is too little of it to matter.
    fn part(&self, first: f64, last: f64) -> Part {
        let beyond = |state: f64| ((state.max(self.from) - 0.5) / (self.from - 0.5)).powf(1.0 - self.power);
        let mass = self.mass * (beyond(first) - beyond(last + 1.0));
        Part::at(if self.power > 20.0 { self.from } else { f64::NAN }, mass)
    }
}

fn at_time(
    model: &BirthDeath,
    question: &Question,
    (start, time): (usize, f64),
    highest: usize,
    work: &Work,
) -> Result<Answer> {
    let (count, run) = (Count::new(question, None), long_run(model, start, 0, work)?);
    let is_plain_mean = question.statistic == Statistic::Mean && question.given.is_none();
    let is_chance = matches!(question.statistic, Statistic::Probability(_));
    let (mut pmf, mut mean, times) = (Pmf::default(), 0.0, [time]);
    let mut keep =
        |snapshot: Snapshot| (pmf, mean) = (Pmf::new(snapshot.first, snapshot.mass().to_vec()), snapshot.mean);
    let observations = Observations::new(&times, work, &mut keep);
    let beyond = match Linear::of(model).filter(|linear| linear.grows() && (is_plain_mean || is_chance)) {
        Some(linear) => {
            let reach =
                (8.0 * linear.mean(start, time) + 20.0).min(FOLLOWED).max(count.highest()).max(start as f64) as usize;
            linear.evolve(model, start, Some(reach), observations)?;
            let listed = reach.saturating_add(1).saturating_sub(pmf.first).min(pmf.mass.len());
            pmf.mass.drain(listed..).sum()
        }
        None => {
            evolve(model, &run, highest, observations)?;
            // What an explosion has taken lies beyond every state.
            Some(1.0 - pmf.mass.iter().sum::<f64>()).filter(|_| mean.is_infinite()).unwrap_or(0.0).max(0.0)
        }
    };
    let value = if is_plain_mean { mean } else { count.of_table(&pmf, Part::at(f64::INFINITY, beyond), work)? };
    let least = if time > 0.0 && count.is_possible(model.last) { ROUNDING } else { 0.0 };
    Ok(Answer { distribution: Some(pmf), ..Answer::exact(value).resolved_to(least) })
}
