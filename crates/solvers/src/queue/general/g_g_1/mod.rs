//! G/G/1, from Lindley's recursion W′ = max(0, W + S − A). G/D/s is the same walk, with s gaps for each service.
//!
//! By Spitzer's identity the wait is a compound Poisson sum, whose jumps have the measure ν = Σ P(S_n ∈ dx)/n on x > 0.
//! Here S_n is a sum of n steps S − A, and the transform of ν is the part of −ln(1 − φ) that lives on x > 0, where φ is a
//! step's characteristic function.

mod lattice;
mod light_traffic;
mod step;
mod wiener_hopf;

use models::queue::{Delay, Queue};
use numerics::error::Result;
use numerics::work::{BudgetHint, Work};
use step::Step;

use super::{Solved, from_mean_wait};
use crate::measure::Measure;
use crate::queue::Summary;
use crate::report::Method;

const BUDGET_HINT: BudgetHint = BudgetHint("service", "Use shapes with fewer values or phases.");
/// The most error, as estimated, in an answer that is called exact, and in one that is given at all.
const EXACT: f64 = 1e-5;
const USEFUL: f64 = 5e-3;
/// A tail below this may be error.
const RESOLUTION: f64 = 1e-6;
const LIGHT_TRAFFIC: &str = "So few wait that the figures for them are rough.";

type DelayTail = Box<dyn Fn(Delay, f64, &Work) -> Result<f64>>;

/// The stationary wait, in mean services.
struct Wait {
    mean: f64,
    chance: f64,
    /// An estimate of the error in the chance, and of the relative error in the mean.
    error: f64,
    /// Whether both are so small that the error, which is absolute, swamps them.
    is_faint: bool,
    tail: DelayTail,
}

/// For a stable queue with endless room and patience. `None` if it is not of this kind, or a variance is infinite, or
/// the walk is too close to a lattice to be resolved.
pub(in crate::queue) fn solve(queue: &Queue, work: &Work) -> Result<Option<Solved>> {
    let Some(servers) = queue.servers.filter(|&servers| servers == 1 || queue.service.is_deterministic()) else {
        return Ok(None);
    };
    if !(queue.arrival.scv() + queue.service.scv()).is_finite() {
        return Ok(None);
    }
    let (name, wait) = match (queue.arrival.atoms(), queue.service.atoms()) {
        (Some(_), Some(_)) if servers > 1 => return Ok(None),
        (Some(gaps), Some(services)) => {
            ("Lindley’s equation on a lattice", lattice::solve(&gaps, queue, services, work)?)
        }
        _ => ("Wiener–Hopf factorisation", wiener_hopf::solve(Step::new(queue, servers, work)?, work)?),
    };
    let Some(Wait { mut mean, mut chance, error, is_faint, tail }) = wait.filter(|wait| wait.error < USEFUL) else {
        return Ok(None);
    };
    let mut summary = Summary::exact(name, from_mean_wait(queue, f64::NAN, f64::NAN));
    if is_faint {
        (mean, chance) =
            if servers == 1 { light_traffic::first_terms(queue, work)? } else { (mean.abs(), chance.abs()) };
        summary.approximate = vec![Measure::Wq, Measure::Lq, Measure::PWait];
        summary.notes.push(LIGHT_TRAFFIC.into());
    }
    if error > EXACT && !is_faint {
        summary.method = Method::Approximate;
        summary.notes.push("These times are so regular that only the first three digits or so are sure.".into());
    }
    summary.measures = from_mean_wait(queue, mean / queue.mu, chance);
    if queue.service.moment(3).is_infinite() {
        (summary.measures.var_n, summary.var_wait) = (f64::INFINITY, Some(f64::INFINITY));
    }
    summary.resolution = RESOLUTION.max(error);
    let service = queue.service.clone();
    Ok(Some(Solved::new(summary).with_tail(queue.mu, move |delay, x, work| match delay {
        Delay::Wait if x == 0.0 => Ok(chance),
        Delay::Wait => Ok(tail(delay, x, work)?.min(chance)),
        Delay::Sojourn if x < service.range().0 * (1.0 - 1e-13) => Ok(1.0),
        Delay::Sojourn => tail(delay, x, work),
    })))
}
