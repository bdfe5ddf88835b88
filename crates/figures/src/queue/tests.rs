use formats::scenario::{Scenario, link};
use models::Model;
use models::queue::Parameter;
use numerics::work::BRIEF;
use solvers::report::Method;

use super::*;
use crate::task::Task;
use crate::testing::assert_drawn;
use crate::transient::Focus;
use crate::{Cell, Chart, Mark};

pub(super) fn subject(link: &str) -> Subject {
    let Ok(Scenario { model: Model::Queue(queue), unit, .. }) = Scenario::read(&link::read(link).unwrap()) else {
        panic!("{link}")
    };
    Subject { queue, unit, pins: Vec::new() }
}

pub(super) fn finished<T: Task>(task: T) -> T::Output {
    task.run(&Work::full(), &|_| {}).unwrap()
}

fn cost<T: Task>(task: T) -> f64 {
    let work = Work::full();
    task.run(&work, &|_| panic!("a draft")).unwrap();
    work.spent()
}

fn sweep(subject: Subject) -> Sweep {
    Sweep::new(subject, Measure::W, Parameter::Load, Some(Parameter::Servers), false)
}

pub(super) fn summary_of(subject: &Subject) -> QueueSummary {
    finished(Overview { queue: subject.queue.clone(), unit: None })
}

fn assert_sound(chart: &Chart, what: &str) {
    assert_drawn(chart, what);
    assert!(
        chart.series.iter().flat_map(|series| &series.points).all(|point| point.1 >= 0.0 || point.1.is_nan()),
        "{what}"
    );
}

#[test]
fn extreme_queues_give_sound_figures() {
    let links = [
        "lambda=4&mu=1.5&s=3&K=10",
        "lambda=3&mu=1&s=2",
        "lambda=1&mu=1",
        "lambda=5&mu=2&s=inf",
        "lambda=1e-30&mu=1e30",
        "lambda=1e30&mu=1e-30&K=5",
        "lambda=50&mu=1&s=2&K=5000",
        "lambda=3&mu=2&K=1",
        "lambda=0.1&mu=0.5&s=2&N=8",
        "lambda=48&mu=1&s=50&theta=0.5",
        "lambda=9990&mu=1&s=10000&K=10000",
    ];
    for link in links {
        let subject = Subject { pins: vec![subject("lambda=1&mu=2&K=4").queue], ..subject(link) };
        let overview = summary_of(&subject);
        assert!(!overview.sentence.contains(format::UNKNOWN), "{link}: {}", overview.sentence);
        for log in [false, true] {
            let chart = finished(StationaryPlot { subject: subject.clone(), log });
            assert_eq!(chart.is_some(), overview.estimates.summary.stable, "{link}");
            chart.inspect(|chart| assert_sound(chart, link));
        }
        match finished(Waits { subject: subject.clone() }) {
            chart if overview.estimates.summary.stable => assert_sound(&chart, link),
            chart => assert!(chart.is_empty() && chart.summary.starts_with("Waits keep growing"), "{link}"),
        }
        let transient = finished(TransientPlot {
            subject: Subject { pins: Vec::new(), ..subject.clone() },
            start: 0,
            horizon: None,
            focus: Focus::default(),
        });
        for chart in [
            transient.curves_chart(),
            transient.mean_chart(),
            transient.heat_chart(),
            transient.instant_chart(0.5, true),
        ] {
            assert_sound(&chart, link);
        }
        let exact =
            |parameter: &Parameter| !matches!(parameter, Parameter::ArrivalVariability | Parameter::ServiceVariability);
        for across in Parameter::all_for(&subject.queue).into_iter().filter(exact) {
            let family = Some(Parameter::Mu).filter(|family| family.goes_with(across));
            for heat in [false, true] {
                let results = finished(Sweep::new(subject.clone(), Measure::W, across, family, heat));
                let chart = results.marked(Some(&overview));
                assert_sound(&chart, link);
                assert_eq!(chart.series.last().map(|dot| dot.mark), Some(Mark::Handle), "{link}");
            }
        }
    }
}

#[test]
fn the_sweep_follows_the_formula_for_one_server() {
    let subject = subject("lambda=1.01&mu=2");
    let chart = finished(sweep(subject.clone())).marked(Some(&summary_of(&subject)));
    let curve = chart.series.iter().find(|series| series.mark == Mark::Line).unwrap();
    let drawn: Vec<_> = curve.points.iter().filter(|point| point.1.is_finite()).collect();
    assert!(drawn.len() > 50 && drawn.iter().all(|(rho, w)| (w * 2.0 * (1.0 - rho) - 1.0).abs() < 1e-9));
    let (rho, w) = chart.series.last().unwrap().points[0];
    assert!(rho == 0.505 && (w * 0.99 - 1.0).abs() < 1e-14 && curve.points.contains(&(rho, w)));
}

