//! G/G/1/1 against the older solvers, closed forms and the simulator.

use models::distribution::examples;
use statrs::function::beta::beta_reg;

use super::*;
use crate::queue::general::loss;
use crate::simulator::SteadyRun;

const M: Shape = Shape::Exponential;
const D: Shape = Shape::Deterministic;
const LOADS: [f64; 5] = [0.01, 0.4, 1.0, 3.7, 200.0];

fn single(arrival: &Shape, service: &Shape, load: f64) -> Queue {
    model(arrival, service, load, 1, Some(1))
}

/// Holds the mean number of arrivals to a service within a millionth of `1 + lost`.
fn loses(faults: &mut Faults, queue: &Queue, lost: f64) {
    let found = loss::solve(queue, &Work::full()).unwrap().map(|solved| solved.summary.measures);
    let got = found.map(|m| queue.lambda / m.throughput);
    faults.near(got.as_slice(), &[1.0 + lost], 1e-6, 0.0, &label(queue));
}

fn wild() -> [Shape; 6] {
    let zeros = Shape::empirical(&[0.0, 0.0, 1.0, 3.0]);
    [
        Shape::gamma(8.0),
        Shape::lognormal(0.01),
        Shape::weibull(3.0),
        Shape::Pareto { alpha: 1.5 },
        Shape::uniform(1.0),
        zeros,
    ]
}

#[test]
fn it_matches_the_older_solvers() {
    let (mut faults, shapes) = (Faults::default(), [examples(), wild().to_vec()].concat());
    let pairs = shapes.iter().flat_map(|arrival| shapes.iter().map(move |service| (arrival, service)));
    let known = |(a, b): &(&Shape, &Shape)| **a == M || **b == M || a.phase_count().and(b.phase_count()).is_some();
    for (arrival, service) in pairs.filter(known) {
        for queue in LOADS.map(|load| single(arrival, service, load)) {
            let (new, old) = (loss::solve(&queue, &Work::full()).unwrap(), solved(&queue));
            let new = new.unwrap_or_else(|| panic!("{} is not solved", label(&queue)));
            assert_ne!(new.summary.method_name, old.summary().method_name);
            let [got, want] = [&new as &dyn Solution, &*old].map(|solution| {
                let seen = [Observer::Clock, Observer::Arrival].map(|observer| states(solution, observer, 3).unwrap());
                let tails = [Delay::Wait, Delay::Sojourn].map(|delay| tail(solution, delay, &[0.0, 0.7]).unwrap());
                [listed(&solution.summary().measures).to_vec(), seen.concat(), tails.concat()].concat()
            });
            faults.near(&got, &want, 5e-7, 5e-7, &label(&queue));
        }
    }
    faults.assert_none();
}

/// The n-th arrival comes before the end of a service with a chance that is an incomplete beta function.
#[test]
fn gamma_times_match_a_sum_of_beta_functions() {
    let mut faults = Faults::default();
    for (gaps, service) in [(0.3, 0.4), (2.5, 0.2), (0.15, 40.5), (30.5, 7.5), (150.5, 900.5), (2000.5, 3000.5)] {
        for load in [0.1, 0.9, 1.0, 2.0, 11.3] {
            let share = gaps * load / (gaps * load + service);
            let terms = (1..).map(|n| beta_reg(f64::from(n) * gaps, service, share));
            let lost = terms.take_while(|&term| term > 1e-13).sum();
            loses(&mut faults, &single(&Shape::Gamma { k: gaps }, &Shape::Gamma { k: service }, load), lost);
        }
    }
    faults.assert_none();
}

#[test]
fn known_renewal_functions_give_the_same_loss() {
    let mut faults = Faults::default();
    for service in examples().into_iter().chain(wild()) {
        // Erlang-2 gaps have m(x) = x − (1 − e^(−4x))/4.
        for load in LOADS {
            let lost = load - (1.0 - service.discount(4.0 * load)) / 4.0;
            loses(&mut faults, &single(&Shape::erlang(2), &service, load), lost);
        }
    }
    // Gaps uniform on (0, 2) have m(x) = e^(x/2) − 1 up to 2.
    for load in [0.01, 0.5, 1.0] {
        let even = Shape::uniform(1.0);
        loses(&mut faults, &single(&even, &even, load), load.exp_m1() / load - 1.0);
        loses(&mut faults, &single(&even, &D, 2.0 * load), load.exp_m1());
    }
    faults.assert_none();
}

