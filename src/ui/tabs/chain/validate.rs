//! The tasks that read a large chain for the editor, and a matrix that is pasted or opened.

use figures::task::Task;
use formats::scenario::chain::Cure;
use formats::scenario::chain::draft::{Fault, validate};
use formats::scenario::chain::paste::{Paste, interpret};
use formats::scenario::fields::Object;
use formats::scenario::{link, object_from_json, reading_cost};
use models::chain::Chain;
use numerics::error::{Error, Result};
use numerics::work::Work;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::ui::compute::offload;

/// The longest matrix text that is read on the spot.
const QUICK_TO_READ: usize = 40_000;

pub(super) type Validated = std::result::Result<Chain, Fault>;

/// Reads a scenario, given as JSON, that is too large to read within a frame.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Validate(String, Option<Cure>);

impl Validate {
    pub fn new(object: Object, cure: Option<Cure>) -> Self {
        Self(packed(object, None), cure)
    }

    pub fn is_needed(object: &Object) -> bool {
        !link::fits(object) || text_length(object) > QUICK_TO_READ
    }
}

impl Task for Validate {
    /// The scenario once it is tidied, and the verdict.
    type Output = (String, Validated);

    fn run(&self, work: &Work, _: &dyn Fn(Self::Output)) -> Result<Self::Output> {
        let mut object = unpacked(&self.0, work)?;
        let mut validated = validate(&mut object, self.1);
        Ok((packed(object, validated.as_mut().ok()), validated))
    }
}

/// Reads a scenario, given as JSON, whose matrix is text from outside.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Interpret(String);

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Interpreted {
    pub paste: Paste,
    /// The scenario that using it would give, as JSON.
    pub scenario: String,
    pub validated: Validated,
}

impl Interpret {
    pub fn new(object: Object) -> Self {
        Self(packed(object, None))
    }
}

impl Task for Interpret {
    type Output = Interpreted;

    fn run(&self, work: &Work, _: &dyn Fn(Interpreted)) -> Result<Interpreted> {
        let mut object = unpacked(&self.0, work)?;
        let paste = interpret(&mut object).map_err(|why| Error::new("matrix", why))?;
        match validate(&mut object, None) {
            Err(fault) if !fault.is_matrix => Err(Error::new("matrix", fault.message)),
            mut validated => Ok(Interpreted { paste, scenario: packed(object, validated.as_mut().ok()), validated }),
        }
    }
}

/// The scenario as JSON, with its matrix offloaded if that is large.
fn packed(mut object: Object, chain: Option<&mut Chain>) -> String {
    offload::offload(&mut object, chain);
    Value::Object(object).to_string()
}

fn unpacked(json: &str, work: &Work) -> Result<Object> {
    reading_cost(json.len(), work)?;
    let mut object = object_from_json(json, "scenario")?;
    offload::restore(&mut object)?;
    reading_cost(text_length(&object), work).map(|()| object)
}

fn text_length(object: &Object) -> usize {
    object.get("matrix").and_then(Value::as_str).map_or(0, str::len)
}
