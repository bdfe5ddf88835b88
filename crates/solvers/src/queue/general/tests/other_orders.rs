//! The tails of M/M/s in other orders than first come, against their moments, Markov chains and the simulator.

use Discipline::*;

use super::*;
use crate::queue::SteadyState;
use crate::report::Method;
use crate::simulator::SteadyRun;

const M: Shape = Shape::Exponential;
const DELAYS: [Delay; 2] = [Delay::Wait, Delay::Sojourn];

fn ordered(discipline: Discipline, load: f64, servers: usize) -> Queue {
    Queue { discipline, ..model(&M, &M, load, servers, None) }
}

fn by_class(discipline: Discipline, load: f64, servers: usize, mus: [f64; 3]) -> Queue {
    let queue = with_classes(&model(&M, &M, load, servers, None), discipline, mus);
    Queue { lambda: load * servers as f64 / queue.mean_service(), ..queue }
}

/// One queue of each kind that has these tails.
fn queues(load: f64) -> Vec<Queue> {
    let plain = [(Lcfs, 1), (Lcfs, 3), (Siro, 1), (Siro, 3), (LcfsPreemptive, 1), (ProcessorSharing, 1)];
    let mut queues = plain.map(|(discipline, servers)| ordered(discipline, load, servers)).to_vec();
    queues.push(by_class(Priority, load, 3, [2.0; 3]));
    for mus in [[2.0; 3], [4.0, 1.0, 3.0], [0.5, 20.0, 3.0]] {
        queues.extend([Priority, PriorityPreemptive].map(|discipline| by_class(discipline, load, 1, mus)));
    }
    queues
}

/// In ln t the trapezoid rule is exact to rounding. The tails end like e^(−t(1 − ρ)²/4), in the slowest services.
#[test]
fn the_tails_add_up_to_the_means_and_the_variance() {
    let mut faults = Faults::default();
    for queue in [1e-6, 0.05, 0.5, 0.9, 0.999].into_iter().flat_map(queues) {
        let (solution, step) = (solved(&queue), 0.25);
        let end = 300.0 / (1.0 - queue.load()).powi(2);
        let times: Vec<f64> = (-110..).map(|i| (step * f64::from(i)).exp()).take_while(|&t| t < end).collect();
        let [wait, sojourn] = DELAYS.map(|delay| tail(&*solution, delay, &times).unwrap());
        let area = |tail: &[f64], power| tail.iter().zip(&times).map(|(p, t)| p * step * t.powi(power)).sum::<f64>();
        let (m, what) = (solution.summary().measures, label(&queue));
        faults.near(&[area(&wait, 1), area(&sojourn, 1)], &[m.wq, m.w], 1e-8, 0.0, &what);
        let square = solution.summary().var_wait.unwrap() + m.wq * m.wq;
        faults.near(&[2.0 * area(&wait, 2)], &[square], 1e-5, 0.0, &format!("{what}: variance"));
        let falls = |tail: &[f64]| tail.windows(2).all(|pair| pair[1] <= pair[0] + 1e-10);
        faults.check(falls(&wait) && falls(&sojourn), || format!("{what}: a tail rises"));
    }
    faults.assert_none();
}

/// P(a chain on 0, 1, … is still alive at t), by uniformisation. `rates` gives those up, down and out of a state.
fn survival(start: &[f64], rates: impl Fn(f64) -> [f64; 3], t: f64) -> f64 {
    let pace = 8.0;
    let (mut mass, mut weight, mut alive) = (start.to_vec(), (-pace * t).exp(), 0.0);
    for jumps in 1..1000 {
        alive += weight * mass.iter().sum::<f64>();
        let mut next = vec![0.0; mass.len() + 1];
        for (n, chance) in mass.iter().enumerate() {
            let [up, down, out] = rates(n as f64).map(|rate| chance * rate / pace);
            next[n + 1] += up;
            next[n.saturating_sub(1)] += down;
            next[n] += chance - up - down - out;
        }
        (mass, weight) = (next, weight * pace * t / f64::from(jumps));
    }
    alive
}

/// Each chain follows one customer, with μ = 2.
#[test]
fn the_tails_match_the_chain_of_one_customer() {
    let mut faults = Faults::default();
    for load in [0.1_f64, 0.7, 0.99] {
        let lambda = 2.0 * load;
        let found: Vec<f64> = (0..).map(|n| (1.0 - load) * load.powi(n)).take_while(|&p| p > 1e-15).collect();
        for t in [0.01, 1.0, 30.0] {
            let mut check = |discipline, delay, want: f64| {
                let queue = ordered(discipline, load, 1);
                faults.near(&tail(&*solved(&queue), delay, &[t]).unwrap(), &[want], 0.0, 1e-10, &label(&queue));
            };
            // The state counts those who will go first.
            let busy = survival(&[1.0], |n| if n == 0.0 { [lambda, 0.0, 2.0] } else { [lambda, 2.0, 0.0] }, t);
            check(Lcfs, Delay::Wait, load * busy);
            check(LcfsPreemptive, Delay::Sojourn, busy);
            // The state counts the rivals.
            let chosen = survival(&found, |n| [lambda, 2.0 * n / (n + 1.0), 2.0 / (n + 1.0)], t);
            check(Siro, Delay::Wait, load * chosen);
            check(ProcessorSharing, Delay::Sojourn, chosen);
            // On a clock that counts only the wait, state n has n + 1 rivals and time alone takes no time.
            let back = load / (1.0 + load);
            let mut start = found[1..].to_vec();
            start[0] += found[0] * back;
            let shared = |n: f64| match n {
                0.0 => [2.0 * lambda, 0.0, 2.0 + 2.0 * (1.0 - back)],
                _ => [lambda * (n + 2.0) / (n + 1.0), 2.0, 2.0 / (n + 1.0)],
            };
            check(ProcessorSharing, Delay::Wait, survival(&start, shared, t));
            let covered = |n: f64| if n == 0.0 { [lambda, 0.0, 2.0 * (1.0 - back)] } else { [lambda, 2.0, 0.0] };
            check(LcfsPreemptive, Delay::Wait, survival(&[back], covered, t));
        }
    }
    faults.assert_none();
}

