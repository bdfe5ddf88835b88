//! How one queue does against a target: by theory where there is any, and otherwise by simulation.

use super::Target;
use crate::error::Result;
use crate::queue::{self, Delay};
use crate::report::{Measures, Method};
use crate::scenario::queue::Queue;
use crate::sim;
use crate::work::Work;

/// Every trial serves the same customers, so that noise does not reorder neighbours.
const SEED: u64 = 1;
const CUSTOMERS: u64 = 200_000;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Reading {
    pub method: Method,
    pub stable: bool,
    pub measures: Measures,
    /// The figure that the target caps; for a share served in time, the share that is not.
    pub shortfall: f64,
}

impl Reading {
    pub fn take(queue: &Queue, target: Option<Target>, work: &Work) -> Result<Self> {
        if let Some(solution) = queue::solve(queue, work)? {
            let summary = solution.summary();
            let tail = |times: &[f64]| solution.tail(Delay::Wait, times, work);
            let shortfall =
                if summary.stable { shortfall(queue, &summary.measures, target, &tail)? } else { f64::INFINITY };
            if !shortfall.is_nan() {
                return Ok(Self {
                    method: summary.method,
                    stable: summary.stable,
                    measures: summary.measures,
                    shortfall,
                });
            }
        }
        let mut run = sim::Steady::new(queue, SEED, work)?;
        run.advance(CUSTOMERS, work)?;
        let measures = run.estimates().mean;
        let tail = |times: &[f64]| Ok(Some(run.tail(Delay::Wait, times).iter().map(|share| share.mean).collect()));
        Ok(Self {
            method: Method::Simulated,
            stable: true,
            measures,
            shortfall: shortfall(queue, &measures, target, &tail)?,
        })
    }

    pub fn meets(&self, target: Target) -> bool {
        // A figure that equals the limit on paper must not miss it by rounding.
        self.shortfall <= target.limit() * (1.0 + 1e-12)
    }
}

type Tail<'a> = &'a dyn Fn(&[f64]) -> Result<Option<Vec<f64>>>;

/// NaN if the measures and the tail do not give it.
fn shortfall(queue: &Queue, measures: &Measures, target: Option<Target>, tail: Tail) -> Result<f64> {
    Ok(match target {
        None | Some(Target::MeanWait(_)) => measures.wq,
        Some(Target::Blocking(_)) => measures.p_block,
        Some(Target::Abandonment(_)) => measures.p_abandon,
        Some(Target::ServedWithin { .. }) if measures.p_wait == 0.0 && measures.wq == 0.0 => 0.0,
        Some(Target::ServedWithin { time, .. }) => match tail(&[time])?.as_deref() {
            Some(&[waiting]) => (waiting + given_up_by(time, queue.theta, measures, tail)?).min(1.0),
            _ => f64::NAN,
        },
    })
}

/// The share who give up within `time`: θ times the integral of P(wait > t), by Simpson's rule in t^⅓, which crowds
/// the points where the tail falls fastest.
fn given_up_by(time: f64, theta: f64, measures: &Measures, tail: Tail) -> Result<f64> {
    const STEPS: usize = 128;
    if theta == 0.0 || measures.p_wait == 0.0 {
        return Ok(0.0);
    }
    let end = time.min(30.0 * measures.wq / measures.p_wait);
    let place = |step: usize| step as f64 / STEPS as f64;
    let times: Vec<f64> = (0..=STEPS).map(|step| end * place(step).powi(3)).collect();
    let weight = |step: usize| if step == STEPS { 1.0 } else { [2.0, 4.0][step % 2] } * place(step).powi(2);
    let sum =
        tail(&times)?.map_or(f64::NAN, |tail| tail.iter().enumerate().map(|(step, share)| weight(step) * share).sum());
    Ok(theta * end * sum / STEPS as f64)
}
