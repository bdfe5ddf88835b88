//! Counting distributions, each built outward from its mode so that no factorial overflows.
//!
//! Fox and Glynn (1988), "Computing Poisson probabilities", do the same.

use crate::Pmf;

/// The Poisson probabilities that are at least `floor` times the largest.
pub fn poisson(mean: f64, floor: f64) -> Pmf {
    from_mode(mean as usize, floor, |n| mean / n as f64)
}

/// The binomial probabilities that are at least `floor` times the largest.
pub fn binomial(trials: usize, chance: f64, floor: f64) -> Pmf {
    let odds = chance / (1.0 - chance);
    let mode = (((trials + 1) as f64 * chance) as usize).min(trials);
    from_mode(mode, floor, |n| if n > trials { 0.0 } else { odds * (trials + 1 - n) as f64 / n as f64 })
}

/// `ratio(n)` is the probability of n over that of n − 1.
fn from_mode(mode: usize, floor: f64, ratio: impl Fn(usize) -> f64) -> Pmf {
    let mut mass = Vec::with_capacity(64);
    let mut weight = 1.0;
    for n in (1..=mode).rev() {
        weight /= ratio(n);
        if weight < floor {
            break;
        }
        mass.push(weight);
    }
    mass.reverse();
    let first = mode - mass.len();
    mass.push(1.0);
    weight = ratio(mode + 1);
    while weight >= floor {
        mass.push(weight);
        weight *= ratio(first + mass.len());
    }
    let scale = 1.0 / mass.iter().sum::<f64>();
    mass.iter_mut().for_each(|weight| *weight *= scale);
    Pmf::new(first, mass)
}

/// The distribution of the sum of two independent counts of bounded range.
pub fn convolve(a: &Pmf, b: &Pmf) -> Pmf {
    let mut mass = vec![0.0; a.mass.len() + b.mass.len() - 1];
    for (offset, &weight) in a.mass.iter().enumerate() {
        crate::dense::add_scaled(&mut mass[offset..offset + b.mass.len()], weight, &b.mass);
    }
    Pmf::new(a.first + b.first, mass)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn weights_match_their_formulas_and_survive_the_extremes() {
        assert!((poisson(3.0, 1e-20).at(2) - 4.5 * (-3f64).exp()).abs() < 1e-15);
        assert!((binomial(4, 0.25, 1e-20).at(1) - 27.0 / 64.0).abs() < 1e-15);
        assert!((convolve(&poisson(1.0, 1e-20), &poisson(2.0, 1e-20)).at(2) - 4.5 * (-3f64).exp()).abs() < 1e-15);
        assert_eq!(poisson(0.0, 1e-20), Pmf::new(0, vec![1.0]));
        assert_eq!(binomial(5, 1.0, 1e-20), Pmf::new(5, vec![1.0]));
        assert_eq!(binomial(5, 0.0, 1e-20), Pmf::new(0, vec![1.0]));
    }
}
