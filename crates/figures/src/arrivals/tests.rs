use formats::scenario::Scenario;
use models::Model;
use models::distribution::{Shape, examples};

use super::*;
use crate::testing::assert_drawn;

fn figures(model: Renewal, topic: Topic) -> TopicFigures {
    Arrivals { model, unit: None, topic, seed: 1 }.run(&Work::full(), &|_| {}).unwrap()
}

fn returns(model: &str, matrix: &str, state: usize) -> TopicFigures {
    let scenario = Scenario::from_json(&format!(r#"{{"model": "{model}", "matrix": {matrix}}}"#)).unwrap();
    let Model::Chain(chain) = scenario.model else { panic!("not a chain") };
    figures(Renewal::poisson(1.0), Topic::Returns { chain, state })
}

#[test]
fn every_topic_draws_every_shape_at_any_rate() {
    let wild =
        [Shape::gamma(1e6), Shape::Pareto { alpha: 1.5 }, Shape::uniform(0.01), Shape::empirical(&[0.0, 0.0, 1.0])];
    for interval in examples().into_iter().chain(wild) {
        for lambda in [1e-30, 1.3, 1e30] {
            let topics = [
                Topic::Exponential { waited: 1.0, rivals: [0.5, 0.0, 2.0] },
                Topic::Poisson { window: 10.0, second: 0.5, keep: 0.3 },
                Topic::Renewal { window: 6.0, lag: 0.5 },
                Topic::Rewards { window: 10.0 },
            ];
            for topic in topics {
                let shown = figures(
                    Renewal { interval: interval.clone(), reward: [2.0, -1.0, 0.5], ..Renewal::poisson(lambda) },
                    topic,
                );
                assert!(!shown.sentence.contains(format::UNKNOWN), "{}", shown.sentence);
                let what = format!("{} of {interval:?} at {lambda:e}", shown.topic);
                let (count, excuse) = match shown.topic.as_str() {
                    "poisson" if lambda == 1e30 => (2, "The window holds too many events"),
                    "rewards" if interval.scv().is_infinite() => (1, "The rate is infinite"),
                    _ => (0, "no excuse"),
                };
                let (excused, others): (Vec<_>, Vec<_>) =
                    shown.charts.iter().partition(|chart| chart.summary.starts_with(excuse));
                assert_eq!(excused.len(), count, "{what}");
                others.into_iter().for_each(|chart| assert_drawn(chart, &what));
            }
        }
    }
}

#[test]
fn blackwells_theorem_holds_except_on_a_lattice() {
    let late_gains = |interval: Shape, lag: f64| {
        let shown = figures(Renewal { interval, ..Renewal::poisson(1.0) }, Topic::Renewal { window: 40.0, lag });
        let gains: Vec<f64> = shown.charts[2].series[0].points.iter().rev().take(40).map(|point| point.1).collect();
        assert_eq!(gains.len(), 40);
        (gains.iter().all(|gain| (gain - lag).abs() < 1e-6), shown.remarks.contains("lattice"))
    };
    assert_eq!(late_gains(Shape::uniform(0.8), 0.5), (true, false));
    assert_eq!(late_gains(Shape::Deterministic, 0.5), (false, true));
    assert_eq!(late_gains(Shape::Deterministic, 2.0), (true, true));
}

#[test]
fn return_times_give_the_stationary_shares() {
    for shown in
        [returns("dtmc", "[[0.5,0.5,0],[0.2,0,0.8],[1,0,0]]", 0), returns("ctmc", "[[-2,2,0],[1,-4,3],[5,0,-5]]", 2)]
    {
        let [exact, by_returns] = [0, 1].map(|series| &shown.charts[3].series[series].points);
        assert_eq!((exact.len(), by_returns.len()), (3, 3));
        assert!(exact.iter().zip(by_returns).all(|(a, b)| (a.1 - b.1).abs() < 1e-12));
        let settled = shown.charts[1].series[0].points.last().unwrap().1;
        assert!((settled * shown.numbers[0] - 1.0).abs() < 0.1);
    }
    assert_eq!(
        returns("dtmc", "[[0.5,0.5],[0,1]]", 0).sentence,
        "State 0 is transient: the chain may never come back."
    );
}
