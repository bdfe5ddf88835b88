//! A schedule's times as a clock shows them.

use formats::input::Parsed;
use formats::input::clock::{self, Clock as Reading};
use formats::scenario::fields;
use models::schedule::Schedule;
use models::unit::Unit;
use serde::{Deserialize, Serialize};

use crate::{Axis, format, tick_step};

const DAY: f64 = 86_400.0;
/// In seconds, the schedules that a clock suits. Any other is told in plain time.
const CLOCKED: std::ops::RangeInclusive<f64> = 600.0..=1e4 * DAY;
/// The minutes between ticks, short of whole days.
const TICK_MINUTES: [f64; 11] = [1.0, 2.0, 5.0, 10.0, 15.0, 30.0, 60.0, 120.0, 240.0, 360.0, 720.0];

/// Every time that it takes or gives counts from the start of the first period, in the model's unit.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Clock {
    pub unit: Option<Unit>,
    opens: f64,
    period: f64,
    count: usize,
}

impl Clock {
    pub(crate) fn new(unit: Option<Unit>, opens: f64, period: f64, count: usize) -> Self {
        Self { unit, opens, period, count }
    }

    pub fn of(schedule: &Schedule, unit: Option<Unit>) -> Self {
        Self { unit, opens: schedule.opens, period: schedule.period, count: schedule.periods.len() }
    }

    pub fn length(self) -> f64 {
        self.period * self.count as f64
    }

    pub fn start(self, index: usize) -> f64 {
        self.period * index as f64
    }

    pub fn middle(self, index: usize) -> f64 {
        self.period * (index as f64 + 0.5)
    }

    /// The period that holds a time, or the nearest.
    pub fn index_at(self, time: f64) -> usize {
        ((time / self.period + 1e-9) as usize).min(self.count - 1)
    }

    /// The seconds in the model's unit, if times are told by the clock.
    fn seconds(self) -> Option<f64> {
        let suits = |seconds: &f64| {
            CLOCKED.contains(&(self.length() * seconds))
                && self.period * seconds >= 1.0
                && self.opens * seconds <= *CLOCKED.end()
        };
        self.unit.map(Unit::seconds).filter(suits)
    }

    /// Whole seconds since the first midnight.
    fn since_midnight(self, time: f64) -> Option<u64> {
        Some(((self.opens + time) * self.seconds()?).round() as u64)
    }

    fn has_days(self) -> bool {
        self.seconds().is_some_and(|seconds| self.length() * seconds > DAY + 0.5)
    }

    /// `08:30`; `Day 2 08:30` in a schedule of more than a day; or a plain number.
    pub fn time(self, time: f64) -> String {
        match self.since_midnight(time) {
            None => format::trimmed(self.opens + time, 6),
            Some(seconds) if self.has_days() => format!("{} {}", day_name(seconds), on_the_dial(seconds, false)),
            Some(seconds) => on_the_dial(seconds, time > self.length() * (1.0 - 1e-9)),
        }
    }

    /// The same for a sentence, where a plain number would not be taken for a time.
    pub fn moment(self, time: f64) -> String {
        self.worded(self.time(time))
    }

    /// A period, such as `08:30–09:00`.
    pub fn span(self, index: usize) -> String {
        self.spans(index, index)
    }

    /// From the start of one period to the end of another.
    pub fn spans(self, first: usize, last: usize) -> String {
        let (start, end) = (self.start(first), self.start(last + 1));
        let Some((from, to)) = self.since_midnight(start).zip(self.since_midnight(end)) else {
            return format!("{}–{}", self.time(start), self.time(end));
        };
        let is_one_day = from / DAY as u64 == to.saturating_sub(1) / DAY as u64;
        match is_one_day || !self.has_days() {
            true if self.has_days() && to - from == DAY as u64 => day_name(from),
            true => format!("{}–{}", self.time(start), on_the_dial(to, true)),
            false => format!("{} to {}", self.time(start), self.time(end)),
        }
    }

    /// The same for a sentence.
    pub fn stretch(self, first: usize, last: usize) -> String {
        self.worded(self.spans(first, last))
    }

