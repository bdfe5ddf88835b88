//! Means, intervals at 95% and tail probabilities, for the other parts of a fit.

use numerics::analysis::gamma_tail;

use super::Estimate;
use crate::simulator::{Ratio, critical_value, student};

/// The normal distribution's 97.5% point.
pub(super) const Z: f64 = 1.959_963_984_540_054;
/// Values that follow each other are cut into this many batches.
const BATCHES: usize = 200;

impl Estimate {
    pub(super) fn alone(value: f64) -> Self {
        Self { value, low: f64::NAN, high: f64::NAN }
    }

    /// Of a quantity that cannot be negative.
    pub(super) fn around(value: f64, half_width: f64) -> Self {
        if !half_width.is_finite() {
            return Self::alone(value);
        }
        Self { value, low: (value - half_width).max(0.0), high: value + half_width }
    }

    /// Events in a time, with `dispersion` times the variance of a Poisson count. The bounds are Byar's approximation
    /// to the exact ones.
    pub(super) fn rate(events: f64, time: f64, dispersion: f64) -> Self {
        if time <= 0.0 {
            return Self::alone(0.0);
        }
        let bound = |k: f64, z: f64| k * (1.0 - 1.0 / (9.0 * k) + z / (3.0 * k.sqrt())).max(0.0).powi(3);
        let (k, scale) = (events / dispersion, dispersion / time);
        Self { value: events / time, low: bound(k, -Z) * scale, high: bound(k + 1.0, Z) * scale }
    }

    /// Wilson's interval.
    pub(super) fn share(hits: f64, trials: f64) -> Self {
        let middle = (hits + Z * Z / 2.0) / (trials + Z * Z);
        let half = Z * (hits * (trials - hits) / trials + Z * Z / 4.0).sqrt() / (trials + Z * Z);
        let value = hits / trials;
        Self { value, low: (middle - half).clamp(0.0, value), high: (middle + half).clamp(value, 1.0) }
    }

    /// The mean of independent values.
    pub(super) fn mean(moments: &Moments) -> Self {
        let error = moments.mean() * (moments.scv() / moments.count).sqrt();
        // Student's point has no more digits to give beyond this, and is slow to find.
        Self::around(moments.mean(), student((moments.count - 1.0).min(1e4)) * error)
    }

    /// The mean of values of which each resembles the one before, as waits do.
    pub(super) fn mean_of_series(values: &[f64]) -> Self {
        let batch = |values: &[f64]| (values.iter().sum(), values.len() as f64);
        let batches: Vec<_> = values.chunks(values.len().div_ceil(BATCHES).max(1)).map(batch).collect();
        let interval = Ratio::new(&batches).interval(critical_value());
        // A log that missed the rare long queues has too low a mean and too little spread, so the interval leans upwards.
        let (value, factor) = (interval.mean, (interval.half_width / interval.mean.max(f64::MIN_POSITIVE)).exp());
        if factor.is_finite() { Self { value, low: value / factor, high: value * factor } } else { Self::alone(value) }
    }

    pub(super) fn inverse(self) -> Self {
        Self { value: 1.0 / self.value, low: 1.0 / self.high, high: 1.0 / self.low }
    }
}

/// Running sums for a mean and a spread. They pass over NaN, which stands for a value that is not known.
#[derive(Clone, Copy, Default)]
pub(super) struct Moments {
    pub count: f64,
    sum: f64,
    squares: f64,
}

impl Moments {
    pub fn of(values: impl IntoIterator<Item = f64>) -> Self {
        let mut moments = Self::default();
        values.into_iter().for_each(|value| moments.add(value, 1.0));
        moments
    }

    pub fn add(&mut self, value: f64, weight: f64) {
        if !value.is_nan() {
            self.count += weight;
            self.sum += weight * value;
            self.squares += weight * value * value;
        }
    }

    /// NaN if there are no values.
    pub fn mean(&self) -> f64 {
        self.sum / self.count
    }

    /// The sample variance over the squared mean; 0 where there is none.
    pub fn scv(&self) -> f64 {
        let scv = (self.squares / self.sum / self.mean() - 1.0) * self.count / (self.count - 1.0);
        if scv.is_finite() { scv.max(0.0) } else { 0.0 }
    }
}

/// P(χ² > statistic); 1 without a degree of freedom.
pub(super) fn chi_square_tail(statistic: f64, freedom: f64) -> f64 {
    if freedom < 1.0 || statistic.is_nan() { 1.0 } else { gamma_tail(freedom / 2.0, statistic / 2.0) }
}

/// The value below which lies `level` of some that are sorted, and not empty.
pub(super) fn quantile(sorted: &[f64], level: f64) -> f64 {
    sorted[((level * sorted.len() as f64) as usize).min(sorted.len() - 1)]
}

pub(super) fn sorted(mut values: Vec<f64>) -> Vec<f64> {
    values.sort_unstable_by(f64::total_cmp);
    values
}
