//! Non-negative numbers far beyond a double's range, for products of thousands of rate ratios.

use std::iter::Sum;
use std::ops::{Add, AddAssign, Div, Mul};

/// 2²⁵⁶. Scaling by a power of two is exact.
const BASE: f64 = f64::from_bits((1023 + 256) << 52);
/// 2¹²⁸: digits stay between its reciprocal and itself.
const REACH: f64 = f64::from_bits((1023 + 128) << 52);

/// digits · BASE^power. Each value has one form, so the derived order is the numerical one.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Scaled {
    power: i32,
    digits: f64,
}

impl Scaled {
    pub const ZERO: Self = Self { power: i32::MIN / 2, digits: 0.0 };
    pub const ONE: Self = Self { power: 0, digits: 1.0 };

    #[inline]
    pub fn new(value: f64) -> Self {
        Self::from_parts(value, 0)
    }

    #[inline]
    fn from_parts(digits: f64, power: i32) -> Self {
        if (1.0 / REACH..REACH).contains(&digits) { Self { power, digits } } else { Self::shifted(digits, power) }
    }

    fn shifted(digits: f64, mut power: i32) -> Self {
        if digits.is_nan() || digits <= 0.0 {
            return Self::ZERO;
        }
        let mut digits = digits.min(f64::MAX);
        while digits >= REACH {
            (digits, power) = (digits / BASE, power + 1);
        }
        while digits < 1.0 / REACH {
            (digits, power) = (digits * BASE, power - 1);
        }
        Self { power, digits }
    }

    #[inline]
    pub fn is_zero(self) -> bool {
        self.digits == 0.0
    }

    /// The nearest double, which may be zero or infinite.
    pub fn value(self) -> f64 {
        let factor = if self.power < 0 { 1.0 / BASE } else { BASE };
        (0..self.power.unsigned_abs().min(5)).fold(self.digits, |value, _| value * factor)
    }
}

impl Add for Scaled {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let (large, small) = if self.power >= other.power { (self, other) } else { (other, self) };
        match large.power - small.power {
            0 => Self::from_parts(large.digits + small.digits, large.power),
            1 => Self::from_parts(large.digits + small.digits / BASE, large.power),
            _ => large,
        }
    }
}

impl AddAssign for Scaled {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Mul for Scaled {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        Self::from_parts(self.digits * other.digits, self.power + other.power)
    }
}

impl Div for Scaled {
    type Output = Self;

    /// The divisor must not be zero.
    #[inline]
    fn div(self, other: Self) -> Self {
        Self::from_parts(self.digits / other.digits, self.power - other.power)
    }
}

impl Sum for Scaled {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}
