//! Queues in which nobody waits.

use models::queue::{Delay, Queue};
use numerics::Pmf;
use numerics::analysis::{binomial, convolve, poisson};
use numerics::birth_death::{Observations, Snapshot};
use numerics::error::Result;
use numerics::work::BudgetHint;

use super::solved::WAITS;
use super::{Solved, from_mean_wait};
use crate::queue::Summary;

const BUDGET_HINT: BudgetHint = BudgetHint("times", "Ask for fewer times, or lower λ or the start.");
/// The largest mean count whose states can be numbered.
const MAX_MEAN: f64 = 1e9;
/// Counts less likely than this, against the likeliest, would add less than rounding.
const NEGLIGIBLE: f64 = 1e-20;
const BACKLOG_STAYS: &str = "The long run depends on the start: these numbers are for a queue that begins empty. With no \
    time to spare, a backlog would never clear.";

/// Every arrival finds a free server, so Little's law gives the means. D/D/s also has its distribution.
pub(in crate::queue) fn solve(queue: &Queue) -> Solved {
    let mut solved =
        with_service_tail(Solved::new(Summary::exact("Little's law", from_mean_wait(queue, 0.0, 0.0))), queue);
    solved.summary.notes.push("Every arrival finds a free server.".into());
    let offered = queue.offered_load();
    if !(queue.arrival.is_deterministic() && queue.service.is_deterministic()) || offered > MAX_MEAN {
        return solved;
    }
    if queue.has_waiting_room() && queue.load() > 1.0 - 1e-14 {
        solved.summary.notes.push(BACKLOG_STAYS.into());
    }
    let found = (offered * (1.0 - 1e-14)) as usize;
    let busier = (offered - found as f64).min(1.0);
    solved.summary.measures.var_n = busier * (1.0 - busier);
    solved.with_tables(Pmf::new(found, vec![1.0 - busier, busier]), Some(Pmf::new(found, vec![1.0])))
}

/// The time in the system is the service time.
pub(super) fn with_service_tail(mut solved: Solved, queue: &Queue) -> Solved {
    let service = queue.service.clone();
    solved.summary.var_wait = Some(0.0);
    solved.with_tail(queue.mu, move |delay, x, work| {
        work.spend(service.curve_cost(), WAITS)?;
        Ok(if delay == Delay::Wait { 0.0 } else { service.tail(x) })
    })
}

/// M/G/∞ over time: a binomial number of the first customers remain, beside a Poisson number of later ones.
pub(in crate::queue) fn evolve(queue: &Queue, start: usize, observations: Observations) -> Result<f64> {
    let Observations { times, work, visit } = observations;
    for (index, time) in times.iter().enumerate() {
        let x = (time * queue.mu).min(if queue.service.tail_index().is_finite() { f64::MAX } else { 1e100 });
        let served = if x < 1e-8 { x * queue.service.tail(x / 2.0) } else { 1.0 - queue.service.excess(x) };
        let (later, staying) = (queue.offered_load() * served, queue.service.tail(x));
        let widths = [later, start as f64 * staying * (1.0 - staying)].map(|variance| 10.0 + 20.0 * variance.sqrt());
        let cost = if later > MAX_MEAN { f64::INFINITY } else { (widths[0] + 10.0) * (widths[1] + 10.0) };
        work.spend(cost + 3.0 * queue.service.curve_cost(), BUDGET_HINT)?;
        let present = convolve(&binomial(start, staying, NEGLIGIBLE), &poisson(later, NEGLIGIBLE));
        visit(Snapshot::new(index, present.first, &present.mass));
    }
    Ok(1e-13)
}
