use formats::scenario::sheet::Sheet;
use formats::scenario::{Scenario, link};
use models::Model;
use numerics::work::Work;
use serde_json::Value;
use solvers::report::Method;
use solvers::schedule::{Standard, staff};
use solvers::sizing::{GivingUp, Target};

use crate::format;
use crate::lessons::course::FILES;
use crate::lessons::numbers::Numbers;
use crate::lessons::*;
use crate::simulate::{ComparePatterns, HandRun};
use crate::task::Task;

const RELEASED: &str = "blow-up pooling scale finite-room erlang-loss infinite-servers settling overload impatience \
    variability pasta little disciplines priorities machine-repair classifying jump-chain renewals";

#[test]
fn the_lessons_are_well_formed() {
    FILES.iter().for_each(|file| drop(serde_json::from_str::<Chapter>(file).unwrap()));
    assert!(RELEASED.split(' ').all(|id| find(id).is_some()) && find(Made::ID).is_none());
    for lesson in all() {
        assert!(lesson.answer < lesson.choices.len() && find(&lesson.id) == Some(lesson), "{}", lesson.id);
        let view = Sheet::split(lesson.setup().unwrap()).unwrap().view;
        assert_eq!(view["plot"] == GUESS_PANEL, lesson.draw.is_some(), "{}", lesson.id);
        assert_eq!(view["plot"] == BY_HAND_PANEL, lesson.send.is_some(), "{}", lesson.id);
        assert_eq!(lesson.controls().is_empty(), lesson.send.is_some(), "{}", lesson.id);
    }
}

/// The numbers once the page has done the task. A run by hand adds those that begin `run_`.
fn after_task(lesson: &Lesson) -> Numbers {
    let scenario = lesson.outcome().unwrap_or_else(|| lesson.first_scenario().unwrap());
    let mut numbers = Numbers::of(lesson, &scenario, &Work::limited(1e9)).unwrap();
    if let Some(customers) = &lesson.send {
        let task = ComparePatterns { station: HandRun::station(&scenario).unwrap(), sent: customers.example() };
        let run = task.run(&Work::full(), &|_| {}).unwrap();
        let values = [("load", run.load), ("wait", run.wait), ("regular", run.regular), ("poisson", run.poisson.mean)];
        numbers.values.extend(values.map(|(name, value)| (format!("run_{name}"), value)));
    }
    numbers
}

#[test]
fn the_solver_bears_out_every_answer() {
    for lesson in all() {
        let before = Numbers::of(lesson, &lesson.first_scenario().unwrap(), &Work::limited(1e9)).unwrap();
        let after = after_task(lesson);
        for numbers in [&before, &after] {
            let Explanation { pieces, faults, method } = Explanation::of(&lesson.explanation, numbers, true);
            assert!(faults.is_empty() && pieces.iter().all(|piece| piece != format::UNKNOWN), "{pieces:?} {faults:?}");
            assert_eq!(method, Some(Method::Exact), "{}", lesson.id);
        }
        assert_eq!(after.value(&lesson.check), Ok(1.0), "{}: {:?}", lesson.id, after.values);
        // The check must also fail before the task, or it would not be about the task.
        assert_eq!(before.value(&lesson.check).ok(), lesson.send.is_none().then_some(0.0), "{}", lesson.id);
    }
}

#[test]
fn numbers_follow_the_scenario_and_survive_a_strange_one() {
    let explain = |lesson: &str, scenario: &str| {
        let task = Explain { lesson: lesson.into(), made: None, scenario: scenario.into() };
        task.run(&Work::full(), &|_| {}).unwrap().pieces.concat()
    };
    assert!(explain("blow-up", "lambda=0.95&mu=1").ends_with("is 0.05, and W = 20."));
    assert!(explain("blow-up", "lambda=2&mu=1").ends_with("W = ∞."));
    assert!(explain("erlang-loss", "lambda=1&mu=1&K=1").contains("one fewer –."));
    assert!(explain("by-hand", "unit=min&lambda=48&mu=60&service=deterministic").contains("Poisson arrivals 2 s"));
}

#[test]
fn the_next_lesson_is_one_that_is_not_done() {
    let ids: Vec<String> = all().map(|lesson| lesson.id.clone()).collect();
    let next = |id: &str, done: &[String]| next(id, done).map(|lesson| &lesson.id);
    assert_eq!(next("", &[]), Some(&ids[0]));
    assert_eq!(next(&ids[2], &ids[3..5]), Some(&ids[5]));
    assert_eq!(next(&ids[ids.len() - 1], &ids[..2]), Some(&ids[2]));
    assert_eq!(next(&ids[0], &ids[1..]), None);
}

#[test]
fn a_link_gains_only_what_it_leaves_out() {
    let completed = |link: &str| {
        let mut sheet = Sheet::split(link::read(link).unwrap()).unwrap();
        complete(&mut sheet);
        link::write(&sheet.joined()).unwrap()
    };
    let released = "lambda=0.9&mu=1&view.panel=details&view.lesson=priorities&view.guess=2";
    assert_eq!(completed(released), format!("{released}&view.plot=classes"));
    assert_eq!(completed("view.lesson=scale"), "lambda=8&mu=1&s=10&K=inf&view.lesson=scale&view.plot=distribution");
    for whole in ["view.lesson=blow-up&view.panel=size", "view.lesson=pooling&view.plot=sweep", "view.lesson=none"] {
        assert_eq!(completed(&format!("lambda=1&mu=2&{whole}")), format!("lambda=1&mu=2&{whole}"));
    }
}

#[test]
fn the_clinics_plans_are_those_that_staff_it_finds() {
    let lesson = find("hour-by-hour").unwrap();
    let first = lesson.first_scenario().unwrap();
    let Model::Schedule(day) = Scenario::read(&first).unwrap().model else { panic!("not a schedule") };
    let target = Target::ServedWithin { share: 0.8, time: 1.0 / 6.0, giving_up: GivingUp::CountsAgainst };
    let plans =
        staff(&day, 0, Standard { target, max_occupancy: 1.0 }, &|index| index.to_string(), &Work::full()).unwrap();
    let exact = link::read(lesson.variants["exact"].as_str().unwrap()).unwrap();
    assert_eq!([&first["s"], &exact["s"]], [&Value::from(plans.erlang.servers), &Value::from(plans.exact.servers)]);
}
