//! P(N ≤ n) at the states that a chart shows, which may be only some of them.

use numerics::Pmf;
use numerics::error::Result;

/// A run of up to so many states is added up one by one.
const SHORT: usize = 24;
/// A longer run's sum is accepted when two estimates of it agree to this share.
const TOLERANCE: f64 = 1e-8;

/// The running total of `shares`, for a chart that leaves out nothing before its end.
pub(crate) fn running(shares: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut total = 0.0;
    let add = |share: f64| {
        total += share;
        if total > 1.0 { 1.0 } else { total }
    };
    shares.map(add).collect()
}

/// At each of `states`, which ascend.
pub(crate) fn of_pmf(pmf: &Pmf, states: &[usize]) -> Vec<f64> {
    let (mut total, mut added) = (0.0, 0);
    let up_to = |&state: &usize| {
        let count = (state + 1).saturating_sub(pmf.first);
        let held = count.clamp(added, pmf.mass.len());
        total += pmf.mass[added..held].iter().sum::<f64>();
        added = held;
        let (ratio, beyond) = (pmf.tail_ratio, count.saturating_sub(pmf.mass.len()) as f64);
        let terms = match ratio {
            _ if beyond == 0.0 || ratio == 0.0 => 0.0,
            1.0 => beyond,
            _ => -ratio * (beyond * ratio.ln()).exp_m1() / (1.0 - ratio),
        };
        (total + pmf.mass.last().unwrap_or(&0.0) * terms).min(1.0)
    };
    states.iter().map(up_to).collect()
}

/// The same for a distribution that is known only through `at`, and has `shares` at `states`.
/// Its `bulk` is looked at on its own, so that no narrow peak is stepped over.
pub(crate) fn of_function(
    states: &[usize],
    shares: &[f64],
    bulk: (usize, usize),
    at: &mut dyn FnMut(&[usize]) -> Result<Vec<f64>>,
) -> Result<Vec<f64>> {
    // Each run of states has its first, its length, and the place of the state that it comes before.
    let (mut runs, mut first, mut sums) = (Vec::new(), 0, shares.to_vec());
    for (place, &state) in states.iter().enumerate() {
        for end in [bulk.0, bulk.1, state] {
            if first < end && end <= state {
                runs.push((first, end - first, place));
                first = end;
            }
        }
        first = state + 1;
    }
    let least = running(shares.iter().copied());
    let spacing = |length: usize| if length <= SHORT { (1, length) } else { ((length - 1) / 8, 9) };
    while !runs.is_empty() {
        let mut nodes = Vec::new();
        for &(first, length, _) in &runs {
            let (step, count) = spacing(length);
            nodes.extend((0..count).map(|node| first + node * step));
        }
        let values = at(&nodes)?;
        let mut rest = values.as_slice();
        for (first, length, place) in std::mem::take(&mut runs) {
            let (step, count) = spacing(length);
            let own = rest.split_off(..count).unwrap_or_default();
            if length <= SHORT {
                sums[place] += own.iter().sum::<f64>();
                continue;
            }
            let (sum, error) = extrapolated(own, step as f64);
            if error > TOLERANCE * (sum + least[place]) + 1e-300 {
                runs.extend([(first, length / 2, place), (first + length / 2, length - length / 2, place)]);
            } else {
                sums[place] += sum.max(0.0);
                runs.push((first + 8 * step + 1, length - 8 * step - 1, place));
            }
        }
    }
    Ok(running(sums.into_iter()))
}

/// The sum over every state from the first of nine `values`, `step` apart, to the last; and an estimate of its error.
/// Trapezoid sums are a series in the square of their step, so this is Romberg's method, extrapolated to a step of 1.
fn extrapolated(values: &[f64], step: f64) -> (f64, f64) {
    let (ends, strides) = (values[0].midpoint(values[8]), [1, 2, 4, 8]);
    let squares = strides.map(|stride| (step * stride as f64).powi(2));
    let mut sums = strides.map(|stride| step * stride as f64 * (values.iter().step_by(stride).sum::<f64>() - ends));
    let mut change = 0.0;
    for order in 1..4 {
        for i in 0..4 - order {
            let correction = (sums[i] - sums[i + 1]) * (squares[i] - 1.0) / (squares[i + order] - squares[i]);
            sums[i] += correction;
            change = if i == 0 { correction } else { change };
        }
    }
    // The last correction is this many times smaller than the disagreement that it came from.
    (sums[0] + ends, 64.0 * change.abs())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sample_states;

    #[test]
    fn sampled_states_get_the_sums_over_all() {
        // A narrow bell on a wide axis, with a corner at which a long tail begins.
        for (width, ratio) in [(3.0, 0.5), (300.0, 0.9999), (4000.0, 0.999)] {
            let bell = (0..=50_000).map(|n| (-(f64::from(n - 49_990) / width).powi(2)).exp());
            let mut pmf = Pmf { tail_ratio: ratio, ..Pmf::new(1000, bell.collect()) };
            let total: f64 = (0..600_000).map(|n| pmf.at(n)).sum();
            pmf.mass.iter_mut().for_each(|mass| *mass /= total);
            let all = running((0..=400_000).map(|n| pmf.at(n)));
            let states = sample_states(20_000, 400_000, 200).0;
            let shares: Vec<f64> = states.iter().map(|&n| pmf.at(n)).collect();
            let bulk = (all.partition_point(|&sum| sum < 1e-3), all.partition_point(|&sum| sum < 0.999));
            let mut looks = 0;
            let found = of_function(&states, &shares, bulk, &mut |states| {
                looks += states.len();
                Ok(states.iter().map(|&n| pmf.at(n)).collect())
            });
            for ((&state, found), direct) in states.iter().zip(found.unwrap()).zip(of_pmf(&pmf, &states)) {
                assert!((found - all[state]).abs() < 1e-9 && (direct - all[state]).abs() < 1e-11, "{width} {state}");
            }
            assert!(looks < 20_000, "{looks}");
        }
    }
}
