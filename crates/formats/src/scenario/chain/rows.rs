//! What each row of a chain's matrix must add up to.

use models::chain::Clock;
use models::message::quoted;
use numerics::dense::Matrix;

use crate::input::Parsed;
use crate::input::matrix::{Entries, WrittenMatrix};

const MAX_ENTRY: f64 = 1e100;
/// A mismatch of this share is always taken for rounding; it covers single precision.
const ALWAYS_ROUNDING: f64 = 1e-6;
/// A mismatch above this share never is. Six entries of 0.17 come close.
pub(super) const NEVER_ROUNDING: f64 = 0.021;

/// The first fault, or else a remark if rounding had to be forgiven.
pub(super) fn check(table: &WrittenMatrix, clock: Clock) -> Parsed<Option<String>> {
    let is_blank_or_zero = |value: &f64| *value == 0.0 || value.is_nan();
    let gives_no_diagonal =
        clock == Clock::Continuous && table.values.iter().step_by(table.size + 1).all(is_blank_or_zero);
    if clock == Clock::Continuous && matches!(table.stated, Some(Entries::Probabilities | Entries::Counts)) {
        return Err("The heading of the entries says that they are not rates.".into());
    }
    let size = table.size;
    // Among rates, a row has no total to take the rest of, unless its diagonal gives one.
    let has_no_total = |place: &usize| {
        let diagonal = place / size * (size + 1);
        clock == Clock::Continuous
            && *place != diagonal
            && (table.values[diagonal] >= 0.0 || table.values[diagonal].is_nan())
    };
    if let Some(place) = table.rests().find(has_no_total) {
        let (row, column) = (place / size + 1, place % size + 1);
        return Err(format!(
            "Row {row} has C or # in column {column}, which stands for the rest of a row of probabilities. A rate \
             needs another name."
        ));
    }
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
pub(super) fn check_row(row: &[f64], diagonal: usize, clock: Clock) -> Parsed<f64> {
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
pub(super) fn sum(row: &[f64]) -> f64 {
    row.iter().filter(|value| !value.is_nan()).sum::<f64>() + 0.0
}

pub(super) fn shown(value: f64, digits: usize) -> String {
    let rounded = crate::input::digits::rounded(value, digits);
    if rounded == 0.0 || (1e-5..1e9).contains(&rounded.abs()) { rounded.to_string() } else { format!("{rounded:e}") }
}

/// The matrix of a table that passed [`check`], in the form that [`Chain`](super::Chain) keeps.
pub(super) fn complete(mut table: WrittenMatrix, clock: Clock) -> Matrix {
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
