//! What each row of a chain's matrix must add up to, and the cures when it does not.

use serde::{Deserialize, Serialize};

use super::Clock;
use crate::input::matrix::Table;
use crate::input::{Reading, quoted};
use crate::numerics::dense::Matrix;
use crate::order::sort_by;

const MAX_ENTRY: f64 = 1e100;
/// A mismatch of this share is always taken for rounding; it covers single precision.
const ALWAYS_ROUNDING: f64 = 1e-6;
/// A mismatch above this share never is. Six entries of 0.17 come close.
const NEVER_ROUNDING: f64 = 0.021;

/// A change that turns a refused matrix into a chain.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Cure {
    /// Read the same numbers as probabilities instead of rates, or the reverse.
    SwitchClock,
    Transpose,
    /// Divide each row of probabilities by its sum; among rates, derive the diagonal anew.
    Normalise,
}

impl Cure {
    /// The cures that work, likeliest first. None if the matrix needs none.
    pub fn all_for(table: &Table, clock: Clock) -> Vec<Self> {
        if check(table, clock).is_ok() {
            return Vec::new();
        }
        let works = |cure: &Self| {
            let (table, clock) = cure.apply(table.clone(), clock);
            check(&table, clock).is_ok()
        };
        [Self::Transpose, Self::SwitchClock, Self::Normalise].into_iter().filter(works).collect()
    }

    pub fn words(self, clock: Clock) -> &'static str {
        match (self, clock) {
            (Self::Transpose, _) => "Transpose it",
            (Self::SwitchClock, Clock::Continuous) => "Switch to probabilities (dtmc)",
            (Self::SwitchClock, Clock::Discrete) => "Switch to rates (ctmc)",
            (Self::Normalise, Clock::Continuous) => "Normalise by refilling the diagonal",
            (Self::Normalise, Clock::Discrete) => "Normalise each row",
        }
    }

    pub fn apply(self, mut table: Table, clock: Clock) -> (Table, Clock) {
        let size = table.size;
        match (self, clock) {
            (Self::SwitchClock, _) => return (table, clock.other()),
            (Self::Transpose, _) => {
                for (row, column) in (0..size).flat_map(|row| (0..row).map(move |column| (row, column))) {
                    table.values.swap(row * size + column, column * size + row);
                }
                table.written.iter_mut().for_each(|(place, _)| *place = *place % size * size + *place / size);
                sort_by(&mut table.written, |cell| cell.0 as f64);
            }
            (Self::Normalise, Clock::Continuous) => {
                table.values.iter_mut().step_by(size + 1).for_each(|value| *value = f64::NAN);
                table.written.retain(|cell| !cell.0.is_multiple_of(size + 1));
            }
            (Self::Normalise, Clock::Discrete) => {
                let sums: Vec<f64> = table.values.chunks(size).map(sum).collect();
                let is_changed = |row: usize| check_row(&table.values[row * size..][..size], row, clock).is_err();
                let changed: Vec<bool> = (0..size).map(is_changed).collect();
                table.written.retain(|cell| !changed[cell.0 / size]);
                for (at, row) in table.values.chunks_mut(size).enumerate().filter(|(at, _)| changed[*at]) {
                    if row.iter().all(|&value| value == 0.0 || value.is_nan()) {
                        row[at] = f64::NAN;
                    } else if sums[at] > 0.0 {
                        row.iter_mut().for_each(|value| *value /= sums[at]);
                    }
                }
            }
        }
        (table, clock)
    }
}

pub(super) fn with_cures(fault: &str, table: &Table, clock: Clock) -> String {
    let cures =
        Cure::all_for(table, clock).into_iter().map(|cure| format!(", or {}", cure.words(clock).to_ascii_lowercase()));
    format!("{fault} Correct it{}.", cures.collect::<String>())
}

/// The first fault, or else a remark if rounding had to be forgiven.
pub(super) fn check(table: &Table, clock: Clock) -> Reading<Option<String>> {
    let is_blank_or_zero = |value: &f64| *value == 0.0 || value.is_nan();
    let gives_no_diagonal =
        clock == Clock::Continuous && table.values.iter().step_by(table.size + 1).all(is_blank_or_zero);
    let mut worst = 0.0_f64;
    let mut row = Vec::new();
    for (at, values) in table.values.chunks(table.size).enumerate() {
        values.clone_into(&mut row);
        if gives_no_diagonal {
            row[at] = f64::NAN;
        }
        let label = || table.labels.get(at).map_or(format!("state {at}"), |label| quoted(label));
        worst = worst.max(check_row(&row, at, clock).map_err(|why| format!("Row {} ({}) {why}", at + 1, label()))?);
    }
    let remedy = match clock {
        Clock::Continuous => "the diagonal is derived from the rates",
        Clock::Discrete => "each row is divided by its sum",
    };
    let percent = shown(100.0 * worst, 2);
    Ok((worst > ALWAYS_ROUNDING)
        .then(|| format!("Row sums are off by up to {percent}%, as rounding explains; {remedy}.")))
}

