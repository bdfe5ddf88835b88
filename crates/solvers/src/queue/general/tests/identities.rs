//! What must hold of any answer, over every kind of model and at the ends of the ranges.

use models::distribution::examples;
use numerics::birth_death::Observations;

use super::*;
use crate::report::Method;

const M: Shape = Shape::Exponential;

/// Checks that the measures, the distribution and the tails are possible and consistent with one another.
fn check(faults: &mut Faults, queue: &Queue) {
    let (work, what) = (Work::full(), label(queue));
    let solution = match queue::solve(queue, &work) {
        Ok(Some(solution)) => solution,
        Ok(None) => return faults.check(queue.is_stable(), || format!("{what}: unstable, yet left to simulation")),
        Err(error) => return faults.check(false, || format!("{what}: {error}")),
    };
    let (summary, m) = (solution.summary(), solution.summary().measures);
    faults.check(summary.stable == queue.is_stable(), || format!("{what}: stability"));
    let chances = [m.p_block, m.p_wait, m.p_abandon, m.utilisation];
    let possible =
        listed(&m).iter().all(|x| x.is_nan() || *x >= 0.0) && chances.iter().all(|p| p.is_nan() || *p <= 1.0);
    faults.check(possible && !(m.l + m.lq + m.w + m.wq).is_nan(), || format!("{what}: {m:?}"));
    if !summary.stable {
        return;
    }
    if queue.population.is_none() && m.p_block < 0.99 {
        faults.near(&[m.l], &[queue.lambda * (1.0 - m.p_block) * m.w], 1e-9, 0.0, &format!("{what}: Little"));
    }
    if !summary.class_w.is_empty() {
        let mean = summary.class_w.iter().zip(&queue.classes).map(|(w, class)| w * class.share).sum();
        faults.near(&[mean], &[m.w], 1e-9, 0.0, &format!("{what}: classes"));
    }
    let light_tailed = queue.service.tail(200.0) < 1e-12 && m.l < 1e5;
    if let Some((least, greatest)) = solution.bulk(1e-11, &work).unwrap().filter(|_| light_tailed) {
        let span: Vec<usize> = (least..=greatest).collect();
        let chances = solution.probabilities(Observer::Clock, &span, &work).unwrap().unwrap();
        let mean = |of: &dyn Fn(f64) -> f64| span.iter().zip(&chances).map(|(&n, p)| p * of(n as f64)).sum::<f64>();
        let got = [mean(&|_| 1.0), mean(&|n| n), mean(&|n| (n - m.l).powi(2))];
        faults.near(&got, &[1.0, m.l, m.var_n], 1e-5, 1e-8, &format!("{what}: moments"));
    }
}

#[test]
fn every_pair_of_shapes_gets_a_consistent_answer() {
    let mut faults = Faults::default();
    for arrival in examples() {
        for service in examples() {
            for (load, servers, room) in
                [(0.8, 1, None), (0.6, 3, None), (1.1, 1, Some(7)), (0.9, 3, Some(8)), (1.0, 2, None)]
            {
                check(&mut faults, &model(&arrival, &service, load, servers, room));
            }
            check(&mut faults, &Queue { servers: None, ..model(&arrival, &service, 3.3, 1, None) });
        }
    }
    faults.assert_none();
}

#[test]
fn every_discipline_gets_a_consistent_answer() {
    let mut faults = Faults::default();
    for (discipline, ..) in Discipline::ALL {
        for service in examples().into_iter().chain([Shape::Pareto { alpha: 1.5 }]) {
            for (load, servers, room) in [(0.7, 1, None), (0.7, 2, None), (1.2, 1, Some(5)), (1.2, 1, None)] {
                let plain = model(&M, &service, load, servers, room);
                check(&mut faults, &with_classes(&plain, discipline, [2.0; 3]));
                check(&mut faults, &with_classes(&plain, discipline, [4.0, 1.0, 3.0]));
                check(&mut faults, &Queue { discipline, population: Some(4), ..plain });
            }
        }
    }
    faults.assert_none();
}

#[test]
fn extreme_loads_sizes_and_shapes_stay_consistent() {
    let mut faults = Faults::default();
    let wild = [Shape::gamma(1e4), Shape::lognormal(1e-6), Shape::weibull(0.2), Shape::Pareto { alpha: 1.1 }];
    for shape in [Shape::Deterministic, h2(), Shape::erlang(4), Shape::empirical(&[0.0, 0.0, 1.0])].iter().chain(&wild)
    {
        for (load, places) in
            [(1e-40, None), (1.0 - 1e-6, None), (1e-40, Some(5)), (1e40, Some(5)), (3.0, Some(9_000_000))]
        {
            for servers in [1, 3] {
                let room = places.map(|places| places + servers);
                check(&mut faults, &model(&M, shape, load, servers, room));
                check(&mut faults, &model(shape, &M, load, servers, room));
            }
        }
    }
    for load in [0.5, 0.995] {
        check(&mut faults, &model(&M, &Shape::Deterministic, load, 20_000, None));
        check(&mut faults, &model(&Shape::Deterministic, &M, load, 20_000, None));
    }
    check(&mut faults, &model(&Shape::erlang(2), &h2(), 0.8, 2, Some(10_000_000)));
    faults.assert_none();
}

