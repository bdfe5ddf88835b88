//! The fit against the exact solvers where they overlap, and against simulation where they do not.

use numerics::birth_death::Observations;

use super::*;
use crate::measure::Measure;
use crate::queue::general::phase_type::fitted;
use crate::queue::{Fallback, SteadyState, Transient, TransientMethod};
use crate::report::Method;
use crate::simulator::Ensemble;

const M: Shape = Shape::Exponential;

fn fit(queue: &Queue) -> Box<dyn Solution> {
    Box::new(fitted::solve(queue, &Work::full()).unwrap().unwrap_or_else(|| panic!("{}: no fit", label(queue))))
}

fn compare(faults: &mut Faults, queue: &Queue, relative: f64, absolute: f64) {
    let (fit, exact, what) = (fit(queue), solved(queue), label(queue));
    let [got, want] = [&fit, &exact].map(|solution| listed(&solution.summary().measures));
    let known = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9].map(|at| if want[at].is_nan() { got[at] } else { want[at] });
    faults.near(&got, &known, relative, 0.1 * absolute, &what);
    for observer in [Observer::Clock, Observer::Arrival] {
        if let Some(want) = states(&*exact, observer, 30) {
            faults.near(&states(&*fit, observer, 30).unwrap(), &want, 0.0, absolute, &format!("{what}: states"));
        }
    }
    for delay in [Delay::Wait, Delay::Sojourn] {
        if let Some(want) = tail(&*exact, delay, &[0.0, 0.1, 0.4, 1.0, 4.0]) {
            let got = tail(&*fit, delay, &[0.0, 0.1, 0.4, 1.0, 4.0]).unwrap();
            faults.near(&got, &want, 0.0, absolute.max(2e-3), &format!("{what}: {delay:?}"));
        }
    }
}

#[test]
fn two_phases_on_three_servers_come_back_exactly() {
    let mut faults = Faults::default();
    for (arrival, service) in [(h2(), Shape::erlang(2)), (Shape::erlang(2), h2())] {
        compare(&mut faults, &model(&arrival, &service, 0.8, 3, None), 1e-8, 1e-7);
        compare(&mut faults, &model(&arrival, &service, 1.3, 2, Some(9)), 1e-8, 1e-7);
        compare(&mut faults, &Queue { theta: 0.7, ..model(&arrival, &service, 1.1, 3, None) }, 1e-6, 1e-7);
    }
    let sources = Queue { population: Some(9), ..model(&M, &h2(), 0.1, 3, None) };
    compare(&mut faults, &sources, 1e-8, 1e-7);
    faults.assert_none();
}

#[test]
fn it_is_close_to_every_exact_solver() {
    let (mut faults, lognormal) = (Faults::default(), Shape::lognormal(2.0));
    for queue in [
        model(&M, &h2(), 0.9, 100, None),
        model(&h2(), &Shape::erlang(3), 0.85, 12, Some(20)),
        Queue { theta: 1.0, ..model(&Shape::erlang(3), &h2(), 1.05, 30, None) },
        model(&M, &Shape::Deterministic, 0.9, 8, None),
        model(&lognormal, &M, 0.8, 20, None),
        model(&Shape::Deterministic, &M, 0.8, 4, Some(8)),
        model(&M, &Shape::uniform(1.0), 0.9, 1, Some(6)),
        model(&M, &lognormal, 0.9, 5, Some(5)),
        model(&Shape::gamma(2.5), &Shape::weibull(0.7), 0.7, 1, None),
    ] {
        compare(&mut faults, &queue, 0.05, 0.015);
    }
    faults.assert_none();
}

#[test]
fn it_conserves_customers_on_any_number_of_servers() {
    let mut faults = Faults::default();
    for (arrival, service) in [(Shape::gamma(4.0), Shape::lognormal(4.0)), (Shape::gamma(0.3), Shape::uniform(0.9))] {
        for (load, servers) in [(1e-9, 2), (0.3, 7), (0.5, 100), (0.999, 40), (0.98, 2000)] {
            let queue = model(&arrival, &service, load, servers, None);
            let (fit, what) = (fit(&queue), label(&queue));
            let measures = fit.summary().measures;
            faults.near(&[measures.utilisation, measures.w - measures.wq], &[load, 0.5], 1e-6, 0.0, &what);
            let tails = tail(&*fit, Delay::Sojourn, &[0.0, 0.3, 2.0, 1e9]).unwrap();
            faults.check(tails.is_sorted_by(|a, b| a >= b) && tails[0] > 0.999 && tails[3] < 1e-9, || {
                format!("{what}: {tails:?}")
            });
        }
    }
    faults.assert_none();
}

fn path(queue: &Queue, times: &[f64], evolve: impl Fn(Observations) -> bool) -> Vec<f64> {
    let mut values = Vec::new();
    let mut visit = |shot: queue::Snapshot| values.extend([shot.mean / (1.0 + queue.offered_load()), shot.at(1)]);
    assert!(evolve(Observations::new(times, &Work::full(), &mut visit)), "{}", label(queue));
    values
}

