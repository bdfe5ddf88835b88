use numerics::work::Work;
use solvers::sizing::{Costs, GivingUp, Sizing, Target, size};

use super::*;
use crate::task::Task;
use crate::testing::assert_drawn;
use crate::{Cell, Mark};

const EIGHTY_IN_TWENTY: Target =
    Target::ServedWithin { share: 0.8, time: 1.0 / 3.0, giving_up: GivingUp::CountsAgainst };

/// 400 calls an hour, of 4.5 minutes each, with two minutes' patience.
fn call_centre(room: Option<usize>) -> Queue {
    Queue { theta: 0.5, ..Queue::markovian(400.0 / 60.0, 1.0 / 4.5, Some(3), room) }
}

fn advise(queue: Queue, goal: Goal) -> Advice {
    advise_planner(queue, goal, 1.0, 0.0)
}

fn advise_planner(queue: Queue, goal: Goal, max_occupancy: f64, shrinkage: f64) -> Advice {
    SizeIt { queue, unit: Some(Unit::Minute), goal, max_occupancy, shrinkage }.run(&Work::full(), &|_| {}).unwrap()
}

#[test]
fn where_room_binds_the_answer_lifts_it() {
    let free_losses = Goal::LeastCost(Costs { server: 1.0, waiting: 2.0, loss: 0.0 });
    let goals = [EIGHTY_IN_TWENTY, Target::MeanWait(0.2), Target::Abandonment(0.05)];
    for goal in goals.map(|target| Goal::Meet(DecisionVariable::Servers, target)).into_iter().chain([free_losses]) {
        let queue = |room| Queue { theta: if goal == free_losses { 0.0 } else { 0.5 }, ..call_centre(room) };
        let (cramped, endless) = (advise(queue(Some(10)), goal), advise(queue(None), goal));
        assert!(cramped.answer == endless.answer && cramped.answer >= Some(30.0), "{cramped:?}");
        assert!(cramped.caution.contains("room for 10 is too small") && cramped.offers.len() == 1, "{cramped:?}");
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
    assert!(
        advice.caution.contains("count against the target") && advice.offers[1].caption == "Lift K, with 32 servers"
    );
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
    assert!(advice.caution.contains("answered in time"), "{advice:?}");
    assert_eq!(advice.headline, "1 server keeps the mean wait to 116 s, but 97% of arrivals give up.");
}

#[test]
fn the_advice_says_what_to_change_or_why_nothing_will_do() {
    let advise = |variable, target| advise(Queue::markovian(4.0, 1.0, Some(2), Some(3)), Goal::Meet(variable, target));
    let more_lines = advise(DecisionVariable::Servers, Target::Blocking(0.01));
    assert_eq!(more_lines.offers[0].changes, [("s".to_owned(), 10.0), ("K".to_owned(), 10.0)]);
    let Table { rows, current, .. } = more_lines.neighbours;
    assert_eq!(Vec::from_iter(rows[1].iter().map(Cell::text)), ["9", "1.3%", "missed", "0 min", "44%"]);
    assert_eq!(rows[current.unwrap()][0].text(), "10");
    let more_room = advise(DecisionVariable::Capacity, Target::Blocking(0.01));
    assert!(more_room.offers.is_empty() && more_room.headline.contains("at least 50% of arrivals are turned away"));
}

#[test]
fn each_answer_leads_with_a_plain_sentence() {
    use DecisionVariable::{Capacity, Lambda, Servers};
    let one_server = || Queue::markovian(0.5, 1.0, Some(1), None);
    let costs = Costs { server: 1.0, waiting: 10.0, loss: 0.0 };
    let said = [
        (call_centre(None), Goal::Meet(Servers, EIGHTY_IN_TWENTY), "32 servers answer 83% within 20 s."),
        (
            call_centre(Some(10)),
            Goal::Meet(Servers, EIGHTY_IN_TWENTY),
            "With room for all, 32 servers answer 83% within 20 s.",
        ),
        // Two servers at half an erlang wait 1/15 of a service.
        (one_server(), Goal::Meet(Servers, Target::MeanWait(0.1)), "2 servers keep the mean wait to 4 s."),
        (one_server(), Goal::LeastCost(costs), "2 servers cost least: 2.333 a minute in all."),
        (
            one_server(),
            Goal::Meet(Capacity, Target::Blocking(0.01)),
            "With room for 6, 1 server turns away 0.79% of arrivals.",
        ),
        (
            one_server(),
            Goal::Meet(Lambda, Target::MeanWait(4.0)),
            "With up to 48 arrivals an hour, 1 server keeps the mean wait to 4 min.",
        ),
        (
            one_server(),
            Goal::Meet(Capacity, Target::MeanWait(0.5)),
            "Out of reach: with room for all, the mean wait is 1 min.",
        ),
    ];
    for (queue, goal, sentence) in said {
        assert_eq!(advise(queue, goal).headline, sentence);
    }
}

/// Ten erlangs, which 14 servers answer in time.
fn ten_erlangs() -> Queue {
    Queue::markovian(200.0 / 60.0, 1.0 / 3.0, Some(14), None)
}

#[test]
fn the_answer_says_when_the_cap_on_occupancy_binds() {
    let advise = |variable, cap| advise_planner(ten_erlangs(), Goal::Meet(variable, EIGHTY_IN_TWENTY), cap, 0.0);
    assert_eq!(
        advise(DecisionVariable::Servers, 0.85).headline,
        "14 servers answer 89% within 20 s, at 71% occupancy."
    );
    let Advice { headline, reason, neighbours, chart, situation, .. } = advise(DecisionVariable::Servers, 0.65);
    assert_eq!(headline, "16 servers answer 97% within 20 s, at 63% occupancy; the cap on occupancy sets that number.");
    assert!(
        reason.ends_with("With one fewer, occupancy is 67%. Without the cap, the answer is 14 servers."),
        "{reason}"
    );
    assert_eq!(
        Vec::from_iter(neighbours.rows.iter().map(|row| row[2].text())),
        ["too busy", "too busy", "met", "met", "met"]
    );
    assert_eq!(chart.unwrap().y.label, "Occupancy (%)");
    assert!(situation[0].1.ends_with("and the servers are busy at most 65% of the time?"), "{situation:?}");
    assert_eq!([0.5, 0.8, 0.9].map(|cap| advise(DecisionVariable::Lambda, cap).cap_binds), [true, false, false]);
}

#[test]
fn shrinkage_gives_both_numbers_and_applies_only_the_servers() {
    let advice = advise_planner(ten_erlangs(), Goal::Meet(DecisionVariable::Servers, EIGHTY_IN_TWENTY), 1.0, 0.3);
    assert_eq!(advice.headline, "14 servers answer 89% within 20 s; with 30% shrinkage, roster 20 people.");
    assert_eq!(Vec::from_iter(advice.neighbours.rows.iter().map(|row| row[1].text())), ["18", "19", "20", "22", "23"]);
    assert_eq!(advice.offers[0].changes, [("s".to_owned(), 14.0)]);
    assert!(advice.situation.iter().any(|(heading, text)| heading == "Shrinkage" && text.contains("over 70%")));
}

#[test]
fn leaving_out_those_who_give_up_is_said_and_takes_fewer_servers() {
    let [all, late, served] = [GivingUp::CountsAgainst, GivingUp::LeftOutIfEarly, GivingUp::LeftOut].map(|giving_up| {
        let target = Target::ServedWithin { share: 0.8, time: 1.0 / 3.0, giving_up };
        advise(call_centre(None), Goal::Meet(DecisionVariable::Servers, target))
    });
    assert!(all.answer > late.answer && late.answer >= served.answer, "{late:?} {served:?}");
    assert!(late.headline.contains("within 20 s, leaving out those who give up within that time"), "{late:?}");
    assert!(served.caution.contains("of arrivals give up") && served.situation[0].1.ends_with("who give up?"));
}

#[test]
fn a_near_miss_is_not_rounded_into_a_hit() {
    let queue = Queue::markovian(200.0 / 60.0, 1.0 / 3.0, Some(11), None);
    let advice = advise(queue, Goal::Meet(DecisionVariable::Servers, EIGHTY_IN_TWENTY));
    assert_eq!(advice.headline, "14 servers answer 89% within 20 s.");
    assert!(advice.reason.ends_with("With one fewer, 79.6% of arrivals are answered within 20 s."), "{advice:?}");
}

#[test]
fn every_goal_is_answered_without_a_symbol_and_marked_on_its_plot() {
    use DecisionVariable::{Capacity, Lambda, Servers};
    let queues = [
        call_centre(Some(34)),
        Queue::markovian(4.0, 1.5, Some(3), Some(10)),
        Queue::markovian(4.0, 1.5, Some(2), None),
        Queue::markovian(4.0, 1.5, None, None),
        Queue { population: Some(20), ..Queue::markovian(0.05, 0.5, Some(2), None) },
    ];
    let targets = [
        EIGHTY_IN_TWENTY,
        Target::MeanWait(0.2),
        Target::MeanWait(0.0),
        Target::AnswerSpeed(0.2),
        Target::ServedWithin { share: 0.8, time: 0.2, giving_up: GivingUp::LeftOutIfEarly },
        Target::Blocking(0.01),
        Target::Abandonment(0.05),
    ];
    let goals = [Servers, Capacity, Lambda].into_iter().flat_map(|variable| targets.map(|it| Goal::Meet(variable, it)));
    let costs = [0.0, 1.0].map(|server| Goal::LeastCost(Costs { server, waiting: 2.0, loss: 5.0 }));
    for (goal, queue) in goals.chain(costs).flat_map(|goal| queues.clone().map(|queue| (goal, queue))) {
        let Advice { headline, reason, caution, neighbours, situation, chart, answer, .. } = advise(queue, goal);
        let cells = neighbours.rows.concat().iter().map(Cell::text).chain(neighbours.headings).collect::<Vec<_>>();
        let text = format!("{headline} {reason} {caution} {cells:?} {situation:?}");
        assert!(!text.contains(['λ', 'μ', 'ρ', 'θ', '∞', '=', '–']) && !text.contains("NaN"), "{text}");
        assert!(headline.ends_with('.') && !headline.contains(". "), "{headline}");
        if answer.is_some() {
            let chart = chart.unwrap();
            assert_drawn(&chart, &headline);
            let (x, y) = chart.series.iter().find(|series| series.mark == Mark::Handle).unwrap().points[0];
            assert!([chart.x.share(x), chart.y.share(y)].iter().all(|at| (0.0..=1.0).contains(at)), "{headline}");
            assert_eq!(chart.guides.len(), usize::from(goal.target().is_some()));
        }
    }
}
