//! The discrete Fourier transform, for lengths that are powers of two. Naming one algorithm keeps the download small.

use rustfft::algorithm::Radix4;
use rustfft::{Fft as _, FftDirection};

use super::Complex;

pub struct Fft(Radix4<f64>);

impl Fft {
    pub fn new(length: usize) -> Self {
        Self(Radix4::new(length, FftDirection::Forward))
    }

    /// The work of one transform.
    pub fn cost(length: usize) -> f64 {
        length as f64 * (10.0 + 2.0 * f64::from(length.ilog2()))
    }

    pub fn forward(&self, values: &mut [Complex]) {
        self.0.process(values);
    }

    pub fn inverse(&self, values: &mut [Complex]) {
        let scale = 1.0 / values.len() as f64;
        values[1..].reverse();
        self.0.process(values);
        values.iter_mut().for_each(|value| *value *= scale);
    }
}
