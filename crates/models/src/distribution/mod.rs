//! Shapes of random times, each scaled to mean 1.

mod atoms;
mod counts;
mod curves;
mod phases;
mod quadrature;
mod sampler;
#[cfg(test)]
mod tests;
mod transform;

use std::sync::Arc;

pub use atoms::Atoms;
pub use counts::Counts;
use numerics::dense::Matrix;
pub use phases::Phases;
pub use quadrature::FAINT;
pub use sampler::Sampler;
use serde::{Deserialize, Serialize};
use statrs::function::gamma::ln_gamma;
pub use transform::Transform;

/// The constructors give the simplest equal form, so that a gamma with scv 1 is solved as the exponential it is.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Shape {
    Exponential,
    Deterministic,
    /// Erlang where `k` is whole.
    Gamma {
        k: f64,
    },
    Phases(Arc<Phases>),
    /// `sigma` is the standard deviation of the logarithm.
    Lognormal {
        sigma: f64,
    },
    Weibull {
        k: f64,
    },
    Pareto {
        alpha: f64,
    },
    Uniform {
        half_width: f64,
    },
    Empirical(Arc<Atoms>),
    /// The service time of a customer of unknown class: `base` at one of several scales.
    Blend {
        base: Arc<Shape>,
        scales: Arc<Atoms>,
    },
}

impl Shape {
    pub fn exponential() -> Self {
        Self::Exponential
    }

    pub fn erlang(k: usize) -> Self {
        if k == 1 { Self::Exponential } else { Self::Gamma { k: k as f64 } }
    }

    pub fn gamma(scv: f64) -> Self {
        let k = 1.0 / scv;
        if (k / k.round() - 1.0).abs() < 1e-12 { Self::erlang(k.round() as usize) } else { Self::Gamma { k } }
    }

    pub fn lognormal(scv: f64) -> Self {
        Self::Lognormal { sigma: scv.ln_1p().sqrt() }
    }

    pub fn weibull(k: f64) -> Self {
        if k == 1.0 { Self::Exponential } else { Self::Weibull { k } }
    }

    pub fn uniform(half_width: f64) -> Self {
        if half_width < 1e-12 { Self::Deterministic } else { Self::Uniform { half_width } }
    }

    /// Equally likely `values`, none negative and not all zero.
    pub fn empirical(values: &[f64]) -> Self {
        Self::from_atoms(Atoms::new(values.iter().map(|&value| (value, 1.0)).collect()))
    }

    /// Pairs of such a value and its weight, which is above zero.
    pub fn weighted(pairs: Vec<(f64, f64)>) -> Self {
        Self::from_atoms(Atoms::new(pairs))
    }

    pub fn hyperexponential(chances: &[f64], rates: &[f64]) -> Self {
        Self::from_phases(Phases::new(chances, &Matrix::zeros(rates.len(), rates.len()), rates))
    }

    /// `go_on` has one entry fewer than `rates`.
    pub fn coxian(rates: &[f64], go_on: &[f64]) -> Self {
        Self::from_phases(Phases::in_series(rates, go_on))
    }

    pub fn from_phases(phases: Phases) -> Self {
        let memoryless = phases.exit.iter().all(|rate| (rate - 1.0).abs() < 1e-14);
        if memoryless { Self::Exponential } else { Self::Phases(Arc::new(phases)) }
    }

    fn from_atoms(atoms: Atoms) -> Self {
        if atoms.len() == 1 { Self::Deterministic } else { Self::Empirical(Arc::new(atoms)) }
    }

    /// This shape stretched by a random factor, given as pairs of a mean and its chance.
    pub fn blended(&self, means: Vec<(f64, f64)>) -> Self {
        let scales = Atoms::new(means);
        if scales.len() == 1 {
            return self.clone();
        }
        if let Some(atoms) = self.atoms() {
            let products = scales.iter().flat_map(|(scale, p)| atoms.iter().map(move |(x, q)| (scale * x, p * q)));
            return Self::from_atoms(Atoms::new(products.collect()));
        }
        Self::Blend { base: Arc::new(self.clone()), scales: Arc::new(scales) }
    }

    pub fn is_exponential(&self) -> bool {
        *self == Self::Exponential
    }

    pub fn is_deterministic(&self) -> bool {
        *self == Self::Deterministic
    }

    /// The values of a shape that takes only finitely many.
    pub fn atoms(&self) -> Option<Arc<Atoms>> {
        match self {
            Self::Deterministic => Some(Arc::new(Atoms::new(vec![(1.0, 1.0)]))),
            Self::Empirical(atoms) => Some(Arc::clone(atoms)),
            _ => None,
        }
    }

    /// The number of phases, if the shape is of phase type.
    pub fn phase_count(&self) -> Option<usize> {
        match self {
            Self::Exponential => Some(1),
            Self::Gamma { k } if k.fract() == 0.0 => Some(*k as usize),
            Self::Phases(phases) => Some(phases.len()),
            Self::Blend { base, scales } => Some(base.phase_count()? * scales.len()),
            _ => None,
        }
    }

