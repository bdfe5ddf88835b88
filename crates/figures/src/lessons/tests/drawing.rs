use numerics::work::Work;
use solvers::report::Method;

use crate::lessons::*;
use crate::task::Task;

fn traced(id: &str) -> (&'static Curve, Traced) {
    let lesson = find(id).unwrap();
    (lesson.draw.as_ref().unwrap(), Trace::asked(lesson).unwrap().run(&Work::full(), &|_| {}).unwrap())
}

#[test]
fn the_true_curves_agree_with_the_textbook() {
    // Erlang's B by its recursion gives the machines at work: (μ/λ)(1 − B(N, μ/λ)).
    let working = |n: f64| 10.0 * (1.0 - (1..=n as u32).fold(1.0, |b, k| 10.0 * b / (f64::from(k) + 10.0 * b)));
    let loss = |k: f64| 100.0 * 0.2 * 1.2f64.powf(k) / (1.2f64.powf(k + 1.0) - 1.0);
    let cases: [(&str, &dyn Fn(f64) -> f64); 3] =
        [("blow-up", &|rho| 1.0 / (1.0 - rho)), ("finite-room", &loss), ("machine-repair", &working)];
    for (id, formula) in cases {
        let points = traced(id).1.points;
        assert!(points.len() >= 25 && points.iter().all(|&(x, y)| (y / formula(x) - 1.0).abs() < 1e-9), "{id}");
    }
    // In overload the mean nears (λ − μ)t + μ/(λ − μ), from below.
    assert!((44.8..45.0).contains(&traced("overload").1.at(200.0)));
}

#[test]
fn each_curve_fits_its_frame_and_is_kept_back_until_the_guess() {
    for lesson in all().filter(|lesson| lesson.draw.is_some()) {
        let (curve, truth) = traced(&lesson.id);
        assert!(truth.method == Method::Exact && truth.points.iter().all(|point| point.1 < curve.top), "{}", lesson.id);
        let reach = |is_whole| {
            let chart =
                Drawing::read(curve, "").chart(Revealed { truth: &truth, is_whole, other: None, point: None }, None);
            let curves = chart.series.into_iter().filter(|series| series.mark == crate::Mark::Line);
            curves.flat_map(|series| series.points).map(|point| point.0).fold(0.0, f64::max)
        };
        assert_eq!((reach(false), reach(true)), (curve.given, curve.to), "{}", lesson.id);

        let mut perfect = Drawing::read(curve, "");
        let steps = (1..=perfect.last_step() + 1).map(|step| curve.given + step as f64 * curve.step);
        steps.for_each(|x| perfect.stroke((x, truth.at(x)), (x, truth.at(x))));
        assert_eq!(perfect.remark(&truth).0, "Close all the way.", "{}", lesson.id);
    }
}

#[test]
fn a_stroke_in_either_direction_fills_every_step_and_survives_a_link() {
    let (curve, truth) = traced("machine-repair");
    let (mut forwards, mut backwards) = (Drawing::read(curve, ""), Drawing::read(curve, ""));
    forwards.stroke((0.0, 0.0), (20.0, 16.0));
    assert!(!forwards.is_complete());
    forwards.stroke((20.0, 16.0), (30.0, 24.0));
    backwards.stroke((30.0, 24.0), (0.0, 0.0));
    assert!(forwards.is_complete() && forwards == backwards && forwards.text().starts_with("8.8,9.6,10.4,"));
    assert_eq!(Drawing::read(curve, &forwards.text()), forwards);
    let remark =
        "You were too high from N = 14 to 30. Furthest off at N = 30: you drew 24, and the number working is 10.";
    assert_eq!(forwards.remark(&truth), ("Not quite.", remark.to_owned()));
}

#[test]
fn a_straight_guess_at_the_blow_up_is_off_both_ways() {
    let (curve, truth) = traced("blow-up");
    let mut drawing = Drawing::read(curve, "");
    drawing.raise(drawing.last_step(), 20.0, &truth);
    assert_eq!(drawing.pen(drawing.last_step(), &truth), "ρ = 0.96: 12");
    let remark = drawing.remark(&truth).1;
    assert!(remark.starts_with("You were too low from ρ = 0.94 to 0.96, and too high around 0.78."), "{remark}");
}

#[test]
fn a_damaged_drawing_keeps_what_can_be_read() {
    let curve = traced("blow-up").0;
    assert_eq!(Drawing::read(curve, "2,x,NaN,-1,1e9,inf,3").text(), "2,,,,,,3");
    assert_eq!(Drawing::read(curve, &"1,".repeat(500)).last_step(), 22);
}
