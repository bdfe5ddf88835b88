//! From a file that the simulator wrote, through the public library, back to the model.

use std::fmt::Write;

use models::distribution::Shape;
use models::log::Outcome;
use models::schedule::{Period, Schedule};
use numerics::work::Work;
use serde_json::Value;
use sojourn::{Ask, Fit, FitOptions, fit, solve};

/// Three weeks of a desk that opens from 9 to 5, with three calls a minute for twelve servers, stamped to the second.
fn desk() -> String {
    let period = Period { lambda: 3.0 / 60.0, mu: 1.0 / 240.0, servers: 12 };
    let day = Schedule::markovian(8.0 * 3600.0, vec![period]);
    let day = Schedule { theta: 1.0 / 300.0, service: Shape::lognormal(0.8), opens: 9.0 * 3600.0, ..day };
    let stamp = |time: f64| {
        let time = time as u64;
        format!("2026-03-{:02} {:02}:{:02}:{:02}", 2 + time / 86_400, time / 3600 % 24, time / 60 % 60, time % 60)
    };
    let mut text = "Arrived,Answered,Ended\n".to_owned();
    for one in solvers::log::simulate_log(&day, &Shape::Exponential, 21, 1, &Work::full()).unwrap() {
        let start = if one.outcome == Outcome::Served { stamp(one.arrival + one.wait) } else { String::new() };
        writeln!(text, "{},{start},{}", stamp(one.arrival), stamp(one.arrival + one.wait + one.service.max(0.0)))
            .unwrap();
    }
    text
}

fn json(fit: &Fit) -> Value {
    serde_json::from_str(&fit.to_json()).unwrap()
}

#[track_caller]
fn assert_within(got: &Value, want: f64, share: f64) {
    assert!(got.as_f64().is_some_and(|got| (got - want).abs() <= share * want.abs()), "{got} against {want}");
}

#[test]
fn a_simulated_file_gives_back_its_parameters() {
    let fitted = fit(desk(), &FitOptions::new().unit("min").unwrap()).unwrap();
    let result = json(&fitted);
    let scenario = &result["scenario"];
    assert_eq!((&scenario["s"], &scenario["service"]["kind"]), (&12.into(), &"lognormal".into()));
    for (key, truth, share) in [("lambda", 3.0, 0.02), ("mu", 0.25, 0.02), ("theta", 0.2, 0.06)] {
        assert_within(&scenario[key], truth, share);
    }
    assert_within(&scenario["service"]["scv"], 0.8, 0.05);
    assert_eq!((&result["arrivals"]["pattern"], &result["day"]["opens"]), (&"poisson".into(), &"09:00".into()));
    assert!(fitted.warnings().is_empty() && fitted.notes().iter().any(|note| note.contains("closed for 20 stretches")));
    let predicted = solve(fitted.scenario(), &Ask::new()).unwrap().measures.unwrap();
    assert_within(&result["observed"]["Wq"], predicted.wq, 0.1);
}

#[test]
fn another_unit_rescales_every_result() {
    let [seconds, hours] = [("s", 1800.0), ("h", 0.5)].map(|(unit, period)| {
        json(&fit(desk(), &FitOptions::new().unit(unit).unwrap().period(period).unwrap().servers(11).unwrap()).unwrap())
    });
    let times = [
        "/observed/Wq",
        "/observed/mean_patience",
        "/intervals/mean_service/0",
        "/replay/Wq",
        "/shapes/0/mean",
        "/day/period",
        "/check/simulated_Wq/high",
    ];
    let rates = ["/observed/lambda", "/intervals/lambda/1", "/scenario/mu", "/day/theta", "/day/lambda/3"];
    for (places, factor) in [(&times[..], 1.0 / 3600.0), (&rates[..], 3600.0)] {
        for place in places {
            assert_within(
                hours.pointer(place).unwrap(),
                factor * seconds.pointer(place).unwrap().as_f64().unwrap(),
                1e-12,
            );
        }
    }
    assert_eq!(seconds["counts"], hours["counts"]);
    let exponential =
        fit("service\n1\n2\n3\n6\n", &FitOptions::new().unit("h").unwrap()).unwrap().shapes().pop().unwrap();
    assert_within(&exponential.1.into(), -4.0 * (3f64.ln() + 1.0), 1e-12);
}

#[test]
fn what_a_file_lacks_is_unknown_and_what_is_made_up_is_said() {
    let fitted = fit("arrival_s\n10\n40\n45\n100\n", &FitOptions::new()).unwrap();
    assert_eq!((fitted.observed().lambda, json(&fitted)["observed"]["Wq"].is_null()), (3.0 / 90.0, true));
    assert!(
        fitted.notes().iter().any(|note| note.contains("μ is made up"))
            && fitted.warnings()[0].contains("small sample")
    );
    let refused = |options: &str| {
        FitOptions::from_json(options).and_then(|options| fit("arrival_s\n1\n2\n", &options)).unwrap_err()
    };
    for (options, field) in [
        (r#"{"servers": 2}"#, "servers"),
        (r#"{"period": 0}"#, "period"),
        (r#"{"period": 1e-9}"#, "period"),
        (r#"{"unit": "kg"}"#, "unit"),
        (r#"{"days": "weekdays"}"#, "days"),
        (r#"{"columns": {"arrival": "came"}}"#, "columns"),
        (r#"{"colums": {}}"#, "colums"),
    ] {
        assert_eq!(refused(options).field(), field, "{options}");
    }
}

#[test]
fn a_sequence_gives_valid_chains_however_many_its_states() {
    for size in [3, 400] {
        let rows = (0..3 * size).map(|step| format!("{},s{}\n", step * step, step * 7 % size));
        let fitted = fit(format!("time,state\n{}", rows.collect::<String>()), &FitOptions::new()).unwrap();
        let shares = |scenario| solve(scenario, &Ask::new()).unwrap().pi.unwrap();
        assert_within(&shares(fitted.scenario())[0].into(), 1.0 / f64::from(size), 1e-9);
        // The first two states are stayed in for 2·step + 1, three times each.
        let continuous = shares(fitted.continuous().unwrap());
        assert_within(&(continuous[1] / continuous[0]).into(), f64::from(2 * size + 3) / f64::from(2 * size + 1), 1e-9);
    }
}
