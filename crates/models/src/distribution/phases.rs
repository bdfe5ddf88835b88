//! A phase-type time: how long a Markov chain takes to leave its phases.

use std::ops::{Add, Div, Mul};
use std::sync::OnceLock;

use numerics::analysis::MatrixExp;
use numerics::dense::{Matrix, dot};
use serde::{Deserialize, Serialize};

use super::Atoms;

/// Holds only phases that can be reached, with rates scaled to mean 1.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Phases {
    /// α: the chance of starting in each phase.
    pub start: Vec<f64>,
    /// From, to and rate, ordered by the first.
    pub moves: Vec<(usize, usize, f64)>,
    /// The rate of finishing from each phase.
    pub exit: Vec<f64>,
    /// The mean time left from each phase.
    pub remaining: Vec<f64>,
    pub(super) moments: [f64; 5],
    #[serde(skip)]
    exponential: OnceLock<MatrixExp>,
}

impl PartialEq for Phases {
    fn eq(&self, other: &Self) -> bool {
        (&self.start, &self.moves, &self.exit) == (&other.start, &other.moves, &other.exit)
    }
}

impl Phases {
    /// The diagonal of `rates` is ignored. Where some phase never leads out, the moments are not finite.
    pub fn new(start: &[f64], rates: &Matrix, exit: &[f64]) -> Self {
        let mut kept: Vec<usize> = (0..start.len()).filter(|&i| start[i] > 0.0).collect();
        let mut explored = 0;
        while let Some(&from) = kept.get(explored) {
            let found: Vec<usize> =
                (0..start.len()).filter(|to| rates[(from, *to)] > 0.0 && !kept.contains(to)).collect();
            kept.extend(found);
            explored += 1;
        }
        kept.sort_unstable();
        let (size, total) = (kept.len(), start.iter().sum::<f64>());
        let arcs = (0..size * size).map(|at| (at / size, at % size, rates[(kept[at / size], kept[at % size])]));
        let mut phases = Self {
            start: kept.iter().map(|&i| start[i] / total).collect(),
            moves: arcs.filter(|&(from, to, rate)| from != to && rate > 0.0).collect(),
            exit: kept.iter().map(|&i| exit[i]).collect(),
            remaining: Vec::new(),
            moments: [1.0; 5],
            exponential: OnceLock::new(),
        };
        let mean = dot(&phases.start, &phases.resolvent(0.0).solve(vec![1.0; size]));
        phases.moves.iter_mut().for_each(|arc| arc.2 *= mean);
        phases.exit.iter_mut().for_each(|rate| *rate *= mean);
        // E[Xⁿ] = n!·α(−T)⁻ⁿ1.
        let inverse = phases.resolvent(0.0);
        phases.remaining = inverse.solve(vec![1.0; size]);
        let mut column = phases.remaining.clone();
        for n in 2..phases.moments.len() {
            column = inverse.solve(column.iter().map(|value| value * n as f64).collect());
            phases.moments[n] = dot(&phases.start, &column);
        }
        phases
    }

    /// A matrix-exponential time of mean 1, whose chances and rates may be negative. It is for solvers, and is no shape.
    pub fn signed(start: Vec<f64>, moves: Vec<(usize, usize, f64)>, exit: Vec<f64>) -> Self {
        Self { start, moves, exit, remaining: Vec::new(), moments: [f64::NAN; 5], exponential: OnceLock::new() }
    }

    /// Phases one after another, each entered with its chance in `go_on`.
    pub(super) fn in_series(rates: &[f64], go_on: &[f64]) -> Self {
        let size = rates.len();
        let start: Vec<f64> = (0..size).map(|i| f64::from(i == 0)).collect();
        let exit: Vec<f64> = (0..size).map(|i| rates[i] * (1.0 - go_on.get(i).unwrap_or(&0.0))).collect();
        Self::new(
            &start,
            &Matrix::from_fn(size, size, |i, j| if j == i + 1 { rates[i] * go_on[i] } else { 0.0 }),
            &exit,
        )
    }

