//! The one place that picks a method for a queue.

use super::{Snapshot, Solution, markovian};
use crate::error::Result;
use crate::scenario::queue::{Discipline, Queue};
use crate::work::Work;

/// The exact or approximate steady state; `None` where only simulation can answer.
pub(crate) fn solve(queue: &Queue, work: &Work) -> Result<Option<Box<dyn Solution>>> {
    is_markovian(queue).then(|| markovian::solve(queue, work)).transpose()
}

/// Shows `visit` the distribution at each of `times` (ascending) from `start` customers, and returns an estimate of
/// the largest error in a probability; `None` where only simulation can answer.
pub(crate) fn evolve(
    queue: &Queue,
    start: usize,
    times: &[f64],
    work: &Work,
    visit: &mut dyn FnMut(Snapshot),
) -> Result<Option<f64>> {
    is_markovian(queue).then(|| markovian::evolve(queue, start, times, work, visit)).transpose()
}

fn is_markovian(queue: &Queue) -> bool {
    let plain = queue.discipline == Discipline::Fcfs && queue.classes.is_empty();
    plain && queue.arrival.is_exponential() && queue.service.is_exponential()
}
