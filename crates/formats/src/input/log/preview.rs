//! The first rows as they were written, and in words how each used cell was understood.

use std::fmt::Write;

use models::log::{Clock, DAY};
use time::Date;

use super::cell::{EXCEL_EPOCH, FIRST_DATE, FIRST_YEARLESS, Stamp};
use super::column::Column;
use super::forms::Forms;
use super::guess::Plan;
use super::layout::Layout;
use super::reading::Reading;
use super::records::Records;
use super::sample::{Line, Sample};
use super::states::States;
use super::{Preview, PreviewCell, PreviewColumn, PreviewRow, Role};
use crate::input::table::Cell;

const ROWS: usize = 8;
/// In characters.
const MAX_TEXT: usize = 60;

pub(super) fn begin(sample: &Sample, layout: &Layout, columns: &[Column], reading: &mut Reading) {
    let short = |text: &str| cell_text(Cell::Text(text), MAX_TEXT);
    let row = |line: &Line| {
        let cells = (0..columns.len()).map(|at| PreviewCell { text: short(&line.get(at).text), understood: None });
        PreviewRow { line: line.number, cells: cells.collect(), left_out: None }
    };
    reading.account.preview = Preview {
        columns: columns.iter().map(|column| PreviewColumn { heading: short(&column.title), role: None }).collect(),
        rows: sample.lines[layout.header.end..].iter().take(ROWS).map(row).collect(),
    };
}

/// Explains a role's cell in one row, if that row is shown and the cell is not blank.
fn explain(line: usize, column: usize, reading: &mut Reading, text: impl FnOnce() -> String) {
    let cell = reading.account.preview.row(line).and_then(|row| row.cells.get_mut(column));
    if let Some(cell) = cell.filter(|cell| !cell.text.is_empty()) {
        cell.understood = Some(text());
    }
}

/// `values` are a row's, by role.
pub(super) fn amounts(line: usize, values: &[f64], forms: &Forms, reading: &mut Reading) {
    if reading.account.preview.rows.last().is_none_or(|last| line > last.line) {
        return;
    }
    for source in forms.sources.iter().filter(|source| source.role.is_numeric() && !source.role.is_time()) {
        let value = values[source.role as usize];
        if !value.is_nan() {
            let is_length = source.role.is_length() && forms.has_unit;
            explain(line, source.column, reading, || if is_length { length_text(value) } else { number_text(value) });
        }
    }
}

pub(super) fn times(role: Role, times: &[f64], clock: Clock, records: &Records, plan: &Plan, reading: &mut Reading) {
    for (row, &time) in times.iter().enumerate().take(ROWS).filter(|found| !found.1.is_nan()) {
        let (days, seconds) = ((time / DAY).floor(), time.rem_euclid(DAY));
        let text = || match clock {
            _ if plan.counts_steps => format!("step {}", number_text(time)),
            Clock::Unitless => number_text(time),
            Clock::Elapsed => length_text(time),
            Clock::TimeOfDay if days == 0.0 => clock_text(seconds),
            Clock::TimeOfDay => format!("day {}, {}", days + 1.0, clock_text(seconds)),
            Clock::Dated(first) => format!("{} {}", date_text(first.saturating_add(days as i32)), clock_text(seconds)),
        };
        plan.columns(role).for_each(|column| explain(records.line(row), column, reading, text));
    }
}

pub(super) fn states(states: &States, records: &Records, plan: &Plan, reading: &mut Reading) {
    let Some(column) = plan.column(Role::State).filter(|_| !states.is_across) else { return };
    for (row, &state) in states.steps.iter().enumerate().take(ROWS) {
        if let Some(label) = states.labels.get(state as usize) {
            explain(records.line(row), column, reading, || cell_text(Cell::Text(label), MAX_TEXT));
        }
    }
}

/// A cell as a person would write it, cut short after `most` characters.
pub(super) fn cell_text(cell: Cell, most: usize) -> String {
    if let Cell::Text(long) = cell
        && let Some((cut, _)) = long.char_indices().nth(most)
    {
        return format!("{}…", &long[..cut]);
    }
    let mut text = String::new();
    write_cell(&mut text, cell);
    text
}

pub(super) fn write_cell(text: &mut String, cell: Cell) {
    // Writing to a string cannot fail.
    let _ = match cell {
        Cell::Empty => Ok(()),
        Cell::Text(written) => text.write_str(written),
        Cell::Number(value) if value == 0.0 || (1e-6..1e16).contains(&value.abs()) => write!(text, "{value}"),
        Cell::Number(value) => write!(text, "{value:e}"),
        Cell::Moment(days) | Cell::Duration(days) => match Stamp::from_serial(days, 0.0) {
            Some(stamp) if days >= 61.0 && matches!(cell, Cell::Moment(_)) => {
                let time = (stamp.seconds > 0.0).then(|| format!(" {}", clock_text(stamp.seconds)));
                write!(text, "{}{}", date_text(stamp.day), time.unwrap_or_default())
            }
            Some(stamp) => text.write_str(&clock_text(f64::from(stamp.day - EXCEL_EPOCH) * DAY + stamp.seconds)),
            None => write!(text, "{days:e}"),
        },
    };
}

/// “17 Mar 2026”, for a code that is a date, with or without its year.
pub(super) fn date_text(day: i32) -> String {
    let has_year = day >= FIRST_DATE;
    let Ok(date) = Date::from_julian_day(if has_year { day } else { day.saturating_add(FIRST_YEARLESS) }) else {
        return "?".into();
    };
    let year = if has_year { format!(" {}", date.year()) } else { String::new() };
    format!("{} {}{year}", date.day(), &date.month().to_string()[..3])
}

fn clock_text(seconds: f64) -> String {
    let millis = (seconds * 1e3 + 1e-3) as u64;
    let decimals = format!(".{:03}", millis % 1000);
    let (whole, decimals) = (millis / 1000, decimals.trim_end_matches('0').trim_end_matches('.'));
    format!("{:02}:{:02}:{:02}{decimals}", whole / 3600, whole / 60 % 60, whole % 60)
}

/// “1 h 5 min”, “1 min 9 s”, “40 ms”.
pub(super) fn length_text(seconds: f64) -> String {
    if seconds > 0.0 && seconds < 1.0 {
        return format!("{} ms", number_text(seconds * 1e3));
    }
    if !(60.0..1e12).contains(&seconds) {
        return format!("{} s", number_text(seconds));
    }
    let tenths = (seconds * 10.0).round();
    let parts = [(tenths / 864e3, "d"), (tenths % 864e3 / 36e3, "h"), (tenths % 36e3 / 600.0, "min")];
    let parts = parts.map(|part| (part.0.floor(), part.1)).into_iter().chain([(tenths % 600.0 / 10.0, "s")]);
    parts.filter(|part| part.0 > 0.0).map(|(value, unit)| format!("{value} {unit}")).collect::<Vec<_>>().join(" ")
}

/// To nine digits.
fn number_text(value: f64) -> String {
    cell_text(Cell::Number(format!("{value:.8e}").parse().unwrap_or(value)), MAX_TEXT)
}
