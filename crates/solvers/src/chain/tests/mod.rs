mod earning;

use formats::input::matrix::WrittenMatrix;
use formats::scenario::Scenario;
use formats::scenario::chain::{from_table, generator};
use models::queue::Queue;
use numerics::dense::{Matrix, dot};
use numerics::testing::{assert_near, random, seeded};
use proptest::prelude::*;
use serde_json::{Value, json};

use super::*;

fn chain(scenario: &Value) -> Result<Chain> {
    Ok(Scenario::from_json(&scenario.to_string())?.model.chain().unwrap().clone())
}

fn typed(model: &str, matrix: &str) -> Chain {
    chain(&json!({"model": model, "matrix": matrix})).unwrap()
}

/// The diagonal of `rates` is left to fill itself.
fn from_rates(rates: &Matrix, clock: Clock) -> Chain {
    let mut table = WrittenMatrix { size: rates.rows(), values: rates.cells().to_vec(), ..WrittenMatrix::default() };
    table.values.iter_mut().step_by(rates.rows() + 1).for_each(|value| *value = f64::NAN);
    from_table(table, clock).unwrap()
}

fn report(chain: &Chain, ask: &Value) -> Report {
    answer(chain, &formats::scenario::ask::from_json(&ask.to_string()).unwrap(), &Work::full()).unwrap()
}

#[test]
fn relaxation_times_match_known_eigenvalues() {
    let known = [
        ("ctmc", "[,2;3,]", 0.2),
        // −3/2 ± i√3/2.
        ("ctmc", "[,1,;,,1;1,,]", 2.0 / 3.0),
        ("ctmc", "[,1,,;1,,1e-20,;,1e-20,,1;,,1,]", 1e20),
        ("ctmc", "[,1,;1,,2;,,]", 1.0 / (2.0 - 2_f64.sqrt())),
        ("ctmc", "[,4,;,,4;,,]", 0.25),
        ("dtmc", "[.1 .9;.8 .2]", -1.0 / 0.7_f64.ln()),
        ("dtmc", "[.3 .7;.3 .7]", 0.0),
    ];
    for (model, matrix, time) in known {
        assert_near(&[report(&typed(model, matrix), &json!({})).relaxation_time.unwrap()], &[time], 1e-9 * time);
    }
    assert_eq!(report(&typed("dtmc", "[0 1;1 0]"), &json!({})).relaxation_time, Some(f64::INFINITY));
}

#[test]
fn a_queue_opens_as_its_generator() {
    let plain = Queue::markovian(0.3, 1.0, Some(1), Some(79));
    let opened = report(&chain(&generator(&plain, &Work::full()).unwrap().into()).unwrap(), &json!({}));
    let gap = 1.3 - 2.0 * 0.3_f64.sqrt() * (std::f64::consts::PI / 80.0).cos();
    assert_near(&[opened.relaxation_time.unwrap() * gap, opened.pi.unwrap()[79] / 0.3_f64.powi(79)], &[1.0, 0.7], 1e-8);

    let queue = Queue { population: Some(3), theta: 0.5, ..Queue::markovian(2.0, 1.0, Some(2), None) };
    let opened = chain(&generator(&queue, &Work::full()).unwrap().into()).unwrap();
    assert_eq!([opened.rates.row(1), opened.rates.row(3)], [[1.0, 0.0, 4.0, 0.0], [0.0, 0.0, 2.5, 0.0]]);
    assert_eq!(generator(&Queue::markovian(1.0, 2.0, Some(1), None), &Work::full()).unwrap_err().field(), "K");
}

#[test]
fn slow_transitions_survive_very_long_horizons() {
    let wells = typed("ctmc", "[,1e10,,;1e10,,1e-20,;,1e-20,,1e10;,,1e10,]");
    let pi_t = report(&wells, &json!({"times": [1e20, 1e300, 0]})).pi_t.unwrap();
    let left = 0.25 * (1.0 + (-1.0_f64).exp());
    assert_near(
        &pi_t.concat(),
        &[left, left, 0.5 - left, 0.5 - left, 0.25, 0.25, 0.25, 0.25, 1.0, 0.0, 0.0, 0.0],
        1e-12,
    );
    let cycle = typed("dtmc", "[0 1 0;0 0 1;1 0 0]");
    assert_eq!(report(&cycle, &json!({"times": [1e15]})).pi_t.unwrap()[0], [0.0, 1.0, 0.0]);
}

#[test]
fn a_target_that_may_be_missed_takes_for_ever() {
    let ruin = typed("dtmc", "[1 0 0 0;.5 0 .5 0;0 0 0 1;0 0 0 1]");
    assert_eq!(passage_times(&ruin, 3, &Work::full()).unwrap(), [f64::INFINITY, f64::INFINITY, 1.0, 0.0]);
    assert_eq!(passage_times(&ruin, 2, &Work::full()).unwrap()[3], f64::INFINITY);
}

