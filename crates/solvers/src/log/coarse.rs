//! The shape of service times that are rounded too coarsely for their density to tell it.
//!
//! The difference of two stamps that are cut to a step is the true time, rounded up or down with chances that keep its
//! mean. So the chance of each recorded value is a second difference of the shape's mean excess.

use models::distribution::Shape;

use super::Family;

/// The range of the search for the spread, as a coefficient of variation.
const SPREADS: (f64, f64) = (0.02, 5.0);
const STEPS: usize = 40;

/// The likeliest shape of each family with the sample's mean, and its log-likelihood. The exponential comes first.
pub(super) fn fit_all(sorted: &[f64], mean: f64, resolution: f64) -> [(Family, Shape, f64); 4] {
    let values: Vec<(f64, f64)> =
        sorted.chunk_by(|a, b| a == b).map(|alike| (alike[0] / mean, alike.len() as f64)).collect();
    let step = resolution / mean;
    let likelihood = |shape: &Shape| {
        let chance = |x: f64| (shape.excess(x - step) - 2.0 * shape.excess(x) + shape.excess(x + step)) / step;
        // Far in a tail the difference is lost to rounding.
        values.iter().map(|&(value, count)| count * chance(value).max(1e-12).ln()).sum::<f64>()
    };
    let likeliest = |family: Family, shape: fn(f64) -> Shape| {
        let (mut low, mut high) = (SPREADS.0.ln(), SPREADS.1.ln());
        for _ in 0..STEPS {
            let (a, b) = ((3.0 * low + 2.0 * high) / 5.0, (2.0 * low + 3.0 * high) / 5.0);
            if likelihood(&shape(a.exp())) <= likelihood(&shape(b.exp())) { low = a } else { high = b }
        }
        let shape = shape(low.exp());
        (family, shape.clone(), likelihood(&shape))
    };
    [
        (Family::Exponential, Shape::Exponential, likelihood(&Shape::Exponential)),
        likeliest(Family::Gamma, |cv| Shape::gamma(cv * cv)),
        likeliest(Family::Lognormal, |cv| Shape::lognormal(cv * cv)),
        likeliest(Family::Weibull, |cv| Shape::weibull(1.0 / cv)),
    ]
}
