//! Puts every reference case in `tests/cases` to the library.

use serde_json::Value;
use sojourn::{Ask, Error, Scenario, solve};

/// The first place where `got` differs from `want`. Keys that `want` lacks are free.
fn mismatch(want: &Value, got: Option<&Value>, case: &Value, at: &str) -> Option<String> {
    let agrees = match (want, got) {
        (Value::Number(_), Some(got)) => got.as_f64().zip(want.as_f64()).is_some_and(|(got, want)| {
            let slack = case["atol"].as_f64().unwrap() + case["rtol"].as_f64().unwrap() * want.abs();
            (got - want).abs() <= slack && !(want >= 0.0 && got < 0.0)
        }),
        (Value::Array(want), Some(Value::Array(got))) if want.len() == got.len() => {
            return want
                .iter()
                .enumerate()
                .find_map(|(i, want)| mismatch(want, got.get(i), case, &format!("{at}[{i}]")));
        }
        (Value::Object(want), Some(got)) => {
            return want.iter().find_map(|(key, want)| mismatch(want, got.get(key), case, &format!("{at}.{key}")));
        }
        _ => Some(want) == got,
    };
    (!agrees).then(|| format!("{at}: want {want}, got {got:?}"))
}

fn outcome(case: &Value) -> Result<Value, Error> {
    let report =
        solve(&Scenario::from_json(&case["scenario"].to_string())?, &Ask::from_json(&case["ask"].to_string())?)?;
    Ok(serde_json::to_value(report).unwrap())
}

fn check(file: &str) {
    let text = std::fs::read_to_string(format!("{}/tests/cases/{file}.json", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let cases: Vec<Value> = serde_json::from_str(&text).unwrap();
    let faults: Vec<String> = cases
        .iter()
        .filter_map(|case| {
            let fault = match (case["refuse"].as_str(), outcome(case)) {
                (Some(field), Err(error)) if error.field() == field => None,
                (Some(field), other) => Some(format!("want a refusal naming {field}, got {other:?}")),
                (None, Err(error)) => Some(format!("refused: {error}")),
                (None, Ok(report)) => mismatch(&case["expect"], Some(&report), case, "result"),
            };
            fault.map(|why| format!("{}: {why}", case["name"]))
        })
        .collect();
    assert!(!cases.is_empty() && faults.is_empty(), "{}", faults.join("\n"));
}

macro_rules! case_files {
    ($($file:ident),*) => { $(#[test] fn $file() { check(stringify!($file)); })* };
}

case_files!(core, typed_numbers, chains, typed_matrices, field, kendall, renewals);