/// Simpson's rule over the tail gives the mean, and over 2t times the tail the second moment.
#[test]
fn tails_add_up_to_the_means_and_the_variance() {
    let mut faults = Faults::default();
    let mut queues: Vec<Queue> =
        examples().iter().flat_map(|g| [model(&M, g, 0.5, 1, None), model(g, &M, 0.6, 3, Some(9))]).collect();
    queues.extend([model(&h2(), &Shape::erlang(3), 0.6, 3, None), model(&M, &Shape::Deterministic, 0.8, 4, None)]);
    queues.push(Queue { theta: 0.6, ..model(&Shape::erlang(2), &h2(), 1.1, 2, None) });
    // t = u³ spends the points where the tail moves.
    let (step, points) = (8.0 / 3000.0, 0..=3000);
    let times: Vec<f64> = points.clone().map(|i| (f64::from(i) * step).powi(3)).collect();
    let weights = points.map(|i| f64::from(2 + 2 * (i % 2)) * step * (f64::from(i) * step).powi(2));
    for queue in queues {
        let solution = solved(&queue);
        let (m, var_wait) = (solution.summary().measures, solution.summary().var_wait);
        let area = |tail: &[f64], power| {
            tail.iter().zip(weights.clone()).zip(&times).map(|((p, w), t)| p * w * t.powi(power)).sum::<f64>()
        };
        let [wait, sojourn] = [Delay::Wait, Delay::Sojourn].map(|delay| tail(&*solution, delay, &times).unwrap());
        let spread = 2.0 * area(&wait, 1) - m.wq * m.wq;
        let got = [wait[0], area(&wait, 0), spread];
        faults.near(&got, &[m.p_wait, m.wq, var_wait.unwrap_or(spread)], 1e-4, 0.0, &label(&queue));
        let jumps = if queue.service.atoms().is_some() { 5e-3 } else { 1e-5 };
        faults.near(&[area(&sojourn, 0)], &[m.w], jumps, 0.0, &label(&queue));
    }
    faults.assert_none();
}

#[test]
fn the_textbook_approximations_are_close_in_heavy_traffic() {
    for (servers, name) in [(1, "Krämer"), (4, "Allen")] {
        let queue = model(&Shape::erlang(2), &Shape::erlang(2), 0.9, servers, None);
        let (exact, textbook) = (solved(&queue), queue::textbook(&queue, &Work::full()).unwrap().unwrap());
        let truth = exact.summary().measures.wq;
        assert!(textbook.name.starts_with(name));
        assert!((textbook.approximation.wq / truth - 1.0).abs() < 0.08);
        assert_eq!(exact.summary().wq_bound.map(|bound| bound > truth), (servers == 1).then_some(true));
    }
    let too_many = solved(&model(&M, &Shape::lognormal(2.0), 0.999, 100_000, None));
    assert_eq!((too_many.summary().method, &*too_many.summary().method_name), (Method::Approximate, "Allen–Cunneen"));
    let reversed = solved(&Queue { discipline: Discipline::Lcfs, ..model(&M, &h2(), 0.9, 1, None) });
    assert!(states(&*reversed, Observer::Clock, 3).is_some() && tail(&*reversed, Delay::Wait, &[1.0]).is_none());
}

#[test]
fn a_summary_costs_a_small_part_of_a_frame() {
    let cases = [
        (model(&M, &Shape::lognormal(2.0), 0.9, 1, None), 1e3),
        (model(&Shape::lognormal(2.0), &M, 0.9, 1, None), 1e5),
        (model(&Shape::Deterministic, &M, 0.9, 5, None), 3e4),
        (model(&M, &Shape::Deterministic, 0.9, 5, None), 6e4),
        (model(&Shape::erlang(4), &h2(), 0.9, 4, None), 5e5),
    ];
    for (queue, allowance) in cases {
        let work = Work::full();
        queue::solve(&queue, &work).unwrap();
        assert!(work.spent() < allowance, "{}: {}", label(&queue), work.spent());
    }
}

#[test]
fn a_small_phase_type_transient_fits_a_frame() {
    let (queue, work) = (model(&Shape::erlang(2), &Shape::erlang(3), 0.8, 1, None), Work::full());
    let times: Vec<f64> = (0..160).map(|i| 0.4 * f64::from(i)).collect();
    let mut masses = Vec::new();
    queue::evolve(
        &queue,
        0,
        Observations::new(&times, &work, &mut |shot| masses.push(shot.mass().iter().sum::<f64>())),
    )
    .unwrap();
    assert!(masses.len() == times.len() && masses.iter().all(|mass| (mass - 1.0).abs() < 1e-12));
    assert!(work.spent() < 8e6, "{}", work.spent());
}
