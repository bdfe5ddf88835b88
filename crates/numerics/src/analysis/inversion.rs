//! Inverts a Laplace transform by a filtered Fourier series.
//!
//! With period P and damping a, f(t) ≈ (2e^(at)/P)·Re Σ' σ_k·F(a + 2πik/P)·e^(2πikt/P). All times in one octave
//! share P, and so the values of F. The filter σ falls like a normal tail, which makes the sum converge faster than
//! any power wherever f is smooth; near a kink the number of terms doubles until two sums agree.
//!
//! The series and its damping are as in Abate and Whitt (1992), "The Fourier-series method for inverting transforms of
//! probability distributions".

use std::cell::RefCell;
use std::f64::consts::TAU;

use super::{Complex, exp};
use crate::error::Result;
use crate::work::{BudgetHint, Work};

/// The period over the octave's longest time.
const PERIODS: f64 = 4.0;
/// a·P. Later periods leak in with weight e^(−28), and rounding error grows by e^7 at most.
const DAMPING: f64 = 28.0;
/// The shortest sum. It is a multiple of four, since the terms are summed in four strands.
const FEWEST_TERMS: usize = 160;
/// At a kink two sums may never agree, so refining stops at 64 times the shortest.
const DOUBLINGS: usize = 6;
/// The most work that refining one octave may take. Only a transform of many small atoms is so dear, and its kinks
/// are small too.
const OCTAVE_COST: f64 = 2e8;
/// Two sums this close, relative to 1 + |f|, have converged.
const AGREEMENT: f64 = 1e-10;

/// The points s = `first` + i·k·`step`, for k below `count`.
#[derive(Clone, Copy)]
pub struct Contour {
    pub first: Complex,
    pub step: f64,
    pub count: usize,
}

impl Contour {
    pub fn points(self) -> impl Iterator<Item = Complex> {
        (0..self.count).map(move |k| self.first + Complex::new(0.0, self.step * k as f64))
    }
}

pub struct Inverse {
    transform: Box<dyn Fn(Contour) -> Vec<Complex>>,
    /// The work for one value of the transform.
    cost: f64,
    /// The highest angular frequency at which f may still ripple at a given time.
    ripple: Box<dyn Fn(f64) -> f64>,
    agreement: f64,
    octaves: RefCell<Vec<Octave>>,
    hint: BudgetHint,
}

#[derive(Default)]
struct Octave {
    period: f64,
    values: Vec<Complex>,
    /// The filtered coefficients at each doubling.
    series: Vec<Vec<Complex>>,
}

impl Inverse {
    pub fn new(cost: f64, hint: BudgetHint, transform: impl Fn(Contour) -> Vec<Complex> + 'static) -> Self {
        let (transform, ripple) = (Box::new(transform), Box::new(|_| 0.0));
        Self { transform, cost, ripple, agreement: AGREEMENT, octaves: RefCell::default(), hint }
    }

    /// A caller that needs fewer digits saves most of the work near a kink.
    pub fn with_agreement(self, agreement: f64) -> Self {
        Self { agreement: agreement.max(AGREEMENT), ..self }
    }

    /// Two short sums can agree because both miss a fast ripple, so a caller that knows of one names its frequency.
    pub fn with_ripple(self, ripple: impl Fn(f64) -> f64 + 'static) -> Self {
        Self { ripple: Box::new(ripple), ..self }
    }

    /// f(t), for t > 0.
    pub fn at(&self, t: f64, work: &Work) -> Result<f64> {
        let period = PERIODS * t.log2().ceil().exp2();
        let mut octaves = self.octaves.borrow_mut();
        let index = octaves.iter().position(|octave| octave.period == period).unwrap_or_else(|| {
            octaves.push(Octave { period, ..Octave::default() });
            octaves.len() - 1
        });
        // The filter passes about the first fifth of the terms untouched.
        let needed = 5.0 * (self.ripple)(t) * period / TAU;
        let coarsest = (needed / FEWEST_TERMS as f64).max(1.0).log2().ceil().min(14.0) as usize;
        let mut previous = f64::NAN;
        let affordable = (OCTAVE_COST / self.cost / FEWEST_TERMS as f64).log2() as usize;
        for doubling in coarsest..=affordable.clamp(1, DOUBLINGS).max(coarsest) {
            let sum = self.sum(&mut octaves[index], doubling, t, work)?;
            if (sum - previous).abs() <= self.agreement * (1.0 + sum.abs()) {
                return Ok(sum);
            }
            previous = sum;
        }
        Ok(previous)
    }

    fn sum(&self, octave: &mut Octave, doubling: usize, t: f64, work: &Work) -> Result<f64> {
        let (count, step, damping) = (FEWEST_TERMS << doubling, TAU / octave.period, DAMPING / octave.period);
        work.spend(4.0 * count as f64, self.hint)?;
        let known = octave.values.len();
        if known < count {
            let contour = Contour { first: Complex::new(damping, step * known as f64), step, count: count - known };
            work.spend(self.cost * contour.count as f64, self.hint)?;
            octave.values.extend((self.transform)(contour));
        }
        octave.series.resize(octave.series.len().max(doubling + 1), Vec::new());
        if octave.series[doubling].is_empty() {
            work.spend(20.0 * count as f64, self.hint)?;
            octave.series[doubling] = filtered(&octave.values[..count]);
        }
        // Horner's rule in four interleaved strands, which do not wait for one another.
        let turn = |steps: f64| exp(Complex::new(0.0, steps * step * t));
        let (stride, mut strands) = (turn(4.0), [Complex::default(); 4]);
        for terms in octave.series[doubling].rchunks_exact(4) {
            strands = [0, 1, 2, 3].map(|i| strands[i] * stride + terms[i]);
        }
        let sum: f64 = strands.iter().zip(0..).map(|(strand, i)| (strand * turn(f64::from(i))).re).sum();
        Ok(sum * 2.0 * (damping * t).exp() / octave.period)
    }
}

/// Weights each term by the mass that a bell curve has beyond it, and halves the first.
fn filtered(values: &[Complex]) -> Vec<Complex> {
    let bell = |k: usize| (-(11.0 * (k as f64 / values.len() as f64 - 0.5)).powi(2)).exp();
    let mut series = values.to_vec();
    let mut beyond = 0.0;
    for (k, term) in series.iter_mut().enumerate().rev() {
        beyond += bell(k);
        *term *= beyond;
    }
    series.iter_mut().for_each(|term| *term /= beyond);
    series[0] /= 2.0;
    series
}

#[cfg(test)]
mod tests {
    use super::*;

    fn inverse(transform: fn(Complex) -> Complex) -> Inverse {
        Inverse::new(1.0, BudgetHint("", ""), move |contour| contour.points().map(transform).collect())
    }

    #[test]
    fn a_smooth_function_comes_back_at_every_scale() {
        let decay = inverse(|s| 1.0 / (s + 1.0));
        for t in [1e-9, 0.01, 0.5, 1.0, 1.0001, 7.0, 1e6] {
            assert!((decay.at(t, &Work::full()).unwrap() - f64::exp(-t)).abs() < 1e-11, "{t}");
        }
    }

    #[test]
    fn a_jump_in_curvature_costs_few_digits() {
        let bend = inverse(|s| exp(-s) / (s * (s + 1.0) * (s + 1.0)));
        for t in [0.9, 0.999, 1.0, 1.0003, 1.1, 3.0] {
            let past = f64::max(t - 1.0, 0.0);
            assert!((bend.at(t, &Work::full()).unwrap() - 1.0 + (1.0 + past) * (-past).exp()).abs() < 1e-8, "{t}");
        }
    }
}
