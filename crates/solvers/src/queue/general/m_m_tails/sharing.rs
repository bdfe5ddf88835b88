//! Processor sharing. The time in the system is distributed as the wait of one who waits in random order.
//!
//! With c the busy period's complement, the wait of a customer who needs the service τ has the transform
//! (1 − z)·e^(−ρcτ)/(1 − z·e^(−dτ)), where z = ρc²/(1 − ρ + ρc)² and d = 1 − ρ + s + 2ρc. Its mean over τ is
//! (1 − z)/(1 + ρc) · Σ zʲ·b/(b + j), with b = (1 + ρc)/d.

use numerics::analysis::Complex;

use super::last_come::{self, busy_period};
use super::{Tails, at_once, exponential, inverted, random_order, then};

/// The continued fraction's depth grows as 1/√(1 − ρ), and is 7,500 here.
pub(super) const MAX_LOAD: f64 = 1.0 - 1e-6;

pub(super) fn tails(load: f64) -> Tails {
    let idle = 1.0 - load;
    // Each level gains the factor ((1 − √(1 − z))/(1 + √(1 − z)))², and z is at its worst, ρ, at s = ∞.
    let depth = 2 + (7.5 / idle.sqrt().atanh()) as u32;
    Tails {
        wait: inverted(last_come::COST + 25.0 * f64::from(depth), move |s| wait(load, depth, s)),
        sojourn: random_order::mixture(load, |rate, x| (-rate * x).exp()),
        first_start: at_once(),
        var_wait: Some(load * (2.0 / (2.0 - load) + load) / (idle * idle)),
    }
}

fn wait(load: f64, depth: u32, s: Complex) -> Complex {
    let (busy, idle) = (busy_period(load, s), 1.0 - load);
    let z = load * (busy / (idle + load * busy)).powi(2);
    let b = (1.0 + load * busy) / (idle + s + 2.0 * load * busy);
    // Gauss's continued fraction: Σ zʲ/(b + j) = 1/(b − b²z/(b + e₁)),
    // with e_k = 2k − 1 − k²z/(b + 2k − (b + k)²z/(b + e_(k+1))).
    let mut e = Complex::from(f64::from(2 * depth + 1));
    for k in (1..=depth).rev().map(f64::from) {
        e = 2.0 * k - 1.0 - k * k * z * (b + e) / ((b + 2.0 * k) * (b + e) - (b + k) * (b + k) * z);
    }
    then(exponential(load * busy), z * e / (e + b * (1.0 - z)))
}
