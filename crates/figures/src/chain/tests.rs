use formats::scenario::sheet::Sheet;
use formats::scenario::{Scenario, link};
use models::chain::Clock;
use numerics::testing::{assert_near, random};
use numerics::work::Work;
use serde_json::json;

use super::diagram::{Arrow, Scene, natural_places, read_places, write_places};
use super::*;
use crate::Cell;
use crate::task::Task;
use crate::testing::assert_drawn;

fn linked(link: &str) -> Chain {
    Scenario::read(&Sheet::split(link::read(link).unwrap()).unwrap().scenario).unwrap().model.chain().unwrap().clone()
}

fn run<T: Task>(task: &T, work: &Work) -> T::Output {
    task.run(work, &|_| {}).unwrap()
}

fn origin(chain: &Chain, state: usize) -> Origin {
    let start = (0..chain.size()).map(|other| f64::from(other == state)).collect();
    Origin { chain: chain.clone(), start, unit: None }
}

fn shown(chain: Chain, work: &Work) -> (LongRunResults, TransientResults) {
    let start: Vec<f64> = (0..chain.size()).map(|state| f64::from(state == 0)).collect();
    let results =
        run(&LongRunTask { chain: chain.clone(), start: start.clone(), target: chain.size() - 1, unit: None }, work);
    (
        results,
        run(&TransientTask { chain, start, horizon: None, log: None, unit: None, focus: Default::default() }, work),
    )
}

#[test]
fn each_preset_shows_its_idea() {
    let (ergodic, reversible) = ("Irreducible and ergodic:", "Reversible: on every arc");
    let two_ends = "Reducible: each of 2 closed classes has its own distribution, and the limit depends on the start.";
    // The start of the sentence, part of the remarks, and the long-run share of the first state from itself.
    let ideas = [
        (ergodic, "fails on good → worn, which carries a flow of 0.526, and 0 back", 10.0 / 19.0),
        (ergodic, reversible, 0.8),
        (ergodic, reversible, 0.4),
        (ergodic, reversible, 128.0 / 653.0),
        (ergodic, "fails on 0 → 1, which carries a flow of 0.75, and 0.125 back", 0.25),
        ("Irreducible with period 2:", reversible, 1.0 / 16.0),
        (two_ends, "Every closed class is one absorbing state", 1.0),
        (two_ends, "Local balance holds within each closed class", 1.0),
        (ergodic, reversible, 8.0 / 13.0),
        (ergodic, "fails on none → H, which carries a flow of 0.25, and 0.125 back", 0.5),
        ("Reducible: from any start the chain is absorbed in “gone”", "Every closed class", 0.0),
        (ergodic, "fails on c → d, which carries a flow of 0.09678, and 0.09677 back", 18.0 / 31.0),
    ];
    assert_eq!(ideas.len(), PRESETS.len());
    for ((name, link), (sentence, remark, share)) in PRESETS.iter().zip(ideas) {
        let (results, transient) = shown(linked(link), &Work::full());
        assert!(results.sentence.starts_with(sentence), "{name}: {}", results.sentence);
        assert!(results.remarks.contains(remark), "{name}: {}", results.remarks);
        let (_, first) = results.long_run.series.iter().flat_map(|bars| &bars.points).find(|bar| bar.0 == 0.0).unwrap();
        assert!((first - share).abs() < 1e-5, "{name}: {first}");
        for chart in [&results.long_run, &transient.curves, &transient.heat] {
            assert_drawn(chart, name);
        }
        assert_eq!(transient.grid.is_log(), name.starts_with("Stiff"), "{name}");
        assert!(!name.starts_with("First passage") || (results.passage_time - 14.0).abs() < 1e-12);
    }
}

#[test]
fn thirty_dense_states_fit_a_frame() {
    let rates = random(30, 30, 1.0, 1);
    let matrix: Vec<Vec<f64>> =
        (0..30).map(|i| (0..30).map(|j| if i == j { 0.0 } else { rates[(i, j)].powi(9) }).collect()).collect();
    let work = Work::full();
    shown(
        Scenario::from_json(&json!({"model": "ctmc", "matrix": matrix}).to_string())
            .unwrap()
            .model
            .chain()
            .unwrap()
            .clone(),
        &work,
    );
    assert!(work.spent() < 5e6, "{}", work.spent());
}