    fn worded(self, time: String) -> String {
        match (self.seconds(), self.unit) {
            (Some(_), _) => time,
            (None, Some(unit)) => format!("t = {time} {}", unit.symbol()),
            (None, None) => format!("t = {time}"),
        }
    }

    /// Reads what [`Self::time`] writes, or a time since the start, such as `90 min`.
    pub fn read(self, text: &str) -> Parsed<f64> {
        let (text, slack) = (text.trim().to_lowercase(), 1e-9 * self.length());
        let (day, rest) = match text.strip_prefix("day").map(str::trim) {
            Some(rest) => rest.split_once(' ').map_or((Some(rest), "0:00"), |(day, rest)| (Some(day), rest.trim())),
            None => (None, text.as_str()),
        };
        let time = match (self.seconds(), clock::read(rest)) {
            (Some(seconds), Some(reading)) => {
                let of_day = match reading.map_err(|_| "Write a time of day such as 08:30, with minutes below 60.")? {
                    Reading::Seconds(of_day) => of_day,
                    Reading::Unsettled(hours) => 3600.0 * hours,
                };
                let days = match day {
                    Some(day) => fields::whole(&day.trim_end_matches(',').into(), 1, 100_000)? as f64 - 1.0,
                    None => ((self.opens * seconds - of_day - 0.5) / DAY).ceil().max(0.0),
                };
                (days * DAY + of_day) / seconds - self.opens
            }
            (Some(_), None) if formats::input::rate::unit_in(&text).is_none() => {
                return Err("Type a time of day such as 10:30, or the time since the start, such as 90 min.".into());
            }
            (Some(_), None) => fields::time(&text.as_str().into(), self.unit)?,
            (None, _) => fields::time(&text.as_str().into(), self.unit)? - self.opens,
        };
        match (-slack..=self.length() + slack).contains(&time) {
            true => Ok(time.clamp(0.0, self.length())),
            false => Err(format!("Type a time from {} to {}.", self.time(0.0), self.time(self.length()))),
        }
    }

    /// For what changes from moment to moment.
    pub fn axis(self) -> Axis {
        Axis::clock(self.label("Time"), self, false)
    }

    /// For what has one value in each period, drawn at its [`middle`](Self::middle).
    pub fn period_axis(self) -> Axis {
        Axis::clock(self.label("Period"), self, true)
    }

    pub(crate) fn label(self, name: &str) -> String {
        format::in_unit(name, self.unit.filter(|_| self.seconds().is_none()))
    }

    /// A place on one of its axes.
    pub(crate) fn place(self, time: f64, by_period: bool) -> String {
        let index = self.index_at(time);
        // A pinned schedule may have other periods.
        if by_period && time == self.middle(index) { self.span(index) } else { self.time(time) }
    }

    /// At most about `most` round times, with their labels.
    pub(crate) fn ticks(self, most: usize) -> Vec<(f64, String)> {
        let rough = self.length() / most.max(1) as f64;
        let step = self.seconds().map_or(tick_step(rough), |seconds| {
            let minutes = TICK_MINUTES.into_iter().find(|minutes| 60.0 * minutes >= rough * seconds * (1.0 - 1e-9));
            minutes.map_or(DAY * tick_step(rough * seconds / DAY).max(1.0), |minutes| 60.0 * minutes) / seconds
        });
        let first = (self.opens / step - 1e-9).ceil();
        let times = (0..=most + 1).map(|index| (first + index as f64) * step - self.opens);
        let label = |time: f64| match self.since_midnight(time).filter(|_| self.has_days()) {
            Some(seconds) if seconds % DAY as u64 == 0 => day_name(seconds),
            Some(seconds) => on_the_dial(seconds, false),
            None => self.time(time),
        };
        times.take_while(|&time| time <= self.length() + 1e-9 * step).map(|time| (time, label(time))).collect()
    }

