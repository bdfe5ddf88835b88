//! Checks the fitted queue against the log: would a log of its own, as long as this one, show such waits?

use models::log::{Customer, Outcome};
use models::queue::Queue;
use models::schedule::{Period, Schedule};
use numerics::error::Result;
use numerics::work::Work;

use super::interval::{Moments, sorted};
use super::waits::if_admitted;
use super::{Choices, Estimate, Fit, Pattern, Reason, Verdict, replay, simulate_log};

/// One more log like these lies between their least and their greatest 19 times in 20.
const LOGS: usize = 39;
/// The customers in each, at most: for a few servers, for each of many, and in all.
const USUAL_LENGTH: usize = 5000;
const LENGTH_BY_SERVER: usize = 100;
const MAX_LENGTH: usize = 40_000;
/// Two mean waits are close within this factor, or within this share of a service time over the servers.
const CLOSE: f64 = 1.3;
const NEGLIGIBLE: f64 = 0.03;
/// Beyond this scv, bursts outweigh a changing rate, and may pass for one.
const STRONG_BURSTS: f64 = 3.0;
/// The order is not that of arrival if more than this share of those served went ahead of someone.
const OVERTAKING: f64 = 0.05;

pub(super) fn check(fit: &Fit, log: &[Customer], work: &Work) -> Result<Option<Verdict>> {
    let (Some(arrivals), Some(waits), Some(servers)) = (&fit.arrivals, &fit.waits, &fit.servers) else {
        return Ok(None);
    };
    let (Some(recorded), Some(queue)) = (waits.mean, fit.queue(&Choices::default())) else { return Ok(None) };
    let resolution = arrivals.poisson.resolution;
    let slack = NEGLIGIBLE / queue.mu / (servers.likely as f64).sqrt();
    let are_close = |a: f64, b: f64| a.max(b) <= CLOSE * a.min(b) + slack;
    let expected_wait = queue.is_stable().then(|| expected_wait(&queue, log.len(), work)).transpose()?.flatten();
    let is_close = expected_wait.is_some_and(|wait| are_close(wait.value, recorded.value));
    let fits = is_close || expected_wait.is_some_and(|wait| (wait.low..=wait.high).contains(&recorded.value));

    let is_out_of_order = overtaking(log, resolution) > OVERTAKING;
    let replayed = replay(&replay::served(log), servers.likely, fit, work)?.mean_wait;
    let is_unexplained = waits.mean_of_served >= 0.0 && !are_close(replayed, waits.mean_of_served);
    let is_too_long = expected_wait.is_none_or(|wait| wait.value > recorded.value);
    let is_idle =
        (is_unexplained && replayed < waits.mean_of_served) || (servers.usual.0 as f64) < 0.9 * servers.usual.1 as f64;
    let is_bursty = arrivals.poisson.pattern == Pattern::Bursty;
    let reasons = [
        (fit.service.as_ref().is_some_and(|service| service.outliers > 0), Reason::Outliers),
        (is_bursty && arrivals.poisson.scv > STRONG_BURSTS, Reason::Bursts),
        (arrivals.rate_changes, Reason::RushHour),
        (servers.changes || (is_unexplained && !is_idle && !is_out_of_order), Reason::ChangingStaff),
        (is_bursty && arrivals.poisson.scv <= STRONG_BURSTS, Reason::Bursts),
        (arrivals.days_differ, Reason::UnlikeDays),
        (is_idle && !servers.changes, Reason::IdleServers),
        (!is_close && is_too_long && (arrivals.closures > 0 || expected_wait.is_none()), Reason::ShortDays),
        (is_out_of_order, Reason::Order),
        (fit.patience.as_ref().is_some_and(|patience| !patience.is_exponential), Reason::Patience),
    ];
    let reasons = reasons.into_iter().filter(|reason| reason.0).map(|reason| reason.1).collect();
    Ok(Some(Verdict { fits, is_close, expected_wait, reasons }))
}

/// Cuts one long run into logs, and leaves out the first, in which the queue fills.
fn expected_wait(queue: &Queue, customers: usize, work: &Work) -> Result<Option<Estimate>> {
    let servers = queue.servers.unwrap_or(1);
    let length = customers.min((LENGTH_BY_SERVER * servers).clamp(USUAL_LENGTH, MAX_LENGTH));
    // In units of the mean gap, so that no scale of time can overflow.
    let period = Period { lambda: 1.0, mu: queue.mu / queue.lambda, servers };
    let schedule = Schedule {
        capacity: queue.capacity,
        theta: queue.theta / queue.lambda,
        service: queue.service.clone(),
        ..Schedule::markovian(((LOGS + 1) * length) as f64, vec![period])
    };
    let run = simulate_log(&schedule, &queue.arrival, 1, 1, work)?;
    let logs = run.chunks_exact((run.len() / (LOGS + 1)).max(1)).skip(1).take(LOGS);
    let means = logs.map(|log| Moments::of(log.iter().map(if_admitted)).mean() / queue.lambda);
    let means = sorted(means.filter(|mean| mean.is_finite()).collect());
    let value = Moments::of(means.iter().copied()).mean();
    // A longer log strays less, but the mean of these is itself uncertain.
    let scale = (length as f64 / customers as f64 + 1.0 / LOGS as f64).min(1.0).sqrt();
    let bound = |end: &f64| value + scale * (end - value);
    Ok(means.first().zip(means.last()).map(|(least, most)| Estimate { value, low: bound(least), high: bound(most) }))
}

/// The share of those served who started while an earlier arrival, who was also served, still waited.
fn overtaking(log: &[Customer], resolution: f64) -> f64 {
    let (mut latest, mut ahead) = (f64::NEG_INFINITY, Moments::default());
    for together in log.chunk_by(|a, b| a.arrival == b.arrival) {
        let served = together.iter().filter(|one| one.outcome == Outcome::Served && !one.wait.is_nan());
        let starts = served.map(|one| one.arrival + one.wait);
        starts.clone().for_each(|start| ahead.add(f64::from(start < latest - 2.0 * resolution - 1e-6), 1.0));
        latest = starts.fold(latest, f64::max);
    }
    ahead.mean()
}
