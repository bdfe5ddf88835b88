use formats::scenario::Scenario;
use models::Model;
use models::distribution::{Shape, examples};

use super::*;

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
                for chart in &shown.charts {
                    let (x, y) = (chart.x.range(), chart.y.range());
                    assert!(
                        !chart.summary.is_empty() && (chart.is_empty() || x.0 < x.1 && y.0 < y.1),
                        "{}",
                        chart.summary
                    );
                }
            }
        }
    }
}

#[test]
fn blackwells_theorem_holds_except_on_a_lattice() {
    let late_gains = |interval: Shape, lag: f64| {
        let shown = figures(Renewal { interval, ..Renewal::poisson(1.0) }, Topic::Renewal { window: 40.0, lag });
        let gains: Vec<f64> = shown.charts[2].series[0].points.iter().rev().take(40).map(|point| point.1).collect();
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
        assert!(exact.iter().zip(by_returns).all(|(a, b)| (a.1 - b.1).abs() < 1e-12));
        let settled = shown.charts[1].series[0].points.last().unwrap().1;
        assert!((settled * shown.numbers[0] - 1.0).abs() < 0.1);
    }
    assert!(returns("dtmc", "[[0.5,0.5],[0,1]]", 0).sentence.contains("transient"));
}
