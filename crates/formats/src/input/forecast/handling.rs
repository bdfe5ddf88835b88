//! Handling times, and the unit of those that name none.

use models::message::quoted;
use models::unit::Unit;

use super::cell::{Cell, amount, median};
use super::headings::{is_service_rate, rate_unit, time_unit};
use super::{Account, Topic};
use crate::input::clock::{self, Clock};
use crate::input::heading::Heading;
use crate::input::number::Comma;
use crate::input::{Parsed, rate};

const UNITS: [(f64, &str); 4] = [(1.0, "seconds"), (60.0, "minutes"), (3600.0, "hours"), (86_400.0, "days")];
const CLOCKS: [(f64, &str); 2] = [(60.0, "m:ss"), (3600.0, "h:mm")];
const LONG_CLOCKS: [(f64, &str); 2] = [(1.0, "h:mm:ss"), (1.0 / 60.0, "m:ss:00")];
const RATES: [(f64, &str); 4] = [
    (1.0, "services per second"),
    (60.0, "services per minute"),
    (3600.0, "services per hour"),
    (86_400.0, "services per day"),
];
const NO_UNIT: &str = "The handling times name no unit, and are taken as";

#[derive(Clone, Copy)]
pub(super) enum Handling {
    Seconds(f64),
    Plain(f64),
    /// `3:20`, in the unit of its first part.
    TwoParts(f64),
}

impl Handling {
    pub fn read(cell: Cell, comma: Comma) -> Parsed<Self> {
        let unread = || format!("{} is not a handling time. Write it like 200, 3:20 or 0:03:20.", quoted(cell.text));
        let handling = match clock::read(cell.text) {
            _ if cell.is_blank() => return Err("the handling time is missing. Type one.".into()),
            _ if cell.number().is_some() => Self::Plain(amount(cell, comma, "a handling time")?),
            Some(Ok(Clock::Seconds(seconds))) => Self::Seconds(seconds),
            Some(Ok(Clock::Unsettled(value))) => Self::TwoParts(value),
            _ if cell.is_word() => return Err(unread()),
            _ => Self::Seconds(rate::time(cell.text, Some(Unit::Second)).map_err(|_| unread())?),
        };
        if (1e-12..1e15).contains(&handling.value()) {
            Ok(handling)
        } else {
            Err(format!("those who arrive cannot be handled in {}. Type a time above zero.", quoted(cell.text)))
        }
    }

    fn value(self) -> f64 {
        let (Self::Seconds(value) | Self::Plain(value) | Self::TwoParts(value)) = self;
        value
    }

    /// `full_load` is the handling time that would keep the staff just busy, if the forecast has staff.
    pub fn in_seconds(
        times: &[Option<Self>],
        heading: &str,
        full_load: Option<f64>,
        account: &mut Account,
    ) -> Vec<Option<f64>> {
        let given = || times.iter().flatten();
        let plain = median(given().filter_map(|time| if let Self::Plain(value) = time { Some(*value) } else { None }));
        let parted =
            median(given().filter_map(|time| if let Self::TwoParts(value) = time { Some(*value) } else { None }));
        let named = time_unit(heading);
        // Units lie a factor of 60 apart, so the staff leave little doubt.
        let suiting = |value: f64, units: &[f64]| {
            let misfit = |unit: &f64| (value * unit / full_load.unwrap_or(1.0)).ln().abs();
            full_load.and(units.iter().copied().min_by(|a, b| misfit(a).total_cmp(&misfit(b))))
        };
        let mut settle = |options: &[(f64, &str)], named: Option<f64>, guess: f64| match named {
            Some(unit) => account.choose(Topic::HandlingUnit, options, unit),
            None => account.guess(Topic::HandlingUnit, options, guess, NO_UNIT),
        };
        let (is_rate, is_call) = (is_service_rate(heading), Heading::new(heading).has("aht dmt tmo"));
        // Nobody's visit is over in a minute or two.
        let is_hours =
            |value: f64| value < 4.0 && Heading::new(heading).has("visit stay los consultation appointment treatment");
        let mut factor = 1.0;
        let (mut plain_unit, mut first_part) = (1.0, if named == Some(3600.0) { 3600.0 } else { 60.0 });
        match (plain, parted) {
            (Some(_), _) if is_rate => plain_unit = settle(&RATES, rate_unit(heading), 3600.0),
            (Some(value), _) => {
                let least_seconds = if is_call { 20.0 } else { 90.5 };
                let usual = match value {
                    ..0.05 => 86_400.0,
                    _ if is_hours(value) => 3600.0,
                    _ if value < least_seconds => 60.0,
                    _ => 1.0,
                };
                // A spreadsheet holds what it shows as 0:03:20 as a part of a day.
                let named = named.filter(|_| !(heading.contains(':') && value < 0.05));
                let guess = suiting(value, &[1.0, 60.0, 3600.0]).filter(|_| value >= 0.05).unwrap_or(usual);
                plain_unit = settle(&UNITS, named, guess);
            }
            (None, Some(value)) => {
                let guess = suiting(value, &[60.0, 3600.0]).unwrap_or(if is_hours(value) { 3600.0 } else { 60.0 });
                first_part = settle(&CLOCKS, named.filter(|unit| [60.0, 3600.0].contains(unit)), guess);
            }
            // A spreadsheet turns a typed 3:20 into 03:20:00.
            (None, None) if given().all(|time| time.value() >= 3600.0 && time.value() % 60.0 == 0.0) => {
                let value = median(times.iter().flatten().map(|time| time.value())).unwrap_or_default();
                let guess = suiting(value, &[1.0, 1.0 / 60.0]).unwrap_or(if is_call { 1.0 / 60.0 } else { 1.0 });
                factor = account.guess(Topic::HandlingUnit, &LONG_CLOCKS, guess, "The handling times are taken as");
            }
            (None, None) => {}
        }
        let seconds = |time: Self| match time {
            Self::Seconds(seconds) => seconds * factor,
            Self::Plain(rate) if is_rate => plain_unit / rate,
            Self::Plain(value) => value * plain_unit,
            Self::TwoParts(value) => value * first_part,
        };
        times.iter().map(|time| time.map(seconds)).collect()
    }
}
