//! Splits ln(1 − φ) by a Cauchy integral along the real frequencies, which exist for any tail.
//!
//! The function split is L = ln((1 − φ)/(1 − φ_R)), where φ_R is that of minus an Erlang time R with the gap's mean. R
//! takes out the logarithm's pole at zero, and adds nothing on x > 0. With L₊ the part of L there,
//! E[e^(iωW)] = P(W = 0)·e^(−L₊(ω)).

use std::cell::OnceCell;
use std::f64::consts::PI;

use models::distribution::Shape;
use models::queue::Delay;
use numerics::analysis::{Complex, Panel, Sampling, Spectrum, Tail, ln_1p};
use numerics::error::{Error, Result};
use numerics::work::Work;

use super::step::{Step, Time};
use super::{BUDGET_HINT, Wait};
use crate::queue::general::solved::{WAITS, cached};

/// So many that φ_R has died away well before the window closes.
const REFERENCE_PHASES: usize = 16;
/// The most panels spent on oscillation, for the means and for a tail. A tail's work grows with their square.
const MEAN_SPLITS: usize = 2000;
const TAIL_SPLITS: usize = 100;
/// Up to so many service times, the time in the system is a sum over them.
const FEW_SIZES: usize = 16;

/// L − L(0), which is small at low frequencies and known there to all its digits.
struct Logarithm {
    step: Step,
    reference: Time,
    /// L(0) = ln(1 − ρ).
    at_zero: f64,
}

impl Logarithm {
    fn at(&self, frequency: f64) -> Complex {
        let (step, reference) = (self.step.remainders(frequency), self.reference.remainders(frequency));
        if frequency * self.reference.mean > 1.0 {
            // Both have positive real parts, so the angle of their ratio does not wrap.
            return (step.0 / reference.0).ln() - self.at_zero;
        }
        let relative = |second: Complex, drift: f64| ln_1p(second * Complex::new(0.0, 1.0 / (frequency * drift)));
        relative(step.1, self.step.drift) - relative(reference.1, self.reference.mean)
    }

    /// The α and c of each term c·ω^(α − 3) in Re(L − L(0))/ω², which no polynomial follows near zero.
    fn power_terms(&self) -> impl Iterator<Item = (f64, f64)> {
        let signed = |time: &Time, sign: f64| time.power_term().map(|(alpha, c)| (alpha, sign * c / self.step.drift));
        signed(&self.step.service, 1.0).into_iter().chain(signed(&self.step.gap, -1.0))
    }

    /// The mean wait's integrand on the panel that starts at zero, less its power terms.
    fn innermost(&self, panel: &Panel) -> Panel {
        let powers = |y: f64| self.power_terms().map(|(alpha, c)| c * y.powf(alpha - 3.0)).sum::<f64>();
        panel.map(|y, value| (value.re / (y * y) - powers(y)).into())
    }

    /// Kingman's bound, and the size of the terms that cancel in the mean wait.
    fn scales(&self) -> (f64, f64) {
        let bound = self.step.variance() / (2.0 * self.step.drift);
        (bound, bound + self.reference.mean)
    }

    fn is_resolved(&self, panel: &Panel) -> bool {
        let (bound, size) = self.scales();
        let tolerance = 1e-8 * bound + 1e-12 * size * self.reference.mean / self.step.drift;
        panel.error() * (1.0 - panel.from / panel.to) <= 1e-8
            && (panel.from > 0.0 || self.innermost(panel).error() * panel.to <= tolerance)
    }

    /// Samples on from `known`, until `is_enough` or the splits run out.
    fn sampled(
        &self,
        known: Option<Spectrum>,
        most_splits: usize,
        is_enough: impl Fn(&Spectrum) -> bool,
        work: &Work,
    ) -> Result<Option<Spectrum>> {
        let (function, is_resolved) = (&|y| self.at(y), &|panel: &Panel| self.is_resolved(panel));
        let cost = self.step.cost() + 400.0;
        let sampling = Sampling { function, cost, is_resolved, most_splits, work, hint: BUDGET_HINT };
        let start = || Spectrum::new(1.0 / self.reference.mean, &Sampling { most_splits: TAIL_SPLITS, ..sampling });
        let Some(mut spectrum) = known.map_or_else(start, |known| Ok(Some(known)))? else { return Ok(None) };
        while !is_enough(&spectrum) && spectrum.extend(&sampling)? {}
        Ok(Some(spectrum))
    }

