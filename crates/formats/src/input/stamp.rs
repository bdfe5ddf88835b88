//! Times of day as people write them, with or without a day and an end: `8:30`, `8h30`, `Mon 8–9 AM`,
//! `2024-03-04T08:30:00Z`.

use super::date::{self, Day};
use super::number::plain_text;

pub(crate) const MINUTE: i64 = 60;
pub(crate) const HOUR: i64 = 3600;
pub(crate) const DAY: i64 = 24 * HOUR;

const MAX_LENGTH: usize = 80;

/// It has a day, a clock, or both.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Stamp {
    pub day: Option<Day>,
    /// Seconds since midnight. A spreadsheet's `25:30` lies in the next day.
    pub clock: Option<i64>,
    /// The clock at the end of a range.
    pub end: Option<i64>,
}

/// A plain number is not a stamp, since only its column can say what it counts.
pub(crate) fn read(text: &str) -> Option<Stamp> {
    if text.len() > MAX_LENGTH {
        return None;
    }
    let text = plain_text(text).to_lowercase();
    if let Some(clock) = marked(&text) {
        return Some(Stamp { clock: Some(clock), ..Stamp::default() });
    }
    let whole = |text: &str| date::read(text).map(|day| Stamp { day: Some(day), ..Stamp::default() });
    whole(&text).or_else(|| with_day(&text)).or_else(|| {
        let (start, end) = text.split_once(" - ")?;
        Some(Stamp { end: with_day(end)?.clock, ..with_day(start)? })
    })
}

/// Tries each place at which a day could end and a clock begin.
fn with_day(text: &str) -> Option<Stamp> {
    let text = without_zone(text);
    range(text).or_else(|| {
        text.rmatch_indices([' ', 't']).find_map(|(at, _)| {
            let (day, rest) = (date::read(text[..at].trim_end_matches([' ', ',', '-']))?, &text[at + 1..]);
            let times = range(rest).or_else(|| Some(Stamp { clock: Some(clock(rest)?), ..Stamp::default() }))?;
            Some(Stamp { day: Some(day), ..times })
        })
    })
}

/// The clock is taken as it is written, in whatever zone.
fn without_zone(text: &str) -> &str {
    let is_offset = |&(before, after): &(&str, &str)| {
        let has_seconds = before.matches(':').count() == 2 && after.matches(':').count() < 2;
        let is_digits = after.len() <= 5 && after.chars().all(|mark| mark.is_ascii_digit() || mark == ':');
        is_digits && before.contains(':') && (has_seconds || text[before.len()..].starts_with('+'))
    };
    let named = ["z", "utc", "gmt"].iter().find_map(|zone| text.strip_suffix(zone));
    named.or_else(|| text.rsplit_once(['+', '-']).filter(is_offset).map(|parts| parts.0)).unwrap_or(text).trim_end()
}

fn range(text: &str) -> Option<Stamp> {
    let (first, last) = ["-", " to ", " bis ", " à ", " a "].iter().find_map(|mark| text.split_once(mark))?;
    let (first, last) = (first.trim(), last.trim());
    let (mut start, end) = (clock(first)?, clock(last)?);
    // In “11–1 PM” the start is the last such time before the end.
    if half_of_day(last).is_some() && half_of_day(first).is_none() {
        start = (end - 1 - (end - 1 - start).rem_euclid(DAY / 2)).rem_euclid(DAY);
    }
    Some(Stamp { day: None, clock: Some(start), end: Some(end) })
}

/// Reads what is known to be a time of day, so that `8`, `8.30` and `0830` will do.
pub(crate) fn clock(text: &str) -> Option<i64> {
    marked(text).or_else(|| digits(text))
}

/// A time that could be nothing else.
fn marked(text: &str) -> Option<i64> {
    if let Some((rest, half)) = half_of_day(text) {
        return digits(rest).filter(|&time| time < 13 * HOUR).map(|time| time % (DAY / 2) + half);
    }
    match text {
        "noon" | "midday" => Some(DAY / 2),
        "midnight" => Some(0),
        _ => match ["uhr", "hrs", "h", "z"].iter().find_map(|word| text.strip_suffix(word)) {
            Some(rest) => digits(rest.trim_end()),
            None if text.contains([':', 'h']) || (text.ends_with(".00") && text.matches('.').count() == 2) => {
                digits(text)
            }
            None => None,
        },
    }
}

/// The text before AM or PM, and the seconds that this adds.
fn half_of_day(text: &str) -> Option<(&str, i64)> {
    let text = text.trim_end_matches('.');
    let text = text.strip_suffix('m').map_or(text, |rest| rest.trim_end_matches(['.', ' ']));
    [('a', 0), ('p', DAY / 2)].iter().find_map(|&(letter, half)| Some((text.strip_suffix(letter)?.trim_end(), half)))
}

fn digits(text: &str) -> Option<i64> {
    let parts: Vec<&str> = text.split([':', '.', 'h']).map(str::trim).collect();
    if !parts.iter().all(|part| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit())) {
        return None;
    }
    let (hours, minutes, seconds, decimals) = match parts[..] {
        [hours] if hours.len() <= 2 => (hours, "00", "00", ""),
        [packed] if packed.len() <= 4 => (&packed[..packed.len() - 2], &packed[packed.len() - 2..], "00", ""),
        [hours, minutes] => (hours, minutes, "00", ""),
        [hours, minutes, seconds] => (hours, minutes, seconds, ""),
        [hours, minutes, seconds, decimals] => (hours, minutes, seconds, decimals),
        _ => return None,
    };
    let sixtieths = |part: &str| part.parse::<i64>().ok().filter(|&value| part.len() == 2 && value < 60);
    let hours = hours.parse::<i64>().ok().filter(|&hours| hours <= if text.contains(':') { 999 } else { 24 })?;
    Some(hours * HOUR + sixtieths(minutes)? * MINUTE + sixtieths(seconds)? + i64::from(decimals >= "5"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_time_of_day_is_read_in_any_spelling() {
        let written = "20:30|20:30:00|8:30 PM|8.30pm|8:30 p. m.|830p|20h30|20 h 30|20.30 Uhr|2030 hrs|20.30.00|\
                       20:29:59.997|Mon 20:30|mar 2030|4 Mar 2024, 8:30 PM|2024-03-04T20:30:00Z|3/4/24 20:30|\
                       2024-03-04 20:30:00-05:00|2024-03-04T20:30+0100|20:30–21:00|8:30-9 pm|2030-2100|\
                       20.30 bis 21.00|Mon 20:30 - 21:00|2024-03-04 20:30 - 2024-03-04 21:00";
        for text in written.split('|') {
            let stamp = read(text).unwrap_or_else(|| panic!("{text}"));
            assert_eq!(stamp.clock, Some(20 * HOUR + 30 * MINUTE), "{text}");
            assert!(stamp.end.is_none_or(|end| end == 21 * HOUR), "{text}");
        }
        let hours = ["12 AM", "12 PM", "11-1 PM", "11-12 am", "24:00"].map(|text| read(text)?.clock);
        assert_eq!(hours, [0, 12, 11, 23, 24].map(|hour| Some(hour * HOUR)));
        assert!(["8", "8.30", "8:75", "8:3", "13 PM", "8:0O", "a", "-", "h"].iter().all(|text| read(text).is_none()));
    }
}
