//! The run of states that hold mass.

use std::ops::Range;

use wide::f64x2;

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
    pub fn distance(&self, other: &Self) -> (f64, f64) {
        let at = |window: &Self, n: usize| window.mass.get(n.wrapping_sub(window.first)).copied().unwrap_or(0.0);
        let (mut sum, mut largest) = (0.0, 0.0);
        for n in self.first.min(other.first)..self.states().end.max(other.states().end) {
            let gap = (at(self, n) - at(other, n)).abs();
            sum += gap;
            if gap > largest {
                largest = gap;
            }
        }
        (sum, largest)
    }

    /// Rounding leaves specks just below 0 and above 1. They stay in the window, where they cancel.
    pub fn copy_without_noise(&self, copy: &mut Vec<f64>) {
        copy.clone_from(&self.mass);
        map_in_pairs(copy, |pair| pair.fast_max(f64x2::ZERO).fast_min(f64x2::ONE));
    }

    pub fn scale(&mut self, factor: f64) {
        map_in_pairs(&mut self.mass, |pair| pair * factor);
    }
}

#[inline(always)]
fn map_in_pairs(values: &mut [f64], map: impl Fn(f64x2) -> f64x2) {
    let (pairs, odd) = values.as_chunks_mut();
    for pair in pairs {
        *pair = map(f64x2::new(*pair)).to_array();
    }
    if let [value] = odd {
        *value = map(f64x2::splat(*value)).to_array()[0];
    }
}
