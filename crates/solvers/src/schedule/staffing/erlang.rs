//! Plans that size each period as a steady state.

use models::queue::Queue;
use models::schedule::{Period, Schedule};
use numerics::error::Result;
use numerics::work::Work;

use super::{Standard, clears_the_line, least_enough, most_servers};
use crate::sizing::{Evaluation, Target};

/// Which steady state stands for a period.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Formula {
    /// It knows neither impatience nor a limit on room, unless the target is on the losses that they cause.
    ErlangC,
    /// With the day's own patience and room.
    Own,
}

/// The fewest servers for each period; all that there is room for where none are enough.
pub(super) fn plan(schedule: &Schedule, formula: Formula, standard: Standard, work: &Work) -> Result<Vec<usize>> {
    let (Standard { target, max_occupancy }, most) = (standard, most_servers(schedule));
    let has_losses = formula == Formula::Own || matches!(target, Target::Blocking(_) | Target::Abandonment(_));
    let (theta, capacity) = if has_losses { (schedule.theta, schedule.capacity) } else { (0.0, None) };
    // The margin over the load changes slowly, so each period's is a good guess at the next.
    let mut margin = 1.0;
    let fewest = |(index, period): (usize, &Period)| {
        if period.lambda == 0.0 {
            return Ok(usize::from(clears_the_line(schedule, index)));
        }
        let is_enough = |servers: usize| {
            let queue = Queue { theta, ..Queue::markovian(period.lambda, period.mu, Some(servers), capacity) };
            let evaluation = Evaluation::take(&queue, Some(target), work)?;
            Ok(evaluation.meets(target) && !evaluation.is_busier_than(max_occupancy))
        };
        let servers =
            least_enough([0, (period.offered_load() + margin).round() as usize, most], is_enough)?.unwrap_or(most);
        margin = servers as f64 - period.offered_load();
        Ok(servers)
    };
    schedule.periods.iter().enumerate().map(fewest).collect()
}

/// The day whose demand comes one mean service time later, which is about when the servers feel it. Before a day that
/// does not repeat, the first period's demand is taken to hold.
pub(super) fn lagged(schedule: &Schedule) -> Schedule {
    let count = schedule.periods.len();
    let lambda_at = |index: f64| {
        let index = if schedule.repeats { index.rem_euclid(count as f64) } else { index };
        schedule.at(index as usize).lambda
    };
    let lag = |(index, period): (usize, &Period)| {
        let from = index as f64 - 1.0 / (period.mu * schedule.period);
        let (first, share) = (from.floor(), from - from.floor());
        Period { lambda: (1.0 - share) * lambda_at(first) + share * lambda_at(first + 1.0), ..*period }
    };
    Schedule { periods: schedule.periods.iter().enumerate().map(lag).collect(), ..schedule.clone() }
}
