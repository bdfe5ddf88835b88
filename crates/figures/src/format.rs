//! Numbers as they are shown. Nothing here ever prints NaN.

pub use formats::input::digits::{rounded, typed};
use models::message::grouped;
use models::unit::Unit;

/// What stands for a number that is unknown or undefined.
pub const UNKNOWN: &str = "–";

/// Four significant digits, zeros kept so that figures hold their width: `2.500`, `12,340`, `1.200×10⁻⁷`.
pub fn figure(value: f64) -> String {
    significant(value, 4)
}

/// Three significant digits without trailing zeros, for sentences and labels: `2.5`.
pub fn brief(value: f64) -> String {
    trimmed(value, 3)
}

pub fn trimmed(value: f64, digits: usize) -> String {
    // Most ticks are small whole numbers, which need none of the work below.
    if value.fract() == 0.0 && (0.0..1e4).contains(&value) && (digits >= 4 || value < 10.0) {
        return (value as u32).to_string();
    }
    let text = significant(value, digits);
    let (mantissa, power) = text.split_at(text.find('×').unwrap_or(text.len()));
    let mantissa = if mantissa.contains('.') { mantissa.trim_end_matches('0').trim_end_matches('.') } else { mantissa };
    match power.strip_prefix('×') {
        Some(power) if mantissa == "1" => power.to_owned(),
        _ => format!("{mantissa}{power}"),
    }
}

pub fn significant(value: f64, digits: usize) -> String {
    if value.is_nan() {
        return UNKNOWN.into();
    }
    let sign = if value < 0.0 { "−" } else { "" };
    if value.is_infinite() {
        return format!("{sign}∞");
    }
    if value == 0.0 {
        return "0".into();
    }
    let scientific = format!("{:.*e}", digits.max(1) - 1, value.abs());
    let (mantissa, exponent) = scientific.split_once('e').unwrap_or((&scientific, "0"));
    let exponent: i32 = exponent.parse().unwrap_or(0);
    let decimals = (digits as i32 - 1 - exponent).max(0) as usize;
    // The digits are already there, and printing them again would double the time.
    let figures = || mantissa.replace('.', "");
    match exponent {
        0 => [sign, mantissa].concat(),
        -4..0 => [sign, &"0.000"[..(1 - exponent) as usize], &figures()].concat(),
        1..=3 => format!("{sign}{:.decimals$}", value.abs()),
        4..=7 if decimals == 0 => format!("{sign}{}", whole(value.abs().round() as usize)),
        4..=7 => format!("{sign}{:.decimals$}", value.abs()),
        _ => format!("{sign}{mantissa}×10{}", superscript(exponent)),
    }
}

/// A count, grouped in threes from 10,000.
pub fn whole(count: usize) -> String {
    if count < 10_000 { count.to_string() } else { grouped(count as u64) }
}

/// A share for a sentence. It never rounds to 0% or 100% unless it is so.
pub fn percent(share: f64) -> String {
    match share * 100.0 {
        hundredths if hundredths.is_nan() => UNKNOWN.into(),
        hundredths if hundredths > 0.0 && hundredths < 0.01 => "under 0.01%".into(),
        hundredths if hundredths > 99.9 && hundredths < 100.0 => "over 99.9%".into(),
        hundredths => format!("{}%", trimmed(hundredths, if hundredths > 99.0 { 3 } else { 2 })),
    }
}

/// A time with its unit, for a sentence.
pub fn time(value: f64, unit: Option<Unit>) -> String {
    unit.map_or_else(|| brief(value), |unit| format!("{} {}", brief(value), unit.symbol()))
}

/// A time in the unit that a person would say it in: 20 s, and not 0.00556 h.
pub(crate) fn spoken_time(value: f64, unit: Option<Unit>) -> String {
    let Some(seconds) =
        unit.map(|unit| value * unit.seconds()).filter(|_| value.is_normal() && !(1.0..1e3).contains(&value))
    else {
        return time(value, unit);
    };
    let spoken = Unit::suiting(seconds / 2.0);
    time(seconds / spoken.seconds(), Some(spoken))
}

/// An axis label with the time unit in brackets, if there is one.
pub(crate) fn in_unit(label: &str, unit: Option<Unit>) -> String {
    unit.map_or_else(|| label.to_owned(), |unit| format!("{label} ({})", unit.symbol()))
}

pub(crate) fn superscript(exponent: i32) -> String {
    restyled(&exponent.to_string(), "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
}

pub(crate) fn subscript(index: usize) -> String {
    restyled(&index.to_string(), "₀₁₂₃₄₅₆₇₈₉₋")
}

fn restyled(digits: &str, alphabet: &str) -> String {
    digits.chars().filter_map(|c| alphabet.chars().nth(c.to_digit(10).unwrap_or(10) as usize)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn figures_keep_four_digits() {
        let shown = [
            (2.5, "2.500"),
            (9.99996, "10.00"),
            (12345.6, "12,346"),
            (1.2e-7, "1.200×10⁻⁷"),
            (-0.0, "0"),
            (f64::NAN, "–"),
        ];
        for (value, text) in shown {
            assert_eq!(figure(value), text);
        }
        assert_eq!([brief(2.5), brief(100.0), brief(1e-6), typed(0.1 + 0.2, 6)], ["2.5", "100", "10⁻⁶", "0.3"]);
    }

    #[test]
    fn a_share_is_never_rounded_to_certainty() {
        assert_eq!(
            [0.0, 1e-9, 0.064, 0.996, 0.99999, 1.0].map(percent),
            ["0%", "under 0.01%", "6.4%", "99.6%", "over 99.9%", "100%"]
        );
    }
}
