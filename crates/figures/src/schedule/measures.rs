//! What is told of a period, or of the whole day.

use solvers::schedule::PeriodMeasures;
use solvers::sizing::Target;

use super::{SolveDay, SolvedDay};
use crate::format;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Quantity {
    Arrivals,
    ServiceLevel,
    Wait,
    AnswerSpeed,
    Waiting,
    Present,
    InLine,
    TurnedAway,
    GaveUp,
    Lost,
    Occupancy,
}

/// A total as its tile shows it.
#[derive(Clone, Debug, PartialEq)]
pub struct Total {
    /// A share, or in the model's unit.
    pub value: f64,
    /// Zero unless it is simulated.
    pub half_width: f64,
    /// What it is multiplied by to be shown.
    pub factor: f64,
    /// Its interval and its unit.
    pub suffix: String,
}

impl Quantity {
    /// Those that have a tile.
    pub const TOTALS: [Self; 8] = [
        Self::Arrivals,
        Self::ServiceLevel,
        Self::Wait,
        Self::Waiting,
        Self::Present,
        Self::TurnedAway,
        Self::GaveUp,
        Self::Occupancy,
    ];

    /// Its key, its name, its symbol and its meaning.
    pub fn about(self) -> [&'static str; 4] {
        match self {
            Self::Arrivals => ["arrivals", "Arrivals", "", "The mean number who arrive in the whole day."],
            Self::ServiceLevel => {
                ["service_level", "Service level", "", "The share of the day’s arrivals whose service starts in time."]
            }
            Self::Wait => ["Wq", "Mean wait", "Wq", "Of all who are let in, those who give up included."],
            Self::AnswerSpeed => ["answer_speed", "Speed of answer", "", "The mean wait of those who are served."],
            Self::Waiting => ["p_wait", "Must wait", "", "The share of those let in who find every server busy."],
            Self::Present => ["L", "Present", "L", "The mean number waiting or in service, over the whole day."],
            Self::InLine => ["Lq", "In line", "Lq", "The mean number waiting, over the whole day."],
            Self::TurnedAway => ["p_block", "Turned away", "", "The share of all arrivals who find no room."],
            Self::GaveUp => ["gave_up", "Give up", "", "The share of all arrivals who leave the line unserved."],
            Self::Lost => ["lost", "Lost", "", "The share of all arrivals who are turned away or give up."],
            Self::Occupancy => ["utilisation", "Occupancy", "", "The share of their time that the staff are busy."],
        }
    }

    /// The one that a target limits, with the limit.
    pub(super) fn limited_by(target: Target) -> (Self, f64) {
        match target {
            Target::ServedWithin { share, .. } => (Self::ServiceLevel, share),
            Target::MeanWait(limit) => (Self::Wait, limit),
            Target::AnswerSpeed(limit) => (Self::AnswerSpeed, limit),
            Target::Blocking(limit) => (Self::TurnedAway, limit),
            Target::Abandonment(limit) => (Self::Lost, limit),
        }
    }

    pub(super) fn of(self, measures: &PeriodMeasures, asked: &SolveDay) -> f64 {
        match self {
            Self::ServiceLevel => measures.level(asked.giving_up()),
            Self::GaveUp => measures.share_giving_up(),
            Self::Lost => measures.p_block + measures.share_giving_up(),
            _ => self.field(measures),
        }
    }

    /// The measure that it is, or is worked out from.
    fn field(self, measures: &PeriodMeasures) -> f64 {
        match self {
            Self::Arrivals => measures.arrivals,
            Self::ServiceLevel => measures.service_level,
            Self::Wait => measures.wq,
            Self::AnswerSpeed => measures.answer_speed,
            Self::Waiting => measures.p_wait,
            Self::Present => measures.l,
            Self::InLine => measures.lq,
            Self::TurnedAway => measures.p_block,
            Self::GaveUp => measures.p_abandon,
            Self::Lost => measures.p_block + measures.p_abandon,
            Self::Occupancy => measures.utilisation,
        }
    }

