//! Whatever theory calls exact, over seeded random queues, against simulation.
//!
//! `SOJOURN_QUEUES=3000 cargo test --lib agreement` tries more of them.

use models::queue::{Delay, Discipline};
use numerics::birth_death::Observations;
use rand::Rng;

use super::*;
use crate::measure::Observer;
use crate::queue::{Solution, evolve, solve};
use crate::report::Method;
use crate::simulator::{Ensemble, SteadyRun, Stream};

pub const SHAPES: [&str; 13] = [
    r#"{"kind": "deterministic"}"#,
    r#"{"kind": "deterministic"}"#,
    r#"{"kind": "erlang", "k": 3}"#,
    r#"{"kind": "hyperexponential", "p": [0.7, 0.3], "rates": [2, 0.6]}"#,
    r#"{"kind": "coxian", "rates": [3, 1, 2], "go_on": [0.6, 0.5]}"#,
    r#"{"kind": "phase-type", "alpha": [0.7, 0.3], "T": [[-3, 1], [0.5, -1]]}"#,
    r#"{"kind": "gamma", "scv": 1.6}"#,
    r#"{"kind": "lognormal", "scv": 0.5}"#,
    r#"{"kind": "weibull", "shape": 1.7}"#,
    r#"{"kind": "pareto", "shape": 6}"#,
    r#"{"kind": "uniform", "half_width": 0.8}"#,
    r#"{"kind": "empirical", "values": [0.5, 1, 1, 3.5]}"#,
    r#"{"kind": "empirical", "values": [0, 1, 2]}"#,
];

pub const CLASSES: [&str; 3] = [
    r#"[{"share": 0.4, "weight": 3}, {"share": 0.6}]"#,
    r#"[{"share": 0.3, "mu": 3, "weight": 2}, {"share": 0.7}]"#,
    r#"[{"share": 0.2, "mu": 1}, {"share": 0.5, "mu": 2.5, "weight": 4}, {"share": 0.3, "weight": 0.5}]"#,
];

/// A solver that would take longer than this is left to its own tests.
const ALLOWANCE: f64 = 5e7;
const STATES: [usize; 6] = [0, 1, 2, 3, 5, 8];
const TIMES: [f64; 4] = [0.0, 0.23, 0.9, 2.3];