    /// One copy of the phases for each of `scales`.
    pub(super) fn blended(&self, scales: &Atoms) -> Self {
        let size = self.len() * scales.len();
        let (mut start, mut rates, mut exit) = (Vec::new(), Matrix::zeros(size, size), Vec::new());
        for (scale, chance) in scales.iter() {
            for &(from, to, rate) in &self.moves {
                rates[(start.len() + from, start.len() + to)] = rate / scale;
            }
            start.extend(self.start.iter().map(|p| p * chance));
            exit.extend(self.exit.iter().map(|rate| rate / scale));
        }
        Self::new(&start, &rates, &exit)
    }

    #[expect(clippy::len_without_is_empty, reason = "there is always at least one")]
    pub fn len(&self) -> usize {
        self.start.len()
    }

    /// The total rate of leaving each phase.
    pub fn leaving(&self) -> Vec<f64> {
        let mut total = self.exit.clone();
        self.moves.iter().for_each(|&(from, _, rate)| total[from] += rate);
        total
    }

    /// The mean number of phases passed through.
    pub fn mean_steps(&self) -> f64 {
        dot(&self.start, &self.resolvent(0.0).solve(self.leaving()))
    }

    /// The sub-generator T.
    pub fn generator(&self) -> Matrix {
        let leaving = self.leaving();
        let mut generator = Matrix::from_fn(self.len(), self.len(), |i, j| if i == j { -leaving[i] } else { 0.0 });
        self.moves.iter().for_each(|&(from, to, rate)| generator[(from, to)] = rate);
        generator
    }

    /// α·e^(Tx): the chance of being in each phase at time x.
    pub(super) fn occupancy(&self, x: f64) -> Vec<f64> {
        let mut chances = self.exponential.get_or_init(|| MatrixExp::new(self.generator())).advance(&self.start, x);
        chances.iter_mut().for_each(|chance| *chance = chance.max(0.0));
        chances
    }

    /// Factorises sI − T. As in GTH elimination, each pivot is a sum of rates, so nothing cancels.
    pub(super) fn resolvent<S: Scalar>(&self, s: S) -> Resolvent<S> {
        let (size, zero) = (self.len(), S::from(0.0));
        let mut cells = vec![zero; size * size];
        self.moves.iter().for_each(|&(from, to, rate)| cells[from * size + to] = rate.into());
        let mut leak: Vec<S> = self.exit.iter().map(|&rate| s + rate.into()).collect();
        for k in 0..size {
            let pivot = cells[k * size..][k + 1..size].iter().fold(leak[k], |sum, &rate| sum + rate);
            cells[k * size + k] = pivot;
            for i in k + 1..size {
                if cells[i * size + k] != zero {
                    let share = cells[i * size + k] / pivot;
                    cells[i * size + k] = share;
                    leak[i] = leak[i] + share * leak[k];
                    for j in k + 1..size {
                        cells[i * size + j] = cells[i * size + j] + share * cells[k * size + j];
                    }
                }
            }
        }
        Resolvent { cells }
    }

    /// The work of one factorisation, at worst.
    pub(super) fn resolvent_cost(&self) -> f64 {
        let size = self.len() as f64;
        let loops = self.moves.iter().any(|arc| arc.1 < arc.0);
        150.0 + size * size * if loops { size + 4.0 } else { 4.0 }
    }
}

/// A real or a complex number.
pub(super) trait Scalar:
    Copy + PartialEq + From<f64> + Add<Output = Self> + Mul<Output = Self> + Div<Output = Self>
{
}

impl Scalar for f64 {}
impl Scalar for numerics::analysis::Complex {}

pub(super) struct Resolvent<S> {
    cells: Vec<S>,
}

impl<S: Scalar> Resolvent<S> {
    /// (sI − T)⁻¹·`column`.
    pub fn solve(&self, mut column: Vec<S>) -> Vec<S> {
        let size = column.len();
        for i in 0..size {
            column[i] = (0..i).fold(column[i], |sum, k| sum + self.cells[i * size + k] * column[k]);
        }
        for i in (0..size).rev() {
            let row = &self.cells[i * size..][..size];
            column[i] = (i + 1..size).fold(column[i], |sum, j| sum + row[j] * column[j]) / row[i];
        }
        column
    }
}
