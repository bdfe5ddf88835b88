//! A sizing's numbers as a person says them: with few digits, but never rounded to the wrong side of the target.

use models::unit::Unit;
use solvers::report::Method;
use solvers::sizing::{DecisionVariable, Trial};

use super::SizeIt;
use crate::format::{UNKNOWN, per, percent, rounded, trimmed, whole};

const FEWEST_DIGITS: usize = 2;
const MOST_DIGITS: usize = 9;
/// The digits of a number that the user gave.
pub(super) const GIVEN: usize = 6;

/// The fewest digits with which `value` stays over `limit` if it is over it, and otherwise stays within it.
pub(super) fn digits_beside(value: f64, limit: f64) -> usize {
    let is_over = |value: f64| value - limit > 1e-9 * limit.abs();
    (FEWEST_DIGITS..MOST_DIGITS)
        .find(|&digits| is_over(rounded(value, digits)) == is_over(value))
        .unwrap_or(MOST_DIGITS)
}

/// A share that should be at most `limit`, or with a `sign` of −1 at least.
pub(super) fn share_beside(share: f64, limit: f64, sign: f64) -> String {
    let [value, limit] = [share, limit].map(|share| 100.0 * share);
    let digits = digits_beside(sign * value, sign * limit);
    match value {
        _ if value.is_nan() => UNKNOWN.into(),
        _ if (value > 99.9 && limit <= 99.9) || (value < 0.01 && limit >= 0.01) => percent(share),
        // Only certainty is written as 100%.
        _ => {
            let digits = (digits..MOST_DIGITS).find(|&digits| rounded(value, digits) < 100.0).unwrap_or(MOST_DIGITS);
            format!("{}%", trimmed(value, digits))
        }
    }
}

pub(crate) fn occupancy(share: f64, cap: f64) -> String {
    if cap < 1.0 { share_beside(share, cap, 1.0) } else { percent(share) }
}

pub(crate) fn given_share(share: f64) -> String {
    format!("{}%", trimmed(100.0 * share, MOST_DIGITS))
}

/// Costs are flat near their least, so they get four digits where those are exact.
pub(super) fn cost(cost: f64, trial: &Trial) -> String {
    let digits = if trial.evaluation.method == Method::Exact { 4 } else { 3 };
    if cost.is_finite() { trimmed(cost, digits) } else { "endless".into() }
}

pub(crate) fn servers(count: Option<usize>) -> String {
    match count {
        Some(1) => "1 server".into(),
        Some(count) => format!("{} servers", whole(count)),
        None => "unlimited servers".into(),
    }
}

impl SizeIt {
    /// The share of the time that the servers are busy, on its side of the cap.
    pub(super) fn occupancy(&self, trial: &Trial) -> String {
        occupancy(trial.evaluation.measures.utilisation, self.max_occupancy)
    }

    /// The unit in which a person would count the arrivals, and what a rate is multiplied by to be in it: 400 an hour,
    /// and not 6.667 a minute.
    pub(super) fn arrival_unit(&self) -> (f64, Option<Unit>) {
        let factor = |unit| Unit::rate_factor(self.unit, Some(unit));
        let suits = |&unit: &Unit| {
            let rate = self.queue.lambda * factor(unit);
            let is_round = (rounded(rate, 2) / rate - 1.0).abs() < 1e-9;
            factor(unit) >= 1.0 && rate >= 1.0 && (rate >= 10.0 || is_round || unit.seconds() >= Unit::Hour.seconds())
        };
        let unit = self.unit.map(|_| Unit::ALL.into_iter().find(suits).unwrap_or(Unit::Day));
        (Unit::rate_factor(self.unit, unit), unit)
    }

    /// A setting as a bare number. A rate is rounded down, so that what is said still meets the target.
    pub(super) fn setting(&self, setting: f64) -> String {
        if self.goal.variable() != DecisionVariable::Lambda {
            return whole(setting as usize);
        }
        // The more servers, the sharper the edge.
        let digits = 3 + (self.queue.servers.unwrap_or(1).ilog10() as usize / 2).min(3);
        let rate = setting * self.arrival_unit().0;
        let step = 10_f64.powf(rate.log10().floor() + 1.0 - digits as f64);
        trimmed((rate / step + 1e-6).floor() * step, digits)
    }

    /// A setting with what it counts.
    pub(super) fn setting_in_words(&self, setting: f64) -> String {
        let number = self.setting(setting);
        match self.goal.variable() {
            DecisionVariable::Servers => servers(Some(setting as usize)),
            DecisionVariable::Capacity => format!("room for {number}"),
            DecisionVariable::Lambda => {
                let noun = if number == "1" { "arrival" } else { "arrivals" };
                let each = if self.queue.population.is_some() { " from each idle source" } else { "" };
                format!("up to {number} {noun} {}{each}", per(self.arrival_unit().1))
            }
        }
    }

    /// What a setting is, for a column or an axis.
    pub(super) fn setting_heading(&self) -> String {
        match self.goal.variable() {
            DecisionVariable::Servers => "Servers".into(),
            DecisionVariable::Capacity => "Room".into(),
            DecisionVariable::Lambda => format!("Arrivals {}", per(self.arrival_unit().1)),
        }
    }
}
