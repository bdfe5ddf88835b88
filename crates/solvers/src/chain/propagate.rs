//! π(t) and P(t), in sums and products of non-negative numbers only.
//!
//! Uniformisation writes e^{Qt} = Σ_k Poisson(k; Λt) Bᵏ with B = I + Q/Λ; in discrete time B is P itself. A short
//! horizon is covered one multiplication by B at a time. A long one uses the squares of a short-time matrix, one for
//! each binary digit of t, with the rows renormalised so that rounding cannot compound.
//!
//! Uniformisation is due to Jensen (1953), "Markoff chains as an aid in the study of Markoff processes".

use models::chain::{Chain, Clock};
use numerics::dense::{Matrix, add_scaled, product_cost};
use numerics::error::{Error, Result};
use numerics::work::{BudgetHint, Work};

const TOO_LONG: BudgetHint = BudgetHint("times", "Ask for an earlier time, or use a chain with fewer states.");
/// The most probabilities that one call returns.
const MAX_CELLS: usize = 8_000_000;
/// Λh for the short-time matrix. Ten terms of its series then leave less than 1e-18.
const SHORT_TIME: f64 = 1.0 / 16.0;
/// A distribution this close to the limit, in total, stays so.
const SETTLED: f64 = 1e-12;
/// Smaller probabilities are dropped, as their products would be subnormal and a hundred times slower.
const NEGLIGIBLE: f64 = 1e-150;
/// Rounding builds up over more iterations.
const MAX_STEPS: f64 = 2e6;
/// More steps than this overflow, and are not told apart.
const FOREVER: f64 = 1e300;

/// The one-step matrix B.
pub(super) struct Uniformised {
    step: Matrix,
    /// Steps per unit of time, Λ.
    rate: f64,
    clock: Clock,
}

impl Uniformised {
    /// `rates` as [`Chain`] keeps them.
    pub fn new(mut rates: Matrix, clock: Clock) -> Self {
        if clock == Clock::Discrete {
            return Self { step: rates, rate: 1.0, clock };
        }
        let exits = rates.row_sums();
        // Above the fastest exit rate, so that B has no period and its powers settle.
        let rate = 1.0625 * exits.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        exits.iter().enumerate().for_each(|(state, exit)| rates[(state, state)] = rate - exit);
        Self { step: rates.scaled(rate.recip()), rate, clock }
    }

    /// The time that [`Self::short_time`] covers.
    pub fn interval(&self) -> f64 {
        if self.clock == Clock::Discrete { 1.0 } else { SHORT_TIME / self.rate }
    }

    /// P(share · interval), by Horner's rule in B². A discrete chain has only whole steps.
    pub fn short_time(self, share: f64, work: &Work) -> Result<Matrix> {
        if self.clock == Clock::Discrete {
            return Ok(self.step);
        }
        let weight = |k: i32| (1..=k).fold(1.0, |weight, i| weight * share * SHORT_TIME / f64::from(i));
        let square = multiply(&self.step, &self.step, work)?;
        let mut sum = Matrix::zeros(square.rows(), square.rows());
        for k in [8, 6, 4, 2, 0] {
            sum = if k == 8 { sum } else { multiply(&sum, &square, work)? };
            sum.add_scaled(weight(k + 1), &self.step);
            sum.add_to_diagonal(weight(k));
        }
        Ok(renormalised(sum))
    }
}

pub(super) fn multiply(left: &Matrix, right: &Matrix, work: &Work) -> Result<Matrix> {
    work.spend(product_cost(left.rows(), left.rows(), left.rows()), TOO_LONG)?;
    Ok(left * right)
}

fn renormalise(shares: &mut [f64]) {
    let scale = shares.iter().sum::<f64>().recip();
    shares.iter_mut().for_each(|share| *share = if *share < NEGLIGIBLE { 0.0 } else { *share * scale });
}

fn renormalised(mut matrix: Matrix) -> Matrix {
    (0..matrix.rows()).for_each(|row| renormalise(matrix.row_mut(row)));
    matrix
}

/// Squares P(t), and says whether that changed it. Entries are compared by ratio, since a slow transition is tiny
/// long before it is steady.
pub(super) fn double(power: &mut Matrix, work: &Work) -> Result<bool> {
    let square = renormalised(multiply(power, power, work)?);
    let has_changed = square.cells().iter().zip(power.cells()).any(|(new, old)| (new - old).abs() > 1e-13 * old);
    *power = square;
    Ok(has_changed)
}

