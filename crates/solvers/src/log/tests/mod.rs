//! Logs are written by the simulator, which is itself checked against theory, and must give back what made them.

mod arrivals;
mod check;
mod sturdy;
mod times;

use formats::scenario::Scenario;
use models::Model;
use models::distribution::Shape;
use models::log::{Clock, Customer, Data, Outcome, Rows};
use models::schedule::Schedule;
use numerics::work::Work;

use super::{Estimate, Fit, Settings, fit, simulate_log};

/// A Monday.
const DATED: Clock = Clock::Dated(2_460_374);

/// From a schedule's keys, in seconds.
fn schedule(keys: &str) -> Schedule {
    match Scenario::from_json(&format!(r#"{{"model": "schedule", "unit": "s", {keys}}}"#)).unwrap().model {
        Model::Schedule(schedule) => schedule,
        _ => unreachable!(),
    }
}

fn written(keys: &str, days: usize, seed: u64) -> Vec<Customer> {
    simulate_log(&schedule(keys), &Shape::Exponential, days, seed, &Work::full()).unwrap()
}

/// As a clock of that step would stamp each arrival, start and end.
fn stamped(log: &[Customer], step: f64) -> Vec<Customer> {
    let stamp = |time: f64| (time / step).floor() * step;
    let one = |one: &Customer| {
        let (arrival, start) = (stamp(one.arrival), stamp(one.arrival + one.wait));
        Customer {
            arrival,
            wait: start - arrival,
            service: stamp(one.arrival + one.wait + one.service) - start,
            ..*one
        }
    };
    log.iter().map(one).collect()
}

fn arriving(times: impl IntoIterator<Item = f64>) -> Vec<Customer> {
    times
        .into_iter()
        .map(|arrival| Customer { arrival, wait: f64::NAN, service: f64::NAN, outcome: Outcome::Unknown })
        .collect()
}

fn fitted(log: Vec<Customer>) -> Fit {
    fit_rows(Rows::Log(log))
}

fn fit_rows(rows: Rows) -> Fit {
    fit(&Data { rows, clock: DATED }, &Settings::default(), &Work::full()).unwrap()
}

fn covers(estimate: Estimate, truth: f64) -> bool {
    (estimate.low..=estimate.high).contains(&truth)
}

#[track_caller]
fn assert_within(got: f64, want: f64, share: f64) {
    assert!((got - want).abs() <= share * want.abs(), "{got} is not within {share} of {want}");
}
