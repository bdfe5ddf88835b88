//! The named parameters of a birth–death process or a chain.

use models::limits::MAX_RATE;
use models::message::quoted;
use models::unit::Unit;
use numerics::error::Result;
use serde_json::Value;

use super::fields;
use super::fields::{Fields, Object};
use crate::input::formula::{Formula, Scope, names};
use crate::input::matrix::MAX_NAMES;
use crate::input::{Parsed, rate};

/// Each name, as [`names::key`] spells it, with its value.
pub type Params = Vec<(String, f64)>;

pub fn read(fields: &Fields) -> Result<Params> {
    let Some(value) = fields.get("params") else { return Ok(Params::new()) };
    let refuse = |message: String| fields.error("params", message);
    let object =
        value.as_object().ok_or_else(|| refuse(r#"Give names and values, such as {"a": 3, "b": 1}."#.into()))?;
    if object.len() > MAX_NAMES {
        return Err(refuse(format!("The limit is {MAX_NAMES} named parameters. Use numbers for some.")));
    }
    let mut params = Params::new();
    for (name, value) in object {
        let key = names::key(name);
        if params.iter().any(|entry| entry.0 == key) {
            return Err(refuse(format!("{} is given twice, in two spellings. Remove one.", quoted(name))));
        }
        let entry = [(key, param(value, fields.unit).map_err(|why| refuse(format!("{}: {why}", quoted(name))))?)];
        let formula = Formula::parse(name, Scope { values: &entry, variable: None });
        if !formula.is_ok_and(|formula| formula.names().eq([entry[0].0.as_str()])) {
            return Err(refuse(format!("{} is not a name. Use letters, then digits, such as mu2.", quoted(name))));
        }
        params.extend(entry);
    }
    Ok(params)
}

/// One parameter's value. With a unit it may be typed as a rate, such as `30/h`.
fn param(value: &Value, unit: Option<Unit>) -> Parsed<f64> {
    let number = match value.as_str().filter(|_| unit.is_some()) {
        Some(text) => fields::real(value).or_else(|_| rate::rate(text, unit))?,
        None => fields::real(value)?,
    };
    if number.abs() <= MAX_RATE { Ok(number) } else { Err("The limit is 1e30. Type a smaller number.".into()) }
}

/// The parameters of a valid scenario.
pub fn of(object: &Object, unit: Option<Unit>) -> Params {
    read(&Fields::new(object, unit)).unwrap_or_default()
}

/// Sets a parameter, under whichever spelling it already has.
pub fn set(object: &mut Object, key: &str, value: Value) {
    let params = object.entry("params").or_insert(Value::Null);
    if !params.is_object() {
        *params = Object::new().into();
    }
    let spelling = params.as_object().and_then(|params| params.keys().find(|name| names::key(name) == key).cloned());
    params[spelling.as_deref().unwrap_or(key)] = value;
}

/// Leaves exactly the parameters named in `keys`; each new one starts at `first_value`.
pub fn keep_only(object: &mut Object, keys: &[String], first_value: f64) {
    let mut params = object.get("params").and_then(Value::as_object).cloned().unwrap_or_default();
    params.retain(|name, _| keys.contains(&names::key(name)));
    for key in keys {
        if params.keys().all(|name| names::key(name) != *key) {
            params.insert(key.clone(), first_value.into());
        }
    }
    if params.is_empty() {
        object.shift_remove("params");
    } else {
        object.insert("params".into(), params.into());
    }
}
