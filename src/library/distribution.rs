//! The shapes of times.

use formats::scenario::fields::Fields;
use formats::scenario::shape;
use models::distribution::Shape;
use numerics::error::{Error, Result};
use serde_json::{Value, json};

use super::{number, numbers, object};

/// The shape of a service time, or of the time between arrivals. The queue's own rate sets its mean.
///
/// `scv` is the squared coefficient of variation: the variance over the square of the mean.
#[derive(Clone, Debug, PartialEq)]
pub struct Distribution(pub(super) Shape);

impl Distribution {
    /// Memoryless: the M of M/M/1.
    pub fn exponential() -> Self {
        Self(Shape::Exponential)
    }

    /// Always the same.
    pub fn deterministic() -> Self {
        Self(Shape::Deterministic)
    }

    /// The sum of `k` equal exponential phases.
    pub fn erlang(k: usize) -> Result<Self> {
        Self::read(json!({"kind": "erlang", "k": k}))
    }

    /// A gamma distribution.
    pub fn gamma(scv: f64) -> Result<Self> {
        Self::read(json!({"kind": "gamma", "scv": number(scv)}))
    }

    /// A lognormal distribution.
    pub fn lognormal(scv: f64) -> Result<Self> {
        Self::read(json!({"kind": "lognormal", "scv": number(scv)}))
    }

    /// The shape of some measured times, each equally likely.
    pub fn empirical(times: &[f64]) -> Result<Self> {
        // The reader of pasted columns would skip these as missing values.
        if let Some(at) = times.iter().position(|time| !time.is_finite()) {
            return Err(Error::new("distribution", format!("Item {}: Give a finite time.", at + 1)));
        }
        Self::read(json!({"kind": "empirical", "values": numbers(times.iter().copied())}))
    }

    /// The squared coefficient of variation.
    pub fn scv(&self) -> f64 {
        self.0.scv()
    }

    fn read(keys: Value) -> Result<Self> {
        shape::read(&Fields::new(&object("distribution", keys), None), "distribution").map(Self)
    }
}