#[test]
fn gaps_on_a_lattice_match_a_plain_sum() {
    let mut faults = Faults::default();
    let narrow = [Shape::uniform(1e-3), Shape::lognormal(1e-6)];
    let services = examples().into_iter().chain(wild()).chain(narrow).filter(|shape| shape.tail(400.0) < 1e-10);
    for service in services {
        for ticks in [&[1][..], &[0, 1, 1, 6], &[9, 10, 11]] {
            let (count, mean) = (ticks.len() as f64, ticks.iter().sum::<usize>() as f64 / ticks.len() as f64);
            let moving = ticks.iter().filter(|&&tick| tick > 0).count() as f64 / count;
            let gaps = Shape::empirical(&ticks.iter().map(|&tick| tick as f64).collect::<Vec<_>>());
            for load in [0.3, 1.0, 2.0, 30.0] {
                let (mut events, mut lost) = (Vec::new(), -service.tail(0.0));
                for at in 0.. {
                    let before = ticks.iter().filter(|&&tick| tick > 0 && tick <= at).map(|tick| events[at - tick]);
                    events.push((f64::from(at == 0) + before.sum::<f64>() / count) / moving);
                    let outlasting = service.tail(at as f64 / mean / load);
                    lost += events[at] * outlasting;
                    if outlasting < 1e-11 {
                        break;
                    }
                }
                loses(&mut faults, &single(&gaps, &service, load), lost);
            }
        }
    }
    faults.assert_none();
}

#[test]
fn every_pair_of_shapes_matches_the_simulator() {
    let (mut faults, work) = (Faults::default(), Work::full());
    let unrelated = Shape::empirical(&[1.0, 2f64.sqrt()]);
    let shapes = [&examples()[6..], &[D, Shape::empirical(&[0.0, 1.0, 2.0]), unrelated]].concat();
    for (seed, arrival) in (0..).zip(&shapes) {
        for service in &shapes {
            let queue = single(arrival, service, 2.0);
            let mut run = SteadyRun::new(&queue, seed, &work).unwrap();
            run.advance(30_000, &work).unwrap();
            let (exact, seen) = (listed(&solved(&queue).summary().measures), run.estimates());
            for ((exact, mean), half_width) in exact.iter().zip(listed(&seen.mean)).zip(listed(&seen.half_width)) {
                faults.near(&[*exact], &[mean], 0.0, 2.5 * half_width + 1e-4, &label(&queue));
            }
        }
    }
    faults.assert_none();
}

#[test]
fn a_rare_loss_keeps_its_digits() {
    let queue = single(&Shape::Gamma { k: 6.5 }, &Shape::Gamma { k: 9.5 }, 0.03);
    let (got, want) = (solved(&queue).summary().measures.p_block, beta_reg(6.5, 9.5, 0.195 / 9.695));
    assert!(want < 1e-7 && (got / want - 1.0).abs() < 1e-4, "{got} {want}");
}

#[test]
fn extreme_loads_and_shapes_are_solved_or_left_to_simulation() {
    let shapes = [D, Shape::gamma(1e4), Shape::lognormal(1e-6), Shape::weibull(0.2), Shape::Pareto { alpha: 1.1 }];
    for arrival in &shapes {
        for service in &shapes {
            for queue in [1e-40, 1.0, 1e40].map(|load| single(arrival, service, load)) {
                let Some(solved) = loss::solve(&queue, &Work::limited(2e8)).unwrap() else { continue };
                let m = solved.summary.measures;
                assert!(listed(&m).iter().all(|x| x.is_finite() && *x >= 0.0), "{}: {m:?}", label(&queue));
                assert!(m.l <= 1.0 && m.p_block <= 1.0 && (m.w - 0.5).abs() < 1e-14, "{}: {m:?}", label(&queue));
            }
        }
    }
}

#[test]
fn the_usual_shapes_fit_a_frame() {
    let shapes = [D, Shape::gamma(2.5), Shape::lognormal(2.0), Shape::uniform(1.0)];
    for (arrival, service) in shapes.iter().flat_map(|arrival| shapes.iter().map(move |service| (arrival, service))) {
        let (queue, work) = (single(arrival, service, 0.8), Work::full());
        assert!(queue::solve(&queue, &work).unwrap().is_some());
        assert!(work.spent() < numerics::work::BRIEF, "{}: {}", label(&queue), work.spent());
    }
}
