//! What the first rows show of each column.

use std::collections::HashSet;

use models::log::DAY;

use super::cell::{FIRST_YEARLESS, Face, NO_DAY, Number, Stamp, VOID_DAY, Value};
use super::epoch::Epoch;
use super::layout::Layout;
use super::sample::{Entry, Line, Sample};
use super::vocabulary::{Moment, Name};
use super::{calendar, commonest, median, share};
use crate::input::heading::{Heading, is_total};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Form {
    Empty,
    Words,
    Numbers,
    /// Numbers with their units.
    Measures,
    Dates,
    /// Times of day, or durations.
    Clocks,
    /// Dates with times.
    Stamps,
}

pub(super) struct Column<'a> {
    /// Empty if it has none.
    pub heading: &'a str,
    /// Its heading, or “Column 2”.
    pub title: String,
    pub name: Name,
    /// The seconds in the unit that its heading names.
    pub unit: Option<f64>,
    pub entries: Vec<&'a Entry>,
    pub form: Form,
    /// What its numbers are, if they are times.
    pub epoch: Epoch,
    /// Row by row, to compare columns by: seconds for a stamp, and NaN for a blank or a word.
    pub values: Vec<f64>,
}

pub(super) fn describe<'a>(sample: &'a Sample, layout: &'a Layout) -> Vec<Column<'a>> {
    let is_row = |line: &&Line| {
        let is_sum =
            !layout.has_total_labels && line.filled().next().is_some_and(|cell| cell.is_word() && is_total(&cell.text));
        !is_sum && sample.lines[layout.header.clone()].iter().all(|header| header.text() != line.text())
    };
    let rows: Vec<&Line> = sample.lines[layout.header.end..].iter().filter(is_row).collect();
    let column = |(at, heading): (usize, &'a String)| {
        let entries: Vec<&Entry> = rows.iter().map(|line| line.get(at)).collect();
        let (name, form) = (Name::new(heading), form(&entries));
        let unit = Heading::new(heading).seconds().or(name.unit());
        let title = if heading.is_empty() { format!("Column {}", at + 1) } else { heading.clone() };
        let mut column = Column { heading, title, name, unit, entries, form, epoch: Epoch::Plain, values: Vec::new() };
        if form == Form::Numbers {
            column.epoch = Epoch::guess(&column.numbers(), &column.name, unit);
        }
        column.values = column.rough_values(sample);
        column
    };
    layout.headings.iter().enumerate().map(column).collect()
}

fn form(entries: &[&Entry]) -> Form {
    let count = |test: &dyn Fn(&Entry) -> bool| entries.iter().filter(|entry| test(entry)).count();
    let stamps = |test: &dyn Fn(&Stamp) -> bool| count(&|entry| entry.stamp().is_some_and(test));
    let (words, numbers) = (count(&Entry::is_word), count(&|entry| entry.number().is_some()));
    let (dated, clocks) = (stamps(&|it| it.day > VOID_DAY), stamps(&|it| it.day <= VOID_DAY && it.face != Face::None));
    // Programs write a bare 0 among other durations.
    let zeros = count(&|entry| entry.number().is_some_and(|number| number.value == 0.0));
    match () {
        () if words + numbers + dated + clocks == 0 => Form::Empty,
        () if words > numbers + dated + clocks => Form::Words,
        () if numbers - zeros >= dated + clocks => {
            match count(&|entry| entry.number().is_some_and(|it| it.unit.is_some())) {
                measures if 2 * measures > numbers - zeros => Form::Measures,
                _ => Form::Numbers,
            }
        }
        () if clocks > dated => Form::Clocks,
        () if stamps(&|it| it.day > VOID_DAY && it.seconds > 0.0) == 0 => Form::Dates,
        () => Form::Stamps,
    }
}

