//! How one queue does against a target: by theory where there is any, and otherwise by simulation.

use super::{Target, with_endless_room};
use crate::error::Result;
use crate::queue::{Measure, Survey};
use crate::report::{Measures, Method};
use crate::scenario::queue::Queue;
use crate::work::Work;

/// The length of a simulated trial. Trials share a seed, so that noise does not reorder neighbours.
const CUSTOMERS: u64 = 200_000;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Reading {
    pub method: Method,
    pub stable: bool,
    pub measures: Measures,
    /// The figure that the target caps; for a share served in time, the share that is not.
    pub shortfall: f64,
    /// Reasons to distrust it, if it was simulated.
    pub warnings: Vec<String>,
}

impl Reading {
    pub fn take(queue: &Queue, target: Option<Target>, work: &Work) -> Result<Self> {
        let mut reading = Self::as_it_stands(queue, target, work)?;
        // One who is turned away has no wait to average, so the target takes the wait that all would have.
        if matches!(target, Some(Target::MeanWait(_))) && queue.can_be_full() {
            let for_all = Self::as_it_stands(&with_endless_room(queue), target, work)?;
            reading = Self { method: reading.method.max(for_all.method), measures: reading.measures, ..for_all };
        }
        Ok(reading)
    }

    fn as_it_stands(queue: &Queue, target: Option<Target>, work: &Work) -> Result<Self> {
        let mut survey = Survey::new(queue.clone(), CUSTOMERS, work)?;
        let stable = survey.is_stable();
        let in_time = match target {
            Some(Target::ServedWithin { time, .. }) if stable => Some(survey.service_level(time, work)?),
            _ => None,
        };
        let shortfall = |measures: &Measures| match (target, &in_time) {
            _ if !stable => f64::INFINITY,
            (_, Some(in_time)) => 1.0 - in_time.values[0],
            (Some(Target::Blocking(_)), _) => measures.p_block,
            (Some(Target::Abandonment(_)), _) => share_lost(measures),
            _ => measures.wq,
        };
        let theory =
            survey.theory().filter(|summary| !survey.has_simulated() && !shortfall(&summary.measures).is_nan());
        let (method, measures) = match theory {
            Some(summary) => (summary.method, summary.measures),
            None => (Method::Simulated, survey.findings(&Measure::ALL, work)?.summary.measures),
        };
        Ok(Self { method, stable, measures, shortfall: shortfall(&measures), warnings: survey.warnings() })
    }

    pub fn meets(&self, target: Target) -> bool {
        // A figure that equals the limit on paper must not miss it by rounding.
        self.shortfall <= target.limit() * (1.0 + 1e-12)
    }
}

/// The share of all arrivals who are turned away or give up.
pub(super) fn share_lost(measures: &Measures) -> f64 {
    measures.p_block + (1.0 - measures.p_block) * measures.p_abandon
}
