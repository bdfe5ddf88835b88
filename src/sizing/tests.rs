use proptest::prelude::*;

use super::*;
use crate::report::Method;
use crate::task::Task;

fn best(queue: &Queue, goal: Goal) -> Trial {
    match size(queue, goal, &Work::limited(3e9)).unwrap() {
        Sizing::Found { best, nearby } => {
            assert!(nearby.contains(&best));
            best
        }
        other => panic!("{other:?}"),
    }
}

fn meet(queue: &Queue, lever: Lever, target: Target) -> Sizing {
    size(queue, Goal::Meet(lever, target), &Work::limited(1e8)).unwrap()
}

#[test]
fn one_server_has_closed_forms() {
    let queue = Queue::markovian(0.5, 1.0, Some(1), None);
    // Wq = ρ/(1 − ρ), and π_K = 2⁻ᴷ⁻¹/(1 − 2⁻ᴷ⁻¹).
    assert_eq!(best(&queue, Goal::Meet(Lever::Lambda, Target::MeanWait(4.0))).setting, 0.8);
    assert_eq!(best(&queue, Goal::Meet(Lever::Lambda, Target::MeanWait(2.0))).setting, 0.666666);
    assert_eq!(best(&queue, Goal::Meet(Lever::Capacity, Target::Blocking(0.001))).setting, 9.0);
}

#[test]
fn ten_erlangs_need_the_lines_and_agents_of_the_tables() {
    let lines = Queue::markovian(10.0, 1.0, Some(1), Some(1));
    assert_eq!(best(&lines, Goal::Meet(Lever::Servers, Target::Blocking(0.01))).setting, 18.0);
    let agents = Queue::markovian(10.0 / 180.0, 1.0 / 180.0, None, None);
    let found = best(&agents, Goal::Meet(Lever::Servers, Target::ServedWithin { share: 0.8, time: 20.0 }));
    assert_eq!((found.setting, found.reading.method), (14.0, Method::Exact));
}

#[test]
fn those_who_give_up_are_not_served() {
    let queue = Queue { theta: 2.0, ..Queue::markovian(12.0, 1.0, Some(10), None) };
    let reading = Reading::take(&queue, Some(Target::ServedWithin { share: 0.5, time: 1e3 }), &Work::full()).unwrap();
    assert!((reading.shortfall / reading.measures.p_abandon - 1.0).abs() < 1e-6, "{reading:?}");
}

#[test]
fn targets_without_an_edge_say_which_kind_they_are() {
    let overloaded = Queue::markovian(2.0, 1.0, Some(1), Some(5));
    let Sizing::Unreachable(nearest) = meet(&overloaded, Lever::Capacity, Target::Blocking(0.1)) else { panic!() };
    assert_eq!(nearest.reading.shortfall, 0.5);
    let closed = Queue { population: Some(4), ..overloaded.clone() };
    assert!(matches!(meet(&closed, Lever::Lambda, Target::MeanWait(5.0)), Sizing::AlwaysMet(_)));
    assert_eq!(meet(&overloaded, Lever::Servers, Target::Blocking(0.0)), Sizing::Perfection);
    assert_eq!(best(&closed, Goal::Meet(Lever::Servers, Target::MeanWait(0.0))).setting, 4.0);
    let vast = Queue::markovian(1e9, 1.0, Some(1), None);
    assert!(matches!(meet(&vast, Lever::Servers, Target::MeanWait(1.0)), Sizing::Unreachable(_)));
}

#[test]
fn millions_of_servers_are_sized_by_the_square_root_rule() {
    let queue = Queue::markovian(4e6, 1.0, Some(1), None);
    let spare = best(&queue, Goal::LeastCost(Costs { server: 1.0, waiting: 1.0, loss: 0.0 })).setting - 4e6;
    assert!((0.8..0.9).contains(&(spare / 2000.0)), "{spare}");
}

#[test]
fn a_queue_without_theory_is_sized_by_simulation() {
    let queue =
        Queue { service: crate::dist::Shape::lognormal(2.0), theta: 1.0, ..Queue::markovian(4.0, 1.0, Some(2), None) };
    let found = best(&queue, Goal::Meet(Lever::Servers, Target::Abandonment(0.05)));
    assert!(found.reading.method == Method::Simulated && (6.0..=7.0).contains(&found.setting), "{found:?}");
}

#[test]
fn the_advice_says_what_to_change_or_why_nothing_will_do() {
    let advise = |lever, target| advise(Queue::markovian(4.0, 1.0, Some(2), Some(3)), Goal::Meet(lever, target));
    let more_lines = advise(Lever::Servers, Target::Blocking(0.01));
    assert_eq!(more_lines.offers[0].changes, [("s".to_owned(), 10.0), ("K".to_owned(), 10.0)]);
    assert_eq!(more_lines.rows[1].0, ["9", "0", "1.33%", "43.9%", "missed"]);
    let more_room = advise(Lever::Capacity, Target::Blocking(0.01));
    assert!(more_room.offers.is_empty() && more_room.reason.contains("at least 50% are turned away"));
}

/// 400 calls an hour, of 4.5 minutes each, with two minutes' patience.
fn call_centre(room: Option<usize>) -> Queue {
    Queue { theta: 0.5, ..Queue::markovian(400.0 / 60.0, 1.0 / 4.5, Some(3), room) }
}