/// P(t) = e^{Qt}, or Pᵗ.
pub fn transition_matrix(chain: &Chain, time: f64, work: &Work) -> Result<Matrix> {
    let uniformised = Uniformised::new((*chain.rates).clone(), chain.clock);
    let mut count = (time / uniformised.interval()).min(FOREVER);
    if chain.clock == Clock::Continuous {
        let halvings = count.log2().ceil().max(0.0) as i32;
        let mut power = uniformised.short_time(count / 2_f64.powi(halvings), work)?;
        for _ in 0..halvings {
            if !double(&mut power, work)? {
                break;
            }
        }
        return Ok(power);
    }
    let (mut power, mut product) = (uniformised.step, Matrix::identity(chain.size()));
    while count >= 1.0 {
        if count % 2.0 >= 1.0 {
            product = multiply(&product, &power, work)?;
        }
        count = (count / 2.0).floor();
        if count >= 1.0 && !double(&mut power, work)? {
            count = 1.0;
        }
    }
    Ok(renormalised(product))
}

/// The largest gap between P(s)·P(t) and `whole`, which is P(s + t).
pub fn chapman_kolmogorov(chain: &Chain, whole: &Matrix, (s, t): (f64, f64), work: &Work) -> Result<f64> {
    let product = multiply(&transition_matrix(chain, s, work)?, &transition_matrix(chain, t, work)?, work)?;
    Ok((product - whole).cells().iter().fold(0.0, |gap, cell| cell.abs().max(gap)))
}

/// π(t) at each time, in any order. Knowing the limit lets the iteration stop early.
pub fn distributions(
    chain: &Chain,
    start: &[f64],
    times: &[f64],
    limit: Option<&[f64]>,
    work: &Work,
) -> Result<Vec<Vec<f64>>> {
    let size = chain.size();
    if times.len().saturating_mul(size) > MAX_CELLS {
        return Err(Error::new("times", "The limit is 8,000,000 pairs of a time and a state. Ask for fewer times."));
    }
    work.spend(6.0 * (size * (size + times.len())) as f64, TOO_LONG)?;
    let uniformised = Uniformised::new((*chain.rates).clone(), chain.clock);
    let counts: Vec<f64> = times.iter().map(|time| (time / uniformised.interval()).min(FOREVER)).collect();
    let steps_per_count = uniformised.interval() * uniformised.rate;
    let iterates = Iterates::new(&uniformised);

    // Iterate for as long as that is cheaper than squaring would be.
    let digits = counts.iter().copied().fold(2.0, f64::max).log2().min(60.0);
    let product = product_cost(size, size, size);
    let squaring =
        digits * (size * size * times.len()) as f64 / 4.0 + (digits - (size as f64).log2() + 6.0).max(1.0) * product;
    let means: Vec<f64> = counts.iter().map(|count| count * steps_per_count).collect();
    let can_finish = means.iter().all(|&mean| mean * iterates.step_cost < squaring);
    let allowance = if can_finish { 2.0 * squaring } else { squaring.min(32.0 * product) / 8.0 };
    if let Some(found) = iterates.run(start, &means, limit, allowance, work)? {
        return Ok(found);
    }

    let remainders: Vec<f64> = counts.iter().map(|count| count.fract() * steps_per_count).collect();
    let mut found = iterates.run(start, &remainders, None, f64::INFINITY, work)?.unwrap_or_default();
    drop(iterates);
    // No chain is seen to settle in fewer products than this.
    work.expect((digits - 10.0).clamp(0.0, 24.0) * product, TOO_LONG)?;
    apply_powers(uniformised.short_time(1.0, work)?, &mut found, counts, limit, work)?;
    Ok(found)
}

/// Multiplies each distribution by its own whole power of `power`.
fn apply_powers(
    mut power: Matrix,
    found: &mut [Vec<f64>],
    mut counts: Vec<f64>,
    limit: Option<&[f64]>,
    work: &Work,
) -> Result<()> {
    let size = power.rows() as f64;
    counts.iter_mut().for_each(|count| *count = count.floor());
    let digits = counts.iter().copied().fold(2.0, f64::max).log2();
    for digit in 0.. {
        work.progress(f64::from(digit) / digits.min(60.0));
        // A few more products with a vector cost less than another square.
        let is_last = counts.iter().sum::<f64>() < size || counts.iter().all(|&count| count < 2.0);
        for (pi, count) in found.iter_mut().zip(&mut counts).filter(|pair| *pair.1 > 0.0) {
            for _ in 0..(if is_last { *count } else { *count % 2.0 }) as usize {
                work.spend(0.5 * size * size + 100.0, TOO_LONG)?;
                *pi = power.row_times(pi);
                renormalise(pi);
            }
            *count = (*count / 2.0).floor();
        }
        if is_last {
            break;
        }
        // Once one square carries any distribution that is left to the limit, all longer ones do too.
        let settles = |pi: &Vec<f64>| is_settled(&power.row_times(pi), limit);
        let mut waiting = found.iter().zip(&counts).filter(|pair| *pair.1 > 0.0);
        if waiting.all(|pair| settles(pair.0)) || !double(&mut power, work)? {
            counts.iter_mut().for_each(|count| *count = count.min(1.0));
        }
    }
    Ok(())
}

