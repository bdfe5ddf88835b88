//! 1 − E[e^(−sX)]. The complement of the Laplace–Stieltjes transform keeps its digits near s = 0, where heavy traffic
//! and long horizons need them.

use numerics::analysis::{Complex, Contour, exp, exp_remainder, ln_1p, ln_remainder, one_minus_exp};
use statrs::function::gamma::ln_gamma;

use super::quadrature::Node;
use super::{Phases, Shape};

/// Below this s, a power tail's transform is the first terms of its series.
const SMALL: f64 = 1e-17;

pub enum Transform {
    Gamma(f64),
    Uniform(f64),
    Phases(std::sync::Arc<Phases>),
    Nodes(Vec<Node>),
    /// A Pareto time of this shape, with so much of its mean beyond the nodes that small s needs a series.
    PowerTail(f64, Box<Transform>),
    /// A base transform, and pairs of a scale and its chance.
    Blend(Box<Transform>, Vec<(f64, f64)>),
}

impl Transform {
    /// For s with neither part negative.
    pub fn new(shape: &Shape) -> Self {
        Self::build(shape, &|shape| shape.turned_nodes(0.18))
    }

    /// The same to about ten digits, which is quicker.
    pub fn coarse(shape: &Shape) -> Self {
        let counts = |(x, weight): &Node| weight.l1_norm() * (1.0 + x.norm_sqr()) > 1e-13;
        Self::build(shape, &|shape| shape.turned_nodes(0.27).into_iter().filter(counts).collect())
    }

    /// For real s up to `largest` only, which is quicker.
    pub fn real(shape: &Shape, largest: f64) -> Self {
        Self::build(shape, &|shape| as_complex(shape.nodes(largest, 0)))
    }

    fn build(shape: &Shape, nodes: &dyn Fn(&Shape) -> Vec<Node>) -> Self {
        match shape {
            Shape::Exponential => Self::Gamma(1.0),
            Shape::Gamma { k } => Self::Gamma(*k),
            Shape::Uniform { half_width } => Self::Uniform(*half_width),
            Shape::Phases(phases) => Self::Phases(phases.clone()),
            Shape::Deterministic | Shape::Empirical(_) => Self::Nodes(as_complex(shape.nodes(1.0, 0))),
            Shape::Blend { base, scales } => Self::Blend(Box::new(Self::build(base, nodes)), scales.iter().collect()),
            Shape::Pareto { alpha: alpha @ ..1.5 } => Self::PowerTail(*alpha, Box::new(Self::Nodes(nodes(shape)))),
            Shape::Lognormal { .. } | Shape::Weibull { .. } | Shape::Pareto { .. } => Self::Nodes(nodes(shape)),
        }
    }

    pub fn at(&self, s: Complex) -> Complex {
        match self {
            Self::Gamma(k) => one_minus_exp(ln_1p(s / k) * k),
            Self::Uniform(half_width) => {
                let before = one_minus_exp(s * (1.0 - half_width));
                before + (1.0 - before) * unit_uniform(s * (2.0 * half_width))
            }
            // s·α(sI − T)⁻¹1.
            Self::Phases(phases) => {
                let column = phases.resolvent(s).solve(vec![s; phases.len()]);
                column.iter().zip(&phases.start).map(|(value, chance)| value * chance).sum()
            }
            Self::Nodes(nodes) => nodes.iter().map(|(x, weight)| weight * one_minus_exp(s * x)).sum(),
            // s + Γ(1 − α)(sx₀)^α, and terms in s².
            Self::PowerTail(alpha, _) if s.l1_norm() < SMALL => {
                let ln_power = (s.ln() + (1.0 - 1.0 / alpha).ln()) * (alpha - 1.0) + ln_gamma(2.0 - alpha) - alpha.ln();
                s * one_minus_exp(-ln_power)
            }
            Self::PowerTail(_, nodes) => nodes.at(s),
            Self::Blend(base, scales) => scales.iter().map(|(scale, chance)| base.at(s * scale) * chance).sum(),
        }
    }

