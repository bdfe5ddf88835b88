//! The renewal function m(x) = Σ P(S_n ≤ x) for intervals of mean 1, where S_n is the sum of n of them.

use std::f64::consts::{PI, TAU};

use models::distribution::{Shape, Transform};
use numerics::analysis::{Complex, Contour, Inverse, exp};
use numerics::error::Result;
use numerics::work::{BudgetHint, Work};
use statrs::function::gamma::ln_gamma;

use super::BUDGET_HINT;
use super::steps::Steps;

/// Below this standard deviation, m rises in steps that are too sharp to invert.
const NARROW: f64 = 0.05;
/// The j-th harmonic of those steps decays like e^(−2π²j²σ²x), which is 1e-10 where j²σ²x is this.
const FADED: f64 = 1.2;
/// Past so many intervals, the steps are below a billionth of the count.
const FAR: f64 = 1e9;
/// S_n lies within so many standard deviations of its mean.
const REACH: f64 = 25.0;

pub(super) struct RenewalFunction<'a> {
    shape: &'a Shape,
    deviation: f64,
    /// The error that will do, relative to 1 + m. Zero asks for the inversion's best.
    pub tolerance: f64,
    steps: Option<Steps>,
    /// m − F, which has the transform f²/(s(1 − f)).
    later_events: Option<Inverse>,
    transform: Option<Transform>,
}

impl<'a> RenewalFunction<'a> {
    pub fn new(shape: &'a Shape) -> Self {
        let deviation = match shape {
            Shape::Uniform { half_width } => half_width / 3f64.sqrt(),
            _ => shape.scv().sqrt(),
        };
        Self {
            shape,
            deviation,
            tolerance: 0.0,
            steps: shape.atoms().map(Steps::new),
            later_events: None,
            transform: None,
        }
    }

    /// Whether m rises in steps so sharp that each of its values is dear.
    pub fn is_narrow(&self) -> bool {
        self.steps.is_none() && self.deviation < NARROW
    }

    /// Whether the jumps of a shape made of atoms had to be smoothed.
    pub fn was_smoothed(&self) -> bool {
        self.steps.is_some() && self.later_events.is_some()
    }

    pub fn at(&mut self, x: f64, work: &Work) -> Result<f64> {
        work.spend(self.shape.curve_cost(), BUDGET_HINT)?;
        if let Some(steps) = &mut self.steps
            && let Some(count) = steps.count(x, work)?
        {
            return Ok(count);
        }
        let narrow = self.is_narrow();
        match x {
            1e30.. if self.shape.tail_index() < 1.5 => self.under_power_tail(x, work),
            _ if self.shape.is_exponential() || x > 1e100 => Ok(x),
            _ if x < 2.0 * self.shape.range().0 || x < 1e-200 => Ok(1.0 - self.shape.tail(x)),
            _ if narrow && (x > FAR || self.deviation.powi(2) * x > FADED) => Ok(x + (self.shape.scv() - 1.0) / 2.0),
            _ if narrow => self.term_by_term(x, work),
            _ => self.inverted(x, work),
        }
    }

    /// Where the mean excess is c·x^(−ε), m(x) = x·Σ (cΓ(1 − ε)·x^(−ε))^k / Γ(2 − kε) but for terms in 1/x.
    fn under_power_tail(&self, x: f64, work: &Work) -> Result<f64> {
        let (excess, power) = (self.shape.excess(x), self.shape.tail_index() - 1.0);
        let ln_ratio = excess.ln() + ln_gamma(1.0 - power);
        let terms = (-37.0 / ln_ratio).abs().floor();
        work.spend(100.0 * terms, BudgetHint("interval", "Choose a lighter tail, or an earlier time."))?;
        let term = |k: u64| (k as f64 * ln_ratio - ln_gamma(2.0 - k as f64 * power)).exp();
        Ok(x * (1.0 + (1..=terms as u64).map(term).sum::<f64>()))
    }

    fn inverted(&mut self, x: f64, work: &Work) -> Result<f64> {
        let (shape, deviation, tolerance) = (self.shape, self.deviation.max(NARROW), self.tolerance);
        let later_events = self.later_events.get_or_insert_with(|| {
            let transform = Transform::new(shape);
            let inverse = Inverse::new(transform.cost() + 30.0, BUDGET_HINT, move |contour| {
                let values = transform.along(contour).into_iter().zip(contour.points());
                values.map(|(rest, s)| (1.0 - rest) / s * (1.0 - rest) / rest).collect()
            });
            inverse
                .with_agreement(tolerance)
                .with_ripple(move |x| TAU * ((FADED / x.max(1.0)).sqrt() / deviation).floor())
        });
        Ok(1.0 - shape.tail(x) + later_events.at(x, work)?.max(0.0))
    }

    /// Only sums with a mean near x are in doubt. Each comes from the Fourier series of a window of width L around it:
    /// P(S_n ≤ x) = 1/2 + (x − n)/L + Σ_k Im(f(iω_k)ⁿ·e^(iω_k·x))/(πk), with ω_k = 2πk/L.
    fn term_by_term(&mut self, x: f64, work: &Work) -> Result<f64> {
        let reach = REACH * self.deviation * (x + 1.0).sqrt();
        let (first, last) = ((x - reach).ceil().max(2.0), (x + reach).floor());
        let certain = first - 1.0 - self.shape.tail(x);
        if first > last {
            return Ok(certain);
        }
        // A sum of few intervals still has the corners of one, and needs more terms.
        let is_smooth = self.tolerance > 0.0 && self.shape.range().0 == 0.0;
        let (width, count) = (4.0 * reach, if first < 6.0 && !is_smooth { 3000 } else { 300 });
        let transform = self.transform.get_or_insert_with(|| Transform::new(self.shape));
        work.spend(count as f64 * (transform.cost() + 100.0 + 5.0 * (last - first)), BUDGET_HINT)?;
        let contour = Contour { first: Complex::new(0.0, TAU / width), step: TAU / width, count };
        let doubtful = last - first + 1.0;
        let mut sum = certain + doubtful * (0.5 + (x - (first + last) / 2.0) / width);
        for ((rest, s), k) in transform.along(contour).into_iter().zip(contour.points()).zip(1..) {
            let one = 1.0 - rest;
            let mut term = exp(one.ln() * first + s * x);
            for _ in 0..doubtful as usize {
                sum += term.im / (PI * f64::from(k));
                term *= one;
            }
        }
        Ok(sum.max(0.0))
    }
}
