//! Whether a queue's long run depends on how it starts, as it can where the times are too regular to mix.

use models::queue::Queue;
use numerics::error::Result;
use numerics::work::Work;

use super::{Detail, FIRST_BATCH, SteadyRun};
use crate::measure::Measure;
use crate::simulator::engine::Engine;
use crate::simulator::streams::Stream;

/// A larger queue would take too long to settle in each trial.
const MAX_TRIED: usize = 200;

const DEPENDS: &str = "The times are so regular that the long run depends on the start: from other starts, the queue \
    settles into other patterns. These numbers are for one of them.";
const MAY_DEPEND: &str =
    "The times are so regular that the long run may depend on the start. These numbers are for one start.";

/// Tries short runs from empty and from full with all the sources in step, and with the sources scattered.
pub(super) fn warning(queue: &Queue, work: &Work) -> Result<Option<&'static str>> {
    let regular = if queue.population.is_some() {
        queue.arrival.atoms().is_some() && queue.service.atoms().is_some()
    } else {
        queue.arrival.is_deterministic() && queue.service.is_deterministic() && queue.has_one_mean()
    };
    // Those who give up at random break any cycle.
    let mixes = !regular || queue.is_never_crowded() || (queue.theta > 0.0 && queue.has_waiting_room());
    let Some(last) = queue.last_state().filter(|_| !mixes) else { return Ok(None) };
    if last > MAX_TRIED {
        return Ok((queue.population.is_some() || queue.servers != Some(1)).then_some(MAY_DEPEND));
    }
    let trial = |index: u64| {
        let seed = Stream::new(index);
        let engine = match index {
            0 => Engine::fresh(queue, 0, &seed),
            1 => Engine::fresh(queue, last, &seed),
            _ => Engine::settled(queue, &seed),
        };
        let mut run = SteadyRun::watching(engine, Detail::Means, FIRST_BATCH);
        run.advance(2000 + 50 * queue.population.unwrap_or(last).min(10 * MAX_TRIED) as u64, work)?;
        Ok(run.estimates())
    };
    let first = trial(0)?;
    for index in 1..if queue.population.is_some() { 5 } else { 2 } {
        let other = trial(index)?;
        let differs = |measure: Measure| {
            let (one, another) = (measure.of(&first.mean), measure.of(&other.mean));
            let noise = measure.of(&first.half_width) + measure.of(&other.half_width);
            (one - another).abs() > 2.0 * noise + 2e-3 * one.max(another)
        };
        if [Measure::L, Measure::W, Measure::PWait, Measure::PBlock, Measure::VarN].into_iter().any(differs) {
            return Ok(Some(DEPENDS));
        }
    }
    Ok(None)
}
