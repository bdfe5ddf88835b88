//! PH/PH/s, with any K, impatience, or a finite population of exponential sources: a quasi-birth–death process.
//!
//! A level is the number present. Its phase is the arrival's phase with the number of servers in each service phase.
//!
//! See Neuts (1981), "Matrix-geometric solutions in stochastic models".

mod blocks;
pub(in crate::queue) mod fitted;
mod reduction;
mod transient;
mod waits;

use std::rc::Rc;

use blocks::Qbd;
use models::queue::Queue;
use numerics::Pmf;
use numerics::dense::{Lu, Matrix, add_scaled, dot, product_cost};
use numerics::error::Result;
use numerics::work::{BudgetHint, Work};
pub(in crate::queue) use transient::evolve;

use super::solved::STATES;
use super::table::Beyond;
use super::{Solved, table};
use crate::measure::Observer;
use crate::queue::{Solution, Summary};

const BUDGET_HINT: BudgetHint = BudgetHint("service", "Use fewer phases or servers, or a smaller K.");
/// Levels that hold less than this share of the time are left out.
const NEGLIGIBLE: f64 = 1e-16;
/// The most levels that are listed one by one before the tail turns geometric.
const MAX_LISTED: usize = 4_000_000;

/// `None` if a time is not of phase type, or the process is too large.
pub(in crate::queue) fn solve(queue: &Queue, work: &Work) -> Result<Option<Solved>> {
    Qbd::new(queue, work)?.map_or(Ok(None), |process| steady_state(queue, process, work))
}

fn steady_state(queue: &Queue, process: Qbd, work: &Work) -> Result<Option<Solved>> {
    let process = Rc::new(process);
    let last = queue.last_state().unwrap_or(usize::MAX);
    let mut top = if queue.theta > 0.0 { last.min(longest_line(queue, process.servers)) } else { last };
    while reduction::fits(&process, top) {
        let levels = reduction::bounded(&process, top, work)?;
        if !is_sound(&levels) {
            return Ok(None);
        }
        if top == last || levels[top].iter().sum::<f64>() < if process.is_signed { 1e-9 } else { NEGLIGIBLE } {
            let (clock, arrival) = process.totals(&levels, 0.0);
            let summary =
                Summary::exact("Level reduction", table::measures(queue, &clock, &arrival, Beyond::default()));
            let solved = waits::bounded(Solved::new(summary), process, &levels, queue);
            return Ok(Some(solved.with_tables(clock, Some(arrival))));
        }
        top = last.min(2 * top - process.servers);
    }
    // Endless room also stands in for so much room that it is never filled.
    let open = Queue { capacity: None, ..queue.clone() };
    if queue.theta > 0.0
        || queue.population.is_some()
        || !open.is_stable()
        || !reduction::fits(&process, process.servers)
    {
        return Ok(None);
    }
    let Some(solved) = endless(&open, process, work)? else { return Ok(None) };
    let full = queue.capacity.map(|room| solved.probabilities(Observer::Arrival, &[room], work)).transpose()?;
    Ok(full.flatten().is_none_or(|chance| chance[0] * (last as f64) < NEGLIGIBLE).then_some(solved))
}

/// Whether the levels' totals are chances, but for a fit's small errors.
fn is_sound(levels: &[Vec<f64>]) -> bool {
    let totals = levels.iter().map(|level| level.iter().sum::<f64>());
    totals.clone().map(f64::abs).sum::<f64>() <= 1.005 * totals.sum::<f64>()
}

/// A first guess at the highest level that impatient customers reach.
fn longest_line(queue: &Queue, servers: usize) -> usize {
    let (load, arrivals) = (queue.load(), queue.offered_load() * queue.mu / queue.theta);
    let by_patience = arrivals * (1.0 - 1.0 / load).max(0.0) + 10.0 * arrivals.sqrt();
    let by_service = if load < 1.0 { 40.0 / (1.0 - load) } else { f64::INFINITY };
    servers + (by_patience.min(by_service) + 20.0).min(1e8) as usize
}

/// From level s on, each level is the one before times R.
fn endless(queue: &Queue, process: Rc<Qbd>, work: &Work) -> Result<Option<Solved>> {
    let reduction::Endless { mut levels, ratio, stay } = reduction::endless(&process, work)?;
    if !is_sound(&levels) {
        return Ok(None);
    }
    let mut gap = ratio.clone().scaled(-1.0);
    gap.add_to_diagonal(1.0);
    let Some(gap) = Lu::new(&gap) else { return Ok(None) };
    // Each application of R(I − R)⁻¹ turns Σ f(k)·x_(s+k) into the next higher sum.
    let onward = |row: &[f64]| gap.solve_row(&ratio.row_times(row));
    let mut above = onward(&levels[process.servers]);
    let scale = 1.0 / (1.0 + above.iter().sum::<f64>());
    levels.iter_mut().flatten().chain(&mut above).for_each(|chance| *chance *= scale);
    let mut crowded = levels[process.servers].clone();
    add_scaled(&mut crowded, 1.0, &above);
    let first = onward(&crowded);
    let [mass, mean, pairs] = [&above, &first, &onward(&first)].map(|row| row.iter().sum::<f64>());
    let arriving = process.arrival_rates(process.servers);
    let (clock, arrival) = process.totals(&levels, dot(&above, &arriving));
    let beyond =
        Beyond { sums: [mass, mean, mean + 2.0 * pairs], arrivals: dot(&above, &arriving) / queue.offered_load() };
    let summary = Summary::exact("Matrix-geometric solution", table::measures(queue, &clock, &arrival, beyond));
    let solved = waits::endless(summary, &process, &crowded, &stay, queue);
    let weights = [vec![1.0; arriving.len()], arriving.iter().map(|rate| rate / queue.offered_load()).collect()];
    let (tables, full) = ([clock, arrival], levels.swap_remove(process.servers));
    let slack = if process.is_signed { 1e-7 } else { 0.0 };
    Ok(Some(solved.with_series(move |observer, count, work| {
        extended(tables[observer as usize].clone(), &full, (&ratio, slack), &weights[observer as usize], count, work)
    })))
}

/// Lists the levels after `full` up to `count`, or until they only shrink, and their mix of phases changes by no more
/// than rounding or `slack`.
fn extended(
    mut pmf: Pmf,
    full: &[f64],
    (ratio, slack): (&Matrix, f64),
    weights: &[f64],
    count: usize,
    work: &Work,
) -> Result<Pmf> {
    let mut level = full.to_vec();
    while pmf.mass.len() < count {
        let cost = if pmf.mass.len() < MAX_LISTED { product_cost(2, level.len(), level.len()) } else { f64::INFINITY };
        work.spend(cost, STATES)?;
        let next = ratio.row_times(&level);
        let (before, after) = (level.iter().sum::<f64>(), next.iter().sum::<f64>());
        if after < 1e-300 {
            break;
        }
        pmf.mass.push(dot(&next, weights));
        if next.iter().zip(&level).all(|(new, old)| (new / after - old / before).abs() <= slack + 4e-15 * new / after) {
            pmf.tail_ratio = (after / before).min(1.0);
            break;
        }
        level = next;
    }
    Ok(pmf)
}
