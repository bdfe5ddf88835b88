use models::log::{Sequences, Step};
use rand::Rng;
use statrs::distribution::{Continuous, Exp, Gamma, LogNormal, Weibull};
use statrs::function::gamma::gamma;

use super::*;
use crate::log::{Family, Service};
use crate::simulator::Stream;

fn drawn(shape: &Shape, count: usize, seed: u64) -> Vec<f64> {
    let (sampler, mut stream) = (shape.sampler(), Stream::new(seed));
    (0..count).map(|_| 200.0 * sampler.draw(&mut stream)).collect()
}

fn service(times: Vec<f64>) -> Service {
    fit_rows(Rows::Durations(times)).service.unwrap()
}

#[test]
fn each_shape_is_the_likeliest_of_its_family_by_another_librarys_densities() {
    for source in [Shape::gamma(0.3), Shape::lognormal(2.0), Shape::weibull(0.6), Shape::uniform(0.2)] {
        let times = drawn(&source, 300, 1);
        let sum = |law: &dyn Continuous<f64, f64>| times.iter().map(|&time| law.ln_pdf(time)).sum::<f64>();
        for fit in service(times.clone()).fits {
            let likelihood = |mean: f64, factor: f64| match fit.shape {
                Shape::Gamma { k } => sum(&Gamma::new(k * factor, k * factor / mean).unwrap()),
                Shape::Lognormal { sigma } => {
                    sum(&LogNormal::new(mean.ln() - sigma * sigma / 2.0, sigma * factor).unwrap())
                }
                Shape::Weibull { k } => sum(&Weibull::new(k * factor, mean / gamma(1.0 + 1.0 / k)).unwrap()),
                _ => sum(&Exp::new(factor / mean).unwrap()),
            };
            assert_within(fit.log_likelihood, likelihood(fit.mean, 1.0), 1e-10);
            for (scale, factor) in [(1.001, 1.0), (0.999, 1.0), (1.0, 1.001), (1.0, 0.999)] {
                assert!(likelihood(fit.mean * scale, factor) < fit.log_likelihood, "{fit:?}");
            }
        }
    }
}

#[test]
fn the_shape_that_made_the_times_comes_first_within_its_interval() {
    let sources = [
        (Shape::gamma(0.4), Family::Gamma),
        (Shape::lognormal(1.5), Family::Lognormal),
        (Shape::weibull(2.5), Family::Weibull),
    ];
    for (source, family) in sources {
        let found: Vec<Service> = (0..60).map(|seed| service(drawn(&source, 2000, seed))).collect();
        let count = |holds: &dyn Fn(&Service) -> bool| found.iter().filter(|found| holds(found)).count();
        assert!(
            count(&|found| found.fits[0].family == family && found.shape == found.fits[0].shape) >= 58,
            "{family:?}"
        );
        assert!(count(&|found| covers(found.fits[0].scv, source.scv())) >= 52, "{family:?}");
        assert!(count(&|found| covers(found.mean, 200.0)) >= 52, "{family:?}");
    }
    let is_kept = |&seed: &u64| service(drawn(&Shape::Exponential, 500, seed)).shape.is_exponential();
    assert!((0..60).filter(is_kept).count() >= 57);
}

#[test]
fn times_that_no_shape_fits_keep_their_spread() {
    let two_kinds =
        [drawn(&Shape::erlang(50), 900, 1), drawn(&Shape::erlang(50), 100, 2).iter().map(|time| 10.0 * time).collect()];
    let found = service(two_kinds.concat());
    assert_within(found.shape.scv(), found.scv, 1e-9);
    assert!(found.reason.contains("None of the shapes"));
    assert_eq!(service(vec![5.0; 30]).shape, Shape::Deterministic);
}

#[test]
fn stamps_in_whole_minutes_do_not_bend_the_shape() {
    for step in [40.0, 130.0, 400.0] {
        let mut stream = Stream::new(9);
        let mut shape_of = |source: &Shape| {
            let cut = |time: f64| (time / step + stream.random::<f64>()).floor() * step;
            service(drawn(source, 3000, 1).into_iter().map(cut).collect()).shape
        };
        assert_eq!(shape_of(&Shape::Exponential), Shape::Exponential, "{step}");
        assert_within(shape_of(&Shape::gamma(0.3)).scv(), 0.3, 0.25);
    }
}

#[test]
fn zeros_and_very_short_times_are_pointed_out() {
    let fit = fit_rows(Rows::Durations([drawn(&Shape::lognormal(0.6), 950, 1), vec![1.0; 40], vec![0.0; 10]].concat()));
    assert_ne!(fit.service.unwrap().fits[0].family, Family::Lognormal);
    assert!(fit.notes[0].starts_with("10 of the service times are zero"));
    assert!(fit.notes[1].ends_with("Without those the lognormal fits best."));
}

