//! The part of a distribution on 0, 1, 2, … that lies in a range of states.

use numerics::Pmf;

/// Its probability, and the mean and the variance of the state within it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Part {
    pub mass: f64,
    pub mean: f64,
    pub variance: f64,
}

impl Part {
    pub(crate) fn at(state: f64, mass: f64) -> Self {
        Self { mass, mean: state, variance: 0.0 }
    }

    /// The states of `pmf` from `first` to `last`, which may be infinite. Nothing is subtracted.
    pub(crate) fn of(pmf: &Pmf, first: f64, last: f64) -> Self {
        let (start, end) = (pmf.first as f64, (pmf.first + pmf.mass.len()) as f64);
        let place = |state: f64| (state.clamp(start, end) - start) as usize;
        let listed = (place(first)..place(last + 1.0)).map(|at| Self::at(start + at as f64, pmf.mass[at]));
        let listed = listed.fold(Self::default(), Self::and);
        let from = first.max(end);
        match pmf.mass.last() {
            Some(term) if pmf.tail_ratio > 0.0 && from <= last => {
                let run = crate::queue::markovian::geometric_part(from, last, pmf.tail_ratio.ln());
                listed.and(run.scaled(term * pmf.tail_ratio.powf(from - end + 1.0)))
            }
            _ => listed,
        }
    }

    pub(crate) fn scaled(self, factor: f64) -> Self {
        Self { mass: self.mass * factor, ..self }
    }

    /// Two parts as one.
    pub(crate) fn and(self, other: Self) -> Self {
        if self.mass <= 0.0 || other.mass <= 0.0 {
            return if self.mass <= 0.0 { other } else { self };
        }
        let mass = self.mass + other.mass;
        let (own, others, gap) = (self.mass / mass, other.mass / mass, other.mean - self.mean);
        Self {
            mass,
            mean: own * self.mean + others * other.mean,
            variance: own * self.variance + others * other.variance + own * others * gap * gap,
        }
    }

    /// What this lacks of a whole distribution with the given mean and variance.
    pub(crate) fn rest(self, mean: f64, variance: f64) -> Self {
        let mass = (1.0 - self.mass).max(0.0);
        let own = (mean - self.mass * self.mean) / mass;
        let squares = variance + mean * mean - self.mass * (self.variance + self.mean * self.mean);
        let variance = if variance.is_finite() { (squares / mass - own * own).max(0.0) } else { variance };
        Self { mass, mean: own, variance }
    }
}