    /// E[W] = i·L₊′(0).
    fn mean_wait(&self, spectrum: &Spectrum) -> f64 {
        let (inner, outer) = (&spectrum.panels()[0], &spectrum.panels()[1..]);
        let integrand = |y: f64, value: Complex| {
            let window = spectrum.window(y);
            ((window * value.re + (window - 1.0) * self.at_zero) / (y * y)).into()
        };
        let integral = self.innermost(inner).integral(|_, value| value).re
            + self.power_terms().map(|(alpha, c)| c * inner.to.powf(alpha - 2.0) / (alpha - 2.0)).sum::<f64>()
            + outer.iter().map(|panel| panel.integral(integrand).re).sum::<f64>()
            - self.at_zero / spectrum.end();
        let residual = |variance: f64, mean: f64| (variance / mean + mean) / 2.0;
        let (step, reference) = (&self.step, &self.reference);
        (residual(step.variance(), step.drift) - residual(reference.variance(), reference.mean)) / 2.0 + integral / PI
    }

    /// ln P(W = 0) = L₊(0).
    fn ln_no_wait(&self, spectrum: &Spectrum) -> f64 {
        let integrand = |y: f64, value: Complex| value * (spectrum.window(y) / y);
        self.at_zero / 2.0 + spectrum.panels().iter().map(|panel| panel.integral(integrand).im).sum::<f64>() / PI
    }
}

pub(super) fn solve(step: Step, work: &Work) -> Result<Option<Wait>> {
    let reference = Time::new(&Shape::erlang(REFERENCE_PHASES), 1, step.gap.mean);
    let logarithm = Logarithm { at_zero: (step.drift / reference.mean).ln(), step, reference };
    let change = |spectrum: &Spectrum| spectrum.last_change(logarithm.at_zero);
    // The dearer the next octave, the less is asked of it.
    let tolerance = |spectrum: &Spectrum| 1e-9 * (spectrum.panels().len() as f64 / 30.0).max(1.0).powi(2);
    let is_enough = |spectrum: &Spectrum| {
        spectrum.end() * logarithm.reference.mean > 60.0 && change(spectrum) < tolerance(spectrum).min(1e-6)
    };
    let Some(spectrum) = logarithm.sampled(None, MEAN_SPLITS, is_enough, work)? else { return Ok(None) };
    let (mean, chance) = (logarithm.mean_wait(&spectrum), -logarithm.ln_no_wait(&spectrum).exp_m1());
    let cancelled = 1e-13 * logarithm.scales().1 / mean.max(0.0);
    let error = change(&spectrum) + cancelled;
    let is_faint = chance < 1e-6 || (chance < 1e-2 && error > 1e-6);
    let error = if is_faint { chance * chance } else { error };
    let tails = Tails { logarithm, spectrum, factor: OnceCell::new(), tails: Default::default() };
    let tail = Box::new(move |delay, x, work: &Work| tails.at(delay, x, work));
    Ok((mean + chance).is_finite().then_some(Wait { mean, chance, error, is_faint, tail }))
}

/// The wait's characteristic function.
struct Factor {
    /// The windowed L.
    panels: Vec<Panel>,
    no_wait: f64,
}

impl Factor {
    /// L₊(ω) = L(ω)/2 + (1/2πi)·PV ∫ L(y)/(y − ω) dy, over both signs of y.
    fn at(&self, frequency: f64) -> Complex {
        let both_signs = |panel: &Panel| panel.cauchy(frequency) - panel.cauchy(-frequency).conj();
        let integral: Complex = self.panels.iter().map(both_signs).sum();
        let here = self.panels.get(self.panels.partition_point(|panel| panel.to <= frequency));
        let value = here.map_or(Complex::default(), |panel| panel.at(frequency));
        (integral * Complex::new(0.0, 0.5 / PI) - value / 2.0).exp() * self.no_wait
    }
}

