use formats::scenario::Scenario;
use models::Model;
use models::queue::Queue;
use numerics::work::Work;
use solvers::simulator::{JumpProcess, MAX_DISTANCE};

use super::*;
use crate::Chart;
use crate::format::whole;
use crate::task::Task;
use crate::testing::assert_drawn;

fn model(keys: &str) -> Model {
    Scenario::from_json(&format!("{{{keys}}}")).unwrap().model
}

fn queue(keys: &str) -> Queue {
    let Model::Queue(queue) = model(keys) else { panic!("{keys} is not a queue") };
    queue
}

fn jump_path(keys: &str, jumps: usize) -> (JumpAnimation, Chart) {
    let process = match model(keys) {
        Model::Chain(chain) => JumpProcess::Chain(chain),
        Model::BirthDeath(process) => JumpProcess::BirthDeath(process),
        other => panic!("{other:?} cannot be walked"),
    };
    let mut animation = JumpAnimation::new(process.clone(), 0, 1);
    (0..jumps).for_each(|_| _ = animation.step(f64::INFINITY, Motion::Jump));
    let chart = animation.shares_chart(&Limits { process, start: 0 }.run(&Work::full(), &|_| {}).unwrap());
    (animation, chart)
}

/// The greatest difference between a chart's exact bars and its observed ones.
fn gap(chart: &Chart) -> f64 {
    let [exact, observed] = &chart.series[..] else { panic!("{chart:?}") };
    assert_drawn(chart, "the shares");
    assert_eq!(exact.points.len(), observed.points.len());
    exact.points.iter().zip(&observed.points).map(|(exact, observed)| (exact.1 - observed.1).abs()).fold(0.0, f64::max)
}

#[test]
fn any_queue_stays_in_the_picture_at_any_width() {
    let queues = [
        r#""lambda": 4, "mu": 1.5, "s": 3, "K": 10"#,
        r#""lambda": 9, "mu": 1, "theta": 0.05, "discipline": "srpt""#,
        r#""lambda": 90, "mu": 1, "s": 100, "K": 100"#,
        r#""lambda": 900, "mu": 1, "s": "inf""#,
        r#""lambda": 3, "mu": 1, "s": 2, "discipline": "ps""#,
        r#""lambda": 1e-30, "mu": 1e30, "s": 1e7, "N": 1"#,
        r#""lambda": 1e30, "mu": 1e-30, "K": 1, "classes": [{"share": 0.5}, {"share": 0.5}]"#,
    ];
    for width in [320.0, 1000.0] {
        let mut animation = QueueAnimation::new(&queue(queues[0]), 1);
        animation.resize(width);
        for keys in queues {
            animation.retune(&queue(keys));
            animation.animate(0.0, Motion::Jump);
            for frame in 0..600 {
                let motion = if frame % 100 == 99 { Motion::Jump } else { Motion::Glide(1.0) };
                animation.step(0.7, motion).unwrap();
                animation.animate(0.05, motion);
                let picture = animation.picture();
                assert!(picture.iter().any(|piece| matches!(piece, Piece::Text { .. })), "{keys}");
                for piece in picture {
                    let (Piece::Disc { centre: (x, y), .. } | Piece::Text { at: (x, y), .. }) = piece else { continue };
                    assert!(
                        (0.0..=width).contains(&x) && (0.0..=QueueAnimation::HEIGHT).contains(&y),
                        "{keys}: {piece:?}"
                    );
                }
            }
            assert!(!(0..100).all(|_| animation.animate(0.05, Motion::Glide(1.0))), "{keys} never comes to rest");
            let charts = [
                animation.path_chart(60.0, None),
                animation.histogram(None),
                animation.arrivals_chart(None),
                animation.area_by_time(None),
                animation.area_by_customer(None),
            ];
            charts.iter().for_each(|chart| assert_drawn(chart, keys));
        }
    }
}

