use numerics::testing::{assert_near, seeded};
use proptest::prelude::*;
use serde_json::{Value, json};

use super::*;
use crate::testing::solve_json;

fn process(birth: &str, death: &str) -> Value {
    json!({"model": "birth-death", "birth": birth, "death": death})
}

fn report(birth: &str, death: &str, ask: &Value) -> Report {
    solve_json(&process(birth, death), ask).unwrap_or_else(|why| panic!("{birth}, {death}: {why}"))
}

#[track_caller]
fn assert_close(got: f64, want: f64, case: &str) {
    assert!(got == want || (got / want - 1.0).abs() < 1e-8, "{case}: got {got}, want {want}");
}

#[test]
fn each_classification_is_told_from_the_others() {
    let classifications = [
        ("1", "2", "steady"),
        ("1 - 1e-12", "1", "steady"),
        ("1", "2^n", "steady"),
        ("1e9", "n", "steady"),
        ("3^n/n!", "1", "steady"),
        ("n + 1", "n + 1", "null-recurrent"),
        ("n + 1", "n + 1.01", "steady"),
        ("1", "1", "null-recurrent"),
        ("n + 1", "n", "null-recurrent"),
        ("n + 1.1", "n", "drift"),
        ("1 + 1e-12", "1", "drift"),
        ("2", "0", "drift"),
        ("2n + 1", "n", "drift"),
        ("n mod 2 == 0 ? 4 : 0.2", "1", "steady"),
        ("n mod 5 == 0 ? 32 : 0.5", "1", "drift"),
        ("1", "n mod 2", "drift"),
        ("(n + 1)^1.01", "0", "explosion"),
        ("2^n", "n", "explosion"),
        ("2 * 4^n", "4^n", "explosion"),
        ("(n + 2) ln(n + 2)", "0", "drift-or-explosion"),
        ("1", "1 + 1/n + 1/(n ln(n + 1))", "undecided"),
        ("2", "1 + n/1e15", "undecided"),
        ("2 + sin(n)", "2 + cos(n)", "undecided"),
        ("n < 50000 ? 2 : 0", "0", "absorption"),
        ("0", "n", "absorption"),
        ("n mod 16 < 8 ? 0.5 : 1.99", "1", "steady"),
        ("n mod 100 < 50 ? 2.1 : 0.5", "1", "drift"),
        ("n mod 100 < 50 ? 2 : 0.5", "1", "null-recurrent"),
        ("floor(n/5000) mod 2 == 0 ? 0.5 : 2.01", "1", "drift"),
        ("n - 64 floor(n/64) < 32 ? 0.5 : 2.05", "1", "drift"),
        // The geometric mean of these births is 0.933.
        ("1 + 0.5 sin(pi n/8)", "0.94", "steady"),
        ("1 + 0.5 sin(pi n/8)", "0.93", "drift"),
        ("1 + 0.9 sin(n/1000)", "0.65", "drift"),
        ("floor(log2(n + 1)) mod 2 == 0 ? 0.5 : 3", "1", "undecided"),
        ("1 + n", "1.1^n (2 + sin(n))", "steady"),
        ("ln(n + 2)", "5", "drift"),
        ("ln(n + 2)", "1000", "undecided"),
        ("ln(ln(n + 3))", "100", "undecided"),
        ("ln(n + 2) (1 + n mod 2)", "2000", "undecided"),
        ("n + ln(n + 2)", "n + 200", "undecided"),
        ("2 - 1/ln(n + 3)", "3", "steady"),
    ];
    for (birth, death, key) in classifications {
        assert_eq!(report(birth, death, &json!({})).fate.unwrap(), key, "{birth}, {death}");
    }
}

#[test]
fn means_match_closed_forms() {
    let means = [
        ("0.999999", "1", 999_999.0),
        ("1e6", "n", 1e6),
        ("0.9n + 2", "n", 20.0),
        ("2(10 - n)", "3n", 4.0),
        ("0.3 - 0.1n", "0.1n", 1.5),
        // The Yule–Simon distribution, less one: its tail falls like n^−3.5.
        ("n + 1", "n + 3.5", 1.0 / 1.5),
        ("n + 1", "n + 1.8", f64::INFINITY),
        ("1", "n <= 5000 ? 0 : 2", 5001.0),
    ];
    for (birth, death, mean) in means {
        assert_close(report(birth, death, &json!({})).measures.unwrap().l, mean, birth);
    }
    assert_close(report("n + 1", "n + 1.8", &json!({"states": [0]})).pi.unwrap()[0], 0.8 / 1.8, "heavy tail");
    assert_close(report("0.999", "1", &json!({})).measures.unwrap().var_n, 999_000.0, "geometric tail");
    assert_close(report("1", "n", &json!({"states": [150]})).pi.unwrap()[0], 6.438906328996e-264, "far tail");
}

#[test]
fn a_heavy_tail_has_its_variance() {
    for c in [3.2_f64, 4.0, 9.0, 3.0] {
        let found = report("n + 1", &format!("n + {c}"), &json!({})).measures.unwrap().var_n;
        assert_close(found, ((c - 1.0) / (c - 2.0)).powi(2) / (c - 3.0), "Yule–Simon");
    }
}

#[test]
fn a_trough_does_not_end_the_sum() {
    // Against sums to 40 digits.
    let means =
        [("n mod 1000 < 500 ? 0.5 : 1.99", "1", 129.265_510_433_843), ("1 + 0.9 sin(n/100)", "0.8", 336.671_913_783)];
    for (birth, death, mean) in means {
        assert_close(report(birth, death, &json!({})).measures.unwrap().l, mean, birth);
    }
}

