//! The units of time in which a model may be stated.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Unit {
    Second,
    Minute,
    Hour,
    Day,
}

impl Unit {
    pub const ALL: [Self; 4] = [Self::Second, Self::Minute, Self::Hour, Self::Day];

    pub fn symbol(self) -> &'static str {
        ["s", "min", "h", "day"][self as usize]
    }

    pub fn seconds(self) -> f64 {
        [1.0, 60.0, 3600.0, 86_400.0][self as usize]
    }

    /// What rates are multiplied by in going from one unit to another.
    pub fn rate_factor(from: Option<Self>, to: Option<Self>) -> f64 {
        to.zip(from).map_or(1.0, |(to, from)| to.seconds() / from.seconds())
    }

    /// The longest unit that is no longer than so many seconds, or else the second.
    pub fn suiting(seconds: f64) -> Self {
        Self::ALL.into_iter().rfind(|unit| unit.seconds() <= seconds).unwrap_or(Self::Second)
    }
}
