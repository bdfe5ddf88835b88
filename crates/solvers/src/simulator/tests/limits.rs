//! Ties, extremes, warnings and limits.

use models::queue::{Delay, Discipline};

use super::*;
use crate::measure::Observer;
use crate::simulator::{SteadyRun, simulate};

const REGULAR: &str = r#""arrival": {"kind": "deterministic"}, "service": {"kind": "deterministic"}"#;

fn warns(estimates: &RunEstimates, words: &str) -> bool {
    estimates.warnings.iter().any(|warning| warning.contains(words))
}

#[test]
fn at_a_tie_the_departure_goes_first() {
    for (lambda, mu, s) in [(3.0, 3.0, 1), (0.3, 0.1, 3), (4.9, 0.7, 7), (50.0, 0.1, 500)] {
        for room in [r#""inf""#.to_owned(), s.to_string()] {
            let got = run(&format!(r#""lambda": {lambda}, "mu": {mu}, "s": {s}, "K": {room}, {REGULAR}"#), 60_000);
            assert_eq!([got.mean.p_wait, got.mean.p_block, got.mean.lq, got.half_width.p_wait], [0.0; 4], "{got:?}");
            assert!(
                (got.mean.w * mu - 1.0).abs() < 1e-9 && got.half_width.w < 1e-8 && got.warnings.is_empty(),
                "{got:?}"
            );
        }
    }
    // Every third arrival meets a departure, takes its place, and then waits for one service.
    let overloaded = run(&format!(r#""lambda": 0.9, "mu": 0.3, "K": 2, {REGULAR}"#), 30_000).mean;
    assert!((overloaded.l - 2.0).abs() < 1e-9 && (overloaded.p_block - 2.0 / 3.0).abs() < 1e-4, "{overloaded:?}");
}

#[test]
fn a_seed_fixes_the_run_however_it_is_cut() {
    for discipline in ["siro", "fcfs", "rr"] {
        let keys = format!(r#""lambda": 2, "mu": 1, "s": 2, "theta": 0.3, "discipline": "{discipline}""#);
        let (model, work) = (queue(&keys), Work::full());
        let mut pieces = SteadyRun::new(&model, 7, &work).unwrap();
        pieces.advance(1234, &work).unwrap();
        assert!(pieces.advance(3000, &Work::interrupted_after(2e5)).unwrap_err().is_over_budget());
        pieces.advance(5000 - pieces.customers(), &work).unwrap();
        assert_eq!(pieces.estimates(), estimate(&model, 5000, 7, &work).unwrap());
        assert_ne!(pieces.estimates(), estimate(&model, 5000, 8, &work).unwrap());
    }
}

#[test]
fn first_come_gives_the_estimates_of_priority_without_classes() {
    let crowded = r#""lambda": 90, "s": 80, "theta": 0.2, "service": {"kind": "lognormal", "scv": 2}"#;
    for keys in [crowded, &format!(r#""lambda": 3.3, "s": 3, "K": 7, {REGULAR}"#)] {
        let [quick, ranked] = ["fcfs", "priority"].map(|discipline| {
            let model = queue(&format!(r#"{keys}, "mu": 1, "discipline": "{discipline}""#));
            let mut run = SteadyRun::new(&model, 3, &Work::full()).unwrap();
            run.advance(20_000, &Work::full()).unwrap();
            let states = run.probabilities(Observer::Arrival, &[6, 7, 120]);
            (run.estimates(), states, run.tail(Delay::Wait, &[0.0, 0.5, 1.0]), run.service_level(0.5))
        });
        assert_eq!(quick, ranked);
    }
}

#[test]
fn common_random_numbers_make_a_curve_smooth() {
    let waits: Vec<_> = (0..12)
        .map(|i| {
            format!(r#""lambda": {}, "mu": 1, "service": {{"kind": "gamma", "scv": 0.7}}"#, 0.8 + 0.001 * f64::from(i))
        })
        .map(|keys| run(&keys, 5000).mean.w)
        .collect();
    assert!(waits.windows(2).all(|pair| pair[0] < pair[1] && pair[1] < 1.02 * pair[0]), "{waits:?}");
}

#[test]
fn rescaling_time_rescales_the_answer() {
    for (discipline, key, _) in Discipline::ALL {
        let at = |scale: f64| {
            let keys = format!(r#""lambda": {}, "mu": {scale}, "theta": {}, "s": 2, "K": 9"#, 2.1 * scale, 0.2 * scale);
            let got = run(&format!(r#"{keys}, "discipline": "{key}""#), 2000);
            [got.mean.w * scale, got.half_width.w * scale, got.var_wait.half_width * scale * scale]
        };
        let plain = at(1.0);
        for scaled in [at(1e-29), at(1e29)] {
            assert!(plain.iter().zip(scaled).all(|(a, b)| (a / b - 1.0).abs() < 1e-6), "{discipline:?}: {scaled:?}");
        }
    }
}

#[test]
fn very_light_traffic_keeps_its_service_times() {
    for extra in ["", r#", "N": 5"#, r#", "N": 5, "arrival": {"kind": "erlang", "k": 2}"#, r#", "discipline": "ps""#] {
        let got = run(&format!(r#""lambda": 1e-25, "mu": 1e25{extra}"#), 10_000);
        assert_agrees(Interval { mean: got.mean.w, half_width: got.half_width.w }, 1e-25, 0.05);
    }
}

#[test]
fn a_large_system_starts_near_its_level() {
    let got = run(r#""lambda": 2e4, "mu": 1, "s": 1e7, "service": {"kind": "lognormal", "scv": 4}"#, 50_000);
    assert!((got.mean.l / 2e4 - 1.0).abs() < 0.03 && warns(&got, "too short"), "{got:?}");
    let full = run(r#""lambda": 2, "mu": 1, "K": 50000"#, 20_000);
    assert!((full.mean.l - 49_999.0).abs() < 0.2 && (full.mean.p_block - 0.5).abs() < 0.03, "{full:?}");
}

#[test]
fn each_doubt_has_its_warning() {
    assert_eq!(run(r#""lambda": 4, "mu": 1, "s": 5"#, 100_000).warnings, [""; 0]);
    assert!(warns(&run(r#""lambda": 0.99, "mu": 1"#, 20_000), "too short"));
    assert!(warns(&run(r#""lambda": 1, "mu": 1, "K": 2000"#, 20_000), "too short"));
    assert!(warns(&run(r#""lambda": 1.1, "mu": 1"#, 5000), "unstable"));
    assert!(warns(&run(r#""lambda": 0.5, "mu": 1, "service": {"kind": "pareto", "shape": 1.5}"#, 5000), "infinite"));
    assert!(warns(&run(r#""lambda": 0.5, "mu": 1, "service": {"kind": "pareto", "shape": 2.5}"#, 5000), "heavy tail"));
    assert!(warns(&run(r#""lambda": 0.5, "mu": 1, "K": 10"#, 10_000), "turned away"));
    assert!(warns(&run(r#""lambda": 0.5, "mu": 1, "discipline": "rr", "quantum": 1e-9"#, 5000), "processor sharing"));
    let one = run(r#""lambda": 0.5, "mu": 1"#, 1);
    assert!(warns(&one, "too short") && one.half_width.l.is_infinite());
}

#[test]
fn a_heavy_tail_counts_as_far_as_the_line_can_grow() {
    let heavy = |limit: &str| {
        let keys = format!(r#""lambda": 0.8, "mu": 1, {limit}, "service": {{"kind": "pareto", "shape": 2.3}}"#);
        warns(&run(&keys, 30_000), "heavy tail")
    };
    assert_eq!(
        [r#""K": 4"#, r#""theta": 1"#, r#""K": 500"#, r#""theta": 1e-3"#].map(heavy),
        [false, false, true, true]
    );
}

#[test]
fn a_long_run_that_depends_on_its_start_says_so() {
    let depends = |keys: &str| warns(&run(&format!(r#"{keys}, "mu": 1, {REGULAR}"#), 5000), "on the start");
    assert!(
        depends(r#""lambda": 0.225, "N": 5, "discipline": "lcfs-pr""#) && depends(r#""lambda": 0.3, "N": 5, "K": 1"#)
    );
    assert!(!depends(r#""lambda": 0.225, "N": 5"#) && !depends(r#""lambda": 1.5, "K": 3"#));
}

#[test]
fn what_was_never_seen_is_not_called_impossible() {
    let unseen = run(r#""lambda": 1, "mu": 1, "s": 20, "K": 30"#, 10_000);
    assert!(unseen.mean.p_block == 0.0 && unseen.half_width.p_block > 2e-4 && unseen.half_width.wq > 0.0);
    assert!(warns(&unseen, "No customers had to wait") && warns(&unseen, "No customers were turned away"));
    assert_eq!(run(r#""lambda": 1, "mu": 1, "s": "inf""#, 10_000).half_width.p_wait, 0.0);
}

#[test]
fn limits_are_met_at_once_or_with_a_warning() {
    let flooded = run(r#""lambda": 1000, "mu": 1"#, 100_000_000);
    assert!(flooded.stopped && !flooded.stable && flooded.customers < 1_100_000 && warns(&flooded, "1,048,576"));
    let work = Work::full();
    assert_eq!(simulate(&queue(r#""lambda": 2, "mu": 1, "K": 1e7"#), 10, 1, &work).unwrap_err().field(), "K");
    let sliced = queue(r#""lambda": 0.8, "mu": 1, "discipline": "rr", "quantum": 0.002"#);
    assert!(simulate(&sliced, 200_000_000, 1, &work).unwrap_err().is_over_budget());
    assert_eq!(work.spent(), 0.0);
}

#[test]
fn a_jump_in_a_distribution_stays_sharp() {
    let work = Work::full();
    let mut run =
        SteadyRun::new(&queue(r#""lambda": 1.5, "mu": 3, "service": {"kind": "deterministic"}"#), 1, &work).unwrap();
    run.advance(40_000, &work).unwrap();
    let tail = run.tail(Delay::Sojourn, &[0.0, 0.333, 1.0 / 3.0]);
    assert_eq!([tail[0].mean, tail[1].mean], [1.0; 2]);
    assert_agrees(tail[2], 0.5, 0.05);
    assert_eq!((run.quantile(Delay::Wait, 0.4), run.quantile(Delay::Sojourn, 0.4)), (0.0, 1.0 / 3.0));
    let tail = run.tail(Delay::Wait, &[run.quantile(Delay::Wait, 0.9)]);
    assert!((tail[0].mean - 0.1).abs() < 1e-6, "{tail:?}");
    let states: Vec<_> = (0..=run.bulk(0.0).1).collect();
    for observer in [Observer::Clock, Observer::Arrival] {
        assert!((run.probabilities(observer, &states).iter().map(|p| p.mean).sum::<f64>() - 1.0).abs() < 1e-12);
    }
}
