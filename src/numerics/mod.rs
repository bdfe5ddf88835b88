//! Numerical building blocks that know nothing of queues.

pub(crate) mod analysis;
pub(crate) mod dense;
pub(crate) mod ladder;
mod pmf;

pub(crate) use pmf::Pmf;

/// The greatest common divisor.
#[inline]
pub(crate) fn gcd(mut a: u64, mut b: u64) -> u64 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

/// Both lanes at `value`. Optimised for size, `f64x2::splat` goes through memory, which halves a hot loop's speed.
#[inline(always)]
pub(crate) fn splat(value: f64) -> wide::f64x2 {
    wide::f64x2::new([value, value])
}
