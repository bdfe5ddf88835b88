//! A log's times and rates, which are in seconds, as a person says them.

use models::log::{Clock as LogClock, DAY, HOUR};
use models::unit::Unit;
use solvers::log::{Days, Estimate, Fit, Profile};

use crate::schedule::Clock;
use crate::{Axis, Ink, Mark, Series, format, round_up};

pub(super) const WEEKDAYS: [&str; 7] = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];
/// In seconds, the periods that are offered.
const PERIODS: [f64; 13] = [1.0, 5.0, 10.0, 30.0, 60.0, 300.0, 600.0, 900.0, 1800.0, HOUR, 2.0 * HOUR, 4.0 * HOUR, DAY];
/// A shorter log is told from its start, and not by the clock.
const CLOCKED: f64 = 600.0;

fn seconds(fit: &Fit) -> Option<Unit> {
    fit.clock.has_unit().then_some(Unit::Second)
}

/// What numbers are multiplied by to be shown, and the unit that they then have.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    pub factor: f64,
    pub unit: &'static str,
}

impl Scale {
    pub const PERCENT: Self = Self { factor: 100.0, unit: "%" };
    pub const PLAIN: Self = Self { factor: 1.0, unit: "" };

    pub fn of_time(fit: &Fit, typical: f64) -> Self {
        let (factor, unit) = format::spoken_unit(typical, seconds(fit));
        Self { factor, unit }
    }

    pub fn of_rate(fit: &Fit, typical: f64) -> Self {
        let scale = |unit: Unit| Self { factor: unit.seconds(), unit: ["/s", "/min", "/h", "/day"][unit as usize] };
        rate_unit(fit, typical).map_or(Self::PLAIN, scale)
    }

    pub fn label(self, name: &str) -> String {
        if self.unit.is_empty() { name.to_owned() } else { format!("{name} ({})", self.unit) }
    }

    /// `4.1–4.5`, to the digits that tell the ends apart; `None` if there is no interval.
    pub fn interval(self, estimate: Estimate) -> Option<String> {
        let half_width = self.factor * (estimate.high - estimate.low) / 2.0;
        let end = |value: f64| format::estimate(self.factor * value, half_width);
        (half_width > 0.0).then(|| format!("{}–{}", end(estimate.low), end(estimate.high)))
    }
}

/// The hour, unless that makes a number too large or too small to picture.
fn rate_unit(fit: &Fit, rate: f64) -> Option<Unit> {
    seconds(fit).map(|_| match rate * HOUR {
        ..0.5 => Unit::Day,
        ..2000.0 => Unit::Hour,
        ..7200.0 => Unit::Minute,
        _ => Unit::Second,
    })
}

pub fn time_text(fit: &Fit, time: f64) -> String {
    if time.is_finite() { format::spoken_time(time, seconds(fit)) } else { format::brief(time) }
}

/// The same for an estimate, which is seldom good for a third digit.
pub(super) fn rough_time(fit: &Fit, time: f64) -> String {
    if time.is_finite() { format::spoken_time_to(time, seconds(fit), 2) } else { format::brief(time) }
}

/// Such as “55 an hour”.
pub fn rate_text(fit: &Fit, rate: f64) -> String {
    rate_beside(fit, rate, rate, 3)
}

/// The same, in the unit of a `typical` rate.
pub(super) fn rate_beside(fit: &Fit, rate: f64, typical: f64, digits: usize) -> String {
    let number = format::trimmed(rate * Scale::of_rate(fit, typical).factor, digits);
    format!("{number} {}", format::per(rate_unit(fit, typical)))
}

/// Even steps of a log's time, along an axis.
#[derive(Clone, Copy)]
pub(super) struct Timeline {
    clock: Clock,
    scale: Scale,
    name: &'static str,
}

impl Timeline {
    pub fn new(fit: &Fit, start: f64, step: f64, count: usize) -> Self {
        let length = step * count as f64;
        let has_clock = matches!(fit.clock, LogClock::TimeOfDay | LogClock::Dated(_));
        if has_clock && length >= CLOCKED && step >= 1.0 {
            let clock = Clock::new(Some(Unit::Second), start, step, count);
            return Self { clock, scale: Scale::PLAIN, name: if length > DAY { "Time" } else { "Time of day" } };
        }
        let scale = Scale::of_time(fit, length);
        // A Unix time or a time of day would leave no digits for the steps.
        let (start, name) =
            if has_clock || start.abs() > length { (0.0, "Time from the start") } else { (start, "Time") };
        Self { clock: Clock::new(None, start * scale.factor, step * scale.factor, count), scale, name }
    }