#[test]
fn a_chain_that_has_mixed_costs_no_more_at_a_later_time() {
    let dense = from_rates(&random(150, 150, 1.0, 9), Clock::Continuous);
    let cost = |time: f64| {
        let work = Work::full();
        answer(&dense, &Ask { times: Some(vec![time]), ..Ask::default() }, &work).unwrap();
        work.spent()
    };
    assert!(cost(1e12) < 1.01 * cost(10.0) && cost(10.0) < 3e6);
}

#[test]
fn an_ask_that_does_not_fit_names_its_key() {
    let coin = typed("dtmc", "[.5 .5;.5 .5]");
    for (key, value) in [
        ("start", json!(2)),
        ("start", json!([1])),
        ("target", json!(2)),
        ("avoid", json!(2)),
        ("avoid", json!("edge")),
        ("states", json!([5])),
        ("times", json!([0.5])),
    ] {
        let ask = formats::scenario::ask::from_json(&json!({key: value}).to_string()).unwrap();
        assert_eq!(answer(&coin, &ask, &Work::full()).unwrap_err().field(), key);
    }
}

#[test]
fn an_ask_may_name_states_by_label() {
    let matrix = [[0.2, 0.8, 0.0], [0.1, 0.3, 0.6], [0.5, 0.0, 0.5]];
    let house = chain(&json!({"model": "dtmc", "matrix": matrix, "labels": ["hall", "door", "1"]})).unwrap();
    let named = json!({"start": "door", "target": "1", "states": ["hall", 1, "1", "2"], "times": [2]});
    let numbered = json!({"start": 1, "target": 2, "states": [0, 1, 2, 2], "times": [2]});
    assert_eq!(report(&house, &named), report(&house, &numbered));
    let ask = formats::scenario::ask::from_json(r#"{"target": "roof"}"#).unwrap();
    let error = answer(&house, &ask, &Work::full()).unwrap_err();
    assert!(error.field() == "target" && error.message().contains("“hall”, “door”"), "{error}");
    let (queue, ask) =
        (Queue::markovian(1.0, 2.0, Some(1), None), formats::scenario::ask::from_json(r#"{"start": "door"}"#).unwrap());
    assert_eq!(crate::queue::answer(&queue, &ask, &Work::full()).unwrap_err().field(), "start");
}

fn chains() -> impl Strategy<Value = Chain> {
    (1..12_usize, 0.05..0.7, any::<u64>(), any::<bool>()).prop_map(|(size, filled, seed, is_discrete)| {
        let rates = random(size, size, filled, seed).scaled(1.0 / size as f64);
        from_rates(&rates, if is_discrete { Clock::Discrete } else { Clock::Continuous })
    })
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn classes_are_the_sets_that_reach_each_other(chain in chains()) {
        let mut reach = (*chain.rates).clone();
        reach.add_to_diagonal(1.0);
        let reach = (0..4).fold(reach, |reach, _| &reach * &reach);
        for class in Analysis::new(&chain, &Work::full()).unwrap().classes {
            let first = class.states[0];
            let reached: Vec<usize> = (0..chain.size()).filter(|&to| reach[(first, to)] > 0.0).collect();
            prop_assert_eq!(class.recurrent, reached == class.states);
            prop_assert_eq!(class.states, reached.into_iter().filter(|&to| reach[(to, first)] > 0.0).collect::<Vec<_>>());
        }
    }

    #[test]
    fn iteration_and_squaring_and_elimination_agree(chain in chains()) {
        let work = Work::full();
        let start = start_distribution(&chain, None).unwrap();
        let times = [3.0, 0.0, 40.0, 1001.0, 1e14];
        let pi_t = distributions(&chain, &start, &times, None, &work).unwrap();
        for (pi, time) in pi_t.iter().zip(times) {
            assert_near(pi, transition_matrix(&chain, time, &work).unwrap().row(0), 1e-12);
        }
        assert_near(&pi_t[4], &limit(&chain, &start, &work).unwrap(), 1e-12);
        assert_near(&report(&chain, &json!({"times": times})).pi_t.unwrap().concat(), &pi_t.concat(), 1e-11);
        let analysis = Analysis::new(&chain, &work).unwrap();
        assert_near(&analysis.inflows(&chain), &analysis.outflows(&chain), 1e-14);
    }

    #[test]
    fn a_return_is_one_stay_and_one_passage(chain in chains()) {
        let Some(return_times) = report(&chain, &json!({})).return_time.filter(|_| chain.size() > 1) else { return Ok(()) };
        let onward = dot(chain.rates.row(0), &passage_times(&chain, 0, &Work::full()).unwrap());
        assert_near(&[(1.0 + onward) / chain.rates.row_sums()[0] / return_times[0]], &[1.0], 1e-12);
    }
}
