//! A function of frequency from zero up, on panels that follow it, one octave at a time.
//!
//! Octaves make a power law as cheap as a bell curve. A function that goes on oscillating is cut off by a smooth window,
//! which blurs its inverse transform only near a corner.

use super::panel::NODES;
use super::{Complex, Panel, normal_tail};
use crate::error::Result;
use crate::work::{BudgetHint, Work};

/// Below this share of its end, the window is 1 to rounding error.
const FLAT: f64 = 1.0 / 64.0;
/// The highest frequency; its square is still in range.
const HIGHEST: f64 = 1e120;
/// The work of a panel, besides its values.
const PANEL_COST: f64 = 1500.0;

/// The function, and what it takes to follow it.
pub struct Sampling<'a> {
    pub function: &'a dyn Fn(f64) -> Complex,
    /// The work for one value.
    pub cost: f64,
    pub is_resolved: &'a dyn Fn(&Panel) -> bool,
    /// The most panels beyond one to an octave.
    pub most_splits: usize,
    pub work: &'a Work,
    pub hint: BudgetHint,
}

#[derive(Clone)]
pub struct Spectrum {
    /// In ascending order.
    panels: Vec<Panel>,
    /// How many panels the next octave starts with.
    pieces: usize,
    splits: usize,
}

impl Spectrum {
    /// From zero to `end`. `None` if that takes too many panels.
    pub fn new(end: f64, sampling: &Sampling) -> Result<Option<Self>> {
        let mut spectrum = Self { panels: Vec::new(), pieces: 1, splits: 0 };
        let is_whole = spectrum.cover(0.0, end, sampling)?;
        Ok(is_whole.then_some(Self { pieces: 1, splits: 0, ..spectrum }))
    }

    /// Adds an octave, unless that takes too many panels.
    pub fn extend(&mut self, sampling: &Sampling) -> Result<bool> {
        Ok(self.end() < HIGHEST && self.cover(self.end(), 2.0 * self.end(), sampling)?)
    }

    fn cover(&mut self, from: f64, to: f64, sampling: &Sampling) -> Result<bool> {
        let edge = |piece: usize| from + (to - from) * (piece as f64 / self.pieces as f64);
        let mut pending: Vec<_> = (0..self.pieces).rev().map(|piece| (edge(piece), edge(piece + 1))).collect();
        let mut done = Vec::new();
        while let Some((from, to)) = pending.pop() {
            if self.splits + done.len() + pending.len() > sampling.most_splits {
                return Ok(false);
            }
            sampling.work.spend(PANEL_COST + NODES as f64 * sampling.cost, sampling.hint)?;
            let panel = Panel::new(from, to, sampling.function);
            if (sampling.is_resolved)(&panel) {
                done.push(panel);
            } else {
                let cut = if from == 0.0 { to / 4.0 } else { (from + to) / 2.0 };
                pending.extend([(cut, to), (from, cut)]);
            }
        }
        self.splits += done.len() - 1;
        self.pieces = if done.len() > self.pieces { done.len() } else { self.pieces.div_ceil(2) };
        self.panels.append(&mut done);
        Ok(true)
    }

    pub fn end(&self) -> f64 {
        self.panels.last().map_or(0.0, |panel| panel.to)
    }

    pub fn panels(&self) -> &[Panel] {
        &self.panels
    }

    fn above(&self, share: f64) -> impl Iterator<Item = &Panel> {
        self.panels.iter().rev().take_while(move |panel| panel.to > share * self.end())
    }

    /// Falls from 1 at zero to 0 at the end, with eleven derivatives that vanish at both.
    pub fn window(&self, frequency: f64) -> f64 {
        let u = frequency / self.end();
        if u < FLAT {
            return 1.0;
        }
        // (1 − u)^12 · Σ C(11 + k, k)·u^k.
        (1.0 - u).max(0.0).powi(12) * (1..12).rev().fold(1.0, |sum, k| 1.0 + sum * u * f64::from(11 + k) / f64::from(k))
    }

    /// What the last octave added to ∫ window·(f + `offset`)/ω dω.
    pub fn last_change(&self, offset: f64) -> f64 {
        let band = |y: f64, value: Complex| (value + offset) * ((self.window(y) - self.window(2.0 * y)) / y);
        self.above(FLAT / 2.0).map(|panel| panel.integral(band)).sum::<Complex>().norm()
    }

    /// ∫ |f + `offset`|/ω dω over the two octaves in which the window falls.
    pub fn remaining(&self, offset: f64) -> f64 {
        self.above(0.25).map(|panel| panel.integral(|y, value| ((value + offset).l1_norm() / y).into()).re).sum()
    }

    /// Takes the function for the characteristic function of a measure on the line, of the given `mass`.
    pub fn inverted(&self, mass: f64) -> Tail {
        // A normal law of the same mass takes out the pole at zero.
        let deviation = 7.0 / self.end();
        let rest =
            |y: f64, value: Complex| (value * self.window(y) - mass * (-(deviation * y).powi(2) / 2.0).exp()) / y;
        Tail { panels: self.panels.iter().map(|panel| panel.map(rest)).collect(), mass, deviation }
    }
}

/// Gil-Pelaez's inversion: the mass beyond t is mass/2 + (1/π)·Im ∫ e^(−iωt)·f(ω)/ω dω.
pub struct Tail {
    panels: Vec<Panel>,
    mass: f64,
    deviation: f64,
}

impl Tail {
    pub fn at(&self, t: f64) -> f64 {
        let rest: f64 = self.panels.iter().map(|panel| panel.fourier(t.min(HIGHEST)).im).sum();
        self.mass * normal_tail((t / self.deviation).min(40.0)) + rest / std::f64::consts::PI
    }

    /// The work for one time.
    pub fn cost(&self) -> f64 {
        400.0 + 200.0 * self.panels.len() as f64
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tail_of(function: &dyn Fn(f64) -> Complex) -> Tail {
        let (work, hint) = (&Work::full(), BudgetHint("", ""));
        let is_resolved = &|panel: &Panel| panel.error() < 1e-9;
        let sampling = Sampling { function, cost: 1.0, is_resolved, most_splits: 100, work, hint };
        let mut spectrum = Spectrum::new(1.0, &sampling).unwrap().unwrap();
        while spectrum.remaining(0.0) > 1e-9 && spectrum.extend(&sampling).unwrap() {}
        spectrum.inverted(1.0)
    }

    #[test]
    fn a_power_law_and_an_endless_oscillation_both_invert() {
        let gamma = tail_of(&|y| Complex::new(1.0, -y).powf(-0.25));
        for t in [0.0, 1e-12, 0.01, 1.0, 9.0, 1e30] {
            assert!((gamma.at(t) - crate::analysis::gamma_tail(0.25, t)).abs() < 1e-7, "{t}");
        }
        let uniform = tail_of(&|y| Complex::from_polar(y.sin() / y, 2.0 * y));
        for t in [0.0, 0.5, 1.5, 2.7, 4.0] {
            assert!((uniform.at(t) - f64::clamp((3.0 - t) / 2.0, 0.0, 1.0)).abs() < 1e-7, "{t}");
        }
    }
}
