//! Rounds numbers, and writes them so that they can be read back.

/// A number as it would be typed: up to `digits` significant digits, in keyboard characters.
pub fn typed(value: f64, digits: usize) -> String {
    match rounded(value, digits) {
        value if value.is_nan() => String::new(),
        value if value.is_infinite() => "∞".into(),
        value if value == 0.0 || (1e-4..1e9).contains(&value.abs()) => value.to_string(),
        value => format!("{value:e}"),
    }
}

/// The nearest number of so many significant digits.
pub fn rounded(value: f64, digits: usize) -> f64 {
    // Seventeen digits hold any double, and zero has none to lose.
    if digits >= 17 || value == 0.0 {
        value
    } else {
        format!("{:.*e}", digits.max(1) - 1, value).parse().unwrap_or(value)
    }
}
