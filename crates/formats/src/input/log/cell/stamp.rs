//! Dates and times. The clock is read from the bytes; what stands around it is a date, which [`Dates`] reads once.

use models::log::{DAY, HOUR};

use super::dates::{Dates, EXCEL_EPOCH, NO_DAY};
use super::{Parser, Value, after_word, digits, without_dust};
use crate::input::stamp;

/// How a clock is written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in super::super) enum Face {
    /// There is only a date.
    None,
    /// `3:20`, whose seconds are those of 3 h 20 min.
    Short,
    /// `3:20.5`, which is minutes and seconds.
    Minutes,
    Full,
    /// With AM or PM.
    Half,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in super::super) struct Stamp {
    /// A code of [`Dates`].
    pub day: i32,
    /// Since midnight.
    pub seconds: f64,
    pub face: Face,
    /// The seconds ahead of UTC.
    pub offset: Option<i32>,
    /// The seconds in a range such as `8:00-8:30`.
    pub length: Option<u32>,
}

impl Stamp {
    pub fn at(seconds: f64) -> Self {
        Self { day: NO_DAY, seconds, face: Face::Full, offset: None, length: None }
    }

    pub fn on(day: i32, seconds: f64) -> Self {
        Self { day, ..Self::at(seconds) }
    }

    /// `slack` is how far rounding may have moved the days.
    pub fn from_serial(days: f64, slack: f64) -> Option<Self> {
        let (day, seconds) = (days.floor(), without_dust(days.fract(), slack * DAY));
        let (day, seconds) = if seconds >= DAY { (day + 1.0, 0.0) } else { (day, seconds) };
        (0.0..3e6).contains(&day).then(|| Self::on(EXCEL_EPOCH + day as i32, seconds))
    }
}

/// A short cut for what most logs hold: a date, if any, and then `23:00:28`.
#[inline]
pub(super) fn usual(text: &str, dates: &mut Dates) -> Option<Stamp> {
    let (before, &[h, hh, b':', m, mm, b':', s, ss]) = text.as_bytes().split_last_chunk()? else { return None };
    let digits = [h, hh, m, mm, s, ss].map(|byte| u32::from(byte.wrapping_sub(b'0')));
    let [hours, minutes, seconds] = [0, 2, 4].map(|at| 10 * digits[at] + digits[at + 1]);
    if digits.iter().any(|&digit| digit > 9) || hours >= 24 || minutes >= 60 || seconds >= 60 {
        return None;
    }
    let day = match before {
        [] => NO_DAY,
        [.., b'0'..=b'9', b' ' | b'T'] if before.len() <= 12 && !before.contains(&b':') => {
            dates.read(&text[..before.len()], "")?
        }
        _ => return None,
    };
    Some(Stamp::on(day, f64::from(3600 * hours + 60 * minutes + seconds)))
}

pub(super) fn with_clock(text: &str, parser: &mut Parser) -> Option<Value> {
    let (start, mark) = find_clock(text, parser.dots_are_clocks)?;
    let before = &text[..start];
    let (mut seconds, mut face, mut rest) = clock(&text[start..], mark)?;
    let mut offset = None;
    if !rest.is_empty() {
        rest = rest.trim_start();
        if let Some((half, after)) = half_of_day(rest) {
            // Some programs write 13:05 PM.
            seconds = match seconds {
                _ if face == Face::Minutes || seconds >= DAY => return None,
                _ if seconds >= 13.0 * HOUR => (half > 0.0).then_some(seconds)?,
                _ => nanoseconds(if seconds >= DAY / 2.0 { seconds - DAY / 2.0 } else { seconds } + half),
            };
            (face, rest) = (Face::Half, after.trim_start());
        } else if let Some(after) = ["uhr", "hrs", "h"].iter().find_map(|word| after_word(rest, word)) {
            (face, rest) = (if face == Face::Short { Face::Full } else { face }, after.trim_start());
        } else if let Some(after) = after_word(rest, "min").filter(|_| face == Face::Short && start == 0) {
            (seconds, face, rest) = (seconds / 60.0, Face::Minutes, after);
        }
        // After a clock with no seconds, a hyphen begins the end of a range.
        let has_seconds = || text[start..text.len() - rest.len()].matches(':').count() != 1;
        if rest.starts_with('-') && !has_seconds() && !before.ends_with('T') {
            return None;
        }
        (offset, rest) = parser.dates.zones.read(rest);
    }
    let day = match (before, rest) {
        ("", "") => NO_DAY,
        // .NET writes 1.02:03:04 for a day and two hours.
        (_, "") if before.len() < 5 && matches!(digits(before), (_, 1.., ".")) => {
            seconds += digits(before).0 as f64 * DAY;
            NO_DAY
        }
        _ if face == Face::Minutes || seconds >= 2.0 * DAY || rest.contains(':') => return None,
        _ => parser.dates.read(before, rest)?,
    };
    Some(Value::Stamp(Stamp { day, seconds, face, offset, length: None }))
}

