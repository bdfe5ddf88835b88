//! G/G/1 against the older exact solvers, and against routes of its own.

use models::distribution::examples;
use rand::{Rng, SeedableRng};

use super::*;
use crate::queue::general::g_g_1;
use crate::report::Method;
use crate::simulator::SteadyRun;

const M: Shape = Shape::Exponential;
const TIMES: [f64; 9] = [0.0, 1e-4, 0.1, 0.25, 0.5, 0.52, 1.0, 3.3, 20.0];

fn walked(queue: &Queue) -> Box<dyn Solution> {
    Box::new(g_g_1::solve(queue, &Work::full()).unwrap().unwrap_or_else(|| panic!("{}: no answer", label(queue))))
}

fn compare(faults: &mut Faults, queue: &Queue, other: &dyn Solution) {
    let (walked, what) = (walked(queue), label(queue));
    let [got, want] = [walked.summary(), other.summary()].map(|summary| summary.measures);
    faults.check(walked.summary().method == Method::Exact, || format!("{what}: not exact"));
    faults.near(&[got.wq, got.p_wait], &[want.wq, want.p_wait], 1e-6, 1e-8, &what);
    for delay in [Delay::Wait, Delay::Sojourn] {
        let [got, want] = [&*walked, other].map(|solution| tail(solution, delay, &TIMES).unwrap());
        faults.near(&got, &want, 0.0, 1e-5, &format!("{what}: {delay:?}"));
    }
}

#[test]
fn it_agrees_with_the_embedded_chains_and_with_phases() {
    let mut faults = Faults::default();
    let hard =
        [Shape::Pareto { alpha: 2.1 }, Shape::Pareto { alpha: 2.95 }, Shape::lognormal(50.0), Shape::gamma(20.0)];
    for shape in examples().into_iter().chain(hard).chain([Shape::uniform(1.0), Shape::lognormal(1e-3)]) {
        for load in [0.2, 0.8, 0.999] {
            for queue in [model(&M, &shape, load, 1, None), model(&shape, &M, load, 1, None)] {
                compare(&mut faults, &queue, &*solved(&queue));
            }
        }
    }
    for queue in [
        model(&Shape::erlang(5), &h2(), 0.9, 1, None),
        model(&h2(), &Shape::erlang(7), 0.5, 1, None),
        model(&M, &Shape::Deterministic, 0.85, 6, None),
    ] {
        compare(&mut faults, &queue, &*solved(&queue));
    }
    faults.assert_none();
}

#[test]
fn thousands_of_values_are_taken_in_groups_without_loss() {
    let (mut rng, mut faults) = (rand_pcg::Pcg32::seed_from_u64(2), Faults::default());
    let sampler = Shape::lognormal(2.0).sampler();
    let values = Shape::empirical(&(0..1500).map(|_| sampler.draw(&mut rng)).collect::<Vec<_>>());
    assert!(values.condensed().atoms().unwrap().len() < 300);
    let queue = model(&values, &M, rng.random_range(0.5..0.9), 1, None);
    compare(&mut faults, &queue, &*solved(&queue));
    faults.assert_none();
}

/// With services of 0 or 2 and gaps of 1, the wait is a simple random walk held at zero.
#[test]
fn a_walk_on_a_lattice_is_geometric() {
    let service = Shape::weighted(vec![(0.0, 0.6), (2.0, 0.4)]);
    let queue = Queue { mu: 1.25, lambda: 1.0, ..model(&Shape::Deterministic, &service, 0.8, 1, None) };
    let (solution, ratio, mut faults) = (solved(&queue), 2.0f64 / 3.0, Faults::default());
    let Measures { wq, p_wait, .. } = solution.summary().measures;
    faults.near(&[wq, p_wait], &[2.0, ratio], 1e-8, 0.0, "means");
    let tails = tail(&*solution, Delay::Wait, &[0.5, 1.0, 4.999]).unwrap();
    faults.near(&tails, &[ratio, ratio.powi(2), ratio.powi(5)], 0.0, 1e-9, "tail");
    faults.assert_none();
}

