//! A complex function on one interval, as the Legendre series through its values at the Gauss points.

use std::array::from_fn;
use std::f64::consts::PI;
use std::sync::OnceLock;

use super::Complex;

pub const NODES: usize = 16;

/// The Gauss–Legendre rule on [−1, 1], and the matrix that takes values at its nodes to Legendre coefficients.
struct Rule {
    nodes: [f64; NODES],
    weights: [f64; NODES],
    analysis: [[f64; NODES]; NODES],
}

/// Runs the recurrence that both kinds of Legendre function obey, from their first two members.
fn legendre(x: f64, first: f64, second: f64) -> [f64; NODES + 1] {
    let mut members = [second; NODES + 1];
    members[0] = first;
    for k in 1..NODES {
        members[k + 1] = ((2 * k + 1) as f64 * x * members[k] - k as f64 * members[k - 1]) / (k + 1) as f64;
    }
    members
}

fn rule() -> &'static Rule {
    static RULE: OnceLock<Rule> = OnceLock::new();
    RULE.get_or_init(|| {
        let count = NODES as f64;
        let slope = |x: f64, p: &[f64]| count * (x * p[NODES] - p[NODES - 1]) / (x * x - 1.0);
        let newton = |x: f64, _| x - legendre(x, 1.0, x)[NODES] / slope(x, &legendre(x, 1.0, x));
        let nodes: [f64; NODES] = from_fn(|i| (0..6).fold(-(PI * (i as f64 + 0.75) / (count + 0.5)).cos(), newton));
        let values = nodes.map(|x| legendre(x, 1.0, x));
        let weights = from_fn(|i| 2.0 / ((1.0 - nodes[i] * nodes[i]) * slope(nodes[i], &values[i]).powi(2)));
        Rule { nodes, weights, analysis: from_fn(|k| from_fn(|i| (k as f64 + 0.5) * weights[i] * values[i][k])) }
    })
}

#[derive(Clone)]
pub struct Panel {
    pub from: f64,
    pub to: f64,
    values: [Complex; NODES],
    series: [Complex; NODES],
}

impl Panel {
    pub fn new(from: f64, to: f64, f: impl Fn(f64) -> Complex) -> Self {
        Self::through(from, to, rule().nodes.map(|x| f((from + to + (to - from) * x) / 2.0)))
    }

    fn through(from: f64, to: f64, values: [Complex; NODES]) -> Self {
        let series = rule().analysis.map(|row| row.iter().zip(&values).map(|(weight, value)| value * weight).sum());
        Self { from, to, values, series }
    }

    fn middle(&self) -> f64 {
        (self.from + self.to) / 2.0
    }

    fn half(&self) -> f64 {
        (self.to - self.from) / 2.0
    }

    pub fn at(&self, y: f64) -> Complex {
        let x = (y - self.middle()) / self.half();
        self.series.iter().zip(legendre(x, 1.0, x)).map(|(c, p)| c * p).sum()
    }

    /// Another function on the same interval, from each point and the value there.
    pub fn map(&self, f: impl Fn(f64, Complex) -> Complex) -> Self {
        Self::through(self.from, self.to, from_fn(|i| f(self.middle() + self.half() * rule().nodes[i], self.values[i])))
    }

    /// The integral of a function of the point and the value.
    pub fn integral(&self, f: impl Fn(f64, Complex) -> Complex) -> Complex {
        let (Rule { nodes, weights, .. }, middle, half) = (rule(), self.middle(), self.half());
        (0..NODES).map(|i| f(middle + half * nodes[i], self.values[i]) * weights[i]).sum::<Complex>() * half
    }

    /// About the greatest error between the nodes.
    pub fn error(&self) -> f64 {
        self.series[NODES - 2].l1_norm() + self.series[NODES - 1].l1_norm()
    }

    /// The principal value of ∫ f(y)/(y − pole) dy.
    pub fn cauchy(&self, pole: f64) -> Complex {
        let z = (pole - self.middle()) / self.half();
        if z.abs() > 2.5 {
            let Rule { nodes, weights, .. } = rule();
            return (0..NODES).map(|i| self.values[i] * (weights[i] / (nodes[i] - z))).sum();
        }
        // ∫ P_k(x)/(z − x) dx = 2·Q_k(z). At an end the logarithm cancels against the next panel's.
        let first = ((1.0 + z).abs().max(f64::EPSILON) / (1.0 - z).abs().max(f64::EPSILON)).ln() / 2.0;
        self.series.iter().zip(legendre(z, first, z * first - 1.0)).map(|(c, q)| c * q).sum::<Complex>() * -2.0
    }

    /// ∫ f(y)·e^(−iyt) dy for t ≥ 0, however fast it turns: ∫ P_k(x)·e^(−ixu) dx = 2·(−i)^k·j_k(u).
    pub fn fourier(&self, t: f64) -> Complex {
        let terms = self.series.iter().zip(spherical_bessel(self.half() * t)).rev();
        let sum = terms.fold(Complex::default(), |later, (c, j)| c * j + Complex::new(later.im, -later.re));
        sum * Complex::from_polar(2.0 * self.half(), -self.middle() * t)
    }
}

/// j_0(u) … j_15(u). The upward recurrence loses the high orders at small u, so there their ratios come from above.
fn spherical_bessel(u: f64) -> [f64; NODES] {
    let mut j = [if u > 0.0 { u.sin() / u } else { 1.0 }; NODES];
    if u < 3.0 {
        let mut ratio = 0.0;
        for k in (1..NODES + 4).rev() {
            ratio = u / ((2 * k + 1) as f64 - u * ratio);
            j[k.min(NODES - 1)] = ratio;
        }
        (1..NODES).for_each(|k| j[k] *= j[k - 1]);
    } else {
        j[1] = (j[0] - u.cos()) / u;
        (1..NODES - 1).for_each(|k| j[k + 1] = (2 * k + 1) as f64 / u * j[k] - j[k - 1]);
    }
    j
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn integrals_agree_with_closed_forms() {
        let decay = Panel::new(1.0, 3.0, |y| (-y).exp().into());
        assert!(decay.error() < 1e-13);
        for t in [0.0, 1e-9, 0.7, 2.99, 3.01, 40.0, 1e7] {
            let rate = Complex::new(1.0, t);
            assert!((decay.fourier(t) - ((-rate).exp() - (-3.0 * rate).exp()) / rate).norm() < 1e-13, "{t}");
        }
        let square = Panel::new(1.0, 3.0, |y| (y * y).into());
        for pole in [-4.0, 0.9, 1.3, 2.0, 3.001, 4.4, 4.6] {
            let exact = 4.0 + 2.0 * pole + pole * pole * f64::abs((3.0 - pole) / (1.0 - pole)).ln();
            assert!((square.cauchy(pole).re - exact).abs() < 1e-5 && square.cauchy(pole).im == 0.0, "{pole}");
        }
    }
}
