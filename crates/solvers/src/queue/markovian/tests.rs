use models::queue::Delay;
use numerics::birth_death::Observations;
use numerics::{Pmf, birth_death};
use proptest::prelude::*;

use super::*;
use crate::measure::Observer;

fn assert_close(got: f64, want: f64, tolerance: f64, what: &str) {
    assert!((got - want).abs() <= tolerance * want.abs() + 1e-290, "{what}: {got} against {want}");
}

/// The stationary distribution by the plain recursion, outward from the mode.
fn plain_pi(queue: &Queue) -> Vec<f64> {
    let (rates, last) = (Rates::of(queue), queue.last_state().unwrap());
    let mode = (0..last).find(|&n| rates.birth(n) < rates.death(n + 1)).unwrap_or(last);
    let mut pi = vec![1.0; last + 1];
    (mode..last).for_each(|n| pi[n + 1] = pi[n] * (rates.birth(n) / rates.death(n + 1)));
    (0..mode).rev().for_each(|n| pi[n] = pi[n + 1] * (rates.death(n + 1) / rates.birth(n)));
    let total: f64 = pi.iter().sum();
    pi.iter().map(|weight| weight / total).collect()
}

fn check_against_plain_sums(queue: &Queue) {
    let (pi, rates, work) = (plain_pi(queue), Rates::of(queue), Work::full());
    let solution = solve(queue, &work).unwrap();
    let mean = |value: &dyn Fn(usize) -> f64| pi.iter().enumerate().map(|(n, p)| p * value(n)).sum::<f64>();
    let (servers, got) = (queue.servers.unwrap(), solution.summary().measures);
    let (l, admitted) = (mean(&|n| n as f64), mean(&|n| rates.birth(n)));
    let offered = mean(&|n| rates.offered(n as f64));
    for (what, got, want) in [
        ("L", got.l, l),
        ("Lq", got.lq, mean(&|n| n.saturating_sub(servers) as f64)),
        ("W", got.w, l / admitted),
        ("variance", got.var_n, mean(&|n| (n as f64 - l).powi(2))),
        ("p_wait", got.p_wait, mean(&|n| if n < servers { 0.0 } else { rates.birth(n) }) / admitted),
        ("p_block", got.p_block, mean(&|n| rates.offered(n as f64) - rates.birth(n)) / offered),
        ("utilisation", got.utilisation, mean(&|n| n.min(servers) as f64) / servers as f64),
        ("flow", got.throughput + got.p_abandon * admitted, admitted),
    ] {
        assert_close(got, want, 1e-10, &format!("{what} of {queue:?}"));
    }
    let states: Vec<usize> = (0..pi.len()).step_by(1 + pi.len() / 50).collect();
    let seen = |observer| solution.probabilities(observer, &states, &work).unwrap().unwrap();
    for ((&n, clock), arrival) in states.iter().zip(seen(Observer::Clock)).zip(seen(Observer::Arrival)) {
        assert_close(clock, pi[n], 1e-10, "pi");
        assert_close(arrival, pi[n] * rates.offered(n as f64) / offered, 1e-10, "what arrivals see");
    }
    let (low, high) = solution.bulk(1e-4, &work).unwrap().unwrap();
    assert!(pi[low..=high].iter().sum::<f64>() >= 1.0 - 1.001e-4 && pi[low].min(pi[high]) > 1e-11);
}

/// A waiting customer's place in the queue, from the back; state 0 is service.
struct Place(Rates);

impl BirthDeathRates for Place {
    fn birth(&self, _: usize) -> f64 {
        0.0
    }

    fn death(&self, place: usize) -> f64 {
        self.0.leaving(self.0.servers + place as f64 - 1.0)
    }

    fn last(&self) -> Option<usize> {
        None
    }
}

