//! Integrates a function of the time and of the distribution at that time, by adaptive Clenshaw–Curtis quadrature.
//!
//! The rule has nodes at both ends, so it cannot miss a sharp change just after or just before a change of staff.

use std::f64::consts::PI;
use std::sync::LazyLock;

use numerics::Pmf;
use numerics::error::Result;
use numerics::work::Work;
use wide::f64x2;

use super::present::Rates;

const DEGREE: usize = 12;
pub(super) const NODES: usize = DEGREE + 1;
/// The error allowed in a mean over the period, relative to the integrand's scale.
const TOLERANCE: f64 = 1e-9;
/// The end nodes stand this share of the period inside, on the right side of a jump.
const INSET: f64 = 1e-13;

/// cos(jπ/DEGREE), for a whole turn.
static COSINES: LazyLock<[f64; 2 * DEGREE]> =
    LazyLock::new(|| std::array::from_fn(|j| (j as f64 * PI / DEGREE as f64).cos()));

/// From when to when, within a period.
pub(super) type Panel = [f64; 2];

pub(super) struct Quadrature<'a> {
    pub rates: Rates,
    /// The period's length.
    pub period: f64,
    /// The size of the result that the integral corrects.
    pub scale: f64,
    /// It is given each panel's times from the last to the first.
    pub integrand: &'a dyn Fn(f64, &Pmf) -> Result<f64x2>,
    pub work: &'a Work,
}

pub(super) fn nodes([from, to]: Panel, period: f64) -> [f64; NODES] {
    let inset = (INSET * period).min((to - from) / 100.0);
    std::array::from_fn(|j| (from + (to - from) * (1.0 - COSINES[j]) / 2.0).max(from + inset).min(to - inset))
}

impl Quadrature<'_> {
    /// Given the distribution at each of the panel's [`nodes`].
    pub fn integral(&self, panel @ [from, to]: Panel, present: &[Pmf]) -> Result<f64x2> {
        let times = nodes(panel, self.period);
        let values = times.iter().zip(present).rev().map(|(&time, present)| (self.integrand)(time, present));
        // The rule is symmetric, so their order does not matter to it.
        let values = values.collect::<Result<Vec<_>>>()?;
        let coefficient = |order: usize| {
            let halved = |j: usize| if j.is_multiple_of(DEGREE) { 0.5 } else { 1.0 };
            let terms =
                values.iter().enumerate().map(|(j, &value)| value * (halved(j) * COSINES[j * order % (2 * DEGREE)]));
            terms.fold(f64x2::ZERO, |sum, term| sum + term) * (2.0 * halved(order) / DEGREE as f64)
        };
        let size = |value: f64x2| value.abs().to_array().into_iter().fold(0.0, f64::max);
        let scale = values.iter().map(|&value| size(value)).fold(self.scale, f64::max);
        // A Chebyshev term past the last is integrated wrongly by no more than about a hundredth of its size.
        let error = (to - from) * (size(coefficient(DEGREE)) + size(coefficient(DEGREE - 1))) / 100.0;
        if error > TOLERANCE * scale * self.period / 4.0 {
            let (middle, half) = ((from + to) / 2.0, DEGREE / 2);
            return Ok(self.integral_from((times[0], &present[0]), [from, middle])?
                + self.integral_from((times[half], &present[half]), [middle, to])?);
        }
        let terms = (0..=DEGREE).step_by(2).map(|order| coefficient(order) * (1.0 / (1.0 - (order * order) as f64)));
        Ok(terms.fold(f64x2::ZERO, |sum, term| sum + term) * (to - from))
    }

    /// Given the distribution at a time no later than the panel.
    pub fn integral_from(&self, (time, present): (f64, &Pmf), panel: Panel) -> Result<f64x2> {
        let times = nodes(panel, self.period).map(|node| (node - time).max(0.0));
        self.integral(panel, &self.rates.distributions(present, &times, self.work)?)
    }
}
