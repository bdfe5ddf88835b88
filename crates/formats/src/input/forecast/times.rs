//! Reads the day and the clock of each row.

use models::message::quoted;
use models::unit::Unit;

use super::cell::{Cell, Kind};
use super::columns::{Columns, Record};
use super::numbered::Numbering;
use super::{Account, Faults, Topic, refusal};
use crate::input::date::{self, Day};
use crate::input::rate;
use crate::input::stamp::{self, DAY, HOUR, MINUTE, Stamp};

const LENGTHS: [(Option<i64>, &str); 10] = [
    (None, "choose…"),
    (Some(MINUTE), "1 min"),
    (Some(5 * MINUTE), "5 min"),
    (Some(10 * MINUTE), "10 min"),
    (Some(15 * MINUTE), "15 min"),
    (Some(20 * MINUTE), "20 min"),
    (Some(30 * MINUTE), "30 min"),
    (Some(HOUR), "1 h"),
    (Some(2 * HOUR), "2 h"),
    (Some(DAY), "1 day"),
];

/// When a row begins. Times are in seconds.
#[derive(Clone, Copy)]
pub(super) struct Moment {
    pub record: usize,
    pub day: i64,
    pub clock: i64,
    /// If the row gives its end.
    pub length: Option<i64>,
}

impl Moment {
    pub fn at(&self) -> i64 {
        self.day * DAY + self.clock
    }
}

pub(super) struct Times {
    pub moments: Vec<Moment>,
    /// After how long the same times come round: a day for bare clocks, a week for weekdays, and never for dates.
    pub cycle: Option<i64>,
    pub has_clock: bool,
    /// Whether each row's time is its end.
    pub is_ending: bool,
}

pub(super) fn read(records: &[Record], columns: &Columns, account: &mut Account) -> Result<Times, Faults> {
    let cells: Vec<Cell> = records.iter().map(|record| record.time).collect();
    let is_numbered = cells.iter().filter(|cell| cell.number().is_some()).count()
        > cells.iter().filter(|cell| cell.stamp().is_some()).count();
    let numbering = match &columns.time {
        None => Some(Numbering::Rows),
        Some(column) => is_numbered.then(|| Numbering::choose(&column.heading, &cells, account)),
    };
    if numbering == Some(Numbering::Rows) {
        let length =
            row_length("The rows have no times of day. Choose their column, or how long each row lasts.", account)?;
        let moment = |record| Moment { record, day: 0, clock: record as i64 * length, length: Some(length) };
        return Ok(Times {
            moments: (0..records.len()).map(moment).collect(),
            cycle: None,
            has_clock: false,
            is_ending: false,
        });
    }

    let stamps = all_or_faults(
        records.iter().map(|record| stamp_of(record, numbering).map_err(|why| format!("{}: {why}", record.place))),
    )?;
    let has_clock = stamps.iter().any(|stamp| stamp.clock.is_some());
    let (days, cycle) = days(&stamps, records, account)?;
    let moments = all_or_faults(stamps.iter().zip(days).enumerate().map(|(record, (stamp, day))| {
        let Record { place, time, .. } = records[record];
        let no_clock = || format!("{place}: {} has no time of day. Add one, or remove the row.", quoted(time.text));
        // A date alone is midnight, as spreadsheets and R write it among other times.
        let clock = stamp
            .clock
            .or((!has_clock || matches!(stamp.day, Some(Day::Date { .. }))).then_some(0))
            .ok_or_else(no_clock)?;
        let length = stamp.end.map(|end| if end > clock { end - clock } else { DAY - (clock - end) % DAY });
        Ok(Moment { record, day, clock, length })
    }))?;
    let cycle = cycle.filter(|&cycle| cycle > DAY || moments.iter().all(|moment| moment.clock <= DAY));
    Ok(Times { moments, cycle, has_clock, is_ending: columns.is_ending })
}

pub(super) fn row_length(why: &str, account: &mut Account) -> Result<i64, Faults> {
    account.choose(Topic::Period, &LENGTHS, None).map_or_else(|| refusal(why), Ok)
}