#[test]
fn dragging_the_swept_parameter_asks_for_no_new_curves() {
    for model in ["mu=0.7&s=3", "mu=1.3&s=100&K=1000", "mu=3&service.kind=lognormal&service.scv=2"] {
        let at = |lambda: f64| subject(&format!("lambda={lambda}&{model}"));
        for across in [Parameter::Load, Parameter::Lambda] {
            let sweep = |lambda| Sweep::new(at(lambda), Measure::W, across, Some(Parameter::Servers), false);
            assert!((1..40).all(|step| sweep(1.0 + f64::from(step) / 50.0) == sweep(1.0)), "{model}");
        }
    }
    assert!(sweep(subject("lambda=1&mu=2")) != sweep(subject("lambda=1&mu=3")));
}

#[test]
fn the_bars_are_coloured_by_what_an_arrival_meets() {
    let chart = finished(StationaryPlot { subject: subject("lambda=4&mu=1.5&s=3&K=10"), log: false }).unwrap();
    let counts: Vec<_> = chart.series.iter().map(|series| (series.ink, series.points.len())).collect();
    assert_eq!(counts, [(Ink::Served, 3), (Ink::Waiting, 7), (Ink::Lost, 1)]);
    let mass: f64 = chart.series.iter().flat_map(|series| &series.points).map(|point| point.1).sum();
    assert!((mass - 1.0).abs() < 1e-12);
}

#[test]
fn an_overloaded_queue_says_what_would_cure_it() {
    let overview = summary_of(&subject("lambda=3&mu=1&s=2"));
    assert_eq!(
        overview.remarks,
        "To restore one, lower λ below 2, raise μ above 1.5, use at least 4 servers, or make K finite."
    );
}

#[test]
fn simulated_bands_narrow_from_draft_to_draft() {
    let widths = std::cell::RefCell::new(Vec::new());
    let note = |overview: QueueSummary| widths.borrow_mut().push(overview.estimates.half_width(Measure::W).unwrap());
    let queue = subject("lambda=2&mu=1&s=3&K=9&discipline=sjf").queue;
    let last = Overview { queue, unit: None }.run(&Work::full(), &note).unwrap();
    assert_eq!(last.estimates.summary.method, Method::Simulated);
    assert!(last.estimates.half_width(Measure::W).unwrap() < widths.borrow()[0] / 5.0);
}

#[test]
fn one_percent_more_load_moves_the_wait_by_its_elasticity() {
    let table = finished(WhatIf { subject: subject("lambda=0.5&mu=1") });
    let names: Vec<String> = table.rows.iter().map(|row| row[0].text()).collect();
    assert_eq!(names, ["Now", "1% more λ", "1% more μ", "One more server"]);
    let cell = &table.rows[1][3];
    assert!(cell.text() == "2.020" && matches!(cell, Cell::Compared(_, change) if change == "+1.01%"), "{cell:?}");
}

#[test]
fn the_usual_drags_are_brief_enough_never_to_leave_the_frame() {
    for (capacity, model) in [(4.5, "mu=1.5&s=3&K=10"), (100.0, "mu=1&s=100&K=1000"), (1.0, "mu=1")] {
        for load in [0.1, 0.5, 0.9, 0.95, 0.99, 1.0, 1.05] {
            let subject = subject(&format!("lambda={}&{model}", load * capacity));
            let costs = [
                cost(Overview { queue: subject.queue.clone(), unit: None }),
                cost(StationaryPlot { subject: subject.clone(), log: false }),
                cost(Waits { subject: subject.clone() }),
                cost(TransientPlot { subject: subject.clone(), start: 0, horizon: None, focus: Focus::default() }),
                cost(sweep(subject)),
            ];
            assert!(costs.iter().all(|&cost| cost < BRIEF), "{model} at {load}: {costs:.0?}");
        }
    }
}

#[test]
fn a_million_servers_and_their_whole_sweep_are_brief() {
    for room in ["1000000", "2000000", "inf"] {
        let subject = subject(&format!("lambda=999000&mu=1&s=1000000&K={room}"));
        let costs = [cost(Overview { queue: subject.queue.clone(), unit: None }), cost(sweep(subject))];
        assert!(costs.iter().all(|&cost| cost < BRIEF), "K = {room}: {costs:?}");
    }
}

