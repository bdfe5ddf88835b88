//! Whether one formula is a constant multiple of another, judged by their form and so for every n at once.

use super::{Binary, Expression, Unary};

/// Both are zero, so any factor will do.
const ANY: f64 = f64::NAN;

impl Expression {
    /// Whether it is `factor` times `other`, which is the same formula with other values for its parameters.
    pub fn is_multiple_of(&self, other: &Self, factor: f64) -> bool {
        ratio(self, other).and_then(|ratio| common(ratio, factor)).is_some()
    }
}

fn common(a: f64, b: f64) -> Option<f64> {
    (a.is_nan() || b.is_nan() || (a / b - 1.0).abs() < 1e-12).then(|| a.max(b))
}

/// The positive r for which `new` = r × `old`.
fn ratio(new: &Expression, old: &Expression) -> Option<f64> {
    let unchanged = |ratio: f64| common(ratio, 1.0);
    match (new, old) {
        (Expression::Number(0.0), Expression::Number(0.0)) => Some(ANY),
        (Expression::Number(new), Expression::Number(old)) => Some(new / old).filter(|r| r.is_normal() && *r > 0.0),
        (Expression::State, Expression::State) => Some(1.0),
        (Expression::Unary(operation, new), Expression::Unary(same, old)) if operation == same => match operation {
            Unary::Negative | Unary::Abs => ratio(new, old),
            Unary::Sqrt => ratio(new, old).map(f64::sqrt),
            _ => unchanged(ratio(new, old)?),
        },
        (Expression::Binary(operation, new), Expression::Binary(same, old)) if operation == same => {
            let (left, right) = (ratio(&new[0], &old[0])?, ratio(&new[1], &old[1])?);
            match (operation, &old[1]) {
                (Binary::Times, _) => Some(left * right),
                (Binary::Over, _) => Some(left / right),
                (Binary::Plus | Binary::Minus | Binary::Min | Binary::Max, _) => common(left, right),
                (Binary::Power, Expression::Number(power)) => unchanged(right).map(|_| left.powf(*power)),
                (Binary::Less | Binary::AtMost | Binary::Greater | Binary::AtLeast, _) => {
                    common(left, right).map(|_| 1.0)
                }
                _ => unchanged(left).and(unchanged(right)),
            }
        }
        (Expression::Choice(new), Expression::Choice(old)) => {
            ratio(&new[0], &old[0]).and(common(ratio(&new[1], &old[1])?, ratio(&new[2], &old[2])?))
        }
        _ => None,
    }
}