struct Tails {
    logarithm: Logarithm,
    spectrum: Spectrum,
    factor: OnceCell<Factor>,
    tails: [OnceCell<Tail>; 2],
}

impl Tails {
    /// The corners of a tail need higher frequencies than the means do.
    fn factor(&self, work: &Work) -> Result<&Factor> {
        cached(&self.factor, || {
            let at_zero = self.logarithm.at_zero;
            let is_enough = |spectrum: &Spectrum| spectrum.remaining(at_zero) < 1e-6;
            let spectrum = self.logarithm.sampled(Some(self.spectrum.clone()), TAIL_SPLITS, is_enough, work)?;
            let spectrum = spectrum.unwrap_or_else(|| self.spectrum.clone());
            let windowed = |panel: &Panel| panel.map(|y, value| (value + at_zero) * spectrum.window(y));
            let panels = spectrum.panels().iter().map(windowed).collect();
            Ok(Factor { panels, no_wait: self.logarithm.ln_no_wait(&spectrum).exp() })
        })
    }

    /// The wait is max(0, W + step), and the time in the system W + service. The atom of W at zero would pass on the
    /// corners of either undimmed, so its part is taken in closed form where there is one.
    fn at(&self, delay: Delay, x: f64, work: &Work) -> Result<f64> {
        let (factor, Step { service, gap, .. }) = (self.factor(work)?, &self.logarithm.step);
        if let Some(sizes) = service.shape.atoms().filter(|atoms| delay == Delay::Sojourn && atoms.len() <= FEW_SIZES) {
            let after = |size: f64| match x < size * (1.0 - 1e-13) {
                true => Ok(1.0),
                false => self.at(Delay::Wait, (x - size).max(0.0), work),
            };
            return sizes.iter().map(|(size, p)| Ok(p * after(size)?)).sum();
        }
        let closed = match delay {
            Delay::Wait => self.logarithm.step.tail().map(|(tail, cost)| (tail(x), cost)),
            Delay::Sojourn => Some((service.shape.tail(x), service.shape.curve_cost())),
        };
        let (atom, (first, cost)) = (closed.map_or(0.0, |_| factor.no_wait), closed.unwrap_or_default());
        let rest = cached(&self.tails[delay as usize], || {
            let function = &|y| {
                let later = (factor.at(y) - atom) * service.characteristic(y);
                if delay == Delay::Wait { later * gap.characteristic(y).conj() } else { later }
            };
            let is_resolved = &|panel: &Panel| {
                // A long wait's function is a spike at zero, which could lie short of the first node.
                let holds_mass = panel.from > 0.0 || (panel.at(0.0).re + atom - 1.0).abs() < 1e-6;
                holds_mass && panel.error() * (1.0 - panel.from / panel.to) <= 1e-7
            };
            let cost = self.logarithm.step.cost() + 300.0 + 60.0 * factor.panels.len() as f64;
            let most_splits = factor.panels.len().clamp(TAIL_SPLITS, 3 * TAIL_SPLITS);
            let sampling = Sampling { function, cost, is_resolved, most_splits, work, hint: WAITS };
            let unresolved =
                || Error::new("waits", "The waits of so regular a queue cannot be resolved. Lower the load.");
            let mut spectrum = Spectrum::new(1.0 / gap.mean, &sampling)?.ok_or_else(unresolved)?;
            while (spectrum.end() * gap.mean < 10.0 || spectrum.remaining(0.0) > 1e-6) && spectrum.extend(&sampling)? {}
            Ok(spectrum.inverted(1.0 - atom))
        })?;
        work.spend(cost + rest.cost(), WAITS)?;
        Ok(atom * first + rest.at(x))
    }
}
