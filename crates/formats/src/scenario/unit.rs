//! The time unit among a scenario's keys.

use models::message::quoted;
use models::unit::Unit;
use numerics::error::Result;
use serde_json::Value;

use super::fields::{self, Fields, Object};
use crate::input::rate;

/// Refuses a word that is no unit.
pub fn read(fields: &Fields) -> Result<Option<Unit>> {
    let unit = fields.optional("unit", |value| match fields::text(value)?.trim() {
        "" | "none" => Ok(None),
        word => rate::unit(word).map(Some).ok_or(format!("{} is not a time unit. Use s, min, h or day.", quoted(word))),
    })?;
    Ok(unit.flatten())
}

/// The unit that a scenario's keys name.
pub fn of(scenario: &Object) -> Option<Unit> {
    scenario.get("unit").and_then(Value::as_str).and_then(rate::unit)
}

/// Names the unit, if there is one, and converts nothing.
pub fn set(scenario: &mut Object, unit: Option<Unit>) {
    if let Some(unit) = unit {
        scenario.insert("unit".into(), unit.symbol().into());
    }
}
