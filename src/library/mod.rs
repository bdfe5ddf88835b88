//! The public library: thin wrappers that keep the layers' own types out of the interface.
//!
//! The typed constructors check their input with the JSON readers, so both routes accept and refuse the same models.

mod ask;
mod chain;
mod distribution;
mod fit;
mod queue;
mod scenario;
mod schedule;

pub use ask::Ask;
pub use chain::Chain;
pub use distribution::Distribution;
pub use fit::{Fit, FitOptions, Observed, fit};
use formats::scenario::fields::Object;
pub use queue::{Discipline, Queue};
pub use scenario::{Scenario, solve};
pub use schedule::Schedule;
use serde_json::Value;

/// JSON has no NaN or infinity, and would make either a missing value. As text they are refused.
fn number(value: f64) -> Value {
    if value.is_finite() { value.into() } else { value.to_string().into() }
}

fn numbers(values: impl IntoIterator<Item = f64>) -> Value {
    values.into_iter().map(number).collect()
}

fn object(key: &str, value: Value) -> Object {
    Object::from_iter([(key.to_owned(), value)])
}
