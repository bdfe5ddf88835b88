//! A shape's tail and mean excess, in closed form. Densities are drawn from differences of the tail.

use numerics::analysis::{gamma_tail, normal_tail, root};
use numerics::dense::dot;
use statrs::function::gamma::ln_gamma;

use super::Shape;

/// The logarithm of the scale that gives a Weibull time mean 1.
pub(super) fn weibull_log_scale(k: f64) -> f64 {
    -ln_gamma(1.0 + 1.0 / k)
}

/// (x / scale)^k, the cumulative hazard of a Weibull time.
fn weibull_hazard(k: f64, x: f64) -> f64 {
    (k * (x.ln() - weibull_log_scale(k))).exp()
}

impl Shape {
    /// P(X > x).
    pub fn tail(&self, x: f64) -> f64 {
        if x < 0.0 {
            return 1.0;
        }
        let tail = match self {
            Self::Exponential => (-x).exp(),
            Self::Deterministic => f64::from(x < 1.0 - 1e-13),
            Self::Gamma { k } => gamma_tail(*k, k * x),
            Self::Phases(phases) => phases.occupancy(x).iter().sum(),
            Self::Lognormal { sigma } => normal_tail(x.ln() / sigma + sigma / 2.0),
            Self::Weibull { k } => (-weibull_hazard(*k, x)).exp(),
            Self::Pareto { alpha } => (self.range().0 / x).powf(*alpha),
            Self::Uniform { half_width } => (1.0 + half_width - x) / (2.0 * half_width),
            Self::Empirical(atoms) => atoms.beyond(x).0,
            Self::Blend { base, scales } => scales.iter().map(|(scale, p)| p * base.tail(x / scale)).sum(),
        };
        tail.clamp(0.0, 1.0)
    }

    /// E[(X − x)⁺]. At mean 1 it is also the tail of the time that a random observer finds remaining.
    pub fn excess(&self, x: f64) -> f64 {
        if x < self.range().0 || x <= 0.0 {
            return 1.0 - x;
        }
        let excess = match self {
            Self::Exponential => (-x).exp(),
            Self::Deterministic => 0.0,
            Self::Gamma { k } => gamma_tail(k + 1.0, k * x) - x * self.tail(x),
            Self::Phases(phases) => dot(&phases.occupancy(x), &phases.remaining),
            Self::Lognormal { sigma } => normal_tail(x.ln() / sigma - sigma / 2.0) - x * self.tail(x),
            Self::Weibull { k } if weibull_hazard(*k, x) < 1e-17 => 1.0 - x,
            Self::Weibull { k } => gamma_tail(1.0 / k, weibull_hazard(*k, x)),
            Self::Pareto { alpha } => ((alpha - 1.0) * (self.range().0.ln() - x.ln())).exp() / alpha,
            Self::Uniform { half_width } => half_width * self.tail(x).powi(2),
            Self::Empirical(atoms) => atoms.beyond(x).1 - x * atoms.beyond(x).0,
            Self::Blend { base, scales } => scales.iter().map(|(scale, p)| p * scale * base.excess(x / scale)).sum(),
        };
        excess.clamp(0.0, 1.0)
    }

    /// The time that is exceeded with the given `chance`, which lies strictly between 0 and 1.
    pub fn exceeded_with(&self, chance: f64) -> f64 {
        match self.atoms() {
            Some(atoms) => atoms.exceeded_with(chance),
            // Markov's inequality bounds it by 1/chance.
            None => root(|log| self.tail(log.exp()) - chance, -700.0, -chance.ln()).exp(),
        }
    }

    /// The work of one call of `tail` or `excess`.
    pub fn curve_cost(&self) -> f64 {
        match self {
            Self::Phases(phases) => 2000.0 + 20.0 * phases.len().pow(2) as f64,
            Self::Gamma { k } => 400.0 + 30.0 * k.sqrt(),
            Self::Lognormal { .. } | Self::Weibull { .. } => 400.0,
            Self::Blend { base, scales } => base.curve_cost() * scales.len() as f64,
            _ => 60.0,
        }
    }
}
