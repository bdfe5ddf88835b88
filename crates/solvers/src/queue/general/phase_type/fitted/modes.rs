//! Fits three phases to any shape of finite variance. Their rates may be negative, which lets so few follow even a
//! fixed time: the fit is matrix-exponential.
//!
//! What is fitted is g(s) = f/(1 − f) − 1/s, with f the shape's transform: that of the renewal density's distance from 1.
//! So the mean is kept, and g(0) = (c² − 1)/2 keeps the variance. The rest matches g at the rates that the queue feels.

use models::distribution::{Shape, Transform};
use numerics::dense::{Lu, Matrix};
use numerics::error::Result;
use numerics::work::Work;

use super::BUDGET_HINT;

/// The rates at which g is matched, as multiples of the central one.
const POINTS: [f64; 3] = [0.2, 1.0, 5.0];
/// The range of the poles, likewise.
const POLES: (f64, f64) = (0.005, 25.0);

/// A time in the basis of its modes. Mode 0 is the time under way at a random moment; the others have no mass.
pub(super) struct Modes {
    /// Its first entry is 1, as is that of `exit`.
    pub start: Vec<f64>,
    pub exit: Vec<f64>,
    /// The sub-generator T.
    pub rates: Matrix,
}

impl Modes {
    /// Matches the shape best around `rate`, in events per mean time.
    pub fn fit(shape: &Shape, rate: f64, work: &Work) -> Result<Self> {
        if shape.is_exponential() {
            return Ok(Self::new(&[], &Matrix::zeros(0, 0), &[]));
        }
        work.spend(3e4 + 30.0 * shape.atoms().map_or(0, |atoms| atoms.len()) as f64, BUDGET_HINT)?;
        let (points, transform) = (POINTS.map(|point| point * rate), Transform::real(&shape.condensed(), 5.0 * rate));
        let (at_zero, values) =
            ((shape.scv() - 1.0) / 2.0, points.map(|s| 1.0 / transform.at(s.into()).re - 1.0 - 1.0 / s));
        let pole = points[1] * values[1] / (at_zero - values[1]);
        if shape.phase_count() == Some(2) && pole.is_normal() && pole > 0.0 {
            let size = (at_zero * pole).abs().sqrt();
            return Ok(Self::new(&[size.copysign(at_zero)], &Matrix::new(1, 1, vec![-pole]), &[size]));
        }
        // g(s) = (g(0)·d₀ + c·s)/(s² + d₁·s + d₀). With the poles settled, c is found again by least squares.
        let (d0, d1) = denominator(at_zero, points, values, rate);
        let terms = points.iter().zip(values).map(|(s, value)| {
            let below = s * s + d1 * s + d0;
            (s / below, value - at_zero * d0 / below)
        });
        let (product, square) = terms.fold((0.0, 0.0), |sums, (x, y)| (sums.0 + x * y, sums.1 + x * x));
        let (c, turn) = (product / square, d0.sqrt());
        let size = ((at_zero * turn).abs() + c.abs()).sqrt().max(1e-6);
        Ok(Self::new(&[at_zero * turn / size, c / size], &Matrix::new(2, 2, vec![0.0, turn, -turn, -d1]), &[0.0, size]))
    }

    /// From g(s) = `start`·(sI − `decay`)⁻¹·`exit`.
    fn new(start: &[f64], decay: &Matrix, exit: &[f64]) -> Self {
        let (start, exit) = ([&[1.0], start].concat(), [&[1.0], exit].concat());
        let own = |i: usize, j: usize| if i.min(j) > 0 { decay[(i - 1, j - 1)] } else { 0.0 };
        Self { rates: Matrix::from_fn(start.len(), start.len(), |i, j| own(i, j) - exit[i] * start[j]), start, exit }
    }
}

/// d₀ and d₁ of the fraction through the points, with its poles moved into range and to the stable side.
fn denominator(at_zero: f64, points: [f64; 3], values: [f64; 3], rate: f64) -> (f64, f64) {
    let equations = Matrix::from_fn(3, 3, |term, i| [at_zero - values[i], -values[i] * points[i], points[i]][term]);
    let known = [0, 1, 2].map(|i| values[i] * points[i] * points[i]);
    let solution = Lu::new(&equations).map(|equations| equations.solve_row(&known));
    let Some(&[d0, d1, _]) = solution.as_deref().filter(|all| all.iter().all(|one| one.is_normal())) else {
        return (rate * rate, 2.0 * rate);
    };
    let in_range = |pole: f64| pole.abs().clamp(POLES.0 * rate, POLES.1 * rate);
    if d1 * d1 >= 4.0 * d0 {
        let fast = (d1.abs() + (d1 * d1 - 4.0 * d0).sqrt()) / 2.0;
        let (fast, slow) = (in_range(fast), in_range(d0 / fast));
        (fast * slow, fast + slow)
    } else {
        let size = in_range(d0.sqrt());
        (size * size, size * (d1.abs() / d0.sqrt()).max(0.3))
    }
}