#[test]
fn the_cumulative_column_counts_the_states_that_have_no_bar() {
    let column = |link: &str| {
        let table = finished(StationaryPlot { subject: subject(link), log: false }).unwrap().table();
        assert_eq!(table.headings.last().unwrap(), "cumulative");
        let row = |row: &Vec<Cell>| match (&row[0], &row[row.len() - 1]) {
            (&Cell::Count(state), &Cell::Number(sum)) => (state, sum),
            cells => panic!("{cells:?}"),
        };
        table.rows.iter().map(row).collect::<Vec<_>>()
    };
    for load in [0.5f64, 0.99, 0.999_999] {
        let sums = column(&format!("lambda={load}&mu=1"));
        assert!(sums.iter().all(|&(n, sum)| (sum - (1.0 - load.powf(n as f64 + 1.0))).abs() < 1e-9), "{load}");
    }
    let (poisson, sums) = (numerics::analysis::poisson(1e5, 1e-16), column("lambda=1e5&mu=1&s=inf"));
    assert!(sums[0].0 > 90_000 && sums[1].0 - sums[0].0 > 1);
    for (state, sum) in sums {
        assert!((sum - (poisson.first..=state).map(|n| poisson.at(n)).sum::<f64>()).abs() < 1e-9, "{state}");
    }
}

#[test]
fn the_first_screen_keeps_its_labels_and_one_colour_for_each_state() {
    let subject = subject("lambda=4&mu=1.5&s=3&K=10");
    let focus = Focus { states: "0, 2, 3, 10".into(), time: None };
    let curves = finished(TransientPlot { subject: subject.clone(), start: 0, horizon: None, focus }).curves_chart();
    let inks: Vec<_> = curves.series.iter().filter(|series| series.mark == Mark::Line).map(|line| line.ink).collect();
    assert_eq!(inks, [Ink::Served, Ink::Served, Ink::Waiting, Ink::Lost]);
    let charts = [
        (curves, vec!["π₀", "π₂", "π₃", "π₁₀", "π₀: up to 1"]),
        (finished(Waits { subject: subject.clone() }), vec!["50%: 0.33", "50%: 1", "95%: 1.8", "95%: 2.9"]),
        (
            finished(sweep(subject.clone())).marked(Some(&summary_of(&subject))),
            vec!["s = 2", "s = 3", "s = 4", "W = 1.21"],
        ),
    ];
    for size in [(325.0, 150.0), (520.0, 150.0), (830.0, 520.0)] {
        for (chart, wanted) in &charts {
            let labels = crate::plot::tests::labels_of(chart, size);
            assert!(wanted.iter().all(|&text| labels.contains(&text.into())), "{size:?}: {labels:?}");
        }
    }
}

#[test]
fn exports_say_what_a_pin_is() {
    use crate::plot::{Caption, Picture, svg};
    let subject = Subject { pins: vec![subject("lambda=1&mu=2").queue], ..subject("lambda=1&mu=3") };
    let (chart, pins) = (finished(Waits { subject }), vec!["λ = 1, μ = 2".to_owned()]);
    assert!(chart.csv(&pins).contains("\"Pin A (λ = 1, μ = 2), wait\""));
    assert!(svg(Picture::Chart(&chart), &Caption { pins, ..Caption::default() }).contains("Pin A: λ = 1, μ = 2"));
}

#[test]
fn a_general_queue_is_drawn_without_a_run_in_a_few_frames_of_work() {
    let subject = subject("lambda=2.4&mu=1&s=3&service.kind=lognormal&service.scv=2");
    let work = Work::full();
    let summary = Overview { queue: subject.queue.clone(), unit: None }.run(&work, &|_| panic!("a draft")).unwrap();
    let states = StationaryPlot { subject: subject.clone(), log: false }.run(&work, &|_| panic!("a draft")).unwrap();
    let waits = Waits { subject: subject.clone() }.run(&work, &|_| panic!("a draft")).unwrap();
    let over_time = TransientPlot { subject, start: 0, horizon: None, focus: Default::default() };
    let over_time = over_time.run(&work, &|_| panic!("a draft")).unwrap();
    let methods = [summary.estimates.summary.method, states.unwrap().method, waits.method, over_time.method];
    assert!(methods == [Method::Approximate; 4] && work.spent() < 1.5e7, "{methods:?} {}", work.spent());
}

#[test]
fn one_server_is_exact_with_the_textbook_beside_it() {
    let link = "lambda=0.5&mu=1&arrival.kind=lognormal&arrival.scv=4&service=deterministic";
    assert_eq!(
        summary_of(&subject(link)).remarks,
        "Wiener–Hopf factorisation. Approximate wait by Krämer–Langenbach-Belz: 1.37 (+20%). Kingman’s bound: 8 (×7)."
    );
}
