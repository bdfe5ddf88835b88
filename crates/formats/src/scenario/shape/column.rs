//! Measured times, with their chances if they have any.

use models::limits::MAX_RATE;
use models::message::{grouped, listed, quoted};
use models::unit::Unit;
use serde_json::Value;

use super::body::Body;
use super::cells;
use super::cells::{Cell, Kind, cell};
use super::roles::{ROUNDING, Roles};
use crate::input::heading::Heading;
use crate::input::matrix::split;
use crate::input::number::{Comma, number_among};
use crate::input::words::seconds_in;
use crate::input::{Parsed, rate};
use crate::scenario::link::text_of;

pub(super) const MAX_VALUES: usize = 100_000;
const MAX_BYTES: usize = 100 * MAX_VALUES;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Column {
    pub values: Vec<f64>,
    /// One for each value, adding up to 1. Without them the values are equally likely.
    pub chances: Option<Vec<f64>>,
    pub mean: f64,
    /// The unit of the values, if the text names one. It is the scenario's, if that has one.
    pub unit: Option<Unit>,
    /// Whether the values are m:ss or h:mm, so that their shape is known and their scale is not.
    pub is_unsettled: bool,
    /// Each guess, and all that was left out.
    pub notes: Vec<String>,
}

fn too_long() -> String {
    format!("The limit is {} numbers. Give a shorter list.", grouped(MAX_VALUES as u64))
}

/// Reads a pasted column, table, row or list. Times with units are converted to `unit`.
pub fn read_column(text: &str, unit: Option<Unit>) -> Parsed<Column> {
    if text.len() > MAX_BYTES {
        return Err(too_long());
    }
    let text = text.replace("\r\n", "\n");
    let text = split::tidy(&text);
    // Gaps and headings take lines too.
    Column::of(Body::of(cells::rows(&text, 2 * MAX_VALUES).ok_or_else(too_long)??)?, unit)
}

impl Column {
    /// From text, a number, or a list whose items may be text or `null`.
    pub(super) fn read(value: &Value, unit: Option<Unit>) -> Parsed<Self> {
        let items = match value {
            Value::String(text) => return read_column(text, unit),
            Value::Array(items) if items.len() > MAX_VALUES => return Err(too_long()),
            Value::Array(items) => items.as_slice(),
            Value::Number(_) => std::slice::from_ref(value),
            _ => return Err("Give a list in square brackets, such as [1, 2].".into()),
        };
        if let Some(values) = items.iter().map(Value::as_f64).collect() {
            return Self { values, ..Self::default() }.checked();
        }
        let text = |item: &Value| item.as_str().map_or_else(|| item.to_string(), str::to_owned);
        let texts: Vec<String> = items.iter().map(text).collect();
        let rows = texts.iter().map(|text| vec![Cell::new(text)]).collect();
        Self::of(
            Body { rows, columns: vec![0], headings: vec![String::new()], title: String::new(), notes: Vec::new() },
            unit,
        )
    }

    fn of(body: Body, unit: Option<Unit>) -> Parsed<Self> {
        let roles = Roles::of(&body)?;
        let (rows, gaps): (Vec<_>, Vec<_>) =
            body.rows.iter().zip(1..).partition(|(row, _)| cell(row, roles.times).kind != Kind::Gap);
        if rows.len() > MAX_VALUES {
            return Err(too_long());
        }
        let cells = |at: usize| rows.iter().map(|(row, place)| (cell(row, at), *place)).collect::<Vec<_>>();
        let headings = [Heading::new(&body.headings[roles.times]), Heading::new(&body.title)];
        // The other columns' headings may name other units.
        let named = headings[0].time_unit().or(headings[1].time_unit().filter(|_| body.columns.len() < 3));
        let mut column = Self::from_times(&cells(roles.times), named.and_then(seconds_in), unit)?;
        column.notes.splice(..0, body.notes.iter().chain(&roles.notes).cloned());
        column.notes.extend(gaps_note(&gaps.iter().map(|(row, _)| cell(row, roles.times).text).collect::<Vec<_>>()));
        let Some(weights) = roles.weights.map(cells) else {
            let (last, others) = column.values.split_last().map_or((0.0, &[][..]), |(last, others)| (*last, others));
            if others.len() > 2 && last > 0.0 && (others.iter().sum::<f64>() / last - 1.0).abs() < 1e-9 {
                column.notes.push("The last value is the sum of the others. Remove it if it is a total.".into());
            }
            return column.checked();
        };
        let comma = Comma::among(weights.iter().map(|(cell, _)| cell.text));
        let weight = |(cell, place): &(Cell, usize)| {
            number_among(cell.text, comma).map_err(|why| format!("The chance or count of value {place}: {why}"))
        };
        column.weighted(weights.iter().map(weight).collect::<Parsed<_>>()?, roles.are_chances)
    }