    /// At most `most` even steps through the day, or one to a period, among which are the ends of every period.
    /// They fall on round times where they can.
    pub(crate) fn steps(self, most: usize) -> Vec<f64> {
        let is_round = |&parts: &usize| {
            let step = self.period / parts as f64 * self.seconds().map_or(1.0, |seconds| seconds / 60.0);
            let round = if self.seconds().is_some() { step.round() } else { format::rounded(step, 1) };
            (round / step - 1.0).abs() < 1e-9
        };
        let most = (most / self.count).max(1);
        let parts = (most.div_ceil(3)..=most).rev().find(is_round).unwrap_or(most);
        (0..=parts * self.count).map(|step| self.period * (step as f64 / parts as f64)).collect()
    }

    /// A time, made equal to the middle of a period if only rounding parts them, so that they share a row of a table.
    pub(crate) fn aligned(self, time: f64) -> f64 {
        let middle = self.middle(self.index_at(time));
        if (time - middle).abs() <= 1e-9 * self.length() { middle } else { time }
    }

    /// What is added to a time of `other` to put it on this clock.
    pub(crate) fn offset_of(self, other: Self) -> f64 {
        other.opens - self.opens
    }
}

fn day_name(seconds: u64) -> String {
    format!("Day {}", seconds / DAY as u64 + 1)
}

/// A midnight that `is_an_end` is 24:00.
pub(super) fn on_the_dial(seconds: u64, is_an_end: bool) -> String {
    match seconds % DAY as u64 {
        0 if is_an_end => "24:00".to_owned(),
        of_day if of_day % 60 == 0 => format!("{:02}:{:02}", of_day / 3600, of_day / 60 % 60),
        of_day => format!("{:02}:{:02}:{:02}", of_day / 3600, of_day / 60 % 60, of_day % 60),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn clock(unit: Option<Unit>, opens: f64, period: f64, count: usize) -> Clock {
        Clock { unit, opens, period, count }
    }

    fn labels(clock: Clock, most: usize) -> String {
        clock.ticks(most).into_iter().map(|tick| tick.1).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn a_day_is_told_by_the_clock_in_any_unit() {
        for unit in Unit::ALL {
            let hour = 3600.0 / unit.seconds();
            let day = clock(Some(unit), 8.5 * hour, hour / 2.0, 24);
            assert_eq!([day.span(0), day.span(23), day.time(hour / 6.0)], ["08:30–09:00", "20:00–20:30", "08:40"]);
            assert_eq!(labels(day, 4), "12:00 16:00 20:00");
            assert_eq!(day.time(day.steps(200)[1]), "08:35");
        }
    }

    #[test]
    fn a_night_runs_through_midnight_and_a_week_names_its_days() {
        let night = clock(Some(Unit::Hour), 22.0, 1.0, 8);
        assert_eq!([night.span(1), night.span(2), night.span(7)], ["23:00–24:00", "00:00–01:00", "05:00–06:00"]);
        assert_eq!(night.read("01:30"), Ok(3.5));
        let week = clock(Some(Unit::Minute), 0.0, 5.0, 2016);
        assert_eq!([week.span(287), week.span(288)], ["Day 1 23:55–24:00", "Day 2 00:00–00:05"]);
        assert_eq!(labels(week, 4), "Day 1 Day 3 Day 5 Day 7");
        assert_eq!(week.read(&week.time(2000.0)), Ok(2000.0));
        assert_eq!(clock(Some(Unit::Day), 0.0, 1.0, 7).span(2), "Day 3");
    }

    #[test]
    fn without_a_unit_or_at_a_machines_pace_time_is_plain() {
        let (plain, brief) = (clock(None, 0.0, 2.0, 3), clock(Some(Unit::Second), 0.0, 0.1, 10));
        assert_eq!([plain.stretch(1, 1), brief.moment(0.5), labels(plain, 3)], ["t = 2–4", "t = 0.5 s", "0 2 4 6"]);
        assert_eq!(plain.read("2.5"), Ok(2.5));
    }

    #[test]
    fn a_time_outside_the_day_is_refused_with_its_ends() {
        let day = clock(Some(Unit::Hour), 8.0, 1.0, 4);
        assert_eq!([day.read("90 min"), day.read("12:00")], [Ok(1.5), Ok(4.0)]);
        assert_eq!(day.read("13:00"), Err("Type a time from 08:00 to 12:00.".into()));
        assert!(day.read("9").is_err() && day.read("9:75").is_err() && day.read("day x").is_err());
    }
}