/// A date alone, a range, or one of the rarer spellings that a forecast may have.
pub(super) fn otherwise(text: &str, dates: &mut Dates) -> Option<Value> {
    if let Some(day) = (!text.contains(':')).then(|| dates.read(text, "")).flatten() {
        return Some(Value::Stamp(Stamp { face: Face::None, ..Stamp::on(day, 0.0) }));
    }
    let is_likely = text.contains(|mark: char| mark.is_ascii_digit()) || text.eq_ignore_ascii_case("noon");
    let read = stamp::read(is_likely.then_some(text)?)?;
    let clock = read.clock?;
    let length = read.end.map(|end| (end - clock - 1).rem_euclid(stamp::DAY) as u32 + 1);
    let day = read.day.map_or(Some(NO_DAY), |day| dates.code(day, text))?;
    Some(Value::Stamp(Stamp { length, ..Stamp::on(day, clock as f64) }))
}

/// The seconds in `1:02:03`.
pub(super) fn stopwatch(text: &str) -> Option<f64> {
    clock(text, Some(':')).filter(|found| found.2.is_empty()).map(|found| found.0)
}

/// Where the clock begins, and the mark between its parts.
fn find_clock(text: &str, dots_are_clocks: bool) -> Option<(usize, Option<char>)> {
    let bytes = text.as_bytes();
    if bytes.len() >= 13 && b"T _-".contains(&bytes[8]) && digits(text).1 == 8 && digits(&text[9..]).1 >= 4 {
        return Some((9, None));
    }
    if let Some(colon) = bytes.iter().position(|&byte| byte == b':') {
        let length = bytes[..colon].iter().rev().take_while(|byte| byte.is_ascii_digit()).count();
        let start = match length {
            // A camera's 2026:03:17 23:00:28, and a web server's 17/Mar/2026:23:00:28.
            4 if colon == 4 && bytes.get(10) == Some(&b' ') => 11,
            4 if colon > 4 => colon + 1,
            _ => colon - length,
        };
        return Some((start, Some(':')));
    }
    let mark_at = |start: usize| {
        let (_, length, rest) = digits(text.get(start..)?);
        let mark = rest.chars().next().filter(|_| (1..=2).contains(&length))?;
        let follows_date = bytes[..start].iter().filter(|byte| byte.is_ascii_digit()).count() >= 4;
        let fits = match mark {
            'h' => digits(&rest[1..]).1 == 2 && !rest.contains(['m', 's']),
            '.' => follows_date || (start == 0 && dots_are_clocks),
            '-' => start == 11 && bytes.len() >= 19,
            _ => false,
        };
        fits.then_some((start, Some(mark)))
    };
    let begins = |&at: &usize| at == 0 || b" T_".contains(&bytes[at - 1]) || (at == 11 && bytes[10] == b'-');
    (0..bytes.len()).rev().filter(begins).find_map(mark_at)
}

fn clock(text: &str, mark: Option<char>) -> Option<(f64, Face, &str)> {
    let (first, length, rest) = digits(text);
    let (hours, minutes, seconds, rest) = match (mark, length) {
        (None, 4) => (first / 100, first % 100, Some(0), rest),
        (None, 6) => (first / 10_000, first / 100 % 100, Some(first % 100), rest),
        (Some(mark), 1..=6) => {
            let (minutes, width @ (1 | 2), rest) = digits(rest.strip_prefix(mark)?) else { return None };
            match rest.strip_prefix(mark).map(digits) {
                Some((seconds, 1 | 2, rest)) => (first, minutes, Some(seconds), rest),
                _ if width == 2 => (first, minutes, (mark != ':').then_some(0), rest),
                _ => return None,
            }
        }
        _ => return None,
    };
    if minutes >= 60 || seconds > Some(60) || (mark != Some(':') && hours > 24) {
        return None;
    }
    let decimals = rest.strip_prefix(['.', ',']).or_else(|| rest.strip_prefix(':').filter(|rest| digits(rest).1 == 3));
    let (part, rest) = match decimals.map(digits) {
        Some((value, width @ 1.., rest)) => {
            let part =
                if width > 9 { value / 10u64.pow(width as u32 - 9) } else { value * 10u64.pow(9 - width as u32) };
            (Some(part), rest.trim_start_matches(|mark: char| mark.is_ascii_digit()))
        }
        _ => (None, rest),
    };
    let (whole, face) = match (seconds, part) {
        (Some(seconds), _) => (3600 * hours + 60 * minutes + seconds, Face::Full),
        (None, Some(_)) => (60 * hours + minutes, Face::Minutes),
        (None, None) => (3600 * hours + 60 * minutes, Face::Short),
    };
    Some((part.map_or(whole as f64, |part| (whole * 1_000_000_000 + part) as f64 / 1e9), face, rest))
}

/// The seconds that AM or PM adds, and what follows it.
fn half_of_day(text: &str) -> Option<(f64, &str)> {
    let half = match text.bytes().next()? {
        b'a' | b'A' => 0.0,
        b'p' | b'P' => DAY / 2.0,
        _ => return None,
    };
    let rest = after_word(text[1..].trim_start_matches(['.', ' ', '\u{a0}', '\u{202f}']), "m");
    Some((half, rest.map(|rest| rest.trim_start_matches('.')).or((text.len() == 1).then_some(""))?))
}

fn nanoseconds(seconds: f64) -> f64 {
    (seconds * 1e9).round_ties_even() / 1e9
}
