//! Draws random times of mean 1.

use std::f64::consts::LOG2_E;
use std::sync::Arc;

use rand::Rng;
use rand_distr::{Distribution, Exp1, Gamma, Open01, StandardNormal};

use super::curves::weibull_log_scale;
use super::{Atoms, Phases, Shape};

/// A draw depends on the shape and the stream alone, so a run at other rates sees the same random numbers.
#[derive(Clone)]
pub enum Sampler {
    Exponential,
    Constant,
    Gamma(Gamma<f64>),
    /// A gamma of shape k below 1 is one of shape k + 1, times a uniform to the power 1/k.
    SmallGamma {
        boosted: Gamma<f64>,
        power: f64,
    },
    Lognormal {
        sigma: f64,
    },
    Weibull {
        log_scale: f64,
        power: f64,
    },
    Pareto {
        power: f64,
    },
    Uniform {
        half_width: f64,
    },
    Empirical(Arc<Atoms>),
    Phases(Arc<PhaseSampler>),
    Blend(Box<Sampler>, Arc<Atoms>),
}

impl Shape {
    pub fn sampler(&self) -> Sampler {
        match self {
            Self::Exponential => Sampler::Exponential,
            Self::Deterministic => Sampler::Constant,
            Self::Gamma { k } if *k < 1.0 => Gamma::new(k + 1.0, 1.0 / k)
                .map_or(Sampler::Constant, |boosted| Sampler::SmallGamma { boosted, power: 1.0 / k }),
            Self::Gamma { k } => Gamma::new(*k, 1.0 / k).map_or(Sampler::Constant, Sampler::Gamma),
            Self::Phases(phases) => Sampler::Phases(Arc::new(PhaseSampler::new(phases))),
            Self::Lognormal { sigma } => Sampler::Lognormal { sigma: *sigma },
            Self::Weibull { k } => Sampler::Weibull { log_scale: weibull_log_scale(*k), power: 1.0 / k },
            Self::Pareto { alpha } => Sampler::Pareto { power: 1.0 / alpha },
            Self::Uniform { half_width } => Sampler::Uniform { half_width: *half_width },
            Self::Empirical(atoms) => Sampler::Empirical(Arc::clone(atoms)),
            Self::Blend { base, scales } => Sampler::Blend(Box::new(base.sampler()), Arc::clone(scales)),
        }
    }

    /// Work units for one draw.
    pub fn draw_cost(&self) -> f64 {
        let search = |atoms: &Atoms| 10.0 + 3.0 * f64::from(atoms.len().ilog2());
        match self {
            Self::Deterministic => 0.0,
            Self::Exponential | Self::Uniform { .. } => 8.0,
            Self::Lognormal { .. } | Self::Pareto { .. } => 25.0,
            Self::Gamma { k } if *k >= 1.0 => 30.0,
            Self::Weibull { .. } => 45.0,
            Self::Gamma { .. } => 75.0,
            Self::Empirical(atoms) => search(atoms),
            // The chain is taken to pass through as many phases as it has moves, and at most all.
            Self::Phases(phases) => 25.0 + 20.0 * phases.moves.len().min(phases.len()) as f64,
            Self::Blend { base, scales } => base.draw_cost() + search(scales),
        }
    }
}

impl Sampler {
    #[inline]
    pub fn draw(&self, rng: &mut impl Rng) -> f64 {
        match self {
            Self::Exponential => exponential(rng),
            Self::Constant => 1.0,
            _ => self.draw_general(rng),
        }
    }

