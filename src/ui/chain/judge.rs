//! The task that reads a large chain for the editor.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::error::Result;
use crate::scenario::chain::draft::{Fault, judge};
use crate::scenario::chain::{Chain, Cure};
use crate::scenario::fields::Object;
use crate::scenario::{link, object_from_json, reading_cost};
use crate::task::Task;
use crate::ui::compute::parking;
use crate::work::Work;

/// The longest matrix text that is read on the spot.
const QUICK_TO_READ: usize = 40_000;

pub(super) type Judged = std::result::Result<Chain, Fault>;

/// Reads a scenario, given as JSON, that is too large to read within a frame.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Judge(String, Option<Cure>);

impl Judge {
    pub fn new(mut object: Object, cure: Option<Cure>) -> Self {
        parking::park(&mut object, None);
        Self(Value::Object(object).to_string(), cure)
    }

    pub fn is_needed(object: &Object) -> bool {
        !link::fits(object) || text_length(object) > QUICK_TO_READ
    }
}

impl Task for Judge {
    /// The scenario once it is tidied, and the verdict.
    type Output = (String, Judged);

    fn run(&self, work: &Work, _: &dyn Fn(Self::Output)) -> Result<Self::Output> {
        reading_cost(self.0.len(), work)?;
        let mut object = object_from_json(&self.0, "scenario")?;
        parking::unpark(&mut object)?;
        reading_cost(text_length(&object), work)?;
        let mut judged = judge(&mut object, self.1);
        parking::park(&mut object, judged.as_mut().ok());
        Ok((Value::Object(object).to_string(), judged))
    }
}

fn text_length(object: &Object) -> usize {
    object.get("matrix").and_then(Value::as_str).map_or(0, str::len)
}