impl<'a> Column<'a> {
    pub fn numbers(&self) -> Vec<&'a Number> {
        self.entries.iter().filter_map(|entry| entry.number()).collect()
    }

    pub fn stamps(&self) -> impl Iterator<Item = &'a Stamp> {
        self.entries.iter().filter_map(|entry| entry.stamp())
    }

    fn rough_values(&self, sample: &Sample) -> Vec<f64> {
        let order = calendar::likeliest(&sample.dates, self.stamps().map(|stamp| stamp.day));
        let seconds = |stamp: Stamp| match stamp.day {
            NO_DAY => Some(stamp.seconds),
            VOID_DAY => (self.form == Form::Clocks).then_some(stamp.seconds),
            code => Some(f64::from(calendar::day(&sample.dates, code, order)?) * DAY + stamp.seconds),
        };
        let value = |entry: &&Entry| match entry.value {
            Value::Stamp(stamp) => seconds(stamp).map(|seconds| seconds - f64::from(stamp.offset.unwrap_or(0))),
            Value::Number(number) if self.has_epoch() => self.epoch.stamp(&number).and_then(seconds),
            Value::Number(number) => Some(number.value * number.unit.unwrap_or(1.0)),
            Value::Blank | Value::Word => None,
        };
        self.entries.iter().map(|entry| value(entry).unwrap_or(f64::NAN)).collect()
    }

    fn has_epoch(&self) -> bool {
        self.epoch.has_dates() || self.epoch == Epoch::DayFraction
    }

    pub fn given(&self) -> impl Iterator<Item = f64> {
        self.values.iter().copied().filter(|value| !value.is_nan())
    }

    pub fn median(&self) -> f64 {
        median(self.given())
    }

    /// Whether it is headed as times or durations and full of digits, but cannot be read. Its rows then say why.
    pub fn is_garbled(&self) -> bool {
        let is_named = matches!(
            self.name.moment(),
            Some(Moment::Arrival | Moment::Start | Moment::Begin | Moment::End | Moment::Some)
        ) || self.name.length().is_some();

        is_named && !self.name.is_id() && self.is_full_of_digits(2)
    }

    /// Whether it holds words that are a third digits, with at least so many.
    pub fn is_full_of_digits(&self, least: usize) -> bool {
        let is_full = |text: &str| text.bytes().filter(u8::is_ascii_digit).count() >= least.max(text.len().div_ceil(3));
        self.form == Form::Words && share(self.texts().map(is_full)) > 0.5
    }

    /// Whether it holds anything that could be a time or a duration.
    pub fn is_timely(&self) -> bool {
        self.form != Form::Words
    }

    /// Whether its cells have dates, with or without times.
    pub fn is_dated(&self) -> bool {
        matches!(self.form, Form::Stamps | Form::Dates) || self.epoch.has_dates()
    }

    pub fn has_dates_only(&self) -> bool {
        self.is_dated() && self.given().all(|value| value % DAY == 0.0)
    }

    pub fn has_calendar_dates(&self) -> bool {
        self.median() > f64::from(FIRST_YEARLESS) * DAY && self.is_dated()
    }

    /// Whether it holds times of day with no date, if they are moments.
    pub fn is_clock(&self) -> bool {
        self.form == Form::Clocks || (self.form == Form::Numbers && self.epoch != Epoch::Plain && !self.is_dated())
    }

    pub fn is_plain(&self) -> bool {
        matches!(self.form, Form::Numbers | Form::Measures) && self.epoch == Epoch::Plain
    }

    fn steps(&self) -> impl Iterator<Item = f64> {
        self.given().zip(self.given().skip(1)).map(|(a, b)| b - a)
    }

    /// The share of its changes that are rises.
    pub fn rising(&self) -> f64 {
        share(self.steps().filter(|&step| step != 0.0).map(|step| step > 0.0))
    }

    /// Whether it runs one way, as times do and durations do not.
    pub fn is_ordered(&self) -> bool {
        let count = self.steps().filter(|&step| step != 0.0).count() as f64;
        let lean = (self.rising() - 0.5).abs();
        lean >= (1.2 / count.sqrt()).clamp(0.2, 0.5) && count >= 2.0
    }

    /// Whether it numbers the rows, in any order.
    pub fn is_serial(&self) -> bool {
        let (least, most) = (self.given().fold(f64::MAX, f64::min), self.given().fold(f64::MIN, f64::max));
        let count = self.given().count();
        let is_compact = self.distinct() == count && most - least + 1.0 == count as f64;
        self.is_whole() && count > 1 && (is_compact || share(self.steps().map(|step| step.abs() == 1.0)) >= 0.9)
    }

    pub fn is_whole(&self) -> bool {
        self.form == Form::Numbers && !self.has_epoch() && self.given().all(|value| value.fract() == 0.0)
    }

    /// The step between its values, if they are evenly spaced.
    pub fn spacing(&self) -> Option<f64> {
        let on_clock = |number: &Number| self.epoch.stamp(number).map(|stamp| stamp.seconds);
        let mut values: Vec<f64> = match self.form == Form::Numbers && self.is_clock() {
            true => self.numbers().into_iter().filter_map(on_clock).collect(),
            false => self.given().collect(),
        };
        values.sort_unstable_by(f64::total_cmp);
        values.dedup();
        let steps = || values.windows(2).map(|pair| ((pair[1] - pair[0]) * 1e6).round() / 1e6);
        let ranged = self.stamps().find_map(|stamp| stamp.length).map(f64::from);
        ranged.or(commonest(steps()).filter(|&usual| share(steps().map(|step| step == usual)) >= 0.6))
    }

    pub fn texts(&self) -> impl Iterator<Item = &'a str> {
        self.entries.iter().filter(|entry| !entry.is_blank()).map(|entry| entry.text.as_str())
    }

    pub fn distinct(&self) -> usize {
        self.texts().collect::<HashSet<_>>().len()
    }

    /// Whether its cells come again and again, as states and the ids of sequences do.
    pub fn recurs(&self) -> bool {
        self.form != Form::Empty && 3 * self.distinct() <= 2 * self.texts().count()
    }

    /// Row by row, the time from another column's moment to this one's. NaN where either is missing.
    pub fn since(&self, other: &Column) -> Vec<f64> {
        let on_clock = self.is_clock() || other.is_clock();
        let between =
            |(a, b): (&f64, &f64)| if on_clock { (a - b + DAY / 2.0).rem_euclid(DAY) - DAY / 2.0 } else { a - b };
        self.values.iter().zip(&other.values).map(between).collect()
    }

    /// The share of rows in which it is no earlier than another column.
    pub fn follows(&self, other: &Column) -> f64 {
        share(self.since(other).into_iter().filter(|time| !time.is_nan()).map(|time| time >= 0.0))
    }
}
