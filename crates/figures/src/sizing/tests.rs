use numerics::work::Work;
use solvers::sizing::{Costs, size};

use super::*;
use crate::task::Task;

const EIGHTY_IN_TWENTY: Target = Target::ServedWithin { share: 0.8, time: 1.0 / 3.0 };

/// 400 calls an hour, of 4.5 minutes each, with two minutes' patience.
fn call_centre(room: Option<usize>) -> Queue {
    Queue { theta: 0.5, ..Queue::markovian(400.0 / 60.0, 1.0 / 4.5, Some(3), room) }
}

fn advise(queue: Queue, goal: Goal) -> Advice {
    SizeIt { queue, unit: None, goal }.run(&Work::full(), &|_| {}).unwrap()
}

#[test]
fn where_room_binds_the_answer_lifts_it() {
    let free_losses = Goal::LeastCost(Costs { server: 1.0, waiting: 2.0, loss: 0.0 });
    let goals = [EIGHTY_IN_TWENTY, Target::MeanWait(0.2), Target::Abandonment(0.05)];
    for goal in goals.map(|target| Goal::Meet(DecisionVariable::Servers, target)).into_iter().chain([free_losses]) {
        let queue = |room| Queue { theta: if goal == free_losses { 0.0 } else { 0.5 }, ..call_centre(room) };
        let (cramped, endless) = (advise(queue(Some(10)), goal), advise(queue(None), goal));
        assert!(cramped.answer == endless.answer && cramped.answer >= Some(30.0), "{cramped:?}");
        assert!(cramped.caution.starts_with("K = 10 is what binds") && cramped.offers.len() == 1, "{cramped:?}");
        assert!(cramped.offers[0].changes.contains(&("K".into(), f64::INFINITY)));
    }
    assert_eq!(
        advise(call_centre(Some(10)), Goal::Meet(DecisionVariable::Servers, EIGHTY_IN_TWENTY)).answer,
        Some(32.0)
    );
}

#[test]
fn those_turned_away_count_against_a_target_that_fits_the_room() {
    let advice = advise(call_centre(Some(34)), Goal::Meet(DecisionVariable::Servers, EIGHTY_IN_TWENTY));
    assert!(advice.caution.contains("count against the target") && advice.offers[1].caption == "Lift K, with s = 32");
    let found =
        match size(&call_centre(Some(34)), Goal::Meet(DecisionVariable::Servers, EIGHTY_IN_TWENTY), &Work::full()) {
            Ok(Sizing::Found { best, .. }) => best.evaluation,
            other => panic!("{other:?}"),
        };
    assert!(found.shortfall > found.measures.p_block && found.shortfall <= 0.2, "{found:?}");
}

#[test]
fn a_wait_kept_short_by_impatience_is_pointed_out() {
    let advice = advise(call_centre(None), Goal::Meet(DecisionVariable::Servers, Target::MeanWait(2.0)));
    assert!(advice.headline == "s = 1, but 96.67% give up" && advice.caution.contains("served in time"), "{advice:?}");
}

#[test]
fn the_advice_says_what_to_change_or_why_nothing_will_do() {
    let advise = |variable, target| advise(Queue::markovian(4.0, 1.0, Some(2), Some(3)), Goal::Meet(variable, target));
    let more_lines = advise(DecisionVariable::Servers, Target::Blocking(0.01));
    assert_eq!(more_lines.offers[0].changes, [("s".to_owned(), 10.0), ("K".to_owned(), 10.0)]);
    let Table { rows, current, .. } = more_lines.neighbours;
    assert_eq!(Vec::from_iter(rows[1].iter().map(Cell::text)), ["9", "0", "1.33%", "43.9%", "missed"]);
    assert_eq!(rows[current.unwrap()][0].text(), "10");
    let more_room = advise(DecisionVariable::Capacity, Target::Blocking(0.01));
    assert!(more_room.offers.is_empty() && more_room.reason.contains("at least 50% are turned away"));
}
