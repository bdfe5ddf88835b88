//! Linear systems, by nalgebra's Gaussian elimination with partial pivoting.

use nalgebra::{DMatrix, DVector, Dyn, LU};

use super::matrix::Matrix;

impl Matrix {
    /// The inverse; all NaN if there is none.
    pub fn inverted(&self) -> Self {
        let size = self.rows();
        let inverse = DMatrix::from_column_slice(size, size, self.cells()).lu().try_inverse();
        Self::new(size, size, inverse.map_or_else(|| vec![f64::NAN; size * size], |inverse| inverse.data.into()))
    }
}

/// The factors of a square matrix A, for solving x·A = b.
pub struct Lu(LU<f64, Dyn, Dyn>);

impl Lu {
    /// `None` if the matrix is singular, or not finite.
    pub fn new(matrix: &Matrix) -> Option<Self> {
        // nalgebra reads the rows as columns, and so factorises Aᵀ, which is what a row vector needs.
        let factors = DMatrix::from_column_slice(matrix.columns(), matrix.rows(), matrix.cells()).lu();
        factors.u().diagonal().iter().all(|pivot| pivot.is_normal()).then_some(Self(factors))
    }

    /// The row vector row · A⁻¹.
    pub fn solve_row(&self, row: &[f64]) -> Vec<f64> {
        let mut solution = DVector::from_column_slice(row);
        // It fails only on a zero pivot, which `new` has ruled out.
        self.0.solve_mut(&mut solution);
        solution.data.into()
    }
}