/// Follows an arrival's place with the transient solver, and integrates both tails to their means.
fn check_delays(queue: &Queue) {
    let (rates, work) = (Rates::of(queue), Work::full());
    let solution = solve(queue, &work).unwrap();
    let (measures, servers) = (solution.summary().measures, queue.servers.unwrap());
    let tail = |delay, times: &[f64]| solution.tail(delay, times, &work).unwrap().unwrap();
    let joining: Vec<f64> = plain_pi(queue).iter().enumerate().map(|(n, p)| p * rates.birth(n)).skip(servers).collect();
    let total: f64 = joining.iter().sum();
    if total > 1e-200 {
        let times = [0.0, 0.1, 0.9, 1.1, 3.0].map(|share| share * measures.wq / measures.p_wait);
        let got = tail(Delay::Wait, &times);
        let start = Pmf::new(1, joining.iter().map(|flow| flow / total).collect());
        let mut check = |shot: birth_death::Snapshot| {
            let want = measures.p_wait * (-queue.theta * times[shot.index]).exp() * (1.0 - shot.at(0));
            assert!((got[shot.index] - want).abs() <= 3e-10 * measures.p_wait, "{got:?} against {want} in {queue:?}");
        };
        birth_death::evolve(&Place(rates), &start, Observations::new(&times, &work, &mut check)).unwrap();
    }
    // The trapezoid rule in ln t converges fast, if the tail has no cliff.
    let times: Vec<f64> = (-900..500).map(|k| measures.w * (f64::from(k) * 0.025).exp()).collect();
    let moment = |delay, power| {
        tail(delay, &times).iter().zip(&times).map(|(p, t)| 0.025 * f64::from(power) * t.powi(power) * p).sum::<f64>()
    };
    if measures.lq < 200.0 {
        assert_close(moment(Delay::Sojourn, 1), measures.w, 1e-8, "mean time in the system");
        if let Some(variance) = solution.summary().var_wait.filter(|_| measures.p_wait > 1e-200) {
            assert_close(moment(Delay::Wait, 2) - measures.wq.powi(2), variance, 1e-7, "variance of the wait");
        }
    }
}

fn finite_queues(most: f64) -> impl Strategy<Value = Queue> {
    let size = move || (0.0..most.ln()).prop_map(|x| x.exp() as usize);
    let load = prop_oneof![-8.0..8.0f64, -1.0..1.0f64, -0.01..0.01f64, Just(0.0)];
    (size(), size(), prop::option::of(size()), load, prop::option::of(-14.0..5.0f64), -40.0..40.0f64).prop_map(
        |(servers, places, sources, load, theta, scale)| {
            let (mu, population) = (scale.exp(), sources.map(|more| servers / 2 + more));
            let lambda = load.exp() * mu * servers as f64 / population.unwrap_or(1) as f64;
            let plain = Queue::markovian(lambda, mu, Some(servers), Some(servers + places - 1));
            Queue { population, theta: theta.map_or(0.0, |theta| mu * theta.exp()), ..plain }
        },
    )
}

