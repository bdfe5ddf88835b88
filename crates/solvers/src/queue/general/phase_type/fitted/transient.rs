//! π(t) of a fitted process to about three digits, at a cost that does not grow with the horizon.
//!
//! With Z = (I − hQ)⁻¹, π(0)·Zⁿ is the distribution after n exponential times of mean h. By the generating function of
//! the Laguerre polynomials, e^(τhQ) = Zⁿ·Σ L_k^(n−1)(τ)·(I − Z)^k, so a few differences of that sequence give π(τh).

use models::queue::Queue;
use numerics::birth_death::{Observations, Snapshot};
use numerics::dense::{Matrix, add_scaled, dot, product_cost};
use numerics::error::Result;
use numerics::work::{BudgetHint, Work};

use crate::queue::general::phase_type::blocks::Qbd;
use crate::queue::general::phase_type::reduction::{add_arcs, dense, level_cost, mean_stay, sparse_times};

const BUDGET_HINT: BudgetHint = BudgetHint("times", "Ask for fewer times, or shorten the horizon.");
/// The highest difference taken.
const ORDER: usize = 8;
/// The steps up to the first time of a stage. A front that moves fast needs the later ones.
const STEPS: [f64; 5] = [14.0, 28.0, 56.0, 112.0, 224.0];
/// A stage serves the times up to this multiple of its first.
const SPAN: f64 = 5.0;
/// For the last two terms, for negative chances, and for the mass in the highest level, each summed over the levels.
const TOLERANCE: f64 = 3e-3;
const NEGATIVE: f64 = 1e-2;
const OVERFLOW: f64 = 2e-5;
/// A stage that needs more work than this is left to simulation.
const MAX_WORK: f64 = 6e8;
/// The most chances that are held until every stage has proved sound.
const MAX_KEPT: f64 = 1e7;
/// In mean services. A longer step would make its equations singular to rounding error.
const LONGEST: f64 = 1e9;

/// `false` if the process is too large, or the answer not to be trusted. Nothing has then been shown to the visitor.
pub(super) fn evolve(queue: &Queue, process: &Qbd, start: usize, observations: Observations) -> Result<bool> {
    let Observations { times, work, visit } = observations;
    let times: Vec<f64> = times.iter().map(|time| (time * queue.mu).min(LONGEST)).collect();
    let mut found: Vec<Vec<f64>> = Vec::new();
    let (mut fineness, mut room) = (0, 1.0);
    while let Some(&first) = times.get(found.len()) {
        let stage = &times[found.len()..times.partition_point(|&time| time <= SPAN * first)];
        let (step, last) = (first.max(1e-100) / STEPS[fineness], stage[stage.len() - 1]);
        let top =
            (start as f64 + room * reach(queue, process, last)).min(queue.last_state().unwrap_or(usize::MAX) as f64);
        let steps = if first > 0.0 { (last / step) as usize + ORDER + 2 } else { 0 };
        let cost = (top + 1.0) * (level_cost(process.level(top as usize).size) + steps as f64 * solve_cost(process));
        if cost > MAX_WORK || times.len() as f64 * top > MAX_KEPT {
            return Ok(false);
        }
        work.spend(cost + stage.len() as f64 * (500.0 + 30.0 * top), BUDGET_HINT)?;
        let sequence = Resolvent::new(process, top as usize, step).sequence(start, steps, work)?;
        let (mixed, errors): (Vec<_>, Vec<_>) = stage.iter().map(|time| mixed(&sequence, time / step)).unzip();
        let is_cut_off = queue.last_state() != Some(top as usize) && mixed.iter().any(|at| at[top as usize] > OVERFLOW);
        if is_cut_off {
            room *= 2.0;
        } else if !errors.iter().all(|&error| error < TOLERANCE) {
            fineness += 1;
            if fineness == STEPS.len() {
                return Ok(false);
            }
        } else if mixed.iter().any(|levels| levels.iter().map(|chance| chance.min(0.0)).sum::<f64>() < -NEGATIVE) {
            return Ok(false);
        } else {
            found.extend(mixed);
            fineness = fineness.saturating_sub(1);
        }
    }
    for (index, mut levels) in found.into_iter().enumerate() {
        let total: f64 = levels.iter().map(|chance| chance.max(0.0)).sum();
        levels.iter_mut().for_each(|chance| *chance = chance.max(0.0) / total);
        visit(Snapshot::new(index, 0, &levels));
    }
    Ok(true)
}

/// How far above its start the queue may have gone by `time`: by free diffusion, or as far as it ever goes.
fn reach(queue: &Queue, process: &Qbd, time: f64) -> f64 {
    let (servers, offered, scv) = (process.servers as f64, queue.offered_load(), queue.arrival.scv().max(0.5));
    let variance = offered * scv + offered.min(servers) * queue.service.scv().max(0.5);
    let arrivals = offered * time + 4.0 * (offered * time * scv).sqrt();
    let diffused = servers + (offered - servers).max(0.0) * time + 3.5 * (variance * time).sqrt();
    let settled = servers + 5.0 * variance / (servers - offered).max(0.0);
    let impatient = servers + (offered - servers).max(0.0) / process.theta + 5.0 * (variance / process.theta).sqrt();
    (arrivals.min(diffused).min(settled).min(impatient) + 6.0 + 4.0 * scv).ceil()
}

