//! GTH elimination: Grassmann, Taksar and Heyman (1985), "Regenerative analysis and steady state distributions for
//! Markov chains".
//!
//! Removing state k from a chain reroutes its traffic: q_ij += q_ik · q_kj / q_k, where q_k is the sum of k's
//! remaining rates. Nothing is ever subtracted, so even the smallest result keeps nearly all its digits. An LU
//! factorisation, such as nalgebra's, finds q_k by subtraction and loses them.

use super::kernel::{add_rows, add_scaled, update_trailing};
use super::{Matrix, Scaled};
use crate::error::Result;
use crate::work::{BudgetHint, Work};

/// States removed between two updates of the rest of the matrix.
const PANEL: usize = 48;
/// Underflow changes a rate by 1e-308 at most, which cannot matter over mean times shorter than this.
const LONGEST_SAFE_TIME: f64 = 1e200;
/// Work units for one multiply-add in [`Scaled`] numbers.
const SCALED_COST: f64 = 5.0;

/// The stationary distribution of an irreducible chain with these rates or probabilities. The diagonal is ignored.
pub fn stationary(rates: &Matrix, work: &Work, hint: BudgetHint) -> Result<Vec<f64>> {
    let states: Vec<usize> = (0..rates.rows()).collect();
    let Some(home) = busiest(rates) else { return Ok(Vec::new()) };
    let away = [&states[..home], &states[home + 1..]].concat();
    // π is in proportion to the time spent in each state, per unit of time at home.
    let departures: Vec<f64> = away.iter().map(|&state| rates[(home, state)]).collect();
    let mut times = FundamentalMatrix::new(rates, &away, work, hint)?.occupancy(&departures);
    times.insert(home, Scaled::ONE);
    let total: Scaled = times.iter().copied().sum();
    Ok(times.iter().map(|&time| (time / total).value()).collect())
}

/// A state that is likely to be reached soon, which keeps the elimination within a double's range.
fn busiest(rates: &Matrix) -> Option<usize> {
    let inflow = rates.row_times(&vec![1.0; rates.rows()]);
    let pull = |state: usize| {
        let (row, own) = (rates.row(state), rates[(state, state)]);
        (inflow[state] - own) / row[..state].iter().chain(&row[state + 1..]).sum::<f64>()
    };
    (0..rates.rows()).map(|state| (pull(state), state)).max_by(|a, b| a.0.total_cmp(&b.0)).map(|best| best.1)
}

/// A set of states that the chain is sure to leave, factorised. N = (−T)⁻¹ is its fundamental matrix.
pub struct FundamentalMatrix {
    /// Below the diagonal q_ik, on it q_k, and above it q_kj / q_k, each as it was when state k was removed.
    factors: Factors,
    size: usize,
    mean_times: Vec<f64>,
}

enum Factors {
    Plain(Matrix),
    Scaled(Vec<Scaled>),
}

impl FundamentalMatrix {
    /// Every state of `inside` must have a path out of it. The diagonal of `rates` is ignored.
    pub fn new(rates: &Matrix, inside: &[usize], work: &Work, hint: BudgetHint) -> Result<Self> {
        Self::discounted(rates, inside, 0.0, work, hint)
    }

    /// (rI − T)⁻¹. Discounting at the rate r is one more way out of every state.
    pub fn discounted(rates: &Matrix, inside: &[usize], rate: f64, work: &Work, hint: BudgetHint) -> Result<Self> {
        let size = inside.len();
        let cells = (size * size) as f64;
        work.expect(cells * (16.0 + size as f64 / 12.0), hint)?;
        work.spend(16.0 * cells, hint)?;
        let mut is_outside = vec![true; rates.rows()];
        inside.iter().for_each(|&state| is_outside[state] = false);
        let outside: Vec<usize> = (0..rates.rows()).filter(|&state| is_outside[state]).collect();
        let leak = |&from: &usize| rate + outside.iter().map(|&to| rates[(from, to)]).sum::<f64>();
        let leaks: Vec<f64> = inside.iter().map(leak).collect();

        if let Some(factors) = eliminate(rates.restricted(inside), leaks.clone(), work, hint)? {
            let fastest = (0..size).map(|k| factors[(k, k)]).fold(1.0, f64::max);
            let plain = Self::from_factors(Factors::Plain(factors), size);
            if plain.mean_times.iter().all(|time| time * fastest < LONGEST_SAFE_TIME) {
                return Ok(plain);
            }
        }
        let cells = inside.iter().flat_map(|&from| inside.iter().map(move |&to| Scaled::new(rates[(from, to)])));
        let mut factors = Vec::with_capacity(size * size);
        factors.extend(cells);
        eliminate_scaled(&mut factors, leaks.into_iter().map(Scaled::new).collect(), work, hint)?;
        Ok(Self::from_factors(Factors::Scaled(factors), size))
    }

    fn from_factors(factors: Factors, size: usize) -> Self {
        let mut fundamental = Self { factors, size, mean_times: Vec::new() };
        fundamental.mean_times = fundamental.earnings(&vec![1.0; size]);
        fundamental
    }

    /// The mean time until the set is left, from each of its states: N·1.
    pub fn mean_times(&self) -> &[f64] {
        &self.mean_times
    }

