//! Reads a renewal process.

use models::renewal::{FirstEvent, Renewal};
use numerics::error::Result;
use serde_json::Value;

use super::fields::Fields;
use super::{fields, shape};

pub fn read(fields: &Fields) -> Result<Renewal> {
    fields.allow(&["lambda", "interval", "delay", "reward", "reward_per_time", "reward_per_square"])?;
    let amount = |key| {
        fields.optional(key, |value| match fields::real(value)? {
            amount if amount.abs() <= models::limits::MAX_RATE => Ok(amount),
            _ => Err("Keep rewards between −1e30 and 1e30.".into()),
        })
    };
    let delay = |value: &Value| match value.as_str().map(|text| text.trim().to_ascii_lowercase()).as_deref() {
        Some("" | "none") => Ok(FirstEvent::Ordinary),
        Some("stationary" | "equilibrium") => Ok(FirstEvent::Stationary),
        _ => fields::time(value, fields.unit).map(FirstEvent::At).map_err(|why| why + " Or write stationary."),
    };
    let (lambda, interval) = shape::with_rate(fields, "lambda", "interval")?;
    Ok(Renewal {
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
