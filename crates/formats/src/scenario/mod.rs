//! Scenarios: holding one proves that it is valid.

pub mod ask;
pub mod birth_death;
pub mod chain;
pub mod conversion;
pub mod fields;
pub mod fitted;
pub mod kendall;
pub mod link;
pub mod offloaded;
pub mod params;
pub mod queue;
pub mod renewal;
pub mod schedule;
pub mod settings;
pub mod shape;
pub mod sheet;
pub mod stored;
pub mod unit;

use fields::{Fields, Object};
use models::Model;
use models::chain::Clock;
use models::message::quoted;
use models::unit::Unit;
use numerics::deferred;
use numerics::error::{Error, Result};
use numerics::work::{BudgetHint, Work};
use serde_json::Value;

use crate::input::matrix::WrittenMatrix;

/// The newest format version that this release reads.
pub(crate) const VERSION: u64 = 1;

/// A valid model: a queue, a birth–death process, a Markov chain, a renewal process or a schedule.
#[derive(Clone, Debug, PartialEq)]
pub struct Scenario {
    pub model: Model,
    pub unit: Option<Unit>,
    /// Remarks on how its shapes were read.
    pub notes: Vec<String>,
}

impl Scenario {
    /// Reads a scenario from JSON text, such as `{"lambda": 4, "mu": 1.5, "s": 3, "K": 10}`.
    ///
    /// # Errors
    /// If the text is not a valid scenario. The error names the key and the cure.
    pub fn from_json(json: &str) -> Result<Self> {
        Self::read(&object_from_json(json, "scenario")?)
    }

    pub fn read(object: &Object) -> Result<Self> {
        Self::read_with(object, None)
    }

    /// A chain takes `matrix`, if given, in place of the one in `object`.
    pub fn read_with(object: &Object, matrix: Option<WrittenMatrix>) -> Result<Self> {
        let fields = Fields::new(object, None);
        if fields.optional("version", |value| fields::whole(value, 1, u64::MAX))?.is_some_and(|v| v > VERSION) {
            return Err(Error::new("version", "This comes from a newer Sojourn. Open it in the latest release."));
        }
        let fields = Fields::new(object, unit::read(&fields)?);
        let name = fields.optional("model", fields::text)?.unwrap_or("queue");
        // The first screen needs queues, so they go round the deferred function.
        let model =
            if name == "queue" { Model::Queue(queue::read(&fields)?) } else { read_model(name, &fields, matrix)? };
        let has_shapes = matches!(model, Model::Queue(_) | Model::Renewal(_) | Model::Schedule(_));
        let notes = if has_shapes { shape::notes(object, fields.unit) } else { Vec::new() };
        Ok(Self { model, unit: fields.unit, notes })
    }
}

deferred!(
    fn read_model(name: &str, fields: &Fields<'_>, matrix: Option<WrittenMatrix>) -> Result<Model> {
        Ok(match name.trim().to_ascii_lowercase().replace(['–', '_', ' '], "-").as_str() {
            "queue" => Model::Queue(queue::read(fields)?),
            "birth-death" => Model::BirthDeath(birth_death::read(fields)?),
            "ctmc" => Model::Chain(chain::read(fields, Clock::Continuous, matrix)?),
            "dtmc" => Model::Chain(chain::read(fields, Clock::Discrete, matrix)?),
            "renewal" => Model::Renewal(renewal::read(fields)?),
            "schedule" => Model::Schedule(schedule::read(fields)?),
            _ => {
                let known = "Use queue, birth-death, ctmc, dtmc, renewal or schedule.";
                return Err(Error::new("model", format!("{} is not a model. {known}", quoted(name))));
            }
        })
    }
);

pub fn object_from_json(json: &str, field: &str) -> Result<Object> {
    match serde_json::from_str(json.trim_start_matches('\u{feff}')) {
        Ok(Value::Object(object)) => Ok(object),
        Ok(_) => Err(Error::new(field, "Give a JSON object, in curly brackets.")),
        Err(flaw) => Err(Error::new(field, format!("This is not valid JSON: {flaw}. Mend it there."))),
    }
}

/// Charges for reading so many bytes, so that a large matrix is read in a worker.
pub fn reading_cost(bytes: usize, work: &Work) -> Result<()> {
    work.spend(bytes as f64 * 60.0, BudgetHint("scenario", "Give a smaller model."))
}