    /// One that is worked out from another measure has that one's interval, in proportion.
    pub(super) fn half_width(self, measures: &PeriodMeasures, half_widths: &PeriodMeasures, asked: &SolveDay) -> f64 {
        let ratio = self.of(measures, asked) / self.field(measures);
        self.field(half_widths) * if ratio.is_finite() { ratio } else { 1.0 }
    }

    /// What it is multiplied by to be shown, and the unit that it then has. A time's suits the `typical` one.
    pub(super) fn shown_as(self, typical: f64, asked: &SolveDay) -> (f64, &'static str) {
        match self {
            Self::Arrivals | Self::Present | Self::InLine => (1.0, ""),
            // Less than a second is a short wait at a desk, and not a reason to count milliseconds.
            Self::Wait | Self::AnswerSpeed => {
                format::spoken_unit(typical.max(0.01 / asked.schedule.periods[0].mu), asked.unit)
            }
            _ => (100.0, "%"),
        }
    }
}

pub(super) fn with_unit(name: &str, unit: &str) -> String {
    if unit.is_empty() { name.to_owned() } else { format!("{name} ({unit})") }
}

/// The greatest of the finite values, or zero.
pub(super) fn greatest(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().filter(|value| value.is_finite()).fold(0.0, f64::max)
}

impl SolveDay {
    /// The time that the whole staff is on duty: in hours, unless the day is short or has no unit.
    pub(super) fn staff_time(&self) -> Total {
        let servers: f64 = self.schedule.periods.iter().map(|period| period.servers as f64).sum();
        let (factor, unit) = match self.unit {
            Some(unit) if self.schedule.length() * unit.seconds() >= 3600.0 => (unit.seconds() / 3600.0, "h"),
            unit => format::spoken_unit(self.schedule.length(), unit),
        };
        Total { value: servers * self.schedule.period, half_width: 0.0, factor, suffix: unit.into() }
    }
}

impl SolvedDay {
    pub fn staff_time(&self) -> Total {
        self.asked.staff_time()
    }

    pub fn is_simulated(&self) -> bool {
        !self.day.half_widths.is_empty()
    }

    /// Each period's value.
    pub(super) fn values(&self, quantity: Quantity) -> Vec<f64> {
        self.day.periods.iter().map(|measures| quantity.of(measures, &self.asked)).collect()
    }

    /// Empty unless simulated.
    pub(super) fn half_widths(&self, quantity: Quantity) -> Vec<f64> {
        let pairs = self.day.periods.iter().zip(&self.day.half_widths);
        pairs.map(|(measures, half_widths)| quantity.half_width(measures, half_widths, &self.asked)).collect()
    }

    pub(super) fn steady_values(&self, quantity: Quantity) -> Vec<f64> {
        self.steady.iter().map(|measures| quantity.of(measures, &self.asked)).collect()
    }

    /// A period with no arrivals misses nothing.
    pub(super) fn misses(&self, measures: &PeriodMeasures) -> bool {
        measures.arrivals > 0.0 && !self.asked.standard.is_met(measures)
    }

    pub fn total(&self, quantity: Quantity) -> Total {
        let measures = self.day.total();
        let value = quantity.of(&measures, &self.asked);
        let (factor, unit) = quantity.shown_as(value, &self.asked);
        let half_width = self.day.total_half_widths().map(|half| quantity.half_width(&measures, &half, &self.asked));
        let suffix = match half_width.filter(|half_width| half_width.is_normal() && value.is_finite()) {
            Some(half_width) => format!("±{} {unit}", format::trimmed(half_width * factor, 1)),
            None if value.is_finite() => unit.into(),
            None => String::new(),
        };
        Total { value, half_width: half_width.unwrap_or(0.0), factor, suffix }
    }
}