    /// The phase-type form, if there is one of at most `most` phases.
    pub fn phases(&self, most: usize) -> Option<Arc<Phases>> {
        let count = self.phase_count().filter(|&count| count <= most)?;
        Some(match self {
            Self::Phases(phases) => Arc::clone(phases),
            Self::Blend { base, scales } => Arc::new(base.phases(most)?.blended(scales)),
            _ => Arc::new(Phases::in_series(&vec![1.0; count], &vec![1.0; count - 1])),
        })
    }

    /// E[Xⁿ] for n up to 4; it may be infinite.
    pub fn moment(&self, n: i32) -> f64 {
        let order = f64::from(n);
        match self {
            Self::Exponential => (1..=n).map(f64::from).product(),
            Self::Deterministic => 1.0,
            Self::Gamma { k } => (0..n).map(|i| 1.0 + f64::from(i) / k).product(),
            Self::Phases(phases) => phases.moments[n as usize],
            Self::Lognormal { sigma } => (order * (order - 1.0) * sigma * sigma / 2.0).exp(),
            Self::Weibull { k } => (ln_gamma(1.0 + order / k) - order * ln_gamma(1.0 + 1.0 / k)).exp(),
            Self::Pareto { alpha } if *alpha <= order => f64::INFINITY,
            Self::Pareto { alpha } => alpha * (1.0 - 1.0 / alpha).powi(n) / (alpha - order),
            Self::Uniform { half_width } => {
                1.0 + order * (order - 1.0) * half_width.powi(2) / 6.0 + f64::from(n == 4) * half_width.powi(4) / 5.0
            }
            Self::Empirical(atoms) => atoms.moments[n as usize],
            Self::Blend { base, scales } => base.moment(n) * scales.moments[n as usize],
        }
    }

    /// The squared coefficient of variation, which at mean 1 is the variance.
    pub fn scv(&self) -> f64 {
        (self.moment(2) - 1.0).max(0.0)
    }

    /// The α of a tail that falls like x^(−α); infinite for a lighter one.
    pub fn tail_index(&self) -> f64 {
        self.power_tail().map_or(f64::INFINITY, |tail| tail.0)
    }

    /// The α and c of a tail that ends as c·x^(−α).
    pub fn power_tail(&self) -> Option<(f64, f64)> {
        match self {
            Self::Pareto { alpha } => Some((*alpha, self.range().0.powf(*alpha))),
            Self::Blend { base, scales } => {
                let (alpha, weight) = base.power_tail()?;
                Some((alpha, scales.iter().map(|(scale, p)| p * weight * scale.powf(alpha)).sum()))
            }
            _ => None,
        }
    }

    /// A shape of a few hundred values in place of one of more, with nearly the same mean of any smooth function.
    pub fn condensed(&self) -> Self {
        match self {
            Self::Empirical(atoms) => atoms.condensed().map_or_else(|| self.clone(), Self::from_atoms),
            _ => self.clone(),
        }
    }

    /// The least and the greatest possible value.
    pub fn range(&self) -> (f64, f64) {
        match self {
            Self::Deterministic => (1.0, 1.0),
            Self::Pareto { alpha } => (1.0 - 1.0 / alpha, f64::INFINITY),
            Self::Uniform { half_width } => (1.0 - half_width, 1.0 + half_width),
            Self::Empirical(atoms) => atoms.range(),
            Self::Blend { base, scales } => (base.range().0 * scales.range().0, base.range().1 * scales.range().1),
            _ => (0.0, f64::INFINITY),
        }
    }

    /// The letter in Kendall's notation.
    pub fn symbol(&self) -> String {
        match self {
            Self::Exponential => "M".into(),
            Self::Deterministic => "D".into(),
            Self::Gamma { k } if k.fract() == 0.0 => format!("E{k}"),
            Self::Phases(phases) if phases.moves.is_empty() => format!("H{}", phases.len()),
            Self::Phases(_) => "PH".into(),
            _ => "G".into(),
        }
    }
}

/// One shape of every kind.
#[cfg(any(test, feature = "testing"))]
pub fn examples() -> Vec<Shape> {
    vec![
        Shape::Exponential,
        Shape::Deterministic,
        Shape::erlang(3),
        Shape::hyperexponential(&[0.8, 0.2], &[3.0, 0.5]),
        Shape::coxian(&[3.0, 1.0, 2.0], &[0.6, 0.5]),
        Shape::from_phases(Phases::new(&[0.7, 0.3], &Matrix::new(2, 2, vec![0.0, 1.0, 0.5, 0.0]), &[2.0, 0.5])),
        Shape::gamma(2.5),
        Shape::lognormal(1.5),
        Shape::weibull(0.7),
        Shape::Pareto { alpha: 4.5 },
        Shape::uniform(0.5),
        Shape::empirical(&[0.5, 1.0, 1.0, 2.5, 5.0]),
    ]
}
