//! Solves a renewal scenario.

use crate::error::{Error, Result};
use crate::report::Report;
use crate::scenario::{Ask, renewal::Renewal};
use crate::work::Work;

pub(crate) fn answer(_model: &Renewal, _ask: &Ask, _work: &Work) -> Result<Report> {
    Err(Error::new("model", "This model is not supported."))
}
