//! The number A of Poisson events during one random time: α_j = E[e^(−rX)·(rX)^j / j!].

use numerics::analysis::poisson;
use numerics::dense::{add_scaled, dot};
use numerics::error::Result;
use numerics::work::{BudgetHint, Work};

use super::{FAINT, Phases, Shape};

/// Chances below this are dropped.
const NEGLIGIBLE: f64 = 1e-80;

/// The three lists are equally long, and may stop early where the rest is negligible. Each is summed from its far
/// end, so small tails keep their digits.
#[derive(Clone, Debug)]
pub struct Counts {
    /// P(A = j).
    pub exactly: Vec<f64>,
    /// P(A > j).
    pub more: Vec<f64>,
    /// E[(A − j)⁺].
    pub surplus: Vec<f64>,
}

impl Counts {
    /// The first `count` terms for events at `rate`.
    pub fn new(shape: &Shape, rate: f64, count: usize, work: &Work, hint: BudgetHint) -> Result<Self> {
        if let Shape::Phases(_) | Shape::Blend { .. } = shape
            && let Some(phases) = shape.phases(1000).filter(|_| !is_erlang_blend(shape))
        {
            return Self::of_phases(&phases, rate, count, work, hint);
        }
        let nodes = shape.nodes(rate, count);
        work.spend(80.0 * nodes.len() as f64, hint)?;
        let (mut exactly, mut beyond, mut surplus) = (vec![0.0], 0.0, 0.0);
        for (x, weight) in nodes.into_iter().filter(|node| node.1 > NEGLIGIBLE) {
            let mean = rate * x;
            if mean - 20.0 * mean.sqrt() > count as f64 {
                exactly.resize(count, 0.0);
                beyond += weight;
                surplus += weight * (mean - count as f64);
                continue;
            }
            work.spend(150.0 + 300.0 * mean.sqrt(), hint)?;
            let events = poisson(mean, NEGLIGIBLE / weight);
            exactly.resize(exactly.len().max((events.first + events.mass.len()).min(count)), 0.0);
            let (inside, outside) = events.mass.split_at(count.saturating_sub(events.first).min(events.mass.len()));
            add_scaled(&mut exactly[events.first.min(count)..][..inside.len()], weight, inside);
            for (chance, over) in outside.iter().zip(events.first.saturating_sub(count)..) {
                beyond += weight * chance;
                surplus += weight * chance * over as f64;
            }
        }
        // The embedded chains divide by this one, so it needs its digits however small it is.
        if exactly[0] < FAINT {
            work.spend(shape.discount_cost(), hint)?;
            exactly[0] = shape.discount(rate);
        }
        Ok(Self::from_far_end(exactly, beyond, surplus))
    }

    /// With M = r(rI − T)⁻¹: α_j = α·M^j·(rI − T)⁻¹t, P(A ≥ j) = α·M^j·1 and E[(A − j)⁺] = r·α·M^j·(−T)⁻¹1.
    fn of_phases(phases: &Phases, rate: f64, count: usize, work: &Work, hint: BudgetHint) -> Result<Self> {
        work.spend(phases.resolvent_cost(), hint)?;
        let resolvent = phases.resolvent(rate);
        let mut columns = [resolvent.solve(phases.exit.clone()), vec![1.0; phases.len()], phases.remaining.clone()];
        let mut exactly = Vec::new();
        while exactly.len() < count && dot(&phases.start, &columns[1]) > NEGLIGIBLE {
            work.spend(60.0 + 4.0 * phases.len().pow(2) as f64, hint)?;
            exactly.push(dot(&phases.start, &columns[0]));
            columns = columns.map(|mut column| {
                column.iter_mut().for_each(|value| *value *= rate);
                resolvent.solve(column)
            });
        }
        Ok(Self::from_far_end(exactly, dot(&phases.start, &columns[1]), rate * dot(&phases.start, &columns[2])))
    }

    /// `beyond` is P(A ≥ n) and `over` is E[(A − n)⁺], where n is the length of `exactly`.
    fn from_far_end(exactly: Vec<f64>, mut beyond: f64, mut over: f64) -> Self {
        let (mut more, mut surplus) = (exactly.clone(), exactly.clone());
        for j in (0..exactly.len()).rev() {
            over += beyond;
            (more[j], surplus[j]) = (beyond, over);
            beyond += exactly[j];
        }
        Self { exactly, more, surplus }
    }
}

/// Quadrature is cheaper than phases for a blend of long Erlang times.
fn is_erlang_blend(shape: &Shape) -> bool {
    matches!(shape, Shape::Blend { base, .. } if matches!(**base, Shape::Gamma { .. }))
}
