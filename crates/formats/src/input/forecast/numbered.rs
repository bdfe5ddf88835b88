//! Times written as plain numbers: `8`, `8.5`, `8.30`, `0830`, `510`, or a spreadsheet's `0.354167` and `45355.354167`.

use super::cell::{Cell, evenness};
use super::headings::time_unit;
use super::{Account, Topic};
use crate::input::heading::Heading;
use crate::input::stamp::{DAY, HOUR, MINUTE};

/// A spreadsheet's numbers for the days from 1954 to 2119.
const SERIALS: std::ops::Range<f64> = 20_000.0..80_000.0;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Numbering {
    /// Each counts so many seconds.
    Of(i64),
    Dotted,
    Packed,
    /// They only number the rows.
    Rows,
}

const OPTIONS: [(Numbering, &str); 7] = [
    (Numbering::Of(HOUR), "hours"),
    (Numbering::Dotted, "hours.minutes"),
    (Numbering::Packed, "hhmm"),
    (Numbering::Of(MINUTE), "minutes"),
    (Numbering::Of(1), "seconds"),
    (Numbering::Of(DAY), "days"),
    (Numbering::Rows, "row numbers"),
];

impl Numbering {
    pub fn choose(heading: &str, cells: &[Cell], account: &mut Account) -> Self {
        account.guess(Topic::TimeUnit, &OPTIONS, Self::guess(heading, cells), "The times are plain numbers, taken as")
    }

    fn guess(heading: &str, cells: &[Cell]) -> Self {
        let numbers: Vec<f64> = cells.iter().filter_map(Cell::number).collect();
        let (least, most) = numbers.iter().fold((f64::MAX, 0.0_f64), |(least, most), &x| (least.min(x), most.max(x)));
        let is_whole = numbers.iter().all(|number| number.fract() == 0.0);
        let fit = |numbering: Self| {
            let times: Option<Vec<i64>> = numbers.iter().map(|&number| numbering.seconds(number)).collect();
            times.map_or(-1.0, |times| evenness(&times))
        };
        let words = Heading::new(heading);
        let says_hours = words.has("hour hr stunde heure hora");
        let named = time_unit(heading).or_else(|| words.has("minute").then_some(60.0)).map(|unit| unit as i64);
        let is_padded = cells.iter().any(|cell| cell.text.len() == 4 && cell.text.starts_with('0'));
        let has_two_decimals =
            cells.iter().all(|cell| cell.text.rfind(['.', ',']).is_some_and(|at| at + 3 == cell.text.len()));
        let (dotted, hours) = (fit(Self::Dotted), fit(Self::Of(HOUR)));
        let counts = is_whole && least <= 1.0 && most - least + 1.0 == numbers.len() as f64;
        match named {
            Some(unit @ (1 | MINUTE | DAY)) => Self::Of(unit),
            _ if SERIALS.contains(&least) && SERIALS.contains(&most) && most - least < MINUTE as f64 => Self::Of(DAY),
            _ if is_whole && (most >= 100.0 || is_padded) && fit(Self::Packed) >= 0.0 => Self::Packed,
            None if !is_whole && least < 1.0 && most < 8.0 && !says_hours && !Self::are_round_hours(&numbers) => {
                Self::Of(DAY)
            }
            _ if !is_whole && (dotted > hours || (dotted == hours && has_two_decimals)) => Self::Dotted,
            _ if named.is_some() || says_hours => Self::Of(HOUR),
            _ if words.has("day date tag datum jour día fecha") && !words.has("time") => Self::Of(DAY),
            _ if counts && (most > 24.0 || (least == 1.0 && !words.has("time start"))) => Self::Rows,
            _ if most <= 24.0 || !is_whole => Self::Of(HOUR),
            _ if most <= (7 * DAY / MINUTE) as f64 => Self::Of(MINUTE),
            _ => Self::Of(1),
        }
    }

    /// Whether they are 0, 0.25, 0.5, … or 0.15, 0.30, …, which parts of a day hardly ever are.
    fn are_round_hours(numbers: &[f64]) -> bool {
        numbers.iter().all(|number| (number * 20.0 - (number * 20.0).round()).abs() < 1e-9)
    }

    /// `None` if the number is no time of this kind.
    pub fn seconds(self, number: f64) -> Option<i64> {
        let packed = |number: f64| {
            let (hours, minutes) = (number.round() as i64 / 100, number.round() as i64 % 100);
            ((number - number.round()).abs() < 1e-6 && hours <= 24 && minutes < 60)
                .then(|| hours * HOUR + minutes * MINUTE)
        };
        match self {
            _ if !(0.0..1e11).contains(&number) => None,
            // Parts of an hour or a day are saved with too few digits to give the second.
            Self::Of(unit @ HOUR..) => Some((number * (unit / MINUTE) as f64).round() as i64 * MINUTE),
            Self::Of(unit) => Some((number * unit as f64).round() as i64),
            Self::Dotted => packed(100.0 * number),
            Self::Packed => packed(number),
            Self::Rows => Some(number as i64),
        }
    }
}
