//! The standard two-moment approximations for G/G/s.
//!
//! For one server, see Krämer and Langenbach-Belz (1976), "Approximate formulae for the delay in the queueing system
//! GI/G/1".

use models::queue::Queue;
use numerics::error::Result;
use numerics::work::Work;

use super::{INFINITE_WAIT, Solved, from_mean_wait};
use crate::measure::Measures;
use crate::queue::{Summary, markovian};
use crate::report::Method;

/// What two moments alone say of a queue's means.
pub struct Textbook {
    pub name: &'static str,
    pub approximation: Measures,
    /// Kingman's; unknown with several servers.
    pub bound: Measures,
}

/// The approximation as the answer, for want of a better.
pub(in crate::queue) fn solve(queue: &Queue, work: &Work) -> Result<Option<Solved>> {
    Ok(textbook(queue, work)?.map(|Textbook { name, approximation, .. }| {
        let notes = vec!["It uses only the mean and variance of each time, and is best in heavy traffic.".into()];
        Solved::new(Summary { method: Method::Approximate, notes, ..Summary::exact(name, approximation) })
    }))
}

/// For a stable queue with endless room and patience. `None` where a variance is infinite.
pub(in crate::queue) fn textbook(queue: &Queue, work: &Work) -> Result<Option<Textbook>> {
    let (arrival, service) = (queue.arrival.scv(), queue.service.scv());
    if !(arrival + service).is_finite() {
        return Ok(None);
    }
    let exponential = markovian::solve(queue, work)?.summary().measures;
    let scaled = exponential.wq * (arrival + service) / 2.0;
    let (name, wq, p_wait) = if queue.servers == Some(1) {
        let (correction, p_wait) = kraemer(queue.load(), arrival, service);
        ("Krämer–Langenbach-Belz", scaled * correction, p_wait)
    } else {
        ("Allen–Cunneen", scaled, if queue.arrival.is_exponential() { exponential.p_wait } else { f64::NAN })
    };
    let bound = from_mean_wait(queue, if queue.servers == Some(1) { kingman(queue) } else { f64::NAN }, f64::NAN);
    Ok(Some(Textbook { name, approximation: from_mean_wait(queue, wq, p_wait), bound }))
}

/// Whether long services make the mean wait infinite for customers who, with those who go first, offer `offered`.
pub(super) fn waits_for_ever(queue: &Queue, offered: f64) -> bool {
    // The wait grows while so many servers are held by long jobs at once, each with a tail like x^(1 − α).
    let held = queue.servers.unwrap_or(usize::MAX) as f64 - offered.ceil().max(1.0) + 1.0;
    queue.can_grow_for_ever() && held * (queue.service.tail_index() - 1.0) <= 1.0
}

/// The solution, if that is so.
pub(in crate::queue) fn infinite(queue: &Queue, offered: f64) -> Option<Solved> {
    waits_for_ever(queue, offered).then(|| {
        let summary = Summary::exact("Infinite service variance", from_mean_wait(queue, f64::INFINITY, f64::NAN));
        Solved::new(Summary { notes: vec![INFINITE_WAIT.into()], ..summary })
    })
}

/// Krämer and Langenbach-Belz's factor for the mean wait, and their chance of waiting, from the load and the two scvs.
fn kraemer(load: f64, arrival: f64, service: f64) -> (f64, f64) {
    let spread = load * load * (4.0 * arrival + service);
    let (exponent, weight) = if arrival <= 1.0 {
        let exponent = 2.0 * (1.0 - arrival).powi(2) / (3.0 * load * (arrival + service));
        (exponent, (1.0 + arrival + load * service) / (1.0 + load * (service - 1.0) + spread))
    } else {
        ((arrival - 1.0) / (arrival + 4.0 * service), 4.0 * load / (arrival + spread))
    };
    ((-(1.0 - load) * exponent).exp(), (load + (arrival - 1.0) * load * (1.0 - load) * weight).clamp(0.0, 1.0))
}

/// Kingman's upper bound on the mean wait in G/G/1: λ(σ_a² + σ_s²) / (2(1 − ρ)).
pub(super) fn kingman(queue: &Queue) -> f64 {
    let load = queue.load();
    (queue.arrival.scv() + load * load * queue.service.scv()) / (2.0 * queue.lambda * (1.0 - load))
}