#[test]
fn a_class_that_is_nearly_everyone_waits_as_under_first_come() {
    let (mut faults, times) = (Faults::default(), [0.0, 0.1, 2.0, 40.0, 3000.0]);
    for (discipline, servers) in [(Priority, 1), (Priority, 4), (PriorityPreemptive, 1)] {
        for (load, rank) in [(0.3, 0), (0.9, 1), (0.999, 2)] {
            let mut queue = by_class(discipline, load, servers, [2.0; 3]);
            queue.classes.iter_mut().for_each(|class| class.share = 1e-16);
            queue.classes[rank].share = 1.0;
            for delay in DELAYS {
                let [got, want] = [&queue, &queue.pooled()].map(|queue| tail(&*solved(queue), delay, &times).unwrap());
                faults.near(&got, &want, 0.0, 1e-10, &label(&queue));
            }
        }
    }
    faults.assert_none();
}

#[test]
fn tails_and_service_levels_match_the_simulator() {
    let (mut faults, work, times) = (Faults::default(), Work::full(), [0.0, 0.2, 1.5]);
    for (seed, queue) in (0..).zip(queues(0.6)) {
        let mut run = SteadyRun::new(&queue, seed, &work).unwrap();
        run.advance(200_000, &work).unwrap();
        let mut theory = SteadyState::new(queue.clone(), 0, &work).unwrap();
        for t in times {
            let tails = DELAYS.map(|delay| (theory.tail(delay, &[t], &work).unwrap(), run.tail(delay, &[t])[0]));
            for (exact, seen) in
                tails.into_iter().chain([(theory.service_level(t, &work).unwrap(), run.service_level(t))])
            {
                assert_eq!(exact.method, Method::Exact);
                faults.near(&exact.values, &[seen.mean], 0.0, 2.0 * seen.half_width + 1e-12, &label(&queue));
            }
        }
    }
    faults.assert_none();
}

#[test]
fn rescaling_time_changes_nothing() {
    let (mut faults, times) = (Faults::default(), [0.0, 0.3, 7.0]);
    for queue in queues(0.8) {
        for factor in [3e-29, 7e27] {
            let mut scaled = Queue { lambda: queue.lambda * factor, mu: queue.mu * factor, ..queue.clone() };
            scaled.classes.iter_mut().for_each(|class| class.mu = class.mu.map(|mu| mu * factor));
            for delay in DELAYS {
                let got = tail(&*solved(&scaled), delay, &times.map(|t| t / factor)).unwrap();
                faults.near(&got, &tail(&*solved(&queue), delay, &times).unwrap(), 0.0, 1e-10, &label(&queue));
            }
        }
    }
    faults.assert_none();
}

#[test]
fn extreme_loads_rates_and_times_give_falling_tails() {
    let (mut faults, times) = (Faults::default(), [0.0, 1e-300, 1e-100, 1e-30, 1e-5, 1.0, 1e9, 1e29, 1e90, 1e300]);
    for load in [1e-60, 0.5, 1.0 - 1e-5, 1.0 - 1e-14] {
        let apart = [[1e-30, 1.0, 1e30], [1e30, 1e-30, 1.0], [1e30, 1.0, 1e-30]];
        let apart = apart.map(|mus| [Priority, PriorityPreemptive].map(|order| by_class(order, load, 1, mus)));
        let large = [Lcfs, Siro].map(|discipline| ordered(discipline, load, 10_000_000));
        for queue in [queues(load), apart.concat(), large.to_vec()].concat() {
            let solution = solved(&queue);
            for delay in DELAYS {
                let Some(tail) = tail(&*solution, delay, &times) else {
                    assert!(queue.discipline == ProcessorSharing && load > 1.0 - 1e-6);
                    continue;
                };
                let falls = tail.windows(2).all(|pair| pair[1] <= pair[0] + 1e-9) && tail[9] == 0.0;
                let spread = solution.summary().var_wait.is_some_and(|variance| variance >= 0.0);
                faults.check(falls && spread, || format!("{} {delay:?}: {tail:?}", label(&queue)));
            }
        }
    }
    faults.assert_none();
}

#[test]
fn a_plot_fits_a_frame() {
    let mut faults = Faults::default();
    for queue in [0.05, 0.6, 0.95].into_iter().flat_map(queues) {
        let work = Work::full();
        let mut theory = SteadyState::new(queue.clone(), 0, &work).unwrap();
        let levels = DELAYS.map(|delay| theory.quantiles(delay, &[0.5, 0.95], 1e-5, &work).unwrap().values);
        let times: Vec<f64> = (0..81).map(|i| 1.5 * levels[1][1] * f64::from(i) / 80.0).collect();
        for delay in DELAYS {
            assert_eq!(theory.tail(delay, &times, &work).unwrap().method, Method::Exact);
        }
        faults.check(work.spent() < 4e6, || format!("{}: {}", label(&queue), work.spent()));
    }
    faults.assert_none();
}
