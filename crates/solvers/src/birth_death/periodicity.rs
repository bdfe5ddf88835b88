//! Whether the rates repeat as n grows, read from their formulas.
//!
//! A few neighbouring states say nothing of rates that rise and fall, so the tests of the tail need the period.

use std::f64::consts::TAU;

use models::birth_death::BirthDeath;
use models::expression::{Binary, Expression, Unary};
use numerics::gcd;

/// A longer period is too dear to average over, and is sampled instead.
const MAX_PERIOD: u64 = 100_000;
/// Longer stairs that only ever climb, or only fall, are taken for a smooth curve.
const SHORT_STAIRS: u64 = 100;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Periodicity {
    /// States this far apart have smoothly changing rates; `None` if there is no such step, as with sin n.
    pub period: Option<u64>,
    /// The length of the longest wave, whole or not.
    pub wave: f64,
}

impl Periodicity {
    pub const SMOOTH: Self = Self { period: Some(1), wave: 0.0 };
    const IRREGULAR: Self = Self { period: None, wave: 0.0 };

    pub fn of(model: &BirthDeath) -> Self {
        let Subformula { periodicity, has_waves, .. } = Subformula::of(&model.birth).with(Subformula::of(&model.death));
        if has_waves || periodicity.period.is_some_and(|period| period <= SHORT_STAIRS) {
            periodicity
        } else {
            Self::SMOOTH
        }
    }

    /// Of something that goes through so many `cycles` from one state to the next.
    fn repeating(cycles: Option<f64>) -> Self {
        let Some(cycles) = cycles.map(f64::abs).filter(|cycles| cycles.is_finite()) else { return Self::IRREGULAR };
        let step = (cycles - cycles.round()).abs();
        // The least denominator that fits is a convergent of the continued fraction.
        let (mut rest, mut before, mut period) = (step, 0.0, 1.0);
        let fits = |period: f64| (step * period - (step * period).round()).abs() <= 1e-15 * cycles * period;
        while !fits(period) && period <= MAX_PERIOD as f64 {
            (before, period) = (period, rest.recip().floor() * period + before);
            rest = rest.recip().fract();
        }
        let wave = if period > 1.0 { step.recip() } else { 0.0 };
        Self { period: (period <= MAX_PERIOD as f64).then_some(period as u64), wave }
    }

    fn and(self, other: Self) -> Self {
        let period = self.period.zip(other.period).map(|(a, b)| a / gcd(a, b) * b);
        let wave = self.wave.max(other.wave).max(period.filter(|&period| period > 1).unwrap_or(0) as f64);
        Self { period: period.filter(|&period| period <= MAX_PERIOD), wave }
    }

    /// The most whole periods that fit in about `states`, and at least one.
    pub fn whole(self, states: u64) -> u64 {
        self.period.map_or(states, |period| period * (states / period).max(1))
    }

    /// How many states in a row must be negligible to show that no later one matters.
    pub fn lull(self) -> u64 {
        self.period.map_or((4.0 * self.wave).clamp(2e4, 1e12) as u64, |period| period - 1)
    }
}

/// What is known of a part of a formula.
#[derive(Clone, Copy)]
struct Subformula {
    /// Set if it is this multiple of n, plus something that only repeats.
    slope: Option<f64>,
    periodicity: Periodicity,
    /// Whether it may rise and fall, which plain stairs such as floor(n/10) do not.
    has_waves: bool,
    /// Whether it holds steps of uneven length, as floor(√n) does.
    is_uneven: bool,
}

impl Subformula {
    const CONSTANT: Self =
        Self { slope: Some(0.0), periodicity: Periodicity::SMOOTH, has_waves: false, is_uneven: false };

    fn of(expression: &Expression) -> Self {
        match expression {
            Expression::Number(_) => Self::CONSTANT,
            Expression::State => Self { slope: Some(1.0), ..Self::CONSTANT },
            Expression::Unary(operation, operand) => Self::of(operand).under(*operation),
            Expression::Binary(operation, operands) => Self::of_binary(*operation, operands),
            Expression::Choice(parts) => parts.iter().map(Self::of).fold(Self::CONSTANT, Self::with),
        }
    }

    fn has_no_trend(self) -> bool {
        self.slope == Some(0.0)
    }