    pub fn of(fit: &Fit, profile: &Profile) -> Self {
        Self::new(fit, profile.start, profile.period, profile.rates.len())
    }

    pub fn axis(self, by_period: bool) -> Axis {
        Axis::clock(self.scale.label(self.name), self.clock, by_period)
    }

    /// Where a time since the start lies on the axis.
    pub fn place(self, time: f64) -> f64 {
        time * self.scale.factor
    }

    pub fn bars(self) -> Mark {
        Mark::Bars(self.clock.start(1))
    }

    /// A value at the middle of each step.
    pub fn series(self, name: impl Into<String>, ink: Ink, mark: Mark, values: impl Iterator<Item = f64>) -> Series {
        let mut series = Series::new(name, ink, mark, values.enumerate().map(|(at, y)| (self.clock.middle(at), y)));
        // A point with no neighbour makes no line.
        let is_line = series.points.windows(2).any(|pair| (pair[0].1 + pair[1].1).is_finite());
        if !is_line && !matches!(mark, Mark::Bars(_)) {
            series.mark = Mark::Dots;
        }
        series
    }

    /// A step, for a sentence.
    pub fn span(self, index: usize) -> String {
        match self.clock.unit {
            Some(_) => self.clock.span(index),
            None => format!("t = {} {}", self.clock.span(index), self.scale.unit).trim_end().to_owned(),
        }
    }
}

/// A round time to be served within, near a tenth of a service, in the fit's unit. A call of 200 s gets the usual 20 s.
pub fn target_time(fit: &Fit, mean_service: f64) -> String {
    const ROUND: [f64; 12] = [1.0, 2.0, 5.0, 10.0, 20.0, 30.0, 60.0, 120.0, 300.0, 600.0, 900.0, 1800.0];
    let time = mean_service / 10.0;
    let distance = |round: &f64| (round / time).ln().abs();
    let round =
        ROUND.into_iter().min_by(|a, b| distance(a).total_cmp(&distance(b))).filter(|round| distance(round) < 0.7);
    match (fit.unit(), round) {
        (Some(_), Some(seconds @ ..60.0)) => format!("{seconds} s"),
        (Some(_), Some(seconds)) => format!("{} min", seconds / 60.0),
        (unit, _) => format::typed(time / unit.map_or(1.0, Unit::seconds), 1),
    }
}

/// The days that can be chosen: each with its name in a link, and its caption.
pub fn day_options() -> Vec<(Days, String, String)> {
    let groups = [
        (Days::All, "", "All days"),
        (Days::Weekdays, "weekdays", "Weekdays"),
        (Days::Weekends, "weekends", "Weekends"),
    ];
    let groups = groups.map(|(days, key, caption)| (days, key.to_owned(), caption.to_owned()));
    let single = (0..).zip(WEEKDAYS).map(|(day, name)| (Days::Only(day), name.to_lowercase(), format!("{name}s")));
    groups.into_iter().chain(single).collect()
}

/// The periods that suit a log, in seconds. Counts can only be joined, so theirs are multiples of `least`.
pub fn period_options(fit: &Fit, least: Option<f64>) -> Vec<f64> {
    let Some(Profile { period, rates, .. }) = fit.arrivals.as_ref().map(|arrivals| &arrivals.profile) else {
        return Vec::new();
    };
    let length = period * rates.len() as f64;
    let mut periods = match fit.clock.has_unit() {
        true => PERIODS.to_vec(),
        false => [200.0, 100.0, 50.0, 25.0, 10.0, 5.0].map(|parts| round_up(length / parts)).to_vec(),
    };
    let is_multiple = |period: f64| least.is_none_or(|least| (period / least).fract() == 0.0);
    periods.retain(|&period| (2.0..=300.0).contains(&(length / period)) && is_multiple(period));
    periods.push(*period);
    periods.sort_by(f64::total_cmp);
    periods.dedup();
    periods
}