#[test]
fn the_smallest_chains_give_every_figure() {
    for link in [
        "model=ctmc&matrix=[[0]]",
        "model=dtmc&matrix=[[1]]",
        "model=ctmc&matrix=0,0;0,0",
        "model=ctmc&matrix=,1e-30;1e30,",
    ] {
        let (chain, work) = (linked(link), Work::full());
        let (results, transient) = shown(chain.clone(), &work);
        let overlay = transient.overlay(1.0, &results.long_run);
        for chart in [&overlay, &transient.curves, &transient.heat] {
            assert_drawn(chart, link);
        }
        let mass: f64 = overlay.series.last().unwrap().points.iter().map(|point| point.1).sum();
        assert!(overlay.series.len() > results.long_run.series.len() && (mass - 1.0).abs() < 1e-12, "{link}");
        let powers = run(&Powers { origin: origin(&chain, 0), time: 3.0 }, &work);
        assert_eq!(powers.tables[0].rows.len(), chain.size());
        let identity = if chain.clock == Clock::Discrete { "P¹ · P² = P³" } else { "P(1) · P(2) = P(3)" };
        assert!(powers.remark.starts_with(&format!("Chapman–Kolmogorov: {identity}, ")), "{}", powers.remark);
        assert_eq!(run(&JumpChain(chain.clone()), &work).tables.len(), 2);
        let origin = origin(&chain, 0);
        let answers = [
            run(&Passages { origin: origin.clone(), target: 0 }, &work),
            run(&WhichFirst { origin: origin.clone(), target: 0, avoid: None }, &work),
            run(&VisitsTask { origin: origin.clone(), stop: None }, &work),
            run(&VisitsTask { origin: origin.clone(), stop: Some(0) }, &work),
            run(&RewardsTask(origin), &work),
        ];
        for Answer { sentence, tables, .. } in answers {
            let cells = tables.iter().flat_map(|table| table.rows.concat()).map(|cell| cell.text());
            assert!(cells.chain([sentence]).all(|text| !text.contains(crate::format::UNKNOWN)), "{link}");
        }
    }
}

#[test]
fn absorption_is_tabulated_from_every_transient_state() {
    let ruin = linked("model=dtmc&matrix=,,,;.5,,.5,;,.5,,.5;,,,");
    let table = &run(&Passages { origin: origin(&ruin, 1), target: 0 }, &Work::full()).tables[0];
    let [Cell::Heading(_), Cell::Number(ruined), Cell::Number(rich), Cell::Number(time)] = table.rows[0][..] else {
        panic!("{table:?}")
    };
    assert_near(&[ruined, rich, time], &[2.0 / 3.0, 1.0 / 3.0, 2.0], 1e-15);
}

#[test]
fn each_question_is_answered_in_a_sentence_and_a_chart() {
    let (ruin, work) = (linked("model=dtmc&matrix=,,,;.5,,.5,;,.5,,.5;,,,&labels=broke,1,2,rich"), Work::full());
    assert_eq!(why_start(&ruin).unwrap(), "It starts in “1”, since “broke” is never left.");
    let worth = |keys: &str| {
        let chain = linked(&format!("model=ctmc&matrix=,1;3,&labels=up,down&{keys}"));
        run(&RewardsTask(Origin { unit: Some(models::unit::Unit::Hour), ..origin(&chain, 0) }), &work)
    };
    let said = [
        (
            run(&WhichFirst { origin: origin(&ruin, 1), target: 3, avoid: Some(0) }, &work),
            "From “1”, the chance of reaching “rich” before “broke” is 0.3333.",
        ),
        (
            run(&VisitsTask { origin: origin(&ruin, 1), stop: None }, &work),
            "From “1” onwards, the chain takes on average 2 steps before it enters a closed class. It visits “1” most: \
             1.333 times.",
        ),
        (
            run(&Powers { origin: origin(&linked("model=dtmc&matrix=0,1,0;0,0,1;1,0,0"), 0), time: 1e9 }, &work),
            "After 1,000,000,000 steps from “0”, the chance is 0 for “0”, 1 for “1”, 0 for “2”.",
        ),
        (run(&JumpChain(linked("model=ctmc&matrix=,1;4,")), &work), "gets 50% of the visits. Its share of the time is"),
        (worth("reward=8,-4"), "the chain earns 5 an hour in the long run, so the total has no limit."),
        (worth("reward=1,-3"), "so the total is undefined."),
        (worth("reward=-8,4&discount=1"), "loses a mean total of 5.6, discounted. In the long run it loses 5 an hour."),
    ];
    for (answer, sentence) in said {
        assert!(answer.sentence.contains(sentence), "{}", answer.sentence);
        assert_drawn(&answer.chart.unwrap(), sentence);
    }
}

