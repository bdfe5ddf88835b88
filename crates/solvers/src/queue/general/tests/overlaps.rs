//! Where two solvers cover one model, they must agree on everything that both give.

use numerics::birth_death::{Observations, Snapshot};
use numerics::error::Result;

use super::*;
use crate::queue::general::{Solved, gi_m, m_d, m_g_1, no_wait, phase_type};
use crate::queue::markovian;

type Solver = fn(&Queue, &Work) -> Result<Option<Solved>>;

const M: Shape = Shape::Exponential;
const BIRTH_DEATH: Solver = |queue, work| Ok(Some(Solved::like(markovian::solve(queue, work)?)));

fn compare(faults: &mut Faults, queue: &Queue, solvers: [Solver; 2]) {
    let [a, b] = solvers.map(|solver| solver(queue, &Work::full()).unwrap().unwrap());
    let what = |part: &str| format!("{} by {}: {part}", label(queue), a.summary.method_name);
    faults.near(&listed(&a.summary.measures), &listed(&b.summary.measures), 1e-8, 1e-13, &what("measures"));
    for pair in [a.summary.var_wait.zip(b.summary.var_wait), a.summary.busy_period.zip(b.summary.busy_period)] {
        let (got, want) = pair.unwrap_or_default();
        faults.near(&[got], &[want], 1e-8, 1e-13, &what("variance or busy period"));
    }
    for observer in [Observer::Clock, Observer::Arrival] {
        let [got, want] = [&a, &b].map(|solved| states(solved, observer, 400).unwrap());
        faults.near(&got, &want, 1e-8, 2e-13, &what(&format!("{observer:?}")));
    }
    let times = [0.0, 1e-4, 0.2, 0.5, 0.501, 1.0, 1.25, 3.0, 11.0, 2.0 * a.summary.measures.w, 1e9];
    for delay in [Delay::Wait, Delay::Sojourn] {
        let (got, want) = tail(&a, delay, &times).zip(tail(&b, delay, &times)).unwrap_or_default();
        faults.near(&got, &want, 0.0, 5e-9, &what(&format!("{delay:?}")));
    }
}

/// Loads and rooms: light, heavy, balanced and overloaded.
const TRAFFIC: [(f64, Option<usize>); 9] = [
    (1e-4, None),
    (0.7, None),
    (0.999, None),
    (0.7, Some(0)),
    (0.01, Some(4)),
    (0.8, Some(150)),
    (1.0, Some(300)),
    (1.3, Some(6)),
    (50.0, Some(300)),
];

fn compare_traffic(faults: &mut Faults, arrival: &Shape, service: &Shape, servers: usize, solvers: [Solver; 2]) {
    for (load, places) in TRAFFIC {
        compare(faults, &model(arrival, service, load, servers, places.map(|places| places + servers)), solvers);
    }
}

fn phase_shapes() -> Vec<Shape> {
    let blend = Shape::erlang(2).blended(vec![(1.0, 0.5), (3.0, 0.5)]);
    models::distribution::examples().into_iter().filter(|shape| shape.phase_count().is_some()).chain([blend]).collect()
}

#[test]
fn every_solver_reduces_to_the_birth_death_one() {
    let mut faults = Faults::default();
    compare_traffic(&mut faults, &M, &M, 1, [m_g_1::solve, BIRTH_DEATH]);
    for servers in [1, 2, 7, 300] {
        compare_traffic(&mut faults, &M, &M, servers, [gi_m::solve, BIRTH_DEATH]);
        compare_traffic(&mut faults, &M, &M, servers, [phase_type::solve, BIRTH_DEATH]);
    }
    for (population, theta, room) in
        [(None, 0.7, None), (None, 0.05, Some(9)), (Some(12), 0.0, None), (Some(12), 1.0, Some(8))]
    {
        let queue =
            Queue { population, theta, lambda: 7.0 / population.unwrap_or(1) as f64, ..model(&M, &M, 1.0, 3, room) };
        compare(&mut faults, &queue, [phase_type::solve, BIRTH_DEATH]);
    }
    faults.assert_none();
}

#[test]
fn the_embedded_chains_match_the_phase_type_solver() {
    let mut faults = Faults::default();
    for shape in phase_shapes() {
        compare_traffic(&mut faults, &M, &shape, 1, [m_g_1::solve, phase_type::solve]);
        for servers in [1, 4, 60] {
            compare_traffic(&mut faults, &shape, &M, servers, [gi_m::solve, phase_type::solve]);
        }
        for (sources, load) in [(2, 0.5), (10, 0.01), (10, 0.2), (200, 0.006), (200, 3.0)] {
            let queue = Queue { population: Some(sources), ..model(&M, &shape, load, 1, None) };
            compare(&mut faults, &queue, [gi_m::machine_repair, phase_type::solve]);
        }
    }
    faults.assert_none();
}

#[test]
fn m_d_s_with_one_server_is_m_g_1() {
    let mut faults = Faults::default();
    for load in [1e-5, 0.3, 0.9, 0.9999] {
        compare(&mut faults, &model(&M, &Shape::Deterministic, load, 1, None), [m_d::solve, m_g_1::solve]);
    }
    faults.assert_none();
}

