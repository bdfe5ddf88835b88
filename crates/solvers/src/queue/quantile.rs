//! Quantiles from a tail that may have jumps and flat stretches.

use numerics::error::Result;

/// The least t with `tail(t)` ≤ 1 − p, for p below 1; infinite if that is out of range. `scale` is a rough size of
/// the answer. `steps` is how many flat stretches the tail may have, each adding to its rounding.
pub(super) fn quantile(
    tail: &mut dyn FnMut(f64) -> Result<f64>,
    p: f64,
    (scale, steps): (f64, usize),
    tolerance: f64,
) -> Result<f64> {
    // A step that equals 1 − p on paper must not miss it by rounding, as 0.1 would miss 1 − 0.9.
    let rounding = f64::EPSILON.min(1e-3 * (1.0 - p));
    let target = if steps > 0 { (1.0 - p) * (1.0 + f64::EPSILON * steps as f64) + rounding } else { 1.0 - p };
    // Most tails are close to exponential, so their logarithms are close to straight.
    let mut excess = |t: f64| tail(t).map(|chance| if chance == target { 0.0 } else { (chance / target).ln() });
    let (mut low, mut high) = ((0.0, excess(0.0)?), (scale, 0.0));
    if low.1 <= 2.0 * rounding / target {
        return Ok(0.0);
    }
    loop {
        if high.0 > 1e307 {
            return Ok(f64::INFINITY);
        }
        high.1 = excess(high.0)?;
        if high.1 <= 0.0 {
            break;
        }
        (low, high.0) = (high, 3.0 * high.0);
    }
    // False position, with a bisection whenever two steps have not halved the bracket.
    let mut widths = [f64::INFINITY; 2];
    for _ in 0..400 {
        let width = high.0 - low.0;
        if width <= tolerance * high.0 {
            break;
        }
        let secant = low.1 / (low.1 - high.1);
        let least = (0.4 * tolerance * high.0 / width).min(0.5);
        let share = if width > widths[0] / 2.0 || secant.is_nan() || secant == 0.0 {
            0.5
        } else {
            secant.clamp(least, 1.0 - least)
        };
        widths = [widths[1], width];
        let t = low.0 + share * width;
        let point = (t, excess(t)?);
        *(if point.1 <= 0.0 { &mut high } else { &mut low }) = point;
    }
    Ok(high.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_exponential_tail_takes_a_few_steps() {
        let mut calls = 0;
        let mut tail = |t: f64| {
            calls += 1;
            Ok(0.8 * (-0.2 * t).exp())
        };
        let found = quantile(&mut tail, 0.95, (1.0, 0), 1e-13).unwrap();
        assert!((found - 5.0 * 16f64.ln()).abs() < 1e-11 && calls < 12, "{found} after {calls}");
    }

    #[test]
    fn a_flat_stretch_gives_its_start() {
        let mut stairs = |t: f64| {
            Ok(if t < 2.0 {
                1.0
            } else if t < 7.0 {
                0.5
            } else {
                0.0
            })
        };
        let found = [0.0, 0.25, 0.5, 0.75].map(|p| quantile(&mut stairs, p, (5.0, 2), 1e-13).unwrap());
        assert!(found.iter().zip([0.0, 2.0, 2.0, 7.0]).all(|(found, want)| (found - want).abs() < 1e-11), "{found:?}");
    }
}
