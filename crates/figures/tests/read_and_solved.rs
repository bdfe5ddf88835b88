//! Checks that need the readers, the solvers and the page's examples at once.

use formats::scenario::fields::Object;
use formats::scenario::shape::notes;
use formats::scenario::sheet::Sheet;
use formats::scenario::{Scenario, ask, conversion, link};
use models::unit::Unit;
use numerics::error::Result;
use numerics::work::Work;
use serde_json::{Value, json};
use solvers::report::Report;

fn solved(scenario: &Object, ask: &str) -> Result<Report> {
    solvers::solve(&Scenario::read(scenario)?.model, &ask::from_json(ask)?, &Work::full())
}

/// The chance of being back in state 1.
fn chance_at(scenario: &Object, time: f64) -> f64 {
    solved(scenario, &json!({"times": [time], "start": 1, "states": [1]}).to_string()).unwrap().pi_t.unwrap()[0][0]
}

#[test]
fn every_kind_of_model_runs_as_before_on_the_new_clock() {
    let own = [
        "model=birth-death&birth=a (K - n)&death=n < 5 ? b : c n&K=9&params.a=1&params.b=2&params.c=0.5",
        "model=birth-death&birth=λ if n < 5 else 0&death=2^(n/a) + a&params.lambda=3&params.a=4",
        "model=ctmc&matrix=-3,1,2;a,-a-1,1;30/day,1/2,&params.a=2",
    ];
    let examples = [sojourn_figures::birth_death::PRESETS, sojourn_figures::chain::PRESETS].concat();
    let examples = examples.iter().map(|example| example.1);
    for fragment in examples.chain(own).filter(|fragment| !fragment.contains("dtmc")) {
        let hours = link::read(&format!("{fragment}&unit=h")).unwrap();
        let mut minutes = Sheet::split(hours.clone()).unwrap();
        conversion::convert(&mut minutes, Some(Unit::Minute)).unwrap();
        let (before, after) =
            (chance_at(&hours, 0.5), chance_at(&link::read(&link::write(&minutes.joined()).unwrap()).unwrap(), 30.0));
        assert!((after / before - 1.0).abs() < 1e-8, "{fragment}: {before} then {after}");
    }
}

#[test]
fn a_stated_mean_supplies_the_rate_unless_one_is_given() {
    let wait = |scenario: &Value| solved(scenario.as_object().unwrap(), "{}").map(|report| report.measures.unwrap().wq);
    let remarks = |scenario: &Value| notes(scenario.as_object().unwrap(), Some(Unit::Minute)).concat();
    let services = [
        json!({"mean": "4 min", "sd": 2}),
        json!({"kind": "uniform", "min": 4.0 - 12_f64.sqrt(), "max": 4.0 + 12_f64.sqrt()}),
        json!({"values": [3, 8], "p": [0.8, 0.2]}),
        json!({"values": "seconds\n120\n360"}),
    ];
    for service in services {
        // Pollaczek–Khinchine: λ(4² + 2²) / 2(1 − ρ).
        let mut scenario = json!({"lambda": 0.2, "unit": "min", "service": service});
        assert!((wait(&scenario).unwrap() - 10.0).abs() < 1e-9, "{scenario}");
        scenario["mu"] = 0.2501.into();
        assert!(!remarks(&scenario).contains("mu sets"), "{scenario}");
        scenario["mu"] = 0.5.into();
        assert!((wait(&scenario).unwrap() - 5.0 / 6.0).abs() < 1e-9, "{scenario}");
        assert!(remarks(&scenario).contains("a mean of 4 min, but mu sets it to 2 min"), "{scenario}");
    }
    assert!(remarks(&json!({"lambda": 1, "mu": 2, "service": {"cv": 2}})).contains("gamma"));
    assert_eq!(remarks(&json!({"lambda": 1, "mu": 2, "service": {"kind": "empirical", "values": [1, 2]}})), "");
    for (service, cause) in [(json!({"mean": "4 min"}), "time unit"), (json!({"values": "1:30\n3:00"}), "m:ss")] {
        assert!(wait(&json!({"lambda": 0.2, "service": service})).unwrap_err().message().contains(cause));
    }
}
