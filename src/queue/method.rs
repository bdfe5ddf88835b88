//! The one place that picks a method for a queue.

use super::{Snapshot, Solution};
use crate::error::Result;
use crate::scenario::queue::Queue;
use crate::work::Work;

/// The exact or approximate steady state; `None` where only simulation can answer.
pub(crate) fn solve(_queue: &Queue, _work: &Work) -> Result<Option<Box<dyn Solution>>> {
    Ok(None)
}

/// Shows `visit` the distribution at each of `times` (ascending) from `start` customers, and returns an estimate of
/// the largest error in a probability; `None` where only simulation can answer.
pub(crate) fn evolve(
    _queue: &Queue,
    _start: usize,
    _times: &[f64],
    _work: &Work,
    _visit: &mut dyn FnMut(Snapshot),
) -> Result<Option<f64>> {
    Ok(None)
}