#[test]
fn its_transient_follows_the_exact_one() {
    let mut faults = Faults::default();
    let times: Vec<f64> = [0.0, 1e-7, 1e-3].into_iter().chain((1..=40).map(|i| 0.3 * f64::from(i))).collect();
    for (queue, start, tolerance) in [
        (model(&Shape::erlang(2), &h2(), 0.8, 3, None), 0, 1e-3),
        (model(&h2(), &Shape::erlang(2), 2.0, 2, None), 5, 1e-3),
        (Queue { theta: 0.5, ..model(&M, &h2(), 1.2, 2, Some(9)) }, 9, 1e-3),
        (model(&M, &h2(), 0.85, 20, None), 0, 1e-2),
    ] {
        let exact = path(&queue, &times, |seen| queue::evolve(&queue, start, seen).unwrap().is_some());
        let fit = path(&queue, &times, |seen| fitted::evolve(&queue, start, seen).unwrap());
        faults.near(&fit, &exact, 0.0, tolerance, &label(&queue));
    }
    faults.assert_none();
}

#[test]
fn its_transient_follows_simulated_paths() {
    let (mut faults, times) = (Faults::default(), [0.2, 1.0, 5.0]);
    for (arrival, service, servers) in [(M, Shape::lognormal(2.0), 3), (Shape::gamma(3.0), Shape::uniform(0.8), 6)] {
        let queue = model(&arrival, &service, 0.8, servers, None);
        let mut paths = Ensemble::new(&queue, 0, &times, 1).unwrap();
        paths.advance(6000, &Work::full()).unwrap();
        let seen =
            (0..3).flat_map(|at| [paths.mean(at).mean / (1.0 + queue.offered_load()), paths.probability(at, 1).mean]);
        let fit = path(&queue, &times, |seen| fitted::evolve(&queue, 0, seen).unwrap());
        faults.near(&fit, &seen.collect::<Vec<_>>(), 0.03, 0.02, &label(&queue));
    }
    faults.assert_none();
}

#[test]
fn a_general_queue_needs_no_run_and_says_how_each_number_was_found() {
    let (lognormal, work) = (Shape::lognormal(2.0), Work::full());
    for (queue, of_wait) in [
        (model(&M, &lognormal, 0.8, 3, None), Method::Approximate),
        (model(&lognormal, &lognormal, 0.8, 1, None), Method::Exact),
    ] {
        let mut state = SteadyState::new(queue.clone(), 1000, &work).unwrap();
        let estimates = state.estimates(&Measure::ALL, Fallback::ForAnyGap, &work).unwrap();
        let methods = [Measure::Wq, Measure::VarN, Measure::Utilisation].map(|measure| estimates.method(measure));
        assert_eq!(methods, [of_wait, Method::Approximate, Method::Exact]);
        assert_eq!(state.probabilities(Observer::Clock, &[0], &work).unwrap().method, Method::Approximate);
        assert_eq!(state.quantiles(Delay::Sojourn, &[0.9], 1e-6, &work).unwrap().method, of_wait);
        assert_eq!(state.service_level(0.1, &work).unwrap().method, of_wait);
        let transient = Transient { queue: &queue, start: 0, times: &[1.0], effort: 1e6 };
        assert!(matches!(transient.solve(&work, &mut |_| {}), Ok(TransientMethod::Fitted)) && !state.has_simulated());
    }
}

#[test]
fn batches_rare_giants_and_deep_overload_are_not_fitted() {
    let (lognormal, pareto) = (Shape::lognormal(2.0), |alpha| Shape::Pareto { alpha });
    for queue in [
        model(&Shape::empirical(&[0.0, 1.0, 5.0]), &lognormal, 0.8, 3, None),
        model(&pareto(2.05), &lognormal, 0.8, 3, None),
        model(&Shape::Deterministic, &pareto(2.5), 0.9, 1, Some(4)),
        model(&M, &lognormal, 20.0, 3, Some(4)),
    ] {
        assert!(queue::solve(&queue, &Work::full()).unwrap().is_none(), "{}", label(&queue));
    }
}

#[test]
fn where_the_fit_is_poor_a_run_takes_over_and_what_is_conserved_stays_exact() {
    let (queue, work) = (model(&Shape::gamma(0.11), &Shape::uniform(0.5), 0.9, 3, None), Work::full());
    let estimates =
        SteadyState::new(queue, 5000, &work).unwrap().estimates(&Measure::ALL, Fallback::ForAnyGap, &work).unwrap();
    assert_eq!(
        [Measure::Wq, Measure::Utilisation].map(|measure| estimates.method(measure)),
        [Method::Simulated, Method::Exact]
    );
    assert_eq!((estimates.value(Measure::Utilisation), estimates.half_width(Measure::Utilisation)), (0.9, None));
    assert!((estimates.value(Measure::W) - estimates.value(Measure::Wq) - 0.5).abs() < 1e-15);
}
