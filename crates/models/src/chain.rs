//! A Markov chain on finitely many states.

use std::sync::Arc;

use numerics::dense::Matrix;
use serde::{Deserialize, Serialize};

/// Stands for a matrix that is too large to copy, and is kept elsewhere.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct BlobId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Clock {
    Continuous,
    Discrete,
}

impl Clock {
    /// The scenario's `model`.
    pub fn key(self) -> &'static str {
        match self {
            Self::Continuous => "ctmc",
            Self::Discrete => "dtmc",
        }
    }

    pub fn other(self) -> Self {
        if self == Self::Continuous { Self::Discrete } else { Self::Continuous }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Chain {
    pub clock: Clock,
    /// In continuous time the rates, with a zero diagonal. In discrete time P, whose rows add up to 1.
    pub rates: Arc<Matrix>,
    /// Set if the rates are kept elsewhere. They are then empty, except where they have been fetched.
    pub offloaded: Option<BlobId>,
    /// One for each state.
    pub labels: Vec<String>,
    /// Remarks on how the matrix was read.
    pub notes: Vec<String>,
    /// The first state that can be left, which is known even where the rates are not at hand.
    pub first_active: Option<usize>,
    pub rewards: Rewards,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Rewards {
    /// What each state earns per unit of time, or per step with step 0 included.
    pub per_state: Option<Vec<f64>>,
    /// The r of a factor e^{−rt}, or of 1/(1 + r) a step.
    pub discount: f64,
}

impl PartialEq for Chain {
    /// The page compares a chain with itself at every change, so a shared matrix is not read.
    fn eq(&self, other: &Self) -> bool {
        (self.clock, self.offloaded, &self.labels, &self.notes, &self.rewards)
            == (other.clock, other.offloaded, &other.labels, &other.notes, &other.rewards)
            && (self.offloaded.is_some() || Arc::ptr_eq(&self.rates, &other.rates) || self.rates == other.rates)
    }
}

impl Chain {
    pub fn size(&self) -> usize {
        self.labels.len()
    }

    /// The total rate, or the chance in one step, of leaving a state for another.
    pub fn exit_rate(&self, state: usize) -> f64 {
        let row = self.rates.row(state);
        // An empty sum is −0, whose reciprocal would be −∞.
        row[..state].iter().sum::<f64>() + row[state + 1..].iter().sum::<f64>() + 0.0
    }
}