#[test]
fn linear_growth_is_answered_at_every_horizon() {
    for time in (8..28).map(|quarters| f64::from(quarters) / 4.0) {
        // Written so that it is not taken for a line, and is integrated through time.
        let integrated = report("max(0, 2n)", "n", &json!({"start": 1, "times": [time]}));
        assert_close(integrated.mean_t.unwrap()[0], time.exp(), "integrated");
    }
    let found = report("2n", "n", &json!({"start": 1, "times": [1, 300], "states": [0]}));
    let (grown, pi_t) = (1_f64.exp(), found.pi_t.unwrap());
    assert_near(&[pi_t[0][0], pi_t[1][0]], &[(grown - 1.0) / (2.0 * grown - 1.0), 0.5], 1e-10);
    assert_close(found.mean_t.unwrap()[1], 300_f64.exp(), "far");
    assert_close(report("2n + 3", "2.5n", &json!({"times": [2]})).mean_t.unwrap()[0], 6.0 - 6.0 / grown, "immigration");
}

#[test]
fn modes_on_both_sides_of_a_deep_valley_come_out_whole() {
    let pi = report("n < 3000 ? 0.5 : n < 6000 ? 2 : 0.5", "1", &json!({"states": [0, 3000, 6000]})).pi.unwrap();
    assert_near(&pi, &[0.2, 0.0, 0.2], 1e-12);
}

#[test]
fn absorption_matches_closed_forms() {
    let harmonic = 1.0 + 1.0 / 2.0 + 1.0 / 3.0;
    let known = [
        ("0", "2n", 3, 1.0, harmonic / 2.0),
        ("0.9n", "n", 1, 1.0, 10_f64.ln() / 0.9),
        ("n", "n", 1, 1.0, f64::INFINITY),
        // Given extinction, a supercritical process runs as if its rates were exchanged.
        ("n", "0.9n", 1, 0.9, 10_f64.ln() / 0.9),
        ("(n > 0) * 2", "1", 3, 0.125, 3.0),
        ("(n > 0) * 0.999999", "1", 2, 1.0, 2e6),
        ("0 < n < 10", "n < 10", 3, 1.0, 3.0 * 7.0 / 2.0),
        ("n < 4", "0", 0, 1.0, 4.0),
    ];
    for (birth, death, start, chance, time) in known {
        let found = report(birth, death, &json!({"start": start}));
        assert_close(found.absorption.unwrap()[0], chance, birth);
        assert_close(found.absorption_time.unwrap(), time, birth);
    }
    // Σ γ_k telescopes, and leaves 1/(start + 1).
    assert_close(report("(n > 0)(n + 2)", "n", &json!({"start": 4})).absorption.unwrap()[0], 0.2, "slow escape");
}

#[test]
fn an_explosion_loses_mass_and_has_no_mean() {
    let found = report("(n + 1)^2", "0", &json!({"times": [2, 0], "states": [0, 1]}));
    assert_near(&found.pi_t.unwrap()[0], &[(-2_f64).exp(), ((-2_f64).exp() - (-8_f64).exp()) / 3.0], 1e-9);
    assert_eq!(found.mean_t.unwrap(), [f64::INFINITY, 0.0]);
}

#[test]
fn a_bad_rate_is_refused_with_its_state() {
    let refused = [
        ("5.5 - n", "1", "birth", "negative at n = 6."),
        ("1", "54321.5 - n", "death", "negative at n = 54,322."),
        ("1/n", "1", "birth", "no value at n = 0."),
        ("1", "1/|n - 7000|", "death", "no value at n = 7,000."),
        ("1", "2 *", "death", "At character 4"),
    ];
    for (birth, death, field, words) in refused {
        let error = solve_json(&process(birth, death), &json!({})).unwrap_err();
        assert!(error.field() == field && error.message().contains(words), "{error}");
    }
}

fn as_formula(rates: &[f64]) -> String {
    rates.iter().enumerate().map(|(n, rate)| format!("{rate}(n == {n})")).collect::<Vec<_>>().join(" + ")
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_finite_process_ends_as_its_chain_does(
        rates in prop::collection::vec(prop_oneof![1 => Just(0.0), 3 => 0.1..3.0], 12),
        start in 0..6_usize,
    ) {
        let (births, deaths) = rates.split_at(6);
        let mut scenario = process(&as_formula(births), &as_formula(deaths));
        scenario["K"] = 5.into();
        let entry = |from: usize, to| if to == from + 1 { births[from] } else if to + 1 == from { deaths[from] } else { 0.0 };
        let matrix: Vec<Vec<f64>> = (0..6).map(|from| (0..6).map(|to| entry(from, to)).collect()).collect();
        let ask = json!({"start": start, "states": [0, 1, 2, 3, 4, 5], "times": [0.7, 1e13]});
        let process = solve_json(&scenario, &ask).unwrap();
        let chain = solve_json(&json!({"model": "ctmc", "matrix": matrix}), &ask).unwrap();

        let pi_t = chain.pi_t.unwrap();
        assert_near(&process.pi_t.unwrap()[0], &pi_t[0], 1e-9);
        assert_near(&process.pi.unwrap(), &pi_t[1], 1e-9);
        assert_near(&[process.measures.unwrap().l], &chain.mean_t.unwrap()[1..], 1e-9);
        if process.absorption == Some(vec![1.0]) {
            let time = chain.absorption_time.unwrap_or(0.0);
            assert_near(&[process.absorption_time.unwrap()], &[time], 1e-10 * time);
        }
    }
}
