//! Numerical building blocks that know nothing of queues.

pub mod analysis;
pub mod birth_death;
pub mod deferred;
pub mod dense;
pub mod error;
pub mod order;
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

/// Both lanes at `value`. Optimised for size, `f64x2::splat` goes through memory, which halves a hot loop's speed.
#[inline(always)]
pub fn splat(value: f64) -> wide::f64x2 {
    wide::f64x2::new([value, value])
}
