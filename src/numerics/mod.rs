//! Numerical building blocks that know nothing of queues.

pub(crate) mod analysis;
pub(crate) mod dense;
pub(crate) mod ladder;
mod pmf;

pub(crate) use pmf::Pmf;

/// Both lanes at `value`. Optimised for size, `f64x2::splat` goes through memory, which halves a hot loop's speed.
#[inline(always)]
pub(crate) fn splat(value: f64) -> wide::f64x2 {
    wide::f64x2::new([value, value])
}

/// The greatest of `values`, and at least 0.
pub(crate) fn greatest(values: &[f64]) -> f64 {
    let (pairs, odd) = values.as_chunks();
    let mut best = splat(odd.first().copied().unwrap_or(0.0));
    for &pair in pairs {
        best = best.fast_max(wide::f64x2::new(pair));
    }
    let [left, right] = best.to_array();
    left.max(right).max(0.0)
}

/// The first and the last place at which `values` exceeds `floor`.
pub(crate) fn ends_above(values: &[f64], floor: f64) -> Option<(usize, usize)> {
    let (mut low, mut end) = (0, values.len());
    while low < end && values[low] <= floor {
        low += 1;
    }
    while low < end && values[end - 1] <= floor {
        end -= 1;
    }
    (low < end).then(|| (low, end - 1))
}
