//! What a workbook's cell holds, given its number format.

use calamine::DataRef;

use super::row::Slot;
use super::{Cell, Row};

/// From 1899-12-30 to 1904-01-01.
pub(super) const DAYS_TO_1904: f64 = 1462.0;

/// The parts that a number format shows.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Format {
    percent: bool,
    pub date: bool,
    pub hours: bool,
    pub seconds: bool,
}

impl Format {
    pub fn of(code: &str) -> Self {
        let unquoted: String = code.split('"').step_by(2).collect();
        // Brackets hold a colour or a language.
        let bare = unquoted.split('[').map(|piece| piece.split_once(']').map_or(piece, |parts| parts.1));
        let code = bare.collect::<String>().to_lowercase().replace("\\%", "");
        let [percent, days, years, hours, seconds] = ['%', 'd', 'y', 'h', 's'].map(|mark| code.contains(mark));
        Self { percent, date: days || years, hours, seconds }
    }
}

/// `None` for an empty cell. Dates count from `epoch`.
pub(super) fn slot(value: &DataRef, format: Format, epoch: f64, row: &mut Row) -> Option<Slot> {
    let Format { percent, date, hours, seconds } = format;
    let (number, cell): (f64, fn(f64) -> Cell<'static>) = match value {
        DataRef::Empty => return None,
        DataRef::SharedString(text) => return Some(row.keep(text)),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => return Some(row.keep(text)),
        DataRef::Bool(truth) => return Some(row.keep(if *truth { "TRUE" } else { "FALSE" })),
        DataRef::Error(error) => return Some(row.keep(&error.to_string())),
        DataRef::Int(number) => (*number as f64, Cell::Number),
        DataRef::Float(share) if percent && share.abs() < 1e15 => {
            return Some(row.keep(&(digits(100.0 * share) + "%")));
        }
        DataRef::Float(number) => (*number, Cell::Number),
        DataRef::DateTime(time) => match time.as_f64() {
            days if time.is_duration() || (seconds && !hours && !date && days < 1.0) => (days, Cell::Duration),
            days if days < 1.0 || (hours && !date && days < DAYS_TO_1904) => (days, Cell::Moment),
            days => (days + epoch, Cell::Moment),
        },
    };
    Some(if number.is_finite() { Slot::Value(cell(number), format) } else { row.keep("#NUM!") })
}

/// To the 15 digits that a spreadsheet shows, so that 0.1 + 0.2 is 0.3.
pub(super) fn digits(number: f64) -> String {
    let rounded = format!("{number:.14e}").parse().unwrap_or(number);
    if rounded == 0.0 || (1e-9..1e15).contains(&rounded.abs()) { format!("{rounded}") } else { format!("{rounded:e}") }
}
