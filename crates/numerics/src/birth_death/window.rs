//! The run of states that hold mass.

use std::ops::Range;

use wide::f64x2;

use super::rates::StateRates;
use crate::dense::add_scaled;

/// The probabilities of the states from `first` on. Never empty.
#[derive(Clone)]
pub(super) struct Window {
    pub first: usize,
    pub mass: Vec<f64>,
}

impl Window {
    pub fn states(&self) -> Range<usize> {
        self.first..self.first + self.mass.len()
    }

    /// Moves the ends to `states`, which must overlap the present ones. New states are empty.
    pub fn reframe(&mut self, states: &Range<usize>) {
        if states.start > self.first {
            self.mass.drain(..states.start - self.first);
        } else if states.start < self.first {
            self.mass.splice(..0, std::iter::repeat_n(0.0, self.first - states.start));
        }
        self.first = states.start;
        self.mass.resize(states.len(), 0.0);
    }

    /// The sum and the largest of the differences from `other`.
    pub fn distance(mut self, other: &Self) -> (f64, f64) {
        self.reframe(&(self.first.min(other.first)..self.states().end.max(other.states().end)));
        add_scaled(&mut self.mass[other.first - self.first..][..other.mass.len()], -1.0, &other.mass);
        sizes(&self.mass)
    }

    /// Whether the distribution is the one that the cut equations, πₙ λₙ = πₙ₊₁ μₙ₊₁, give from its peak.
    pub fn is_balanced(&self, by_state: &[StateRates], tolerance: f64) -> bool {
        let mass = &self.mass[..];
        let peak = (0..mass.len()).fold(0, |peak, n| if mass[n] > mass[peak] { n } else { peak });
        // In light traffic nearly all the mass stays put, so the rest must match to its own scale.
        let beside = |n: usize| mass.get(n).copied().unwrap_or(0.0);
        let moving = (1.0 - mass[peak] - 1e-9).max(beside(peak + 1) + beside(peak.wrapping_sub(1)));
        let mut allowed = tolerance * moving;
        let mut agrees = |n: usize, balanced: f64| {
            allowed -= (mass[n] - balanced).abs();
            (allowed >= 0.0).then_some(balanced)
        };
        let above = (peak + 1..mass.len())
            .try_fold(mass[peak], |pi, n| agrees(n, pi * (by_state[n - 1].up / by_state[n].down)));
        above.is_some()
            && (0..peak)
                .try_rfold(mass[peak], |pi, n| agrees(n, pi * (by_state[n + 1].down / by_state[n].up)))
                .is_some()
    }

    pub fn scale(&mut self, factor: f64) {
        map_in_pairs(&mut self.mass, |pair| pair * f64x2::splat(factor));
    }
}

/// The sum and the largest of the sizes of `gaps`.
pub(super) fn sizes(gaps: &[f64]) -> (f64, f64) {
    let (mut sum, mut largest) = (0.0, 0.0);
    for gap in gaps {
        sum += gap.abs();
        if gap.abs() > largest {
            largest = gap.abs();
        }
    }
    (sum, largest)
}

/// Removes the specks that rounding leaves just below 0 and above 1. In a window they stay, and cancel.
pub(super) fn clamp_to_probabilities(mass: &mut [f64]) {
    map_in_pairs(mass, |pair| pair.fast_max(f64x2::ZERO).fast_min(f64x2::ONE));
}

fn map_in_pairs(values: &mut [f64], map: impl Fn(f64x2) -> f64x2) {
    let (pairs, odd) = values.as_chunks_mut();
    for pair in pairs {
        *pair = map(f64x2::new(*pair)).to_array();
    }
    if let [value] = odd {
        *value = map(f64x2::splat(*value)).to_array()[0];
    }
}
