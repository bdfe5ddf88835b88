//! One suite of identities, run over every shape.

use numerics::analysis::{Complex, Contour, Inverse};
use numerics::work::{BudgetHint, Work};
use rand::SeedableRng;

use super::*;

const BUDGET_HINT: BudgetHint = BudgetHint("", "");

/// The examples, blends, and the ends of each parameter's range.
fn all() -> Vec<Shape> {
    let blend = |shape: Shape| shape.blended(vec![(1.0, 0.7), (4.0, 0.3)]);
    let mut shapes = examples();
    shapes.extend(examples().into_iter().map(blend));
    shapes.extend([1e-6, 1e6].into_iter().flat_map(|scv| [Shape::gamma(scv), Shape::lognormal(scv)]));
    shapes.extend([Shape::weibull(0.1), Shape::weibull(1000.0), Shape::uniform(1.0), Shape::uniform(1e-9)]);
    shapes.extend([1.001, 1.5, 2.0, 1e4].map(|alpha| Shape::Pareto { alpha }));
    shapes.extend([Shape::empirical(&[0.0, 0.0, 3.0]), Shape::hyperexponential(&[0.999, 0.001], &[1e6, 1e-3])]);
    shapes
}

#[test]
fn equal_shapes_take_the_simplest_form() {
    let disguises = [
        Shape::erlang(1),
        Shape::gamma(1.0),
        Shape::weibull(1.0),
        Shape::hyperexponential(&[0.5, 0.5], &[2.0, 2.0]),
        Shape::hyperexponential(&[1.0, 0.0], &[2.0, 7.0]),
        Shape::coxian(&[3.0, 1.0], &[0.0]),
    ];
    assert!(disguises.iter().all(Shape::is_exponential));
    assert!(Shape::uniform(0.0).is_deterministic() && Shape::empirical(&[4.0, 4.0]).is_deterministic());
    assert_eq!(Shape::gamma(1.0 / 3.0).symbol(), "E3");
}

#[test]
fn event_counts_have_the_right_mass_mean_and_generating_function() {
    for shape in all() {
        for rate in [1e-6, 0.8, 30.0] {
            let counts = Counts::new(&shape, rate, 300, &Work::full(), BUDGET_HINT).unwrap();
            assert!((counts.exactly[0] + counts.more[0] - 1.0).abs() < 1e-12, "{shape:?} {rate}");
            assert!((counts.surplus[0] / rate - 1.0).abs() < 1e-11, "{shape:?} {rate}");
            // E[z^A] = E[e^(−r(1 − z)X)].
            let generated = counts.exactly.iter().rev().fold(0.0, |sum, chance| 0.9 * sum + chance);
            for transform in [Transform::new(&shape), Transform::real(&shape, rate)] {
                assert!((generated + transform.at((0.1 * rate).into()).re - 1.0).abs() < 1e-11, "{shape:?} {rate}");
            }
        }
    }
}

#[test]
fn event_counts_give_the_higher_moments() {
    for shape in examples().into_iter().filter(|shape| shape.tail_index().is_infinite()) {
        let counts = Counts::new(&shape, 0.5, 3000, &Work::full(), BUDGET_HINT).unwrap().exactly;
        for order in [2, 3, 4] {
            let falling = |j: i32| (0..order).map(|i| f64::from(j - i) / 0.5).product::<f64>();
            let moment: f64 = counts.iter().zip(0..).map(|(chance, j)| chance * falling(j)).sum();
            assert!((moment / shape.moment(order) - 1.0).abs() < 1e-7, "{shape:?}");
        }
    }
}

#[test]
fn inverting_the_transform_gives_the_mean_excess() {
    for shape in all() {
        let transform = Transform::new(&shape);
        let inverse = Inverse::new(1.0, BUDGET_HINT, move |contour| {
            transform.along(contour).iter().zip(contour.points()).map(|(value, s)| (1.0 - value / s) / s).collect()
        });
        for x in [0.013, 0.7, 1.9, 40.0] {
            assert!((inverse.at(x, &Work::full()).unwrap() - shape.excess(x)).abs() < 1e-9, "{shape:?} {x}");
        }
    }
}

#[test]
fn a_line_of_points_equals_its_single_points() {
    let contour = Contour { first: Complex::new(0.2, 3.0), step: 0.7, count: 50 };
    for transform in all().iter().map(Transform::new) {
        assert!(
            transform.along(contour).iter().zip(contour.points()).all(|(v, s)| (v - transform.at(s)).l1_norm() < 1e-12)
        );
    }
}

#[test]
fn the_tail_is_the_slope_of_the_excess() {
    for shape in all() {
        for x in [0.31, 0.93, 2.7] {
            let fall = (shape.excess(x - 1e-5) - shape.excess(x + 1e-5)) / 2e-5;
            assert!((fall - shape.tail(x)).abs() < 1e-7, "{shape:?} {x}");
        }
    }
}

#[test]
fn draws_follow_the_tail() {
    let draws = 20_000;
    for shape in all().into_iter().take(2 * examples().len()) {
        let (sampler, mut rng) = (shape.sampler(), rand_pcg::Pcg32::seed_from_u64(7));
        let sample: Vec<f64> = (0..draws).map(|_| sampler.draw(&mut rng)).collect();
        for chance in [0.9, 0.5, 0.05] {
            let x = shape.exceeded_with(chance);
            let share = sample.iter().filter(|&&draw| draw > x).count() as f64 / f64::from(draws);
            assert!((share - shape.tail(x)).abs() < 0.015, "{shape:?} {chance}");
            assert!(shape.atoms().is_some() || (shape.tail(x) - chance).abs() < 1e-12, "{shape:?} {chance}");
        }
    }
}
