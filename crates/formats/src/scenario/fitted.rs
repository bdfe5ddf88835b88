//! Writes a model that was fitted to a log as a scenario. The model is in seconds; with no `unit` it is left unscaled.

use models::distribution::Shape;
use models::queue::Queue;
use models::schedule::{Period, Schedule};
use models::unit::Unit;
use serde_json::{Value, json};

use super::fields::Object;
use crate::input::digits;

/// More than any estimate is good for.
const DIGITS: usize = 4;
/// A larger matrix is written as text, which takes a thirtieth of the memory.
const MAX_LISTED: usize = 300;

pub fn queue(queue: &Queue, unit: Option<Unit>) -> Object {
    let scale = unit.map_or(1.0, Unit::seconds);
    let keys = [
        ("model", "queue".into()),
        ("unit", unit.map(Unit::symbol).into()),
        ("lambda", (queue.lambda * scale).into()),
        ("mu", (queue.mu * scale).into()),
        ("s", queue.servers.into()),
        ("K", queue.capacity.into()),
        ("theta", (queue.theta > 0.0).then_some(queue.theta * scale).into()),
        ("arrival", unless_exponential(&queue.arrival)),
        ("service", unless_exponential(&queue.service)),
    ];
    object(keys)
}

pub fn day(day: &Schedule, unit: Option<Unit>) -> Object {
    let scale = unit.map_or(1.0, Unit::seconds);
    let each = |value: &dyn Fn(&Period) -> Value| day.periods.iter().map(value).collect::<Vec<_>>();
    let one_or_each = |values: Vec<Value>| match &values[..] {
        [first, rest @ ..] if rest.iter().all(|value| value == first) => first.clone(),
        _ => values.into(),
    };
    let keys = [
        ("model", "schedule".into()),
        ("unit", unit.map(Unit::symbol).into()),
        ("period", (day.period / scale).into()),
        ("opens", opens(day.opens, unit)),
        ("lambda", each(&|period| (period.lambda * scale).into()).into()),
        ("mu", one_or_each(each(&|period| (period.mu * scale).into()))),
        ("s", one_or_each(each(&|period| period.servers.into()))),
        ("K", day.capacity.into()),
        ("theta", (day.theta > 0.0).then_some(day.theta * scale).into()),
        ("service", unless_exponential(&day.service)),
        ("repeat", day.repeats.then_some(true).into()),
    ];
    object(keys)
}

/// `matrix` is a generator if the chain is `continuous`. Steps have no unit.
pub fn chain(labels: &[String], matrix: &[Vec<f64>], continuous: bool, unit: Option<Unit>) -> Object {
    let unit = unit.filter(|_| continuous);
    let scale = unit.map_or(1.0, Unit::seconds);
    let cell = |&cell: &f64| if cell == 0.0 { json!(0) } else { json!(cell * scale) };
    let rows = matrix.iter().map(|row| row.iter().map(cell).collect::<Value>());
    let keys = [
        ("model", if continuous { "ctmc" } else { "dtmc" }.into()),
        ("unit", unit.map(Unit::symbol).into()),
        ("labels", labels.into()),
        ("matrix", if labels.len() > MAX_LISTED { as_text(rows).into() } else { rows.collect() }),
    ];
    object(keys)
}

/// One of the shapes that a fit gives. Any other is written as the gamma of the same spread.
pub fn shape(shape: &Shape) -> Value {
    match shape {
        Shape::Exponential => json!({"kind": "exponential"}),
        Shape::Deterministic => json!({"kind": "deterministic"}),
        Shape::Lognormal { .. } => json!({"kind": "lognormal", "scv": shape.scv()}),
        Shape::Weibull { k } => json!({"kind": "weibull", "shape": k}),
        _ => json!({"kind": "gamma", "scv": shape.scv()}),
    }
}

/// Cuts the estimates to a few digits, for fields and links. Each row of a matrix keeps its sum.
pub fn rounded(scenario: &mut Object) {
    for (key, value) in scenario {
        match (key.as_str(), value) {
            ("lambda" | "mu" | "theta" | "arrival" | "service", value) => round(value),
            ("matrix", Value::Array(rows)) => {
                rows.iter_mut().filter_map(Value::as_array_mut).for_each(|row| round_row(row))
            }
            _ => {}
        }
    }
}

fn round(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(round),
        Value::Object(keys) => keys.values_mut().for_each(round),
        _ => value
            .as_f64()
            .filter(|_| value.is_f64())
            .into_iter()
            .for_each(|x| *value = digits::rounded(x, DIGITS).into()),
    }
}

/// The cell of the greatest size takes up what rounding the others leaves: in a generator, that is the diagonal.
fn round_row(row: &mut [Value]) {
    let number = |cell: &Value| cell.as_f64().unwrap_or(0.0);
    let is_generator = row.iter().any(|cell| number(cell) < 0.0);
    let size = |at: &usize| if is_generator { -number(&row[*at]) } else { number(&row[*at]) };
    let Some(largest) = (0..row.len()).filter(|at| size(at) > 0.0).max_by(|a, b| size(a).total_cmp(&size(b))) else {
        return;
    };
    row[largest] = 0.into();
    row.iter_mut().for_each(round);
    row[largest] = digits::rounded(f64::from(!is_generator) - row.iter().map(number).sum::<f64>(), 14).into();
}

fn as_text(rows: impl Iterator<Item = Value>) -> String {
    format!("[{}]", rows.map(|row| row.to_string()).collect::<Vec<_>>().join(",\n"))
}

fn opens(seconds: f64, unit: Option<Unit>) -> Value {
    let whole = seconds.round() as u64;
    match (unit, whole / 3600, whole / 60 % 60, whole % 60) {
        (None, ..) | (_, 0, 0, 0) => Value::Null,
        (_, hours, minutes, 0) => format!("{hours:02}:{minutes:02}").into(),
        (_, hours, minutes, seconds) => format!("{hours:02}:{minutes:02}:{seconds:02}").into(),
    }
}

fn unless_exponential(given: &Shape) -> Value {
    if given.is_exponential() { Value::Null } else { shape(given) }
}

fn object<const N: usize>(keys: [(&str, Value); N]) -> Object {
    keys.into_iter().filter(|key| !key.1.is_null()).map(|(key, value)| (key.to_owned(), value)).collect()
}
