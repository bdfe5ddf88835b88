use formats::scenario::sheet::Sheet;
use formats::scenario::{Scenario, link};
use models::Model;

use super::*;
use crate::sweep::{ParamKind, ParamSweep, Swept};
use crate::task::Task;
use crate::testing::assert_drawn;
use crate::transient::Focus;

fn process(link: &str) -> Process {
    let sheet = Sheet::split(link::read(link).unwrap()).unwrap();
    let Model::BirthDeath(model) = Scenario::read(&sheet.scenario).unwrap().model else { panic!("{link}") };
    Process { model, start: sheet.view.get("start").map_or(0, |start| start.as_u64().unwrap() as usize), unit: None }
}

fn run<T: Task>(task: &T) -> T::Output {
    task.run(&Work::limited(2e9), &|_| {}).unwrap()
}

#[test]
fn each_preset_says_how_it_ends() {
    let outcomes = [
        "There is a steady state with mean 4; the likeliest state is 3.",
        "The process drifts to infinity.",
        "From 10, the process is absorbed in state 0 for certain, in a mean time of 5.86.",
        "The process drifts to infinity.",
        "There is a steady state with mean 6.67; the likeliest state is 4.",
        "There is a steady state with mean 3.88; the likeliest state is 3.",
        "There is a steady state with mean 4.61; the likeliest state is 2.",
        "From 3, the process is absorbed in state 0 with probability 0.512; otherwise it drifts to infinity.",
        "There is a steady state with mean 10.9; it has two modes, at 1 and 29.",
        "The process explodes, passing every state in finite time.",
    ];
    assert_eq!(outcomes.len(), PRESETS.len());
    for ((name, link), outcome) in PRESETS.iter().zip(outcomes) {
        let sentence = run(&Overview(process(link))).sentence;
        assert_eq!(sentence, outcome, "{name}");
    }
}

#[test]
fn extreme_processes_still_give_charts() {
    let extremes = [
        "birth=0&death=0&K=0",
        "birth=n&death=n&view.start=1",
        "birth=1&death=1",
        "birth=1e30&death=1e-30&K=1000",
        "birth=1e5&death=n",
        "birth=0.9999&death=1",
        "birth=n+1&death=n+1.8",
        "birth=2^n&death=1",
        "birth=2n(1-n/200)&death=n&view.start=5",
        "birth=n<5&death=0",
    ];
    let links = extremes.map(|link| format!("model=birth-death&{link}"));
    for link in links.iter().map(String::as_str).chain(PRESETS.iter().map(|preset| preset.1)) {
        let process = process(link);
        let overview = run(&Overview(process.clone()));
        assert!(
            !(overview.sentence + &overview.cuts.csv()).contains("NaN") && overview.rates.series.len() >= 2,
            "{link}"
        );
        assert_drawn(&overview.rates, link);
        let bars = run(&StationaryPlot { process: process.clone(), log: false });
        let is_stable = process.long_run(&Work::full()).unwrap().is_stable() == Some(true);
        assert_eq!(bars.inspect(|chart| assert_drawn(chart, link)).is_some(), is_stable, "{link}");
        let transient = run(&TransientPlot { process, horizon: None, focus: Default::default() });
        for chart in [transient.curves_chart(), transient.mean_chart(), transient.heat_chart()] {
            assert_drawn(&chart, link);
        }
        assert!(
            transient.curves.iter().flat_map(|curve| &curve.track.values).all(|p| (0.0..=1.0).contains(p)),
            "{link}"
        );
    }
}

#[test]
fn a_sweep_follows_the_closed_form_and_breaks_where_the_process_escapes() {
    let scenario = link::read("model=birth-death&birth=a&death=1&params.a=0.5").unwrap();
    let swept = Swept::BirthDeath { quantity: Quantity::Mean, start: 0, time: None };
    let chart =
        run(&ParamSweep::new(&scenario, "a".into(), (0.0, 2.0), ParamKind::Rate, swept)).marked(0.51, 0.51 / 0.49);
    assert!(chart.series[0].points.contains(&chart.series[1].points[0]));
    let near_one = chart.series[0].points.iter().filter(|point| (0.8..1.0).contains(&point.0)).count();
    assert!(near_one > 12, "{near_one}");
    for &(a, mean) in &chart.series[0].points {
        assert!(if a < 1.0 { (mean - a / (1.0 - a)).abs() < 1e-9 } else { mean.is_infinite() }, "{a}");
    }
}

#[test]
fn a_sweep_with_no_long_run_shows_a_time_in_its_place() {
    let swept = |name: &str, parameter: &str, time| {
        let link = PRESETS.iter().find(|preset| preset.0.starts_with(name)).unwrap().1;
        let scenario = Sheet::split(link::read(link).unwrap()).unwrap().scenario;
        let swept = Swept::BirthDeath { quantity: Quantity::Mean, start: process(link).start, time };
        let chart = run(&ParamSweep::new(&scenario, parameter.into(), (0.0, 2.0), ParamKind::Rate, swept));
        let chart = chart.marked(1.01, f64::INFINITY);
        assert_drawn(&chart, name);
        assert!(chart.note.contains("at t = "), "{name}");
        chart
    };
    type Mean = fn(f64) -> f64;
    let means: [(&str, &str, Mean); 3] = [
        ("Pure birth", "lambda", |lambda| 1.5 * lambda),
        ("Yule", "lambda", |lambda| (1.5 * lambda).exp()),
        ("Pure death", "mu", |mu| 10.0 * (-1.5 * mu).exp()),
    ];
    for (name, parameter, mean) in means {
        let chart = swept(name, parameter, Some(1.5));
        assert!(chart.series[0].points.iter().all(|&(x, y)| (y - mean(x)).abs() < 1e-8), "{name}");
        assert!((chart.series[1].points[0].1 - mean(1.01)).abs() < 1e-3 * chart.y.range().1, "{name}");
        swept(name, parameter, None);
    }
    let chances = swept("Explosion", "lambda", None).series.remove(0).points;
    assert!(chances[0].1 == 1.0 && chances.is_sorted_by(|a, b| a.1 > b.1) && chances[chances.len() - 1].1 < 0.5);
}

#[test]
fn chosen_states_and_a_typed_time_are_shown_exactly() {
    let focus = Focus { states: "3, 40-41".into(), time: Some(20.123) };
    let transient = run(&TransientPlot { process: process(PRESETS[1].1), horizon: Some(5.0), focus });
    let poisson = numerics::analysis::poisson(2.0 * 20.123, 1e-16);
    let bars = transient.instant_chart(0.0, false).series.remove(0);
    assert!(bars.name == "at t = 20.123" && bars.points[0].0 > 5.0 && transient.grid.horizon() == 30.0);
    for (&(n, share), sum) in bars.points.iter().zip(&bars.cumulative.1) {
        let below: f64 = (0..=n as usize).map(|n| poisson.at(n)).sum();
        assert!((share - poisson.at(n as usize)).abs() < 1e-8 && (sum - below).abs() < 1e-8, "{n}");
    }
    let curves = transient.curves_chart().series;
    assert_eq!(curves.iter().map(|curve| curve.name.as_str()).collect::<Vec<_>>(), ["π₃", "π₄₀", "π₄₁"]);
    let at = |time: f64| numerics::analysis::poisson(2.0 * time, 1e-16).at(40);
    assert!(curves[1].points.iter().all(|&(time, share)| (share - at(time)).abs() < 1e-8));
}
