//! The recursion that M/G/1 obeys from the empty state up, and GI/M/s/K from the full state down.
//!
//! With A the number of Poisson events in one general time, the flow across each cut gives
//! x_n·P(A = 0) = x_0·P(A > n − 1) + Σ_{0<i<n} x_i·P(A > n − i), in which nothing is subtracted.

use models::distribution::{Counts, Shape};
use numerics::Pmf;
use numerics::analysis::Recurrence;
use numerics::error::Result;
use numerics::work::{BudgetHint, Work};

/// A smaller P(A = 0) would overflow the terms. Each is then that multiple of the next, to rounding error.
pub(super) const LEAST_CHANCE: f64 = 1e-100;

/// Terms that have not turned geometric by this many are taken never to do so, and cost the square of their number.
const PATIENCE: usize = 16_384;
/// The most terms that are computed one by one for a finite room.
const MAX_ROOM: usize = 100_000;

/// x_0 … x_(count−1) or a geometric run in their place, with x_0 = 1 unless the terms grow very large.
/// P(A = 0) must be at least [`LEAST_CHANCE`].
pub(super) fn open(shape: &Shape, rate: f64, count: usize, work: &Work, hint: BudgetHint) -> Result<Pmf> {
    let mut reach = count.min(256);
    loop {
        let counts = Counts::new(shape, rate, reach, work, hint)?;
        let none = counts.exactly[0];
        let tails: Vec<f64> = counts.more.iter().map(|chance| chance / none).collect();
        // The sum in the recursion leaves x_0 out, so the terms are solved from x_1 on.
        let asked = if tails.len() < reach { count } else { reach };
        let mut terms = Recurrence { forcing: &tails, kernel: &tails[1..] }.solve(asked - 1, work, hint)?;
        let complete = terms.tail_ratio > 0.0 || terms.mass.len() + 1 < asked || asked == count;
        if complete {
            terms.mass.insert(0, terms.mass.first().map_or(1.0, |first| first / tails[0].max(f64::MIN_POSITIVE)));
            return Ok(terms);
        }
        if reach >= PATIENCE {
            work.expect((count as f64).powi(2) / 2.0, hint)?;
        }
        reach = count.min(4 * reach);
    }
}

/// x_0 … x_(count−1), adding up to 1, without the negligible terms at either end. `None` if there are too many.
pub(super) fn closed(shape: &Shape, rate: f64, count: usize, work: &Work, hint: BudgetHint) -> Result<Option<Pmf>> {
    // By Jensen's inequality, P(A = 0) is at least e^(−rate).
    if rate > -LEAST_CHANCE.ln() {
        work.spend(shape.discount_cost(), hint)?;
        let (none, kept) = (shape.discount(rate), count.min(4));
        if none < LEAST_CHANCE {
            return Ok(Some(Pmf::new(count - kept, (0..kept as i32).rev().map(|power| none.powi(power)).collect())));
        }
    }
    let reach = if count > MAX_ROOM { PATIENCE } else { count };
    let Pmf { mut mass, tail_ratio: ratio, .. } = open(shape, rate, reach, work, hint)?;
    let rest_counts = mass[mass.len() - 1] * (reach as f64).powi(3) > 1e-9 * mass[0];
    if reach < count && ratio == 0.0 && rest_counts {
        return Ok(None);
    }
    let (mut first, left) = (0, count - mass.len());
    if ratio > 0.0 {
        let run = left.min((600.0 / ratio.ln().abs()).ceil() as usize);
        work.spend(30.0 * run as f64, hint)?;
        let mut term = mass[mass.len() - 1];
        if ratio > 1.0 {
            let shrink = ratio.powf(-(run as f64) / 2.0);
            term *= shrink;
            mass.iter_mut().for_each(|earlier| *earlier *= shrink);
            if run < left {
                (mass, first) = (Vec::new(), count - run);
            }
        }
        mass.reserve_exact(run + 1);
        mass.extend((0..run).map(|_| {
            term *= ratio;
            term
        }));
    }
    let total: f64 = mass.iter().sum();
    mass.iter_mut().for_each(|term| *term /= total);
    Ok(Some(Pmf::new(first, mass)))
}
