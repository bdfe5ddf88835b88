//! The round values on which a pointer lands.

use crate::format;

/// A drag tells apart no more than about this many values along a slider or an axis, however long that is.
const NOTCHES: f64 = 100.0;

/// The roundest number that a pointer at `value` may mean, on a `range` drawn in so many `pixels`.
/// Rounder numbers win, so 0.9 and 0.95 can be hit even where 0.93 cannot.
pub fn notch(value: f64, range: f64, pixels: f64) -> f64 {
    let reach = 0.501 * range / NOTCHES.min(0.9 * pixels);
    let mut power = 10f64.powf(range.log10().ceil());
    for _ in 0..4 {
        for step in [power, power / 2.0] {
            let nearest = (value / step).round() * step;
            if (nearest - value).abs() <= reach {
                return format::rounded(nearest + 0.0, 12);
            }
        }
        power /= 10.0;
    }
    value
}

/// The next round number from `value` in a `direction` of 1 or −1, on a slider that ends at 1, 2 or 5 times a power of ten.
pub fn next_notch(value: f64, direction: f64, end: f64) -> f64 {
    let power = 10f64.powf((1.01 * end / NOTCHES).log10().floor());
    let step = if end > 4.0 * NOTCHES * power { 5.0 * power } else { power };
    format::rounded(direction * ((direction * value / step + 1e-6).floor() + 1.0) * step + 0.0, 12)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn landings(range: f64, pixels: u32) -> Vec<f64> {
        let width = f64::from(pixels);
        (0..=pixels).map(|pixel| notch(range * f64::from(pixel) / width, range, width)).collect()
    }

    #[test]
    fn a_drag_lands_on_round_values_and_misses_none_that_matter() {
        for pixels in 90..300 {
            let tenths = landings(10.0, pixels);
            assert!(tenths.iter().all(|value| *value == (value * 10.0).round() / 10.0), "{pixels}");
            assert!(tenths.is_sorted() && (0..=20).all(|half| tenths.contains(&(f64::from(half) / 2.0))), "{pixels}");
            for range in [1.0, 2.0] {
                let hundredths = landings(range, pixels);
                assert!(hundredths.iter().all(|value| *value == (value * 100.0).round() / 100.0), "{pixels}");
                assert!([0.5, 0.9, 0.95, 1.0].iter().all(|value| hundredths.contains(value)), "{pixels}");
            }
        }
        assert_eq!(notch(4.127e-30, 1e-29, 200.0), 4.1e-30);
    }

    #[test]
    fn an_arrow_key_goes_to_the_next_round_value() {
        let moves = [(4.0, 1.0, 10.0), (4.127, 1.0, 10.0), (4.127, -1.0, 10.0), (0.94, 1.0, 2.0), (1.5, -1.0, 5.0)];
        assert_eq!(moves.map(|(value, way, end)| next_notch(value, way, end)), [4.1, 4.2, 4.1, 0.95, 1.45]);
    }
}
