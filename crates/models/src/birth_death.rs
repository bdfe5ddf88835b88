//! A birth–death process, whose rates are formulas in the state n.

use numerics::birth_death::BirthDeathRates;
use numerics::error::{Error, Result};
use serde::{Deserialize, Serialize};

use crate::expression::Expression;
use crate::message::grouped;

/// Rates that grow past this, or shrink below its reciprocal, mark the end of what can be computed.
const LARGEST_RATE: f64 = 1e100;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct BirthDeath {
    pub birth: Expression,
    pub death: Expression,
    /// K, or `None` for infinity.
    pub last: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Step {
    Birth,
    Death,
}

impl Step {
    /// Its key in a scenario.
    pub fn key(self) -> &'static str {
        match self {
            Self::Birth => "birth",
            Self::Death => "death",
        }
    }
}

/// What a formula gives in one state.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Rate {
    Positive(f64),
    Zero,
    /// Too large or too small for doubles, as 2ⁿ soon is.
    OutOfRange,
    /// Negative, or without a value.
    Invalid,
}

impl BirthDeath {
    fn formula(&self, step: Step) -> &Expression {
        if step == Step::Birth { &self.birth } else { &self.death }
    }

    /// Work units for both rates of one state.
    pub fn cost(&self) -> f64 {
        self.birth.cost() + self.death.cost() + 6.0
    }

    /// The formula's value, but for the steps that do not exist.
    #[inline]
    fn value(&self, step: Step, n: u64) -> f64 {
        let is_edge = if step == Step::Death { n == 0 } else { self.last.is_some_and(|last| n >= last as u64) };
        if is_edge { 0.0 } else { self.formula(step).at(n as f64) }
    }

    /// The rate for a diagram or a chart. A state that is never reached may have none, and then shows zero.
    pub fn shown(&self, step: Step, n: usize) -> f64 {
        Some(self.value(step, n as u64)).filter(|rate| rate.is_finite() && *rate > 0.0).unwrap_or(0.0)
    }

    #[inline]
    pub fn rate(&self, step: Step, n: u64) -> Rate {
        match self.value(step, n) {
            rate if (1.0 / LARGEST_RATE..=LARGEST_RATE).contains(&rate) => Rate::Positive(rate),
            other => self.unusual(step, n, other),
        }
    }

    fn unusual(&self, step: Step, n: u64, value: f64) -> Rate {
        match value {
            0.0 => Rate::Zero,
            ..0.0 => Rate::Invalid,
            _ if value.is_finite() || self.has_overflowed(step, n) => Rate::OutOfRange,
            _ => Rate::Invalid,
        }
    }

    /// Whether some part of the formula was already huge a little before n, so that ∞ is no division by zero.
    fn has_overflowed(&self, step: Step, n: u64) -> bool {
        let earlier = std::iter::successors(n.checked_sub(1), |&n| (n > 0).then_some(n / 2));
        earlier.into_iter().any(|n| self.formula(step).peak(n as f64) > LARGEST_RATE)
    }

    /// The rate, `None` where it is out of range, or the refusal that names n.
    #[inline]
    pub fn checked(&self, step: Step, n: u64) -> Result<Option<f64>> {
        match self.rate(step, n) {
            Rate::Positive(rate) => Ok(Some(rate)),
            Rate::Zero => Ok(Some(0.0)),
            Rate::OutOfRange if n > 2 => Ok(None),
            _ => Err(self.refusal(step, n)),
        }
    }

    /// Says what is wrong with the rate in state n.
    pub fn refusal(&self, step: Step, n: u64) -> Error {
        let (name, state) = (step.key(), grouped(n));
        let message = match (self.rate(step, n), self.value(step, n)) {
            (Rate::OutOfRange, _) => {
                format!("The {name} rate is out of range at n = {state}. Keep it between 1e-100 and 1e100.")
            }
            (_, ..0.0) => {
                format!("The {name} rate is negative at n = {state}. Change a parameter, use max(0, …), or lower K.")
            }
            _ => format!("The {name} rate has no value at n = {state}. Add a condition for that state, or use n + 1."),
        };
        Error::new(name, message)
    }
}

impl BirthDeathRates for BirthDeath {
    fn birth(&self, n: usize) -> f64 {
        self.value(Step::Birth, n as u64)
    }

    fn death(&self, n: usize) -> f64 {
        self.value(Step::Death, n as u64)
    }

    fn last(&self) -> Option<usize> {
        self.last
    }
}