/// By what share the row's sum is off.
fn check_row(row: &[f64], diagonal: usize, clock: Clock) -> Reading<f64> {
    let largest = row.iter().fold(0.0, |largest: f64, value| largest.max(value.abs()));
    if largest > MAX_ENTRY {
        return Err("has an entry above the limit of 1e100.".into());
    }
    // Computing 1 − p − q elsewhere can leave −1e-17.
    let is_negative = |&column: &usize| row[column] < -4.0 * f64::EPSILON * largest;
    if let Some(column) = (0..row.len()).filter(|&at| at != diagonal || clock == Clock::Discrete).find(is_negative) {
        let kind = if clock == Clock::Discrete { "probability" } else { "rate" };
        return Err(format!("has the negative {kind} {} in column {}.", shown(row[column], 6), column + 1));
    }
    let (total, is_open) = (sum(row), row[diagonal].is_nan());
    let (target, mismatch, scale) = match clock {
        Clock::Continuous if is_open => return Ok(0.0),
        Clock::Continuous => ("0", total.abs(), row[diagonal].abs()),
        Clock::Discrete if is_open => ("1 or less", total - 1.0, 1.0),
        Clock::Discrete => ("1", (total - 1.0).abs(), 1.0),
    };
    if mismatch <= ALWAYS_ROUNDING * scale {
        Ok(0.0)
    } else if mismatch < NEVER_ROUNDING * scale && mismatch < rounding_allowance(row) {
        Ok(mismatch / scale)
    } else {
        Err(format!("adds up to {}, but must add up to {target}.", shown(total, 7)))
    }
}

/// The most that rounding to the digits shown could change the row's sum. 0.333 may be rounded; 0.3 and 2 are not.
fn rounding_allowance(row: &[f64]) -> f64 {
    // Each entry's leading power of ten, and its count of significant digits.
    let forms: Vec<(i32, i32)> = (row.iter().filter(|value| value.is_normal()))
        .filter_map(|value| {
            let text = format!("{:e}", value.abs());
            let (digits, power) = text.split_once('e')?;
            Some((power.parse().ok()?, digits.bytes().filter(u8::is_ascii_digit).count() as i32))
        })
        .collect();
    let decimals = |&(power, digits): &(i32, i32)| digits - 1 - power;
    let most_decimals = forms.iter().map(decimals).max().unwrap_or(0);
    let most_digits = forms.iter().map(|form| form.1).max().unwrap_or(0);
    let half_unit = |&(power, _): &(i32, i32)| 0.4999 * 10_f64.powi((-most_decimals).max(power + 1 - most_digits));
    forms.iter().filter(|form| decimals(form) >= 2 || (form.1 >= 4 && decimals(form) >= 1)).map(half_unit).sum()
}

/// Blank cells count as zero.
fn sum(row: &[f64]) -> f64 {
    row.iter().filter(|value| !value.is_nan()).sum::<f64>() + 0.0
}

fn shown(value: f64, digits: usize) -> String {
    let rounded: f64 = format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
    if rounded == 0.0 || (1e-5..1e9).contains(&rounded.abs()) { rounded.to_string() } else { format!("{rounded:e}") }
}

/// The matrix of a table that passed [`check`], in the form that [`Chain`](super::Chain) keeps.
pub(super) fn complete(mut table: Table, clock: Clock) -> Matrix {
    for (at, row) in table.values.chunks_mut(table.size).enumerate() {
        let is_open = row[at].is_nan();
        row.iter_mut().for_each(|value| *value = if *value > 0.0 { *value } else { 0.0 });
        if clock == Clock::Continuous {
            row[at] = 0.0;
            continue;
        }
        // A remainder that is only rounding would add a loop, and with it change the period.
        let remainder = 1.0 - sum(row);
        if is_open && remainder > 1e-12 {
            row[at] = remainder;
        } else if remainder != 0.0 {
            row.iter_mut().for_each(|value| *value /= 1.0 - remainder);
        }
    }
    Matrix::new(table.size, table.size, table.values)
}