#[test]
fn a_queue_too_large_to_watch_says_so_and_recovers() {
    let mut animation = QueueAnimation::new(&queue(r#""lambda": 9e5, "mu": 1, "s": 1e6"#), 1);
    assert!(animation.ending().unwrap().contains("30,000") && animation.step(1.0, Motion::Jump).is_none());
    animation.retune(&queue(r#""lambda": 1000, "mu": 1"#));
    assert!(animation.ending().is_none());
    while animation.step(f64::INFINITY, Motion::Jump).is_some() {}
    assert!(animation.ending().unwrap().contains("30,000"));
}

#[test]
fn only_poisson_arrivals_see_time_averages() {
    // In D/M/1 at ρ = 0.8, arrivals find the server busy with the chance σ = 0.6286.
    for (arrival, found) in [("exponential", 0.8), ("deterministic", 0.6286)] {
        let mut animation =
            QueueAnimation::new(&queue(&format!(r#""lambda": 0.8, "mu": 1, "arrival": {{"kind": "{arrival}"}}"#)), 1);
        (0..200_000).for_each(|_| _ = animation.step(f64::INFINITY, Motion::Jump));
        let (_, [by_time, by_arrival]) = animation.two_views()[2];
        assert!(
            (by_time.mean - 0.8).abs() < 0.015 && (by_arrival.mean - found).abs() < 0.015,
            "{by_time:?} {by_arrival:?}"
        );
    }
}

#[test]
fn a_slice_of_many_paths_lies_on_the_exact_distribution() {
    for keys in [r#""lambda": 4, "mu": 1.5, "s": 3, "K": 10"#, r#""lambda": 30, "mu": 10"#] {
        let paths = Paths {
            queue: queue(keys),
            unit: None,
            start: 2,
            horizon: Some(4.0),
            time: Some(0.333),
            paths: 2000,
            seed: 1,
        };
        let bundle = paths.run(&Work::full(), &|_| {}).unwrap();
        assert!([0.0, 0.333, 4.0].iter().all(|&time| gap(&bundle.slice(time)) < 0.035), "{keys}");
        assert_ne!(bundle.slice(0.333), bundle.slice(0.34));
    }
}

#[test]
fn disciplines_meet_the_same_customers() {
    let task = CompareDisciplines {
        queue: queue(r#""lambda": 0.7, "mu": 1, "service": {"kind": "deterministic"}"#),
        unit: None,
        seed: 1,
    };
    let first = std::cell::OnceCell::new();
    assert!(task.run(&Work::limited(2e7), &|draft| _ = first.set(draft)).is_err());
    let [fcfs, lcfs, siro, ..] = &first.get().unwrap().rows[..] else { panic!("too few rows") };
    // With equal services, the order changes who waits and not how many do.
    assert!((fcfs.mean.mean / lcfs.mean.mean - 1.0).abs() < 1e-9);
    assert!(fcfs.variance.mean < siro.variance.mean && siro.variance.mean < lcfs.variance.mean);
}

#[test]
fn a_walk_settles_on_the_stationary_distribution() {
    for keys in [
        r#""model": "ctmc", "matrix": [[-3, 1, 2], [0.5, -0.5, 0], [0, 4, -4]]"#,
        r#""model": "dtmc", "matrix": [[0.9, 0.1, 0], [0, 0.2, 0.8], [0.5, 0.5, 0]]"#,
        r#""model": "dtmc", "matrix": [[0, 0.5, 0, 0.5, 0], [0, 0, 1, 0, 0], [0, 1, 0, 0, 0],
            [0, 0, 0, 0.5, 0.5], [0, 0, 0, 1, 0]]"#,
        r#""model": "birth-death", "birth": "3/(n+1)", "death": "1""#,
    ] {
        assert!(gap(&jump_path(keys, 60_000).1) < 0.01, "{keys}");
    }
}

#[test]
fn a_walk_that_ends_says_why() {
    let ending = |keys| jump_path(keys, 30_000).0.ending().unwrap();
    assert_eq!(
        ending(r#""model": "dtmc", "matrix": [[0.5, 0.5], [0, 1]], "labels": ["up", "broken"]"#),
        "The token is absorbed: state broken is never left. Try another seed."
    );
    let escape = ending(r#""model": "birth-death", "birth": "(n+1)^2", "death": "0""#);
    assert!(escape.starts_with(&format!("The token has strayed {} states", whole(MAX_DISTANCE))), "{escape}");
}

#[test]
fn an_interval_is_shown_to_one_place_and_never_rounded_down() {
    let shown =
        [(0.3134, 0.0041), (4.786, 0.98), (0.0, 3e-4), (2.5, f64::INFINITY), (f64::NAN, 1.0), (51_234.0, 420.0)]
            .map(|(mean, half_width)| with_interval(Interval::new(mean, half_width)));
    assert_eq!(shown, ["0.313 ± 0.005", "4.79 ± 0.98", "0.00000 ± 0.00030", "2.50", "–", "51,234 ± 500"]);
}
