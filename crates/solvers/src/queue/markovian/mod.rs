//! Queues whose number in the system is a birth–death process: M/M/s/K, with a finite population and impatience.

mod chebyshev;
mod delay;
mod segment;
mod steady;
#[cfg(test)]
mod tests;
mod transient;

use models::queue::Queue;
use numerics::birth_death::BirthDeathRates;
use numerics::error::Result;
use numerics::work::Work;
pub use transient::{evolve, settling_time};

use super::Solution;
use crate::question::part::Part;

/// The steady state under first come, first served. Shapes, discipline and classes are not read.
pub fn solve(queue: &Queue, work: &Work) -> Result<Box<dyn Solution>> {
    let rates = Rates::of(queue);
    Ok(if rates.is_stable() {
        Box::new(steady::Stable::new(rates, work)?)
    } else {
        Box::new(steady::Unstable::new(rates))
    })
}

/// The states from `first` to `last`, where the first weighs 1 and each later one e^`tilt` times the one before.
pub(crate) fn geometric_part(first: f64, last: f64, tilt: f64) -> Part {
    let segment = segment::Segment::geometric(first, last, tilt);
    segment.part().scaled((-segment.ln_weight(first)).exp())
}

/// A queue's rates. States and counts are floats, so that they may be infinite or pass any integer type.
#[derive(Clone, Copy, Debug)]
pub struct Rates {
    lambda: f64,
    mu: f64,
    theta: f64,
    servers: f64,
    sources: f64,
    last: f64,
}

impl Rates {
    pub fn of(queue: &Queue) -> Self {
        let count = |count: Option<usize>| count.map_or(f64::INFINITY, |count| count as f64);
        Self {
            lambda: queue.lambda,
            mu: queue.mu,
            theta: queue.theta,
            servers: count(queue.servers),
            sources: count(queue.population),
            last: count(queue.last_state()),
        }
    }

    /// The rate of arrivals in state `n`, those turned away included.
    fn offered(&self, n: f64) -> f64 {
        if self.sources.is_finite() { self.lambda * (self.sources - n) } else { self.lambda }
    }

    /// The rate of leaving, served or not, in state `n`.
    fn leaving(&self, n: f64) -> f64 {
        if n <= self.servers { n * self.mu } else { self.full_service() + (n - self.servers) * self.theta }
    }

    /// sμ.
    fn full_service(&self) -> f64 {
        self.servers * self.mu
    }

    /// sμ − λ, rounded once. Rates such as 0.3 and 3 × 0.1, which differ only by being binary, are equal.
    fn spare_service(&self) -> f64 {
        let spare = self.servers.mul_add(self.mu, -self.lambda);
        if self.servers > 1.0 && spare.abs() <= 2.0 * f64::EPSILON * self.lambda { 0.0 } else { spare }
    }

    /// Whether the rates stay the same once every server is busy.
    fn is_geometric(&self) -> bool {
        self.theta == 0.0 && self.sources.is_infinite()
    }

    fn is_stable(&self) -> bool {
        self.last.is_finite() || self.theta > 0.0 || self.spare_service() > 0.0
    }
}

impl BirthDeathRates for Rates {
    fn birth(&self, n: usize) -> f64 {
        if (n as f64) < self.last { self.offered(n as f64) } else { 0.0 }
    }

    fn death(&self, n: usize) -> f64 {
        self.leaving(n as f64)
    }

    fn last(&self) -> Option<usize> {
        self.last.is_finite().then_some(self.last as usize)
    }

    /// Births never rise with the state, and deaths never fall.
    fn has_one_mode(&self) -> bool {
        true
    }
}
