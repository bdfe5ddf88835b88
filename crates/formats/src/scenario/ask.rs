//! Reads the questions put to a scenario.

use models::ask::{Ask, MAX_CUSTOMERS, MAX_ITEMS, MAX_SEED, MAX_STATE, SimulationRequest, Start, StateName};
use models::unit::Unit;
use numerics::error::Result;
use serde_json::Value;

use super::fields::{Fields, Object};
use super::{fields, object_from_json};
use crate::input::Parsed;

const DEFAULT_CUSTOMERS: u64 = 100_000;

pub fn from_json(json: &str) -> Result<Ask> {
    read(&object_from_json(json, "ask")?)
}

pub fn read(object: &Object) -> Result<Ask> {
    read_in(object, None)
}

/// With the model's `unit`, a time may be written as `20 s`.
pub fn read_in(object: &Object, unit: Option<Unit>) -> Result<Ask> {
    let fields = Fields::new(object, unit);
    fields.allow(&["states", "waits", "within", "quantiles", "times", "start", "target", "avoid", "simulate"])?;
    let times = |value| fields::list(value, MAX_ITEMS, |time| fields::time(time, unit));
    let mut ask = Ask {
        waits: fields.optional("waits", times)?,
        within: fields.optional("within", |value| fields::time(value, unit))?,
        quantiles: fields.optional("quantiles", |value| fields::list(value, MAX_ITEMS, probability))?,
        times: fields.optional("times", times)?,
        simulate: fields.get("simulate").map(|value| run(&fields.nested("simulate", value)?)).transpose()?,
        ..Ask::default()
    };
    if fields.get("states").and_then(Value::as_array).is_some_and(|items| items.iter().any(Value::is_string)) {
        ask.named.states = fields.optional("states", |value| fields::list(value, MAX_ITEMS, state_name))?;
    } else {
        ask.states = fields.optional("states", |value| fields::list(value, MAX_ITEMS, state))?;
    }
    if fields.get("start").is_some_and(Value::is_string) {
        ask.named.start = fields.optional("start", state_name)?;
    } else {
        ask.start = fields.optional("start", start)?;
    }
    if fields.get("target").is_some_and(Value::is_string) {
        ask.named.target = fields.optional("target", state_name)?;
    } else {
        ask.target = fields.optional("target", state)?;
    }
    if fields.get("avoid").is_some_and(Value::is_string) {
        ask.named.avoid = fields.optional("avoid", state_name)?;
    } else {
        ask.avoid = fields.optional("avoid", state)?;
    }
    ask.within_limits()
}

fn state_name(value: &Value) -> Parsed<StateName> {
    Ok(StateName { text: value.as_str().map(str::to_owned), number: state(value) })
}

fn start(value: &Value) -> Parsed<Start> {
    if !value.is_array() {
        return state(value).map(Start::State);
    }
    let chances = fields::list(value, MAX_ITEMS, probability)?;
    let total: f64 = chances.iter().sum();
    if (total - 1.0).abs() > 1e-6 {
        return Err(format!("The starting probabilities add up to {total}. Make them add up to 1."));
    }
    Ok(Start::Distribution(chances.iter().map(|chance| chance / total).collect()))
}

fn run(fields: &Fields) -> Result<SimulationRequest> {
    fields.allow(&["customers", "seed"])?;
    Ok(SimulationRequest {
        customers: fields
            .optional("customers", |value| fields::whole(value, 1, MAX_CUSTOMERS))?
            .unwrap_or(DEFAULT_CUSTOMERS),
        seed: fields.optional("seed", |value| fields::whole(value, 0, MAX_SEED))?.unwrap_or(1),
    })
}

fn state(value: &Value) -> Parsed<usize> {
    fields::whole(value, 0, MAX_STATE).map(|state| state as usize)
}

fn probability(value: &Value) -> Parsed<f64> {
    Some(fields::real(value)?).filter(|p| (0.0..=1.0).contains(p)).ok_or("Give a probability from 0 to 1.".into())
}
