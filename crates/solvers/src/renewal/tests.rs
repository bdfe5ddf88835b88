use models::distribution::{Shape, examples};
use numerics::analysis::gamma_tail;

use super::*;
use crate::testing::solve_json;

fn counts(interval: &Shape, times: &[f64]) -> (Vec<f64>, Method) {
    let model = Renewal { lambda: 1.0, interval: interval.clone(), delay: FirstEvent::Ordinary, reward: [0.0; 3] };
    mean_counts(&model, times, &Work::full()).unwrap()
}

fn report(keys: &str, ask: &str) -> Result<Report> {
    solve_json(&format!(r#"{{"model": "renewal", {keys}}}"#), ask)
}

#[test]
fn gamma_intervals_match_the_sum_of_their_convolutions() {
    let times = [0.0, 1e-6, 0.4, 0.99, 2.0, 3.02, 17.5, 60.1, 300.25];
    for k in [0.05, 0.4, 3.0, 60.0, 399.0, 401.0, 5000.0] {
        for (&x, got) in times.iter().zip(counts(&Shape::Gamma { k }, &times).0) {
            let terms = (1..).map(|n| 1.0 - gamma_tail(f64::from(n) * k, k * x));
            let want: f64 = terms.take_while(|&term| term > 1e-14).sum();
            assert!((got - want).abs() < 1e-7, "k = {k}, x = {x}: {got} is not {want}");
        }
    }
}

/// m(x) = F(x) + E[m(x − X); X ≤ x], with the mean taken over fine bins.
#[test]
fn the_renewal_equation_holds_for_every_density() {
    let narrow = [Shape::uniform(0.05), Shape::lognormal(0.002), Shape::weibull(30.0), Shape::Pareto { alpha: 25.0 }];
    for shape in examples().iter().chain(&narrow).chain([&Shape::Pareto { alpha: 1.3 }]).filter(|s| s.atoms().is_none())
    {
        let x = 3.01;
        let (low, high) = (shape.exceeded_with(1.0 - 1e-9), shape.exceeded_with(1e-9).min(x));
        let edge = |i: u32| low + (high - low) * (1.0 - (f64::from(i) * std::f64::consts::PI / 300.0).cos()) / 2.0;
        let rests: Vec<f64> = (0..300).map(|i| x - (edge(i) + edge(i + 1)) / 2.0).collect();
        let bins = counts(shape, &rests).0.into_iter().zip(0..);
        let want: f64 = bins.map(|(rest, i)| (shape.tail(edge(i)) - shape.tail(edge(i + 1))) * (1.0 + rest)).sum();
        assert!((counts(shape, &[x]).0[0] - want).abs() < 1e-4, "{shape:?}");
    }
}

#[test]
fn atoms_give_exact_steps() {
    assert_eq!(counts(&Shape::Deterministic, &[0.0, 0.999, 1.0, 7.5, 1e9]).0, [0.0, 0.0, 1.0, 7.0, 1e9]);
    for values in [vec![1.0, 3.0], vec![0.0, 0.5, 1.0, 1.0, 2.5], vec![1.0, 2f64.sqrt(), 0.7]] {
        let (shape, mean) = (Shape::empirical(&values), values.iter().sum::<f64>() / values.len() as f64);
        for x in [0.0, 1.0, 2.5, 3.3, 40.0, 90.0] {
            let rests: Vec<f64> = values.iter().map(|value| x - value / mean).filter(|&rest| rest >= 0.0).collect();
            let want = counts(&shape, &rests).0.iter().map(|rest| 1.0 + rest).sum::<f64>() / values.len() as f64;
            let (got, method) = counts(&shape, &[x]);
            assert!(
                (got[0] - want).abs() < 1e-8 && method == Method::Exact,
                "{values:?} at {x}: {got:?} is not {want}"
            );
        }
    }
    // Half the intervals are 1/2, the rest 3/2: by x = 1 there is one event with chance 1/2, and a second with 1/4.
    assert_eq!(counts(&Shape::empirical(&[1.0, 3.0]), &[1.0]).0, [0.75]);
}

#[test]
fn every_shape_approaches_its_asymptote() {
    let uneven: Vec<f64> = (1..200).map(|i| f64::from(i).sqrt()).collect();
    for shape in examples().into_iter().chain([Shape::empirical(&uneven)]) {
        let (got, method) = counts(&shape, &[1000.1]);
        let wobble = shape.atoms().and_then(|atoms| atoms.span()).map_or(1e-6, |span| span / 2.0);
        assert!((got[0] - 1000.1 - (shape.scv() - 1.0) / 2.0).abs() <= wobble, "{shape:?}");
        assert_eq!(method == Method::Approximate, shape == Shape::empirical(&uneven));
    }
}

#[test]
fn delays_and_rewards_follow_their_definitions() {
    let mean_t = |keys| report(keys, r#"{"times": [0.5, 1, 3]}"#).unwrap().mean_t.unwrap();
    assert_eq!(mean_t(r#""lambda": 2, "delay": 1"#), [0.0, 1.0, 5.0]);
    assert_eq!(mean_t(r#""lambda": 0.5, "interval": "deterministic", "delay": "stationary""#), [0.25, 0.5, 1.5]);
    let rewarded = r#""lambda": 2, "reward": -1, "reward_per_time": 5, "reward_per_square": 4"#;
    assert_eq!(report(rewarded, "{}").unwrap().reward_rate, Some(7.0));
    assert_eq!(report(r#""lambda": 2, "delay": "soon""#, "{}").unwrap_err().field(), "delay");
    assert_eq!(report(r#""lambda": 2"#, r#"{"waits": [1]}"#).unwrap_err().field(), "waits");
}

#[test]
fn sample_paths_average_to_the_renewal_function_under_every_delay() {
    for delay in [FirstEvent::Ordinary, FirstEvent::At(0.8), FirstEvent::Stationary] {
        let model = Renewal { interval: Shape::weibull(2.5), delay, ..Renewal::poisson(2.0) };
        let count =
            |seed| events(&model, crate::simulator::Stream::new(seed)).take_while(|event| event.time <= 1.3).count();
        let mean = (0..4000).map(count).sum::<usize>() as f64 / 4000.0;
        assert!((mean - mean_counts(&model, &[1.3], &Work::full()).unwrap().0[0]).abs() < 0.035, "{delay:?}");
    }
}

#[test]
fn an_event_exactly_at_t_counts_after_any_delay() {
    for (delay, t) in [("365.1", "365.2"), ("1000000.1", "1000000.2"), ("0.7", "0.8")] {
        let keys = format!(r#""lambda": 10, "interval": {{"kind": "empirical", "values": [1, 3]}}, "delay": {delay}"#);
        let found = report(&keys, &format!(r#"{{"times": [{t}]}}"#)).unwrap().mean_t.unwrap();
        assert!((found[0] - 1.75).abs() < 1e-12, "{delay}: {found:?}");
    }
}

#[test]
fn a_power_tail_still_tells_at_very_late_times() {
    let keys = r#""lambda": 1, "interval": {"kind": "pareto", "shape": 1.01}"#;
    let found = report(keys, r#"{"times": [1e29, 1e200]}"#).unwrap().mean_t.unwrap();
    // Against Talbot's inversion to 60 digits.
    assert!((found[0] / 1.959_817_371_81e29 - 1.0).abs() < 1e-9 && (found[1] / 1.009_642_005_1e200 - 1.0).abs() < 1e-9);
}
