//! How one queue does against a target: by theory where there is any, and otherwise by simulation.

use models::queue::{Discipline, Queue};
use numerics::error::Result;
use numerics::work::Work;

use super::{GivingUp, Target, with_endless_room};
use crate::measure::{Measure, Measures};
use crate::queue::{Estimate, Fallback, SteadyState};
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
        if target.is_some_and(Target::is_wait) && queue.can_be_full() {
            let for_all = Self::as_it_stands(&with_endless_room(queue), target, work)?;
            evaluation =
                Self { method: evaluation.method.max(for_all.method), measures: evaluation.measures, ..for_all };
        }
        Ok(evaluation)
    }

    fn as_it_stands(queue: &Queue, target: Option<Target>, work: &Work) -> Result<Self> {
        let mut steady_state = SteadyState::new(queue.clone(), simulated_customers(queue), work)?;
        let stable = steady_state.is_stable();
        // The shortfall, where it is not one of the measures.
        let own = match target {
            _ if !stable => None,
            Some(Target::ServedWithin { time, giving_up, .. }) => {
                Some(share_late(&mut steady_state, time, giving_up, work)?)
            }
            Some(Target::AnswerSpeed(_)) => {
                Some(steady_state.answer_speed(work).map(|speed| (speed.values[0], speed.method))?)
            }
            _ => None,
        };
        let needed: &[Measure] = match target {
            Some(Target::ServedWithin { .. } | Target::AnswerSpeed(_)) => &[],
            Some(Target::Blocking(_)) => &[Measure::PBlock],
            Some(Target::Abandonment(_)) => &[Measure::PBlock, Measure::PAbandon],
            _ => &[Measure::Wq],
        };
        let summary = steady_state.estimates(&Measure::ALL, Fallback::UnlessKnown(needed), work)?.summary;
        let found_by = own.map_or(summary.method, |(_, method)| method.max(summary.method));
        let (measures, warnings) = (summary.measures, steady_state.warnings());
        let shortfall = match (target, own) {
            _ if !stable => f64::INFINITY,
            (_, Some((shortfall, _))) => shortfall,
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

    pub fn is_busier_than(&self, max_occupancy: f64) -> bool {
        self.measures.utilisation > max_occupancy * (1.0 + 1e-12)
    }
}

/// One less the service level, under a rule for those who give up.
fn share_late(steady_state: &mut SteadyState, time: f64, rule: GivingUp, work: &Work) -> Result<(f64, Method)> {
    let Estimate { values: in_time, method, .. } = steady_state.service_level(time, work)?;
    let left_out = match rule {
        GivingUp::CountsAgainst => return Ok((1.0 - in_time[0], method)),
        GivingUp::LeftOutIfEarly => steady_state.given_up(time, work)?,
        GivingUp::LeftOut => steady_state.given_up(f64::INFINITY, work)?,
    };
    Ok((1.0 - rule.level(in_time[0], left_out.values[0], left_out.values[0]), method.max(left_out.method)))
}

/// The share of all arrivals who give up. `p_abandon` is of those let in.
pub fn share_giving_up(measures: &Measures) -> f64 {
    (1.0 - measures.p_block) * measures.p_abandon
}

/// The share of all arrivals who are turned away or give up.
pub(crate) fn share_lost(measures: &Measures) -> f64 {
    measures.p_block + share_giving_up(measures)
}
