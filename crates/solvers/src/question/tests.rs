use formats::input::question::{Scope, read};
use formats::scenario::Scenario;
use numerics::testing::seeded;
use proptest::prelude::*;
use serde_json::{Value, json};
use statrs::distribution::{Binomial, Discrete, DiscreteCDF, Poisson};

use super::*;
use crate::testing::solve_json;

fn asked(scenario: &Value, text: &str, work: &Work) -> Result<Answer> {
    let Scenario { model, unit, .. } = Scenario::from_json(&scenario.to_string()).unwrap();
    let question = read(text, Scope { model: &model, unit, window: None }).unwrap();
    answer(&model, &question, &Start::State(0), 3e7, work)
}

fn ask(scenario: &Value, text: &str) -> Answer {
    asked(scenario, text, &Work::full()).unwrap_or_else(|error| panic!("{text}: {error}"))
}

/// Asserts exact answers, each to a relative 10⁻⁸.
#[track_caller]
fn assert_exact(scenario: &Value, wanted: &[(&str, f64)]) {
    for &(text, want) in wanted {
        let got = ask(scenario, text);
        assert!(
            (got.value - want).abs() <= 1e-8 * want.abs() || got.value == want,
            "{text}: {}, not {want}",
            got.value
        );
        assert_eq!((got.method, got.below), (Method::Exact, None), "{text}");
    }
}

#[track_caller]
fn assert_covered(scenario: &Value, wanted: &[(&str, f64)]) {
    for &(text, want) in wanted {
        let Answer { value, half_width, method, .. } = ask(scenario, text);
        assert_eq!(method, Method::Simulated, "{text}");
        let half_width = half_width.unwrap();
        assert!(
            (value - want).abs() <= 1.5 * half_width && half_width <= 0.3 * want,
            "{text}: {value} ± {half_width}, not {want}"
        );
    }
}

#[test]
fn one_server_follows_the_geometric_and_exponential_laws() {
    let (rho, exp) = (0.8_f64, f64::exp);
    assert_exact(
        &json!({"lambda": 4, "mu": 5}),
        &[
            ("P(N > 5)", rho.powi(6)),
            ("P(N ≥ 5)", rho.powi(5)),
            ("P(N = 0)", 0.2),
            ("P(N ≠ 1)", 0.84),
            ("P(2 ≤ N < 4)", rho.powi(2) - rho.powi(4)),
            ("P(N > 2000)", rho.powi(2001)),
            ("P(N < 0)", 0.0),
            ("P(Nq > 2)", rho.powi(4)),
            ("P(N > 7 | N > 4)", rho.powi(3)),
            ("E[Nq | Nq > 0]", 5.0),
            ("Var(Nq)", rho * rho * (1.0 + rho - rho * rho) / 0.04),
            ("Var(N)", 20.0),
            ("90% of N", 10.0),
            ("20% of N", 0.0),
            ("P(wait > 2)", rho * exp(-2.0)),
            ("P(wait > 500)", rho * exp(-500.0)),
            ("P(wait ≥ 0)", 1.0),
            ("P(wait = 0)", 0.2),
            ("P(wait = 1)", 0.0),
            ("P(0 < wait ≤ 1)", rho * (1.0 - exp(-1.0))),
            ("P(wait > 2 | wait > 0)", exp(-2.0)),
            ("P(W ≤ 3)", 1.0 - exp(-3.0)),
            ("p95 wait", 16f64.ln()),
            ("median wait | wait > 0", 2f64.ln()),
            ("E[wait | wait > 0]", 1.0),
            ("Var(W)", 1.0),
        ],
    );
}