    /// E[e^(−sX) − 1 + sX], to its own relative accuracy, for |s| up to 1.
    pub fn remainder(&self, s: Complex) -> Complex {
        match self {
            Self::Gamma(k) => exp_remainder(ln_1p(s / k) * k) + ln_remainder(s / k) * k,
            // E[e^(−sX)] = e^(−s)·sinh(hs)/(hs).
            Self::Uniform(half_width) => {
                let square = (s * half_width).powi(2);
                let term = |rest: Complex, n: i32| square / f64::from(2 * n * (2 * n + 1)) * (1.0 + rest);
                exp_remainder(s) + exp(-s) * (1..10).rev().fold(Complex::default(), term)
            }
            // s²·α(sI − T)⁻¹(−T)⁻¹1.
            Self::Phases(phases) => {
                let column = phases.resolvent(s).solve(phases.remaining.iter().map(|left| s * s * left).collect());
                column.iter().zip(&phases.start).map(|(value, chance)| value * chance).sum()
            }
            Self::Nodes(nodes) => nodes.iter().map(|(x, weight)| weight * exp_remainder(s * x)).sum(),
            Self::PowerTail(..) => s - self.at(s),
            Self::Blend(base, scales) => {
                let at = |s: Complex| if s.l1_norm() > 1.0 { s - base.at(s) } else { base.remainder(s) };
                scales.iter().map(|(scale, chance)| at(s * scale) * chance).sum()
            }
        }
    }

    pub fn along(&self, contour: Contour) -> Vec<Complex> {
        let mut values = vec![Complex::default(); contour.count];
        match self {
            // With d = 1 − e^(−sx) and q = 1 − e^(−i·step·x), the next d is d·(1 − q) + q: no exponential per point.
            Self::Nodes(nodes) => {
                for (x, weight) in nodes {
                    let turn = one_minus_exp(Complex::new(0.0, contour.step) * x);
                    let (keep, gain) = (1.0 - turn, weight * turn);
                    let mut term = weight * one_minus_exp(contour.first * x);
                    for value in &mut values {
                        *value += term;
                        term = term * keep + gain;
                    }
                }
            }
            Self::PowerTail(_, nodes) if contour.first.l1_norm() + contour.step * contour.count as f64 >= SMALL => {
                return nodes.along(contour);
            }
            Self::Blend(base, scales) => {
                for (scale, chance) in scales {
                    let part =
                        base.along(Contour { first: contour.first * scale, step: contour.step * scale, ..contour });
                    values.iter_mut().zip(part).for_each(|(value, part)| *value += part * chance);
                }
            }
            _ => values.iter_mut().zip(contour.points()).for_each(|(value, s)| *value = self.at(s)),
        }
        values
    }

    /// The work for a point by itself.
    pub fn point_cost(&self) -> f64 {
        match self {
            Self::Nodes(nodes) => 40.0 + 35.0 * nodes.len() as f64,
            _ => 2.0 * self.cost(),
        }
    }

    /// The work for each point along a line.
    pub fn cost(&self) -> f64 {
        match self {
            Self::Gamma(_) | Self::Uniform(_) => 120.0,
            Self::Phases(phases) => phases.resolvent_cost(),
            Self::Nodes(nodes) => 20.0 + 4.0 * nodes.len() as f64,
            Self::PowerTail(_, nodes) => nodes.cost(),
            Self::Blend(base, scales) => base.cost() * scales.len() as f64,
        }
    }
}

fn as_complex(nodes: Vec<(f64, f64)>) -> Vec<Node> {
    nodes.into_iter().map(|(x, weight)| (x.into(), weight.into())).collect()
}

/// 1 − (1 − e^(−z))/z, the complement for a time uniform on (0, 1).
fn unit_uniform(z: Complex) -> Complex {
    if z.l1_norm() > 0.5 {
        return 1.0 - one_minus_exp(z) / z;
    }
    (2..18).rev().fold(Complex::default(), |rest, n| z / f64::from(n) * (1.0 - rest))
}
