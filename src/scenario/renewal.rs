//! Reads a renewal scenario.

use serde::{Deserialize, Serialize};

use super::fields::Fields;
use crate::error::Result;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Renewal;

impl Renewal {
    pub fn read(fields: &Fields) -> Result<Self> {
        Err(fields.error("model", "This model is not supported."))
    }
}
