//! D/D/s/K against a count of every customer, in whole ticks.

use std::collections::VecDeque;

use super::*;
use crate::queue::SteadyState;

const D: Shape = Shape::Deterministic;

/// Follows a queue from empty with these times in ticks, and watches a period once it has filled.
/// Gives the measures, the waits, and the shares of K − 1 for the clock and for arrivals.
fn counted(gap: u64, service: u64, servers: usize, room: usize) -> ([f64; 10], Vec<f64>, [f64; 2]) {
    let period = gap * service * service.div_ceil(gap);
    let watched = period * room as u64..period * (room as u64 + 1);
    let (mut leaving, mut waits, mut present, mut found) = (VecDeque::new(), Vec::new(), Vec::new(), Vec::new());
    for now in 0..watched.end {
        leaving.retain(|&end| end > now);
        if now % gap == 0 {
            found.extend(watched.contains(&now).then_some(leaving.len()));
            if leaving.len() < room {
                let start = leaving.len().checked_sub(servers).map_or(now, |ahead| leaving[ahead]);
                leaving.push_back(start + service);
                waits.extend(watched.contains(&now).then_some((start - now) as f64));
            }
        }
        present.extend(watched.contains(&now).then_some(leaving.len()));
    }
    let mean =
        |counts: &[usize], of: &dyn Fn(usize) -> f64| counts.iter().map(|&n| of(n)).sum::<f64>() / counts.len() as f64;
    let (l, lq) = (mean(&present, &|n| n as f64), mean(&present, &|n| n.saturating_sub(servers) as f64));
    let (admitted, blocked) = (waits.len() as f64, mean(&found, &|n| f64::from(n == room)));
    let wq = waits.iter().sum::<f64>() / admitted;
    let p_wait = mean(&found, &|n| f64::from((servers..room).contains(&n))) / (1.0 - blocked);
    let (var_n, busy) = (mean(&present, &|n| (n as f64 - l).powi(2)), (l - lq) / servers as f64);
    let measures = [l, lq, wq + service as f64, wq, var_n, blocked, p_wait, 0.0, admitted / period as f64, busy];
    (measures, waits, [&present, &found].map(|counts| mean(counts, &|n| f64::from(n + 1 == room))))
}

#[test]
fn every_answer_matches_a_count_of_the_customers() {
    let (mut faults, work) = (Faults::default(), Work::full());
    for (gap, service) in [(1, 2), (2, 3), (1, 7), (3, 10), (4, 14), (7, 9), (5, 22)] {
        for servers in (1..=4).filter(|&servers| servers as u64 * gap < service) {
            for room in servers..servers + 7 {
                let rates = Queue::markovian(1.0 / gap as f64, 1.0 / service as f64, Some(servers), Some(room));
                let queue = Queue { arrival: D, service: D, ..rates };
                let (solution, what) = (solved(&queue), label(&queue));
                let (measures, mut waits, vacant) = counted(gap, service, servers, room);
                faults.near(&listed(&solution.summary().measures), &measures, 1e-12, 1e-12, &what);
                let mean = |of: &dyn Fn(f64) -> f64| waits.iter().map(|&w| of(w)).sum::<f64>() / waits.len() as f64;
                let variance = mean(&|wait| (wait - measures[3]).powi(2));
                faults.near(solution.summary().var_wait.as_slice(), &[variance], 1e-12, 1e-12, &what);
                for (observer, vacant) in [Observer::Clock, Observer::Arrival].into_iter().zip(vacant) {
                    let got = states(&*solution, observer, room + 2).unwrap();
                    faults.near(&got[room - 1..], &[vacant, 1.0 - vacant, 0.0], 0.0, 1e-12, &what);
                }
                // On every tick, where the jumps are, and between.
                let times: Vec<f64> = (0..2 * service * (room as u64 + 1)).map(|half| half as f64 / 2.0).collect();
                for (delay, own) in [(Delay::Wait, 0.0), (Delay::Sojourn, service as f64)] {
                    let want: Vec<f64> = times.iter().map(|&t| mean(&|wait| f64::from(wait + own > t))).collect();
                    faults.near(&tail(&*solution, delay, &times).unwrap(), &want, 0.0, 1e-12, &what);
                }
                waits.sort_by(f64::total_cmp);
                let levels = [0.25, 0.5, 0.875, 1.0];
                let want = levels.map(|p| waits[(p * waits.len() as f64).ceil() as usize - 1]);
                let got = SteadyState::new(queue, 0, &work).unwrap().quantiles(Delay::Wait, &levels, 1e-13, &work);
                faults.near(&got.unwrap().values, &want, 1e-11, 1e-12, &format!("{what}: quantiles"));
            }
        }
    }
    faults.assert_none();
}

#[test]
fn an_irrational_load_is_the_limit_of_fractions() {
    let mut faults = Faults::default();
    let [root, fraction] = [2f64.sqrt(), 47321.0 / 33461.0].map(|load| solved(&model(&D, &D, load, 1, Some(4))));
    faults.near(&listed(&root.summary().measures), &listed(&fraction.summary().measures), 0.0, 2e-5, "measures");
    let times = [1.1, 1.2, 1.3, 1.499];
    let [got, want] = [&root, &fraction].map(|solution| tail(&**solution, Delay::Wait, &times).unwrap());
    faults.near(&got, &want, 0.0, 3e-5, "tails");
    // A place stays vacant for half a gap.
    faults.near(&[root.summary().measures.l], &[4.0 - 0.5 / 2f64.sqrt()], 1e-15, 0.0, "L");
    assert!(root.summary().notes.is_empty() && fraction.summary().notes.len() == 1);
    faults.assert_none();
}

#[test]
fn the_simulator_breaks_ties_the_same_way() {
    let mut faults = Faults::default();
    for (lambda, mu, servers, room) in [(0.3, 0.1, 1, 1), (0.3, 0.1, 1, 4), (0.7, 0.2, 2, 5), (3f64.sqrt(), 1.0, 1, 3)]
    {
        let queue = Queue { arrival: D, service: D, ..Queue::markovian(lambda, mu, Some(servers), Some(room)) };
        let mut run = crate::simulator::SteadyRun::new(&queue, 1, &Work::full()).unwrap();
        run.advance(40_000, &Work::full()).unwrap();
        let exact = solved(&queue).summary().measures;
        faults.near(&listed(&exact), &listed(&run.estimates().mean), 5e-4, 1e-4, &label(&queue));
    }
    faults.assert_none();
}

#[test]
fn no_size_or_load_costs_more() {
    for load in [1.0 + 2e-15, 1.0 + 1e-9, 1.5, 1e17, 1e50] {
        for (servers, room) in [(1, 1), (1, 10_000_000), (9_999_999, 10_000_000), (10_000_000, 10_000_000)] {
            let queue = model(&D, &D, load, servers, Some(room));
            let solution = queue::solve(&queue, &Work::limited(2000.0)).unwrap().unwrap();
            let (m, what) = (solution.summary().measures, label(&queue));
            assert!(listed(&m).iter().all(|x| x.is_finite() && *x >= 0.0), "{what}: {m:?}");
            assert!((room as f64 - 1.0..=room as f64).contains(&m.l) && m.p_block <= 1.0, "{what}: {m:?}");
            let ends = [0.0, queue.longest(Delay::Sojourn).unwrap()];
            assert_eq!(tail(&*solution, Delay::Sojourn, &ends).unwrap(), [1.0, 0.0], "{what}");
        }
    }
}
