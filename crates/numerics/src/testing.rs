//! What the tests of every layer share.

use proptest::test_runner::{Config as ProptestConfig, RngSeed};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::dense::Matrix;

/// Property tests that try the same cases on every run.
pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() }
}

/// Entries below 1, of which about the share `filled` are not zero.
pub fn random(rows: usize, columns: usize, filled: f64, seed: u64) -> Matrix {
    let mut random = Pcg64Mcg::seed_from_u64(seed);
    Matrix::from_fn(rows, columns, |_, _| if random.random_bool(filled) { random.random() } else { 0.0 })
}

#[track_caller]
pub fn assert_near(got: &[f64], want: &[f64], tolerance: f64) {
    assert_eq!(got.len(), want.len());
    for (at, (got, want)) in got.iter().zip(want).enumerate() {
        assert!((got - want).abs() <= tolerance, "entry {at}: got {got}, want {want}");
    }
}
