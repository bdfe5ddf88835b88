//! Rates and times with units: `30/h`, `2 per 5 min`, `4 min`, `1 h 30 min`.

use serde::{Deserialize, Serialize};

use super::number::{number, plain_text};
use super::{Reading, quoted};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Unit {
    Second,
    Minute,
    Hour,
    Day,
}

impl Unit {
    pub const ALL: [Self; 4] = [Self::Second, Self::Minute, Self::Hour, Self::Day];

    pub fn symbol(self) -> &'static str {
        ["s", "min", "h", "day"][self as usize]
    }

    pub fn seconds(self) -> f64 {
        [1.0, 60.0, 3600.0, 86_400.0][self as usize]
    }

    pub fn read(word: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|unit| seconds_in(&word.trim().to_ascii_lowercase()) == Some(unit.seconds()))
    }
}

fn seconds_in(word: &str) -> Option<f64> {
    Some(match word.trim_end_matches('.') {
        "us" | "µs" | "μs" => 1e-6,
        "ms" | "msec" | "millisecond" | "milliseconds" => 1e-3,
        "s" | "sec" | "secs" | "second" | "seconds" => 1.0,
        "m" | "min" | "mins" | "minute" | "minutes" => 60.0,
        "h" | "hr" | "hrs" | "hour" | "hours" => 3600.0,
        "d" | "day" | "days" => 86_400.0,
        "wk" | "week" | "weeks" => 604_800.0,
        _ => return None,
    })
}

/// Reads a rate. A time with a unit is taken as the mean time between events.
pub(crate) fn rate(text: &str, unit: Option<Unit>) -> Reading<f64> {
    Ok(match with_unit(text, unit)? {
        Some(Quantity { events, time }) => events / time,
        None => number(text)?,
    })
}

/// Reads a time. A rate with a unit is taken as one event in that time.
pub(crate) fn time(text: &str, unit: Option<Unit>) -> Reading<f64> {
    Ok(match with_unit(text, unit)? {
        Some(Quantity { events, time }) => time / events,
        None => number(text)?,
    })
}

/// So many events in so much time, scaled so that their ratio is in the scenario's unit.
struct Quantity {
    events: f64,
    time: f64,
}

/// `None` where the text names no unit.
fn with_unit(text: &str, unit: Option<Unit>) -> Reading<Option<Quantity>> {
    let plain = plain_text(text).to_ascii_lowercase();
    let (plain, inverse) = plain.strip_suffix("^-1").map_or((plain.as_str(), false), |rest| (rest, true));
    let (events, span) = match plain.split_once(" per ").or_else(|| plain.split_once('/')) {
        Some((events, span)) => (Some(events), span.trim_matches([' ', '(', ')'])),
        None => (None, plain),
    };
    let Some(seconds) = duration(span)? else { return Ok(None) };
    let Some(unit) = unit else {
        return Err(format!("{} has a unit, but the model has none. Choose a time unit first.", quoted(text)));
    };
    if events.is_some() && span.starts_with(|c: char| c.is_ascii_digit()) && !plain.contains(['(', 'p']) {
        return Err(format!(
            "{} could be a rate or a time. Write “per” for a rate, or a decimal for a time.",
            quoted(text)
        ));
    }
    Ok(Some(match events {
        // The things counted may be named: “30 calls per hour”.
        Some(events) => {
            let events = number(events.trim_end_matches(|c: char| c.is_alphabetic() || c == ' '))?;
            Quantity { events: events * unit.seconds(), time: seconds }
        }
        None if inverse => {
            let (amount, word) = split_unit(span);
            Quantity { events: number(amount)? * unit.seconds(), time: seconds_in(word).unwrap_or(seconds) }
        }
        None => Quantity { events: unit.seconds(), time: seconds },
    }))
}

/// Adds up terms such as `1 h 30 min`, in seconds.
fn duration(text: &str) -> Reading<Option<f64>> {
    let (mut rest, mut total) = (text, None);
    while !rest.is_empty() {
        let (before, word) = split_unit(rest);
        let Some(seconds) = seconds_in(word) else { return Ok(None) };
        let start =
            before.char_indices().rfind(|&(_, c)| c.is_alphabetic() && c != 'e').map_or(0, |(at, c)| at + c.len_utf8());
        let amount = if before.is_empty() { 1.0 } else { number(&before[start..])? };
        *total.get_or_insert(0.0) += amount * seconds;
        rest = before[..start].trim();
    }
    Ok(total)
}

/// Splits off the last word.
fn split_unit(text: &str) -> (&str, &str) {
    let before = text.trim_end_matches('.').trim_end_matches(char::is_alphabetic);
    (before.trim(), &text[before.len()..])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn converts_to_the_scenario_unit() {
        let written = [
            ("30/h", 0.5),
            ("30 / Hour", 0.5),
            ("30 calls per hour", 0.5),
            ("2 per 5 min", 0.4),
            ("4 min", 0.25),
            ("30s", 2.0),
            ("1/(4 min)", 0.25),
            ("1h 20min", 0.0125),
            ("30 h⁻¹", 0.5),
            ("1/4", 0.25),
            ("2,5 mins", 0.4),
        ];
        for (text, value) in written {
            assert_eq!(rate(text, Some(Unit::Minute)), Ok(value), "{text}");
            assert_eq!(time(text, Some(Unit::Minute)), Ok(if text == "1/4" { value } else { 1.0 / value }), "{text}");
        }
    }

    #[test]
    fn says_why_it_cannot_convert() {
        assert!(rate("30/h", None).unwrap_err().contains("time unit"));
        assert!(rate("1/2 h", Some(Unit::Hour)).unwrap_err().contains("rate or a time"));
        assert!(rate("3 parsecs", Some(Unit::Hour)).is_err());
    }
}
