//! Quadrature: weighted points such that E[g(X)] = Σ w·g(x) to rounding error, for smooth g.
//!
//! Each density is written in a variable u that runs over the whole line and in which it decays at both ends. There
//! the trapezoid rule converges geometrically.

use std::f64::consts::FRAC_PI_4;

use numerics::analysis::{Complex, exp, ln_1p};
use numerics::dense::dot;
use statrs::function::gamma::ln_gamma;

use super::Shape;
use super::curves::weibull_log_scale;

/// A chance below this has lost digits in a sum over the nodes.
pub const FAINT: f64 = 1e-9;

/// A point and its weight.
pub(super) type Node = (Complex, Complex);

/// A density in the variable u.
struct Substitution {
    from: f64,
    to: f64,
    /// About the curvature of the log density at its peak; the step shrinks with its square root.
    sharpness: f64,
    /// x and the density at u.
    point: Box<dyn Fn(Complex) -> Node>,
    /// Whether the range stops short at a time so small that it may as well be zero.
    cut_short: bool,
}

impl Shape {
    /// Real nodes for g(x) = e^(−rx)·(rx)^j, with r up to `rate` and j up to `power`.
    pub(super) fn nodes(&self, rate: f64, power: usize) -> Vec<(f64, f64)> {
        if let Self::Blend { base, scales } = self {
            let nodes = base.nodes(rate * scales.range().1, power);
            return scales.iter().flat_map(|(scale, p)| nodes.iter().map(move |(x, w)| (scale * x, p * w))).collect();
        }
        let Some(form) = self.substitution(rate) else {
            return self.atoms().map_or(Vec::new(), |atoms| atoms.iter().collect());
        };
        let power = (power as f64).min(2.0 * rate * (form.point)(form.to.into()).0.re);
        let step = 0.7 / (form.sharpness + 6.0 + power).sqrt();
        let mut nodes: Vec<(f64, f64)> = form.trapezoid(step, 0.0).iter().map(|(x, w)| (x.re, w.re)).collect();
        let total: f64 = nodes.iter().map(|node| node.1).sum();
        if form.cut_short {
            nodes.push((0.0, (1.0 - total).max(0.0)));
        } else {
            nodes.iter_mut().for_each(|node| node.1 /= total);
        }
        // A power tail keeps some of the mean beyond any range. One far point carries it.
        let missing = 1.0 - nodes.iter().map(|(x, w)| x * w).sum::<f64>();
        if self.tail_index() < 2.0 && missing > 0.0 {
            nodes.push((form.to.exp(), missing / form.to.exp()));
        }
        nodes
    }

    /// E[e^(−rate·X)], to its own relative accuracy however small it is, which the nodes do not give.
    pub fn discount(&self, rate: f64) -> f64 {
        match self {
            Self::Exponential => 1.0 / (1.0 + rate),
            Self::Gamma { k } => (-k * (rate / k).ln_1p()).exp(),
            Self::Uniform { half_width } => {
                let spread = 2.0 * half_width * rate;
                (-rate * (1.0 - half_width)).exp() * -(-spread).exp_m1() / spread
            }
            Self::Phases(phases) => dot(&phases.start, &phases.resolvent(rate).solve(phases.exit.clone())),
            Self::Blend { base, scales } => scales.iter().map(|(scale, p)| p * base.discount(rate * scale)).sum(),
            _ => match self.substitution(rate) {
                Some(form) => form.discount(rate),
                None => self.nodes(rate, 0).iter().map(|(x, p)| p * (-rate * x).exp()).sum(),
            },
        }
    }

    /// The work of one call of `discount`.
    pub fn discount_cost(&self) -> f64 {
        match self {
            Self::Lognormal { .. } | Self::Weibull { .. } | Self::Pareto { .. } => 2e5,
            Self::Blend { base, scales } => base.discount_cost() * scales.len() as f64,
            Self::Phases(phases) => phases.resolvent_cost(),
            _ => 30.0 * self.atoms().map_or(2, |atoms| atoms.len()) as f64,
        }
    }

