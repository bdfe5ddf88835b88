//! Axes. The constructors guard against empty and infinite ranges, so a chart can always be drawn.

use numerics::deferred;
use numerics::error::Result;
use serde::{Deserialize, Serialize};

use crate::schedule::Clock;
use crate::{Cell, format};

/// An axis is kept during a drag while the data fills this share of it, so that it seldom jumps.
const LEAST_USED: f64 = 0.35;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Axis {
    pub label: String,
    min: f64,
    max: f64,
    scale: Scale,
    reversed: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
enum Scale {
    Linear,
    Log,
    /// Ticks on whole numbers only.
    Whole,
    /// A name for each of 0, 1, 2…
    Named(Vec<String>),
    /// A schedule's times, and whether the middle of a period stands for all of it.
    Clock(Clock, bool),
}

impl Default for Axis {
    fn default() -> Self {
        Self::linear("", 0.0, 1.0)
    }
}

impl Axis {
    pub(crate) fn linear(label: impl Into<String>, min: f64, max: f64) -> Self {
        // The width must be finite, and its ticks must differ within the twelve digits of a label.
        let min = if min.is_finite() { min.clamp(-1e300, 1e299) } else { 0.0 };
        let wide_enough = max.is_finite() && max - min > (min.abs() * 1e-12).max(1e-300);
        let max = if wide_enough { max.min(1e301) } else { min + min.abs().max(1.0) };
        Self { label: label.into(), min, max, scale: Scale::Linear, reversed: false }
    }

    /// From zero to a round number at or above `peak`. Rounding keeps the frame still while a curve moves.
    pub(crate) fn up_to(label: impl Into<String>, peak: f64) -> Self {
        Self::linear(label, 0.0, round_up(peak))
    }

    /// Whole decades that cover `min` to `max`.
    pub fn log(label: impl Into<String>, min: f64, max: f64) -> Self {
        let decade =
            |value: f64, fallback: f64| if value > 0.0 { value.log10().clamp(-300.0, 300.0) } else { fallback };
        let top = decade(max, 0.0).ceil();
        let bottom = decade(min, top - 6.0).floor().min(top - 1.0);
        Self { scale: Scale::Log, min: 10f64.powf(bottom), max: 10f64.powf(top), ..Self::linear(label, 0.0, 1.0) }
    }

    /// The steps of discrete time.
    pub(crate) fn steps(first: f64, last: f64) -> Self {
        Self { scale: Scale::Whole, ..Self::linear("Step", first, last) }
    }

    /// Whole numbers from `first` to `last`, with room for a bar at each end.
    pub fn states(label: impl Into<String>, first: usize, last: usize) -> Self {
        Self { scale: Scale::Whole, ..Self::linear(label, first as f64 - 0.5, last as f64 + 0.5) }
    }

    pub fn named(label: impl Into<String>, names: Vec<String>) -> Self {
        let states = Self::states(label, 0, names.len().saturating_sub(1));
        Self { scale: Scale::Named(names), ..states }
    }

    pub(crate) fn clock(label: String, clock: Clock, by_period: bool) -> Self {
        Self { scale: Scale::Clock(clock, by_period), ..Self::linear(label, 0.0, clock.length()) }
    }

    /// Runs the other way, as the rows of a matrix do.
    pub(crate) fn reversed(self) -> Self {
        Self { reversed: true, ..self }
    }

    pub fn range(&self) -> (f64, f64) {
        (self.min, self.max)
    }

    pub fn is_log(&self) -> bool {
        self.scale == Scale::Log
    }

    pub(crate) fn is_named(&self) -> bool {
        matches!(self.scale, Scale::Named(_))
    }

    /// Whether this axis shows all of `next` without wasting most of its length.
    pub fn can_stand_for(&self, next: &Self) -> bool {
        let (low, high) = (self.share(next.min), self.share(next.max));
        self.scale == next.scale && self.label == next.label && low >= 0.0 && high <= 1.0 && high - low >= LEAST_USED
    }

    /// How far along the axis a value lies: 0 at its start and 1 at its end.
    pub fn share(&self, value: f64) -> f64 {
        let share = match self.scale {
            Scale::Log if value <= 0.0 => -1.0,
            Scale::Log => (value.log10() - self.min.log10()) / (self.max.log10() - self.min.log10()),
            _ => (value - self.min) / (self.max - self.min),
        };
        if self.reversed { 1.0 - share } else { share }
    }

    pub fn value(&self, share: f64) -> f64 {
        let share = if self.reversed { 1.0 - share } else { share };
        match self.scale {
            Scale::Log => self.min.powf(1.0 - share) * self.max.powf(share),
            _ => self.min + share * (self.max - self.min),
        }
    }

    /// A value as the table holds it.
    pub(crate) fn cell(&self, value: f64) -> Cell {
        match &self.scale {
            Scale::Named(names) if value > -0.5 => {
                Cell::Text(names.get(value.round() as usize).cloned().unwrap_or_default())
            }
            &Scale::Clock(clock, by_period) => Cell::Text(clock_text(clock, value, by_period).unwrap_or_default()),
            Scale::Whole if value.fract() == 0.0 && value >= 0.0 => Cell::Count(value as usize),
            _ => Cell::Coordinate(value),
        }
    }

    /// A value as the read-out and the table show it.
    pub fn text(&self, value: f64) -> String {
        self.cell(value).text()
    }

    /// At most about `most` ticks, with their labels. Plotters 0.3.7 gives a single tick for 0 to 10⁻¹⁶, and labels
    /// every tick from 0 to 2×10⁻⁶ as 0.0.
    pub(crate) fn ticks(&self, most: usize) -> Vec<(f64, String)> {
        let (low, high) = if self.is_log() { (self.min.log10(), self.max.log10()) } else { (self.min, self.max) };
        let step = tick_step((high - low) / most.max(1) as f64);
        let step = if self.scale == Scale::Linear { step } else { step.max(1.0) };
        let first = (low / step - 1e-9).ceil();
        let places = (0..=most + 1).map(|i| (first + i as f64) * step + 0.0).take_while(|&at| at <= high + step * 1e-9);
        match self.scale {
            Scale::Log => places.map(|at| (10f64.powf(at), power_of_ten(at.round() as i32))).collect(),
            Scale::Clock(clock, _) => clock_ticks(clock, most).unwrap_or_default(),
            Scale::Linear => places.map(|at| (at, format::trimmed(at, 12))).collect(),
            _ => places.map(|at| (at, self.text(at))).collect(),
        }
    }
}

deferred!(
    fn clock_text(clock: Clock, time: f64, by_period: bool) -> Result<String> {
        Ok(clock.place(time, by_period))
    }
);

deferred!(
    fn clock_ticks(clock: Clock, most: usize) -> Result<Vec<(f64, String)>> {
        Ok(clock.ticks(most))
    }
);

fn power_of_ten(exponent: i32) -> String {
    if (-2..=3).contains(&exponent) {
        format::brief(10f64.powi(exponent))
    } else {
        format!("10{}", format::superscript(exponent))
    }
}

/// The least of 1, 1.5, 2, 3, 4, 6, 8 times a power of ten that reaches `value`.
pub fn round_up(value: f64) -> f64 {
    least_multiple(value, &[1.0, 1.5, 2.0, 3.0, 4.0, 6.0, 8.0])
}

/// The least of 1, 2, 5 times a power of ten that reaches `value`.
pub fn tick_step(value: f64) -> f64 {
    least_multiple(value, &[1.0, 2.0, 5.0])
}

fn least_multiple(value: f64, multiples: &[f64]) -> f64 {
    if !(value.is_finite() && value > 1e-300) {
        return 1.0;
    }
    let power = 10f64.powf(value.log10().floor());
    let multiple = multiples.iter().find(|&multiple| multiple * power >= value * (1.0 - 1e-9)).unwrap_or(&10.0);
    format::rounded(multiple * power, 3)
}

/// `count` evenly spaced values from `first` to `last`.
pub(crate) fn evenly(first: f64, last: f64, count: usize) -> Vec<f64> {
    (0..count).map(|i| first + (last - first) * (i as f64 / (count.max(2) - 1) as f64)).collect()
}

/// At most about `most` evenly spaced states from `first` to `last`, both included, and their spacing.
pub(crate) fn sample_states(first: usize, last: usize, most: usize) -> (Vec<usize>, usize) {
    let stride = (last.saturating_sub(first) + 1).div_ceil(most.max(1));
    ((first..last).step_by(stride).chain([last]).collect(), stride)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_range_gives_a_few_finite_ticks() {
        let ends = [0.0, -1.0, 1e-320, 1e-30, 1.0, 1.0 + 1e-15, 1e30, f64::MAX, f64::INFINITY, f64::NAN];
        for (min, max) in ends.into_iter().flat_map(|min| ends.map(|max| (min, max))) {
            for axis in [Axis::linear("", min, max), Axis::log("", min, max), Axis::up_to("", max)] {
                let ticks = axis.ticks(6);
                assert!((1..=8).contains(&ticks.len()), "{axis:?}");
                assert!(ticks.iter().all(|tick| (-0.01..=1.01).contains(&axis.share(tick.0))), "{axis:?}");
            }
        }
    }

    #[test]
    fn small_ticks_keep_their_digits() {
        let labels: Vec<String> = Axis::up_to("", 1.9e-6).ticks(2).into_iter().map(|tick| tick.1).collect();
        assert_eq!(labels, ["0", "10⁻⁶", "2×10⁻⁶"]);
    }
}