pub(super) fn all_or_faults<T>(outcomes: impl Iterator<Item = Result<T, String>>) -> Result<Vec<T>, Faults> {
    let (mut values, mut faults) = (Vec::new(), Faults::new());
    for outcome in outcomes {
        match outcome {
            Ok(value) => values.push(value),
            // With a column for each day, a line comes round again.
            Err(fault) if faults.contains(&fault) => {}
            Err(fault) => faults.push(fault),
        }
    }
    if faults.is_empty() { Ok(values) } else { Err(faults) }
}

fn stamp_of(record: &Record, numbering: Option<Numbering>) -> Result<Stamp, String> {
    let read = |cell: Cell| {
        let clock = match cell.kind {
            Kind::Stamp(stamp) => return Ok(stamp),
            Kind::Blank => return Err("the time is missing. Add it, or remove the row.".to_owned()),
            Kind::Number(number) => numbering.map_or_else(|| stamp::clock(cell.text), |kind| kind.seconds(number)),
            Kind::Duration => {
                rate::time(cell.text, Some(Unit::Second)).ok().and_then(|seconds| Numbering::Of(1).seconds(seconds))
            }
            Kind::Word => None,
        };
        let unread = || format!("{} is not a time. Write it like 08:30.", quoted(cell.text));
        Ok(Stamp { clock: Some(clock.ok_or_else(unread)?), ..Stamp::default() })
    };
    let stamp = read(record.time)?;
    let end = if record.end.is_blank() { stamp.end } else { read(record.end)?.clock };
    let day = match record.day {
        cell if stamp.day.is_some() || cell.is_blank() => stamp.day,
        cell => Some(
            day_of(cell)
                .ok_or_else(|| format!("{} is not a day. Write it like Mon or 2024-03-04.", quoted(cell.text)))?,
        ),
    };
    Ok(Stamp { day, end, ..stamp })
}

/// A day may also be numbered: `2`, a spreadsheet's `45355`, or `20240304`.
fn day_of(cell: Cell) -> Option<Day> {
    cell.stamp().and_then(|stamp| stamp.day).or_else(|| match cell.text.parse::<i32>().ok()? {
        packed @ 10_000_000.. => date::read(&format!("{}-{}-{}", packed / 10_000, packed / 100 % 100, packed % 100)),
        number => Some(Day::numbered(number)),
    })
}

/// The number of each row's day, and the time after which the days come round.
fn days(stamps: &[Stamp], records: &[Record], account: &mut Account) -> Result<(Vec<i64>, Option<i64>), Faults> {
    let Some(first) = stamps.iter().find_map(|stamp| stamp.day) else { return Ok((vec![0; stamps.len()], Some(DAY))) };
    // The error is the first row that cannot be read in that way.
    let numbers = |is_day_first: bool| -> Result<Vec<i64>, usize> {
        let mut last = None;
        let number = |(at, stamp): (usize, &Stamp)| {
            last = match (stamp.day, first) {
                (None, _) => last,
                (Some(Day::Weekday(day)), Day::Weekday(_)) => Some(day),
                (Some(Day::Date { day_first, .. }), Day::Date { .. }) if is_day_first => day_first,
                (Some(Day::Date { month_first, .. }), Day::Date { .. }) => month_first,
                _ => None,
            };
            last.map(i64::from).ok_or(at)
        };
        stamps.iter().enumerate().map(number).collect()
    };
    let span = |days: &[i64]| days.iter().max().zip(days.iter().min()).map_or(0, |(last, first)| last - first);
    let days = match (numbers(true), numbers(false)) {
        // Only the distances between the dates matter, and a forecast's days lie together.
        (Ok(day_first), Ok(month_first)) if span(&day_first) != span(&month_first) => {
            let is_day_first = span(&day_first) < span(&month_first);
            let order = if is_day_first { "day before the month" } else { "month before the day" };
            account.note(format!("The dates are read with the {order}, which puts them closest together."));
            if is_day_first { day_first } else { month_first }
        }
        (Ok(days), _) | (_, Ok(days)) => days,
        (Err(a), Err(b)) => {
            let place = records[a.max(b)].place;
            return refusal(format!(
                "{place}: the day is missing, or unlike the others. Write every day in the same way."
            ));
        }
    };
    Ok((days, matches!(first, Day::Weekday(_)).then_some(7 * DAY)))
}
