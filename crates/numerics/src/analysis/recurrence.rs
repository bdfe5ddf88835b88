//! The discrete renewal equation x_n = f_n + Σ_{j ≥ 1} k_j·x_{n−j}, whose solution ends up geometric.

use crate::Pmf;
use crate::dense::dot;
use crate::error::Result;
use crate::work::{BudgetHint, Work};

/// Successive ratios closer than this are equal but for rounding.
const STEADY: f64 = 2e-14;
/// The fewest steady ratios that count as a geometric run.
const MIN_RUN: usize = 24;
/// A little over the largest K, 10⁷; the terms then take 80 MB.
const MAX_TERMS: usize = 10_000_100;
/// Terms are rescaled past this, which leaves room for the next to be 10²⁰⁰ times larger.
const HUGE: f64 = 1e100;

/// All terms are non-negative, so nothing cancels.
pub struct Recurrence<'a> {
    /// f_0, f_1, …; zero past the end.
    pub forcing: &'a [f64],
    /// k_1, k_2, …; zero past the end.
    pub kernel: &'a [f64],
}

impl Recurrence<'_> {
    /// The first `count` terms, or fewer and the ratio of the rest (`tail_ratio`, which may pass 1), or fewer if the
    /// rest underflow. A solution that grows past 1e100 is rescaled, so it is known only up to a factor.
    pub fn solve(&self, count: usize, work: &Work, hint: BudgetHint) -> Result<Pmf> {
        let reversed: Vec<f64> = self.kernel.iter().rev().copied().collect();
        let mut terms: Vec<f64> = Vec::new();
        let (mut scale, mut ratio, mut run, mut live) = (1.0, f64::NAN, 0, 0);
        for n in 0..count {
            let reach = (n - live).min(reversed.len());
            work.spend(if n < MAX_TERMS { 20.0 + reach as f64 } else { f64::INFINITY }, hint)?;
            let forced = self.forcing.get(n).map_or(0.0, |f| f * scale);
            let term = forced + dot(&terms[n - reach..], &reversed[reversed.len() - reach..]);
            if n > 0 && term < 1e-300 {
                break;
            }
            let latest = terms.last().map_or(f64::NAN, |last| term / last);
            (ratio, run) = if (latest / ratio - 1.0).abs() < STEADY { (ratio, run + 1) } else { (latest, 0) };
            terms.push(term);
            if term > HUGE {
                scale /= term;
                terms[live..].iter_mut().for_each(|earlier| *earlier /= term);
                live += terms[live..].iter().take_while(|&&earlier| earlier == 0.0).count();
            }
            if run >= MIN_RUN.max(n / 4) {
                return Ok(Pmf { first: 0, mass: terms, tail_ratio: latest });
            }
        }
        Ok(Pmf::new(0, terms))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fibonacci_settles_on_the_golden_ratio() {
        let terms = Recurrence { forcing: &[1.0], kernel: &[1.0, 1.0] }
            .solve(1 << 30, &Work::full(), BudgetHint("", ""))
            .unwrap();
        assert!(terms.mass.len() < 100 && terms.at(10) == 89.0);
        assert!((terms.tail_ratio - (1.0 + 5f64.sqrt()) / 2.0).abs() < 1e-14);
    }
}
