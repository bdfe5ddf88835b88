//! What a matrix's numbers look like: rates, probabilities, percentages or counts.

use super::rows::{NEVER_ROUNDING, sum};
use crate::input::matrix::{Entries, WrittenMatrix};

#[derive(Default)]
pub(super) struct Profile {
    /// The rows that have an entry.
    rows: usize,
    /// Those that add up to about 1, and to about 100.
    near_one: usize,
    near_hundred: usize,
    /// Those that add up to 1 as closely as numbers can.
    at_one: usize,
    /// The furthest that a row's sum lies from 1.
    pub worst_miss: f64,
    /// The rows that have entries, but none on the diagonal.
    pub open_rows: usize,
    pub has_negative_diagonal: bool,
    pub has_positive_diagonal: bool,
    /// Whether the diagonal holds each state's total rate out, as a generator would but for the sign.
    pub has_exit_rates: bool,
    /// Whether every column adds up to about 1; to about 100.
    pub has_stochastic_columns: bool,
    pub has_percent_columns: bool,
    is_whole: bool,
    stated: Option<Entries>,
}

impl Profile {
    pub fn of(table: &WrittenMatrix) -> Self {
        let is_near = |total: f64, target: f64| (total / target - 1.0).abs() < NEVER_ROUNDING;
        let mut profile =
            Self { has_exit_rates: true, is_whole: table.names.is_empty(), stated: table.stated, ..Self::default() };
        let mut columns = vec![0.0; table.size];
        let mut has_rest = vec![false; table.size];
        table.rests().for_each(|place| has_rest[place / table.size] = true);
        for (at, row) in table.values.chunks(table.size).enumerate() {
            let mut is_empty = true;
            for (column, &value) in columns.iter_mut().zip(row).filter(|(_, value)| value.abs() > 0.0) {
                *column += value;
                profile.is_whole &= value > 0.0 && value.fract() == 0.0;
                is_empty = false;
            }
            if is_empty {
                continue;
            }
            let total = sum(row);
            // The rest of a row makes it whole, unless it has to be negative.
            let total = if has_rest[at] && row[at].is_nan() { total.max(1.0) } else { total };
            profile.rows += 1;
            profile.near_one += usize::from(is_near(total, 1.0));
            profile.at_one += usize::from((total - 1.0).abs() < 1e-6);
            profile.near_hundred += usize::from(is_near(total, 100.0));
            profile.worst_miss =
                profile.worst_miss.max(if row[at].is_nan() { total - 1.0 } else { (total - 1.0).abs() });
            profile.open_rows += usize::from(row[at].is_nan() && !has_rest[at]);
            profile.has_negative_diagonal |= row[at] < 0.0;
            profile.has_positive_diagonal |= row[at] > 0.0;
            profile.has_exit_rates &= (2.0 * row[at] - total).abs() <= 1e-6 * total;
        }
        profile.has_exit_rates &= profile.at_one < profile.rows;
        profile.has_stochastic_columns = columns.iter().all(|&total| is_near(total, 1.0));
        profile.has_percent_columns = columns.iter().all(|&total| is_near(total, 100.0));
        profile
    }

    fn is_most(&self, count: usize) -> bool {
        count > 0 && 2 * count >= self.rows && !self.has_negative_diagonal
    }

    /// Whether it is a matrix of probabilities, perhaps with a slip. Rows with an open diagonal must all add up to 1.
    pub fn is_mostly_probabilities(&self) -> bool {
        self.is_most(self.near_one) && (self.has_positive_diagonal || self.open_rows == 0 || self.all_add_up_to_one())
    }

    pub fn all_add_up_to_one(&self) -> bool {
        self.is_most(self.near_one) && self.near_one == self.rows
    }

    pub fn is_mostly_percentages(&self) -> bool {
        self.is_most(self.near_hundred) && self.stated != Some(Entries::Counts)
    }

    pub fn could_be_counts(&self) -> bool {
        let is_stated = self.stated == Some(Entries::Counts);
        self.is_whole && self.stated != Some(Entries::Rates) && (is_stated || !self.is_mostly_probabilities())
    }
}
