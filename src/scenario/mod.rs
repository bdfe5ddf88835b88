//! Scenarios: holding one proves that it is valid.

mod ask;
pub(crate) mod birth_death;
pub(crate) mod chain;
pub(crate) mod fields;
pub(crate) mod link;
pub(crate) mod params;
pub(crate) mod queue;
pub(crate) mod renewal;
pub(crate) mod settings;
pub(crate) mod shape;
pub(crate) mod sheet;
pub(crate) mod stored;
pub(crate) mod unit;

use serde::{Deserialize, Serialize};
use serde_json::Value;

pub use ask::Ask;
pub(crate) use ask::{MAX_SEED, Start};
use fields::{Fields, Object};

use crate::error::{Error, Result};
use crate::input::matrix::Table;
use crate::input::quoted;
use crate::input::rate::Unit;
use crate::work::{Blame, Work};

/// The newest format version that this release reads.
pub(crate) const VERSION: u64 = 1;

/// A valid model: a queue, a birth–death process, a Markov chain or a renewal process.
#[derive(Clone, Debug, PartialEq)]
pub struct Scenario {
    pub(crate) model: Model,
    pub(crate) unit: Option<Unit>,
    /// Remarks on how its shapes were read.
    pub(crate) notes: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Model {
    Queue(queue::Queue),
    BirthDeath(birth_death::BirthDeath),
    Chain(chain::Chain),
    Renewal(renewal::Renewal),
}

impl Scenario {
    /// Reads a scenario from JSON text, such as `{"lambda": 4, "mu": 1.5, "s": 3, "K": 10}`.
    ///
    /// # Errors
    /// If the text is not a valid scenario. The error names the key and the cure.
    pub fn from_json(json: &str) -> Result<Self> {
        Self::read(&object_from_json(json, "scenario")?)
    }

    pub(crate) fn read(object: &Object) -> Result<Self> {
        Self::read_with(object, None)
    }

    /// A chain takes `matrix`, if given, in place of the one in `object`.
    pub(crate) fn read_with(object: &Object, matrix: Option<Table>) -> Result<Self> {
        let fields = Fields::new(object, None);
        if fields.optional("version", |value| fields::whole(value, 1, u64::MAX))?.is_some_and(|v| v > VERSION) {
            return Err(Error::new("version", "This comes from a newer Sojourn. Open it in the latest release."));
        }
        let unit = fields.optional("unit", |value| match fields::text(value)?.trim() {
            "" | "none" => Ok(None),
            word => {
                Unit::read(word).map(Some).ok_or(format!("{} is not a time unit. Use s, min, h or day.", quoted(word)))
            }
        })?;
        let fields = Fields::new(object, unit.flatten());
        let name = fields.optional("model", fields::text)?.unwrap_or("queue");
        let model = match name.trim().to_ascii_lowercase().replace(['–', '_', ' '], "-").as_str() {
            "queue" => Model::Queue(queue::Queue::read(&fields)?),
            "birth-death" => Model::BirthDeath(birth_death::BirthDeath::read(&fields)?),
            "ctmc" => Model::Chain(chain::Chain::read(&fields, chain::Clock::Continuous, matrix)?),
            "dtmc" => Model::Chain(chain::Chain::read(&fields, chain::Clock::Discrete, matrix)?),
            "renewal" => Model::Renewal(renewal::Renewal::read(&fields)?),
            _ => {
                let known = "Use queue, birth-death, ctmc, dtmc or renewal.";
                return Err(Error::new("model", format!("{} is not a model. {known}", quoted(name))));
            }
        };
        let has_shapes = matches!(model, Model::Queue(_) | Model::Renewal(_));
        let notes = if has_shapes { shape::notes(object, fields.unit) } else { Vec::new() };
        Ok(Self { model, unit: fields.unit, notes })
    }
}

pub(crate) fn object_from_json(json: &str, field: &str) -> Result<Object> {
    match serde_json::from_str(json.trim_start_matches('\u{feff}')) {
        Ok(Value::Object(object)) => Ok(object),
        Ok(_) => Err(Error::new(field, "Give a JSON object, in curly brackets.")),
        Err(flaw) => Err(Error::new(field, format!("This is not valid JSON: {flaw}. Mend it there."))),
    }
}

/// Charges for reading so many bytes, so that a large matrix is read in a worker.
pub(crate) fn reading_cost(bytes: usize, work: &Work) -> Result<()> {
    work.spend(bytes as f64 * 60.0, Blame("scenario", "Give a smaller model."))
}
