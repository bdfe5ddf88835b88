//! What a person should know of how a scenario's shapes were read.

use models::unit::Unit;
use serde_json::Value;

use super::{kind, spread, written};
use crate::input::digits::rounded;
use crate::scenario::fields::{Fields, Object};

/// Each key that holds a shape, with its rate's key and what it is the shape of.
const PLACES: [(&str, &str, &str); 3] = [
    ("arrival", "lambda", "Times between arrivals"),
    ("interval", "lambda", "Intervals"),
    ("service", "mu", "Service times"),
];

/// The remarks on how the shapes of a valid scenario were read.
pub fn notes(object: &Object, unit: Option<Unit>) -> Vec<String> {
    let fields = Fields::new(object, unit);
    let mut notes = Vec::new();
    for (key, rate_key, subject) in PLACES {
        let Some(shape) = fields.get(key).and_then(Value::as_object) else { continue };
        let is_plain = |(key, value): (&String, &Value)| match key.as_str() {
            "values" => value.as_array().is_some_and(|values| values.iter().all(Value::is_number)),
            "p" => !shape.contains_key("values"),
            "kind" => value.as_str().is_some_and(|name| kind(name).is_ok()),
            other => !["mean", "min"].contains(&other) && shape.contains_key("kind"),
        };
        let Some(written) = (!shape.iter().all(is_plain)).then(|| written(&fields, key).ok()).flatten() else {
            continue;
        };
        let in_words =
            |time: f64| format!("{}{}", brief(time), unit.map_or(String::new(), |unit| format!(" {}", unit.symbol())));
        let overruled = match (written.mean.filter(|_| !written.is_incidental), fields.rate(rate_key)) {
            (Some(Ok(mean)), Ok(rate)) if (mean * rate - 1.0).abs() > spread::ROUNDING => Some(format!(
                "As given they have a mean of {}, but {rate_key} sets it to {}. Only their shape is kept.",
                in_words(mean),
                in_words(1.0 / rate)
            )),
            (Some(Err(_)), Ok(_)) => Some(format!("Only their shape is used: {rate_key} sets the mean.")),
            _ => None,
        };
        notes.extend(written.notes.into_iter().chain(overruled).map(|note| format!("{subject}: {note}")));
    }
    notes
}

/// To four digits.
pub(super) fn brief(value: f64) -> f64 {
    rounded(value, 4)
}
