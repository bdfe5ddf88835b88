//! The changes that turn a refused matrix into a chain, and which of them fit.

use models::chain::Clock;
use serde::{Deserialize, Serialize};

use super::draft::MAX_EDITED;
use super::profile::Profile;
use super::rows::{NEVER_ROUNDING, check, check_row, sum};
use crate::input::matrix::WrittenMatrix;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Cure {
    /// Read the same numbers as probabilities instead of rates, or the reverse.
    SwitchClock,
    Transpose,
    /// Divide by 100, in discrete time.
    Percentages,
    /// Divide each row of whole numbers by its sum, in discrete time.
    Counts,
    /// Divide each row of probabilities by its sum.
    Normalise,
    /// Derive the diagonal anew from the rates.
    RefillDiagonal,
}

impl Cure {
    /// The cures that both fit the numbers and work, likeliest first. None if the matrix needs none.
    pub fn all_for(table: &WrittenMatrix, clock: Clock) -> Vec<Self> {
        if check(table, clock).is_ok() {
            return Vec::new();
        }
        let profile = Profile::of(table);
        let mut cures = Vec::new();
        let all = [
            Self::Transpose,
            Self::SwitchClock,
            Self::Percentages,
            Self::Counts,
            Self::Normalise,
            Self::RefillDiagonal,
        ];
        for cure in all {
            if cure.fits(&profile, clock, &cures) && cure.works(table, clock) {
                cures.push(cure);
            }
        }
        cures
    }

    /// Dividing or refilling always works, so it is offered only where it hides no slip and no better reading.
    fn fits(self, profile: &Profile, clock: Clock, better: &[Self]) -> bool {
        let is_scaled = profile.is_mostly_probabilities() || profile.is_mostly_percentages();
        match self {
            Self::Transpose => true,
            Self::SwitchClock => clock == Clock::Continuous || !is_scaled,
            Self::Percentages => profile.is_mostly_percentages(),
            Self::Counts => profile.could_be_counts() && !better.contains(&Self::Percentages),
            Self::Normalise => {
                let is_close = profile.worst_miss < NEVER_ROUNDING;
                clock == Clock::Discrete && better.is_empty() && (is_close || !is_scaled)
            }
            Self::RefillDiagonal => {
                let is_generator = profile.has_negative_diagonal || profile.has_exit_rates;
                clock == Clock::Continuous
                    && (is_generator || (better.is_empty() && !is_scaled && !profile.has_stochastic_columns))
            }
        }
    }

    pub(super) fn works(self, table: &WrittenMatrix, clock: Clock) -> bool {
        if self == Self::SwitchClock {
            return check(table, clock.other()).is_ok();
        }
        let (table, clock) = self.apply(table.clone(), clock);
        check(&table, clock).is_ok()
    }

    pub fn words(self, clock: Clock) -> &'static str {
        match (self, clock) {
            (Self::Transpose, _) => "Transpose it",
            (Self::SwitchClock, Clock::Continuous) => "Switch to probabilities (dtmc)",
            (Self::SwitchClock, Clock::Discrete) => "Switch to rates (ctmc)",
            (Self::Percentages, _) => "Read as percentages",
            (Self::Counts, _) => "Read as counts",
            (Self::Normalise, _) => "Divide each row by its sum",
            (Self::RefillDiagonal, _) => "Derive the diagonal from the rates",
        }
    }

    pub fn apply(self, mut table: WrittenMatrix, clock: Clock) -> (WrittenMatrix, Clock) {
        let size = table.size;
        let clock = match self {
            Self::SwitchClock => return (table, clock.other()),
            Self::Transpose => {
                for (row, column) in (0..size).flat_map(|row| (0..row).map(move |column| (row, column))) {
                    table.values.swap(row * size + column, column * size + row);
                }
                // What was the rest of a row is now a plain entry of a column.
                let rests: Vec<usize> = table.rests().collect();
                table.written.retain(|cell| rests.binary_search(&cell.0).is_err());
                table.written.iter_mut().for_each(|(place, _)| *place = *place % size * size + *place / size);
                table.written.sort_unstable_by_key(|cell| cell.0);
                clock
            }
            Self::RefillDiagonal => {
                table.values.iter_mut().step_by(size + 1).for_each(|value| *value = f64::NAN);
                table.written.retain(|cell| !cell.0.is_multiple_of(size + 1));
                clock
            }
            Self::Percentages => {
                to_hundredths(&mut table);
                Clock::Discrete
            }
            Self::Counts | Self::Normalise => {
                divide_rows(&mut table, self == Self::Counts);
                Clock::Discrete
            }
        };
        (table, clock)
    }
}

fn to_hundredths(table: &mut WrittenMatrix) {
    let rests: Vec<usize> = table.rests().collect();
    for (place, text) in &mut table.written {
        if rests.binary_search(place).is_err() {
            *text = format!("({text})/100");
        }
    }
    // Moving the point keeps the digits, by which rounding is judged: 33.3 / 100 is not 0.333.
    for value in table.values.iter_mut().filter(|value| value.is_normal()) {
        *value = format!("{value}e-2").parse().unwrap_or(*value / 100.0);
    }
    free_empty_rows(table);
    // The rests were filled once, so they can be again.
    _ = table.fill_rests();
}

/// Small tables of counts keep them in sight, as fractions.
fn divide_rows(table: &mut WrittenMatrix, are_counts: bool) {
    let size = table.size;
    free_empty_rows(table);
    let is_changed = |(at, row): (usize, &[f64])| are_counts || check_row(row, at, Clock::Discrete).is_err();
    let changed: Vec<bool> = table.values.chunks(size).enumerate().map(is_changed).collect();
    table.written.retain(|cell| !changed[cell.0 / size]);
    for (at, row) in table.values.chunks_mut(size).enumerate().filter(|(at, _)| changed[*at]) {
        let total = sum(row);
        for (column, value) in row.iter_mut().enumerate().filter(|(_, value)| total > 0.0 && **value > 0.0) {
            if are_counts && size <= MAX_EDITED && *value < total {
                table.written.push((at * size + column, format!("{value}/{total}")));
            }
            *value /= total;
        }
    }
}

/// A state that was never seen to be left is absorbing.
fn free_empty_rows(table: &mut WrittenMatrix) {
    for (at, row) in table.values.chunks_mut(table.size).enumerate() {
        if row.iter().all(|&value| value == 0.0 || value.is_nan()) {
            row[at] = f64::NAN;
        }
    }
}

pub(super) fn with_cures(fault: &str, table: &WrittenMatrix, clock: Clock) -> String {
    let cures =
        Cure::all_for(table, clock).into_iter().map(|cure| format!(", or {}", cure.words(clock).to_ascii_lowercase()));
    let notes = table.notes.iter().map(|note| format!(" {note}"));
    format!("{fault} Correct it{}.{}", cures.collect::<String>(), notes.collect::<String>())
}
