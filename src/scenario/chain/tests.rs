use serde_json::json;

use super::*;
use crate::scenario::{Model, Scenario};

pub(crate) fn chain(scenario: &Value) -> Result<Chain> {
    match Scenario::from_json(&scenario.to_string())?.model {
        Model::Chain(chain) => Ok(chain),
        other => panic!("not a chain: {other:?}"),
    }
}

fn typed(clock: Clock, text: &str) -> Result<Chain> {
    chain(&json!({"model": clock.key(), "matrix": text}))
}

#[test]
fn the_diagonal_fills_itself() {
    assert_eq!(typed(Clock::Discrete, "[,1/4;1,]").unwrap().rates.cells(), [0.75, 0.25, 1.0, 0.0]);
    for text in ["[,2;3,]", "[0 2;3 0]", "[-2 2;3 -3]"] {
        assert_eq!(typed(Clock::Continuous, text).unwrap().rates.cells(), [0.0, 2.0, 3.0, 0.0]);
    }
}

#[test]
fn rounding_is_forgiven_and_a_slip_is_not() {
    let with_first_row = |row| typed(Clock::Discrete, &format!("{row}\n0 1 0\n0 0 1"));
    for row in ["0.33 0.33 0.33", "0.333 0.333 0.333", "0.1667 0.1667 0.6667"] {
        let chain = with_first_row(row).unwrap();
        assert!((chain.rates.row_sums()[0] - 1.0).abs() < 1e-15 && chain.notes.len() == 1, "{row}");
    }
    for row in ["0.3 0.3 0.3", "0.5 0.49 0", "0.2 0.3 0.49", "0.3333 0.3333 0.3324"] {
        assert!(with_first_row(row).unwrap_err().message().starts_with("Row 1 (state 0) adds up to 0.9"), "{row}");
    }
    assert!(typed(Clock::Continuous, "-123.457 123.4 0.0567\n1 -1 0\n1 0 -1").is_ok());
    assert!(typed(Clock::Continuous, "-100 50 49\n1 -1 0\n1 0 -1").is_err());
}

#[test]
fn only_cures_that_work_are_offered() {
    use Cure::*;
    let cases = [
        (Clock::Discrete, "0.9 0.5\n0.1 0.5", vec![Transpose, Normalise]),
        (Clock::Discrete, "-1 1\n2 -2", vec![SwitchClock]),
        (Clock::Discrete, "90 10\n0 0", vec![Normalise]),
        (Clock::Continuous, "0.9 0.1\n0.5 0.5", vec![SwitchClock, Normalise]),
        (Clock::Continuous, "1 -1\n1 -1", vec![]),
    ];
    for (clock, text, cures) in cases {
        assert_eq!(Cure::all_for(&matrix::read(text, Context::default()).unwrap(), clock), cures, "{text}");
    }
    assert!(typed(Clock::Discrete, "0.9 0.5\n0.1 0.5").unwrap_err().message().contains("transpose"));
}

#[test]
fn entries_may_use_parameters_and_units() {
    let matrix = json!([[null, "2λ"], ["30/h", "-30/h"]]);
    let mut scenario = json!({"model": "ctmc", "unit": "min", "matrix": matrix, "params": {"lambda": "1,5"}});
    assert_eq!(chain(&scenario).unwrap().rates.cells(), [0.0, 3.0, 0.5, 0.0]);
    scenario["params"] = json!({});
    assert!(chain(&scenario).unwrap_err().message().starts_with("Row 1, column 2: “lambda” has no value"));
}

#[test]
fn labels_must_match_the_states() {
    let labelled = |labels| chain(&json!({"model": "dtmc", "matrix": [[0, 1], [1, 0]], "labels": labels}));
    assert_eq!(labelled(json!("up, down")).unwrap().labels, ["up", "down"]);
    for labels in [json!(["a"]), json!(["a", "a"]), json!(["a", ""]), json!(3)] {
        assert_eq!(labelled(labels).unwrap_err().field(), "labels");
    }
}
