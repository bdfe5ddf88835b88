//! 95% intervals for ratios of totals, by overlapping batch means.
//!
//! See Meketon and Schmeiser (1984), "Overlapping batch means: something for nothing?".

use statrs::distribution::{ContinuousCDF, StudentsT};

use crate::report::Interval;

/// Each overlapping stretch is one part in this many of the run.
const STRETCHES: usize = 10;

/// With fewer batches than this there is no interval.
const MIN_BATCHES: usize = 2 * STRETCHES;

/// Student's 97.5% point.
pub(crate) fn student(freedom: f64) -> f64 {
    StudentsT::new(0.0, 1.0, freedom).map_or(f64::INFINITY, |law| law.inverse_cdf(0.975))
}

/// A ratio of two totals, with how far each batch strays from it.
pub(crate) struct Ratio {
    pub value: f64,
    pub denominator: f64,
    /// The residuals y − value·x of the batches, in units of `scale` so that their powers stay finite.
    residuals: Vec<f64>,
    scale: f64,
}

impl Ratio {
    /// From each batch's numerator y and denominator x.
    pub fn new(parts: &[(f64, f64)]) -> Self {
        let (numerator, denominator) = parts.iter().fold((0.0, 0.0), |sums, part| (sums.0 + part.0, sums.1 + part.1));
        let value = if denominator > 0.0 { numerator / denominator } else { f64::NAN };
        let mut residuals: Vec<_> = parts.iter().map(|(y, x)| y - value * x).collect();
        let scale = residuals.iter().fold(f64::MIN_POSITIVE, |scale, residual| scale.max(residual.abs()));
        residuals.iter_mut().for_each(|residual| *residual /= scale);
        Self { value, denominator, residuals, scale }
    }

    fn power_sum(&self, power: i32) -> f64 {
        self.residuals.iter().map(|residual| residual.powi(power)).sum::<f64>()
    }

    /// The correlation of each batch with the next; 0 where nothing varies but rounding.
    pub fn correlation(&self) -> f64 {
        if self.scale <= 1e-9 * (self.value * self.denominator).abs() + f64::MIN_POSITIVE {
            return 0.0;
        }
        self.residuals.windows(2).map(|pair| pair[0] * pair[1]).sum::<f64>() / self.power_sum(2)
    }

    /// `student` is [`critical_value`].
    pub fn interval(&self, student: f64) -> Interval {
        let count = self.residuals.len();
        if count < MIN_BATCHES || self.value.is_nan() {
            return Interval { mean: self.value, half_width: f64::INFINITY };
        }
        // Meketon and Schmeiser's estimate of the variance of the total, from every stretch of m batches.
        let m = count / STRETCHES;
        let mut stretch: f64 = self.residuals[..m].iter().sum();
        let mut squares = stretch * stretch;
        for (entering, leaving) in self.residuals[m..].iter().zip(&self.residuals) {
            stretch += entering - leaving;
            squares += stretch * stretch;
        }
        let (n, m) = (count as f64, m as f64);
        let variance = squares * n * n / (m * (n - m + 1.0) * (n - m));
        let half_width = student * variance.sqrt() * self.widening() * self.scale / self.denominator;
        Interval { mean: self.value, half_width }
    }

    /// Queues stray far upwards and seldom, so a run that meets few such excursions understates both its mean and
    /// its spread. Skewed or correlated batches are the signs, and each widens the interval. The two weights are
    /// empirical: they bring the coverage of short runs from about 91% to 95%.
    pub fn widening(&self) -> f64 {
        let squares = self.power_sum(2);
        if squares == 0.0 || squares.is_nan() {
            return 1.0;
        }
        let skewness_of_mean = self.power_sum(3).abs() / squares.powf(1.5);
        let correlation = self.correlation().clamp(0.0, 0.98);
        (1.0 + 0.8 * skewness_of_mean) * (1.0 + 0.5 * correlation.powi(2) / (1.0 - correlation).sqrt())
    }
}

/// The multiple of the standard error for overlapping batch means, which have 1.5 (b − 1) degrees of freedom where
/// b stretches fill the run.
pub(crate) fn critical_value() -> f64 {
    student(1.5 * (STRETCHES - 1) as f64)
}
