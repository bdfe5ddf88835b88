//! Fits the exponential, gamma, lognormal and Weibull distributions by maximum likelihood.

use std::f64::consts::TAU;

use models::distribution::Shape;
use numerics::analysis::root;
use statrs::function::gamma::{digamma, ln_gamma};

use super::interval::Z;
use super::{Estimate, Family};

/// The shapes that a scenario can hold.
const WEIBULL_SHAPES: (f64, f64) = (0.1, 1000.0);
pub(super) const SCVS: (f64, f64) = (1e-6, 1e3);

pub(super) struct Likeliest {
    pub family: Family,
    pub shape: Shape,
    pub mean: f64,
    pub scv: Estimate,
    pub log_likelihood: f64,
}

/// Sorted times above zero, not all alike. Those that are alike are held once, which a rounded log has many of.
struct Sample {
    /// Each time's logarithm, less the mean of those, and how often it occurs.
    logs: Vec<(f64, f64)>,
    count: f64,
    mean: f64,
    mean_log: f64,
}

/// Likeliest first.
pub(super) fn fit_all(sorted: &[f64]) -> Vec<Likeliest> {
    let count = sorted.len() as f64;
    let mut logs: Vec<_> = sorted.chunk_by(|a, b| a == b).map(|alike| (alike[0].ln(), alike.len() as f64)).collect();
    let mean_log = logs.iter().map(|(log, weight)| log * weight).sum::<f64>() / count;
    logs.iter_mut().for_each(|log| log.0 -= mean_log);
    let sample = Sample { logs, count, mean: sorted.iter().sum::<f64>() / count, mean_log };
    let mut fits = vec![sample.exponential(), sample.gamma(), sample.lognormal(), sample.weibull()];
    fits.retain(|fit| fit.log_likelihood.is_finite() && fit.mean.is_normal() && fit.scv.value.is_finite());
    fits.sort_by(|a, b| b.log_likelihood.total_cmp(&a.log_likelihood));
    fits
}

impl Sample {
    fn exponential(&self) -> Likeliest {
        Likeliest {
            family: Family::Exponential,
            shape: Shape::Exponential,
            mean: self.mean,
            scv: Estimate { value: 1.0, low: 1.0, high: 1.0 },
            log_likelihood: -self.count * (self.mean.ln() + 1.0),
        }
    }

    /// k solves ln k − ψ(k) = ln(mean) − mean(ln).
    fn gamma(&self) -> Likeliest {
        let (gap, excess) = (self.mean.ln() - self.mean_log, |k: f64| k.ln() - digamma(k));
        let k = root(|log| excess(log.exp()) - gap, -SCVS.1.ln(), -SCVS.0.ln()).exp();
        // The information about ln k is −k² times the slope of that excess.
        let information = k * (excess(0.99 * k) - excess(1.01 * k)) / 0.02;
        Likeliest {
            family: Family::Gamma,
            shape: Shape::gamma(1.0 / k),
            mean: self.mean,
            scv: self.scv(1.0 / k, information, |scv| scv),
            log_likelihood: self.count * (k * (k.ln() - gap - 1.0) - ln_gamma(k) - self.mean_log),
        }
    }

    fn lognormal(&self) -> Likeliest {
        let variance = self.log_variance();
        Likeliest {
            family: Family::Lognormal,
            shape: Shape::lognormal(variance.exp_m1()),
            mean: (self.mean_log + variance / 2.0).exp(),
            scv: self.scv(variance, 0.5, f64::exp_m1),
            log_likelihood: -self.count * (self.mean_log + ((TAU * variance).ln() + 1.0) / 2.0),
        }
    }

    /// k solves 1/k = the mean of the centred logarithms under the weights xᵏ. Newton's steps start from its moment fit.
    fn weibull(&self) -> Likeliest {
        let top = self.logs[self.logs.len() - 1].0;
        let sums = |k: f64| {
            self.logs.iter().fold([0.0; 3], |sums, &(log, weight)| {
                let power = weight * (k * (log - top)).exp();
                [sums[0] + power, sums[1] + power * log, sums[2] + power * log * log]
            })
        };
        let within = |k: f64| k.clamp(WEIBULL_SHAPES.0, WEIBULL_SHAPES.1);
        let mut k = within(1.28 / self.log_variance().sqrt());
        let mut at_k = sums(k);
        for _ in 0..60 {
            let (mean, square) = (at_k[1] / at_k[0], at_k[2] / at_k[0]);
            let next = within((k - (mean - 1.0 / k) / (square - mean * mean + 1.0 / (k * k))).max(k / 2.0));
            if (next / k - 1.0).abs() < 1e-10 {
                break;
            }
            (k, at_k) = (next, sums(next));
        }
        let log_scale = top + (at_k[0] / self.count).ln() / k;
        Likeliest {
            family: Family::Weibull,
            shape: Shape::weibull(k),
            mean: (self.mean_log + log_scale + ln_gamma(1.0 + 1.0 / k)).exp(),
            scv: self.scv(1.0 / k, TAU * TAU / 24.0, |inverse| Shape::weibull(1.0 / inverse).scv()),
            log_likelihood: self.count * (k.ln() - k * log_scale - self.mean_log - 1.0),
        }
    }

    fn log_variance(&self) -> f64 {
        self.logs.iter().map(|(log, weight)| weight * log * log).sum::<f64>() / self.count
    }

    /// The scv rises with a `parameter`, about whose logarithm each time gives so much Fisher `information`.
    fn scv(&self, parameter: f64, information: f64, scv: impl Fn(f64) -> f64) -> Estimate {
        let factor = (Z / (self.count * information).sqrt()).exp();
        let estimate = Estimate { value: scv(parameter), low: scv(parameter / factor), high: scv(parameter * factor) };
        if estimate.high.is_finite() { estimate } else { Estimate::alone(estimate.value) }
    }
}
