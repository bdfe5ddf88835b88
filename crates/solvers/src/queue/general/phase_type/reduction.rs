//! The stationary vector of each level. Every step adds non-negative terms, as in GTH elimination.
//!
//! Cyclic reduction is from Bini and Meini (1996), "On the solution of a nonlinear matrix equation arising in queueing
//! problems".

use numerics::dense::{Matrix, Scaled, add_scaled, product_cost, stationary};
use numerics::error::Result;
use numerics::work::Work;

use super::BUDGET_HINT;
use super::blocks::{Arcs, Qbd};

/// The most numbers kept, and the most work, in reducing the levels.
const MAX_KEPT: f64 = 1.5e7;
/// A third of the work budget. A larger process falls through to the next method, and is not refused.
const MAX_WORK: f64 = 2e10;
/// Cyclic reduction doubles its reach each round, so this passes any load below 1.
const MAX_ROUNDS: usize = 80;

pub(super) fn level_cost(size: usize) -> f64 {
    1200.0 + 2.0 * product_cost(size, size, size) + 20.0 * (size * size) as f64
}

/// The sum of `each` level's size, from 0 to `top`.
fn over_levels(process: &Qbd, top: usize, each: fn(usize) -> f64) -> f64 {
    let boundary: f64 = (0..=process.servers).map(|n| each(process.level(n).size)).sum();
    boundary + top.saturating_sub(process.servers) as f64 * each(process.level(top).size)
}

pub(super) fn fits(process: &Qbd, top: usize) -> bool {
    over_levels(process, top, |size| (size * size + size + 16) as f64) <= MAX_KEPT
        && over_levels(process, top, level_cost) <= MAX_WORK
}

/// Levels 0 to `top`, where arrivals are turned away.
pub(super) fn bounded(process: &Qbd, top: usize, work: &Work) -> Result<Vec<Vec<f64>>> {
    let level = process.level(top);
    let mut rates = dense(level.size, &level.within);
    add_arcs(&mut rates, process.sources(top), &level.up);
    reduce(process, top, rates, work)
}

pub(super) struct Endless {
    /// Levels 0 to s, adding up to 1.
    pub levels: Vec<Vec<f64>>,
    /// Neuts's R.
    pub ratio: Matrix,
    /// The mean time in each phase of a level above s before the process first goes below it.
    pub stay: Matrix,
}

/// Bini and Meini's cyclic reduction: each round keeps every other level.
pub(super) fn endless(process: &Qbd, work: &Work) -> Result<Endless> {
    let level = process.level(process.servers + 1);
    let (size, round) = (level.size, 8.0 * product_cost(level.size, level.size, level.size));
    work.expect(4.0 * round + over_levels(process, process.servers, level_cost), BUDGET_HINT)?;
    let (mut up, mut down, mut within) = (dense(size, &level.up), dense(size, &level.down), dense(size, &level.within));
    let (arriving, leaving) = ((0..size).map(|row| magnitude(up.row(row))).collect::<Vec<_>>(), down.row_sums());
    // The rates within the lowest level, excursions above it included.
    let mut lowest = within.clone();
    for _ in 0..MAX_ROUNDS {
        work.spend(round, BUDGET_HINT)?;
        let mut leak = up.row_sums();
        add_scaled(&mut leak, 1.0, &down.row_sums());
        let stay = mean_stay(process, within.clone(), leak);
        let (rise, fall) = (&stay * &up, &stay * &down);
        let (back, higher) = (&up * &fall, &up * &rise);
        lowest += &back;
        if (0..size).all(|row| magnitude(higher.row(row)) <= 1e-17 * arriving[row]) {
            break;
        }
        within += &back;
        within.add_product(&down, &rise);
        (up, down) = (higher, &down * &fall);
    }
    let stay = mean_stay(process, lowest.clone(), leaving);
    let ratio = sparse_times(size, 1.0, &level.up, &stay);
    Ok(Endless { levels: reduce(process, process.servers, lowest, work)?, ratio, stay })
}