#[test]
fn kaplan_meier_agrees_with_a_sum_by_hand() {
    let one = |(wait, gave_up): (f64, bool)| Customer {
        arrival: f64::NAN,
        wait,
        service: if gave_up { f64::NAN } else { 1.0 },
        outcome: if gave_up { Outcome::GaveUp } else { Outcome::Served },
    };
    let waits = [(0.0, false), (1.0, true), (2.0, false), (3.0, true), (3.0, false), (4.0, true), (6.0, false)];
    let patience = fitted(waits.map(one).to_vec()).patience.unwrap();
    let steps = [(0.0, 1.0), (1.0, 5.0 / 6.0), (3.0, 5.0 / 8.0), (4.0, 5.0 / 16.0)];
    assert_eq!(patience.survival.len(), steps.len());
    for ((time, found), step) in patience.survival.iter().zip(steps) {
        assert_eq!(*time, step.0);
        assert_within(found.value, step.1, 1e-12);
    }
    assert_within(patience.mean.value, 19.0 / 3.0, 1e-12);
    assert_eq!((patience.median, patience.mean_wait_of_those_who_gave_up), (4.0, 8.0 / 3.0));
}

#[test]
fn patience_comes_back_although_those_who_gave_up_waited_far_less() {
    let log = written(r#""period": "10 day", "lambda": [0.05], "mu": 0.01, "s": 5, "theta": 0.003"#, 1, 1);
    let patience = fitted(stamped(&log, 1.0)).patience.unwrap();
    assert!(covers(patience.mean, 1.0 / 0.003) && patience.is_exponential, "{:?}", patience.mean);
    assert!(patience.mean_wait_of_those_who_gave_up < 0.3 / 0.003 && patience.survival.len() <= 200);
    assert_within(patience.median, 2f64.ln() / 0.003, 0.1);
    let after_a_minute = |one: &Customer| match one.outcome {
        Outcome::GaveUp if one.wait < 60.0 => Customer { outcome: Outcome::Served, service: 1.0, ..*one },
        _ => *one,
    };
    assert!(!fitted(log.iter().map(after_a_minute).collect()).patience.unwrap().is_exponential);
}

fn sequence(steps: Vec<Step>) -> Fit {
    fit_rows(Rows::Sequence(Sequences { labels: ["a", "b", "c"].map(String::from).to_vec(), steps }))
}

#[test]
fn a_jump_process_gives_back_its_rates() {
    let rates = [[0.0, 2.0, 1.0], [0.5, 0.0, 0.5], [4.0, 0.0, 0.0]];
    let (mut stream, mut state, mut time) = (Stream::new(1), 0, 0.0);
    let step = |at: usize| {
        let (step, total) =
            (Step { state: state as u32, is_first: at.is_multiple_of(1000), time }, rates[state].iter().sum::<f64>());
        time += stream.exponential() / total;
        let mut left = total * stream.random::<f64>();
        state = (0..3).find(|&to| (left -= rates[state][to], left < 0.0).1).unwrap();
        step
    };
    let fit = sequence((0..10_000).map(step).collect());
    let chain = fit.chain.unwrap();
    assert!(chain.suits_continuous && chain.sequences == 10 && fit.cautions.is_empty(), "{:?}", fit.cautions);
    assert!(chain.moves.iter().filter(|step| covers(step.rate.unwrap(), rates[step.from][step.to])).count() >= 4);
    assert_eq!(chain.moves.iter().map(|step| step.count).sum::<usize>(), 9990);
    for (continuous, sum) in [(true, 0.0), (false, 1.0)] {
        assert!(chain.matrix(continuous).iter().all(|row| (row.iter().sum::<f64>() - sum).abs() < 1e-12));
    }
    assert_within(chain.matrix(false)[0][1], 2.0 / 3.0, 0.05);
}

#[test]
fn a_state_never_left_and_a_memory_are_pointed_out() {
    let states = [0, 0, 1, 1].repeat(100).into_iter().chain([2]);
    let fit =
        sequence(states.enumerate().map(|(at, state)| Step { state, is_first: at == 0, time: at as f64 }).collect());
    let chain = fit.chain.unwrap();
    assert_eq!((&chain.never_left[..], chain.suits_continuous, chain.matrix(false)[2][2]), (&[2][..], false, 1.0));
    assert!(fit.cautions[0].contains("never leaves “c”") && fit.cautions[1].contains("the one before"));
}
