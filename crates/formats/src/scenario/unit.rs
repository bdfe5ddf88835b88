//! The time unit among a scenario's keys.

use models::unit::Unit;
use serde_json::Value;

use super::fields::Object;
use crate::input::rate;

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
