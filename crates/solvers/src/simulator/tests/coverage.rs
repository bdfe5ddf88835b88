//! How often the 95% intervals hold the exact value, over many seeds.

use models::queue::Delay;

use super::*;
use crate::measure::Observer;
use crate::queue::solve;
use crate::simulator::{Ensemble, SteadyRun};

const SEEDS: u64 = 200;

/// With 200 seeds, the count of a true 95% has a standard error of 1.5%.
fn assert_covers(name: &str, trials: impl Fn(u64) -> Vec<(Interval, f64)>) {
    let mut hits = Vec::new();
    for seed in 0..SEEDS {
        let trials = trials(seed);
        hits.resize(trials.len(), 0.0);
        for (hits, (got, want)) in hits.iter_mut().zip(trials) {
            *hits += f64::from((got.mean - want).abs() <= got.half_width) * 100.0 / SEEDS as f64;
        }
    }
    let mean = hits.iter().sum::<f64>() / hits.len() as f64;
    println!("{name}: {mean:.1}% from {hits:?}");
    assert!((93.0..=98.0).contains(&mean) && hits.iter().all(|&share| share >= 90.0), "{name}: {hits:?}");
}

fn check_steady(keys: &str, customers: u64) {
    let (model, work) = (queue(keys), Work::full());
    let exact = solve(&model, &work).unwrap().unwrap();
    let (states, times) = ([1, 4], [0.5, 2.0]);
    let mut wanted = listed(&exact.summary().measures).map(|measure| measure.1).to_vec();
    wanted.extend(exact.probabilities(Observer::Clock, &states, &work).unwrap().unwrap());
    wanted.extend(exact.tail(Delay::Wait, &times, &work).unwrap().unwrap());
    assert_covers(keys, |seed| {
        let mut run = SteadyRun::new(&model, seed, &work).unwrap();
        run.advance(customers, &work).unwrap();
        let found =
            [intervals(&run.estimates()), run.probabilities(Observer::Clock, &states), run.tail(Delay::Wait, &times)];
        found.concat().into_iter().zip(wanted.iter().copied()).filter(|trial| trial.1 > 0.0).collect()
    });
}

#[test]
fn five_busy_servers() {
    check_steady(r#""lambda": 4, "mu": 1, "s": 5"#, 20_000);
}

#[test]
fn one_server_in_a_short_run() {
    check_steady(r#""lambda": 0.6, "mu": 1"#, 5000);
}

#[test]
fn overload_with_blocking_and_impatience() {
    check_steady(r#""lambda": 3, "mu": 1, "s": 2, "K": 7, "theta": 0.2"#, 4000);
}

#[test]
fn a_finite_population() {
    check_steady(r#""lambda": 0.25, "mu": 1, "s": 2, "K": 6, "N": 10"#, 4000);
}

#[test]
fn an_ensemble() {
    // M/M/∞ from empty holds a Poisson number.
    let (model, mean) = (queue(r#""lambda": 3, "mu": 1, "s": "inf""#), 3.0 * (1.0 - (-1.0f64).exp()));
    assert_covers("ensemble", |seed| {
        let mut ensemble = Ensemble::new(&model, 0, &[1.0], seed).unwrap();
        ensemble.advance(200, &Work::full()).unwrap();
        let chance = |n| (ensemble.probability(0, n), (1..=n).fold((-mean).exp(), |p, k| p * mean / k as f64));
        vec![(ensemble.mean(0), mean), chance(0), chance(2), chance(5)]
    });
}
