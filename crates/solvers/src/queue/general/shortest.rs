//! M/G/1 under shortest job first (Phipps) and shortest remaining time (Schrage and Miller).
//!
//! Both formulas are finite sums where sizes take finitely many values. Any other shape is cut into bins, each
//! replaced by its mean, and Romberg's method takes the bins' width to zero.
//!
//! See Schrage and Miller (1966), "The queue M/G/1 with the shortest remaining processing time discipline".

use models::distribution::Shape;
use models::queue::{Discipline, Queue};
use numerics::error::Result;
use numerics::work::{BudgetHint, Work};

use super::{Solved, single_server};
use crate::report::Method;

const BUDGET_HINT: BudgetHint = BudgetHint("service", "Choose a simpler service time.");
/// Each halving doubles the bins, so refining stops at 512 times as many as it began with.
const MAX_HALVINGS: u32 = 9;
/// Sizes beyond this would overflow when squared.
const MAX_SIZE: f64 = 1e140;

pub(in crate::queue) fn solve(queue: &Queue, discipline: Discipline, work: &Work) -> Result<Solved> {
    let (shape, load, preemptive) = (&queue.service, queue.load(), discipline == Discipline::Srpt);
    let wait_of = |sizes: &[(f64, f64)]| if preemptive { srpt(sizes, load) } else { sjf(sizes, load) };
    let wait = match shape.atoms() {
        Some(atoms) => {
            work.spend(30.0 * atoms.len() as f64, BUDGET_HINT).map(|()| wait_of(&atoms.iter().collect::<Vec<_>>()))?
        }
        None => extrapolated(shape, wait_of, work)?,
    };
    let (name, unit) =
        if preemptive { ("Schrage–Miller", 1.0) } else { ("Phipps's formula", load * shape.moment(2) / 2.0) };
    let mut summary = single_server(name, queue, wait * unit / queue.mu);
    if preemptive && shape.excess(MAX_SIZE) > 1e-8 {
        summary.method = Method::Approximate;
        summary.notes.push("The tail is so heavy that jobs beyond 1e140 mean services are lumped together.".into());
    }
    Ok(Solved::new(summary))
}

/// For each size with its chance: the share of time free of smaller jobs, the share free of those of its own size
/// too, and the chance of a larger job.
fn free_time(sizes: &[(f64, f64)], load: f64) -> Vec<[f64; 3]> {
    let (mut free, mut larger) = (1.0 - load, 0.0);
    let mut shares = vec![[0.0; 3]; sizes.len()];
    for (slot, (size, chance)) in shares.iter_mut().zip(sizes).rev() {
        *slot = [free + load * size * chance, free, larger];
        (free, larger) = (slot[0], larger + chance);
    }
    shares
}

/// The mean wait, in units of the mean residual service.
fn sjf(sizes: &[(f64, f64)], load: f64) -> f64 {
    sizes.iter().zip(free_time(sizes, load)).map(|((_, chance), [before, after, _])| chance / (before * after)).sum()
}

/// The mean wait before service, plus the interruptions during it.
fn srpt(sizes: &[(f64, f64)], load: f64) -> f64 {
    let (mut squares, mut smaller, mut previous, mut interrupted, mut total) = (0.0, 0.0, 0.0, 0.0, 0.0);
    for (&(size, chance), [before, after, larger]) in sizes.iter().zip(free_time(sizes, load)) {
        squares += chance * size * size;
        interrupted += (size - previous) * smaller / before;
        total += chance * (load * (squares + size * size * larger) / (2.0 * before * after) + interrupted);
        (smaller, previous) = (smaller + load * size * chance, size);
    }
    total
}

fn extrapolated(shape: &Shape, wait_of: impl Fn(&[(f64, f64)]) -> f64, work: &Work) -> Result<f64> {
    work.spend(100.0 * shape.curve_cost(), BUDGET_HINT)?;
    let edge = |x: f64| (x, shape.tail(x), shape.excess(x));
    let mut edges: Vec<Edge> = coarse_edges(shape).into_iter().map(edge).collect();
    let mut estimates: Vec<f64> = Vec::new();
    for halving in 0..=MAX_HALVINGS {
        let mut refined = vec![wait_of(&bins(&edges))];
        for (earlier, order) in estimates.iter().zip(1..).take(3) {
            let latest = refined[refined.len() - 1];
            refined.push(latest + (latest - earlier) / (4f64.powi(order) - 1.0));
        }
        let change = refined[refined.len() - 1] / estimates.last().unwrap_or(&0.0) - 1.0;
        estimates = refined;
        if halving > 2 && change.abs() < 2e-9 {
            break;
        }
        work.spend(2.0 * (shape.curve_cost() + 30.0) * edges.len() as f64, BUDGET_HINT)?;
        let halved = edges.windows(2).flat_map(|pair| [edge(pair[0].0.sqrt() * pair[1].0.sqrt()), pair[1]]);
        edges = edges[..1].iter().copied().chain(halved).collect();
    }
    Ok(estimates[estimates.len() - 1])
}

/// A size, with the tail and the mean excess there.
type Edge = (f64, f64, f64);

/// Sizes in geometric progression between the places where the density jumps.
fn coarse_edges(shape: &Shape) -> Vec<f64> {
    let spread = shape.scv().sqrt().clamp(1e-9, 1.0);
    let mut greatest = 1.0 + spread;
    while shape.excess(greatest) > 1e-13 && greatest < MAX_SIZE {
        greatest = 2.0 * greatest - 1.0;
    }
    let least = if shape.range().0 > 0.0 { shape.range().0 } else { shape.exceeded_with(1.0 - 1e-9) };
    let (least, greatest) = (least.max(1e-5), greatest.min(shape.range().1));
    let mut corners = vec![least, greatest];
    if let Shape::Blend { base, scales } = shape {
        let jumps = scales.iter().flat_map(|(scale, _)| [scale * base.range().0, scale * base.range().1]);
        corners.extend(jumps.filter(|&x| least < x && x < greatest));
    }
    corners.sort_unstable_by(f64::total_cmp);
    let stretches = corners.windows(2).flat_map(|pair| {
        let span = (pair[1] / pair[0]).ln();
        let parts = (span / spread).ceil().clamp(2.0, 400.0);
        (1..=parts as u32).map(move |part| pair[0] * (span * f64::from(part) / parts).exp())
    });
    std::iter::once(least).chain(stretches).collect()
}

/// The mean size and the chance of each bin, those below the first edge and above the last included.
fn bins(edges: &[Edge]) -> Vec<(f64, f64)> {
    let lows = std::iter::once((0.0, 1.0, 1.0)).chain(edges.iter().copied());
    let highs = edges.iter().map(Some).chain([None]);
    let bins = lows.zip(highs).filter_map(|((low, tail, excess), high)| {
        let (high, high_tail, high_excess) = high.copied().unwrap_or((MAX_SIZE * 1e10, 0.0, 0.0));
        let chance = tail - high_tail;
        let above_low = (excess - high_excess - (high - low) * high_tail) / chance;
        (chance > 0.0).then(|| ((low + above_low).min(high).max(low), chance))
    });
    bins.collect()
}