fn is_settled(pi: &[f64], limit: Option<&[f64]>) -> bool {
    limit.is_some_and(|limit| pi.iter().zip(limit).map(|(now, then)| (now - then).abs()).sum::<f64>() < SETTLED)
}

/// The vectors π(0)·Bᵏ, one after another.
struct Iterates<'a> {
    uniformised: &'a Uniformised,
    /// B's entries, where it is sparse.
    arcs: Option<Vec<(u16, u16, f64)>>,
    step_cost: f64,
}

/// One time's sum over the steps that carry its Poisson weight.
struct Mixture {
    mean: f64,
    first: f64,
    last: f64,
    /// Of the next step, to a common factor.
    weight: f64,
    sum: Vec<f64>,
}

impl Mixture {
    fn new(mean: f64, clock: Clock, size: usize) -> Self {
        // Nine standard deviations and a margin leave less than 1e-18 on each side.
        let reach = if clock == Clock::Discrete { 0.0 } else { 9.0 * mean.sqrt() + 14.0 };
        Self {
            mean,
            first: (mean - reach).floor().max(0.0),
            last: (mean + reach).floor(),
            weight: 1.0,
            sum: vec![0.0; size],
        }
    }

    /// The weight of step k; steps must come in order.
    fn take_weight(&mut self, k: f64) -> f64 {
        let weight = self.weight;
        self.weight *= self.mean / (k + 1.0);
        weight
    }
}

impl<'a> Iterates<'a> {
    fn new(uniformised: &'a Uniformised) -> Self {
        let (cells, size) = (uniformised.step.cells(), uniformised.step.rows());
        let entries = || cells.iter().enumerate().filter(|entry| *entry.1 != 0.0);
        let count = entries().count();
        let is_sparse = 5 * count < cells.len();
        let arcs = is_sparse.then(|| entries().map(|(at, &p)| ((at / size) as u16, (at % size) as u16, p)).collect());
        let step_cost = if is_sparse { 2.0 * count as f64 } else { 0.5 * cells.len() as f64 };
        Self { uniformised, arcs, step_cost: step_cost + 3.0 * size as f64 + 100.0 }
    }

    fn step(&self, pi: &[f64]) -> Vec<f64> {
        let Some(arcs) = &self.arcs else { return self.uniformised.step.row_times(pi) };
        let mut next = vec![0.0; pi.len()];
        for &(from, to, chance) in arcs {
            next[usize::from(to)] += pi[usize::from(from)] * chance;
        }
        next
    }

    /// The distribution after each mean number of steps; `None` if that takes more work than `allowance`.
    fn run(
        &self,
        start: &[f64],
        means: &[f64],
        limit: Option<&[f64]>,
        allowance: f64,
        work: &Work,
    ) -> Result<Option<Vec<Vec<f64>>>> {
        let mut mixtures: Vec<_> =
            means.iter().map(|&mean| Mixture::new(mean, self.uniformised.clock, start.len())).collect();
        let last = mixtures.iter().map(|mixture| mixture.last).fold(0.0, f64::max);
        let (mut pi, mut k, spent_before) = (start.to_vec(), 0.0, work.spent());
        while k <= last && !(k % 8.0 == 0.0 && is_settled(&pi, limit)) {
            if work.spent() - spent_before > allowance || k > MAX_STEPS {
                return Ok(None);
            }
            let mut cost = self.step_cost + 2.0 * means.len() as f64;
            for mixture in mixtures.iter_mut().filter(|mixture| mixture.first <= k && k <= mixture.last) {
                let weight = mixture.take_weight(k);
                add_scaled(&mut mixture.sum, weight, &pi);
                cost += 0.5 * pi.len() as f64 + 10.0;
            }
            work.spend(cost, TOO_LONG)?;
            pi = self.step(&pi);
            renormalise(&mut pi);
            k += 1.0;
            if k % 64.0 == 0.0 {
                work.progress(k / last);
            }
        }
        // Every later step is the limit.
        let finish = |mut mixture: Mixture| {
            let later = if mixture.first >= k {
                1.0
            } else {
                (k as u32..=mixture.last as u32).map(|k| mixture.take_weight(k.into())).sum()
            };
            add_scaled(&mut mixture.sum, later, limit.unwrap_or(&pi));
            renormalise(&mut mixture.sum);
            mixture.sum
        };
        Ok(Some(mixtures.into_iter().map(finish).collect()))
    }
}
