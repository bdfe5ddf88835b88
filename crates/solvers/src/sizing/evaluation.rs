//! How one queue does against a target: by theory where there is any, and otherwise by simulation.

use models::queue::{Discipline, Queue};
use numerics::error::Result;
use numerics::work::Work;

use super::{Target, with_endless_room};
use crate::measure::{Measure, Measures};
use crate::queue::{Fallback, SteadyState};
use crate::report::Method;

/// The length of a simulated trial. Trials share a seed, so that noise does not reorder neighbours.
pub fn simulated_customers(queue: &Queue) -> u64 {
    // Taking turns makes a customer several times as dear.
    if queue.discipline == Discipline::RoundRobin { 60_000 } else { 200_000 }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Evaluation {
    pub method: Method,
    pub stable: bool,
    pub measures: Measures,
    /// The figure that the target caps; for a share served in time, the share that is not.
    pub shortfall: f64,
    /// Reasons to distrust it, if it was simulated.
    pub warnings: Vec<String>,
}

impl Evaluation {
    pub fn take(queue: &Queue, target: Option<Target>, work: &Work) -> Result<Self> {
        let mut evaluation = Self::as_it_stands(queue, target, work)?;
        // One who is turned away has no wait to average, so the target takes the wait that all would have.
        if matches!(target, Some(Target::MeanWait(_))) && queue.can_be_full() {
            let for_all = Self::as_it_stands(&with_endless_room(queue), target, work)?;
            evaluation =
                Self { method: evaluation.method.max(for_all.method), measures: evaluation.measures, ..for_all };
        }
        Ok(evaluation)
    }

    fn as_it_stands(queue: &Queue, target: Option<Target>, work: &Work) -> Result<Self> {
        let mut steady_state = SteadyState::new(queue.clone(), simulated_customers(queue), work)?;
        let stable = steady_state.is_stable();
        let in_time = match target {
            Some(Target::ServedWithin { time, .. }) if stable => Some(steady_state.service_level(time, work)?),
            _ => None,
        };
        let needed: &[Measure] = match target {
            Some(Target::ServedWithin { .. }) => &[],
            Some(Target::Blocking(_)) => &[Measure::PBlock],
            Some(Target::Abandonment(_)) => &[Measure::PBlock, Measure::PAbandon],
            _ => &[Measure::Wq],
        };
        let summary = steady_state.estimates(&Measure::ALL, Fallback::UnlessKnown(needed), work)?.summary;
        let found_by = in_time.as_ref().map_or(summary.method, |in_time| in_time.method.max(summary.method));
        let (measures, warnings) = (summary.measures, steady_state.warnings());
        let shortfall = match (target, in_time) {
            _ if !stable => f64::INFINITY,
            (_, Some(in_time)) => 1.0 - in_time.values[0],
            (Some(Target::Blocking(_)), _) => measures.p_block,
            (Some(Target::Abandonment(_)), _) => share_lost(&measures),
            _ => measures.wq,
        };
        let method = if steady_state.has_simulated() { Method::Simulated } else { found_by };
        Ok(Self { method, stable, measures, shortfall, warnings })
    }

    pub fn meets(&self, target: Target) -> bool {
        // A figure that equals the limit on paper must not miss it by rounding.
        self.shortfall <= target.limit() * (1.0 + 1e-12)
    }
}

/// The share of all arrivals who give up. `p_abandon` is of those let in.
pub fn share_giving_up(measures: &Measures) -> f64 {
    (1.0 - measures.p_block) * measures.p_abandon
}

/// The share of all arrivals who are turned away or give up.
pub(crate) fn share_lost(measures: &Measures) -> f64 {
    measures.p_block + share_giving_up(measures)
}
