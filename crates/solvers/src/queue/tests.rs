//! Whole answers in the corners: jumps, extreme sizes, and the warnings that go with simulation.

use serde_json::{Value, json};

use crate::report::Report;
use crate::testing::solve_json;

/// μ is 1 unless given, and any run is short.
fn report(mut scenario: Value, mut ask: Value) -> Report {
    scenario.as_object_mut().unwrap().entry("mu").or_insert(json!(1));
    ask["simulate"] = json!({"customers": 60_000});
    solve_json(&scenario, &ask).unwrap()
}

fn warnings(scenario: &Value, ask: &Value) -> String {
    solve_json(scenario, ask).unwrap().warnings.unwrap().join(" ")
}

fn pareto(shape: f64) -> Value {
    json!({"kind": "pareto", "shape": shape})
}

#[track_caller]
fn assert_close(got: &[f64], want: &[f64], relative: f64) {
    let agree = |(got, want): (&f64, &f64)| got == want || (got / want - 1.0).abs() < relative;
    assert!(got.len() == want.len() && got.iter().zip(want).all(agree), "got {got:?}, want {want:?}");
}

#[test]
fn a_simulated_tail_keeps_several_jumps_in_one_bin() {
    let service = json!({"kind": "empirical", "values": [100, 100.2, 100.3, 100.5]});
    let ask = json!({"waits": [99.9, 100, 100.2, 100.25, 100.3], "quantiles": [0.3, 0.5]});
    // With so long a quantum, round robin is first come, first served without its theory.
    let queue = |discipline| json!({"lambda": 1e-3, "mu": 1.0 / 100.25, "service": service, "discipline": discipline, "quantum": 1e9});
    let [exact, seen] = ["fcfs", "rr"].map(|discipline| report(queue(discipline), ask.clone()));
    assert!(exact.simulated.is_none() && seen.simulated.is_some());
    assert_close(&seen.sojourn_tail.unwrap(), &exact.sojourn_tail.unwrap(), 0.02);
    assert_close(&seen.sojourn_quantiles.unwrap(), &[100.2, 100.3], 1e-9);
}

#[test]
fn a_quantile_on_a_step_is_that_step() {
    let values: Vec<f64> = (1..=100).map(f64::from).collect();
    let levels: Vec<f64> = values.iter().map(|value| value / 100.0).collect();
    let queue = json!({"lambda": 1, "mu": 1.0 / 50.5, "s": "inf", "service": {"kind": "empirical", "values": values}});
    assert_close(&report(queue, json!({"quantiles": levels})).sojourn_quantiles.unwrap(), &values, 1e-14);
    let light = report(json!({"lambda": 0.1}), json!({"quantiles": [0.9, 1]}));
    assert_eq!(light.wait_quantiles.unwrap(), [0.0, f64::INFINITY]);
    let bounded = report(json!({"lambda": 1, "s": 2, "K": 6, "service": "deterministic"}), json!({"quantiles": [1]}));
    assert_eq!((bounded.wait_quantiles.unwrap(), bounded.sojourn_quantiles.unwrap()), (vec![2.0], vec![3.0]));
}

#[test]
fn huge_and_tiny_results_are_not_clipped() {
    let busy = |lambda: f64, room: usize, service: Value| {
        report(json!({"lambda": lambda, "K": room, "service": service}), json!({})).busy_period.unwrap()
    };
    // With K = 2 it is 1/E[e^(−λS)]. The lognormal's comes from quadrature to 60 digits.
    let found = [
        busy(200.0, 3, json!("deterministic")),
        busy(1000.0, 2, json!({"kind": "erlang", "k": 50})),
        busy(1e4, 2, json!({"kind": "lognormal", "scv": 0.05})),
    ];
    assert_close(&found, &[400_f64.exp(), 21_f64.powi(50), 1.337_438_337_21e137], 1e-10);
    let light = report(json!({"lambda": 0.01, "s": 2, "arrival": "deterministic"}), json!({}));
    assert_close(&[light.measures.unwrap().p_wait], &[(-300_f64).exp()], 1e-10);
    let bursts = |shape| report(json!({"lambda": 0.9, "arrival": pareto(shape)}), json!({})).measures.unwrap().w;
    assert_close(&[bursts(1.005), bursts(1.001)], &[3.646_036_312e197, f64::INFINITY], 1e-8);
    // Against Talbot's inversion to 60 digits.
    let late = report(json!({"lambda": 0.5, "service": pareto(1.01)}), json!({"waits": [1e60, 1e250]}));
    assert_close(&late.wait_tail.unwrap(), &[0.191_914_075_4, 0.002_980_843_199], 1e-8);
}

#[test]
fn an_infinite_mean_reaches_the_classes() {
    let classes = json!([{"share": 0.3}, {"share": 0.7, "mu": 1.2}]);
    for discipline in ["priority", "priority-pr", "dynamic-priority", "sjf"] {
        let arrival = json!({"kind": "erlang", "k": 2});
        let queue = json!({"lambda": 0.5, "arrival": arrival, "service": pareto(1.5), "discipline": discipline, "classes": classes});
        let found = report(queue, json!({}));
        assert_eq!((found.measures.unwrap().w, found.class_w.unwrap()), (f64::INFINITY, vec![f64::INFINITY; 2]));
    }
    // The top class needs one server of three, so all of them must be held before it waits long.
    let spare = json!({"lambda": 2.5, "s": 3, "service": pareto(1.8), "discipline": "priority", "classes": classes});
    let times = report(spare, json!({})).class_w.unwrap();
    assert!(times[0] < 2.0 && times[1].is_infinite(), "{times:?}");
}

#[test]
fn any_simulated_part_brings_its_warnings() {
    let crowded = json!({"lambda": 0.999, "mu": 1, "K": 100_000, "discipline": "siro"});
    assert_eq!(warnings(&crowded, &json!({})), "");
    assert!(warnings(&crowded, &json!({"within": 1})).contains("too short"));
    // Blocking is never seen either, but theory gives it.
    let calm = json!({"lambda": 0.5, "mu": 1, "K": 200, "discipline": "lcfs"});
    assert_eq!(warnings(&calm, &json!({"waits": [1], "quantiles": [0.99], "within": 1})), "");
    assert!(warnings(&calm, &json!({"waits": [1e4]})).contains("wait_tail"));
    let paths = json!({"lambda": 0.5, "mu": 1, "service": "deterministic"});
    assert!(warnings(&paths, &json!({"times": [1], "states": [30]})).contains("over time"));
}
