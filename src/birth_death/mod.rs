//! Solves a birth_death scenario.

use crate::error::{Error, Result};
use crate::report::Report;
use crate::scenario::{Ask, birth_death::BirthDeath};
use crate::work::Work;

pub(crate) fn answer(_model: &BirthDeath, _ask: &Ask, _work: &Work) -> Result<Report> {
    Err(Error::new("model", "This model is not supported."))
}
