//! What a file of observations holds, once it has been read.
//!
//! Times are in seconds. If the file gives plain numbers and nobody has said of what, they stay as written.

use serde::{Deserialize, Serialize};

pub const MAX_ROWS: usize = 2_000_000;
pub const MAX_BYTES: usize = 200 << 20;

pub const HOUR: f64 = 3600.0;
pub const DAY: f64 = 24.0 * HOUR;

#[derive(Clone, Debug, PartialEq)]
pub struct Data {
    pub rows: Rows,
    pub clock: Clock,
}

/// Never empty.
#[derive(Clone, Debug, PartialEq)]
pub enum Rows {
    /// In order of arrival. Those who share a stamp keep the file's order, unless their waits tell it.
    Log(Vec<Customer>),
    /// Service times, in the file's order.
    Durations(Vec<f64>),
    Counts(Counts),
    Sequence(Sequences),
}

/// What the times mean.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Clock {
    /// Plain numbers in no known unit.
    #[default]
    Unitless,
    /// Seconds from a moment that the file does not name.
    Elapsed,
    /// Seconds since the midnight that begins the first day.
    TimeOfDay,
    /// The same, and the Julian number of that day.
    Dated(i32),
}

/// A time that the file does not give is NaN. Arrivals are given for all customers or for none, and the others are
/// never negative.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Customer {
    pub arrival: f64,
    /// Until service began, or until the customer gave up.
    pub wait: f64,
    /// NaN unless served.
    pub service: f64,
    pub outcome: Outcome,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Outcome {
    /// The file has nothing that could tell, such as a bare column of stamps.
    Unknown,
    Served,
    GaveUp,
    TurnedAway,
}

/// Arrivals by period. A period with no row was closed.
#[derive(Clone, Debug, PartialEq)]
pub struct Counts {
    pub period: f64,
    /// In order of time, each start once.
    pub rows: Vec<Count>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Count {
    pub start: f64,
    pub arrivals: f64,
    /// NaN if not given, like `staff`.
    pub mean_service: f64,
    pub staff: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Sequences {
    /// In order of first appearance in the file.
    pub labels: Vec<String>,
    /// Each sequence in turn, in order of time.
    pub steps: Vec<Step>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Step {
    /// Its place in `labels`.
    pub state: u32,
    /// Whether nothing is known to lead to it: it begins a sequence, or follows a row that was left out.
    pub is_first: bool,
    /// NaN for all steps, if the file has no times.
    pub time: f64,
}

impl Clock {
    pub fn has_unit(self) -> bool {
        self != Self::Unitless
    }

    /// The weekday of a time, with Monday as 0.
    pub fn weekday(self, time: f64) -> Option<usize> {
        let Self::Dated(first) = self else { return None };
        Some((f64::from(first) + (time / DAY).floor()).rem_euclid(7.0) as usize)
    }
}