#[test]
fn every_pair_of_shapes_agrees_with_a_run_and_with_its_own_tail() {
    let (mut faults, work) = (Faults::default(), Work::full());
    let shapes: Vec<Shape> = examples().into_iter().filter(|shape| shape.phase_count().is_none()).collect();
    // t = u³ spends the points where the tail moves.
    let times: Vec<f64> = (0..=400).map(|i| (f64::from(i) / 40.0).powi(3)).collect();
    for (seed, (arrival, service)) in (0..).zip(shapes.iter().flat_map(|a| shapes.iter().map(move |s| (a, s)))) {
        let queue = model(arrival, service, 0.737, 1, None);
        if queue.is_never_crowded() {
            continue;
        }
        let (solution, what) = (solved(&queue), label(&queue));
        let (summary, has_jumps) = (solution.summary(), arrival.atoms().is_some() && service.atoms().is_some());
        faults.check(has_jumps || summary.method == Method::Exact, || format!("{what}: not exact"));
        let waits = tail(&*solution, Delay::Wait, &times).unwrap();
        let simpson = |(i, p): (i32, &f64)| p * f64::from(2 + 2 * (i % 2)) / 40.0 * (f64::from(i) / 40.0).powi(2);
        let area = (0..).zip(&waits).map(simpson).sum();
        faults.near(
            &[area],
            &[summary.measures.wq],
            if has_jumps { 2e-2 } else { 1e-3 },
            0.0,
            &format!("{what}: area"),
        );
        let mut run = SteadyRun::new(&queue, seed, &work).unwrap();
        run.advance(50_000, &work).unwrap();
        for delay in [Delay::Wait, Delay::Sojourn] {
            for (exact, seen) in
                tail(&*solution, delay, &[0.0, 0.57]).unwrap().iter().zip(run.tail(delay, &[0.0, 0.57]))
            {
                faults.near(&[*exact], &[seen.mean], 0.0, 3.0 * seen.half_width + 1e-4, &format!("{what}: {delay:?}"));
            }
        }
    }
    faults.assert_none();
}

#[test]
fn extreme_loads_and_shapes_give_possible_numbers_or_none() {
    let mut faults = Faults::default();
    let wild = [Shape::gamma(1e4), Shape::lognormal(1e-6), Shape::weibull(0.2), Shape::Pareto { alpha: 2.001 }];
    let shapes = [&wild[..], &[Shape::Deterministic, Shape::empirical(&[0.0, 0.0, 1.0]), Shape::uniform(1.0)]].concat();
    for (arrival, service) in
        [(0, 1), (1, 4), (2, 0), (3, 2), (4, 5), (4, 3), (5, 6), (6, 6)].map(|(a, s)| (&shapes[a], &shapes[s]))
    {
        for load in [1e-40, 0.01, 1.0 - 1e-6] {
            let (queue, work) = (model(arrival, service, load, 1, None), Work::full());
            let Some(solution) = queue::solve(&queue, &work).unwrap() else { continue };
            let (summary, what) = (solution.summary(), label(&queue));
            let Measures { wq, p_wait, .. } = summary.measures;
            let is_possible =
                (0.0..=summary.wq_bound.unwrap() * (1.0 + 1e-5)).contains(&wq) && (0.0..=1.0).contains(&p_wait);
            faults.check(is_possible, || format!("{what}: {wq}, {p_wait}"));
            let tails =
                [Delay::Wait, Delay::Sojourn].map(|delay| tail(&*solution, delay, &[0.3, 40.0, 1e200]).unwrap());
            let falls = |tail: &Vec<f64>| tail[0] + 1e-4 >= tail[1] && tail[2] < 1e-6;
            faults.check(tails.iter().all(falls) && work.spent() < 1e9, || {
                format!("{what}: {tails:?}, {}", work.spent())
            });
        }
    }
    faults.assert_none();
}

#[test]
fn light_traffic_keeps_its_leading_digits() {
    for (arrival, service, load) in
        [(Shape::erlang(3), h2(), 1e-3), (Shape::Deterministic, M, 0.05), (M, Shape::erlang(2), 1e-9)]
    {
        let queue = model(&arrival, &service, load, 1, None);
        let (got, want) = (walked(&queue).summary().clone(), solved(&queue).summary().measures);
        assert!(got.approximate.contains(&crate::measure::Measure::Wq), "{}", label(&queue));
        assert!(
            (got.measures.wq / want.wq - 1.0).abs() < 0.01 && (got.measures.p_wait / want.p_wait - 1.0).abs() < 0.01
        );
    }
}
