//! Figures of simulated runs: those that are watched as they happen, and experiments that run in the background.

mod floor;
mod little;
mod paths;
mod playback;
mod race;
mod scenery;
mod settling;
mod stage;
#[cfg(test)]
mod tests;
mod walk;

pub(crate) use paths::{Bundle, Paths};
pub(crate) use playback::{Motion, Playback, QueueShow};
pub(crate) use race::{Race, Standing};
pub(crate) use scenery::{Align, Piece};
pub(crate) use settling::with_interval;
pub(crate) use walk::{Limits, Token, WalkShow};

use super::{Ink, Mark, Series};
use crate::report::Interval;

/// Simulated values with their intervals, but for those that are still unknown and those around a bar of nothing.
fn estimated(name: &str, ink: Ink, mark: Mark, xs: impl Iterator<Item = f64>, values: &[Interval]) -> Series {
    let is_drawn = |value: &Interval| value.half_width.is_finite() && (value.mean > 0.0 || mark == Mark::Line);
    let half_widths: Vec<f64> =
        values.iter().map(|value| if is_drawn(value) { value.half_width } else { f64::NAN }).collect();
    Series::new(name, ink, mark, xs.zip(values.iter().map(|value| value.mean))).plus_minus(&half_widths)
}

/// How an observed histogram of `count` bars, `stride` apart, is drawn so that the exact bars show behind it.
fn observed_mark(count: usize, stride: usize) -> Mark {
    if count <= 42 { Mark::Bars(0.5 * stride as f64) } else { Mark::Line }
}
