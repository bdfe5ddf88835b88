//! The questions put to a scenario.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::fields::{self, Fields, Object};
use super::object_from_json;
use crate::error::{Error, Result};
use crate::input::{Reading, quoted};

/// The longest list in an ask.
const MAX_ITEMS: usize = 100_000;
/// The most numbers in `pi_t`.
const MAX_CELLS: usize = 4_000_000;
/// The highest state that can be named; it fits the browser's 32-bit indices.
pub(crate) const MAX_STATE: u64 = 2_000_000_000;
const MAX_CUSTOMERS: u64 = 200_000_000;
const DEFAULT_CUSTOMERS: u64 = 100_000;
/// The largest whole number that JavaScript holds exactly.
pub(crate) const MAX_SEED: u64 = (1 << 53) - 1;

/// What to compute beyond a model's standard results. The default asks for nothing more.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Ask {
    pub(crate) states: Option<Vec<usize>>,
    pub(crate) waits: Option<Vec<f64>>,
    pub(crate) within: Option<f64>,
    pub(crate) quantiles: Option<Vec<f64>>,
    /// In any order, and possibly repeated.
    pub(crate) times: Option<Vec<f64>>,
    pub(crate) start: Option<Start>,
    pub(crate) target: Option<usize>,
    pub(crate) simulate: Option<Run>,
    /// Lets the rows of `pi_t` follow the means in `mean_t`, for a caller who would only join them up again.
    pub(crate) packed: bool,
    /// The keys that give a state as text, which may be a label. [`Self::with_labels`] reads them.
    pub(crate) unread: Object,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Start {
    State(usize),
    /// A probability for each state from 0, adding up to 1.
    Distribution(Vec<f64>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Run {
    pub customers: u64,
    pub seed: u64,
}

impl Ask {
    /// Reads an ask from JSON text, such as `{"states": [0, 1], "times": [0.5, 2], "start": 0}`.
    ///
    /// # Errors
    /// If the text is not a valid ask. The error names the key and the cure.
    pub fn from_json(json: &str) -> Result<Self> {
        Self::read(&object_from_json(json, "ask")?)
    }

    pub(crate) fn read(object: &Object) -> Result<Self> {
        let fields = Fields::new(object, None);
        fields.allow(&["states", "waits", "within", "quantiles", "times", "start", "target", "simulate"])?;
        let times = |value| fields::list(value, MAX_ITEMS, |time| fields::time(time, None));
        let mut ask = Self {
            waits: fields.optional("waits", times)?,
            within: fields.optional("within", |value| fields::time(value, None))?,
            quantiles: fields.optional("quantiles", |value| fields::list(value, MAX_ITEMS, probability))?,
            times: fields.optional("times", times)?,
            simulate: fields.get("simulate").map(|value| Run::read(&fields.nested("simulate", value)?)).transpose()?,
            ..Self::default()
        };
        for key in ["states", "start", "target"] {
            let Some(value) = fields.get(key) else { continue };
            let has_text = match value {
                Value::Array(items) => key == "states" && items.iter().any(Value::is_string),
                other => key != "states" && other.is_string(),
            };
            if has_text {
                ask.unread.insert(key.to_owned(), value.clone());
            } else {
                ask.read_states(key, value, &[])?;
            }
        }
        ask.within_limits()
    }

    /// The ask with every state as a number. Each model calls this first, with its `labels` if it has any.
    pub(crate) fn with_labels(&self, labels: &[String]) -> Result<Cow<'_, Self>> {
        if self.unread.is_empty() {
            return Ok(Cow::Borrowed(self));
        }
        let mut ask = self.clone();
        for (key, value) in std::mem::take(&mut ask.unread) {
            ask.read_states(&key, &value, labels)?;
        }
        ask.within_limits().map(Cow::Owned)
    }

    fn read_states(&mut self, key: &str, value: &Value, labels: &[String]) -> Result<()> {
        let one = |value: &Value| labelled_state(value, labels);
        let read = match key {
            "states" => fields::list(value, MAX_ITEMS, one).map(|states| self.states = Some(states)),
            "target" => one(value).map(|target| self.target = Some(target)),
            _ if value.is_array() => Start::read(value).map(|start| self.start = Some(start)),
            _ => one(value).map(|start| self.start = Some(Start::State(start))),
        };
        read.map_err(|why| Error::new(key, why))
    }

    /// For models without customers.
    pub(crate) fn refuse_within(&self) -> Result<()> {
        self.within.map_or(Ok(()), |_| Err(Error::new("within", "Only a queue has a service level. Leave out within.")))
    }

    /// The same ask, packed, at `times`, which the caller has found to be finite and not negative.
    pub(crate) fn with_times(self, times: Vec<f64>) -> Result<Self> {
        Self { times: Some(times), packed: true, ..self }.within_limits()
    }

    fn within_limits(self) -> Result<Self> {
        let (states, times) = (self.states.as_ref().map_or(0, Vec::len), self.times.as_ref().map_or(0, Vec::len));
        if times > MAX_ITEMS || states.saturating_mul(times) > MAX_CELLS {
            let limits = "The limits are 100,000 times, and 4,000,000 pairs of a time and a state.";
            return Err(Error::new("times", format!("{limits} Ask for fewer.")));
        }
        Ok(self)
    }

    /// The starting state, for models that cannot start from a distribution.
    pub(crate) fn start_state(&self) -> Result<usize> {
        match self.start {
            None => Ok(0),
            Some(Start::State(state)) => Ok(state),
            Some(Start::Distribution(_)) => {
                Err(Error::new("start", "This model starts from one state. Give a whole number."))
            }
        }
    }
}

impl Start {
    pub fn read(value: &Value) -> Reading<Self> {
        if !value.is_array() {
            return state(value).map(Self::State);
        }
        let chances = fields::list(value, MAX_ITEMS, probability)?;
        let total: f64 = chances.iter().sum();
        if (total - 1.0).abs() > 1e-6 {
            return Err(format!("The starting probabilities add up to {total}. Make them add up to 1."));
        }
        Ok(Self::Distribution(chances.iter().map(|chance| chance / total).collect()))
    }
}

impl Run {
    fn read(fields: &Fields) -> Result<Self> {
        fields.allow(&["customers", "seed"])?;
        Ok(Self {
            customers: fields
                .optional("customers", |value| fields::whole(value, 1, MAX_CUSTOMERS))?
                .unwrap_or(DEFAULT_CUSTOMERS),
            seed: fields.optional("seed", |value| fields::whole(value, 0, MAX_SEED))?.unwrap_or(1),
        })
    }
}

fn state(value: &Value) -> Reading<usize> {
    fields::whole(value, 0, MAX_STATE).map(|state| state as usize)
}

/// Text that is a label means that state, even if it is also a number.
fn labelled_state(value: &Value, labels: &[String]) -> Reading<usize> {
    const LISTED: usize = 8;
    let Some(text) = value.as_str().filter(|_| !labels.is_empty()) else { return state(value) };
    let numbered = || state(value).ok().filter(|&state| state < labels.len());
    labels.iter().position(|label| label == text.trim()).or_else(numbered).ok_or_else(|| {
        let listed: Vec<_> = labels.iter().take(LISTED).map(|label| quoted(label)).collect();
        let (listed, more) = (listed.join(", "), if labels.len() > LISTED { ", …" } else { "" });
        let last = labels.len() - 1;
        format!("No state is called {}. Give a label ({listed}{more}) or a number from 0 to {last}.", quoted(text))
    })
}

fn probability(value: &Value) -> Reading<f64> {
    Some(fields::real(value)?).filter(|p| (0.0..=1.0).contains(p)).ok_or("Give a probability from 0 to 1.".into())
}
