//! Numerical building blocks that know nothing of queues.

pub mod analysis;
pub mod birth_death;
pub mod deferred;
pub mod dense;
pub mod error;
mod pmf;
#[cfg(any(test, feature = "testing"))]
pub mod testing;
pub mod work;

pub use pmf::Pmf;

/// The greatest common divisor.
#[inline]
pub fn gcd(mut a: u64, mut b: u64) -> u64 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

/// The positions of `keys` from the least key to the greatest. Equal keys keep their order.
pub fn ranking(keys: &[f64]) -> Vec<usize> {
    let mut positions: Vec<usize> = (0..keys.len()).collect();
    positions.sort_unstable_by(|&a, &b| keys[a].total_cmp(&keys[b]).then(a.cmp(&b)));
    positions
}
