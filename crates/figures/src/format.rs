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

/// An estimate, down to the first digit of its half-width: `18.0` for 17.99 ± 0.9. With none, it is a [`figure`].
pub fn estimate(value: f64, half_width: f64) -> String {
    let place = |number: f64| number.abs().log10().floor();
    let digits = place(value) - place(rounded(half_width, 1)) + 1.0;
    if digits.is_finite() { significant(value, digits.clamp(1.0, 4.0) as usize) } else { figure(value) }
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

/// A time as a person says it: 20 s, and not 0.00556 h.
pub(crate) fn spoken_time(value: f64, unit: Option<Unit>) -> String {
    spoken_time_to(value, unit, 3)
}

pub(crate) fn spoken_time_to(value: f64, unit: Option<Unit>, digits: usize) -> String {
    let (factor, name) = spoken_unit(value, unit);
    let number = trimmed(value * factor, digits);
    let name = if name == "days" && number == "1" { "day" } else { name };
    if name.is_empty() { number } else { format!("{number} {name}") }
}

/// The unit in which a person would say a time, and what the time is multiplied by to be in it. That is the longest
/// of which it makes two or more, or just one.
pub(crate) fn spoken_unit(value: f64, unit: Option<Unit>) -> (f64, &'static str) {
    const UNITS: [(f64, &str); 6] =
        [(86_400.0, "days"), (3600.0, "h"), (60.0, "min"), (1.0, "s"), (1e-3, "ms"), (1e-6, "µs")];
    let Some(own) = unit.map(Unit::seconds) else { return (1.0, "") };
    let seconds = if value.is_normal() { value.abs() * own } else { own };
    let suits = |&(length, _): &(f64, &str)| {
        let least = if length > 1.0 { 2.0 } else { 1.0 };
        seconds / length > least - 1e-4 || (seconds / length - 1.0).abs() < 1e-4
    };
    let (length, name) = UNITS.into_iter().find(suits).unwrap_or((1.0, "s"));
    (own / length, name)
}

/// The same, for a sentence in which a bare number would not be taken for a time.
pub fn duration(value: f64, unit: Option<Unit>, digits: usize) -> String {
    match spoken_time_to(value, unit, digits) {
        time if unit.is_some() => time,
        time if time == "1" => "1 time unit".into(),
        time => time + " time units",
    }
}

/// The words after a rate.
pub fn per(unit: Option<Unit>) -> &'static str {
    unit.map_or("per time unit", |unit| ["a second", "a minute", "an hour", "a day"][unit as usize])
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
    fn an_estimate_stops_at_the_digit_of_its_interval() {
        let shown =
            [(17.99, 0.9), (17.99, 0.97), (0.07315, 0.004), (0.02, 0.3), (8.7312, 1e-6), (2.5, 0.0), (2.5, f64::NAN)];
        assert_eq!(
            shown.map(|(value, half)| estimate(value, half)),
            ["18.0", "18", "0.073", "0.02", "8.731", "2.500", "2.500"]
        );
    }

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
    fn a_time_is_written_as_it_is_said() {
        let said = [
            (20.0, "20 s"),
            (60.0, "1 min"),
            (90.0, "90 s"),
            (270.0, "4.5 min"),
            (36_000.0, "10 h"),
            (86_400.0, "1 day"),
            (216_000.0, "2.5 days"),
            (0.05, "50 ms"),
        ];
        for ((seconds, text), unit) in said.into_iter().flat_map(|case| Unit::ALL.map(|unit| (case, unit))) {
            assert_eq!(spoken_time(seconds / unit.seconds(), Some(unit)), text);
        }
        let others = [spoken_time(0.0, Some(Unit::Hour)), spoken_time(0.5, None), duration(0.5, None, 3)];
        assert_eq!(others, ["0 h", "0.5", "0.5 time units"]);
    }

    #[test]
    fn a_share_is_never_rounded_to_certainty() {
        assert_eq!(
            [0.0, 1e-9, 0.064, 0.996, 0.99999, 1.0].map(percent),
            ["0%", "under 0.01%", "6.4%", "99.6%", "over 99.9%", "100%"]
        );
    }
}
