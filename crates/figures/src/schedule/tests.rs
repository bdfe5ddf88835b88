use formats::scenario::schedule::edit::Profile;
use formats::scenario::sheet::{Pin, Sheet};
use formats::scenario::{Scenario, fields, link};
use models::Model;
use models::schedule::Schedule;
use numerics::testing::assert_near;
use numerics::work::{BRIEF, Work};
use solvers::report::Method;
use solvers::schedule::Standard;
use solvers::sizing::{GivingUp, Target};

use super::*;
use crate::task::Task;
use crate::testing::assert_drawn;
use crate::{Chart, Readout};

fn asked(link: &str) -> SolveDay {
    let sheet = Sheet::split(link::read(link).unwrap()).unwrap();
    let Scenario { model, unit, .. } = Scenario::read(&sheet.scenario).unwrap();
    let Model::Schedule(schedule) = model else { panic!("not a schedule") };
    let within = sheet.view.get("within").map_or(schedule.period / 10.0, |time| fields::time(time, unit).unwrap());
    let target = Target::ServedWithin { share: 0.8, time: within, giving_up: GivingUp::default() };
    SolveDay { schedule, unit, start: 0, standard: Standard { target, max_occupancy: 1.0 }, within, at: None }
}

fn day(keys: &str) -> SolveDay {
    asked(&format!("model=schedule&unit=h&opens=08:00&period=1&{keys}"))
}

fn solved(asked: &SolveDay) -> SolvedDay {
    asked.run(&Work::full(), &|_| {}).unwrap()
}

fn charts(day: &SolvedDay, pins: &[SolvedDay]) -> [Chart; 6] {
    let schedules: Vec<Schedule> = pins.iter().map(|pin| pin.asked.schedule.clone()).collect();
    [
        load_chart(&day.asked.schedule, day.asked.unit, &schedules, None),
        day.present_chart(pins),
        day.service_chart(pins),
        day.wait_chart(pins),
        day.losses_chart(pins),
        day.moment_chart(day.fullest(), pins),
    ]
}

#[test]
fn every_example_misses_its_target_somewhere_and_is_drawn_within_a_frame() {
    for (name, link) in PRESETS {
        let work = Work::full();
        let day = asked(link).run(&work, &|_| {}).unwrap();
        assert!(work.spent() < 3.0 * BRIEF, "{name} takes {}", work.spent());
        assert!(day.sentence().starts_with("The worst time is") && day.remarks().contains(" miss"), "{name}");
        let can_lose = day.asked.schedule.theta > 0.0 || day.asked.schedule.capacity.is_some();
        for (index, chart) in charts(&day, &[]).iter().enumerate() {
            match index == 4 && !can_lose {
                true => assert!(chart.is_empty() && chart.summary.starts_with("Nobody is lost")),
                false => assert_drawn(chart, name),
            }
        }
    }
}

#[test]
fn with_servers_for_all_the_number_present_is_poisson() {
    let day = solved(&SolveDay { at: Some(0.123), ..day("lambda=[20,0]&mu=1&s=90") });
    let mean = |time: f64| 20.0 * (1.0 - (-time).exp());
    let (early, peak) = (day.nearest(0.123).unwrap(), day.nearest(1.0).unwrap());
    assert_near(&[early.mean, peak.mean, day.fullest()], &[mean(0.123), mean(1.0), 1.0], 1e-7);
    // The quantiles of Poisson(12.64).
    assert_eq!(peak.band, (8.0, 17.0));
    assert_near(&[day.moment_chart(0.123, &[]).series[0].points[0].1], &[(-mean(0.123)).exp()], 1e-6);
    assert!(day.present_chart(&[]).summary.contains("peaks at 09:00, with a mean of 12.6"));
    assert_near(&[day.total(Quantity::Arrivals).value, day.staff_time().value], &[20.0, 180.0], 1e-12);
}

#[test]
fn the_worst_time_can_come_after_the_rush() {
    let day = solved(&day("lambda=[2,30,8,1,1,1]&mu=4&s=3"));
    assert!(day.sentence().starts_with("The worst time is 10:00–11:00: "), "{}", day.sentence());
    assert!(day.remarks().contains("The staff are overloaded in 09:00–10:00."), "{}", day.remarks());
    let readout = Readout::at(&day.wait_chart(&[]), (1.9, 0.0)).unwrap();
    assert_eq!((readout.heading.as_str(), readout.lines[0].2.as_str()), ("Period = 09:00–10:00", "∞"));
    let table = day.table(1..3);
    assert_eq!(
        (table.rows[1][0].text(), table.rows[1][4].text(), table.current),
        ("10:00–11:00".into(), "missed".into(), Some(1))
    );
    assert_eq!(day.csv().lines().count(), 7);
}

