//! What a small quantum costs, and how far processor sharing is from it.

use models::queue::{Delay, Discipline};

use super::*;
use crate::simulator::{Ensemble, SteadyRun, planning};

fn sliced(keys: &str, quantum: f64) -> Queue {
    queue(&format!(r#"{keys}, "mu": 1, "discipline": "rr", "quantum": {quantum}"#))
}

fn is_limit(warnings: &[String]) -> bool {
    warnings.iter().any(|warning| warning.contains("processor sharing"))
}

#[test]
fn any_quantum_costs_under_a_microsecond_a_customer() {
    let queues = [
        r#""lambda": 0.8"#,
        r#""lambda": 0.97"#,
        r#""lambda": 2, "s": 3"#,
        r#""lambda": 95, "s": 100"#,
        r#""lambda": 2, "K": 500"#,
        r#""lambda": 2, "s": 2, "theta": 0.5"#,
        r#""lambda": 0.1, "N": 8"#,
        r#""lambda": 1.6, "s": 2, "arrival": {"kind": "deterministic"}"#,
    ];
    for keys in queues {
        for quantum in [0.1, 0.034, 0.03, 0.01, 0.001, 1e-6] {
            let (model, work) = (sliced(keys, quantum), Work::full());
            let mut run = SteadyRun::new(&model, 1, &work).unwrap();
            run.advance(10_000, &work).unwrap();
            assert!(work.spent() < 1e7, "{keys}, {quantum}: {}", work.spent());
            assert_eq!(is_limit(&run.warnings(&[])), planning::discipline(&model) == Discipline::ProcessorSharing);
        }
    }
}

#[test]
fn the_limit_is_run_only_where_turns_would_be_slow() {
    let ran_as_limit =
        |keys: &str, quantum: f64| is_limit(&estimate(&sliced(keys, quantum), 100, 1, &Work::full()).unwrap().warnings);
    assert!(!ran_as_limit(r#""lambda": 0.8"#, 0.001) && ran_as_limit(r#""lambda": 0.8"#, 0.0009));
    assert!(!ran_as_limit(r#""lambda": 0.95"#, 0.034) && ran_as_limit(r#""lambda": 0.95"#, 0.033));
    assert!(!ran_as_limit(r#""lambda": 1.8, "classes": [{"share": 0.5, "mu": 20}, {"share": 0.5}]"#, 0.01));
    let from =
        |start| is_limit(&Ensemble::new(&sliced(r#""lambda": 0.5"#, 0.01), start, &[], 1).unwrap().warnings(&[]));
    assert!(!from(5) && from(6));
}

/// With `--nocapture`, prints the table in `docs/simulation.md`.
#[test]
fn the_limit_is_close_at_the_longest_quantum_that_it_replaces() {
    let cases = [
        ("M/D/1, ρ = 0.9", r#""lambda": 0.9, "service": {"kind": "deterministic"}"#),
        ("M/M/1, ρ = 0.9", r#""lambda": 0.9"#),
        ("M/G/1, ρ = 0.9, lognormal of scv 4", r#""lambda": 0.9, "service": {"kind": "lognormal", "scv": 4}"#),
        ("M/D/5, ρ = 0.8", r#""lambda": 4, "s": 5, "service": {"kind": "deterministic"}"#),
        ("D/M/2, ρ = 0.8", r#""lambda": 1.6, "s": 2, "arrival": {"kind": "deterministic"}"#),
        ("M/M/20 with θ = 0.5, ρ = 1.1", r#""lambda": 22, "s": 20, "theta": 0.5"#),
    ];
    for (name, keys) in cases {
        // The same customers, at quanta that differ only in being either side of the threshold.
        let [turns, limit] = [1.0 + 1e-6, 1.0 - 1e-6].map(|side| {
            let mut run = SteadyRun::new(&sliced(keys, side / 30.0), 1, &Work::full()).unwrap();
            run.advance(100_000, &Work::full()).unwrap();
            run
        });
        assert!(!is_limit(&turns.warnings(&[])) && is_limit(&limit.warnings(&[])), "{name}");
        let error = |of: &dyn Fn(&SteadyRun) -> f64| 100.0 * (of(&limit) / of(&turns) - 1.0);
        let (w, wq) = (error(&|run| run.estimates().mean.w), error(&|run| run.estimates().mean.wq));
        let far = error(&|run| run.quantile(Delay::Sojourn, 0.95));
        let level = limit.service_level(0.1).mean - turns.service_level(0.1).mean;
        println!("| {name} | {w:+.1}% | {wq:+.1}% | {far:+.1}% | {level:+.3} |");
        // A customer gains or loses about one of its thirty turns.
        assert!([w, wq, far].iter().all(|error| error.abs() < 100.0 / 30.0) && level.abs() < 0.02, "{name}");
    }
}