/// The work for one level in one step.
fn solve_cost(process: &Qbd) -> f64 {
    let level = process.level(process.servers + 1);
    product_cost(2, level.size, level.size) / 2.0 + 2.0 * level.down.len() as f64
}

/// The levels' chances at `tau` steps, and the size of the last two terms.
fn mixed(sequence: &[Vec<f64>], tau: f64) -> (Vec<f64>, f64) {
    if tau == 0.0 {
        return (sequence[0].clone(), 0.0);
    }
    let first = (tau.round() as usize).saturating_sub(ORDER / 2).max(1);
    let (mut differences, alpha) = (sequence[first..=first + ORDER].to_vec(), first as f64 - 1.0);
    let (mut sum, mut last) = (differences[0].clone(), vec![0.0; sequence[0].len()]);
    let mut laguerre = (1.0, 1.0 + alpha - tau);
    for order in 1..=ORDER {
        for at in 0..=ORDER - order {
            let (here, next) = differences[at..].split_at_mut(1);
            add_scaled(&mut here[0], -1.0, &next[0]);
        }
        add_scaled(if order + 2 > ORDER { &mut last } else { &mut sum }, laguerre.1, &differences[0]);
        let k = order as f64;
        laguerre = (laguerre.1, ((2.0 * k + 1.0 + alpha - tau) * laguerre.1 - (k + alpha) * laguerre.0) / (k + 1.0));
    }
    add_scaled(&mut sum, 1.0, &last);
    (sum, last.iter().map(|term| term.abs()).sum())
}

/// I/h − Q, factorised from the top level down. Arrivals at the top are turned away.
struct Resolvent<'a> {
    process: &'a Qbd,
    step: f64,
    /// For each level: the time in its phases, discounted at rate 1/h, before the process first goes below it.
    stays: Vec<Matrix>,
    /// For each level but the top: that time in the next level, per unit of time in this one.
    ratios: Vec<Matrix>,
}

impl<'a> Resolvent<'a> {
    fn new(process: &'a Qbd, top: usize, step: f64) -> Self {
        let (mut stays, mut ratios): (Vec<Matrix>, Vec<Matrix>) = Default::default();
        // The rate of being discounted away in each phase, on excursions above the level too.
        let mut discount = Vec::new();
        for n in (0..=top).rev() {
            let (level, sources) = (process.level(n), process.sources(n));
            let mut rates = dense(level.size, &level.within);
            let later = std::mem::replace(&mut discount, vec![1.0 / step; level.size]);
            match stays.last() {
                None if n < process.servers => {}
                None => add_arcs(&mut rates, sources, &level.up),
                Some(above) => {
                    let ratio = sparse_times(level.size, sources, &level.up, above);
                    for (row, discount) in discount.iter_mut().enumerate() {
                        process.fall(rates.row_mut(row), ratio.row(row), n + 1);
                        *discount += dot(ratio.row(row), &later);
                    }
                    ratios.push(ratio);
                }
            }
            let mut leak = process.rates_down(n);
            add_scaled(&mut leak, 1.0, &discount);
            stays.push(mean_stay(process, rates, leak));
        }
        stays.reverse();
        ratios.reverse();
        Self { process, step, stays, ratios }
    }

    /// Each level's chance after 0, 1, … `steps` exponential times.
    fn sequence(&self, start: usize, steps: usize, work: &Work) -> Result<Vec<Vec<f64>>> {
        let process = self.process;
        let mut levels: Vec<Vec<f64>> = self.stays.iter().map(|stay| vec![0.0; stay.rows()]).collect();
        levels[start] = process.fresh(start);
        let totals = |levels: &[Vec<f64>]| levels.iter().map(|level| level.iter().sum()).collect();
        let (mut sequence, mut scratch) = (vec![totals(&levels)], Vec::new());
        for _ in 0..steps {
            // The steps are paid for, but the meter's clock may still stop them.
            work.spend(1.0, BUDGET_HINT)?;
            levels.iter_mut().flatten().for_each(|chance| *chance /= self.step);
            for n in (0..levels.len()).rev() {
                self.stays[n].row_times_into(&levels[n], &mut scratch);
                levels[n].copy_from_slice(&scratch);
                if n > 0 {
                    process.fall(&mut levels[n - 1], &scratch, n);
                }
            }
            for (n, ratio) in self.ratios.iter().enumerate() {
                ratio.row_times_into(&levels[n], &mut scratch);
                add_scaled(&mut levels[n + 1], 1.0, &scratch);
            }
            sequence.push(totals(&levels));
        }
        Ok(sequence)
    }
}
