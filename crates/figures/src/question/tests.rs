use formats::input::question::{Scope, read};
use formats::scenario::Scenario;

use super::*;
use crate::queue::{StationaryPlot, Subject, Waits};
use crate::testing::assert_drawn;
use crate::{Mark, Series};

const BANK: &str = r#"{"lambda": 4, "mu": 1.5, "s": 3, "K": 10, "unit": "min"}"#;
const MACHINE: &str = r#"{"model": "ctmc", "matrix": [[-1, 1], [4, -4]], "labels": ["Up", "Down"]}"#;

fn asked(scenario: &str, text: &str) -> Asked {
    let Scenario { model, unit, .. } = Scenario::from_json(scenario).unwrap();
    let question =
        read(text, Scope { model: &model, unit, window: None }).unwrap_or_else(|why| panic!("{text}: {why}"));
    Asked { model, unit, question, start: Start::State(0) }
}

fn run<T: Task>(task: &T) -> T::Output {
    task.run(&Work::full(), &|_| {}).unwrap()
}

/// The bank's plot for a question, with the answer on it.
fn plot(text: &str) -> Chart {
    let asked = asked(BANK, text);
    let Model::Queue(queue) = asked.model.clone() else { unreachable!() };
    let (subject, answered) = (Subject { queue, unit: asked.unit, pins: Vec::new() }, run(&asked));
    let usual = if answered.is_about_time {
        run(&Waits { subject })
    } else {
        run(&StationaryPlot { subject, log: false }).unwrap()
    };
    let chart = answered.drawn_on(&usual);
    assert_drawn(&chart, text);
    chart
}

/// The height of the bars within the bands.
fn shaded_mass(chart: &Chart) -> f64 {
    let bands: Vec<&Series> =
        chart.series.iter().filter(|series| series.mark == Mark::Band && !series.points.is_empty()).collect();
    let bars =
        chart.series.iter().filter(|series| matches!(series.mark, Mark::Bars(_))).flat_map(|series| &series.points);
    bars.filter(|bar| bands.iter().any(|band| band.points[0].0 < bar.0 && bar.0 < band.points[1].0))
        .map(|bar| bar.1)
        .sum()
}

#[test]
fn the_shaded_bars_add_up_to_the_answer() {
    for text in
        ["P(N > 5)", "P(N ≠ 3)", "P(2 ≤ N < 4)", "P(Nq = 0)", "P(Nq > 2)", "P(N(0.5) < 3)", "P(N(2) = 3 | N(0) = 9)"]
    {
        assert!((shaded_mass(&plot(text)) - run(&asked(BANK, text)).value).abs() < 1e-12, "{text}");
    }
}

#[test]
fn the_legend_names_the_answer_even_outside_the_frame() {
    let key = |text| plot(text).legend()[0].name.clone();
    assert_eq!(key("more than 50 in the system"), "P(N > 50) = 0 (off to the right)");
    assert_eq!(key("90% of N"), "p90 N = 9");
    assert!(key("P(Wq > 30 s)").starts_with("P(wait > 30 s) = 0.4"), "{}", key("P(Wq > 30 s)"));
    assert!(key("P(W > 1 h)").ends_with("(off to the right)"));
}

#[test]
fn a_waits_point_lies_on_its_tail() {
    let point = |text| plot(text).series.iter().find(|series| series.mark == Mark::Rings).unwrap().points[0];
    assert_eq!(point("P(wait > 1)"), (1.0, run(&asked(BANK, "P(wait > 1)")).value));
    assert!((point("p90 wait").1 - 0.1).abs() < 1e-9);
}

#[test]
fn the_meaning_settles_bounds_bases_and_starts() {
    let meant = [
        (BANK, "P(N > 5)", "The long-run share of time with 6 or more in the system (waiting or in service)."),
        (BANK, "P(queue < 2 | arrival)", "The share of all arrivals who find 0 to 1 waiting (not in service)."),
        (
            BANK,
            "P(W ≥ 0.5)",
            "The share of admitted customers whose time in the system (wait plus service) is at least 30 s.",
        ),
        (
            BANK,
            "E[wait | wait > 0]",
            "The mean wait (without service), over admitted customers, among those who wait at all.",
        ),
        (
            BANK,
            "P(N(10) = 3)",
            "The chance of exactly 3 in the system (waiting or in service) at time 10 min, starting from N = 0.",
        ),
        (MACHINE, "P(X(3) = 0 | X(1) = 1)", "The chance of being in state Up at time 3, from state Down at time 1."),
    ];
    for (scenario, text, meaning) in meant {
        assert_eq!(asked(scenario, text).meaning(), meaning);
    }
}

#[test]
fn numbers_show_only_the_digits_that_they_have() {
    assert_eq!(
        [with_interval(0.13246, 0.0041), with_interval(17.99, 0.9), with_interval(0.0, 2e-6)],
        ["0.132 ± 0.004", "18.0 ± 0.9", "0 ± 2×10⁻⁶"]
    );
    assert_eq!(run(&asked(r#"{"lambda": 1, "mu": 2}"#, "P(N > 5e6)")).figure, "< 10⁻³⁰⁰");
    let in_hours = run(&asked(r#"{"lambda": 90, "mu": 180, "unit": "h"}"#, "E[wait]"));
    assert_eq!([in_hours.figure, in_hours.spoken], ["0.005556 h", "20 s"]);
}

#[test]
fn every_example_has_an_answer() {
    let scenarios = [
        BANK,
        MACHINE,
        r#"{"lambda": 3, "mu": 1, "unit": "h"}"#,
        r#"{"lambda": 400, "mu": 13, "s": 32, "theta": 30, "unit": "h"}"#,
        r#"{"lambda": 1, "mu": 1, "K": 1}"#,
        r#"{"lambda": 1e-3, "mu": 1e3, "s": "inf", "unit": "s"}"#,
        r#"{"lambda": 0.1, "mu": 1, "s": 2, "N": 5, "unit": "day"}"#,
        r#"{"model": "birth-death", "birth": "3", "death": "n"}"#,
        r#"{"model": "dtmc", "matrix": [[0, 1, 0], [0, 0, 1], [1, 0, 0]], "labels": ["a | b", "c, d", "x > 1)"]}"#,
        r#"{"model": "renewal", "lambda": 20, "interval": {"kind": "lognormal", "scv": 2}, "unit": "h"}"#,
    ];
    for scenario in scenarios {
        let Scenario { model, unit, .. } = Scenario::from_json(scenario).unwrap();
        for example in examples(Scope { model: &model, unit, window: None }) {
            let asked = asked(scenario, &example);
            let answered =
                asked.run(&Work::full(), &|_| {}).unwrap_or_else(|why| panic!("{scenario} {example}: {why}"));
            assert!(answered.value.is_finite() && !asked.meaning().contains(format::UNKNOWN), "{example}");
            answered.title().inspect(|_| assert_drawn(&answered.drawn_on(&Chart::default()), &example));
        }
    }
}