    /// `heading` is the length of the unit that the heading names.
    fn from_times(cells: &[(Cell, usize)], heading: Option<f64>, unit: Option<Unit>) -> Parsed<Self> {
        let own =
            |(cell, _): &(Cell, usize)| if let Kind::Time(_, unit) = cell.kind { Some(unit.seconds()) } else { None };
        let finest = cells.iter().filter_map(own).reduce(f64::min);
        let has_full_clock = cells.iter().any(|(cell, _)| cell.text.matches(':').count() == 2);
        // Beside h:mm:ss, or under a heading in seconds, two parts are m:ss.
        let first_part = heading.map(|unit| if unit < 3600.0 || has_full_clock { 60.0 } else { 3600.0 });
        let first_part =
            first_part.or(cells.iter().any(|cell| cell.0.text.contains(':') && own(cell).is_some()).then_some(60.0));
        let is_unsettled = first_part.is_none() && cells.iter().any(|(cell, _)| matches!(cell.kind, Kind::TwoParts(_)));
        let target = heading.or(finest).filter(|_| !is_unsettled).map(|seconds| unit.unwrap_or(Unit::suiting(seconds)));
        let scale = target.map_or(1.0, Unit::seconds);

        let comma = Comma::among(cells.iter().map(|(cell, _)| cell.text));
        let mixed = |cell: &Cell| {
            format!("{} is not in the same form as the others. Give every value a unit, or none.", quoted(cell.text))
        };
        let value = |cell: &Cell| match cell.kind {
            Kind::Time(seconds, _) if !is_unsettled => Ok(seconds / scale),
            Kind::TwoParts(value) => Ok(first_part.map_or(value, |unit| (value * unit).round() / scale)),
            Kind::Number => match (number_among(cell.text, comma)?, heading) {
                (value, Some(unit)) => Ok(if unit == scale { value } else { value * unit / scale }),
                (value, None) if value == 0.0 || (finest.is_none() && !is_unsettled) => Ok(value),
                _ => Err(mixed(cell)),
            },
            Kind::Word => rate::time(cell.text, Some(target.unwrap_or(Unit::Second)))
                .and_then(|time| if target.is_some() { Ok(time) } else { Err(mixed(cell)) }),
            _ => Err(mixed(cell)),
        };
        let read = |(cell, place): &(Cell, usize)| value(cell).map_err(|why| format!("Value {place}: {why}"));
        let values: Vec<f64> = cells.iter().map(read).collect::<Parsed<_>>()?;

        let is_clock = cells.iter().all(|(cell, _)| cell.text.contains(':'));
        let hours = |value: f64| if is_unsettled { value } else { value * scale / 3600.0 };
        if is_clock
            && values.len() > 4
            && values.is_sorted()
            && hours(values[0]) >= 5.0
            && hours(values[values.len() - 1]) < 24.0
        {
            return Err(
                "These rise like times of day. Paste the durations or the gaps between them, with units.".into()
            );
        }
        let doubt = "The values could be m:ss or h:mm. Their shape is the same either way; for their mean, \
                     head them m:ss or h:mm.";
        let mut notes = Vec::from_iter(is_unsettled.then(|| doubt.to_owned()));
        let could_be_pairs = comma == Comma::Decimal && cells.iter().all(|(cell, _)| cell.text.contains(','));
        notes.extend(could_be_pairs.then(|| "Each comma is read as a decimal mark.".to_owned()));
        Ok(Self { values, unit: target, is_unsettled, notes, ..Self::default() })
    }

    /// Counts may add up to anything; chances must add up to 1, or to 100.
    pub(super) fn weighted(mut self, mut weights: Vec<f64>, are_chances: bool) -> Parsed<Self> {
        if weights.len() != self.values.len() {
            let counts = format!("There are {} chances and {} values.", weights.len(), self.values.len());
            return Err(format!("{counts} Give one chance for each value."));
        }
        if let Some(weight) = weights.iter().find(|weight| !(0.0..=MAX_RATE).contains(*weight)) {
            return Err(format!(
                "{} cannot be a chance or a count. Give numbers from 0 to 1e30.",
                text_of(&(*weight).into())
            ));
        }
        let total: f64 = weights.iter().sum();
        let miss = (total - 1.0).abs().min((total / 100.0 - 1.0).abs());
        if total == 0.0 || (are_chances && miss > ROUNDING) {
            return Err(format!(
                "The chances add up to {}. Make them add up to 1, or to 100.",
                (total * 1e4).round() / 1e4
            ));
        }
        self.notes
            .extend((are_chances && miss > 1e-6).then(|| "The chances are scaled to make up for rounding.".to_owned()));
        weights.iter_mut().for_each(|weight| *weight /= total);
        Self { chances: Some(weights), ..self }.checked()
    }

    /// Each value that can occur, with its weight.
    pub(super) fn pairs(&self) -> impl Iterator<Item = (f64, f64)> {
        let weight = |at: usize| self.chances.as_ref().map_or(1.0, |chances| chances[at]);
        self.values.iter().enumerate().map(move |(at, &value)| (value, weight(at))).filter(|pair| pair.1 > 0.0)
    }

    fn checked(mut self) -> Parsed<Self> {
        if let Some(at) = self.values.iter().position(|time| !(0.0..=1e100).contains(time)) {
            return Err(format!(
                "Value {} is {}. Give times from 0 to 1e100.",
                at + 1,
                text_of(&self.values[at].into())
            ));
        }
        let (sum, total) =
            self.pairs().fold((0.0, 0.0), |(sum, total), (value, weight)| (sum + value * weight, total + weight));
        if sum < 1e-100 {
            return Err("Give at least one value above zero.".into());
        }
        self.mean = sum / total;
        Ok(self)
    }
}

fn gaps_note(gaps: &[&str]) -> Option<String> {
    let mut marks: Vec<&str> = gaps.iter().copied().filter(|mark| !mark.is_empty()).collect();
    marks.sort_unstable();
    marks.dedup();
    let blank = gaps.contains(&"").then(|| "blank".to_owned());
    let kinds: Vec<String> = blank.into_iter().chain((!marks.is_empty()).then(|| listed(&marks))).collect();
    let cells = if gaps.len() == 1 { "cell" } else { "cells" };
    (!gaps.is_empty())
        .then(|| format!("Skipped {} {cells} with no value: {}.", grouped(gaps.len() as u64), kinds.join(", ")))
}
