//! The neighbouring curves of a sweep, chosen so that they can be told from the model's own.

use models::distribution::Shape;
use models::queue::{Parameter, Queue};
use numerics::error::Result;
use serde::{Deserialize, Serialize};

use super::range::ParameterRange;
use super::{Pass, Sweep, member_name};
use crate::plot::distance;
use crate::queue::Companion;
use crate::{Ink, Point, format};

/// Two curves differ visibly if they are somewhere this share of the frame's height apart.
const VISIBLE: f64 = 0.06;
/// The frame's width over its height.
const ASPECT: f64 = 2.0;
/// The factors from the present value that are tried where the nearest neighbours will not do.
const FACTORS: [f64; 12] = [1.03, 1.1, 1.25, 2.0, 4.0, 10.0, 30.0, 100.0, 1e3, 1e4, 1e5, 1e7];

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Family {
    pub parameter: Parameter,
    pub now: f64,
    /// The neighbours that are drawn if they differ enough.
    nearest: Vec<f64>,
}

impl Family {
    pub fn of(parameter: Parameter, queue: &Queue) -> Self {
        let (now, mut nearest) = (parameter.of(queue), ParameterRange::around(parameter, queue).neighbours(queue));
        nearest.retain(|&value| value != now && parameter.set(queue, value).is_some());
        Self { parameter, now, nearest }
    }

    fn member(&self, queue: &Queue, value: f64) -> Option<Queue> {
        // The swept parameter is blank, which moves ρ, so ρ is set by its ratio.
        let is_load = self.parameter == Parameter::Load;
        self.parameter.set(queue, if is_load { queue.load() * value / self.now } else { value })
    }

    /// Values ever farther from the present one, above it or below.
    fn candidates(&self, queue: &Queue, is_up: bool) -> Vec<f64> {
        let base = if self.parameter == Parameter::Room { Parameter::Servers.of(queue) } else { 0.0 };
        let widened = FACTORS.iter().map(|&factor| {
            let value = (self.now - base) * if is_up { factor } else { 1.0 / factor };
            let value = base + format::rounded(value, if factor < 1.1 { 3 } else { 1 + usize::from(factor < 2.0) });
            if self.parameter.is_whole() { value.round().max(1.0) } else { value }
        });
        let mut values = Vec::new();
        for value in self.nearest.iter().copied().chain(widened) {
            let last = *values.last().unwrap_or(&self.now);
            if (if is_up { value > last } else { value < last }) && self.member(queue, value).is_some() {
                values.push(value);
            }
        }
        values
    }
}

impl Sweep {
    /// The family's other members; none if no value gives another curve.
    pub(super) fn relatives(&self, family: &Family, pass: Pass) -> Result<Vec<Companion>> {
        let queue = &self.subject.queue;
        // The same queue with exponential times differs about as much, and is quick to solve.
        let plain = Queue { arrival: Shape::exponential(), service: Shape::exponential(), ..queue.pooled() };
        let is_of_shapes = matches!(family.parameter, Parameter::ArrivalVariability | Parameter::ServiceVariability);
        let can_choose = family.now.is_normal() && !is_of_shapes;
        let mut values = if can_choose { self.distinct(family, &plain, pass)? } else { Vec::new() };
        if values.is_empty() && !(can_choose && plain == *queue) {
            values.clone_from(&family.nearest);
        }
        let member = |(value, nth)| {
            let (name, queue) = (member_name(family.parameter, value), family.member(queue, value)?);
            Some(Companion { name, ink: Ink::Nth(nth), queue })
        };
        Ok(values.into_iter().zip([3, 5]).filter_map(member).collect())
    }

    /// The nearest value on each side whose curve differs visibly, or two on one side if the other has none.
    fn distinct(&self, family: &Family, queue: &Queue, pass: Pass) -> Result<Vec<f64>> {
        let xs = self.columns.points(6, queue, &[0.75, 0.87, 0.925, 0.96, 0.98, 0.995]);
        let own = self.along(queue, &xs, pass)?;
        let (top, x_axis) = (crate::round_up(self.top(&own)), self.columns.axis());
        let outline = |samples: Vec<super::Sample>| -> Vec<Point> {
            let points = xs.iter().zip(samples).filter(|(_, sample)| !sample.value.is_nan());
            points.map(|(&x, sample)| (ASPECT * x_axis.share(x), (sample.value / top).min(1e3))).collect()
        };
        let first_apart = |values: &[f64], from: &[Point]| -> Result<Option<(usize, Vec<Point>)>> {
            // The nearest usually does. If not, the farthest is tried, and then the rest by bisection.
            let (mut low, mut high, mut found) = (0, values.len(), None);
            while low < high {
                let index = match found {
                    Some(_) => (low + high) / 2,
                    None if low == 0 => 0,
                    None => high - 1,
                };
                let Some(member) = family.member(queue, values[index]) else { break };
                let curve = outline(self.along(&member, &xs, pass)?);
                if gap(&curve, from).max(gap(from, &curve)) >= VISIBLE {
                    (high, found) = (index, Some((index, curve)));
                } else {
                    low = index + 1;
                }
            }
            Ok(found)
        };
        let (own, sides) = (outline(own), [false, true].map(|is_up| family.candidates(queue, is_up)));
        Ok(match (first_apart(&sides[0], &own)?, first_apart(&sides[1], &own)?, &sides) {
            (Some((below, _)), Some((above, _)), _) => vec![sides[0][below], sides[1][above]],
            (Some((first, curve)), None, [side, _]) | (None, Some((first, curve)), [_, side]) => {
                let second = first_apart(&side[first + 1..], &curve)?.map(|(index, _)| side[first + 1 + index]);
                [side[first]].into_iter().chain(second).collect()
            }
            (None, None, _) => Vec::new(),
        })
    }
}

/// The farthest that a point of `curve` within the frame lies from the line `other`.
fn gap(curve: &[Point], other: &[Point]) -> f64 {
    let to_segment = |point: Point, from: Point, to: Point| {
        let (dx, dy) = (to.0 - from.0, to.1 - from.1);
        let share = (((point.0 - from.0) * dx + (point.1 - from.1) * dy) / (dx * dx + dy * dy)).clamp(0.0, 1.0);
        distance(point, (from.0 + share * dx, from.1 + share * dy))
    };
    let to_line = |&point: &Point| other.windows(2).map(|pair| to_segment(point, pair[0], pair[1])).fold(1.0, f64::min);
    curve.iter().filter(|point| point.1 <= 1.0).map(to_line).fold(0.0, f64::max)
}
