//! Draws random times of mean 1.

use std::sync::Arc;

use rand::Rng;
use rand_distr::{Distribution, Exp1, Gamma, StandardNormal};

use super::curves::weibull_log_scale;
use super::{Atoms, Phases, Shape};

/// A draw depends on the shape and the stream alone, so a run at other rates sees the same random numbers.
#[derive(Clone)]
pub enum Sampler {
    Exponential,
    Constant,
    Gamma(Gamma<f64>),
    Lognormal { sigma: f64 },
    Weibull { log_scale: f64, power: f64 },
    Pareto { power: f64 },
    Uniform { half_width: f64 },
    Empirical(Arc<Atoms>),
    Phases(Arc<PhaseSampler>),
    Blend(Box<Sampler>, Arc<Atoms>),
}

impl Shape {
    pub fn sampler(&self) -> Sampler {
        match self {
            Self::Exponential => Sampler::Exponential,
            Self::Deterministic => Sampler::Constant,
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
            Self::Lognormal { sigma } => (sigma * (rng.sample::<f64, _>(StandardNormal) - sigma / 2.0)).exp(),
            Self::Weibull { log_scale, power } => (log_scale + power * exponential(rng).ln()).exp(),
            Self::Pareto { power } => (1.0 - power) * (power * exponential(rng)).exp(),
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
