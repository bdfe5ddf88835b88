//! Reads a chain scenario.

use serde::{Deserialize, Serialize};

use super::fields::Fields;
use crate::error::Result;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Clock {
    Continuous,
    Discrete,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Chain;

impl Chain {
    pub fn read(fields: &Fields, _clock: Clock) -> Result<Self> {
        Err(fields.error("model", "This model is not supported."))
    }
}
