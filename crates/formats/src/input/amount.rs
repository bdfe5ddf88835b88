//! Reads the limits and costs that people type.

use models::limits::MAX_RATE;
use models::unit::Unit;

use super::target::percentage;
use crate::input::number::number;
use crate::input::{Parsed, rate};

#[derive(Clone, Copy)]
pub enum Amount {
    Time,
    /// Written in hundredths, with or without the sign, and read as a share.
    Percentage,
    /// A percentage above 0.
    Occupancy,
    /// A percentage up to 99.
    Shrinkage,
    Cost,
}

impl Amount {
    pub fn is_percentage(self) -> bool {
        matches!(self, Self::Percentage | Self::Occupancy | Self::Shrinkage)
    }

    pub fn read(self, text: &str, unit: Option<Unit>) -> Parsed<f64> {
        let (value, most, advice) = match self {
            Self::Time => (rate::time(text, unit)?, MAX_RATE, "Type a time from 0 to 1e30."),
            Self::Percentage => return Ok(percentage(text)?.0 / 100.0),
            Self::Occupancy => match percentage(text)?.0 {
                0.0 => {
                    return Err("Servers who are never busy serve nobody. Type more than 0, or 100 for no cap.".into());
                }
                percent => return Ok(percent / 100.0),
            },
            Self::Shrinkage => (percentage(text)?.0 / 100.0, 0.99, "Somebody must be at work. Type from 0 to 99."),
            Self::Cost => {
                (number(text.trim_matches(['£', '$', '€', '¥', ' ']))?, MAX_RATE, "Type a cost from 0 to 1e30.")
            }
        };
        if (0.0..=most).contains(&value) { Ok(value) } else { Err(advice.into()) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn amounts_are_read_as_people_type_them() {
        assert_eq!(Amount::Percentage.read("80 %", None), Ok(0.8));
        assert_eq!(Amount::Percentage.read("0,5", None), Ok(0.005));
        assert_eq!(Amount::Time.read("30 s", Some(Unit::Minute)), Ok(0.5));
        assert_eq!(Amount::Cost.read("£12.50", None), Ok(12.5));
        assert!(Amount::Percentage.read("120", None).is_err() && Amount::Cost.read("-1", None).is_err());
        assert_eq!([Amount::Occupancy.read("100", None), Amount::Shrinkage.read("99%", None)], [Ok(1.0), Ok(0.99)]);
        assert!(Amount::Occupancy.read("0", None).is_err() && Amount::Shrinkage.read("100", None).is_err());
    }
}
