//! A result against a parameter: the values visited, the curve through the results, and the dot on it.
//!
//! A family says only how to evaluate a point: [`ParamSweep`] for models with named parameters, and
//! [`crate::queue::Sweep`] for queues.

mod bends;
mod named;

pub use named::{ParamKind, ParamSweep, Swept};
use numerics::error::Result;
use serde::{Deserialize, Serialize};

use crate::{Axis, Chart, Ink, Mark, Naming, Point, Series, evenly, sample_states};

/// An axis that must grow to hold a marked value reaches this multiple of it.
pub(crate) const HEADROOM: f64 = 1.1;

/// The values that a parameter is swept over.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) struct Range {
    pub low: f64,
    pub high: f64,
    pub is_whole: bool,
}

impl Range {
    /// At most about `count` values in even steps, both ends included.
    pub fn points(&self, count: usize) -> Vec<f64> {
        if self.is_whole {
            sample_states(self.low as usize, self.high as usize, count).0.into_iter().map(|x| x as f64).collect()
        } else {
            evenly(self.low, self.high, count)
        }
    }

    /// About `count` values in even steps: the middles of the cells of a heat map.
    pub fn cells(&self, count: usize) -> Vec<f64> {
        if self.is_whole {
            let stride = sample_states(self.low as usize, self.high as usize, count).1;
            return (self.low as usize..=self.high as usize).step_by(stride).map(|value| value as f64).collect();
        }
        let half = (self.high - self.low) / count as f64 / 2.0;
        evenly(self.low + half, self.high - half, count)
    }
}

/// A point at which the model is not valid, or past a solver's limit, leaves a gap. Only a spent budget ends the sweep.
pub(crate) fn or_gap<T>(point: Result<T>, gap: T) -> Result<T> {
    point.or_else(|error| if error.is_over_budget() { Err(error) } else { Ok(gap) })
}

pub(crate) fn curve(name: &str, ink: Ink, mark: Mark, xs: &[f64], values: impl Iterator<Item = f64>) -> Series {
    Series::new(name, ink, mark, xs.iter().copied().zip(values))
}

/// The dot that stands for the present model, and that can be dragged.
pub(crate) fn dot(name: &str, naming: Naming, at: Point) -> Series {
    Series::new(name, Ink::Strong, Mark::Handle, [at]).named(naming)
}

/// Makes a curve pass through a point of it that was found apart. On a simulated curve that point is the better
/// estimate, so it takes the place of any that are near enough to make a kink.
pub(crate) fn pass_through(curve: &mut Series, (x, y): Point, half_width: f64) {
    let place = curve.points.partition_point(|point| point.0 < x);
    let (before, after) = (curve.points.get(place.wrapping_sub(1)), curve.points.get(place));
    let near = before.zip(after).filter(|_| !curve.spread.is_empty()).map_or(0.0, |(a, b)| 0.4 * (b.0 - a.0));
    let is_near = |point: Option<&Point>| usize::from(point.is_some_and(|point| (point.0 - x).abs() <= near));
    // The ends stay, so that the curve keeps its length.
    let is_inner = place + 1 < curve.points.len() || after.is_some_and(|point| point.0 == x);
    let replaced = place - is_near(before.filter(|_| place > 1))..place + is_near(after.filter(|_| is_inner));
    for _ in replaced.clone() {
        curve.points.remove(replaced.start);
    }
    curve.points.insert(replaced.start, (x, y));
    if !curve.spread.is_empty() {
        replaced.clone().for_each(|_| _ = curve.spread.remove(replaced.start));
        curve.spread.insert(replaced.start, ((y - half_width).max(0.0), y + half_width));
    }
}

/// A curve's height at `x`, read off its line.
pub(crate) fn height_at(curve: &Series, x: f64) -> f64 {
    let between = curve.points.windows(2).find(|pair| x <= pair[1].0).map(|pair| (pair[0], pair[1]));
    between.map_or(f64::NAN, |((x0, y0), (x1, y1))| y0 + (y1 - y0) * (x - x0) / (x1 - x0))
}

/// Puts the dot on a chart of curves, whose y axis grows to `reach` if it is shorter.
pub(crate) fn add_dot(chart: &mut Chart, name: &str, naming: Naming, (x, y): Point, reach: f64) {
    if reach > chart.y.range().1 {
        chart.y = Axis::up_to(&chart.y.label, reach);
    }
    // An infinite value rides along the top, where it can still be dragged.
    chart.series.push(dot(name, naming, (x, y.min(chart.y.range().1))));
}
