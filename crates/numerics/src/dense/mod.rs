//! Dense matrices: products, linear systems, and subtraction-free elimination for Markov chains.

mod gth;
mod kernel;
mod lu;
mod matrix;
mod scaled;

pub use gth::{FundamentalMatrix, stationary};
pub use kernel::{add_scaled, dot};
pub use lu::Lu;
pub use matrix::Matrix;
pub use scaled::Scaled;

/// Work units for the product of a `rows` × `inner` and an `inner` × `columns` matrix.
pub fn product_cost(rows: usize, inner: usize, columns: usize) -> f64 {
    let [rows, inner, columns] = [rows, inner, columns].map(|size| size as f64);
    0.25 * rows * inner * columns + 2.0 * (rows * inner + inner * columns + rows * columns) + 150.0
}

#[cfg(test)]
mod tests;