#[test]
fn questions_in_the_millions_take_little_work() {
    let small = || Work::limited(1e6);
    let near_one = asked(&json!({"lambda": 0.999999, "mu": 1}), "P(N > 5000000)", &small()).unwrap();
    assert!((near_one.value / 0.999999_f64.powf(5_000_001.0) - 1.0).abs() < 1e-8);
    let far = asked(&json!({"lambda": 1, "mu": 2}), "P(N > 5e6)", &small()).unwrap();
    assert_eq!((far.value, far.below), (0.0, Some(UNDERFLOW)));
    let poisson = Poisson::new(4e6).unwrap();
    for servers in [json!("inf"), json!(10_000_000)] {
        let endless = json!({"lambda": 4e6, "mu": 1, "s": servers});
        for (text, want) in
            [("P(N > 4020000)", poisson.sf(4_020_000)), ("P(N ≤ 3999000)", poisson.cdf(3_999_000)), ("median N", 4e6)]
        {
            let got = asked(&endless, text, &small()).unwrap().value;
            assert!((got / want - 1.0).abs() < 1e-6, "{text}: {got}, not {want}");
        }
    }
    let fixed = json!({"lambda": 0.5, "mu": 1, "service": "deterministic"});
    assert!(asked(&fixed, "P(N > 5e6)", &Work::limited(3e6)).unwrap().below.is_some());
}

#[test]
fn a_tiny_chance_of_a_short_wait_keeps_its_digits() {
    // In M/M/1/K an admitted customer finds the system empty with chance (ρ − 1)/(ρᴷ − 1).
    assert_exact(&json!({"lambda": 2, "mu": 1, "K": 100}), &[("P(wait = 0)", 1.0 / (2f64.powi(100) - 1.0))]);
}

#[test]
fn an_atom_tells_strict_bounds_from_loose_ones() {
    let fixed = json!({"lambda": 0.6, "mu": 1, "service": "deterministic"});
    assert_exact(
        &fixed,
        &[
            ("P(W = 1)", 0.4),
            ("P(W ≥ 1)", 1.0),
            ("P(W > 1)", 0.6),
            ("P(W = 1.5)", 0.0),
            ("P(N > 1)", 1.0 - 0.4 * 0.6_f64.exp()),
        ],
    );
    assert_exact(
        &json!({"model": "renewal", "lambda": 2, "interval": "deterministic"}),
        &[("P(X ≥ 0.5)", 1.0), ("P(X > 0.5)", 0.0), ("P(N(1.5) = 3)", 1.0)],
    );
}