fn random_keys(seed: u64) -> String {
    let streams = &mut Stream::new(seed);
    let servers = [1, 1, 1, 2, 3, 6][streams.random_range(0..6)];
    let mut keys = vec![r#""mu": 1.5"#.to_owned()];
    let mut lambda = 1.5 * f64::from(servers) * streams.random_range(0.3..0.75);
    let mut add = |key: &str, value: &dyn ToString| keys.push(format!(r#""{key}": {}"#, value.to_string()));
    match streams.random_range(0..10) {
        0 => add("s", &r#""inf""#),
        1..4 => {
            add("s", &servers);
            add("K", &(servers + streams.random_range(0..5)));
            lambda *= 1.8;
        }
        _ => add("s", &servers),
    }
    if streams.random_bool(0.15) {
        let sources = streams.random_range(1..10);
        add("N", &sources);
        lambda *= 2.0 / f64::from(sources);
    }
    if streams.random_bool(0.15) {
        add("theta", &0.7);
    }
    for (key, chance) in [("arrival", 0.35), ("service", 0.55)] {
        if streams.random_bool(chance) {
            add(key, &SHAPES[streams.random_range(0..SHAPES.len())]);
        }
    }
    if streams.random_bool(0.6) {
        add("discipline", &format!(r#""{}", "quantum": 0.3"#, Discipline::ALL[streams.random_range(0..11)].1));
    }
    if streams.random_bool(0.3) {
        add("classes", &CLASSES[streams.random_range(0..CLASSES.len())]);
    }
    add("lambda", &format!("{lambda:.2}"));
    keys.join(", ")
}

/// A name, a simulated value and an exact one.
type Comparison = (String, Interval, f64);

/// `None` where theory has no answer within the allowance.
fn affordable<T>(outcome: numerics::error::Result<Option<T>>, model: &Queue) -> Option<T> {
    outcome.unwrap_or_else(|error| if error.is_over_budget() { None } else { panic!("{model:?}: {error}") })
}

fn steady_comparisons(model: &Queue, exact: &dyn Solution, seed: u64) -> Vec<Comparison> {
    let mut run = SteadyRun::new(model, seed, &Work::full()).unwrap();
    run.advance(30_000, &Work::full()).unwrap();
    let (got, want) = (run.estimates(), exact.summary());
    let measures = listed(&want.measures).into_iter().zip(intervals(&got));
    let mut all: Vec<_> = measures.map(|((name, want), got)| (name.to_owned(), got, want)).collect();
    let mut add = |name: String, got: Vec<Interval>, want: Option<Vec<f64>>| {
        let pairs = got.into_iter().zip(want.unwrap_or_default()).enumerate();
        all.extend(pairs.map(|(index, (got, want))| (format!("{name}[{index}]"), got, want)));
    };
    add("class_W".into(), got.class_w, Some(want.class_w.clone()));
    add("var_wait".into(), vec![got.var_wait], want.var_wait.map(|variance| vec![variance]));
    for observer in [Observer::Clock, Observer::Arrival] {
        let want = affordable(exact.probabilities(observer, &STATES, &Work::limited(ALLOWANCE)), model);
        add(format!("{observer:?}"), run.probabilities(observer, &STATES), want);
    }
    for delay in [Delay::Wait, Delay::Sojourn] {
        let want = affordable(exact.tail(delay, &TIMES, &Work::limited(ALLOWANCE)), model);
        add(format!("{delay:?}"), run.tail(delay, &TIMES), want);
    }
    all
}

fn transient_comparisons(model: &Queue, seed: u64) -> Vec<Comparison> {
    let start = model.last_state().unwrap_or(3).min(seed as usize % 4);
    let mut exact = Vec::new();
    let outcome = evolve(
        model,
        start,
        Observations::new(&TIMES, &Work::limited(ALLOWANCE), &mut |snapshot| {
            exact.extend(STATES.map(|state| (snapshot.index, state, snapshot.at(state))));
        }),
    );
    if affordable(outcome, model).is_none() {
        return Vec::new();
    }
    let mut ensemble = Ensemble::new(model, start, &TIMES, seed).unwrap();
    ensemble.advance(1500, &Work::full()).unwrap();
    let compare = |(index, state, want)| {
        (format!("pi_t[{index}] of {state} from {start}"), ensemble.probability(index, state), want)
    };
    exact.into_iter().map(compare).collect()
}

#[test]
fn exact_answers_agree_with_simulation() {
    let queues = std::env::var("SOJOURN_QUEUES").map_or(160, |count| count.parse().unwrap());
    let (mut compared, mut faults) = (0, Vec::new());
    for seed in 0..queues {
        let keys = random_keys(seed);
        let model = queue(&keys);
        let mut comparisons = transient_comparisons(&model, seed);
        let exact = affordable(solve(&model, &Work::limited(ALLOWANCE)), &model);
        if let Some(exact) = exact.filter(|exact| exact.summary().method == Method::Exact && exact.summary().stable) {
            comparisons.extend(steady_comparisons(&model, exact.as_ref(), seed));
        }
        comparisons.retain(|comparison| !comparison.2.is_nan());
        compared += comparisons.len();
        // Over thousands of comparisons, only a gap of three half-widths is beyond chance. The allowance of 1e-4
        // covers the part-finished last cycle of a path that repeats.
        let off = |(_, got, want): &&Comparison| (got.mean - want).abs() > 3.0 * got.half_width + 1e-4;
        let gaps: Vec<_> = (comparisons.iter().filter(off))
            .map(|(name, got, want)| format!("{name} {want:.4} against {:.4} ± {:.4}", got.mean, got.half_width))
            .collect();
        if !gaps.is_empty() {
            faults.push(format!("{{{keys}}}\n    {}", gaps.join("; ")));
        }
    }
    println!("{compared} comparisons");
    assert!(compared > 4 * queues as usize && faults.is_empty(), "{compared} comparisons\n{}", faults.join("\n"));
}