/// Removes the levels from `top` down, given the `rates` within `top`, and then builds them up again from level 0.
fn reduce(process: &Qbd, top: usize, mut rates: Matrix, work: &Work) -> Result<Vec<Vec<f64>>> {
    work.expect(over_levels(process, top, level_cost), BUDGET_HINT)?;
    let mut ratios = Vec::with_capacity(top);
    for n in (1..=top).rev() {
        let below = process.level(n - 1);
        work.spend(level_cost(process.level(n).size), BUDGET_HINT)?;
        work.progress((top - n) as f64 / top as f64);
        let stay = mean_stay(process, rates, process.rates_down(n));
        let ratio = sparse_times(below.size, process.sources(n - 1), &below.up, &stay);
        rates = dense(below.size, &below.within);
        (0..below.size).for_each(|row| process.fall(rates.row_mut(row), ratio.row(row), n));
        ratios.push(ratio);
    }
    // Each level is kept at magnitude 1 beside its weight, which may lie far outside the range of a float.
    let mut levels =
        vec![if process.is_signed { signed_stationary(rates) } else { stationary(&rates, work, BUDGET_HINT)? }];
    let mut weights = vec![Scaled::new(1.0)];
    while let Some(ratio) = ratios.pop() {
        let mut level = ratio.row_times(&levels[levels.len() - 1]);
        let sum = magnitude(&level).max(f64::MIN_POSITIVE);
        level.iter_mut().for_each(|chance| *chance /= sum);
        if !sum.is_finite() || level[0].is_nan() {
            return Ok((0..=top).map(|n| vec![f64::NAN; process.level(n).size]).collect());
        }
        weights.push(weights[weights.len() - 1] * Scaled::new(sum));
        levels.push(level);
    }
    let total = weights.iter().fold(Scaled::new(0.0), |sum, &weight| sum + weight);
    for (level, weight) in levels.iter_mut().zip(weights) {
        let share = (weight / total).value();
        level.iter_mut().for_each(|chance| *chance *= share);
    }
    if process.is_signed {
        let total: f64 = levels.iter().flatten().sum();
        levels.iter_mut().flatten().for_each(|chance| *chance /= total);
    }
    Ok(levels)
}

pub(super) fn magnitude(row: &[f64]) -> f64 {
    row.iter().map(|entry| entry.abs()).sum()
}

/// −T, from its off-diagonal `rates` and the `leak` out of each phase.
fn negated(rates: Matrix, leak: &[f64]) -> Matrix {
    let (sums, mut negated) = (rates.row_sums(), rates.scaled(-1.0));
    (0..leak.len()).for_each(|i| negated[(i, i)] += sums[i] + leak[i]);
    negated
}

/// The row x with x·T = 0 and sum 1.
fn signed_stationary(rates: Matrix) -> Vec<f64> {
    let size = rates.rows();
    let mut equations = negated(rates, &vec![0.0; size]);
    (0..size).for_each(|i| equations[(i, 0)] = 1.0);
    equations.inverted().row(0).to_vec()
}

/// (−T)⁻¹ for the off-diagonal `rates` of T and the `leak` out of each phase, by Gauss–Jordan elimination in place.
pub(super) fn mean_stay(process: &Qbd, mut rates: Matrix, mut leak: Vec<f64>) -> Matrix {
    // With negative rates a pivot could vanish, so the rows must be free to change places.
    if process.is_signed {
        return negated(rates, &leak).inverted();
    }
    let size = leak.len();
    let mut pivot_row = vec![0.0; size];
    for k in 0..size {
        let scale = 1.0 / (leak[k] + rates.row(k)[k + 1..].iter().sum::<f64>());
        rates[(k, k)] = 1.0;
        pivot_row.iter_mut().zip(rates.row(k)).for_each(|(slot, rate)| *slot = rate * scale);
        let pivot_leak = leak[k] * scale;
        for (i, (row, leak)) in rates.cells_mut().chunks_exact_mut(size).zip(&mut leak).enumerate() {
            let rate = std::mem::take(&mut row[k]);
            if i == k {
                row.copy_from_slice(&pivot_row);
            } else if rate != 0.0 {
                add_scaled(row, rate, &pivot_row);
                *leak += rate * pivot_leak;
            }
        }
    }
    rates
}

pub(super) fn dense(size: usize, arcs: &Arcs) -> Matrix {
    let mut matrix = Matrix::zeros(size, size);
    add_arcs(&mut matrix, 1.0, arcs);
    matrix
}

pub(super) fn add_arcs(matrix: &mut Matrix, factor: f64, arcs: &Arcs) {
    arcs.iter().for_each(|&(from, to, rate)| matrix[(from, to)] += factor * rate);
}

pub(super) fn sparse_times(rows: usize, factor: f64, arcs: &Arcs, right: &Matrix) -> Matrix {
    let mut product = Matrix::zeros(rows, right.columns());
    arcs.iter().for_each(|&(from, to, rate)| add_scaled(product.row_mut(from), factor * rate, right.row(to)));
    product
}
