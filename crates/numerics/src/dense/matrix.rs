//! A matrix stored row after row.
//!
//! nalgebra stores columns, whereas a chain is read, eliminated and multiplied by rows: one row holds the ways out of
//! one state, and a distribution is a row vector. The `kernel` has the timings of the two products.

use std::ops::{Add, AddAssign, Index, IndexMut, Mul, Sub};

use serde::{Deserialize, Serialize};

use super::kernel;
use super::kernel::{Packed, add_rows, add_scaled};

/// Terms of a product that are summed in one pass, so that a strip stays in the first-level cache.
const DEPTH: usize = 256;
/// With a side shorter than this, packing the factors costs more than it saves.
const PACK_FROM: usize = 12;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Matrix {
    rows: usize,
    columns: usize,
    #[serde(with = "as_block")]
    cells: Vec<f64>,
}

impl PartialEq for Matrix {
    /// The page often compares a shared matrix with itself, which need not visit millions of cells.
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other) || (self.rows, self.columns, &self.cells) == (other.rows, other.columns, &other.cells)
    }
}

/// Sends the cells between threads as one block of bytes, where serde would visit every number.
mod as_block {
    use serde::{Deserialize, Deserializer, Serializer};

    pub fn serialize<S: Serializer>(cells: &[f64], serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_bytes(wide::bytemuck::cast_slice(cells))
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<f64>, D::Error> {
        let bytes = <&[u8]>::deserialize(deserializer)?;
        let mut cells = vec![0.0; bytes.len() / 8];
        wide::bytemuck::cast_slice_mut(&mut cells).copy_from_slice(&bytes[..bytes.len() / 8 * 8]);
        Ok(cells)
    }
}

impl Matrix {
    /// `cells` holds one row after another.
    pub fn new(rows: usize, columns: usize, cells: Vec<f64>) -> Self {
        assert_eq!(cells.len(), rows * columns);
        Self { rows, columns, cells }
    }

    pub fn zeros(rows: usize, columns: usize) -> Self {
        Self::new(rows, columns, vec![0.0; rows * columns])
    }

    pub fn identity(size: usize) -> Self {
        let mut identity = Self::zeros(size, size);
        identity.add_to_diagonal(1.0);
        identity
    }

    pub fn from_fn(rows: usize, columns: usize, mut entry: impl FnMut(usize, usize) -> f64) -> Self {
        let mut cells = Vec::with_capacity(rows * columns);
        for row in 0..rows {
            for column in 0..columns {
                cells.push(entry(row, column));
            }
        }
        Self { rows, columns, cells }
    }

    pub fn rows(&self) -> usize {
        self.rows
    }

    pub fn columns(&self) -> usize {
        self.columns
    }

    pub fn cells(&self) -> &[f64] {
        &self.cells
    }

    pub fn cells_mut(&mut self) -> &mut [f64] {
        &mut self.cells
    }

    pub fn row(&self, row: usize) -> &[f64] {
        &self.cells[row * self.columns..][..self.columns]
    }

    pub fn row_mut(&mut self, row: usize) -> &mut [f64] {
        &mut self.cells[row * self.columns..][..self.columns]
    }

    pub fn row_sums(&self) -> Vec<f64> {
        (0..self.rows).map(|row| self.row(row).iter().sum()).collect()
    }

    /// The rows and columns named in `kept`, in that order.
    pub fn restricted(&self, kept: &[usize]) -> Self {
        Self::from_fn(kept.len(), kept.len(), |row, column| self[(kept[row], kept[column])])
    }

    pub fn scaled(mut self, factor: f64) -> Self {
        self.cells.iter_mut().for_each(|cell| *cell *= factor);
        self
    }

    pub fn add_to_diagonal(&mut self, amount: f64) {
        self.cells.iter_mut().step_by(self.columns + 1).take(self.rows).for_each(|cell| *cell += amount);
    }

    /// self += weight · other.
    pub fn add_scaled(&mut self, weight: f64, other: &Self) {
        assert_eq!((self.rows, self.columns), (other.rows, other.columns));
        add_scaled(&mut self.cells, weight, &other.cells);
    }

    /// self += left · right.
    pub fn add_product(&mut self, left: &Self, right: &Self) {
        assert_eq!((self.rows, left.columns, self.columns), (left.rows, right.rows, right.columns));
        let (rows, inner, columns) = (left.rows, left.columns, right.columns);
        if rows.min(inner).min(columns) < PACK_FROM {
            for row in 0..rows {
                add_rows(self.row_mut(row), left.row(row), &right.cells, columns);
            }
            return;
        }
        for first in (0..inner).step_by(DEPTH) {
            let depth = DEPTH.min(inner - first);
            let left = Packed::left(&left.cells[first..], inner, rows, depth);
            let right = Packed::right(&right.cells[first * columns..], columns, depth, columns);
            kernel::add_product(&mut self.cells, columns, &left, &right);
        }
    }

    /// The row vector row · self.
    pub fn row_times(&self, row: &[f64]) -> Vec<f64> {
        let mut product = Vec::new();
        self.row_times_into(row, &mut product);
        product
    }

    /// The same, in place of what `product` held.
    pub fn row_times_into(&self, row: &[f64], product: &mut Vec<f64>) {
        product.clear();
        product.resize(self.columns, 0.0);
        add_rows(product, row, &self.cells, self.columns);
    }
}

impl Index<(usize, usize)> for Matrix {
    type Output = f64;

    #[inline]
    fn index(&self, (row, column): (usize, usize)) -> &f64 {
        &self.cells[row * self.columns + column]
    }
}

impl IndexMut<(usize, usize)> for Matrix {
    #[inline]
    fn index_mut(&mut self, (row, column): (usize, usize)) -> &mut f64 {
        &mut self.cells[row * self.columns + column]
    }
}

impl Mul for &Matrix {
    type Output = Matrix;

    fn mul(self, right: Self) -> Matrix {
        let mut product = Matrix::zeros(self.rows, right.columns);
        product.add_product(self, right);
        product
    }
}

impl AddAssign<&Matrix> for Matrix {
    fn add_assign(&mut self, other: &Matrix) {
        self.add_scaled(1.0, other);
    }
}

impl Add<&Matrix> for Matrix {
    type Output = Matrix;

    fn add(mut self, other: &Matrix) -> Matrix {
        self += other;
        self
    }
}

impl Sub<&Matrix> for Matrix {
    type Output = Matrix;

    fn sub(mut self, other: &Matrix) -> Matrix {
        self.add_scaled(-1.0, other);
        self
    }
}
