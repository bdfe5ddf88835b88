//! Reads the keys of one JSON object, so that every refusal names its key.

use models::limits::{MAX_COUNT, MAX_RATE, MIN_RATE};
use models::message::{grouped, quoted};
use models::unit::Unit;
use numerics::error::{Error, Result};
use serde_json::{Map, Value};

use crate::input::{Parsed, number, rate};

pub type Object = Map<String, Value>;

#[derive(Clone, Copy)]
pub struct Fields<'a> {
    object: &'a Object,
    /// The top-level key that holds this object, which takes the blame for its faults.
    parent: Option<&'a str>,
    pub unit: Option<Unit>,
}

impl<'a> Fields<'a> {
    pub fn new(object: &'a Object, unit: Option<Unit>) -> Self {
        Self { object, parent: None, unit }
    }

    /// The fields of an object that stands under `key`.
    pub(crate) fn nested(&self, key: &'a str, value: &'a Value) -> Result<Self> {
        let object = value.as_object().ok_or_else(|| self.error(key, "Give an object of keys and values."))?;
        Ok(Self { object, parent: self.parent.or(Some(key)), unit: self.unit })
    }

    pub fn error(&self, key: &str, message: impl Into<String>) -> Error {
        match self.parent {
            Some(parent) => Error::new(parent, format!("{key}: {}", message.into())),
            None => Error::new(key, message),
        }
    }

    /// Refuses any key not in `known`. The keys that every scenario may have are always allowed.
    pub(crate) fn allow(&self, known: &[&str]) -> Result<()> {
        let common = |key: &str| self.parent.is_none() && ["version", "model", "unit", "view", "pins"].contains(&key);
        match self.object.keys().find(|key| !known.contains(&key.as_str()) && !common(key)) {
            None => Ok(()),
            Some(key) => {
                let cure = match known.iter().find(|name| name.eq_ignore_ascii_case(key)) {
                    Some(name) => format!("Write it as {name}."),
                    None => format!("Use one of: {}.", known.join(", ")),
                };
                Err(self.error(key, format!("{} is not a known key. {cure}", quoted(key))))
            }
        }
    }

    /// The value under `key`; `null` counts as absent.
    pub fn get(&self, key: &str) -> Option<&'a Value> {
        self.object.get(key).filter(|value| !value.is_null())
    }

    pub fn optional<T>(&self, key: &str, read: impl FnOnce(&'a Value) -> Parsed<T>) -> Result<Option<T>> {
        self.get(key).map(read).transpose().map_err(|message| self.error(key, message))
    }

    pub(crate) fn required<T>(&self, key: &str, read: impl FnOnce(&'a Value) -> Parsed<T>) -> Result<T> {
        self.optional(key, read)?.ok_or_else(|| self.error(key, format!("Give a value for {key}.")))
    }

    /// A positive rate, in the scenario's unit.
    pub fn rate(&self, key: &str) -> Result<f64> {
        self.required(key, |value| positive_rate(value, self.unit))
    }
}

/// A JSON number, or text that `read` understands.
fn typed(value: &Value, read: impl FnOnce(&str) -> Parsed<f64>) -> Parsed<f64> {
    match value {
        Value::String(text) => read(text),
        other => other.as_f64().ok_or_else(|| "Give a number, such as 2.5.".into()),
    }
}

pub fn real(value: &Value) -> Parsed<f64> {
    typed(value, number::number)
}

pub fn text(value: &Value) -> Parsed<&str> {
    value.as_str().ok_or_else(|| "Give text, in quotation marks.".into())
}

pub fn positive_rate(value: &Value, unit: Option<Unit>) -> Parsed<f64> {
    match typed(value, |text| rate::rate(text, unit))? {
        rate if (MIN_RATE..=MAX_RATE).contains(&rate) => Ok(rate),
        rate if rate > 0.0 => Err("Keep rates between 1e-30 and 1e30.".into()),
        _ => Err("A rate must be above zero. Type a positive number.".into()),
    }
}

/// A rate that may be switched off.
pub fn rate_or_zero(value: &Value, unit: Option<Unit>) -> Parsed<f64> {
    match typed(value, |text| rate::rate(text, unit))? {
        0.0 => Ok(0.0),
        rate if rate < 0.0 => Err("A rate cannot be negative. Type zero or more.".into()),
        _ => positive_rate(value, unit),
    }
}

/// A time of zero or more.
pub fn time(value: &Value, unit: Option<Unit>) -> Parsed<f64> {
    match typed(value, |text| rate::time(text, unit))? {
        time if time >= 0.0 && time.is_finite() => Ok(time),
        _ => Err("A time must be finite, and zero or more.".into()),
    }
}

/// A whole number from `least` to `most`.
pub fn whole(value: &Value, least: u64, most: u64) -> Parsed<u64> {
    match typed(value, number::count)? {
        count if count > most as f64 => Err(format!("The limit is {}. Type a smaller number.", grouped(most))),
        count if count.fract() != 0.0 || count < least as f64 => Err(format!("Type a whole number, {least} or more.")),
        count => Ok(count as u64),
    }
}

/// A count up to [`MAX_COUNT`], or `None` for infinity.
pub fn count_or_infinite(value: &Value, least: usize) -> Parsed<Option<usize>> {
    if value.as_str().is_some_and(number::is_infinity) {
        return Ok(None);
    }
    whole(value, least as u64, MAX_COUNT as u64).map(|count| Some(count as usize))
}

/// A JSON array of at most `most` items.
pub fn list<T>(value: &Value, most: usize, read: impl Fn(&Value) -> Parsed<T>) -> Parsed<Vec<T>> {
    let items = value.as_array().ok_or("Give a list in square brackets, such as [1, 2].")?;
    if items.len() > most {
        return Err(format!("The limit is {} items. Give a shorter list.", grouped(most as u64)));
    }
    items.iter().enumerate().map(|(at, item)| read(item).map_err(|why| format!("Item {}: {why}", at + 1))).collect()
}
