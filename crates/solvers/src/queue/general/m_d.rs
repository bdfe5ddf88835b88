//! M/D/s. One service time later, the number waiting is (Q + A − s)⁺ for Poisson A (Crommelin), so it is the maximum
//! of a random walk. Its ladder heights come from Grassmann and Jain's iteration, which subtracts nothing.
//!
//! The wait is from Franx (2001), "A simple solution for the M/D/c waiting time distribution".

use std::cell::RefCell;
use std::rc::Rc;

use models::queue::{Delay, Queue};
use numerics::Pmf;
use numerics::analysis::{Recurrence, convolve, poisson};
use numerics::dense::dot;
use numerics::error::Result;
use numerics::work::{BudgetHint, Work};

use super::solved::{STATES, WAITS};
use super::{Solved, from_mean_wait, table};
use crate::queue::Summary;

const BUDGET_HINT: BudgetHint = BudgetHint("s", "Lower s.");
/// A round's work grows with s, so a larger queue falls through to the next method.
const MAX_SERVERS: usize = 1_000_000;
/// A guard only: the iteration stops as soon as it has converged.
const MAX_ROUNDS: usize = 2000;

struct RandomWalk {
    servers: usize,
    offered: f64,
    /// The chance that the walk's next record is higher by 1, 2, ….
    rises: Vec<f64>,
    /// The chance that it sets no record, which is P(Q = 0).
    never: f64,
    /// P(Q > n), as far as it has been needed, and whether that is all of it.
    longer: RefCell<(Pmf, bool)>,
}

pub(in crate::queue) fn solve(queue: &Queue, work: &Work) -> Result<Option<Solved>> {
    let Some(servers) = queue.servers.filter(|&servers| servers <= MAX_SERVERS) else { return Ok(None) };
    let walk = Rc::new(RandomWalk::new(servers, queue.offered_load(), work)?);
    let moment = |of: fn(f64) -> f64| walk.rises.iter().zip(1..).fold(0.0, |sum, (p, j)| sum + p * of(f64::from(j)));
    let (lq, pairs) = (moment(|j| j) / walk.never, moment(|j| j * (j - 1.0)) / walk.never);
    let mut summary =
        Summary::exact("Crommelin's equations", from_mean_wait(queue, lq / queue.lambda, walk.wait_tail(0.0, work)?));
    summary.measures.var_n = pairs + lq * lq + lq + walk.offered;
    // Those waiting are the Poisson arrivals during one wait.
    summary.var_wait = Some((pairs + lq * lq) / queue.lambda.powi(2));
    let states = Rc::clone(&walk);
    let solved = Solved::new(summary).with_series(move |_, count, work| states.present(count, work));
    Ok(Some(solved.with_tail(queue.mu, move |delay, x, work| match delay {
        Delay::Wait => walk.wait_tail(x, work),
        Delay::Sojourn if x < 1.0 - 1e-13 => Ok(1.0),
        Delay::Sojourn => walk.wait_tail((x - 1.0).max(0.0), work),
    })))
}

impl RandomWalk {
    /// The Wiener–Hopf factors: rises h_j = (p_j + Σ h_(j+i)·g_i)/(1 − g_0) and falls g_j = p_(−j) + Σ h_i·g_(j+i).
    fn new(servers: usize, offered: f64, work: &Work) -> Result<Self> {
        work.spend(2000.0 + 800.0 * offered.sqrt(), BUDGET_HINT)?;
        let arrivals = poisson(offered, 1e-290);
        let notable = |n: &usize| arrivals.at(*n) > 1e-20 * arrivals.at(servers + 1);
        let up: Vec<f64> = (servers + 1..).take_while(notable).map(|n| arrivals.at(n)).collect();
        let notable = |n: &usize| *n as f64 >= offered || arrivals.at(*n) > 1e-20 || n + 1 == servers;
        let down: Vec<f64> =
            (0..servers).rev().take_while(|n| !up.is_empty() && notable(n)).map(|n| arrivals.at(n)).collect();
        let (mut rises, mut falls, mut never) = (vec![0.0; up.len()], down.clone(), 1.0);
        let mut previous = f64::NAN;
        for _ in 0..if up.is_empty() { 0 } else { MAX_ROUNDS } {
            work.spend(((up.len() + down.len()) * (20 + up.len() / 2)) as f64, BUDGET_HINT)?;
            for j in (0..falls.len()).rev() {
                falls[j] = down[j] + dot(&rises, &falls[j + 1..]);
            }
            // The walk surely comes down again, so 1 − g_0 is the sum of the other falls.
            let falling: f64 = falls.iter().sum();
            for j in (0..rises.len()).rev() {
                rises[j] = (up[j] + dot(&falls, &rises[j + 1..])) / falling;
            }
            let depth: f64 = falls.iter().zip(1..).map(|(chance, j)| chance * f64::from(j)).sum();
            // The drift s − a is the mean fall times the chance of no record.
            never = (servers as f64 - offered) / depth;
            if (depth / previous - 1.0).abs() < 1e-15 {
                break;
            }
            previous = depth;
        }
        Ok(Self { servers, offered, rises, never, longer: RefCell::default() })
    }

    /// Those present are the ones who waited a service time ago, and the arrivals since.
    fn present(&self, count: usize, work: &Work) -> Result<Pmf> {
        let mut waiting = Recurrence { forcing: &[self.never], kernel: &self.rises }.solve(count, work, STATES)?;
        let arrivals = poisson(self.offered, 1e-100);
        let (known, ratio) = (waiting.mass.len(), waiting.tail_ratio);
        waiting.mass = (0..known + if ratio > 0.0 { arrivals.mass.len() } else { 0 }).map(|n| waiting.at(n)).collect();
        work.spend(waiting.mass.len() as f64 * arrivals.mass.len() as f64, STATES)?;
        let mut present = convolve(&waiting, &arrivals);
        if ratio > 0.0 || known == count {
            present.mass.truncate(waiting.mass.len());
        }
        Ok(Pmf { tail_ratio: ratio.min(1.0), ..present })
    }

    /// Franx: with k = ⌊x⌋ + 1, P(W > x) = P(Q + arrivals during k − x ≥ ks).
    fn wait_tail(&self, x: f64, work: &Work) -> Result<f64> {
        let turns = x.floor() + 1.0;
        let needed = (turns * self.servers as f64).min(2e9) as usize;
        work.spend(1000.0 + 1500.0 * self.offered.sqrt(), WAITS)?;
        let (longer, complete) = &mut *self.longer.borrow_mut();
        if longer.mass.len() < needed && !*complete {
            // P(Q > n) = P(the first record passes n) + Σ h_j·P(Q > n − j).
            let mut passing = self.rises.clone();
            (1..passing.len()).rev().for_each(|j| passing[j - 1] += passing[j]);
            let count = needed.max(2 * longer.mass.len());
            *longer = Recurrence { forcing: &passing, kernel: &self.rises }.solve(count, work, WAITS)?;
            longer.tail_ratio = longer.tail_ratio.min(1.0);
            *complete = longer.mass.len() < count;
        }
        let at_least = |arrived: usize| needed.checked_sub(arrived + 1).map_or(1.0, |n| longer.at(n));
        Ok(table::entries(&poisson(self.offered * (turns - x), 1e-60)).map(|(n, p)| p * at_least(n)).sum())
    }
}