    /// Nodes on a ray turned into the lower half-plane, where e^(−sx) decays instead of oscillating for Im s ≥ 0.
    /// The error is about e^(−2π/`step`).
    pub(super) fn turned_nodes(&self, step: f64) -> Vec<Node> {
        self.substitution(1e12).map_or(Vec::new(), |form| {
            let angle = FRAC_PI_4.min(1.3 / form.sharpness.sqrt());
            form.trapezoid(step * angle, angle)
        })
    }

    fn substitution(&self, rate: f64) -> Option<Substitution> {
        let floor = (1e-17 / rate.max(1.0)).ln();
        let in_logs = |from: f64, to: f64, sharpness: f64, log_density: Box<dyn Fn(Complex) -> Complex>| Substitution {
            from: from.max(floor),
            to,
            sharpness,
            point: Box::new(move |u| (exp(u), exp(log_density(u)))),
            cut_short: from < floor,
        };
        Some(match *self {
            Self::Exponential => return Self::Gamma { k: 1.0 }.substitution(rate),
            Self::Gamma { k } => {
                let (spread, peak) = ((100.0 / k).sqrt(), k * (k.ln() - 1.0) - ln_gamma(k));
                let log_density = move |u: Complex| (peak + k * (u.re - u.re.exp_m1())).into();
                in_logs(-spread - 45.0 / k, (spread + 50.0 / k).ln_1p(), k, Box::new(log_density))
            }
            Self::Lognormal { sigma } => {
                let (centre, peak) = (-sigma * sigma / 2.0, -(sigma * std::f64::consts::TAU.sqrt()).ln());
                let log_density = move |u: Complex| peak - (u - centre) * (u - centre) / (2.0 * sigma * sigma);
                in_logs(centre - 9.0 * sigma, 9.0 * sigma - centre, sigma.powi(-2), Box::new(log_density))
            }
            Self::Weibull { k } => {
                let (centre, peak) = (weibull_log_scale(k), k.ln());
                let log_density = move |u: Complex| peak + (u - centre) * k - exp((u - centre) * k);
                in_logs(centre - 38.0 / k, centre + (50.0 + 5.0 / k).ln() / k, 7.0 * k * k, Box::new(log_density))
            }
            Self::Pareto { alpha } => Substitution {
                from: -38.0 - alpha.ln(),
                to: (45.0 / (alpha - 1.0)).exp_m1().ln().min(92.0),
                sharpness: 2.0,
                point: Box::new(move |u| {
                    let above = exp(u);
                    ((1.0 + above) * (1.0 - 1.0 / alpha), exp(u - ln_1p(above) * (alpha + 1.0)) * alpha)
                }),
                cut_short: false,
            },
            Self::Uniform { half_width } => Substitution {
                from: -38.0,
                to: 38.0,
                sharpness: 2.0,
                point: Box::new(move |u| {
                    let share = 1.0 / (1.0 + (-u.re).exp());
                    ((1.0 - half_width + 2.0 * half_width * share).into(), (share / (1.0 + u.re.exp())).into())
                }),
                cut_short: false,
            },
            _ => return None,
        })
    }
}

impl Substitution {
    /// Goes down past the usual range, to the short times that a high rate leaves, until the terms have died away.
    fn discount(&self, rate: f64) -> f64 {
        // The factor e^(−rx) sharpens the peak by rx, which is at most 750 unless the result underflows.
        let step = 0.7 / (self.sharpness + 750.0).sqrt();
        let mut sum = 0.0;
        for u in (0..).map(|index| self.to - step * f64::from(index)) {
            let (x, density) = (self.point)(u.into());
            let term = density.re * (-rate * x.re).exp();
            sum += term;
            if term < 1e-18 * sum || (u < self.from && density.re < f64::MIN_POSITIVE) || term.is_nan() {
                break;
            }
        }
        sum * step
    }

    fn trapezoid(&self, step: f64, angle: f64) -> Vec<Node> {
        let points = (0..=((self.to - self.from) / step) as usize).map(|i| self.from + step * i as f64);
        points.map(|u| (self.point)(Complex::new(u, -angle))).map(|(x, density)| (x, density * step)).collect()
    }
}
