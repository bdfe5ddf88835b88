//! Answers an ask about a queue.

use crate::error::{Error, Result};
use crate::report::Report;
use crate::scenario::{Ask, queue::Queue};
use crate::work::Work;

pub(crate) fn answer(_model: &Queue, _ask: &Ask, _work: &Work) -> Result<Report> {
    Err(Error::new("model", "This model is not supported."))
}
