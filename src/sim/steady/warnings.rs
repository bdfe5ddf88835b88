//! Reasons to distrust a run's intervals.

use super::estimate::Sample;
use super::record::Total;
use crate::scenario::queue::Queue;
use crate::sim::outlook;

/// A run should last this many times as long as the queue takes to forget its past.
const MEMORIES: f64 = 100.0;
const MIN_SERVED: f64 = 200.0;
/// Batches that follow one another more closely than this are too short.
const MAX_CORRELATION: f64 = 0.6;
/// An event seen in fewer batches than this is too rare to measure.
const MIN_SIGHTINGS: usize = 10;

const UNSTABLE: &str = "The queue is unstable, so it has no long-run values: these numbers grow with the run.";
const STOPPED: &str = "The run stopped early, at the limit of 1,048,576 customers present at once.";
const TOO_SHORT: &str = "The run is too short for this queue to settle, so its intervals may be too narrow.";
const HEAVY_TAIL: &str =
    "The times have a heavy tail: rare, very long ones decide the means, so the intervals may be too narrow.";
const INFINITE_WAIT: &str = "Service times have a heavy tail, of infinite variance, \
    so the true mean wait may be infinite however long the run.";
const TINY_QUANTUM: &str =
    "The quantum is under a thousandth of the mean service time, so round robin ran as its limit, processor sharing.";

pub(super) fn warnings(queue: &Queue, sample: &Sample, stopped: bool) -> Vec<String> {
    let stable = queue.is_stable();
    let endless_line = outlook::has_line(queue) && queue.last_state().is_none() && queue.theta == 0.0;
    let infinite_wait = endless_line && queue.service.scv().is_infinite();
    let mut warnings: Vec<_> = [
        (!stable, UNSTABLE),
        (stopped, STOPPED),
        (stable && is_too_short(queue, sample, endless_line), TOO_SHORT),
        (stable && infinite_wait, INFINITE_WAIT),
        (stable && !infinite_wait && is_too_heavy(queue, sample, endless_line), HEAVY_TAIL),
        (outlook::discipline(queue) != queue.discipline, TINY_QUANTUM),
    ]
    .iter()
    .filter(|warning| warning.0)
    .map(|warning| warning.1.to_owned())
    .collect();
    let events =
        [(Total::FoundAllBusy, "had to wait"), (Total::TurnedAway, "were turned away"), (Total::GaveUp, "gave up")];
    for (total, event) in events {
        if stable && outlook::is_random(queue) && (1..MIN_SIGHTINGS).contains(&sample.batches_with(total)) {
            warnings.push(format!("So few customers {event} that their share is only roughly known."));
        }
    }
    warnings
}

fn is_too_short(queue: &Queue, sample: &Sample, endless_line: bool) -> bool {
    let mut memory = queue.mean_service();
    if let Some(servers) = queue.servers.filter(|_| endless_line && outlook::is_random(queue)) {
        // The relaxation time of M/M/s in heavy traffic, scaled by the variability as in Kingman's formula.
        let variability = (queue.arrival.scv() + queue.service.scv()) / 2.0;
        let scaled = if variability.is_finite() && variability > 0.0 { variability } else { 0.0 };
        memory *= (scaled / (servers as f64 * (1.0 - queue.load().sqrt()).powi(2))).max(1.0);
    }
    sample.total(Total::Served) < MIN_SERVED
        || sample.total(Total::Time) < MEMORIES * memory
        || sample.ratio(Total::Present, Total::Time).correlation() > MAX_CORRELATION
}

/// A sample mean of X is near normal only in a sample much larger than E[X²]/E[X]². Without a bound on the line,
/// the wait grows as the square of a long service, so X is that square.
fn is_too_heavy(queue: &Queue, sample: &Sample, endless_line: bool) -> bool {
    let service = &queue.service;
    let spread = if endless_line { service.moment(4) / service.moment(2).powi(2) } else { service.moment(2) };
    spread.max(queue.arrival.moment(2)) > (sample.total(Total::Served) / 100.0).max(50.0)
}
