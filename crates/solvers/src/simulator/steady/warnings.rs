//! Reasons to distrust a run's intervals.

use std::f64::consts::PI;

use models::queue::{Discipline, Queue};

use super::batch_means::BatchMeans;
use super::record::Total;
use crate::measure::Measure;
use crate::simulator::planning;

/// A run should last this many times as long as the queue takes to forget its past.
const MEMORIES: f64 = 100.0;
/// Fewer services leave under ten to each of the fewest batches that give an interval.
const MIN_SERVED: f64 = 200.0;
/// Batches that follow one another more closely than this are too short.
const MAX_CORRELATION: f64 = 0.6;
/// An event seen in fewer batches than this is too rare to measure.
const MIN_SIGHTINGS: usize = 10;
/// The points of a rough integral over the service times.
const POINTS: f64 = 32.0;

const UNSTABLE: &str = "The queue is unstable, so it has no long-run values: these numbers grow with the run.";
const STOPPED: &str = "The run stopped early, at the limit of 1,048,576 customers present at once.";
const TOO_SHORT: &str = "The run is too short for this queue to settle, so its intervals may be too narrow.";
const HEAVY_TAIL: &str =
    "The times have a heavy tail: rare, very long ones decide the means, so the intervals may be too narrow.";
const INFINITE_WAIT: &str = "Service times have a heavy tail, of infinite variance, \
    so the true mean wait may be infinite however long the run.";
pub(in crate::simulator) const TINY_QUANTUM: &str = "The quantum is so short that round robin ran as its limit, \
    processor sharing. That can move a delay by about one turn's share of a service: 3% at a thirtieth.";

/// A rare event counts only if one of `measures` rests on it.
pub(super) fn warnings(queue: &Queue, means: &BatchMeans, measures: &[Measure], stopped: bool) -> Vec<String> {
    let stable = queue.is_stable();
    let infinite_wait = longest_hold_up(queue).is_infinite() && queue.service.scv().is_infinite();
    let mut warnings: Vec<_> = [
        (!stable, UNSTABLE),
        (stopped, STOPPED),
        (stable && is_too_short(queue, means), TOO_SHORT),
        (stable && infinite_wait, INFINITE_WAIT),
        (stable && !infinite_wait && is_too_heavy(queue, means), HEAVY_TAIL),
        (planning::discipline(queue) != queue.discipline, TINY_QUANTUM),
    ]
    .iter()
    .filter(|warning| warning.0)
    .map(|warning| warning.1.to_owned())
    .collect();
    if stable && queue.is_random() && !queue.is_never_crowded() {
        warnings.extend(rare_events(queue, means, measures));
    }
    warnings
}

fn rare_events(queue: &Queue, means: &BatchMeans, measures: &[Measure]) -> Vec<String> {
    use Measure::*;
    let line = queue.has_waiting_room();
    let events: [(_, _, &[Measure], _); 3] = [
        (Total::FoundAllBusy, line, &[PWait, Wq, Lq], "had to wait"),
        (Total::TurnedAway, queue.can_be_full(), &[PBlock], "were turned away"),
        (Total::GaveUp, line && queue.theta > 0.0, &[PAbandon], "gave up"),
    ];
    let relevant = events.into_iter().filter(|event| event.1 && event.2.iter().any(|one| measures.contains(one)));
    let warnings = relevant.filter_map(|(total, _, _, event)| match means.batches_with(total) {
        0 => Some(format!(
            "No customers {event} in this run, though some can, so their share is only known to be small."
        )),
        1..MIN_SIGHTINGS => Some(format!("So few customers {event} that their share is only roughly known.")),
        _ => None,
    });
    warnings.collect()
}

fn is_too_short(queue: &Queue, means: &BatchMeans) -> bool {
    let mut memory = queue.mean_service();
    let open_line = queue.has_waiting_room() && queue.population.is_none() && queue.is_random();
    if let Some(servers) = queue.servers.filter(|_| open_line) {
        // The relaxation time of M/M/s/K in heavy traffic, scaled by the variability as in Kingman's formula.
        let variability = (queue.arrival.scv() + queue.service.scv()) / 2.0;
        let places = queue.capacity.map_or(f64::INFINITY, |room| (room - servers + 1) as f64);
        let drift = (1.0 - queue.load().sqrt()).powi(2) / variability;
        let diffusion = variability.min(1.0) * queue.load().sqrt() * (PI / places).powi(2);
        let forgetting = servers as f64 * (drift + diffusion) + queue.theta * memory;
        memory /= if variability.is_finite() && forgetting > 0.0 { forgetting.min(1.0) } else { 1.0 };
    }
    means.total(Total::Served) < MIN_SERVED
        || means.total(Total::Time) < MEMORIES * memory
        || means.ratio(Total::Present, Total::Time).correlation() > MAX_CORRELATION
}

/// For how many mean services the line can go on growing behind one long service.
fn longest_hold_up(queue: &Queue) -> f64 {
    use Discipline::*;
    let passes = matches!(queue.discipline, ProcessorSharing | LcfsPreemptive | Srpt | RoundRobin);
    let Some(servers) = queue.servers.filter(|_| queue.has_waiting_room() && !passes) else { return 0.0 };
    let places = queue.last_state().map_or(f64::INFINITY, |last| (last - servers) as f64);
    (places / queue.offered_load()).min(1.0 / (queue.theta * queue.mean_service()))
}

/// A sample mean of X is near normal only in a sample much larger than E[X²]/E[X]². The waiting that a service of
/// length S causes grows as X = S·min(S, c), where c is the longest hold-up.
fn is_too_heavy(queue: &Queue, means: &BatchMeans) -> bool {
    let (service, hold_up) = (&queue.service, longest_hold_up(queue));
    let most = (means.total(Total::Served) / 100.0).max(50.0);
    // Each class's mean service time over the mean of all, with its share.
    let mut scales: Vec<_> = queue.class_means().map(|(mean, share)| (mean / queue.mean_service(), share)).collect();
    scales.extend(scales.is_empty().then_some((1.0, 1.0)));
    let mixed = |of: &dyn Fn(f64) -> f64| scales.iter().map(|&(scale, share)| share * of(scale)).sum::<f64>();
    let moment = |n: i32| service.moment(n) * mixed(&|scale| scale.powi(n));
    if moment(2).max(queue.arrival.moment(2)) > most {
        return true;
    }
    if hold_up <= 1.0 || moment(4) / moment(2).powi(2) <= most {
        return false;
    }
    if hold_up.is_infinite() {
        return true;
    }
    // E[min(S, c)ⁿ] for n = 2 and 4, by the midpoint rule in ln S.
    let (step, mut square, mut fourth) = ((100.0 * hold_up).ln() / POINTS, 0.0, 0.0);
    for x in (0..POINTS as u32).map(|point| hold_up * (-step * (f64::from(point) + 0.5)).exp()) {
        let weight = step * x * x * mixed(&|scale| service.tail(x / scale));
        (square, fourth) = (square + 2.0 * weight, fourth + 4.0 * x * x * weight);
    }
    let excess = mixed(&|scale| scale * service.excess(hold_up / scale));
    // E[S² − c²; S > c], exactly for a power tail and roughly for a lighter one.
    let beyond = 2.0 * hold_up * excess * (1.0 + 1.0 / (service.tail_index() - 2.0));
    (fourth + hold_up * hold_up * beyond) / (square + hold_up * excess).powi(2) > most
}
