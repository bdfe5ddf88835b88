//! Random order. The wait of one who waits is a mixture of exponential times, by Pollaczek's integral:
//!
//! P(wait > x | wait > 0) = 2(1 − ρ) ∫₀^π e^(−rx)/r² · e^(ψ·cot θ)/(e^(π·cot θ) + 1) · sin θ dθ,
//!
//! where r = 1 − 2√ρ·cos θ + ρ and tan(ψ/2) = tan(θ/2)·(1 + √ρ)/(1 − √ρ).

use std::cell::OnceCell;
use std::f64::consts::PI;

use super::super::solved::{WAITS, cached};
use super::{Line, Tail, Tails};

/// In ln tan(θ/2) the integrand dies doubly exponentially at both ends, so the trapezoid rule is exact to rounding.
const STEP: f64 = 0.1;
/// The integrand is below e^(−80) this far past either end of its bulk.
const MARGIN: f64 = 4.0;
/// The most nodes that any stable load needs.
const MAX_NODES: f64 = 270.0;

pub(super) fn tails(Line { load, servers, p_wait }: Line) -> Tails {
    let wait = mixture(load, move |rate, x| p_wait * (-servers * rate * x).exp());
    let sojourn = mixture(load, move |rate, x| (-x).exp() + p_wait * in_service_late(servers * rate, x));
    Tails { wait, sojourn, first_start: None, var_wait: None }
}

/// What an exponential wait adds to the tail e^(−x) of the service: (e^(−rx) − e^(−x))/(1 − r).
fn in_service_late(rate: f64, x: f64) -> f64 {
    let apart = (1.0 - rate).abs();
    (-rate.min(1.0) * x).exp() * if apart > 0.0 { -(-apart * x).exp_m1() / apart } else { x }
}

/// The mean of `tail(r, x)` over the mixture's rates r.
pub(super) fn mixture(load: f64, tail: impl Fn(f64, f64) -> f64 + 'static) -> Tail {
    let cell = OnceCell::new();
    Box::new(move |x, work| {
        let nodes = cached(&cell, || work.spend(120.0 * MAX_NODES, WAITS).map(|()| nodes(load)))?;
        work.spend(60.0 * nodes.len() as f64, WAITS)?;
        if x == 0.0 {
            return Ok(tail(1.0, 0.0));
        }
        Ok(nodes.iter().map(|&(rate, chance)| chance * tail(rate, x)).sum())
    })
}

/// Each rate with its chance.
fn nodes(load: f64) -> Vec<(f64, f64)> {
    let (idle, root) = (1.0 - load, load.sqrt());
    // 1 − √ρ, and its ratio to 1 + √ρ.
    let (near, ratio) = (idle / (1.0 + root), idle / (1.0 + root).powi(2));
    let first = ratio.ln() / 2.0 - MARGIN;
    let nodes = (0..=((MARGIN - first) / STEP) as u32).map(|index| {
        let tan = (first + STEP * f64::from(index)).exp();
        let (sin, cot) = (2.0 * tan / (1.0 + tan * tan), (1.0 / tan - tan) / 2.0);
        let rate = near * near + 2.0 * root * sin * tan;
        // Divided through by e^(π·cot θ), with π − ψ found directly.
        let weight = (-2.0 * (ratio / tan).atan() * cot).exp() / (1.0 + (-PI * cot).exp());
        (rate, 2.0 * idle * weight * (sin / rate).powi(2) * STEP)
    });
    nodes.filter(|node| node.1 > 1e-30).collect()
}
