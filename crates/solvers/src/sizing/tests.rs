use proptest::prelude::*;

use super::*;
use crate::report::Method;

fn best(queue: &Queue, goal: Goal) -> Trial {
    match size(queue, goal, &Work::limited(3e9)).unwrap() {
        Sizing::Found { best, nearby } => {
            assert!(nearby.contains(&best));
            best
        }
        other => panic!("{other:?}"),
    }
}

fn meet(queue: &Queue, variable: DecisionVariable, target: Target) -> Sizing {
    size(queue, Goal::Meet(variable, target), &Work::limited(1e8)).unwrap()
}

#[test]
fn one_server_has_closed_forms() {
    let queue = Queue::markovian(0.5, 1.0, Some(1), None);
    // Wq = ρ/(1 − ρ), and π_K = 2⁻ᴷ⁻¹/(1 − 2⁻ᴷ⁻¹).
    assert_eq!(best(&queue, Goal::Meet(DecisionVariable::Lambda, Target::MeanWait(4.0))).setting, 0.8);
    assert_eq!(best(&queue, Goal::Meet(DecisionVariable::Lambda, Target::MeanWait(2.0))).setting, 0.666666);
    assert_eq!(best(&queue, Goal::Meet(DecisionVariable::Capacity, Target::Blocking(0.001))).setting, 9.0);
}

#[test]
fn ten_erlangs_need_the_lines_and_agents_of_the_tables() {
    let lines = Queue::markovian(10.0, 1.0, Some(1), Some(1));
    assert_eq!(best(&lines, Goal::Meet(DecisionVariable::Servers, Target::Blocking(0.01))).setting, 18.0);
    let agents = Queue::markovian(10.0 / 180.0, 1.0 / 180.0, None, None);
    let found = best(
        &agents,
        Goal::Meet(
            DecisionVariable::Servers,
            Target::ServedWithin { share: 0.8, time: 20.0, giving_up: GivingUp::CountsAgainst },
        ),
    );
    assert_eq!((found.setting, found.evaluation.method), (14.0, Method::Exact));
}

#[test]
fn those_who_give_up_are_not_served() {
    let queue = Queue { theta: 2.0, ..Queue::markovian(12.0, 1.0, Some(10), None) };
    let evaluation = Evaluation::take(
        &queue,
        Some(Target::ServedWithin { share: 0.5, time: 1e3, giving_up: GivingUp::CountsAgainst }),
        &Work::full(),
    )
    .unwrap();
    assert!((evaluation.shortfall / evaluation.measures.p_abandon - 1.0).abs() < 1e-6, "{evaluation:?}");
}

#[test]
fn targets_without_an_edge_say_which_kind_they_are() {
    let overloaded = Queue::markovian(2.0, 1.0, Some(1), Some(5));
    let Sizing::Unreachable(nearest) = meet(&overloaded, DecisionVariable::Capacity, Target::Blocking(0.1)) else {
        panic!()
    };
    assert_eq!(nearest.evaluation.shortfall, 0.5);
    let closed = Queue { population: Some(4), ..overloaded.clone() };
    assert!(matches!(meet(&closed, DecisionVariable::Lambda, Target::MeanWait(5.0)), Sizing::AlwaysMet(_)));
    assert_eq!(meet(&overloaded, DecisionVariable::Servers, Target::Blocking(0.0)), Sizing::Perfection);
    assert_eq!(best(&closed, Goal::Meet(DecisionVariable::Servers, Target::MeanWait(0.0))).setting, 4.0);
    let vast = Queue::markovian(1e9, 1.0, Some(1), None);
    assert!(matches!(meet(&vast, DecisionVariable::Servers, Target::MeanWait(1.0)), Sizing::Unreachable(_)));
}

#[test]
fn millions_of_servers_are_sized_by_the_square_root_rule() {
    let queue = Queue::markovian(4e6, 1.0, Some(1), None);
    let spare = best(&queue, Goal::LeastCost(Costs { server: 1.0, waiting: 1.0, loss: 0.0 })).setting - 4e6;
    assert!((0.8..0.9).contains(&(spare / 2000.0)), "{spare}");
}

#[test]
fn a_general_queue_is_sized_by_its_fit_and_one_without_theory_by_simulation() {
    let queue = Queue {
        service: models::distribution::Shape::lognormal(2.0),
        theta: 1.0,
        ..Queue::markovian(4.0, 1.0, Some(2), None)
    };
    let found = best(&queue, Goal::Meet(DecisionVariable::Servers, Target::Abandonment(0.035)));
    assert!(found.evaluation.method == Method::Approximate && found.setting == 7.0, "{found:?}");
    let unsolved = Queue { discipline: models::queue::Discipline::RoundRobin, quantum: 1e9, ..queue };
    let seen = best(&unsolved, Goal::Meet(DecisionVariable::Servers, Target::Abandonment(0.035)));
    assert!(seen.evaluation.method == Method::Simulated && seen.setting == found.setting, "{seen:?}");
}

const EIGHTY_IN_TWENTY: Target =
    Target::ServedWithin { share: 0.8, time: 1.0 / 3.0, giving_up: GivingUp::CountsAgainst };

