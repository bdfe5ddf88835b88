//! The distribution at one time. Within a Padé step, only what is looked at is worked out.

use std::cell::OnceCell;

use wide::f64x2;

use super::pade::{Pade, Weights};
use super::window::clamp_to_probabilities;

/// Probabilities below this share of the greatest cannot be seen in a plot.
pub const VISIBLE: f64 = 1e-4;

/// The first and the last of a run of states, counted from a snapshot's first.
type Extent = Option<(usize, usize)>;

/// The probabilities of the states from `first` on.
#[derive(Clone, Copy)]
pub struct Snapshot<'a> {
    /// Which of the times asked for.
    pub index: usize,
    pub first: usize,
    pub mean: f64,
    values: Values<'a>,
}

#[derive(Clone, Copy)]
enum Values<'a> {
    Held(&'a [f64]),
    Within(&'a Interpolant<'a>),
}

/// The distributions before and after a step, on the same states.
pub(super) struct Stride<'a> {
    pub before: &'a [f64],
    pub after: &'a [f64],
    /// What is visible in either, once that has been asked for.
    pub visible: &'a OnceCell<Extent>,
}

/// The distribution at one share of the latest step.
pub(super) struct Interpolant<'a> {
    pade: &'a Pade,
    weights: Weights,
    stride: Stride<'a>,
    whole: OnceCell<Vec<f64>>,
}

impl<'a> Interpolant<'a> {
    pub fn new(pade: &'a Pade, stride: Stride<'a>, share: f64) -> Self {
        Self { pade, weights: pade.weights(share), stride, whole: OnceCell::new() }
    }

    pub fn snapshot(&self, index: usize, first: usize) -> Snapshot<'_> {
        let mean = first as f64 + within(self.pade.mean_offset(&self.weights), (self.pade.width() - 1) as f64);
        Snapshot { index, first, mean, values: Values::Within(self) }
    }

    /// Whether every state was looked at.
    pub fn was_expanded(&self) -> bool {
        self.whole.get().is_some()
    }
}

impl<'a> Snapshot<'a> {
    pub fn new(index: usize, first: usize, mass: &'a [f64]) -> Self {
        let (pairs, odd) = mass.as_chunks();
        let mut states = f64x2::splat(first as f64) + f64x2::new([0.0, 1.0]);
        let mut sum = f64x2::ZERO;
        for &pair in pairs {
            sum += states * f64x2::new(pair);
            states += f64x2::splat(2.0);
        }
        let mean = sum.reduce_add() + odd.first().map_or(0.0, |mass| mass * states.to_array()[0]);
        Self::with_mean(index, first, mass, mean)
    }

    pub fn with_mean(index: usize, first: usize, mass: &'a [f64], mean: f64) -> Self {
        Self { index, first, mean, values: Values::Held(mass) }
    }

    /// The same distribution, at another of the times.
    pub fn again(self, index: usize) -> Self {
        Self { index, ..self }
    }

    #[inline]
    pub fn at(&self, state: usize) -> f64 {
        let offset = state.wrapping_sub(self.first);
        match self.values {
            Values::Held(mass) if offset < mass.len() => mass[offset],
            Values::Within(Interpolant { pade, weights, .. }) if offset < pade.width() => {
                within(pade.at(weights, offset), 1.0)
            }
            _ => 0.0,
        }
    }

    /// The first and the last state that a plot would show.
    pub fn visible(&self) -> Option<(usize, usize)> {
        let (low, high) = match self.values {
            Values::Held(mass) => visible(mass),
            // Little changes within a step, so what its two ends show covers the times between.
            Values::Within(Interpolant { stride, .. }) => *stride.visible.get_or_init(|| {
                let (before, after) = (visible(stride.before)?, visible(stride.after)?);
                Some((before.0.min(after.0), before.1.max(after.1)))
            }),
        }?;
        Some((self.first + low, self.first + high))
    }

    pub fn mass(&self) -> &'a [f64] {
        match self.values {
            Values::Held(mass) => mass,
            Values::Within(Interpolant { pade, weights, whole, .. }) => whole.get_or_init(|| {
                let mut mass = vec![0.0; pade.width()];
                pade.within(weights, &mut mass);
                clamp_to_probabilities(&mut mass);
                mass
            }),
        }
    }
}

fn visible(mass: &[f64]) -> Extent {
    let (pairs, odd) = mass.as_chunks();
    let mut peaks = f64x2::splat(odd.first().copied().unwrap_or(0.0));
    for &pair in pairs {
        peaks = peaks.fast_max(f64x2::new(pair));
    }
    let floor = VISIBLE * peaks.to_array().into_iter().fold(0.0, f64::max);
    Some((mass.iter().position(|&mass| mass > floor)?, mass.iter().rposition(|&mass| mass > floor)?))
}

/// Removes a speck that rounding has left below 0 or above `most`.
fn within(value: f64, most: f64) -> f64 {
    if value > most {
        most
    } else if value > 0.0 {
        value
    } else {
        0.0
    }
}
