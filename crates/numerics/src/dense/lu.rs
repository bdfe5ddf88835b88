//! Gaussian elimination with partial pivoting.

use super::kernel::{add_rows, add_scaled, update_trailing};
use super::matrix::Matrix;

/// Columns eliminated between two updates of the rest of the matrix.
const PANEL: usize = 24;

/// The factors of P·A = L·U, with L's unit diagonal left out.
pub struct Lu {
    factors: Matrix,
    /// The row of A that stands in each row of the factors.
    order: Vec<usize>,
}

impl Lu {
    /// `None` if the square matrix is singular, or not finite.
    pub fn new(mut factors: Matrix) -> Option<Self> {
        let size = factors.rows();
        let mut order: Vec<usize> = (0..size).collect();
        let cells = factors.cells_mut();
        for first in (0..size).step_by(PANEL) {
            let end = size.min(first + PANEL);
            for k in first..end {
                let magnitude = |row: usize| cells[row * size + k].abs();
                let best = (k + 1..size).fold(k, |best, row| if magnitude(row) > magnitude(best) { row } else { best });
                if !cells[best * size + k].is_normal() {
                    return None;
                }
                order.swap(k, best);
                let (above, below) = cells.split_at_mut((k + 1) * size);
                let pivot_row = &mut above[k * size..];
                if best != k {
                    pivot_row.swap_with_slice(&mut below[(best - k - 1) * size..][..size]);
                }
                for row in below.chunks_exact_mut(size).filter(|row| row[k] != 0.0) {
                    let multiplier = row[k] / pivot_row[k];
                    row[k] = multiplier;
                    add_scaled(&mut row[k + 1..end], -multiplier, &pivot_row[k + 1..end]);
                }
            }
            for k in first + 1..end {
                let (above, row) = cells.split_at_mut(k * size);
                let (multipliers, beyond) = row[..size].split_at_mut(end);
                add_rows(beyond, -1.0, &multipliers[first..k], &above[first * size + end..], size);
            }
            update_trailing(cells, size, first..end, -1.0);
        }
        Some(Self { factors, order })
    }

    /// The row vector row · A⁻¹.
    pub fn solve_row(&self, row: &[f64]) -> Vec<f64> {
        let mut permuted = row.to_vec();
        for k in 0..permuted.len() {
            let value = permuted[k] / self.factors[(k, k)];
            permuted[k] = value;
            add_scaled(&mut permuted[k + 1..], -value, &self.factors.row(k)[k + 1..]);
        }
        let mut solution = vec![0.0; row.len()];
        for k in (0..permuted.len()).rev() {
            let value = permuted[k];
            solution[self.order[k]] = value;
            add_scaled(&mut permuted[..k], -value, self.factors.row(k));
        }
        solution
    }
}
