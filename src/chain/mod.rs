//! Solves a chain scenario.

use crate::error::{Error, Result};
use crate::report::Report;
use crate::scenario::{Ask, chain::Chain};
use crate::work::Work;

pub(crate) fn answer(_model: &Chain, _ask: &Ask, _work: &Work) -> Result<Report> {
    Err(Error::new("model", "This model is not supported."))
}
