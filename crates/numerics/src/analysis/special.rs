//! Functions that keep their relative accuracy where the obvious formula cancels.

use statrs::function::gamma::{checked_gamma_ur, ln_gamma};

pub type Complex = nalgebra::Complex<f64>;

/// Below this size, a few terms of a series reach rounding error.
const SERIES: f64 = 0.03;

/// e^z.
pub fn exp(z: Complex) -> Complex {
    if z.re < -745.0 {
        return Complex::default();
    }
    let (sin, cos) = z.im.sin_cos();
    Complex::new(cos, sin) * z.re.exp()
}

/// 1 − e^(−z), for Re z ≥ 0.
pub fn one_minus_exp(z: Complex) -> Complex {
    if z.re > 40.0 {
        return 1.0.into();
    }
    if z.l1_norm() < SERIES {
        return z - exp_remainder(z);
    }
    let lost = -(-z.re).exp_m1();
    if z.im == 0.0 {
        return lost.into();
    }
    let (sin, cos) = (z.im / 2.0).sin_cos();
    let turn = 2.0 * sin * (1.0 - lost);
    Complex::new(lost + turn * sin, turn * cos)
}

/// e^(−z) − 1 + z, for Re z ≥ 0.
pub fn exp_remainder(z: Complex) -> Complex {
    const FACTORS: [f64; 7] = [1.0 / 40320.0, 1.0 / 5040.0, 1.0 / 720.0, 1.0 / 120.0, 1.0 / 24.0, 1.0 / 6.0, 0.5];
    if z.l1_norm() >= SERIES {
        return z - one_minus_exp(z);
    }
    z * z * FACTORS.iter().fold(Complex::default(), |rest, factor| factor - z * rest)
}

/// z − ln(1 + z).
pub fn ln_remainder(z: Complex) -> Complex {
    if z.l1_norm() >= SERIES {
        return z - ln_1p(z);
    }
    z * z * (2..12).rev().fold(Complex::default(), |rest, n| 1.0 / f64::from(n) - z * rest)
}

/// ln(1 + z), for z not close to −1.
pub fn ln_1p(z: Complex) -> Complex {
    let modulus =
        if z.l1_norm() < 1.0 { (2.0 * z.re + z.norm_sqr()).ln_1p() / 2.0 } else { (1.0 + z.re).hypot(z.im).ln() };
    Complex::new(modulus, z.im.atan2(1.0 + z.re))
}

/// P(X > x) for a gamma variable of shape `k` and rate 1.
pub fn gamma_tail(k: f64, x: f64) -> f64 {
    match x {
        ..=0.0 => 1.0,
        // The library takes so small an x for zero, although a small k has much of its mass there.
        ..1e-14 => -(k * x.ln() - ln_gamma(k + 1.0)).exp_m1(),
        _ => checked_gamma_ur(k, x).unwrap_or(0.0).clamp(0.0, 1.0),
    }
}

/// P(Z > z) for a standard normal variable.
pub fn normal_tail(z: f64) -> f64 {
    let outside = gamma_tail(0.5, z * z / 2.0) / 2.0;
    if z > 0.0 { outside } else { 1.0 - outside }
}
