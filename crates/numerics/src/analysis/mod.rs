//! Special functions, root finding, matrix exponentials and transform inversion.

mod fft;
pub mod gauss;
mod inversion;
mod matrix_exp;
mod panel;
mod recurrence;
mod special;
mod spectrum;
mod weights;

pub use fft::Fft;
pub use inversion::{Contour, Inverse};
pub use matrix_exp::MatrixExp;
pub use panel::Panel;
pub use recurrence::Recurrence;
pub use special::{Complex, exp, exp_remainder, gamma_tail, ln_1p, ln_remainder, normal_tail, one_minus_exp};
pub use spectrum::{Sampling, Spectrum, Tail};
pub use weights::{binomial, convolve, poisson};

/// Where `f` changes sign between `low` and `high`, to rounding error. It is regula falsi with the correction of
/// Anderson and Björck (1973), "A new high order method of regula falsi type for computing a root of an equation",
/// and a bisection whenever three steps have not halved the bracket.
pub fn root(mut f: impl FnMut(f64) -> f64, low: f64, high: f64) -> f64 {
    let (mut old, mut new) = ((low, f(low)), (high, f(high)));
    let mut width = f64::INFINITY;
    for step in 1..400 {
        if old.1 == 0.0 || (old.1 > 0.0) == (new.1 > 0.0) {
            return if old.1.abs() < new.1.abs() { old.0 } else { new.0 };
        }
        let mut x = (old.0 * new.1 - new.0 * old.1) / (new.1 - old.1);
        if (x - new.0).abs() <= 2.0 * f64::EPSILON * x.abs() {
            return x;
        }
        if step % 4 == 0 {
            if (new.0 - old.0).abs() > width / 2.0 {
                x = (old.0 + new.0) / 2.0;
            }
            width = (new.0 - old.0).abs();
        }
        let value = f(x);
        if (value > 0.0) == (new.1 > 0.0) {
            let shrink = 1.0 - value / new.1;
            old.1 *= if shrink > 0.0 { shrink } else { 0.5 };
        } else {
            old = new;
        }
        new = (x, value);
    }
    new.0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_root_takes_few_steps_and_is_exact_to_rounding() {
        let mut calls = 0;
        let cube = |x: f64| {
            calls += 1;
            x.powi(3) - 2.0
        };
        assert!((root(cube, 0.0, 2.0) - 2f64.cbrt()).abs() < 1e-15);
        assert!(calls < 16, "{calls}");
        assert!((root(|x| x.powf(0.1) - 0.1, 0.0, 1.0) / 1e-10 - 1.0).abs() < 1e-12);
    }
}
