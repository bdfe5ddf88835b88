//! A sheet as the text that copying its cells would give, for the readers of matrices and forecasts.

use std::ops::ControlFlow;

use numerics::error::Result;
use numerics::work::Work;
use time::Date;

use super::row::Slot;
use super::value::{Format, digits};
use super::{Cell, Row, Table, refusal};
use crate::input::matrix::{MAX_BYTES, TOO_MANY_BYTES};

/// The Julian number of 1899-12-30.
const DAY_ZERO: i32 = 2_415_019;
const MILLISECONDS_A_DAY: f64 = 86_400_000.0;
/// A time below this many days is a clock that has run past midnight, and no date in 1900.
const FIRST_DATE: f64 = 61.0;

impl Table {
    /// Cells are parted by tabs, numbers keep all their digits, and each row is on the line of its number.
    pub fn copied(&mut self, work: &Work) -> Result<String> {
        let (mut rows, mut width, mut size) = (Vec::new(), 0, 0);
        self.scan(work, &mut |row| {
            let cells: Vec<String> = (0..row.len()).map(|column| written(row, column)).collect();
            (width, size) = (width.max(row.len()), size + cells.iter().map(String::len).sum::<usize>());
            rows.push((row.line(), row.len(), cells.join("\t")));
            if size > MAX_BYTES { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })?;
        if size.saturating_add(width.saturating_mul(rows.len())) > MAX_BYTES {
            return Err(refusal(TOO_MANY_BYTES));
        }
        let (mut text, mut reached) = (String::new(), 1);
        for (line, length, cells) in rows {
            text.extend(std::iter::repeat_n('\n', line.saturating_sub(reached)));
            text += &cells;
            text.extend(std::iter::repeat_n('\t', width - length).chain(['\n']));
            reached = reached.max(line) + 1;
        }
        Ok(text)
    }
}

fn written(row: &Row, column: usize) -> String {
    let format = if let Slot::Value(_, format) = row.slots[column] { format } else { Format::default() };
    match row.get(column) {
        Cell::Empty => String::new(),
        Cell::Text(text) => text.replace(['\t', '\n', '\r'], " "),
        Cell::Number(number) => digits(number),
        Cell::Moment(days) | Cell::Duration(days) if days < 0.0 => digits(days),
        Cell::Duration(days) => clock(milliseconds(days), format),
        Cell::Moment(days) if days < FIRST_DATE && (days < 1.0 || !format.date) => clock(milliseconds(days), format),
        Cell::Moment(days) => stamp(milliseconds(days), format).unwrap_or_else(|| digits(days)),
    }
}

/// A time that is filled down a column drifts by less than this.
fn milliseconds(days: f64) -> u64 {
    (days * MILLISECONDS_A_DAY).round() as u64
}

fn stamp(time: u64, format: Format) -> Option<String> {
    let (day, time) = (time / MILLISECONDS_A_DAY as u64, time % MILLISECONDS_A_DAY as u64);
    let date = Date::from_julian_day(i32::try_from(day).ok()?.checked_add(DAY_ZERO)?).ok()?;
    let date = format!("{}-{:02}-{:02}", date.year(), u8::from(date.month()), date.day());
    Some(if format.hours || time > 0 { format!("{date} {}", clock(time, format)) } else { date })
}

/// Seconds are left out as the sheet leaves them out, since `3:20` may have been typed to mean minutes.
fn clock(time: u64, format: Format) -> String {
    let (minutes, seconds) = (time / 60_000, (time % 60_000) as f64 / 1000.0);
    let clock = format!("{}:{:02}", minutes / 60, minutes % 60);
    match format.seconds || seconds > 0.0 {
        true => format!("{clock}:{}{seconds}", if seconds < 10.0 { "0" } else { "" }),
        false => clock,
    }
}
