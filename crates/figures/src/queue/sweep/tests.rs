use super::*;
use crate::plot::tests::{labels_of, recorded};
use crate::plot::{Frame, distance};
use crate::queue::tests::{finished, subject, summary_of};
use crate::testing::assert_drawn;
use crate::{Naming, Point, evenly};

fn swept(link: &str, measure: Measure, across: Parameter) -> Chart {
    let (subject, family) = (subject(link), Some(Parameter::Servers).filter(|&family| family != across));
    finished(Sweep::new(subject.clone(), measure, across, family, false)).marked(Some(&summary_of(&subject)))
}

fn own(chart: &Chart) -> &Series {
    chart.series.iter().rfind(|series| series.mark == Mark::Line).unwrap()
}

/// The pixels from a point of data to a series' line.
fn pixels_off(frame: &Frame, point: Point, series: &Series) -> f64 {
    let at = frame.pixel(point);
    let to_segment = |pair: &[Point]| {
        let (from, to) = (frame.pixel(pair[0]), frame.pixel(pair[1]));
        let along =
            ((at.0 - from.0) * (to.0 - from.0) + (at.1 - from.1) * (to.1 - from.1)) / distance(from, to).powi(2);
        let share = along.clamp(0.0, 1.0);
        distance(at, (from.0 + share * (to.0 - from.0), from.1 + share * (to.1 - from.1)))
    };
    series.points.windows(2).map(to_segment).fold(f64::INFINITY, f64::min)
}

#[test]
fn a_curve_strays_less_than_half_a_pixel_on_the_widest_stage() {
    let models = [
        "lambda=0.5&mu=1",
        "lambda=0.99&mu=1",
        "lambda=10&mu=1&s=11",
        "lambda=990&mu=1&s=1000",
        "lambda=4&mu=1.5&s=3&K=10",
        "lambda=90&mu=1&s=100&K=1000",
        "lambda=1&mu=1&K=300",
        "lambda=48&mu=1&s=50&theta=0.01",
    ];
    for link in models {
        for across in [Parameter::Load, Parameter::Mu] {
            let (chart, queue) = (swept(link, Measure::W, across), subject(link).queue);
            let frame = recorded(&chart, (1500.0, 900.0), 1.0).1;
            for x in evenly(0.002 * chart.x.range().1, chart.x.range().1, 1500) {
                let mut solved = SteadyState::new(across.set(&queue, x).unwrap(), 0, &Work::full()).unwrap();
                let w = solved.estimates(&[Measure::W], Fallback::ForAnyGap, &Work::full()).unwrap().value(Measure::W);
                let off = pixels_off(&frame, (x, w), own(&chart));
                assert!(
                    w > chart.y.range().1 || off < 0.5,
                    "{link}, {across:?} = {x}: {off}, {} points",
                    own(&chart).points.len()
                );
            }
        }
    }
}

#[test]
fn the_dot_is_a_point_of_its_curve() {
    let models = [
        "lambda=0.9997&mu=1",
        "lambda=0.83&mu=1&service=deterministic",
        "lambda=1.71&mu=1&s=2&K=6&service.kind=lognormal&service.scv=2",
        "lambda=1.71&mu=1&s=2&K=6&discipline=sjf",
    ];
    for link in models {
        let chart = swept(link, Measure::W, Parameter::Load);
        let (curve, dot) = (own(&chart), chart.series.last().unwrap().points[0]);
        assert!(curve.points.contains(&dot) && curve.points.is_sorted_by(|a, b| a.0 < b.0), "{link}");
        assert_eq!(curve.spread.len(), if chart.method < Method::Simulated { 0 } else { curve.points.len() });
        assert_drawn(&chart, link);
    }
}

#[test]
fn neighbouring_curves_differ_for_any_number_of_servers() {
    for servers in [1, 2, 3, 5, 8, 11, 12, 13, 30, 100, 1000, 100_000] {
        for (measure, across) in
            [(Measure::W, Parameter::Load), (Measure::Wq, Parameter::Load), (Measure::W, Parameter::Lambda)]
        {
            let link = format!("lambda={}&mu=1&s={servers}", 0.8 * f64::from(servers));
            let chart = swept(&link, measure, across);
            let frame = recorded(&chart, (520.0, 180.0), 1.0).1;
            let curves: Vec<_> = chart.series.iter().filter(|series| series.naming == Naming::Direct).collect();
            // Two servers may already be as good as any more, and a third curve would then repeat theirs.
            assert!(
                curves.len() == 3 || curves.len() == 2 && (servers, across) == (1, Parameter::Lambda),
                "{link}, {measure:?}"
            );
            let farthest = |from: &Series, to: &Series| {
                let shown = from.points.iter().filter(|point| point.1 <= chart.y.range().1);
                shown.map(|&point| pixels_off(&frame, point, to)).fold(0.0, f64::max)
            };
            for (a, b) in (0..curves.len()).map(|a| (curves[a], curves[(a + 1) % curves.len()])) {
                let apart = farthest(a, b).max(farthest(b, a));
                assert!(apart > 6.0, "{link}, {measure:?}, {across:?}: {} and {}: {apart}", a.name, b.name);
            }
            assert_drawn(&chart, &link);
            let labels = labels_of(&chart, (830.0, 520.0));
            assert!(curves.iter().all(|curve| labels.contains(&curve.name)), "{link}, {across:?}: {labels:?}");
        }
    }
    assert!(swept("lambda=1&mu=2", Measure::Utilisation, Parameter::Load).note.starts_with("Any other s"));
}

#[test]
fn a_fall_is_explained_and_nothing_else_is() {
    let note = |link, measure| swept(link, measure, Parameter::Load).note;
    assert!(note("lambda=2&mu=1&s=2&theta=3", Measure::W).starts_with("W falls as the load rises: more give up"));
    assert!(note("lambda=4&mu=1.5&s=3&K=10", Measure::VarN).contains("falls as the load rises"));
    for link in ["lambda=2&mu=1&s=2&theta=0.3", "lambda=2&mu=1&s=2&theta=1", "lambda=1&mu=2", "lambda=1&mu=2&K=4"] {
        assert!(!note(link, Measure::W).contains("falls"), "{link}");
    }
}

#[test]
fn a_sweep_with_no_steady_state_shows_the_mean_at_a_time() {
    let chart = swept("lambda=2&mu=1", Measure::W, Parameter::ServiceVariability);
    assert_drawn(&chart, "an overloaded queue");
    let time: f64 = chart.y.label.rsplit(' ').next().unwrap().parse().unwrap();
    // It grows by λ − μ, and by a little more for the time that the server stood idle.
    assert!(own(&chart).points.iter().all(|point| (0.0..3.0).contains(&(point.1 - time))), "{chart:?}");
}