    fn draw_general(&self, rng: &mut impl Rng) -> f64 {
        match self {
            Self::Exponential | Self::Constant => self.draw(rng),
            Self::Gamma(gamma) => gamma.sample(rng),
            Self::SmallGamma { boosted, power } => exp(power * rng.sample::<f64, _>(Open01).ln()) * boosted.sample(rng),
            Self::Lognormal { sigma } => exp(sigma * (rng.sample::<f64, _>(StandardNormal) - sigma / 2.0)),
            Self::Weibull { log_scale, power } => exp(log_scale + power * exponential(rng).ln()),
            Self::Pareto { power } => (1.0 - power) * exp(power * exponential(rng)),
            Self::Uniform { half_width } => 1.0 + half_width * (2.0 * rng.random::<f64>() - 1.0),
            Self::Empirical(atoms) => atoms.exceeded_with(rng.random()),
            Self::Phases(phases) => phases.draw(rng),
            Self::Blend(base, scales) => scales.exceeded_with(rng.random()) * base.draw_general(rng),
        }
    }
}

fn exponential(rng: &mut impl Rng) -> f64 {
    Exp1.sample(rng)
}

/// eˣ to within rounding. The library's routine branches on the size of x, which a random x makes slow.
#[inline(always)]
fn exp(x: f64) -> f64 {
    /// ln 2 in two parts, of which the first is short enough to multiply exactly.
    const LN_2: (f64, f64) = (45_426.0 / 65_536.0, 1.428_606_820_309_417_3e-6);
    /// 1/n!
    const TAYLOR: [f64; 14] = {
        let (mut terms, mut n) = ([1.0; 14], 1);
        while n < terms.len() {
            terms[n] = terms[n - 1] / n as f64;
            n += 1;
        }
        terms
    };
    if !(-700.0..700.0).contains(&x) {
        return x.exp();
    }
    let doublings = (x * LOG2_E).round_ties_even();
    let rest = (x - doublings * LN_2.0) - doublings * LN_2.1;
    // Estrin's scheme, whose parts are worked out side by side.
    let (square, pair) = (rest * rest, |n: usize| TAYLOR[n] + TAYLOR[n + 1] * rest);
    let (fourth, four) = (square * square, |n: usize| pair(n) + pair(n + 2) * square);
    let series = 1.0 + (rest + square * (four(2) + fourth * (four(6) + fourth * four(10))));
    // Adding 2⁵² leaves a whole number in the lowest bits.
    series * f64::from_bits((doublings + 1023.0 + (1u64 << 52) as f64).to_bits() << 52)
}

/// Follows a chain through its phases. Each list pairs a phase with the chance of going to it.
pub struct PhaseSampler {
    first: Vec<(usize, f64)>,
    mean_stay: Vec<f64>,
    next: Vec<Vec<(usize, f64)>>,
}

impl PhaseSampler {
    fn new(phases: &Phases) -> Self {
        let mean_stay: Vec<f64> = phases.leaving().iter().map(|rate| 1.0 / rate).collect();
        let mut next = vec![Vec::new(); phases.len()];
        phases.moves.iter().for_each(|&(from, to, rate)| next[from].push((to, rate * mean_stay[from])));
        Self { first: phases.start.iter().copied().enumerate().collect(), mean_stay, next }
    }

    fn draw(&self, rng: &mut impl Rng) -> f64 {
        let (mut phase, mut time) = (pick(&self.first, rng).or(Some(0)), 0.0);
        while let Some(at) = phase {
            time += self.mean_stay[at] * exponential(rng);
            phase = pick(&self.next[at], rng);
        }
        time
    }
}

/// One of `choices`, or `None` with the chance that is left over.
fn pick(choices: &[(usize, f64)], rng: &mut impl Rng) -> Option<usize> {
    let mut left: f64 = choices.first().map(|_| rng.random())?;
    choices.iter().find_map(|&(phase, chance)| {
        left -= chance;
        (left < 0.0).then_some(phase)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exp_agrees_with_the_library() {
        for x in (-80_000..70_900).map(|step| f64::from(step) * 0.010_001).chain([f64::NEG_INFINITY, 1e-300]) {
            assert!((exp(x) - x.exp()).abs() <= 2.0 * f64::EPSILON * x.exp(), "{x}");
        }
    }
}
