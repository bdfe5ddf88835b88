//! The waits that the fitted models give, from the usual solvers.

use models::queue::{Delay, Queue};
use models::schedule::Schedule;
use numerics::error::Result;
use numerics::work::Work;
use serde::{Deserialize, Serialize};
use solvers::measure::Measure;
use solvers::queue::{Fallback, SteadyState};
use solvers::report::Method;
use solvers::schedule::{Request, solve};

use crate::evenly;
use crate::queue::refined;
use crate::task::Task;

const MEASURES: [Measure; 3] = [Measure::Wq, Measure::PWait, Measure::PAbandon];

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct PredictQueue {
    pub queue: Queue,
    /// Of the recorded tail. With none, the model's own waits set them.
    pub times: Vec<f64>,
}

/// Over all who are let in.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Totals {
    pub mean_wait: f64,
    pub p_wait: f64,
    pub p_abandon: f64,
    pub method: Method,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct QueueWaits {
    /// `None` without a steady state.
    pub(super) totals: Option<Totals>,
    pub(super) tail: Vec<(f64, f64)>,
    pub(super) tail_method: Method,
    pub(super) warnings: Vec<String>,
}

impl Task for PredictQueue {
    type Output = QueueWaits;

    fn run(&self, work: &Work, draft: &dyn Fn(QueueWaits)) -> Result<QueueWaits> {
        let (waits, solved) =
            refined(vec![self.queue.clone()], work, draft, |solved| self.waits(&mut solved[0], work))?;
        Ok(QueueWaits { warnings: solved[0].warnings(), ..waits })
    }
}

impl PredictQueue {
    fn waits(&self, steady_state: &mut SteadyState, work: &Work) -> Result<QueueWaits> {
        let blank = QueueWaits { totals: None, tail: Vec::new(), tail_method: Method::Exact, warnings: Vec::new() };
        if !steady_state.is_stable() {
            return Ok(blank);
        }
        let estimates = steady_state.estimates(&MEASURES, Fallback::ForAnyGap, work)?;
        let [mean_wait, p_wait, p_abandon] = MEASURES.map(|measure| estimates.value(measure));
        let method = MEASURES.map(|measure| estimates.method(measure)).into_iter().max().unwrap_or_default();
        let reach = Some(4.0 * mean_wait / p_wait).filter(|reach| reach.is_normal()).unwrap_or(1.0 / self.queue.mu);
        let times = if self.times.is_empty() { evenly(0.0, reach, 61) } else { self.times.clone() };
        let tail = steady_state.tail(Delay::Wait, &times, work)?;
        let totals = Some(Totals { mean_wait, p_wait, p_abandon, method });
        Ok(QueueWaits { totals, tail: times.into_iter().zip(tail.values).collect(), tail_method: tail.method, ..blank })
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct PredictDay(pub Schedule);

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct DayWaits {
    pub(super) totals: Totals,
    pub(super) by_period: Vec<f64>,
}

impl Task for PredictDay {
    type Output = DayWaits;

    fn run(&self, work: &Work, _: &dyn Fn(DayWaits)) -> Result<DayWaits> {
        let day = solve(&self.0, &Request::default(), work, &mut |_| {})?;
        let method = if day.half_widths.is_empty() { Method::Exact } else { Method::Simulated };
        let total = day.total();
        Ok(DayWaits {
            totals: Totals { mean_wait: total.wq, p_wait: total.p_wait, p_abandon: total.p_abandon, method },
            by_period: day.periods.iter().map(|period| period.wq).collect(),
        })
    }
}
