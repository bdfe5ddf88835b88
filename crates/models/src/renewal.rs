//! A renewal process: events separated by independent intervals of one shape.

use serde::{Deserialize, Serialize};

use crate::distribution::Shape;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Renewal {
    pub lambda: f64,
    pub interval: Shape,
    pub delay: FirstEvent,
    /// An interval of length X earns r₀ + r₁·X + r₂·X² at its end.
    pub reward: [f64; 3],
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum FirstEvent {
    /// After one ordinary interval.
    Ordinary,
    At(f64),
    /// As if the process had always been running.
    Stationary,
}

impl Renewal {
    pub fn poisson(lambda: f64) -> Self {
        Self { lambda, interval: Shape::Exponential, delay: FirstEvent::Ordinary, reward: [1.0, 0.0, 0.0] }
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

    /// What an interval of this length earns.
    pub fn reward_for(&self, interval: f64) -> f64 {
        self.reward[0] + interval * (self.reward[1] + interval * self.reward[2])
    }
}