    /// N·rewards: what is earned before leaving, from each state. With the rates into a target as the rewards, this
    /// is the chance of leaving for that target.
    pub fn earnings(&self, rewards: &[f64]) -> Vec<f64> {
        let mut earned: Vec<Scaled> = rewards.iter().map(|&reward| Scaled::new(reward)).collect();
        for k in 0..self.size {
            let mut sum = earned[k];
            self.for_entries(k, 0..k, |j, rate| sum += rate * earned[j]);
            earned[k] = sum / self.pivot(k);
        }
        for k in (0..self.size).rev() {
            let mut sum = earned[k];
            self.for_entries(k, k + 1..self.size, |j, chance| sum += chance * earned[j]);
            earned[k] = sum;
        }
        earned.into_iter().map(Scaled::value).collect()
    }

    /// The same for rewards of either sign. Gains and losses are added up apart, and meet in one subtraction.
    pub fn net_earnings(&self, rewards: &[f64]) -> Vec<f64> {
        let part =
            |sign: f64| self.earnings(&rewards.iter().map(|reward| (sign * reward).max(0.0)).collect::<Vec<_>>());
        part(1.0).into_iter().zip(part(-1.0)).map(|(gain, loss)| gain - loss).collect()
    }

    /// start·N: the mean time spent in each state before leaving.
    pub fn occupancy(&self, start: &[f64]) -> Vec<Scaled> {
        let mut times: Vec<Scaled> = start.iter().map(|&share| Scaled::new(share)).collect();
        for k in 0..self.size {
            let entries = times[k];
            self.for_entries(k, k + 1..self.size, |j, chance| times[j] += entries * chance);
        }
        for k in (0..self.size).rev() {
            let time = times[k] / self.pivot(k);
            times[k] = time;
            self.for_entries(k, 0..k, |j, rate| times[j] += time * rate);
        }
        times
    }

    fn pivot(&self, k: usize) -> Scaled {
        match &self.factors {
            Factors::Plain(factors) => Scaled::new(factors[(k, k)]),
            Factors::Scaled(factors) => factors[k * self.size + k],
        }
    }

    /// Visits the entries of one row of the factors that are not zero.
    fn for_entries(&self, row: usize, columns: std::ops::Range<usize>, mut visit: impl FnMut(usize, Scaled)) {
        for column in columns {
            let entry = match &self.factors {
                Factors::Plain(factors) if factors[(row, column)] == 0.0 => continue,
                Factors::Plain(factors) => Scaled::new(factors[(row, column)]),
                Factors::Scaled(factors) => factors[row * self.size + column],
            };
            if !entry.is_zero() {
                visit(column, entry);
            }
        }
    }
}

/// Blocked elimination in doubles; `None` if a state's way out underflows.
fn eliminate(mut rates: Matrix, mut leaks: Vec<f64>, work: &Work, hint: BudgetHint) -> Result<Option<Matrix>> {
    let size = rates.rows();
    let cells = rates.cells_mut();
    for first in (0..size).step_by(PANEL) {
        let end = size.min(first + PANEL);
        let rest = (size - first) as f64;
        work.spend(0.25 * rest * rest * (end - first) as f64, hint)?;
        for i in first..size {
            let (above, row) = cells.split_at_mut(i * size);
            let removed = first..end.min(i);
            for k in removed.clone() {
                let rate = row[k];
                if rate != 0.0 {
                    add_scaled(&mut row[k + 1..end], rate, &above[k * size + k + 1..]);
                    leaks[i] += rate * leaks[k];
                }
            }
            if i >= end {
                continue;
            }
            if i > first {
                let (within, beyond) = row[..size].split_at_mut(end);
                add_rows(beyond, &within[removed], &above[first * size + end..], size);
            }
            let total = leaks[i] + row[i + 1..size].iter().sum::<f64>();
            if !total.is_normal() {
                return Ok(None);
            }
            row[i] = total;
            row[i + 1..size].iter_mut().for_each(|rate| *rate /= total);
            leaks[i] /= total;
        }
        update_trailing(cells, size, first..end);
        if end < size {
            work.progress(1.0 - ((size - end) as f64 / size as f64).powi(3));
        }
    }
    Ok(Some(rates))
}

/// The same elimination without blocks, for the sparse chains whose barriers are too high for doubles.
fn eliminate_scaled(cells: &mut [Scaled], mut leaks: Vec<Scaled>, work: &Work, hint: BudgetHint) -> Result<()> {
    let size = leaks.len();
    for k in 0..size {
        let (above, below) = cells.split_at_mut((k + 1) * size);
        let row = &mut above[k * size..];
        let targets: Vec<usize> = (k + 1..size).filter(|&j| !row[j].is_zero()).collect();
        let total = leaks[k] + targets.iter().map(|&j| row[j]).sum();
        // Only a set that breaks the promise of a way out has no total; its times then come out infinite.
        let total = if total.is_zero() { Scaled::new(f64::MIN_POSITIVE) / Scaled::new(f64::MAX) } else { total };
        row[k] = total;
        targets.iter().for_each(|&j| row[j] = row[j] / total);
        let leak = leaks[k] / total;
        for (source, source_leak) in below.chunks_exact_mut(size).zip(&mut leaks[k + 1..]) {
            let rate = source[k];
            if !rate.is_zero() {
                work.spend(SCALED_COST * targets.len() as f64, hint)?;
                targets.iter().for_each(|&j| source[j] += rate * row[j]);
                *source_leak += rate * leak;
            }
        }
    }
    Ok(())
}
