//! What the one pass over the file keeps: a list for each role.

use models::log::Outcome;

use super::Role;
use super::cell::Parser;
use super::reading::Reading;
use super::reason::Reason;
use super::states::States;

pub(super) const ROLES: usize = Role::ALL.len();

/// Each list has an entry for every row, or none.
#[derive(Default)]
pub(super) struct Records {
    pub lines: Vec<u32>,
    /// Whether the row has been left out, and counted.
    pub is_out: Vec<bool>,
    /// By role: seconds, or NaN where the cell is blank.
    pub values: [Vec<f64>; ROLES],
    /// By role: the codes of [`super::cell::Dates`].
    pub days: [Vec<i32>; ROLES],
    pub outcomes: Vec<Outcome>,
    /// Fingerprints, or 0 for a blank.
    pub ids: Vec<u64>,
    pub states: States,
    pub parser: Parser,
    /// Among counts, the seconds in a range such as `8:00-8:30`, or 0.
    pub range_lengths: Vec<u32>,
    pub has_am_pm: bool,
    /// Whether a time is written like `12:34.5`.
    pub has_lost_hours: bool,
    pub has_unit: bool,
    /// The seconds in a plain number, or 1.
    pub unit: f64,
    pub is_elapsed: bool,
}

impl Records {
    /// Empty if the role has no column, or nothing in it.
    pub fn take(&mut self, role: Role) -> Vec<f64> {
        std::mem::take(&mut self.values[role as usize])
    }

    pub fn take_days(&mut self, role: Role) -> Vec<i32> {
        std::mem::take(&mut self.days[role as usize])
    }

    pub fn leave_out(&mut self, row: usize, reason: Reason, reading: &mut Reading) {
        if !std::mem::replace(&mut self.is_out[row], true) {
            reading.leave_out(self.line(row), reason, || None);
        }
    }

    pub fn line(&self, row: usize) -> usize {
        self.lines[row] as usize
    }

    pub fn len(&self) -> usize {
        self.lines.len()
    }
}