fn advise(queue: Queue, goal: Goal) -> Advice {
    SizeIt { queue, unit: None, goal }.run(&Work::full(), &|_| {}).unwrap()
}

const EIGHTY_IN_TWENTY: Target = Target::ServedWithin { share: 0.8, time: 1.0 / 3.0 };

#[test]
fn where_room_binds_the_answer_lifts_it() {
    let free_losses = Goal::LeastCost(Costs { server: 1.0, waiting: 2.0, loss: 0.0 });
    let goals = [EIGHTY_IN_TWENTY, Target::MeanWait(0.2), Target::Abandonment(0.05)];
    for goal in goals.map(|target| Goal::Meet(Lever::Servers, target)).into_iter().chain([free_losses]) {
        let queue = |room| Queue { theta: if goal == free_losses { 0.0 } else { 0.5 }, ..call_centre(room) };
        let (cramped, endless) = (advise(queue(Some(10)), goal), advise(queue(None), goal));
        assert!(cramped.answer == endless.answer && cramped.answer >= Some(30.0), "{cramped:?}");
        assert!(cramped.caution.starts_with("K = 10 is what binds") && cramped.offers.len() == 1, "{cramped:?}");
        assert!(cramped.offers[0].changes.contains(&("K".into(), f64::INFINITY)));
    }
    assert_eq!(advise(call_centre(Some(10)), Goal::Meet(Lever::Servers, EIGHTY_IN_TWENTY)).answer, Some(32.0));
}

#[test]
fn those_turned_away_count_against_a_target_that_fits_the_room() {
    let advice = advise(call_centre(Some(34)), Goal::Meet(Lever::Servers, EIGHTY_IN_TWENTY));
    assert!(advice.caution.contains("count against the target") && advice.offers[1].caption == "Lift K, with s = 32");
    let found = best(&call_centre(Some(34)), Goal::Meet(Lever::Servers, EIGHTY_IN_TWENTY)).reading;
    assert!(found.shortfall > found.measures.p_block && found.shortfall <= 0.2, "{found:?}");
}

#[test]
fn neither_less_room_nor_more_arrivals_meets_a_target_by_turning_people_away() {
    let queue = Queue::markovian(0.5, 1.0, Some(1), Some(1));
    assert_eq!(best(&queue, Goal::Meet(Lever::Lambda, Target::MeanWait(4.0))).setting, 0.8);
    // With no waiting places the share lost is λ/(1 + λ).
    assert_eq!(best(&queue, Goal::Meet(Lever::Lambda, Target::Abandonment(0.2))).setting, 0.25);
    assert_eq!(best(&queue, Goal::Meet(Lever::Lambda, EIGHTY_IN_TWENTY)).setting, 0.25);
    for target in [Target::MeanWait(0.4), Target::ServedWithin { share: 0.6, time: 0.0 }] {
        assert!(matches!(meet(&queue, Lever::Capacity, target), Sizing::OnlyByTurningAway(_)));
    }
    assert_eq!(best(&queue, Goal::Meet(Lever::Capacity, Target::ServedWithin { share: 0.9, time: 50.0 })).setting, 3.0);
}

#[test]
fn a_wait_kept_short_by_impatience_is_pointed_out() {
    let advice = advise(call_centre(None), Goal::Meet(Lever::Servers, Target::MeanWait(2.0)));
    assert!(advice.headline == "s = 1, but 96.67% give up" && advice.caution.contains("served in time"), "{advice:?}");
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 40, rng_seed: proptest::test_runner::RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn searches_agree_with_trying_every_count(
        lambda in 0.1..30.0f64,
        capacity in prop::option::of(1..60usize),
        theta in prop::option::of(0.01..3.0f64),
        (waiting, loss, limit) in (0.0..5.0f64, 0.0..4.0f64, 0.001..0.5f64),
    ) {
        let queue = Queue { theta: theta.unwrap_or(0.0), ..Queue::markovian(lambda, 1.0, Some(1), capacity) };
        let every = |target| (1..80).map(f64::from).map(|setting| {
            Trial { setting, reading: Reading::take(&Lever::Servers.applied(&queue, setting), target, &Work::full()).unwrap() }
        }).collect::<Vec<_>>();
        let costs = Costs { server: 1.0, waiting, loss };
        let total = |trial: &Trial| costs.parts(&queue, trial).iter().sum::<f64>();
        let least = every(None).iter().map(total).fold(f64::INFINITY, f64::min);
        prop_assert_eq!(total(&best(&queue, Goal::LeastCost(costs))), least);
        let in_time = Target::ServedWithin { share: 1.0 - limit, time: 0.2 };
        for target in [Target::MeanWait(limit), Target::Blocking(limit), Target::Abandonment(limit), in_time] {
            let first = every(Some(target)).into_iter().find(|trial| trial.reading.meets(target));
            let fits = |trial: &Trial| capacity.is_none_or(|room| trial.setting <= room as f64);
            match first.filter(|trial| fits(trial) || target == Target::Blocking(limit)) {
                Some(first) => prop_assert_eq!(best(&queue, Goal::Meet(Lever::Servers, target)), first),
                None => prop_assert!(matches!(meet(&queue, Lever::Servers, target), Sizing::RoomBinds(_))),
            }
        }
    }
}
