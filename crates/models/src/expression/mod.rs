//! A formula with its parameters put in, as a function of the state n.

mod scale;

use serde::{Deserialize, Serialize};
use statrs::function::gamma::ln_gamma;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Expression {
    Number(f64),
    State,
    Unary(Unary, Box<Self>),
    Binary(Binary, Box<[Self; 2]>),
    /// A condition, the value where it holds, and the value elsewhere.
    Choice(Box<[Self; 3]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Unary {
    Negative,
    Not,
    Abs,
    Sqrt,
    Exp,
    Ln,
    Log2,
    Log10,
    Floor,
    Ceil,
    Round,
    Sin,
    Cos,
    Tanh,
    Factorial,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Binary {
    Plus,
    Minus,
    Times,
    Over,
    Modulo,
    Power,
    Min,
    Max,
    Choose,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Equal,
    Unequal,
    And,
    Or,
}

impl Expression {
    pub fn unary(operation: Unary, operand: Self) -> Self {
        match operand {
            Self::Number(x) => Self::Number(operation.apply(x)),
            _ => Self::Unary(operation, Box::new(operand)),
        }
    }

    pub fn binary(operation: Binary, left: Self, right: Self) -> Self {
        match (&left, &right) {
            (Self::Number(x), Self::Number(y)) => Self::Number(operation.apply(*x, *y)),
            _ => Self::Binary(operation, Box::new([left, right])),
        }
    }

    pub fn choice(condition: Self, then: Self, otherwise: Self) -> Self {
        Self::Choice(Box::new([condition, then, otherwise]))
    }

    #[inline]
    pub fn at(&self, n: f64) -> f64 {
        match self {
            Self::Number(x) => *x,
            Self::State => n,
            _ => self.compound_at(n),
        }
    }

    fn compound_at(&self, n: f64) -> f64 {
        match self {
            Self::Number(x) => *x,
            Self::State => n,
            Self::Unary(operation, operand) => operation.apply(operand.at(n)),
            Self::Binary(operation, operands) => operation.apply(operands[0].at(n), operands[1].at(n)),
            Self::Choice(parts) => parts[if parts[0].at(n) == 0.0 { 2 } else { 1 }].at(n),
        }
    }

    /// Visits the expression and each of its parts.
    fn for_each_part(&self, visit: &mut dyn FnMut(&Self)) {
        visit(self);
        let parts = match self {
            Self::Number(_) | Self::State => &[][..],
            Self::Unary(_, operand) => std::slice::from_ref(&**operand),
            Self::Binary(_, operands) => &operands[..],
            Self::Choice(parts) => &parts[..],
        };
        parts.iter().for_each(|part| part.for_each_part(visit));
    }

    /// Work units for one evaluation.
    pub fn cost(&self) -> f64 {
        let mut cost = 0.0;
        self.for_each_part(&mut |part| {
            cost += match part {
                Self::Number(_) | Self::State => 1.0,
                Self::Unary(Unary::Factorial, _) | Self::Binary(Binary::Choose, _) => 200.0,
                Self::Unary(..) | Self::Binary(Binary::Power | Binary::Modulo, _) => 25.0,
                _ => 5.0,
            }
        });
        cost
    }

    /// The numbers in it. A formula tends to change its behaviour where n meets one of them.
    pub fn constants(&self) -> Vec<f64> {
        let mut constants = Vec::new();
        self.for_each_part(&mut |part| {
            if let Self::Number(x) = part {
                constants.push(x.abs());
            }
        });
        constants
    }

    /// The largest finite size of any of its parts at n, which tells an overflow from a division by zero.
    pub fn peak(&self, n: f64) -> f64 {
        let mut peak: f64 = 0.0;
        self.for_each_part(&mut |part| {
            peak = Some(part.at(n).abs()).filter(|size| size.is_finite()).unwrap_or(0.0).max(peak)
        });
        peak
    }
}

impl Unary {
    fn apply(self, x: f64) -> f64 {
        match self {
            Self::Negative => 0.0 - x,
            Self::Not => f64::from(x == 0.0),
            Self::Abs => x.abs(),
            Self::Sqrt => x.sqrt(),
            Self::Exp => x.exp(),
            Self::Ln => x.ln(),
            Self::Log2 => x.log2(),
            Self::Log10 => x.log10(),
            Self::Floor => x.floor(),
            Self::Ceil => x.ceil(),
            Self::Round => x.round(),
            Self::Sin => x.sin(),
            Self::Cos => x.cos(),
            Self::Tanh => x.tanh(),
            Self::Factorial if x < 0.0 => f64::NAN,
            Self::Factorial if x > 171.0 => f64::INFINITY,
            Self::Factorial if x.fract() == 0.0 => (1..=x as u32).map(f64::from).product(),
            Self::Factorial => ln_gamma(x + 1.0).exp(),
        }
    }
}

impl Binary {
    pub fn is_comparison(self) -> bool {
        matches!(self, Self::Less | Self::AtMost | Self::Greater | Self::AtLeast | Self::Equal | Self::Unequal)
    }

    // Left to the compiler this stays a call, and a birth–death solve takes 13% longer in WebAssembly.
    #[inline(always)]
    fn apply(self, x: f64, y: f64) -> f64 {
        match self {
            Self::Plus => difference(x, -y),
            Self::Minus => difference(x, y),
            // A condition that fails switches off even a factor that has no value, as in (n > 0) · 1/n.
            Self::Times if x == 0.0 || y == 0.0 => 0.0,
            Self::Times => x * y,
            Self::Over => x / y,
            Self::Modulo => x.rem_euclid(y),
            Self::Power if y == 2.0 => x * x,
            Self::Power => x.powf(y),
            Self::Min => x.min(y),
            Self::Max => x.max(y),
            Self::Choose => choose(x, y),
            Self::Less => f64::from(x < y),
            Self::AtMost => f64::from(x <= y),
            Self::Greater => f64::from(x > y),
            Self::AtLeast => f64::from(x >= y),
            Self::Equal => f64::from(x == y),
            Self::Unequal => f64::from(x != y),
            Self::And => f64::from(x != 0.0 && y != 0.0),
            Self::Or => f64::from(x != 0.0 || y != 0.0),
        }
    }
}

/// x − y, but zero where only rounding is left: 0.3 − 0.1·3 is a rate of zero, not a negative one.
#[inline]
fn difference(x: f64, y: f64) -> f64 {
    if (x - y).abs() < 4.0 * f64::EPSILON * x.abs() { 0.0 } else { x - y }
}

/// The binomial coefficient.
fn choose(n: f64, k: f64) -> f64 {
    let fewer = k.min(n - k);
    match fewer {
        ..0.0 => 0.0,
        ..50.0 if fewer.fract() == 0.0 => (1..=fewer as u32).map(f64::from).fold(1.0, |c, i| c * (n - fewer + i) / i),
        _ => (ln_gamma(n + 1.0) - ln_gamma(k + 1.0) - ln_gamma(n - k + 1.0)).exp(),
    }
}