    /// Any function of both.
    fn with(self, other: Self) -> Self {
        Self {
            slope: (self.has_no_trend() && other.has_no_trend()).then_some(0.0),
            periodicity: self.periodicity.and(other.periodicity),
            has_waves: self.has_waves || other.has_waves,
            is_uneven: self.is_uneven || other.is_uneven,
        }
    }

    /// A function of it that comes round whenever it has grown by `length`.
    fn wrapped(self, length: f64) -> Self {
        let periodicity = self.periodicity.and(Periodicity::repeating(self.slope.map(|slope| slope / length)));
        Self { periodicity, has_waves: true, ..Self::CONSTANT }
    }

    fn under(self, operation: Unary) -> Self {
        let plain = self.with(Self::CONSTANT);
        match operation {
            Unary::Negative => Self { slope: self.slope.map(|slope| -slope), ..plain },
            Unary::Sin | Unary::Cos => self.wrapped(TAU),
            Unary::Floor | Unary::Ceil | Unary::Round if self.slope.is_none() => Self { is_uneven: true, ..plain },
            Unary::Floor | Unary::Ceil | Unary::Round => {
                Self { slope: self.slope, periodicity: self.wrapped(1.0).periodicity, ..plain }
            }
            _ => plain,
        }
    }

    fn of_binary(operation: Binary, operands: &[Expression; 2]) -> Self {
        use Binary::*;
        use Expression::Number;
        let (left, right) = (Self::of(&operands[0]), Self::of(&operands[1]));
        let mut both = left.with(right);
        // Stairs set against the curve that they follow leave a sawtooth.
        let opposes = !matches!(operation, Plus | Times | Power | Min | Max | And | Or);
        if !left.has_no_trend() && !right.has_no_trend() {
            both.periodicity =
                if opposes && both.is_uneven { both.periodicity.and(Periodicity::IRREGULAR) } else { both.periodicity };
            both.has_waves |= (opposes || operation == Plus) && both.periodicity != Periodicity::SMOOTH;
        }
        let sum = |sign: f64| {
            let slopes = left.slope.zip(right.slope.map(|slope| sign * slope));
            slopes.map(|(a, b)| if (a + b).abs() <= 4.0 * f64::EPSILON * a.abs() { 0.0 } else { a + b })
        };
        match (operation, operands) {
            (Plus, _) => Self { slope: sum(1.0), ..both },
            (Minus, _) => Self { slope: sum(-1.0), ..both },
            (Times, [Number(factor), _]) => Self { slope: right.slope.map(|slope| slope * factor), ..both },
            (Times, [_, Number(factor)]) => Self { slope: left.slope.map(|slope| slope * factor), ..both },
            (Over, [_, Number(divisor)]) => Self { slope: left.slope.map(|slope| slope / divisor), ..both },
            (Modulo, [_, Number(length)]) => left.wrapped(*length),
            (Modulo, _) if !left.has_no_trend() => Self { slope: None, ..both }.wrapped(1.0),
            (Power, [Number(-1.0), _]) => right.wrapped(2.0),
            (Power, [Number(..0.0), _]) => Self { slope: None, ..right.wrapped(2.0) },
            _ => both,
        }
    }
}

/// The formula as a + bn, if it is written as one.
pub(super) fn line(expression: &Expression) -> Option<(f64, f64)> {
    let part = Subformula::of(expression);
    part.slope.filter(|_| part.periodicity == Periodicity::SMOOTH).map(|slope| (expression.at(0.0), slope))
}

/// For each of `states`, the formula with its waves held at their values there, which leaves only the trend.
pub(super) fn trends(expression: &Expression, states: &[u64]) -> Vec<Expression> {
    let of = |part| trends(part, states).into_iter();
    match expression {
        _ if Subformula::of(expression).has_no_trend() => {
            states.iter().map(|&n| Expression::Number(expression.at(n as f64))).collect()
        }
        Expression::Unary(operation, operand) => {
            of(operand).map(|operand| Expression::Unary(*operation, Box::new(operand))).collect()
        }
        Expression::Binary(operation, parts) => {
            of(&parts[0]).zip(of(&parts[1])).map(|pair| Expression::Binary(*operation, Box::new(pair.into()))).collect()
        }
        Expression::Choice(parts) => {
            let triples = of(&parts[0]).zip(of(&parts[1])).zip(of(&parts[2]));
            triples.map(|((a, b), c)| Expression::Choice(Box::new([a, b, c]))).collect()
        }
        Expression::Number(_) | Expression::State => vec![expression.clone(); states.len()],
    }
}
