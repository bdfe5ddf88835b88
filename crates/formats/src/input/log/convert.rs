//! Reads one cell as a time, a date or an amount, in the way that its column is written.

use models::log::DAY;

use super::Role;
use super::cell::{Dates, Face, NO_DAY, Number, Parser, Stamp, VOID_DAY, Value, without_dust};
use super::column::Form;
use super::decimals::Evidence;
use super::epoch::{Epoch, SERIALS, slack};
use super::forms::Source;
use super::reading::{Lines, Reading};
use super::reason::Reason;
use crate::input::table::Cell;

/// No time or count is larger, so that sums of their squares stay finite.
const GREATEST: f64 = 1e30;

/// `None` stands for a blank.
type Read<T> = Result<Option<T>, Reason>;

#[derive(Default)]
pub(super) struct Converter {
    pub parser: Parser,
    pub evidence: Evidence,
    pub has_am_pm: bool,
    pub has_minutes: bool,
    decimal_mark: u8,
    dots_are_clocks: bool,
    /// That of the first time that has one, and the rows with another.
    offset: Option<i32>,
    shifted: Lines,
    /// The dates with no time, among others that have one.
    midnights: Lines,

    range: u32,
}

impl Converter {
    pub fn new(decimal_mark: u8, dots_are_clocks: bool) -> Self {
        Self { decimal_mark, dots_are_clocks, ..Self::default() }
    }

    /// The code of its day, and its seconds.
    pub fn time(&mut self, source: &Source, cell: Cell, line: usize) -> Read<(i32, f64)> {
        let unreadable = Reason::Unreadable(source.role);
        self.parser.dots_are_clocks = self.dots_are_clocks;
        let stamp = match self.parser.read(cell) {
            Value::Blank => return Ok(None),
            Value::Stamp(stamp) if source.form != Form::Numbers || source.epoch != Epoch::Plain => stamp,
            Value::Number(number)
                if source.epoch == Epoch::Plain && (source.unit.is_some() || number.unit.is_some()) =>
            {
                let unit = number.unit.or(source.unit).unwrap_or(1.0);
                return Ok(Some((NO_DAY, self.scaled(&number, unit).ok_or(unreadable)?)));
            }
            Value::Number(number) => {
                // A spreadsheet leaves a date as a number where the cell has lost its format.
                let serial = || {
                    Epoch::Serial
                        .stamp(&number)
                        .filter(|_| source.form != Form::Numbers && SERIALS.contains(&number.value))
                };
                match source.epoch.stamp(&number).or_else(serial) {
                    None if number.value == 0.0 || number.value == -1.0 => return Ok(None),
                    stamp => stamp.ok_or(unreadable)?,
                }
            }
            Value::Stamp(_) | Value::Word => return Err(unreadable),
        };
        let Stamp { day, mut seconds, face, offset, length } = stamp;
        self.has_am_pm |= face == Face::Half;
        self.has_minutes |= face == Face::Minutes;
        if face == Face::None && day != VOID_DAY && source.form == Form::Stamps {
            self.midnights.add(line);
        }
        self.range = length.unwrap_or(0);
        if face == Face::Short {
            seconds = shortened(seconds, source.clocks[0]);
        }
        if let Some(offset) = offset.filter(|_| day != VOID_DAY) {
            let first = *self.offset.get_or_insert(offset);
            seconds += f64::from(first - offset);
            if first != offset {
                self.shifted.add(line);
            }
        }
        Ok(Some((day, seconds)))
    }

    /// The length of the range that the last time was, or 0.
    pub fn take_range(&mut self) -> u32 {
        std::mem::take(&mut self.range)
    }

    pub fn day(&mut self, source: &Source, cell: Cell) -> Read<i32> {
        self.parser.dots_are_clocks = false;
        let day = match self.parser.read(cell) {
            Value::Blank | Value::Stamp(Stamp { day: VOID_DAY, .. }) => return Ok(None),
            Value::Stamp(stamp) => Some(stamp.day),
            Value::Number(number) if source.epoch.has_dates() => source.epoch.stamp(&number).map(|stamp| stamp.day),
            Value::Number(number) if source.form == Form::Numbers => Dates::numbered(number.value),
            Value::Number(_) | Value::Word => None,
        };
        day.filter(|&day| day != NO_DAY).map(Some).ok_or(Reason::Unreadable(Role::Date))
    }

    /// A duration in seconds, or a count.
    pub fn amount(&mut self, source: &Source, cell: Cell) -> Read<f64> {
        let is_length = source.role.is_length();
        self.parser.dots_are_clocks = self.dots_are_clocks;
        let value = match self.parser.read(cell) {
            Value::Blank => return Ok(None),
            Value::Number(number) if !is_length => self.scaled(&number, 1.0).filter(|_| number.unit.is_none()),
            Value::Number(number) if source.epoch == Epoch::DayFraction && number.unit.is_none() => {
                self.scaled(&number, 1.0).map(|days| without_dust(days, slack(&number) * DAY))
            }
            Value::Number(number) => {
                let unit = number.unit.or(source.unit).or((number.value == 0.0).then_some(1.0));
                unit.and_then(|unit| self.scaled(&number, unit))
            }
            Value::Stamp(stamp) if is_length && stamp.day <= VOID_DAY && stamp.length.is_none() => match stamp.face {
                Face::None => return Ok(None),
                Face::Short => Some(shortened(stamp.seconds, source.clocks[0])),
                Face::Full | Face::Half => Some(shortened(stamp.seconds, source.clocks[1])),
                Face::Minutes => Some(stamp.seconds),
            },
            Value::Stamp(_) | Value::Word => None,
        };
        match value.ok_or(Reason::Unreadable(source.role))? {
            ..0.0 => Err(Reason::Negative(source.role)),
            value => Ok(Some(value)),
        }
    }

    fn scaled(&mut self, number: &Number, unit: f64) -> Option<f64> {
        self.evidence.see(number);
        let value = number.given(self.decimal_mark);
        // Dividing by a thousand rounds once, and multiplying by its inverse twice.
        let seconds = if unit < 1.0 { value / (1.0 / unit).round() } else { value * unit };
        (seconds.abs() <= GREATEST).then_some(seconds)
    }

    pub fn report(&self, reading: &mut Reading) {
        reading.note_at("A date with no time is taken as midnight ({}).", &self.midnights);
        let Some(offset) = self.offset else { return };
        let (sign, minutes) = (if offset < 0 { '−' } else { '+' }, offset.abs() / 60);
        let zone = if offset == 0 { "UTC".into() } else { format!("UTC{sign}{:02}:{:02}", minutes / 60, minutes % 60) };
        reading.note(format!("Days and hours are those of the first time’s zone, {zone}."));
        reading.note_at(
            "Times with another offset ({}) were moved to that zone, so that durations are true.",
            &self.shifted,
        );
    }
}

/// Takes hours and minutes as minutes and seconds, unless the factor is 1.
fn shortened(seconds: f64, factor: f64) -> f64 {
    if factor == 1.0 { seconds } else { seconds / 60.0 }
}
