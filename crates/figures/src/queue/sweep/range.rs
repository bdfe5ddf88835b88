//! Which values of a parameter a sweep visits.

use models::limits::{MAX_COUNT, MAX_RATE};
use models::queue::{Parameter, Queue};
use serde::{Deserialize, Serialize};

use super::framed_load;
use crate::sweep::Range;
use crate::{Axis, format, round_up, tick_step};

/// A round range around a parameter's present value.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(super) struct ParameterRange {
    pub parameter: Parameter,
    pub range: Range,
    /// The value at which ρ = 1, where curves bend most sharply.
    knee: Option<f64>,
}

impl ParameterRange {
    pub fn around(parameter: Parameter, queue: &Queue) -> Self {
        let now = Some(parameter.of(queue)).filter(|now| now.is_finite()).unwrap_or(0.0);
        let (load, servers) = (queue.load(), queue.servers.unwrap_or(1) as f64);
        let knee = match parameter {
            Parameter::Load | Parameter::Lambda => Some(now / load),
            Parameter::Mu => Some(now * load),
            _ => None,
        };
        // Rounded, or it would differ in its last digit at each step of a drag.
        let knee = knee.filter(|knee| knee.is_normal()).map(|knee| format::rounded(knee, 9));
        let (low, high) = match parameter {
            Parameter::Load if queue.can_grow_for_ever() && load <= 1.0 => (0.0, 1.0),
            Parameter::Load if queue.can_grow_for_ever() => (0.0, round_up(load * 1.05)),
            Parameter::Load => (0.0, round_up(load * 1.05).max(2.0)),
            Parameter::Lambda => (
                0.0,
                round_up(
                    (now * 1.05)
                        .max(knee.map_or(2.0 * now, |knee| knee * if queue.can_grow_for_ever() { 1.0 } else { 2.0 })),
                ),
            ),
            Parameter::Mu | Parameter::Quantum => (0.0, round_up((1.5 * now).max(2.0 * knee.unwrap_or(0.0)))),
            Parameter::Patience => (0.0, round_up((1.5 * now).max(queue.mu))),
            Parameter::ArrivalVariability | Parameter::ServiceVariability => (0.0, round_up(now.clamp(4.0, 100.0))),
            // Square-root staffing: all that matters happens within a few √a of a.
            Parameter::Servers => {
                let (offered, reach) = (queue.offered_load(), 4.0 * queue.offered_load().sqrt() + 3.0);
                let (low, high) =
                    ((offered - reach).min(if now > 0.0 { now } else { offered }), (offered + reach).max(now));
                let step = tick_step(((high - low) / 5.0).max(1.0));
                (((low / step).floor() * step).max(1.0), (high / step).ceil() * step)
            }
            Parameter::Room => (servers, servers + round_up((1.5 * (now - servers)).max(20.0))),
            Parameter::Population => (1.0, round_up((1.5 * now).max(10.0))),
        };
        let most = match parameter {
            _ if parameter.is_whole() => MAX_COUNT as f64,
            Parameter::Load => f64::MAX,
            _ => MAX_RATE,
        };
        let range = Range { low: low.min(most - 1.0), high: high.min(most), is_whole: parameter.is_whole() };
        Self { parameter, range, knee }
    }

    /// The range for one side of a heat map. Where the other side sets ρ, μ has no value at which ρ = 1.
    pub fn beside(parameter: Parameter, other: Parameter, queue: &Queue) -> Self {
        let mut side = Self::around(parameter, queue);
        if (parameter, other) == (Parameter::Mu, Parameter::Load) {
            (side.range.high, side.knee) = (round_up(1.5 * queue.mu).min(MAX_RATE), None);
        }
        side
    }

    pub fn axis(&self) -> Axis {
        let label = format!("{} {}", self.parameter.name(), self.parameter.symbol());
        if self.parameter.is_whole() {
            Axis::states(label, self.range.low as usize, self.range.high as usize)
        } else {
            Axis::linear(label, self.range.low, self.range.high)
        }
    }

    /// The values from which a curve starts out: `count` even steps, the knee, the last load that is framed, and
    /// any other `loads`.
    pub fn points(&self, count: usize, queue: &Queue, loads: &[f64]) -> Vec<f64> {
        let Range { low, high, is_whole } = self.range;
        let mut points = self.range.points(count + usize::from(!is_whole));
        if !is_whole && !self.parameter.allows_zero() {
            // A rate cannot be zero, but its curve should start at the axis.
            points[0] = high * 1e-3;
        }
        for load in [1.0, framed_load(queue)].iter().chain(loads) {
            let x = self.knee.unwrap_or(f64::NAN) * if self.parameter == Parameter::Mu { 1.0 / load } else { *load };
            if low < x && x < high && points.iter().all(|point| (point - x).abs() > 1e-7 * high) {
                points.insert(points.partition_point(|&point| point < x), x);
            }
        }
        points
    }

    /// A value on each side of the present one, and near it.
    pub fn neighbours(&self, queue: &Queue) -> Vec<f64> {
        let (now, servers) = (self.parameter.of(queue), queue.servers.unwrap_or(1) as f64);
        match self.parameter {
            Parameter::Servers if now == 1.0 => vec![2.0, 3.0],
            Parameter::Servers if now.is_finite() => vec![now - 1.0, now + 1.0],
            _ if now.is_infinite() => {
                [0.25, 0.5].map(|share| (self.range.low + share * (self.range.high - self.range.low)).round()).to_vec()
            }
            Parameter::Room => {
                vec![servers + ((now - servers) / 2.0).floor(), servers + (2.0 * (now - servers)).max(2.0)]
            }
            _ if self.parameter.is_whole() => vec![(now / 2.0).floor(), 2.0 * now],
            _ if now == 0.0 => vec![self.range.high / 4.0, self.range.high],
            Parameter::Load | Parameter::Lambda | Parameter::Mu => vec![0.8 * now, 1.2 * now],
            _ => vec![now / 2.0, 2.0 * now],
        }
    }
}
