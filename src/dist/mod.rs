//! Shapes of random times, each scaled to mean 1.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Shape {
    Exponential,
}

impl Shape {
    pub fn exponential() -> Self {
        Self::Exponential
    }

    pub fn is_exponential(&self) -> bool {
        *self == Self::Exponential
    }
}
