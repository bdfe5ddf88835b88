//! The questions put to a model.

use std::borrow::Cow;

use numerics::error::{Error, Result};
use serde::{Deserialize, Serialize};

use crate::message::quoted;

/// The longest list in an ask.
pub const MAX_ITEMS: usize = 100_000;
/// The most numbers in `pi_t`.
const MAX_CELLS: usize = 4_000_000;
/// The highest state that can be named; it fits the browser's 32-bit indices.
pub const MAX_STATE: u64 = 2_000_000_000;
/// The longest run. At some 100 work units a customer or more, it takes a third of the work budget.
pub const MAX_CUSTOMERS: u64 = 200_000_000;
/// The largest whole number that JavaScript holds exactly.
pub const MAX_SEED: u64 = (1 << 53) - 1;

/// What to compute beyond a model's standard results. The default asks for nothing more.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Ask {
    pub states: Option<Vec<usize>>,
    pub waits: Option<Vec<f64>>,
    pub within: Option<f64>,
    pub quantiles: Option<Vec<f64>>,
    /// In any order, and possibly repeated.
    pub times: Option<Vec<f64>>,
    pub start: Option<Start>,
    pub target: Option<usize>,
    pub avoid: Option<usize>,
    pub simulate: Option<SimulationRequest>,
    pub named: NamedStates,
}

/// The states that an ask gives as text, which only the model's labels can settle.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct NamedStates {
    pub states: Option<Vec<StateName>>,
    pub start: Option<StateName>,
    pub target: Option<StateName>,
    pub avoid: Option<StateName>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct StateName {
    pub text: Option<String>,
    /// The state that it is as a number, or why it is none.
    pub number: std::result::Result<usize, String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Start {
    State(usize),
    /// A probability for each state from 0, adding up to 1.
    Distribution(Vec<f64>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SimulationRequest {
    pub customers: u64,
    pub seed: u64,
}

impl Ask {
    /// The ask with every state as a number, given the model's `labels` if it has any.
    pub fn with_labels(&self, labels: &[String]) -> Result<Cow<'_, Self>> {
        if self.named == NamedStates::default() {
            return Ok(Cow::Borrowed(self));
        }
        let mut ask = self.clone();
        let NamedStates { states, start, target, avoid } = std::mem::take(&mut ask.named);
        if let Some(names) = states {
            let item = |(at, name): (usize, &StateName)| {
                name.among(labels).map_err(|why| Error::new("states", format!("Item {}: {why}", at + 1)))
            };
            ask.states = Some(names.iter().enumerate().map(item).collect::<Result<_>>()?);
        }
        if let Some(name) = start {
            ask.start = Some(Start::State(name.among(labels).map_err(|why| Error::new("start", why))?));
        }
        if let Some(name) = target {
            ask.target = Some(name.among(labels).map_err(|why| Error::new("target", why))?);
        }
        if let Some(name) = avoid {
            ask.avoid = Some(name.among(labels).map_err(|why| Error::new("avoid", why))?);
        }
        ask.within_limits().map(Cow::Owned)
    }

    /// For models without customers.
    pub fn refuse_within(&self) -> Result<()> {
        self.within.map_or(Ok(()), |_| Err(Error::new("within", "Only a queue has a service level. Leave out within.")))
    }

    /// For models that are not chains.
    pub fn refuse_avoid(&self) -> Result<()> {
        self.avoid.map_or(Ok(()), |_| Err(Error::new("avoid", "Only a chain has a state to avoid. Leave out avoid.")))
    }

    pub fn within_limits(self) -> Result<Self> {
        let (states, times) = (self.states.as_ref().map_or(0, Vec::len), self.times.as_ref().map_or(0, Vec::len));
        if times > MAX_ITEMS || states.saturating_mul(times) > MAX_CELLS {
            let limits = "The limits are 100,000 times, and 4,000,000 pairs of a time and a state.";
            return Err(Error::new("times", format!("{limits} Ask for fewer.")));
        }
        Ok(self)
    }

    /// The starting state, for models that cannot start from a distribution.
    pub fn start_state(&self) -> Result<usize> {
        match self.start {
            None => Ok(0),
            Some(Start::State(state)) => Ok(state),
            Some(Start::Distribution(_)) => {
                Err(Error::new("start", "This model starts from one state. Give a whole number."))
            }
        }
    }
}

impl StateName {
    /// Text that is a label means that state, even if it is also a number.
    fn among(&self, labels: &[String]) -> std::result::Result<usize, String> {
        /// A refusal names so many labels, which keeps it to a line.
        const LISTED: usize = 8;
        let Some(text) = self.text.as_deref().filter(|_| !labels.is_empty()) else { return self.number.clone() };
        let numbered = || self.number.clone().ok().filter(|&state| state < labels.len());
        labels.iter().position(|label| label == text.trim()).or_else(numbered).ok_or_else(|| {
            let listed: Vec<_> = labels.iter().take(LISTED).map(|label| quoted(label)).collect();
            let (listed, more) = (listed.join(", "), if labels.len() > LISTED { ", …" } else { "" });
            let last = labels.len() - 1;
            format!("No state is called {}. Give a label ({listed}{more}) or a number from 0 to {last}.", quoted(text))
        })
    }
}