#[test]
fn general_queues_agree_with_the_sum_of_their_states() {
    let lognormal = json!({"kind": "lognormal", "scv": 2});
    let queues = [
        json!({"lambda": 0.7, "mu": 1, "service": {"kind": "erlang", "k": 3}}),
        json!({"lambda": 0.5, "mu": 1, "service": lognormal}),
        json!({"lambda": 0.5, "mu": 1, "service": {"kind": "pareto", "shape": 2.5}}),
        json!({"lambda": 0.9, "mu": 1, "K": 9, "service": lognormal}),
        json!({"lambda": 2, "mu": 1, "s": 3, "service": "deterministic"}),
        json!({"lambda": 2, "mu": 1, "s": 3, "arrival": "deterministic"}),
        json!({"lambda": 2, "mu": 1, "s": 3, "arrival": {"kind": "erlang", "k": 2}, "service": {"kind": "erlang", "k": 2}}),
        json!({"lambda": 0.7, "mu": 1, "discipline": "ps", "service": lognormal}),
    ];
    for queue in &queues {
        let report = solve_json(queue, r#"{"states": [0, 1, 2, 3, 4]}"#).unwrap();
        let (pi, mean) = (report.pi.unwrap(), report.measures.unwrap().l);
        let seen: f64 = report.pi_arrival.unwrap_or(pi.clone()).iter().sum();
        let tail = 1.0 - pi.iter().sum::<f64>();
        assert_exact(
            queue,
            &[("P(N > 4)", tail), ("P(N > 4 | arrival)", 1.0 - seen), ("E[N | N > 0]", mean / (1.0 - pi[0]))],
        );
    }
    // Far out, where 1 − P(N ≤ n) would be nothing but rounding.
    let states: Vec<usize> = (201..900).collect();
    let far = solve_json(&queues[0], &json!({"states": states})).unwrap().pi.unwrap();
    assert_exact(&queues[0], &[("P(N > 200)", far.iter().sum())]);
}

#[test]
fn simulated_answers_cover_the_truth() {
    // Dynamic priorities leave the mean wait and the chance of waiting as they were.
    let classes = json!([{"share": 0.5, "weight": 3}, {"share": 0.5, "weight": 1}]);
    let reordered = json!({"lambda": 0.5, "mu": 1, "discipline": "dynamic-priority", "classes": classes});
    assert_exact(&reordered, &[("P(wait > 0)", 0.5), ("P(N > 2)", 0.125), ("E[wait | wait > 0]", 2.0)]);
    assert_eq!(ask(&reordered, "P(wait > 1)").method, Method::Simulated);
    // A Weibull shape of almost 1 is almost exponential, and round robin with so long a quantum has no theory.
    let shape = json!({"kind": "weibull", "shape": 1.0001});
    let nearly =
        json!({"lambda": 0.5, "mu": 1, "arrival": shape, "service": shape, "discipline": "rr", "quantum": 1e9});
    let at_two = ask(&json!({"lambda": 0.5, "mu": 1}), "P(N(2) ≥ 1)").value;
    assert_covered(
        &nearly,
        &[
            ("P(N > 2)", 0.125),
            ("P(N > 2 | N > 0)", 0.25),
            ("E[N | N > 0]", 2.0),
            ("Var(Nq)", 1.25),
            ("p90 N", 3.0),
            ("P(wait > 2)", 0.5 * (-1_f64).exp()),
            ("P(wait > 2 | wait > 0)", (-1_f64).exp()),
            ("p90 wait", 2.0 * 5f64.ln()),
            ("P(N(2) ≥ 1)", at_two),
        ],
    );
    let events = json!({"model": "renewal", "lambda": 2, "interval": shape});
    assert_covered(&events, &[("P(N(1.5) = 3)", 4.5 * (-3_f64).exp()), ("Var(N(1.5))", 3.0)]);
}

#[test]
fn a_moment_in_time_follows_the_poisson_and_binomial_laws() {
    let (endless, left) = (json!({"lambda": 3, "mu": 0.5, "s": "inf"}), (-1_f64).exp());
    let poisson = Poisson::new(6.0 * (1.0 - left)).unwrap();
    let from_two =
        [("E[N(2) | N(0) = 2]", 6.0 - 4.0 * left), ("P(N(5) = 0 | N(3) = 2)", poisson.pmf(0) * (1.0 - left).powi(2))];
    assert_exact(
        &endless,
        &[("P(N(2) = 3)", poisson.pmf(3)), ("P(N(2) > 5)", poisson.sf(5)), from_two[0], from_two[1]],
    );
    assert_eq!(ask(&endless, "P(N(2) > 80)").below, Some(ROUNDING));
    let dying = json!({"model": "birth-death", "birth": "0", "death": "n/2"});
    assert_exact(&dying, &[("P(N(2) ≥ 4 | N(0) = 10)", Binomial::new(left, 10).unwrap().sf(3))]);
    let yule = json!({"model": "birth-death", "birth": "n", "death": "0"});
    assert_exact(
        &yule,
        &[
            ("P(N(1) > 3 | N(0) = 1)", (1.0 - left).powi(3)),
            ("E[N(30) | N(0) = 1]", 30f64.exp()),
            ("median N(1) | N(0) = 1", 2.0),
        ],
    );
}

#[test]
fn without_a_steady_state_only_moments_have_answers() {
    let overloaded = json!({"lambda": 2, "mu": 1});
    for text in ["P(N > 5)", "p95 wait", "E[N]"] {
        assert!(asked(&overloaded, text, &Work::full()).unwrap_err().message().contains("grows without end"));
    }
    assert!(ask(&overloaded, "E[N(100)]").value > 100.0);
    let never = asked(&json!({"lambda": 2, "mu": 1, "K": 1}), "P(wait > 1 | wait > 0)", &Work::full());
    assert!(never.unwrap_err().message().contains("never holds"));
}

#[test]
fn a_birth_death_process_has_its_tails_however_they_fall() {
    let process = |birth: &str, death: &str| json!({"model": "birth-death", "birth": birth, "death": death});
    assert_exact(&process("3", "n"), &[("P(N > 100)", Poisson::new(3.0).unwrap().sf(100)), ("Var(N)", 3.0)]);
    assert_exact(&process("0.9999", "1"), &[("P(N ≥ 3000000)", 0.9999_f64.powf(3e6)), ("median N", 6931.0)]);
    // Extinction from 2 has chance (μ/λ)², and the rest escapes.
    assert_exact(&process("2n", "n"), &[("P(N = 0 | N(0) = 2)", 0.25), ("P(N > 9 | N(0) = 2)", 0.75)]);
    // π_n = 1/((n + 1)(n + 2)), so P(N ≥ n) = 1/(n + 1).
    assert_exact(&process("n + 1", "n + 2"), &[("P(N ≥ 9)", 0.1)]);
    let far = ask(&process("n + 1", "n + 2"), "P(N ≥ 99999)");
    assert!((far.value / 1e-5 - 1.0).abs() < 1e-4 && far.method == Method::Approximate, "{}", far.value);
    assert!(asked(&process("2", "1"), "P(N = 0)", &Work::full()).unwrap_err().message().contains("grows"));
}

#[test]
fn a_chain_follows_its_two_state_formula() {
    let machine = json!({"model": "ctmc", "matrix": [[-1, 1], [4, -4]], "labels": ["Up", "Down"]});
    let fading = (-1.5_f64).exp();
    assert_exact(
        &machine,
        &[
            ("P(Down)", 0.2),
            ("P(X(0.3) = Up)", 0.8 + 0.2 * fading),
            ("P(X(1.3) = Up | X(1) = Down)", 0.8 - 0.8 * fading),
        ],
    );
    let ruin =
        json!({"model": "dtmc", "matrix": [[1, 0, 0], [0.25, 0.5, 0.25], [0, 0, 1]], "labels": ["-1", "0", "3"]});
    assert_exact(
        &ruin,
        &[
            ("P(X = 3 | X_0 = 0)", 0.5),
            ("P(X_2 ≥ 0 | X_0 = 0)", 0.625),
            ("E[X_1 | X_0 = 0]", 0.5),
            ("median X_1 | X_0 = 0", 0.0),
        ],
    );
}

#[test]
fn events_are_counted_by_their_own_laws() {
    let (poisson, exp) = (Poisson::new(6.0).unwrap(), f64::exp);
    assert_exact(
        &json!({"model": "renewal", "lambda": 2}),
        &[
            ("P(N(3) = 4)", poisson.pmf(4)),
            ("P(N(3) > 90)", poisson.sf(90)),
            ("P(N(4) = 5 | N(1) = 1)", poisson.pmf(4)),
            ("P(interval > 5 | interval > 4)", exp(-2.0)),
            ("E[X | X > 4]", 4.5),
            ("P(X < 1e-20)", 2e-20),
            ("median interval", 2f64.ln() / 2.0),
        ],
    );
    // Every second event of a Poisson process.
    let paired = json!({"model": "renewal", "lambda": 1, "interval": {"kind": "erlang", "k": 2}});
    assert_exact(&paired, &[("P(N(3) = 2)", poisson.pmf(4) + poisson.pmf(5))]);
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn any_range_is_the_sum_of_its_states(
        load in 0.05..3.0_f64, s in 1..400_usize, places in 0..2500_usize, theta in prop_oneof![Just(0.0), 1e-4..2.0],
        is_finite: bool, from in 0.0..1.0_f64, width in 0.0..1.0_f64,
    ) {
        let room = s + places;
        let mut queue = json!({"lambda": load * s as f64, "mu": 1, "s": s, "K": room, "theta": theta});
        if is_finite {
            (queue["N"], queue["lambda"]) = (json!(room + 3), json!(load * s as f64 / room as f64));
        }
        let first = (from * from * room as f64) as usize;
        let last = first + (width * room as f64) as usize;
        let report = solve_json(&queue, &json!({"states": (first..=last).collect::<Vec<_>>()})).unwrap();
        let seen = report.pi_arrival.or(report.pi.clone());
        for (condition, shares) in [("", report.pi), ("| arrival", seen)] {
            let (got, want) = (ask(&queue, &format!("P({first} ≤ N ≤ {last} {condition})")).value, shares.unwrap().iter().sum::<f64>());
            prop_assert!((got - want).abs() <= 1e-9 * want + UNDERFLOW, "{got}, not {want}");
        }
    }
}
