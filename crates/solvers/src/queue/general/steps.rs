//! A time made of Poisson steps: P(T > t) = Σ_k P(k steps by t)·P(T takes more than k steps).

use numerics::Pmf;
use numerics::analysis::poisson;
use numerics::error::Result;
use numerics::work::Work;

use super::solved::WAITS;
use super::table;

/// The most steps that can matter when `mean` are expected.
pub(super) fn reach(mean: f64) -> f64 {
    mean + 10.0 * mean.sqrt() + 30.0
}

/// `survival` holds P(more than k steps). Before its first entry it is level, and after its last geometric.
pub(super) fn tail(survival: &Pmf, mean: f64, work: &Work) -> Result<f64> {
    let last = survival.first + survival.mass.len() - 1;
    if mean - 10.0 * mean.sqrt() > last as f64 {
        let ratio = survival.tail_ratio;
        return Ok(if ratio > 0.0 {
            survival.at(last) * (mean * (ratio - 1.0) - last as f64 * ratio.ln()).exp()
        } else {
            0.0
        });
    }
    work.spend(300.0 + 200.0 * mean.sqrt(), WAITS)?;
    Ok(table::entries(&poisson(mean, 1e-18)).map(|(k, chance)| chance * survival.at(k.max(survival.first))).sum())
}