/// Every s-th customer of M/D/s uses the same server, so the wait is that of E_s/D/1, the limit of E_s/E_k/1.
#[test]
fn m_d_s_waits_like_erlang_arrivals_at_one_server() {
    let wait = |k| solved(&model(&Shape::erlang(3), &Shape::erlang(k), 0.9, 1, None)).summary().measures.wq;
    let limit = (8.0 * wait(40) - 6.0 * wait(20) + wait(10)) / 3.0;
    let exact = solved(&model(&M, &Shape::Deterministic, 0.9, 3, None)).summary().measures.wq;
    assert!((limit / exact - 1.0).abs() < 1e-4, "{limit} {exact}");
}

#[test]
fn loss_systems_are_insensitive() {
    let mut faults = Faults::default();
    for shape in phase_shapes() {
        compare(
            &mut faults,
            &model(&M, &shape, 0.9, 4, Some(4)),
            [phase_type::solve, |q, w| crate::queue::general::insensitive(q, w).map(Some)],
        );
    }
    faults.assert_none();
}

fn over_time(evolve: impl FnOnce(&[f64], &mut dyn FnMut(Snapshot))) -> Vec<f64> {
    let times = [0.0, 0.01, 0.7, 0.7, 6.0, 40.0];
    let mut table = vec![0.0; 300 * times.len()];
    evolve(&times, &mut |shot| {
        (shot.first..300).zip(shot.mass()).for_each(|(n, &chance)| table[300 * shot.index + n] = chance);
    });
    table
}

#[test]
fn the_phase_type_transient_matches_the_others_and_settles() {
    let (mut faults, work) = (Faults::default(), Work::full());
    let by_phases = |queue: &Queue| {
        over_time(|t, visit| {
            assert!(phase_type::evolve(queue, 5, Observations::new(t, &work, visit)).unwrap().is_some())
        })
    };
    let plain = model(&M, &M, 1.2, 3, None);
    let impatient = Queue { theta: 0.5, capacity: Some(20), ..plain.clone() };
    for queue in [Queue { population: Some(9), lambda: 1.0, ..impatient.clone() }, impatient, plain] {
        let want =
            over_time(|t, visit| assert!(markovian::evolve(&queue, 5, Observations::new(t, &work, visit)).is_ok()));
        faults.near(&by_phases(&queue), &want, 0.0, 1e-9, &label(&queue));
    }
    let ample = model(&M, &h2(), 0.1, 30, None);
    let want = over_time(|t, visit| assert!(no_wait::evolve(&ample, 5, Observations::new(t, &work, visit)).is_ok()));
    faults.near(&by_phases(&ample), &want, 0.0, 1e-12, "M/G/∞");

    let queue = model(&Shape::erlang(2), &h2(), 0.7, 2, None);
    let limit = states(&*solved(&queue), Observer::Clock, 30).unwrap();
    queue::evolve(
        &queue,
        3,
        Observations::new(&[1e12], &work, &mut |shot| faults.near(&shot.mass()[..30], &limit, 0.0, 1e-11, "limit")),
    )
    .unwrap();
    faults.assert_none();
}

#[test]
fn size_based_disciplines_are_the_limit_of_priorities() {
    let sized = with_classes(&model(&M, &Shape::Deterministic, 0.6, 1, None), Discipline::Sjf, [8.0, 3.0, 1.0]);
    let wait = |discipline| solved(&Queue { discipline, ..sized.clone() }).summary().measures.wq;
    assert!((wait(Discipline::Sjf) / wait(Discipline::Priority) - 1.0).abs() < 1e-13);
    // Twenty thousand equally likely sizes stand in for the uniform shape.
    let sizes: Vec<f64> = (0..20_000).map(|i| f64::from(i) + 0.5).collect();
    for discipline in [Discipline::Sjf, Discipline::Srpt] {
        let wait =
            |shape: Shape| solved(&Queue { discipline, ..model(&M, &shape, 0.9, 1, None) }).summary().measures.wq;
        assert!((wait(Shape::uniform(1.0)) / wait(Shape::empirical(&sizes)) - 1.0).abs() < 1e-7);
    }
}

#[test]
fn dynamic_priorities_lie_between_first_come_and_static_ones() {
    let mut faults = Faults::default();
    for (service, servers, mus) in [(h2(), 1, [4.0, 1.0, 3.0]), (M, 3, [2.0; 3])] {
        let mut queue = with_classes(&model(&M, &service, 0.8, servers, None), Discipline::DynamicPriority, mus);
        for (spread, limit) in [(1e12, Discipline::Priority), (1.0 + 1e-12, Discipline::Fcfs)] {
            queue.classes.iter_mut().zip([2, 1, 0]).for_each(|(class, power)| class.weight = f64::powi(spread, power));
            let want = solved(&Queue { discipline: limit, ..queue.clone() });
            faults.near(&solved(&queue).summary().class_w, &want.summary().class_w, 1e-9, 0.0, &label(&queue));
        }
    }
    faults.assert_none();
}
