//! A renewal process's parameters.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::fields::{self, Fields};
use super::shape;
use crate::dist::Shape;
use crate::error::Result;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Renewal {
    pub lambda: f64,
    pub interval: Shape,
    pub delay: FirstEvent,
    /// An interval of length X earns r₀ + r₁·X + r₂·X² at its end.
    pub reward: [f64; 3],
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum FirstEvent {
    /// After one ordinary interval.
    Ordinary,
    At(f64),
    /// As if the process had always been running.
    Stationary,
}

impl Renewal {
    pub fn read(fields: &Fields) -> Result<Self> {
        fields.allow(&["lambda", "interval", "delay", "reward", "reward_per_time", "reward_per_square"])?;
        let amount = |key| {
            fields.optional(key, |value| match fields::real(value)? {
                amount if amount.abs() <= fields::MAX_RATE => Ok(amount),
                _ => Err("Keep rewards between −1e30 and 1e30.".into()),
            })
        };
        let delay = |value: &Value| match value.as_str().map(|text| text.trim().to_ascii_lowercase()).as_deref() {
            Some("" | "none") => Ok(FirstEvent::Ordinary),
            Some("stationary" | "equilibrium") => Ok(FirstEvent::Stationary),
            _ => fields::time(value, fields.unit).map(FirstEvent::At).map_err(|why| why + " Or write stationary."),
        };
        let (lambda, interval) = shape::with_rate(fields, "lambda", "interval")?;
        Ok(Self {
            lambda,
            interval,
            delay: fields.optional("delay", delay)?.unwrap_or(FirstEvent::Ordinary),
            reward: [
                amount("reward")?.unwrap_or(1.0),
                amount("reward_per_time")?.unwrap_or(0.0),
                amount("reward_per_square")?.unwrap_or(0.0),
            ],
        })
    }
}
