//! A distribution on 0, 1, 2, …, stored only where it has mass.

use serde::{Deserialize, Serialize};

/// Explicit probabilities from state `first`, then an optional geometric run.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Pmf {
    pub first: usize,
    pub mass: Vec<f64>,
    /// Past the explicit states, each probability is this multiple of the one before. Zero ends the distribution.
    pub tail_ratio: f64,
}

impl Pmf {
    pub fn new(first: usize, mass: Vec<f64>) -> Self {
        Self { first, mass, tail_ratio: 0.0 }
    }

    /// The state after the last explicit one.
    pub fn end(&self) -> usize {
        self.first + self.mass.len()
    }

    /// Each explicit state with its probability.
    pub fn states(&self) -> impl Iterator<Item = (usize, f64)> {
        (self.first..).zip(self.mass.iter().copied())
    }

    #[inline]
    pub fn at(&self, n: usize) -> f64 {
        let Some(offset) = n.checked_sub(self.first) else { return 0.0 };
        match (self.mass.get(offset), self.mass.last()) {
            (Some(&mass), _) => mass,
            (None, Some(last)) if self.tail_ratio != 0.0 => {
                last * self.tail_ratio.powf((offset + 1 - self.mass.len()) as f64)
            }
            (None, _) => 0.0,
        }
    }
}