fn extreme_queues() -> impl Strategy<Value = Queue> {
    let rate = || prop_oneof![(-30.0..30.0f64).prop_map(|x| 10f64.powf(x)), Just(1.0), Just(1e7)];
    let count = || prop::option::of(prop::sample::select(vec![1, 2, 1000, 9_999_999, 10_000_000]));
    (rate(), rate(), prop::option::of(rate()), count(), count(), count()).prop_map(|(lambda, mu, theta, s, k, n)| {
        let capacity = s.zip(k).map(|(s, k)| k.max(s));
        Queue { population: n, theta: theta.unwrap_or(0.0), ..Queue::markovian(lambda, mu, s, capacity) }
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, rng_seed: proptest::test_runner::RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn measures_match_plain_sums(queue in finite_queues(3e4)) {
        check_against_plain_sums(&queue);
    }

    #[test]
    fn delays_match_the_transient_solver_and_their_means(queue in finite_queues(600.0)) {
        check_delays(&queue);
    }

    #[test]
    fn the_settling_time_shows_the_settling(queue in finite_queues(300.0), share in 0.0..1.0f64) {
        let (pi, start) = (plain_pi(&queue), (share * queue.last_state().unwrap() as f64) as usize);
        let mut gaps = Vec::new();
        let times = [1.0, 25.0, 1e100].map(|factor| factor * settling_time(&queue, start));
        evolve(&queue, start, Observations::new(&times, &Work::limited(1e8), &mut |shot| {
            gaps.push(pi.iter().enumerate().map(|(n, p)| (shot.at(n) - p).abs()).sum::<f64>());
        })).unwrap();
        prop_assert!(gaps[0] < 0.06 && gaps[1] < 1e-10 && gaps[2] < 1e-12, "{gaps:?}");
    }

    #[test]
    fn extreme_queues_give_sound_answers_cheaply(queue in extreme_queues()) {
        let work = Work::limited(3e7);
        let solution = solve(&queue, &work).unwrap();
        let m = solution.summary().measures;
        prop_assert!([m.p_block, m.p_wait, m.p_abandon, m.utilisation].iter().all(|p| (0.0..=1.0).contains(p)), "{m:?}");
        prop_assert!([m.l, m.lq, m.w, m.wq, m.var_n, m.throughput].iter().all(|&x| x >= 0.0), "{m:?}");
        prop_assert_eq!(m.w.is_finite() && m.var_n.is_finite(), solution.summary().stable);
        let horizon = settling_time(&queue, 0);
        prop_assert!(horizon > 0.0 && horizon.is_finite(), "{horizon}");
        if m.lq < 1e11 {
            let tail = solution.tail(Delay::Sojourn, &[0.0, m.w / 2.0, 4.0 * m.w, 1e308], &work).unwrap().unwrap();
            // Markov's inequality bounds the third.
            prop_assert!(tail[0] > 1.0 - 1e-9 && tail[1] + 1e-9 >= tail[2] && tail[2] <= 0.25 && tail[3] == 0.0, "{tail:?}");
        }
    }
}

#[test]
fn endless_queues_are_the_limit_of_long_ones() {
    for (lambda, servers, theta) in [(4.5, 5, 0.0), (4.0, 5, 0.0), (0.5, 1, 0.0), (9e3, 8000, 0.1), (7.0, 3, 2.0)] {
        let solved = |capacity| {
            let queue = Queue { theta, ..Queue::markovian(lambda, 1.0, Some(servers), capacity) };
            let solution = solve(&queue, &Work::full()).unwrap();
            let w = solution.summary().measures.w;
            (w, solution.tail(Delay::Sojourn, &[w], &Work::full()).unwrap().unwrap()[0])
        };
        let (endless, long) = (solved(None), solved(Some(10_000_000)));
        assert_close(endless.0, long.0, 1e-12, "W");
        assert_close(endless.1, long.1, 1e-10, "tail");
    }
}

#[test]
fn rates_equal_but_for_rounding_are_unstable() {
    assert!(!solve(&Queue::markovian(0.3, 0.1, Some(3), None), &Work::full()).unwrap().summary().stable);
}

#[test]
fn the_busy_period_of_one_server_is_the_mean_time_in_the_system() {
    for lambda in [1e-12, 0.5, 0.999] {
        let solution = solve(&Queue::markovian(lambda, 1.0, Some(1), None), &Work::full()).unwrap();
        assert_close(solution.summary().busy_period.unwrap(), 1.0 / (1.0 - lambda), 1e-11, "busy period");
    }
}

fn transient_work(queue: &Queue, start: usize, horizon: f64) -> f64 {
    let (work, times) = (Work::full(), (0..=200).map(|k| horizon * f64::from(k) / 200.0).collect::<Vec<_>>());
    assert!(evolve(queue, start, Observations::new(&times, &work, &mut |_| {})).unwrap() < 1e-9);
    work.spent()
}

#[test]
fn a_dragged_transient_fits_a_frame_and_a_longer_horizon_costs_no_more() {
    for queue in [Queue::markovian(95.0, 1.0, Some(100), Some(1000)), Queue::markovian(0.95, 1.0, Some(1), None)] {
        let horizon = settling_time(&queue, 0);
        for factor in [1.0, 10.0, 1000.0, 1e200] {
            let spent = transient_work(&queue, 0, factor * horizon);
            assert!(spent < if factor < 100.0 { 1e6 } else { 3e6 }, "{spent} at {factor}");
        }
    }
}

#[test]
fn the_widest_queues_reach_their_limit_at_once() {
    for (lambda, mean) in [(1.0, 5e5), (2.0, 999_999.0), (1e-20, 1e-20)] {
        let (queue, mut means) = (Queue::markovian(lambda, 1.0, Some(1), Some(1_000_000)), Vec::new());
        evolve(&queue, 3, Observations::new(&[0.0, 1e300], &Work::limited(2e7), &mut |shot| means.push(shot.mean)))
            .unwrap();
        assert_eq!(means[0], 3.0);
        assert_close(means[1], mean, 1e-10, "mean");
    }
}

#[test]
fn a_rare_slow_state_is_not_taken_for_settled() {
    // The queue looks settled by t = 10, but state 0 fills at the rate μ until t is near 1/λ.
    let queue = Queue { theta: 1.0, ..Queue::markovian(1e-5, 1e-12, Some(1), None) };
    let mut empty = Vec::new();
    evolve(&queue, 1, Observations::new(&[1e4, 1e9], &Work::full(), &mut |shot| empty.push(shot.at(0)))).unwrap();
    assert_close(empty[0], -1e-7 * (-0.1f64).exp_m1(), 1e-4, "filling");
    assert_close(empty[1], 1e-7, 1e-4, "full");
    let vast = Queue::markovian(1e30, 1e-30, None, None);
    assert!(evolve(&vast, 0, Observations::new(&[1e300], &Work::full(), &mut |_| {})).unwrap_err().is_over_budget());
}

#[test]
fn a_hopeless_horizon_is_refused_before_any_work() {
    let work = Work::full();
    let refusal = evolve(&Queue::markovian(2.0, 1.0, Some(1), None), 0, Observations::new(&[1e12], &work, &mut |_| {}))
        .unwrap_err();
    assert!(refusal.is_over_budget() && work.spent() == 0.0);
}
