//! Intervals with finitely many values: a sum of P(Y > x) over the times at which an event can fall.

use std::sync::Arc;

use models::distribution::{Atoms, Shape};
use numerics::error::Result;

use super::super::steps::Steps;
use super::{Length, MAX_COST};

/// Off a lattice, more values than this have too many sums to list.
const MAX_UNRELATED: usize = 30;

pub(super) fn over_events(intervals: Arc<Atoms>, length: &Length) -> Result<Option<f64>> {
    let (span, longest) = (intervals.span(), intervals.range().1);
    let mut steps = Steps::new(Arc::clone(&intervals));
    let cells = span.map_or(f64::INFINITY, |span| (length.mean * length.shape.range().1).min(longest) / span);
    if intervals.len() > MAX_UNRELATED && cells * steps.cost() > MAX_COST {
        return Ok(None);
    }
    // The count, with the start, tends to x + offset. Its miss is a mean of its misses one interval earlier, so the
    // greatest over one longest interval bounds all later ones. Until then, Lorden's inequality does.
    let (cell, square) = (span.unwrap_or(0.0), intervals.second_moment());
    let offset = (cell + square) / 2.0;
    let (mut doubt, mut recent, mut until) = (cell + square, 0.0_f64, longest);
    let mut sum = if intervals.range().0 == 0.0 { (steps.latest().1 - 1.0) * length.tail(0.0)? } else { 0.0 };
    while !length.is_too_dear() {
        steps.list_next(length.work)?;
        let (time, events, count) = steps.latest();
        let (tail, miss) = (length.tail(time)?, count - time - offset);
        sum += events * tail;
        recent = recent.max(miss.abs()).max((miss - events + cell).abs());
        if time >= until {
            (doubt, recent, until) = (recent, 0.0, time + longest);
        }
        if tail * doubt <= length.tolerance(sum) {
            return match span {
                Some(span) => over_lattice(span, (time / span).round(), sum, length),
                None => Ok(Some(sum + length.excess(time)?)),
            };
        }
    }
    Ok(None)
}

/// Adds span·Σ P(Y > j·span), over j above `done`, to `sum`: by Blackwell's theorem each point has `span` events.
fn over_lattice(span: f64, mut done: f64, mut sum: f64, length: &Length) -> Result<Option<f64>> {
    if let Some(values) = length.shape.atoms() {
        length.work.spend(10.0 * values.len() as f64, super::BUDGET_HINT)?;
        // A point within rounding error of a value ties with it.
        let points = |value: f64| ((value * length.mean / span * (1.0 - 1e-13)).ceil() - 1.0 - done).max(0.0);
        return Ok(Some(sum + span * values.iter().map(|(value, chance)| chance * points(value)).sum::<f64>()));
    }
    // Leaps over the points that Y is sure to pass.
    let mut leap = (length.mean / span).log2().floor().exp2();
    while leap >= 1.0 {
        if length.tail((done + leap) * span)? > 1.0 - 1e-13 {
            (done, sum) = (done + leap, sum + leap * span);
        }
        leap /= 2.0;
    }
    let (width, mut tail) = (narrowest(length.shape), length.tail(done * span)?);
    // The midpoint rule errs by under span·tail, and under span² times the greatest density to come. That is about
    // tail/(width·x), except that a bounded time keeps its density to the end.
    let is_bounded = length.shape.range().1.is_finite();
    while span * tail.min(if is_bounded { 1.0 } else { tail } / (width * done)) > length.tolerance(sum) {
        if length.is_too_dear() {
            return Ok(None);
        }
        done += 1.0;
        tail = length.tail(done * span)?;
        sum += span * tail;
    }
    Ok(Some(sum + length.excess((done + 0.5) * span)?))
}

/// About the least width of a peak in the density, as a share of the time at which it stands.
fn narrowest(shape: &Shape) -> f64 {
    match shape {
        Shape::Blend { base, .. } => narrowest(base),
        Shape::Phases(phases) => (phases.len() as f64).sqrt().recip(),
        _ => shape.scv().sqrt().min(1.0),
    }
}