#[test]
fn a_billionth_power_keeps_its_digits() {
    let slow = origin(&linked("model=dtmc&matrix=,1e-9;2e-9,"), 0);
    let table = &run(&Powers { origin: slow, time: 1e9 }, &Work::full()).tables[0];
    let Cell::Probability(left) = table.rows[0][2] else { panic!("{table:?}") };
    assert_near(&[left], &[(1.0 - (1e9 * (-3e-9_f64).ln_1p()).exp()) / 3.0], 1e-13);
    assert_eq!(["1,000,000,000", "10^9"].map(|text| read_power(text, Clock::Discrete, None)), [Ok(1e9), Ok(1e9)]);
    assert!(["2.5", "-1", "1e16"].iter().all(|text| read_power(text, Clock::Discrete, None).is_err()));
}

#[test]
fn a_start_is_a_name_or_weights() {
    assert_eq!(read_state(" Down", &linked(PRESETS[1].1)), Ok(1));
    for text in ["1 3", "0,25 0,75", "[1/4, 3/4]", "0.25,0.75"] {
        assert_eq!(read_start(text, 2), Ok(vec![0.25, 0.75]), "{text}");
    }
    assert!(["1", "0 0", "-1 2", "x y"].iter().all(|text| read_start(text, 2).is_err()));
}

#[test]
fn a_diagram_keeps_its_places_and_escapes_its_labels() {
    let places = natural_places(3, |_, _| true);
    assert_eq!(read_places(&write_places(&places), 3), Some(places));
    let scene = |places: [_; 2]| Scene::new((400.0, 200.0), &places, &["a".into(), "b".into()], true);
    let arrow = |to| Arrow { from: 0, to, label: "<b>&".into(), width: 1.0, class: "" };
    let arrows = [arrow(0), arrow(1), arrow(7)];
    assert_eq!(scene([(0.2, 0.5), (0.8, 0.5)]).markup(&arrows).matches("&lt;b>&amp;").count(), 2);
    let stacked = scene([(0.5, 0.5); 2]).markup(&arrows);
    assert!(!stacked.contains("NaN") && !stacked.contains("<b>"));
}

#[test]
fn a_state_has_one_colour_and_discrete_time_has_no_slopes() {
    for (name, link) in PRESETS {
        let chain = linked(link);
        let (results, transient) = shown(chain.clone(), &Work::full());
        let inks: Vec<_> = results.roles.iter().map(|role| role.ink()).collect();
        assert!(inks == results.long_run.series[0].inks && inks == state_inks(&chain), "{name}");
        for curve in transient.curves.listed() {
            let state = chain.labels.iter().position(|label| short(label) == curve.name).unwrap();
            assert_eq!((curve.ink, curve.mark == crate::Mark::Steps), (inks[state], chain.clock == Clock::Discrete));
        }
    }
}

#[test]
fn a_typed_step_is_not_rounded_to_a_frame() {
    let (chain, start) = (linked("model=dtmc&matrix=0,1;1,0&labels=day,night"), vec![1.0, 0.0]);
    let long_run = shown(chain.clone(), &Work::full()).0.long_run;
    let focus = crate::transient::Focus { states: "night".into(), time: Some(12_345.0) };
    let transient = run(&TransientTask { chain, start, horizon: None, log: None, unit: None, focus }, &Work::full());
    assert_eq!(transient.overlay(0.0, &long_run).series.last().unwrap().points, [(0.0, 0.0), (1.0, 1.0)]);
    assert_eq!(transient.curves.listed().map(|curve| curve.name.as_str()).collect::<Vec<_>>(), ["night"]);
}
