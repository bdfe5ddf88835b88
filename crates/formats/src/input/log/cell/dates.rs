//! Gives each date a code, and reads each spelling once. The order of day and month is settled later, on the codes.

use std::collections::HashMap;

use time::Date;

use super::zone::Zones;
use crate::input::date::{self, Day};

/// The codes of weekdays run from 0, those of numbered days from here, and those of dates are Julian numbers.
pub(in super::super) const NUMBERED: i32 = 10;
pub(in super::super) const FIRST_YEARLESS: i32 = 1_000_000;
pub(in super::super) const FIRST_DATE: i32 = 1_700_000;
pub(in super::super) const NO_DAY: i32 = i32::MIN;
/// A date that programs write for none, such as 1900-01-01.
pub(in super::super) const VOID_DAY: i32 = i32::MIN + 1;

pub(in super::super) const EXCEL_EPOCH: i32 = 2_415_019;
pub(in super::super) const UNIX_EPOCH: i32 = 2_440_588;

const MAX_SPELLINGS: usize = 50_000;
const FILLERS: [&str; 8] = ["at", "um", "à", "a", "las", "la", "le", "den"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in super::super) enum Order {
    Day,
    Month,
    Year,
}

/// A date whose meaning depends on the order. Its code is negative.
pub(in super::super) struct Doubtful {
    pub text: String,
    /// By [`Order`].
    pub days: [Option<i32>; 3],
}

#[derive(Default)]
pub(in super::super) struct Dates {
    pub doubtful: Vec<Doubtful>,
    places: HashMap<[Option<i32>; 3], i32>,
    spellings: HashMap<Box<str>, Option<i32>>,
    last: (String, Option<i32>),
    joined: String,
    pub(super) zones: Zones,
}

impl Dates {
    /// The code of the date that stands before a clock, after it, or around it.
    pub(super) fn read(&mut self, before: &str, after: &str) -> Option<i32> {
        if after.is_empty() {
            return self.spelt(before);
        }
        let mut joined = std::mem::take(&mut self.joined);
        joined.clear();
        joined.extend([before, " ", after]);
        let code = self.spelt(&joined);
        self.joined = joined;
        code
    }

    fn spelt(&mut self, text: &str) -> Option<i32> {
        if text != self.last.0 {
            let code = self.spellings.get(text).copied().unwrap_or_else(|| {
                if self.spellings.len() >= MAX_SPELLINGS {
                    self.spellings.clear();
                }
                let code = self.parse(text);
                self.spellings.insert(text.into(), code);
                code
            });
            text.clone_into(&mut self.last.0);
            self.last.1 = code;
        }
        self.last.1
    }

    fn parse(&mut self, text: &str) -> Option<i32> {
        let lower = text.to_lowercase().replace(['年', '月', '日', ':', '_', '@', '\''], " ");
        let words: Vec<&str> = lower.split_whitespace().filter(|word| !FILLERS.contains(word)).collect();
        let mut plain = words.join(" ").trim_matches([' ', ',', '-']).to_owned();
        if plain.strip_suffix('t').is_some_and(|rest| rest.ends_with(|mark: char| mark.is_ascii_digit() || mark == ' '))
        {
            plain.pop();
        }
        if plain.len() == 8 && plain.bytes().all(|byte| byte.is_ascii_digit()) {
            plain = format!("{}-{}-{}", &plain[..4], &plain[4..6], &plain[6..]);
        }
        // In 17/Mar/2026 the word is a month, and not a Spanish Tuesday.
        if plain.contains("mar/") {
            plain = plain.replace('/', " ");
        }
        let runs = runs(&plain);
        let is_void_year =
            |run: &&str| run.len() == 4 && matches!(run.parse(), Ok(0 | 1 | 1601 | 1753 | 1899 | 1900 | 9999));
        if runs.len() >= 2 && (runs.iter().any(is_void_year) || runs.iter().all(|run| run.parse() == Ok(0))) {
            return (runs.len() == 3 || plain.contains(char::is_alphabetic)).then_some(VOID_DAY);
        }

        let year_first = match runs[..] {
            [year, month, day] if year.len() == 2 && day.len() == 2 && !plain.contains(char::is_alphabetic) => {
                Self::of_digits(format!("{year}{month:0>2}{day}").parse().ok()?)
            }
            _ => None,
        };
        match date::read(&plain) {
            Some(Day::Date { day_first, month_first }) => {
                self.of_readings([day_first, month_first], year_first, &plain)
            }
            Some(day) => self.code(day, &plain),
            None => year_first.and_then(|_| self.of_readings([None, None], year_first, &plain)),
        }
    }

    pub(super) fn code(&mut self, day: Day, text: &str) -> Option<i32> {
        match day {
            Day::Weekday(weekday) => Some(weekday),
            Day::Date { day_first, month_first } => self.of_readings([day_first, month_first], None, text),
        }
    }

    fn of_readings(&mut self, readings: [Option<i32>; 2], year_first: Option<i32>, text: &str) -> Option<i32> {
        let runs = runs(text);
        let has_full_year = runs.iter().any(|run| run.len() == 4);
        // The year 0026 is not 2026, nor the 26th.
        if runs.first().is_some_and(|run| run.len() > 2 && run.starts_with('0')) {
            return None;
        }
        let is_named = text.contains(char::is_alphabetic) && !text.contains('/');
        let has_year = has_full_year || runs.len() >= 3 || (runs.len() == 2 && is_named && !text.ends_with('.'));
        let coded = |day: i32| match day {
            ..FIRST_DATE => Self::numbered(day.into()),
            _ if has_full_year => Some(day),
            _ if has_year => in_its_century(day),
            _ => Some(day - FIRST_YEARLESS),
        };
        let days = [readings[0].and_then(coded), readings[1].and_then(coded), year_first];
        if days[0] == days[1] && (year_first.is_none() || year_first == days[0]) {
            return days[0];
        }
        Some(*self.places.entry(days).or_insert_with(|| {
            self.doubtful.push(Doubtful { text: text.to_owned(), days });
            -(self.doubtful.len() as i32)
        }))
    }

    /// The code of “day 3”.
    pub fn numbered(number: f64) -> Option<i32> {
        (number.fract() == 0.0 && (0.0..9e5).contains(&number)).then(|| NUMBERED + number as i32)
    }

    /// The Julian number of `20260317` or `260317`.
    pub fn of_digits(packed: u64) -> Option<i32> {
        let year = i32::try_from(packed / 10_000).ok().filter(|year| matches!(year, 0..100 | 1900..2200))?;
        let day = date::julian(year, (packed / 100 % 100) as i32, (packed % 100) as i32)?;
        if year < 100 { in_its_century(day) } else { Some(day) }
    }

    /// The place in `doubtful` for which a code stands.
    pub fn place(code: i32) -> Option<usize> {
        (code < 0 && code > VOID_DAY).then(|| (-1 - code) as usize)
    }
}

fn runs(text: &str) -> Vec<&str> {
    text.split(|mark: char| !mark.is_ascii_digit()).filter(|run| !run.is_empty()).collect()
}

/// Two digits from 69 on stand for the last century, as in POSIX.
fn in_its_century(day: i32) -> Option<i32> {
    let date = Date::from_julian_day(day).ok()?;
    if date.year() < 2069 { Some(day) } else { date.replace_year(date.year() - 100).ok().map(Date::to_julian_day) }
}
