//! Dense matrices: products, linear systems, and subtraction-free elimination for Markov chains.

mod gth;
mod kernel;
mod lu;
mod matrix;
mod scaled;

pub(crate) use gth::{Leaky, stationary};
pub(crate) use kernel::{add_scaled, dot};
pub(crate) use lu::Lu;
pub(crate) use matrix::Matrix;
pub(crate) use scaled::Scaled;

/// Work units for the product of a `rows` × `inner` and an `inner` × `columns` matrix.
pub(crate) fn product_cost(rows: usize, inner: usize, columns: usize) -> f64 {
    let [rows, inner, columns] = [rows, inner, columns].map(|size| size as f64);
    0.25 * rows * inner * columns + 2.0 * (rows * inner + inner * columns + rows * columns) + 150.0
}

#[cfg(test)]
pub(crate) mod tests;
