//! Each discipline against a formula of its own.

use super::*;

fn w(estimates: &RunEstimates) -> Interval {
    Interval { mean: estimates.mean.w, half_width: estimates.half_width.w }
}

#[test]
fn the_order_of_service_changes_the_variance_of_the_wait_but_not_its_mean() {
    // M/M/1 at ρ = 0.6: E[wait] = 1.5, and E[wait²] = 7.5 times 1, 1/(1 − ρ/2) and 1/(1 − ρ).
    for (discipline, second_moment) in [("fcfs", 7.5), ("siro", 7.5 / 0.7), ("lcfs", 7.5 / 0.4)] {
        let got = run(&format!(r#""lambda": 0.6, "mu": 1, "discipline": "{discipline}""#), 600_000);
        assert_agrees(w(&got), 2.5, 0.03);
        assert_agrees(got.var_wait, second_moment - 2.25, 0.1);
    }
}

#[test]
fn sharing_and_preemptive_lcfs_feel_only_the_mean_service() {
    let service = r#""lambda": 0.6, "mu": 1, "service": {"kind": "uniform", "half_width": 0.5}"#;
    for discipline in [r#""ps""#, r#""lcfs-pr""#] {
        assert_agrees(w(&run(&format!(r#"{service}, "discipline": {discipline}"#), 150_000)), 2.5, 0.04);
    }
}

#[test]
fn round_robin_lies_between_first_come_and_sharing() {
    let at = |discipline: &str| {
        run(&format!(r#""lambda": 0.6, "mu": 1, "service": {{"kind": "deterministic"}}, {discipline}"#), 10_000).mean.w
    };
    let rr = |quantum: f64| at(&format!(r#""discipline": "rr", "quantum": {quantum}"#));
    assert_eq!(rr(1.0), at(r#""discipline": "fcfs""#));
    assert!(rr(1.0) < rr(0.5) && rr(0.5) < rr(0.1) && (rr(0.02) / at(r#""discipline": "ps""#) - 1.0).abs() < 0.02);
}

#[test]
fn priorities_follow_cobham_and_kleinrock() {
    // Two classes of load 0.3, each with mean service 1, so the residual work is 0.6.
    let classes = r#""lambda": 0.6, "mu": 1, "classes": [{"share": 0.5, "weight": 4}, {"share": 0.5}]"#;
    let slow = 1.5 / (1.0 - 0.3 * 0.75);
    for (discipline, want) in [
        ("priority", [1.0 + 0.6 / 0.7, 1.0 + 0.6 / 0.28]),
        ("priority-pr", [1.0 / 0.7, 1.0 / 0.28]),
        ("dynamic-priority", [1.0 + 3.0 - slow, 1.0 + slow]),
    ] {
        let got = run(&format!(r#"{classes}, "discipline": "{discipline}""#), 300_000);
        got.class_w.iter().zip(want).for_each(|(&got, want)| assert_agrees(got, want, 0.04));
    }
}

#[test]
fn short_jobs_first_follow_phipps_and_schrage() {
    // Sizes 0.5 and 1.5 in equal shares at ρ = 0.6: the short ones bring a load of 0.15, and λE[S²]/2 = 0.375.
    let jobs = r#""lambda": 0.6, "mu": 1, "service": {"kind": "empirical", "values": [1, 3]}"#;
    let long_wait = 0.375 / (0.85 * 0.4);
    let sjf = 1.0 + (0.375 / 0.85 + long_wait) / 2.0;
    assert_agrees(w(&run(&format!(r#"{jobs}, "discipline": "sjf""#), 200_000)), sjf, 0.02);
    // Under SRPT a short job waits only for work of 0.5 or less, and a long one is safe for its last 0.5.
    let srpt = ((0.075 / 0.85 + 0.5) + (long_wait + 1.0 / 0.85 + 0.5)) / 2.0;
    assert_agrees(w(&run(&format!(r#"{jobs}, "discipline": "srpt""#), 200_000)), srpt, 0.02);
}

#[test]
fn machine_repair_feels_only_the_mean_idle_time() {
    // Three sources with λ/μ = 0.5: the weights of 0 to 3 present are 1, 1.5, 1.5 and 0.75.
    for shape in ["exponential\"", "deterministic\"", "gamma\", \"scv\": 3"] {
        let got = run(&format!(r#""lambda": 0.5, "mu": 1, "N": 3, "arrival": {{"kind": "{shape}}}"#), 60_000);
        assert_agrees(Interval { mean: got.mean.l, half_width: got.half_width.l }, 6.75 / 4.75, 0.03);
    }
}
