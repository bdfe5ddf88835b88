//! Renewal processes: events separated by independent intervals of one shape.

mod during;
mod function;
pub(crate) mod question;
mod sample;
mod steps;
#[cfg(test)]
mod tests;

pub(crate) use during::events_during;
use function::RenewalFunction;
use models::ask::Ask;
use models::renewal::{FirstEvent, Renewal};
use numerics::error::{Error, Result};
use numerics::work::{BudgetHint, Work};
pub use sample::{Epoch, events};

use crate::report::{Method, Report};

const BUDGET_HINT: BudgetHint = BudgetHint("times", "Ask for fewer times, or give fewer empirical values.");

pub fn answer(model: &Renewal, ask: &Ask, work: &Work) -> Result<Report> {
    let ask = &*ask.with_labels(&[])?;
    let unanswerable = [
        ("states", ask.states.is_some()),
        ("waits", ask.waits.is_some()),
        ("within", ask.within.is_some()),
        ("quantiles", ask.quantiles.is_some()),
        ("target", ask.target.is_some()),
        ("avoid", ask.avoid.is_some()),
        ("simulate", ask.simulate.is_some()),
    ];
    if let Some((key, _)) = unanswerable.iter().find(|entry| entry.1) {
        return Err(Error::new(*key, format!("A renewal process answers only times. Leave out {key}.")));
    }
    let start = ask.start_state()? as f64;
    let counts = ask.times.as_ref().map(|times| mean_counts(model, times, work)).transpose()?;
    let method = counts.as_ref().map_or(Method::Exact, |counts| counts.1);
    Ok(Report {
        method: Some(method),
        notes: (method != Method::Exact).then(|| vec![SMOOTHED.to_owned()]),
        mean_t: counts.map(|(counts, _)| counts.iter().map(|count| start + count).collect()),
        reward_rate: Some(model.reward_rate()),
        ..Report::default()
    })
}

pub const SMOOTHED: &str = "At late times the count has too many small jumps to list, so they are smoothed.";

/// m(t), the mean number of events up to and including each of `times`.
pub fn mean_counts(model: &Renewal, times: &[f64], work: &Work) -> Result<(Vec<f64>, Method)> {
    let mut function = RenewalFunction::new(&model.interval);
    // Taking a long delay from t leaves the rounding of both, which must not put t just before an event.
    let slack = if model.interval.atoms().is_some() { 4.0 * f64::EPSILON } else { 0.0 };
    let counts = times.iter().map(|&t| match model.delay {
        FirstEvent::Stationary => Ok(model.lambda * t),
        FirstEvent::Ordinary => function.at(model.lambda * t, work),
        FirstEvent::At(delay) if t < delay * (1.0 - 4.0 * f64::EPSILON) => Ok(0.0),
        FirstEvent::At(delay) => Ok(1.0 + function.at(model.lambda * (t - delay + slack * t).max(0.0), work)?),
    });
    let counts = counts.collect::<Result<_>>()?;
    Ok((counts, if function.was_smoothed() { Method::Approximate } else { Method::Exact }))
}
