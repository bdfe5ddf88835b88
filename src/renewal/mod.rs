//! Renewal processes: events separated by independent intervals of one shape.

mod function;
mod sample;
mod steps;
#[cfg(test)]
mod tests;

use function::RenewalFunction;
pub(crate) use sample::Event;

use crate::error::{Error, Result};
use crate::report::{Method, Report};
use crate::scenario::Ask;
use crate::scenario::renewal::{FirstEvent, Renewal};
use crate::work::{Blame, Work};

const BLAME: Blame = Blame("times", "Ask for fewer times, or give fewer empirical values.");

pub(crate) fn answer(model: &Renewal, ask: &Ask, work: &Work) -> Result<Report> {
    let ask = &*ask.with_labels(&[])?;
    let unanswerable = [
        ("states", ask.states.is_some()),
        ("waits", ask.waits.is_some()),
        ("within", ask.within.is_some()),
        ("quantiles", ask.quantiles.is_some()),
        ("target", ask.target.is_some()),
        ("simulate", ask.simulate.is_some()),
    ];
    if let Some((key, _)) = unanswerable.iter().find(|entry| entry.1) {
        return Err(Error::new(*key, format!("A renewal process answers only times. Leave out {key}.")));
    }
    let start = ask.start_state()? as f64;
    let counts = ask.times.as_ref().map(|times| model.mean_counts(times, work)).transpose()?;
    let method = counts.as_ref().map_or(Method::Exact, |counts| counts.1);
    Ok(Report {
        method: Some(method),
        notes: (method != Method::Exact).then(|| vec![SMOOTHED.to_owned()]),
        mean_t: counts.map(|(counts, _)| counts.iter().map(|count| start + count).collect()),
        reward_rate: Some(model.reward_rate()),
        ..Report::default()
    })
}

pub(crate) const SMOOTHED: &str = "At late times the count has too many small jumps to list, so they are smoothed.";

impl Renewal {
    /// m(t), the mean number of events up to and including each of `times`.
    pub fn mean_counts(&self, times: &[f64], work: &Work) -> Result<(Vec<f64>, Method)> {
        let mut function = RenewalFunction::new(&self.interval);
        // Taking a long delay from t leaves the rounding of both, which must not put t just before an event.
        let slack = if self.interval.atoms().is_some() { 4.0 * f64::EPSILON } else { 0.0 };
        let counts = times.iter().map(|&t| match self.delay {
            FirstEvent::Stationary => Ok(self.lambda * t),
            FirstEvent::Ordinary => function.at(self.lambda * t, work),
            FirstEvent::At(delay) if t < delay * (1.0 - 4.0 * f64::EPSILON) => Ok(0.0),
            FirstEvent::At(delay) => Ok(1.0 + function.at(self.lambda * (t - delay + slack * t).max(0.0), work)?),
        });
        let counts = counts.collect::<Result<_>>()?;
        Ok((counts, if function.was_smoothed() { Method::Approximate } else { Method::Exact }))
    }

    /// The renewal–reward theorem: one interval's mean reward over its mean length.
    pub fn reward_rate(&self) -> f64 {
        let [each, per_time, per_square] = self.reward;
        each * self.lambda + per_time + if per_square == 0.0 { 0.0 } else { per_square * self.mean_inspected() }
    }

    /// E[X²]/E[X], the mean length of the interval that covers a time chosen at random.
    pub fn mean_inspected(&self) -> f64 {
        self.interval.moment(2) / self.lambda
    }
}
