//! The Queue tab's examples and sentences.

use formats::scenario::sheet::Sheet;
use formats::scenario::{Scenario, link};
use models::Model;
use numerics::work::Work;
use sojourn_figures::queue::{EXAMPLES, Overview, QueueSummary, example_cast};
use sojourn_figures::task::Task;
use sojourn_figures::variability::Details;

fn overview(fragment: &str) -> Overview {
    let sheet = Sheet::split(link::read(fragment).unwrap()).unwrap();
    let Ok(Scenario { model: Model::Queue(queue), unit, .. }) = Scenario::read(&sheet.scenario) else {
        panic!("{fragment}")
    };
    Overview { queue, unit }
}

fn summary(fragment: &str) -> QueueSummary {
    overview(fragment).run(&Work::full(), &|_| {}).unwrap()
}

#[test]
fn each_example_is_a_busy_queue_in_real_units() {
    for (name, fragment) in EXAMPLES {
        let QueueSummary { estimates, sentence, .. } = summary(fragment);
        assert!((0.7..0.97).contains(&estimates.summary.measures.utilisation), "{name}: {sentence}");
        assert!(overview(fragment).unit.is_some() && sentence.chars().count() <= 3 * 42, "{name}: {sentence}");
        assert!(example_cast(link::read(fragment).unwrap()["view"]["example"].as_str().unwrap()).is_some(), "{name}");
    }
}

#[test]
fn the_shares_of_one_sentence_have_one_base() {
    // π is 2/5, 2/5, 1/5. The one who waits gives up at rate 1, which is a fifth of arrivals and a quarter of those let in.
    let QueueSummary { sentence, remarks, .. } = summary("unit=h&lambda=1&mu=1&K=2&theta=1");
    let losses = "20% of arrivals are turned away and 20% give up.";
    assert_eq!(sentence, format!("The server is busy 60% of the time. The mean wait is 15 min; {losses}"));
    assert!(remarks.contains("Of those let in, 25% give up."), "{remarks}");
}

#[test]
fn each_class_has_a_bar_of_its_mean_time() {
    let Overview { queue, unit } =
        overview("lambda=0.5&mu=1&discipline=priority-pr&classes.1.share=0.4&classes.2.share=0.6");
    let chart = Details { queue, unit }.run(&Work::full(), &|_| {}).unwrap().classes.unwrap();
    // The first class sees M/M/1 at a load of 0.2, and the two together average 2.
    let bars = &chart.series[0].points;
    assert!((bars[0].1 - 1.25).abs() < 1e-12 && (bars[1].1 - 2.5).abs() < 1e-12, "{bars:?}");
}
