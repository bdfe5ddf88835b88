//! The mean number of events during a random time Y that starts at an event: E[m(Y−)] = ∫ P(Y > x) dm(x).
//!
//! Times are in mean intervals. An event at the very end of Y does not count.

mod integral;
mod sum;

use models::distribution::Shape;
use numerics::error::Result;
use numerics::work::Work;

use super::BUDGET_HINT;
use super::function::RenewalFunction;

/// The error allowed in each part of the answer, relative to 1 + the answer.
const TOLERANCE: f64 = 1e-7;
/// The most work that an answer may take: about that of the run which would replace it.
const MAX_COST: f64 = 5e7;
/// The least work of one value of m by inversion.
const VALUE_COST: f64 = 2000.0;

/// Y has the `shape` and the `mean`. `None` where the answer would take too much work.
pub(crate) fn events_during(interval: &Shape, shape: &Shape, mean: f64, work: &Work) -> Result<Option<f64>> {
    let length = Length { shape, mean, work, limit: work.spent() + MAX_COST };
    if let Some(intervals) = interval.atoms() {
        return sum::over_events(intervals, &length);
    }
    let mut function = RenewalFunction::new(interval);
    let Some(values) = shape.atoms() else { return integral::over_octaves(interval, function, &length) };
    function.tolerance = TOLERANCE;
    let mut events = 0.0;
    for (value, chance) in values.iter() {
        if length.is_too_dear() || VALUE_COST * values.len() as f64 > MAX_COST {
            return Ok(None);
        }
        events += chance * count(&mut function, interval, value * mean, work)?;
    }
    Ok(Some(events))
}

/// m(x), held between F and F/(1 − F) so that a small value is not lost in the inversion's rounding.
fn count(function: &mut RenewalFunction, interval: &Shape, x: f64, work: &Work) -> Result<f64> {
    work.spend(interval.curve_cost(), BUDGET_HINT)?;
    let tail = interval.tail(x);
    Ok(function.at(x, work)?.min((1.0 - tail) / tail))
}

/// The time Y, and the meter for all that is asked of it.
struct Length<'a> {
    shape: &'a Shape,
    mean: f64,
    work: &'a Work,
    limit: f64,
}

impl Length<'_> {
    /// P(Y > x).
    fn tail(&self, x: f64) -> Result<f64> {
        self.work.spend(self.shape.curve_cost(), BUDGET_HINT).map(|()| self.shape.tail(x / self.mean))
    }

    /// E[(Y − x)⁺].
    fn excess(&self, x: f64) -> Result<f64> {
        self.work.spend(self.shape.curve_cost(), BUDGET_HINT).map(|()| self.mean * self.shape.excess(x / self.mean))
    }

    fn is_too_dear(&self) -> bool {
        self.work.spent() > self.limit
    }

    /// The error allowed where the answer is at least `least`. A small answer keeps some digits of its own.
    fn tolerance(&self, least: f64) -> f64 {
        // By Wald's identity, m(x) ≥ x − 1.
        let least = least.max(self.mean - 1.0);
        (100.0 * TOLERANCE * least).clamp(1e-15, TOLERANCE * (1.0 + least.max(0.0)))
    }
}
