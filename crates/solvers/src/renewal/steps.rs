//! The renewal function of an interval with finitely many values: every time at which an event can fall, in order.

use std::sync::Arc;

use models::distribution::Atoms;
use numerics::error::Result;
use numerics::work::Work;

use super::BUDGET_HINT;

/// The most times listed, and the most of times × values.
const MAX_TIMES: usize = 1_000_000;
/// Each time is extended by each value, so this bounds the work as [`MAX_TIMES`] does the memory.
const MAX_PAIRS: usize = 40_000_000;
/// Times closer than this share of their size are one time, reached in different orders.
const SAME: f64 = 1e-11;

pub(super) struct Steps {
    atoms: Arc<Atoms>,
    span: Option<f64>,
    /// Each positive value, its chance, and the first listed time that it has yet to be added to.
    values: Vec<(f64, f64, usize)>,
    /// Each time, with the mean number of events there and up to there. The start counts as an event.
    times: Vec<(f64, f64, f64)>,
    /// The last time at which the jump differed from the lattice's span, which Blackwell's theorem makes its limit.
    unsettled: f64,
}

impl Steps {
    pub fn new(atoms: Arc<Atoms>) -> Self {
        let values: Vec<_> =
            atoms.iter().filter(|atom| atom.0 > 1e-13 * atoms.range().1).map(|(value, p)| (value, p, 0)).collect();
        // An interval of zero repeats the event, a geometric number of times.
        let repeats = 1.0 / values.iter().map(|value| value.1).sum::<f64>();
        Self { span: atoms.span(), atoms, values, times: vec![(0.0, repeats, repeats)], unsettled: 0.0 }
    }

    /// m(x), or `None` if too many times come before x.
    pub fn count(&mut self, x: f64, work: &Work) -> Result<Option<f64>> {
        // Off a lattice, each time carries the rounding of all the sums before it.
        let x = x * (1.0 + if self.span.is_some() { 1e-13 } else { SAME });
        loop {
            let reached = self.times[self.times.len() - 1].0;
            if reached > x * (1.0 + SAME) {
                return Ok(Some(self.times[self.times.partition_point(|time| time.0 <= x) - 1].2 - 1.0));
            }
            if let Some(span) = self.span.filter(|_| reached - self.unsettled >= self.atoms.range().1 && x >= reached) {
                let offset = (span + self.atoms.second_moment()) / 2.0 - 1.0;
                return Ok(Some((x / span).floor() * span + offset));
            }
            if self.times.len() >= MAX_TIMES.min(MAX_PAIRS / self.values.len()) {
                return Ok(None);
            }
            self.list_next(work)?;
        }
    }

    /// The latest time listed, with the mean number of events there and up to there. The start counts as an event.
    pub fn latest(&self) -> (f64, f64, f64) {
        self.times[self.times.len() - 1]
    }

    /// The work of listing one more time.
    pub fn cost(&self) -> f64 {
        10.0 + 4.0 * self.values.len() as f64
    }

    pub fn list_next(&mut self, work: &Work) -> Result<()> {
        work.spend(self.cost(), BUDGET_HINT)?;
        let earliest = self.values.iter().map(|&(value, _, from)| self.times[from].0 + value).fold(f64::MAX, f64::min);
        let mut events = 0.0;
        for (value, chance, from) in &mut self.values {
            if self.times[*from].0 + *value <= earliest * (1.0 + SAME) {
                events += *chance * self.times[*from].1 * self.times[0].1;
                *from += 1;
            }
        }
        let time = self.span.map_or(earliest, |span| (earliest / span).round() * span);
        let (before, _, so_far) = self.latest();
        if self.span.is_none_or(|span| (events / span - 1.0).abs() > 1e-10 || time - before > 1.5 * span) {
            self.unsettled = time;
        }
        self.times.push((time, events, so_far + events));
        Ok(())
    }
}
