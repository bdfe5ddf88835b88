//! Visits, the chance of one state before another, and rewards.

use models::chain::Rewards;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::*;

const RUIN: &str = "[1 0 0 0 0;.6 0 .4 0 0;0 .6 0 .4 0;0 0 .6 0 .4;0 0 0 0 1]";
const ENDLESS: f64 = f64::INFINITY;

fn earning(chain: &Chain, reward: &[f64], discount: f64) -> Chain {
    Chain { rewards: Rewards { per_state: Some(reward.to_vec()), discount }, ..chain.clone() }
}

fn earnings(chain: &Chain, reward: &[f64], discount: f64) -> Earnings {
    let (chain, work) = (earning(chain, reward, discount), Work::full());
    Earnings::new(&chain, &Analysis::new(&chain, &work).unwrap(), reward, &work).unwrap()
}

/// P, or I + Q: the test chains' rates out add up to less than 1.
fn one_step(chain: &Chain) -> Matrix {
    let mut step = (*chain.rates).clone();
    (0..chain.size()).for_each(|state| step[(state, state)] = 1.0 - chain.exit_rate(state));
    step
}

#[test]
fn the_gambler_is_ruined_as_the_formula_says() {
    let ruin = typed("dtmc", RUIN);
    let chance = |ask: Value| report(&ruin, &ask).hit_probability.unwrap();
    let formula = |stake: i32, goal: i32| (1.5_f64.powi(stake) - 1.0) / (1.5_f64.powi(goal) - 1.0);
    let found = [
        chance(json!({"start": 2, "target": 4})),
        chance(json!({"start": 2, "target": 4, "avoid": 1})),
        chance(json!({"start": [0.5, 0, 0, 0.5, 0], "target": "4", "avoid": "0"})),
    ];
    assert_near(&found, &[formula(2, 4), formula(1, 3), formula(3, 4) / 2.0], 1e-15);
    let certain = [(3, 3, 1), (1, 3, 1), (0, 3, 1), (1, 3, 2)]
        .map(|(start, target, avoid)| chance(json!({"start": start, "target": target, "avoid": avoid})));
    assert_eq!(certain, [1.0, 0.0, 0.0, 0.0]);
    for (ask, key) in [(r#"{"target": 1, "avoid": 1}"#, "avoid"), (r#"{"avoid": 1}"#, "target")] {
        let ask = formats::scenario::ask::from_json(ask).unwrap();
        assert_eq!(answer(&ruin, &ask, &Work::full()).unwrap_err().field(), key);
    }
}

#[test]
fn a_recurrent_state_is_visited_for_ever_or_never() {
    let times = |chain: &Chain, start: Value| report(chain, &json!({"start": start})).time_in_state.unwrap();
    assert_eq!(times(&typed("dtmc", RUIN), json!(0)), [ENDLESS, 0.0, 0.0, 0.0, 0.0]);
    let periodic = typed("dtmc", "[.5 .5 0 0;0 0 1 0;0 1 0 0;0 0 0 1]");
    assert_eq!(times(&periodic, json!(0)), [2.0, ENDLESS, ENDLESS, 0.0]);
    assert_eq!(times(&periodic, json!([0.5, 0, 0, 0.5])), [1.0, ENDLESS, ENDLESS, ENDLESS]);
    // The chance of the last state is 10⁻⁴⁰⁰.
    let remote = typed("ctmc", "[,,,;1e100,,1e-100,;1e100,,,1e-100;,,,]");
    assert_eq!(times(&remote, json!(1))[3], ENDLESS);
    assert_eq!(earnings(&remote, &[0.0, 0.0, 0.0, 1.0], 0.0).totals[1], ENDLESS);
}

#[test]
fn an_undiscounted_total_is_finite_infinite_or_undefined() {
    let totals = |chain: &Chain, reward: &[f64]| format!("{:.3?}", earnings(chain, reward, 0.0).totals);
    let fork = typed("dtmc", "[1 0 0;.25 .5 .25;0 0 1]");
    assert_eq!(totals(&fork, &[0.0, -3.0, 0.0]), "[0.000, -6.000, 0.000]");
    assert_eq!(totals(&fork, &[0.0, -3.0, 1.0]), "[0.000, inf, inf]");
    assert_eq!(totals(&fork, &[-1.0, -3.0, 5.0]), "[-inf, NaN, inf]");
    assert_near(&earnings(&fork, &[-1.0, -3.0, 5.0], 0.0).rates, &[-1.0, 2.0, 5.0], 1e-15);
    let swing = typed("dtmc", "[0 1;1 0]");
    assert_eq!(totals(&swing, &[1.0, -1.0]), "[NaN, NaN]");
    assert_eq!(totals(&swing, &[1.0, -2.0]), "[-inf, -inf]");
}

#[test]
fn a_tiny_discount_and_stiff_rates_keep_their_digits() {
    let [up, down] = [1e-9, 1e9];
    let stiff = typed("ctmc", "[,1e-9;1e9,]");
    for rate in [1e-300, 1e-12, 1.0, 1e25] {
        let exact = [up / rate / (rate + up + down), (rate + up) / rate / (rate + up + down)];
        let totals = earnings(&stiff, &[0.0, 1.0], rate).totals;
        assert_near(&[totals[0] / exact[0], totals[1] / exact[1]], &[1.0; 2], 1e-14);
        // With no gain, R is an eigenvector of Q.
        let totals = earnings(&typed("ctmc", "[,.1,;.3,,;1,,]"), &[1.0, -3.0, 0.0], rate).totals;
        let scaled = [totals[0], totals[1], totals[2] * (1.0 + rate)].map(|total| total * (rate + 0.4));
        assert_near(&scaled, &[1.0, -3.0, 1.0], 1e-14);
        let swing = earnings(&typed("dtmc", "[0 1;1 0]"), &[1.0, -1.0], rate).totals;
        assert_near(&swing, &[1.0, -1.0].map(|sign| sign * (1.0 + rate) / (2.0 + rate)), 1e-14);
    }
}

#[test]
fn a_long_walk_keeps_a_tiny_chance() {
    let rate = |from: usize, to: usize| f64::from(to == from + 1) + 2.0 * f64::from(to + 1 == from);
    let walk = from_rates(&Matrix::from_fn(300, 300, rate), Clock::Continuous);
    let chance = hit_chances(&walk, 299, Some(0), &Work::full()).unwrap()[1];
    assert_near(&[chance * 2_f64.powi(299)], &[1.0], 1e-12);
}

#[test]
fn simulated_paths_earn_the_discounted_total() {
    let chain = typed("ctmc", "[,2,1,;1,,2,.5;,1,,3;,,,]");
    let (reward, rate, paths) = ([10.0, -2.0, 4.0, 1.0], 0.3, 40_000);
    let (mut random, jumps) = (Pcg64Mcg::seed_from_u64(1), jump_matrix(&chain));
    let (mut total, mut stays) = (0.0, [0.0; 4]);
    for _ in 0..paths {
        let (mut state, mut worth) = (0, 1.0);
        while worth > 0.0 {
            let later = worth * (1.0 - random.random::<f64>()).powf(rate / chain.exit_rate(state));
            (total, worth) = (total + reward[state] * (worth - later) / rate, later);
            stays[state] += 1.0 / f64::from(paths);
            let mut chance: f64 = random.random();
            let is_chosen = |share: &f64| {
                chance -= share;
                chance < 0.0
            };
            state = jumps.row(state).iter().position(is_chosen).unwrap();
        }
    }
    assert_near(&[total / f64::from(paths)], &earnings(&chain, &reward, rate).totals[..1], 0.08);
    let (visits, start) = (Visits::new(&chain, None, &Work::full()).unwrap(), [1.0, 0.0, 0.0, 0.0]);
    assert_near(&stays, &visits.stays(&start, &visits.times(&start)), 0.02);
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn value_iteration_gives_the_discounted_totals(chain in chains(), seed: u64, rate in 0.05..2.0) {
        let reward: Vec<f64> = random(1, chain.size(), 0.8, seed).cells().iter().map(|x| x - 0.4).collect();
        let (step, now) = (one_step(&chain), if chain.clock == Clock::Discrete { 1.0 + rate } else { 1.0 });
        let improve = |values: Vec<f64>, _| {
            (0..chain.size()).map(|state| (now * reward[state] + dot(step.row(state), &values)) / (1.0 + rate)).collect()
        };
        assert_near(&earnings(&chain, &reward, rate).totals, &(0..800).fold(reward.clone(), improve), 1e-11);

        let start = vec![1.0 / chain.size() as f64; chain.size()];
        let found = report(&earning(&chain, &reward, rate), &json!({"start": start})).reward_rate.unwrap();
        assert_near(&[found], &[dot(&limit(&chain, &start, &Work::full()).unwrap(), &reward)], 1e-13);
    }

    #[test]
    fn summed_powers_give_the_visits_and_the_totals(chain in chains()) {
        // Σ Pⁿ over 2³⁰ steps, by doubling.
        let (mut power, mut sum) = (one_step(&chain), Matrix::identity(chain.size()));
        for _ in 0..30 {
            (sum, power) = (&sum * &power + &sum, &power * &power);
        }
        let times = report(&chain, &json!({})).time_in_state.unwrap();
        for (time, summed) in times.iter().zip(sum.row(0)) {
            let agrees = if time.is_finite() { (time - summed).abs() <= 1e-9 * summed } else { *summed > 1e3 };
            prop_assert!(agrees, "{time} against {summed}");
        }
        let reward: Vec<f64> = times.iter().zip(1..).map(|(time, n)| f64::from(n * i32::from(time.is_finite()))).collect();
        let summed = dot(sum.row(0), &reward);
        assert_near(&earnings(&chain, &reward, 0.0).totals[..1], &[summed], 1e-9 * summed);
    }

    #[test]
    fn a_stopped_chain_ends_in_the_state_that_comes_first(chain in chains()) {
        prop_assume!(chain.size() > 2);
        let mut stopped = (*chain.rates).clone();
        [1, 2].into_iter().for_each(|state| stopped.row_mut(state).fill(0.0));
        let late = transition_matrix(&from_rates(&stopped, chain.clock), 1e14, &Work::full()).unwrap();
        let ends: Vec<f64> = (0..chain.size()).map(|from| late[(from, 1)]).collect();
        assert_near(&hit_chances(&chain, 1, Some(2), &Work::full()).unwrap(), &ends, 1e-12);
    }

    #[test]
    fn a_round_trip_spends_its_time_as_the_long_run_does(chain in chains()) {
        let Report { pi: Some(pi), return_time: Some(returns), .. } = report(&chain, &json!({})) else { return Ok(()) };
        prop_assume!(chain.size() > 1);
        let start = start_distribution(&chain, None).unwrap();
        let times = Visits::new(&chain, Some(0), &Work::full()).unwrap().times(&start);
        assert_near(&times.iter().map(|time| time / returns[0]).collect::<Vec<_>>(), &pi, 1e-12);
    }
}
