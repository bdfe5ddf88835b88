//! Puts every reference case in `tests/cases` to the library.

use serde_json::Value;
use sojourn::{Ask, Error, FitOptions, Scenario, fit, solve};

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
    if let Some(text) = case["fit"]["text"].as_str() {
        let fitted = fit(text, &FitOptions::from_json(&case["options"].to_string())?)?;
        return Ok(serde_json::from_str(&fitted.to_json()).unwrap());
    }
    let report =
        solve(&Scenario::from_json(&case["scenario"].to_string())?, &Ask::from_json(&case["ask"].to_string())?)?;
    Ok(serde_json::to_value(report).unwrap())
}

/// Whether the report is one that the case takes in place of `expect`: with a warning, or like `or_expect`.
fn is_excused(case: &Value, report: &Value) -> bool {
    let warns = report["warnings"].as_array().is_some_and(|warnings| !warnings.is_empty());
    (case["or_warn"] == true && warns)
        || case.get("or_expect").is_some_and(|other| mismatch(other, Some(report), case, "").is_none())
}

fn fault(case: &Value) -> Option<String> {
    match (case["refuse"].as_str(), outcome(case)) {
        (Some(field), Err(error)) if error.field() == field => None,
        (Some(field), other) => Some(format!("want a refusal naming {field}, got {other:?}")),
        (None, Err(error)) if case["or_refuse"] == error.field() => None,
        (None, Err(error)) => Some(format!("refused: {error}")),
        (None, Ok(report)) if is_excused(case, &report) => None,
        (None, Ok(report)) => mismatch(&case["expect"], Some(&report), case, "result"),
    }
}

#[test]
fn every_reference_case_holds() {
    let mut faults = Vec::new();
    for file in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases")).unwrap().map(Result::unwrap) {
        let cases: Vec<Value> = serde_json::from_str(&std::fs::read_to_string(file.path()).unwrap()).unwrap();
        let name = file.file_name();
        assert!(!cases.is_empty(), "{name:?} has no cases");
        faults.extend(cases.iter().filter_map(|case| Some(format!("{name:?}, {}: {}", case["name"], fault(case)?))));
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
