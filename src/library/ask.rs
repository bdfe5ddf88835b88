//! The questions put to a model.

use formats::scenario::ask;
use numerics::error::Result;
use serde_json::{Value, json};

use super::{number, numbers, object};

/// What to compute beyond a model's standard results. The default asks for nothing more.
///
/// Each method adds a question, and refuses a value that no model could answer. Times are in the model's unit.
///
/// ```
/// use sojourn::{Ask, Queue};
///
/// let ask = Ask::new().states(0..3)?.times([0.0, 1e3])?.start(2)?;
/// let chances = Queue::new(1.0, 2.0)?.solve(&ask)?.pi_t.unwrap();
/// assert_eq!(chances[0], [0.0, 0.0, 1.0]);
/// assert!((chances[1][0] - 0.5).abs() < 1e-9);
/// # Ok::<(), sojourn::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Ask(pub(super) models::ask::Ask);

impl Ask {
    /// Asks for nothing more than the standard results.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads an ask from JSON text, such as `{"states": [0, 1, 2], "times": [0.5, 1]}`.
    ///
    /// # Errors
    /// If the text is not a valid ask. The error names the key and the cure.
    pub fn from_json(json: &str) -> Result<Self> {
        ask::from_json(json).map(Self)
    }

    /// The states whose probabilities are wanted, in `pi` and `pi_t`.
    pub fn states(mut self, states: impl IntoIterator<Item = usize>) -> Result<Self> {
        self.0.states = read("states", limited(states).collect())?.states;
        self.0.named.states = None;
        self.0.within_limits().map(Self)
    }

    /// The times at which the transient is wanted, in `mean_t` and `pi_t`.
    pub fn times(mut self, times: impl IntoIterator<Item = f64>) -> Result<Self> {
        self.0.times = read("times", numbers(limited(times)))?.times;
        self.0.within_limits().map(Self)
    }

    /// The state at time 0.
    pub fn start(mut self, state: usize) -> Result<Self> {
        (self.0.start, self.0.named.start) = (read("start", state.into())?.start, None);
        Ok(self)
    }

    /// A chain's state to be reached from the start, for `passage_time` and `hit_probability`.
    pub fn target(mut self, state: usize) -> Result<Self> {
        (self.0.target, self.0.named.target) = (read("target", state.into())?.target, None);
        Ok(self)
    }

    /// A chain's state that the target must come before, for `hit_probability`.
    pub fn avoid(mut self, state: usize) -> Result<Self> {
        (self.0.avoid, self.0.named.avoid) = (read("avoid", state.into())?.avoid, None);
        Ok(self)
    }

    /// The times t for which P(wait > t) is wanted, in `wait_tail`; `sojourn_tail` comes with it.
    pub fn waits(mut self, times: impl IntoIterator<Item = f64>) -> Result<Self> {
        self.0.waits = read("waits", numbers(limited(times)))?.waits;
        Ok(self)
    }

    /// The levels, from 0 to 1, of `wait_quantiles` and `sojourn_quantiles`.
    pub fn quantiles(mut self, levels: impl IntoIterator<Item = f64>) -> Result<Self> {
        self.0.quantiles = read("quantiles", numbers(limited(levels)))?.quantiles;
        Ok(self)
    }

    /// The time within which service should start, for `service_level`.
    pub fn within(mut self, time: f64) -> Result<Self> {
        self.0.within = read("within", number(time))?.within;
        Ok(self)
    }

    /// A simulated run of a queue, in `simulation`. The same seed gives the same run.
    pub fn simulate(mut self, customers: u64, seed: u64) -> Result<Self> {
        self.0.simulate = read("simulate", json!({"customers": customers, "seed": seed}))?.simulate;
        Ok(self)
    }
}

fn read(key: &str, value: Value) -> Result<models::ask::Ask> {
    ask::read(&object(key, value))
}

/// Enough of a list to see that it is too long, so that an endless one is refused at once.
fn limited<T>(items: impl IntoIterator<Item = T>) -> impl Iterator<Item = T> {
    items.into_iter().take(models::ask::MAX_ITEMS + 1)
}