#[test]
fn neither_less_room_nor_more_arrivals_meets_a_target_by_turning_people_away() {
    let queue = Queue::markovian(0.5, 1.0, Some(1), Some(1));
    assert_eq!(best(&queue, Goal::Meet(DecisionVariable::Lambda, Target::MeanWait(4.0))).setting, 0.8);
    // With no waiting places the share lost is λ/(1 + λ).
    assert_eq!(best(&queue, Goal::Meet(DecisionVariable::Lambda, Target::Abandonment(0.2))).setting, 0.25);
    assert_eq!(best(&queue, Goal::Meet(DecisionVariable::Lambda, EIGHTY_IN_TWENTY)).setting, 0.25);
    for target in [
        Target::MeanWait(0.4),
        Target::AnswerSpeed(0.4),
        Target::ServedWithin { share: 0.6, time: 0.0, giving_up: GivingUp::CountsAgainst },
    ] {
        assert!(matches!(meet(&queue, DecisionVariable::Capacity, target), Sizing::OnlyByTurningAway(_)));
    }
    assert_eq!(
        best(
            &queue,
            Goal::Meet(
                DecisionVariable::Capacity,
                Target::ServedWithin { share: 0.9, time: 50.0, giving_up: GivingUp::CountsAgainst }
            )
        )
        .setting,
        3.0
    );
}

#[test]
fn each_rule_for_those_who_give_up_has_its_closed_form_with_one_waiting_place() {
    // Arrivals find 0, 1 and 2 present in the ratio 2 : 3 : 3. One who waits is served at the rate 2, or gives up at 1.
    let queue = Queue { theta: 1.0, ..Queue::markovian(3.0, 2.0, Some(1), Some(2)) };
    let left = 1.0 - (-3.0_f64 * 0.2).exp();
    let counted = [(GivingUp::CountsAgainst, 8.0), (GivingUp::LeftOutIfEarly, 8.0 - left), (GivingUp::LeftOut, 7.0)];
    for (giving_up, counted) in counted {
        let target = Target::ServedWithin { share: 0.5, time: 0.2, giving_up };
        let found = Evaluation::take(&queue, Some(target), &Work::full()).unwrap();
        assert!((1.0 - found.shortfall - (2.0 + 2.0 * left) / counted).abs() < 1e-10, "{giving_up:?}: {found:?}");
    }
    assert_eq!(GivingUp::LeftOut.level(0.0, 0.5, 1.0), 0.0);
}

#[test]
fn a_cap_on_occupancy_holds_beside_the_target() {
    let queue = Queue::markovian(100.0, 1.0, Some(125), None);
    let capped = |variable, cap| match size_capped(&queue, Goal::Meet(variable, EIGHTY_IN_TWENTY), cap, &Work::full()) {
        Ok(Sizing::Found { best, .. }) => best.setting,
        other => panic!("{other:?}"),
    };
    assert_eq!([1.0, 0.99, 0.8, 0.79].map(|cap| capped(DecisionVariable::Servers, cap)), [104.0, 104.0, 125.0, 127.0]);
    assert_eq!(capped(DecisionVariable::Lambda, 0.6), 75.0);
}

#[test]
fn a_roster_is_rounded_up_but_not_by_rounding_error() {
    assert_eq!([0, 1, 21, 22, 7_000_000].map(|servers| to_roster(servers, 0.3)), [0, 2, 30, 32, 10_000_000]);
    assert_eq!(to_roster(17, 0.0), 17);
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
            Trial { setting, evaluation: Evaluation::take(&DecisionVariable::Servers.applied(&queue, setting), target, &Work::full()).unwrap() }
        }).collect::<Vec<_>>();
        let costs = Costs { server: 1.0, waiting, loss };
        let total = |trial: &Trial| costs.parts(&queue, trial).iter().sum::<f64>();
        let least = every(None).iter().map(total).fold(f64::INFINITY, f64::min);
        prop_assert_eq!(total(&best(&queue, Goal::LeastCost(costs))), least);
        let in_time = Target::ServedWithin { share: 1.0 - limit, time: 0.2, giving_up: GivingUp::CountsAgainst };
        let of_the_rest = Target::ServedWithin { share: 1.0 - limit, time: 0.2, giving_up: GivingUp::LeftOut };
        for target in [Target::MeanWait(limit), Target::Blocking(limit), Target::Abandonment(limit), in_time, of_the_rest, Target::AnswerSpeed(limit)] {
            let first = every(Some(target)).into_iter().find(|trial| trial.evaluation.meets(target));
            let fits = |trial: &Trial| capacity.is_none_or(|room| trial.setting <= room as f64);
            match first.filter(|trial| fits(trial) || target == Target::Blocking(limit)) {
                Some(first) => prop_assert_eq!(best(&queue, Goal::Meet(DecisionVariable::Servers, target)), first),
                None => prop_assert!(matches!(meet(&queue, DecisionVariable::Servers, target), Sizing::RoomBinds(_))),
            }
        }
    }
}