#[test]
fn odd_days_are_told_in_words() {
    for (keys, words) in [
        ("lambda=[0,0]&mu=1&s=1", "Nobody arrives all day"),
        ("lambda=[3,3]&mu=1&s=[0,9]", "Nobody is on duty in 08:00–09:00"),
        ("lambda=[3,3]&mu=1&s=[2,0]", "the mean wait is infinite"),
        ("lambda=[3,3]&mu=1&s=0&theta=2&K=3", "0% are served"),
        ("lambda=[3,5]&mu=1&s=2&repeat=true", "never settles: 8 arrive each time round, and 4 can be served"),
        ("lambda=[3]&mu=1&s=2&K=2", "nobody waits"),
    ] {
        let day = solved(&day(keys));
        let said = format!("{} {}", day.sentence(), day.remarks());
        assert!(said.contains(words), "{said}");
        let charts = charts(&day, &[]);
        let texts = charts.iter().flat_map(|chart| [chart.summary.clone(), chart.csv(&[])]);
        for text in texts.chain([said, day.csv()]) {
            assert!(!text.is_empty() && !text.contains("NaN"), "{keys}: {text}");
        }
    }
}

#[test]
fn another_shape_of_service_is_labelled_and_has_intervals() {
    let day = solved(&day("lambda=[6,10]&mu=4&s=3&theta=1&service.kind=deterministic"));
    assert!(charts(&day, &[])[1..].iter().all(|chart| chart.method == Method::Simulated));
    assert!(day.total(Quantity::Wait).suffix.starts_with('±'));
    assert!(day.wait_chart(&[]).table().headings.iter().any(|heading| heading.ends_with(", high")));
}

#[test]
fn a_pin_in_another_unit_lies_on_the_same_clock() {
    let keys = "model=schedule&unit=min&opens=09:00&period=60&lambda=[0.1,0.2]&mu=15 min&s=3";
    let schedule = Pin::read(link::read(keys).unwrap()).unwrap().schedule_in(Some(models::unit::Unit::Hour)).unwrap();
    let now = day("lambda=[0,6,12]&mu=4&s=3");
    let pins =
        SolvePins(vec![SolveDay { schedule: schedule.clone(), ..now.clone() }]).run(&Work::full(), &|_| {}).unwrap();
    let rows = solved(&now).service_chart(&pins).table().rows;
    assert_eq!(rows.len(), 3);
    assert_eq!((rows[2][0].text(), rows[2][2].text()), ("10:00–11:00".into(), rows[2][3].text()));
    let table = CompareDays { now, pins: vec![schedule] }.run(&Work::full(), &|_| {}).unwrap();
    assert_eq!([0, 2].map(|column| table.rows[1][column].text()), ["Pin A", "6.000"]);
}

#[test]
fn a_stroke_paints_every_period_that_it_crosses() {
    let schedule = day("lambda=[2,2,2,2,2]&mu=2&s=4").schedule;
    assert_eq!([1.4, 3.0].map(|y| grabbed(&schedule, (0.5, y), Profile::Demand)), [Profile::Demand, Profile::Staff]);
    assert_eq!(painted(&schedule, Profile::Staff, (3.5, 9.2), (1.2, 5.0), 10.0), [4.0, 5.0, 7.0, 9.0, 4.0]);
    assert_eq!(painted(&schedule, Profile::Demand, (4.9, 1.0), (5.0, 3.012), 10.0), [2.0, 2.0, 2.0, 2.0, 6.0]);
    assert_eq!([nudged(&schedule, Profile::Staff, 0, -10), nudged(&schedule, Profile::Demand, 0, 1)], [0.0, 2.01]);
}

#[test]
fn a_flat_day_keeps_the_target_and_its_limit() {
    let link = "lambda=1&mu=2&view.target=answer&view.max_answer=0.25&view.plot=sweep";
    let sheet = Sheet::split(link::read(link).unwrap()).unwrap();
    let Model::Queue(queue) = Scenario::read(&sheet.scenario).unwrap().model else { panic!("not a queue") };
    let view = flat_day(&sheet, &queue, None).0.view;
    assert_eq!(Vec::from_iter(view.keys()), ["target", "max_answer"]);
}

#[test]
fn a_queue_becomes_a_flat_day_that_says_what_was_lost() {
    let flat = |link: &str| {
        let sheet = Sheet::split(link::read(link).unwrap()).unwrap();
        let Scenario { model: Model::Queue(queue), unit, .. } = Scenario::read(&sheet.scenario).unwrap() else {
            panic!("not a queue")
        };
        let (sheet, words) = flat_day(&sheet, &queue, unit);
        (queue, asked(&link::write(&sheet.scenario).unwrap()).schedule, words)
    };
    let (queue, schedule, words) = flat("unit=min&lambda=400/h&mu=4.5 min&s=30&K=40&theta=2 min");
    assert_eq!((schedule.queue_in(11), schedule.period), (Some(queue), 15.0));
    assert!(!words.contains("cannot"));
    let (_, schedule, words) = flat("lambda=2&mu=1&s=inf&N=8&arrival.kind=deterministic");
    assert_eq!((schedule.periods[0].lambda, schedule.periods[0].servers), (16.0, 43));
    assert!(["Poisson", "population of 8", "servers are now 43"].iter().all(|part| words.contains(part)), "{words}");
    crate::queue::EXAMPLES.iter().for_each(|example| _ = flat(example.1));
}
